//! Saves of RollerCoasterGenerator: big-endian and left-handed, so z and inclination are negated.

use std::collections::BTreeSet;
use std::f64::consts::PI;
use std::sync::Arc;

use glam::DVec2;

use super::import::Loaded;
use crate::files::{FileError, Source};
use crate::limits::Cap;
use crate::park::{Coaster, Park, Prop, Row, Terrain};
use crate::track::{Field, Kind, Segment, join, rounded, wrap_degrees};
use crate::words::{Count, tr};

const KINDS: [Kind; 5] = [Kind::Platform, Kind::Normal, Kind::Lift, Kind::Brake, Kind::Launch];
/// Ours for its basic and its three-cylinder rail model.
const STYLES: [&str; 2] = ["spine", "truss"];
/// The first of these that is in one of its names, in lower case, gives our object.
const OBJECTS: [(&str, &str); 13] = [
    ("flag", "flag"),
    ("roof", "spire"),
    ("gate", "gate"),
    ("door", "gate"),
    ("corner", "corner"),
    ("tower", "tower"),
    ("wall", "wall"),
    ("fence", "fence"),
    ("pine", "pine"),
    ("tree", "oak"),
    ("bush", "bush"),
    ("rock", "rock"),
    ("stone", "rock"),
];
const WEIGHTS_A_SIDE: usize = 250;
const GROUND_WIDTH: f64 = 500.0;

/// No text starts with three zeros.
pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0, 0, 0])
}

struct Reader<'a> {
    source: &'a Source,
    at: usize,
}

impl<'a> Reader<'a> {
    fn wrong(&self, cause: impl std::fmt::Display) -> FileError {
        self.source.error(tr!("at byte {at}: {cause}", at = self.at, cause))
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8], FileError> {
        let bytes = self.source.bytes[self.at..]
            .get(..count)
            .ok_or_else(|| self.wrong(tr!("the file ends here; is it cut off?")))?;
        self.at += count;
        Ok(bytes)
    }

    fn whole(&mut self) -> Result<u32, FileError> {
        Ok(self.bytes(4)?.iter().fold(0, |value, byte| value << 8 | u32::from(*byte)))
    }

    fn real(&mut self) -> Result<f64, FileError> {
        Some(f64::from(f32::from_bits(self.whole()?)))
            .filter(|value| value.is_finite())
            .ok_or_else(|| self.wrong(tr!("this is not a number")))
    }

    /// A count of things of at least `each` bytes.
    fn count(&mut self, each: usize) -> Result<usize, FileError> {
        let count = self.whole()? as usize;
        let fits = count <= (self.source.bytes.len() - self.at) / each;
        fits.then_some(count).ok_or_else(|| {
            self.wrong(tr!("the file is too short to hold {count} items; is it cut off?", count))
        })
    }

    fn capped_count(&mut self, each: usize, cap: Cap) -> Result<usize, FileError> {
        let count = self.count(each)?;
        cap.check(count).map(|()| count).map_err(|exceeded| self.wrong(exceeded))
    }

    /// With whether autocomplete made it.
    fn segment(&mut self) -> Result<(Segment, bool), FileError> {
        let [elevation, rotation, inclination] = [self.real()?, self.real()?, -self.real()?]
            .map(|radians| rounded(radians.to_degrees(), 4));
        let (length, kind, flags) = (self.real()?, self.whole()?, self.whole()?);
        let kind = *KINDS
            .get(kind as usize)
            .ok_or_else(|| self.wrong(tr!("there is no segment type {kind}", kind)))?;
        let shape = Segment::new(elevation, rotation, inclination, rounded(length, 4));
        Ok((Segment { kind, ..shape }, flags & 1 == 1))
    }

    /// Under its own name, and with its height where its lift will be.
    fn prop(&mut self) -> Result<Prop, FileError> {
        let length = self.count(1)?;
        let (name, [x, y, z, turn]) = (
            String::from_utf8_lossy(self.bytes(length)?),
            [self.real()?, self.real()?, self.real()?, self.real()?].map(|value| rounded(value, 3)),
        );
        Ok(Prop {
            lift: y,
            heading: wrap_degrees(turn),
            ..Prop::new(&name, DVec2::new(x, 0.0 - z))
        })
    }

