//! NoLimits 2 parks: big-endian tagged chunks.
//!
//! The layout follows geforcefan's libnolimits. The curve and its roll were matched to a spline
//! that NoLimits exported from a park.

mod adapt;
mod chunks;
mod circuit;
mod convert;
mod curve;
mod scenery;
mod steelwork;
mod styles;
mod supports;
mod terrain;

use std::sync::Arc;

use glam::Vec3Swizzles;

use crate::assets::CarMotion;
use crate::files::{FileError, Source};
use crate::formats::binary::Reader;
use crate::formats::import::fit_line::{self, park_name};
use crate::formats::{ImportOptions, LoadedPark};
use crate::i18n::tr;
use crate::limits::SizeLimit;
use crate::park::{Coaster, Park, Settings};
use crate::ride::describe_failure;
use crate::track::{Bounds, CentreLine};
use crate::units::SegmentNumbers;
use chunks::SkippedChunks;
use convert::CircuitLine;
use curve::Curve;
use steelwork::{Steelwork, add_objects, remove_within_reach};

const MAGIC: &[u8] = b"NL2P";
/// The most kinds of skipped chunk that a report names. An undamaged park has fewer.
const MAX_REPORTED_TAGS: usize = 30;

pub(crate) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub(crate) fn read(source: &Source, options: ImportOptions) -> Result<LoadedPark, FileError> {
    let mut reader = Reader::new(source).skip(MAGIC.len())?;
    let length = reader.u32()? as usize;
    reader.skip(length)?;
    let mut originals = Vec::new();
    let mut skipped = SkippedChunks::new();
    let mut land = None;
    let mut scenery = None;
    for (tag, chunk) in reader.skip(4)?.chunks()? {
        match &tag {
            b"COAS" => originals.push(chunks::read_coaster(chunk, &mut skipped)?),
            b"TERC" => land = Some(chunk),
            b"SCEN" => scenery = Some(chunk),
            _ => *skipped.entry(tag).or_default() += 1,
        }
        SizeLimit::Coasters.check(originals.len()).map_err(|exceeded| source.error(exceeded))?;
    }
    let total_length = originals
        .iter()
        .flat_map(|coaster| &coaster.tracks)
        .map(chunks::Track::control_polygon_length)
        .sum();
    SizeLimit::CurveKilometres
        .check_metres(total_length)
        .map_err(|exceeded| source.error(exceeded))?;
    options.check_length(total_length).map_err(|exceeded| source.error(exceeded))?;
    let mut park = Park { name: park_name(source), ..Park::default() };
    let mut report =
        vec![tr!("Read a NoLimits 2 park; coasters: {count}.", count = originals.len())];
    let mut all_settings = Vec::new();
    for original in &mut originals {
        let (coaster, lines) = import_coaster(source, original, options)?;
        report.push(format!("{}:", original.name));
        report.extend(lines.into_iter().map(|line| format!("  {line}")));
        all_settings
            .push(coaster.as_ref().map(|coaster| coaster.settings.clone()).unwrap_or_default());
        park.coasters.extend(coaster);
    }
    if park.coasters.is_empty() {
        return Err(source.error(tr!("this NoLimits 2 park has no track")));
    }
    let paths = park.paths().map_err(|error| source.error(error))?;
    let bounds =
        Bounds::from_points(paths.iter().flat_map(|path| path.outline(0..path.arcs().len(), 1.0)));
    let land = land.and_then(|chunk| terrain::read(chunk, [bounds.min.xz(), bounds.max.xz()]));
    report.push(match land {
        Some(Some(_)) => tr!("The land round the track was kept, without its paint or water."),
        Some(None) => tr!("Its land is level, so the park has no terrain."),
        None => tr!("Its land could not be read, and is left out."),
    });
    park.terrain = land.flatten().filter(|terrain| terrain.validate().is_ok()).map(Arc::new);
    for (original, settings) in originals.iter().zip(&all_settings) {
        report.extend(add_steelwork((&mut park, &paths), original, settings));
    }
    match scenery.map(scenery::read) {
        Some(Ok(scenery::Scenery { props, unknown })) => {
            let known = props.len();
            let kept = scenery::plant(&mut park, &paths, props);
            let counts = [
                (
                    kept,
                    tr!("Trees, bushes and lamps, replaced by the nearest of ours: {kept}.", kept),
                ),
                (
                    known - kept,
                    tr!(
                        "Trees that would touch the track are left out: {near}.",
                        near = known - kept
                    ),
                ),
                (unknown, tr!("Other objects are left out: {unknown}.", unknown)),
            ];
            report.extend(counts.into_iter().filter(|(count, _)| *count > 0).map(|(_, line)| line));
        }
        Some(Err(_)) => report.push(tr!("Its scenery could not be read, and is left out.")),
        None => {}
    }
    report.push(tr!("Left out: {all}.", all = describe_skipped(&skipped).join(", ")));
    Ok(LoadedPark::imported(park, report))
}

