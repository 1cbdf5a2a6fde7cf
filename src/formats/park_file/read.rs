//! From text to a park that is built.

use std::sync::Arc;

use super::coaster::{Reading, read_coaster};
use super::error::ParkError;
use super::grounds::read_feature;
use super::library::{AssetText, mark_spare_copies};
use super::map::{read_map, read_underlay};
use super::scenery::check_appearances;
use super::site::read_site;
use super::terrain::read_terrain;
use super::{VERSION, lock, migrate};
use crate::assets::Library;
use crate::build::{BuildReport, Keep, Memo, build_coaster};
use crate::files::ron_text::{
    Fields, Mistakes, Node, Origin, PathStep, Schema, SyntaxTree, significant_tokens,
};
use crate::files::{FileError, Source};
use crate::limits::SizeLimit;
use crate::park::{Coaster, Park, Prop, Row, RowContent, Shot, Visitors, complete_library};
use crate::track::{DriveProgram, PathError, SegmentKind, ValidationError};
use crate::units::Dimension;

/// A park file is recognised within this many bytes of its start.
const HEAD_BYTES: usize = 1 << 16;

pub(super) const SCHEMA: Schema = Schema { size_limit_of, dimension_of };

/// Whether the text starts as a park does, comments aside. A bare `(` counts only if a field
/// follows, since a table of points in brackets also starts with one.
pub fn recognises(text: &str) -> bool {
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let head = if head.starts_with("<<<<<<<") {
        head.split_once('\n').map_or("", |(_, rest)| rest)
    } else {
        head
    };
    match Vec::from_iter(significant_tokens(head).take(3))[..] {
        ["Park", ..] | ["(", _, ":"] => true,
        [name, "(", ..] => name.eq_ignore_ascii_case("park"),
        _ => false,
    }
}

/// Reads a park and builds it, and returns it with any warnings. Rows that the park's lock has are
/// taken from that, and else from `memo` if it has them.
pub fn read(source: &Source, memo: &Memo) -> Result<(Park, Vec<FileError>), FileError> {
    let tree = source.catch_parser_panic(|| SyntaxTree::parse(source, SCHEMA))?;
    let root = tree.root().expect_struct(Some("Park"))?;
    let version = read_version(root)?;
    let mut reading =
        Reading { is_legacy: version < 3, library: Library::default(), warnings: Vec::new() };
    let mut mistakes = Mistakes::default();
    let mut park = read_design(Fields::unchecked(root, &mut mistakes), &mut reading);
    mistakes.into_result()?;
    park.library = reading.library;
    complete_library(&mut park);
    mark_spare_copies(&mut park);
    check_appearances(source, &park, &mut reading.warnings)?;
    if version == 1 {
        migrate::anchor_drops_to_ground(&mut park);
    }
    let mut known = match reading.is_legacy {
        true => Memo::default(),
        false => source.path.as_deref().map(lock::read).unwrap_or_default(),
    };
    known.extend(memo.entries().iter().cloned());
    build(source, &mut park, &mut known, version, &mut reading.warnings)?;
    reading.warnings.truncate(FileError::MAX);
    Ok((park, reading.warnings))
}

/// The park's version. One that gives none is of the last version that had its kind of coaster.
fn read_version(root: Node) -> Result<u64, FileError> {
    let given =
        root.field("version").map(|node| Ok::<_, FileError>((node, node.read::<Option<u64>>()?)));
    let mut coasters = root.field("coasters").into_iter().flat_map(Node::children);
    match given.transpose()? {
        Some((_, Some(version @ 1..=VERSION))) => Ok(version),
        Some((node, Some(0))) => Err(node.error(ParkError::VersionZero)),
        Some((node, Some(version))) => Err(node.error(ParkError::NewerVersion(version))),
        _ if coasters.any(|coaster| coaster.field("segments").is_some()) => Ok(2),
        _ => Ok(VERSION),
    }
}