    fn terrain(&mut self) -> Result<Terrain, FileError> {
        let weights: Vec<f64> =
            (0..self.count(4)?).map(|_| self.real()).collect::<Result<_, _>>()?;
        if weights.len() != WEIGHTS_A_SIDE * WEIGHTS_A_SIDE {
            return Err(self.wrong(tr!(
                "the terrain has {count} weights, not 250 by 250",
                count = weights.len()
            )));
        }
        let height = |place: DVec2| {
            let cell = (DVec2::new(place.x, -place.y) + GROUND_WIDTH / 2.0) * 216.0 / GROUND_WIDTH;
            let near = |at: f64| {
                (at - 3.0).ceil().max(0.0) as usize
                    ..=((at + 3.0).max(0.0) as usize).min(WEIGHTS_A_SIDE - 1)
            };
            let bump = |i: usize, j: usize| {
                weights[i * WEIGHTS_A_SIDE + j]
                    * (-cell.distance_squared(DVec2::new(i as f64, j as f64)) / 2.25).exp()
            };
            near(cell.x).flat_map(|i| near(cell.y).map(move |j| bump(i, j))).sum::<f64>()
                / (4.5 * PI)
        };
        Ok(Terrain::new(DVec2::ZERO, GROUND_WIDTH, height))
    }
}

pub(super) fn read(source: &Source) -> Result<Loaded, FileError> {
    let mut reader = Reader { source, at: 0 };
    let (version, flags) = (reader.whole()?, reader.whole()?);
    if !(1..=2).contains(&version) {
        return Err(source.error(tr!("this looks like a RollerCoasterGenerator save of version {version}; only 1 and 2 can be read", version)));
    }
    let style = if version == 2 { reader.whole()? as usize } else { 0 };
    let mut read: Vec<(Segment, bool)> = (0..reader.capped_count(24, Cap::Segments)?)
        .map(|_| reader.segment())
        .collect::<Result<_, _>>()?;
    let props: Vec<Prop> =
        (0..if flags & 1 != 0 { reader.capped_count(20, Cap::Objects)? } else { 0 })
            .map(|_| reader.prop())
            .collect::<Result<_, _>>()?;
    let terrain = (flags & 2 != 0)
        .then(|| reader.terrain())
        .transpose()?
        .filter(|terrain| terrain.heights.iter().any(|height| *height != 0));

    let segments = Count::segments(read.len());
    let mut report = vec![tr!(
        "Read {segments} and {objects} objects of a RollerCoasterGenerator save, exactly.",
        segments,
        objects = props.len()
    )];
    let closing = read.iter().rev().take(2).take_while(|(_, is_closure)| *is_closure).count();
    let closure = read.split_off(read.len() - closing);
    let mut coaster = Coaster::of(read.into_iter().map(|(segment, _)| Segment {
        length: segment.length.max(Field::Length.limit().min),
        ..segment
    }));
    let path = coaster.exact_path().map_err(|error| source.error(error))?;
    if let (Some(last), Some(joined)) = (closure.last(), join(&path.end(), &path.start())) {
        let segment = |(index, shape)| closure.get(index).unwrap_or(last).0.shaped_like(shape);
        coaster.rows.extend(Row::closure(joined.iter().enumerate().map(segment)));
        coaster.exact_path().map_err(|error| source.error(error))?;
        report.push(tr!("Its autocomplete was solved again."));
    }
    coaster.settings.style = STYLES.get(style).map(|name| (*name).to_owned());
    let mut park =
        Park { coasters: vec![coaster], terrain: terrain.map(Arc::new), ..Park::default() };
    let mut unmatched: BTreeSet<String> = STYLES
        .get(style)
        .is_none()
        .then(|| tr!("track style {style}", style))
        .into_iter()
        .collect();
    for prop in props {
        let found = OBJECTS.iter().find(|(part, _)| prop.object.to_lowercase().contains(part));
        let ours = found.map(|(_, object)| Prop {
            object: (*object).to_owned(),
            lift: rounded(prop.lift - park.land(prop.at.into()), 2),
            ..prop
        });
        match ours.filter(|ours| ours.validate().is_ok()) {
            Some(ours) => Arc::make_mut(&mut park.scenery).push(ours),
            None => drop(unmatched.insert(prop.object)),
        }
    }
    report.extend((!unmatched.is_empty()).then(|| {
        tr!("No match, so left out: {names}.", names = Vec::from_iter(unmatched).join(", "))
    }));
    Ok(Loaded { park, report: Some(report), warnings: Vec::new() })
}