/// Adds a coaster's own supports and its storage tracks to the scenery. Returns lines for the report.
fn add_steelwork(
    (park, paths): (&mut Park, &[CentreLine]),
    original: &chunks::Coaster,
    settings: &Settings,
) -> Vec<String> {
    let curves = Vec::from_iter(
        original.tracks.iter().map(|track| track.has_length().then(|| Curve::from_track(track))),
    );
    let style = park.library.find_or_default(settings.style.as_deref());
    let steelwork = Steelwork { original, settings, style: &style, park };
    let legs = original.main_circuit().legs;
    let off_circuit =
        curves.iter().enumerate().filter(|(index, _)| legs.iter().all(|(track, _)| track != index));
    let storage = Vec::from_iter(
        off_circuit.filter_map(|(_, curve)| Some(steelwork.storage_track(curve.as_ref()?))),
    );
    let mut supports = original
        .supports
        .as_ref()
        .map(|supports| steelwork.supports(supports, &curves))
        .map_err(FileError::clone);
    let in_reach = supports.as_mut().map_or(0, |bars| remove_within_reach(bars, park, paths));
    let (name, tracks) = (&original.name, storage.len());

    let mut with_steelwork = park.clone();
    let added =
        add_objects(&mut with_steelwork, "storage-track", storage.into_iter().flatten().collect())
            .and_then(|_| add_objects(&mut with_steelwork, "supports", supports?));
    let beams = match added {
        Ok(beams) => beams,
        Err(FileError { cause, .. }) => {
            return vec![tr!(
                "The storage tracks and own supports of {name} are left out: {cause}",
                name,
                cause
            )];
        }
    };
    *park = with_steelwork;
    let storage_line =
        (tracks > 0).then(|| tr!("Storage tracks of {name}, as scenery: {tracks}.", name, tracks));
    let supports_line =
        (beams > 0).then(|| tr!("Beams and footers of {name}, as scenery: {beams}.", name, beams));
    let reach_line = (in_reach > 0)
        .then(|| tr!("Beams that our riders could reach are left out: {in_reach}.", in_reach));
    storage_line.into_iter().chain(supports_line).chain(reach_line).collect()
}

/// Converts one coaster, and returns it with its report lines. It is `None` if it has no track.
fn import_coaster(
    source: &Source,
    original: &mut chunks::Coaster,
    options: ImportOptions,
) -> Result<(Option<Coaster>, Vec<String>), FileError> {
    original.snap_vertices();
    let circuit = original.main_circuit();
    if circuit.legs.is_empty() {
        return Ok((None, vec![tr!("It has no track.")]));
    }
    let CircuitLine { line, tunnels, seat_keys } = convert::circuit_line(original, &circuit);
    let (mut coaster, mut report) = fit_line::fit_coaster(source, line, options)?;
    let path = coaster.path().map_err(|error| source.error(error))?;

    for rows in tunnels.iter().map(|tunnel| path.segments_in(tunnel)) {
        coaster.segments_mut(rows.clone()).for_each(|segment| segment.is_in_tunnel = true);
        report.push(tr!("It has a tunnel on {rows}.", rows = SegmentNumbers(rows)));
    }
    report.extend(adapt::adapt_ride(&mut coaster, &path));
    if coaster.settings.train.vehicle_limits.motion == CarMotion::Pitching {
        coaster.set_seat_pitch(&path, &seat_keys);
    } else if !seat_keys.is_empty() {
        report.push(tr!("Its seats do not pitch, so their keys are left out."));
    }
    report.extend(describe_failure(&coaster, &path));
    Ok((Some(coaster), report))
}

/// Names what the import leaves out, for the report.
fn describe_skipped(skipped: &SkippedChunks) -> Vec<String> {
    let name = |tag: &[u8; 4]| match tag {
        b"USPK" => tr!("the files that it uses"),
        b"TTRG" => tr!("triggers"),

        b"SCRT" | b"FSCR" => tr!("scripts"),
        b"COAX" => tr!("other colours"),
        b"INFO" => tr!("its description and weather"),
        _ => tr!("parts tagged {tag}", tag = tag.escape_ascii()),
    };
    let mut names: Vec<String> = skipped
        .keys()
        .take(MAX_REPORTED_TAGS)
        .map(name)
        .chain([tr!("the models of its cars")])
        .collect();
    names.sort();
    names.dedup();
    names
}