fn check_fields<T>(
    node: Node,
    item: T,
    validate: fn(&T) -> Result<(), ValidationError>,
) -> Result<T, FileError> {
    validate(&item).map(|()| item).map_err(|problem| match &problem {
        ValidationError::OutOfRange { limit, .. } => {
            node.nearest(&[PathStep::Field(limit.name)]).error(problem)
        }
        _ => node.error(problem),
    })
}

fn read_design(mut fields: Fields, reading: &mut Reading) -> Park {
    let is_legacy = reading.is_legacy;
    fields.node("version");
    let name = fields.get("name").unwrap_or_default();
    let theme = fields.get("theme");
    let site = read_site(&mut fields);
    let coaster_list = fields.required_node("coasters");
    let mut shots = fields.items("shots", |node, mistakes| {
        let shot = node.read().and_then(|shot| check_fields(node, shot, Shot::validate));
        Some(Shot { origin: Origin::new(node, is_legacy), ..mistakes.check(shot)? })
    });
    shots.sort_by_key(|shot| shot.order);
    let scenery = fields.items("scenery", |node, mistakes| {
        let prop = node.read().and_then(|prop| check_fields(node, prop, Prop::validate));
        Some(Prop { origin: Origin::new(node, is_legacy), ..mistakes.check(prop)? })
    });
    let grounds = Arc::new(fields.items("grounds", read_feature));
    let visitors = fields.node("visitors").map(|node| {
        // A bare number is the count.
        let visitors =
            node.read().map(|count| Visitors { count, seed: 0 }).or_else(|_| node.read());
        visitors.and_then(|visitors| check_fields(node, visitors, Visitors::validate))
    });
    let visitors =
        visitors.and_then(|visitors| fields.mistakes.check(visitors)).unwrap_or_default();
    let terrain = fields.record_field("terrain", Some("Terrain"), read_terrain).flatten();
    let map = fields.record_field("map", Some("Map"), read_map).flatten();
    let underlay =
        fields.record_field("underlay", Some("Underlay"), read_underlay).flatten().map(Arc::new);
    fields.items("library", |node, mistakes| {
        mistakes.check(AssetText::read_into(node, &mut reading.library))
    });
    let coasters = fields.mistakes.read_items(coaster_list, |node, mistakes| {
        let mut fields = Fields::new(node, Some("Coaster"), mistakes)?;
        let coaster = read_coaster(&mut fields, reading);
        fields.finish();
        Some(coaster)
    });
    let origin = Origin::new(fields.record, is_legacy);
    fields.finish();
    let (terrain, scenery) = (terrain.map(Arc::new), Arc::new(scenery));
    Park {
        name,
        coasters,
        theme,
        terrain,
        scenery,
        grounds,
        visitors,
        site,
        map,
        underlay,
        shots,
        library: Library::default(),
        origin,
    }
}

fn error_on(source: &Source, row: Option<&Row>, cause: impl std::fmt::Display) -> FileError {
    match row.and_then(|row| row.origin.node()) {
        Some(node) => node.error(cause),
        None => source.error(cause),
    }
}

/// The error of a coaster that was built as far as the segment at fault.
fn path_error(source: &Source, coaster: &Coaster, error: PathError) -> FileError {
    error_on(source, coaster.row_at(error.segment).map(|(row, _)| &coaster.rows[row]), error)
}

/// The rows of a built coaster that say something which has no effect.
fn row_warnings<'a>(
    coaster: &'a Coaster,
    report: &BuildReport,
    version: u64,
) -> Vec<(&'a Row, ParkError)> {
    let rows =
        |indices: &[usize]| Vec::from_iter(indices.iter().map(|index| &coaster.rows[*index]));
    match version {
        // The elements of version 1 did not follow the train, so nothing is amiss in those.
        1 => Vec::new(),
        2 => {
            let mismatched =
                |row: &'a Row| Some((row, ParkError::Mismatched(row.element()?.spec.name.clone())));
            rows(&report.mismatched).into_iter().filter_map(mismatched).collect()
        }
        _ => {
            let unfrozen = rows(&report.newly_frozen)
                .into_iter()
                .map(|row| (row, ParkError::FrozenWithoutShape));
            let undriven = coaster.rows.iter().filter(|row| has_unused_drive_settings(row));
            unfrozen.chain(undriven.map(|row| (row, ParkError::NoDrive))).collect()
        }
    }
}

fn has_unused_drive_settings(row: &Row) -> bool {
    let has_settings = match &row.content {
        RowContent::Segment(segment) => {
            segment.speed.or(segment.acceleration).is_some()
                || segment.drive_program != DriveProgram::default()
        }
        RowContent::Element(element) => !element.overlay.drives.is_empty(),
        RowContent::Closure(closure) => !closure.overlay.drives.is_empty(),
    };
    has_settings && row.segments().iter().all(|segment| segment.kind == SegmentKind::Normal)
}

fn build(
    source: &Source,
    park: &mut Park,
    memo: &mut Memo,
    version: u64,
    warnings: &mut Vec<FileError>,
) -> Result<(), FileError> {
    let keep = if version < 3 { Keep::Everything } else { Keep::Nothing };
    let mut errors = Vec::new();
    for index in 0..park.coasters.len() {
        let mut coaster = std::mem::take(&mut park.coasters[index]);
        let closure = coaster.closure().cloned();
        let report = build_coaster(park, &mut coaster, memo, keep);
        match report.and_then(|report| coaster.exact_path().map(|_| report)) {
            Ok(report) => {
                let lost_closure = closure.filter(|_| version >= 3 && coaster.closure().is_none());
                let mut remarks = row_warnings(&coaster, &report, version);
                remarks.extend(lost_closure.iter().map(|row| (row, ParkError::NothingToClose)));
                let remarks = remarks.into_iter().take(FileError::MAX);
                warnings.extend(remarks.map(|(row, cause)| error_on(source, Some(row), cause)));
            }
            Err(error) => errors.push(path_error(source, &coaster, error)),
        }
        park.coasters[index] = coaster;
        if errors.is_empty() {
            park.check_size().map_err(|exceeded| source.error(exceeded))?;
        }
    }
    FileError::combine(errors)
}

/// The size limit that the items of the list with this name count towards.
fn size_limit_of(list: &str) -> Option<SizeLimit> {
    Some(match list.to_ascii_lowercase().as_str() {
        "rows" | "parts" | "segments" => SizeLimit::Segments,
        "coasters" => SizeLimit::Coasters,
        "scenery" => SizeLimit::Objects,
        "shots" => SizeLimit::Shots,
        "plot" | "corners" | "keep_outs" => SizeLimit::SiteCorners,
        "library" => SizeLimit::Assets,
        "decimetres" => SizeLimit::TerrainSide,
        _ => return None,
    })
}

/// The dimension of a numeric field, which decides the units that it may be written in.
fn dimension_of(field: &str) -> Option<Dimension> {
    Some(match field {
        "length" | "car_length" | "rider_height" | "mass_depth" | "smoothing" | "heartline"
        | "position" | "at" | "lift" | "eye" | "target" | "origin" | "spacing" | "water"
        | "height" | "to" | "footprint" | "brake_length" | "pan" | "rise" | "x" | "z" | "plot"
        | "corners" | "points" | "width" | "depth" | "level" | "below" | "height_limit" => {
            Dimension::Length
        }
        "elevation" | "rotation" | "inclination" | "heading" | "pitch" | "bank" | "tilt"
        | "fov" | "angle" | "slope" => Dimension::Angle,
        "speed" | "entry_speed" | "sized_for" => Dimension::Speed,
        "acceleration" | "braking" => Dimension::Acceleration,
        "time" | "ramp" | "wait" | "dwell" => Dimension::Time,
        _ => return None,
    })
}
