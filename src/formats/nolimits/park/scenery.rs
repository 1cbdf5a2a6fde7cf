//! The trees, bushes and lamps of a NoLimits 2 park, as our nearest objects.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;

use crate::files::FileError;
use crate::formats::binary::Reader;
use crate::limits::SizeLimit;
use crate::numeric::rounded;
use crate::park::{Obstacles, Park, Prop};
use crate::track::{CentreLine, wrap_degrees};

/// Words in the name of a model's file, with our object for it. The first that fits counts.
const OBJECTS: [(&[&str], &str); 5] = [
    (&["fir", "pine", "spruce", "forest"], "pine"),
    (&["bamboo", "poplar", "cypress"], "poplar"),
    (&["bush", "shrub", "farn", "fern"], "bush"),
    (&["tree", "oak", "elm", "maple", "birch", "palm"], "oak"),
    (&["lamp"], "lamp"),
];
const MODEL_BYTES: usize = 130;
const INSTANCE_BYTES: usize = 74;
/// Our trees have other shapes, so one that comes within this many metres of the track is left out.
const TRACK_CLEARANCE: f64 = 2.5;

/// The objects that could be converted, and how many others there are.
pub(super) struct Scenery {
    pub props: Vec<Prop>,
    pub unknown: usize,
}

fn nearest_object(file: &str) -> Option<&'static str> {
    let name = file.rsplit(['/', '\\']).next()?.to_lowercase();
    let words = Vec::from_iter(name.split(|letter: char| !letter.is_alphabetic()));
    OBJECTS
        .into_iter()
        .find(|(known, _)| known.iter().any(|word| words.contains(word)))
        .map(|(_, object)| object)
}

pub(super) fn read(chunk: Reader) -> Result<Scenery, FileError> {
    let mut reader = chunk.skip(64)?;
    let mut objects = Vec::new();
    for _ in 0..reader.limited_count(MODEL_BYTES, SizeLimit::Objects)? {
        objects.push(nearest_object(&reader.utf16_string()?));
        reader.bytes(128)?;
    }
    let mut reader = reader.skip(64)?;
    let count = reader.limited_count(INSTANCE_BYTES, SizeLimit::Objects)?;
    let mut props = Vec::new();
    for _ in 0..count {
        let object = objects.get(reader.u32()? as usize).copied().flatten();
        let [position, rotation, scale] = [reader.vector()?, reader.vector()?, reader.vector()?];
        reader.utf16_string()?;
        reader.bytes(32)?;
        let prop = object.map(|object| Prop {
            heading: wrap_degrees(-rotation.y.to_degrees()).round(),
            scale: Prop::SCALE.clamp(rounded(scale.y, 2)),
            ..Prop::new(object, DVec2::new(rounded(position.x, 1), rounded(position.z, 1)))
        });
        props.extend(prop.filter(|prop| prop.validate().is_ok()));
    }
    Ok(Scenery { unknown: count - props.len(), props })
}

/// Adds those of the `props` that are clear of the track to the park, as far as it has room. Returns how many were added.
pub(super) fn plant(park: &mut Park, paths: &[CentreLine], props: Vec<Prop>) -> usize {
    let trial = Park { scenery: Arc::new(props), ..park.clone() };
    let obstacles = Obstacles::new(&trial);
    let points = paths
        .iter()
        .flat_map(|path| (0..=path.length() as usize).map(|metres| path.position(metres as f64)));
    let too_near =
        BTreeSet::from_iter(points.flat_map(|point| obstacles.touched_by(point, TRACK_CLEARANCE)));
    let clear = (0..trial.scenery.len()).filter(|index| !too_near.contains(index));
    let kept = Vec::from_iter(clear.take(SizeLimit::Objects.limit() - park.scenery.len()));
    Arc::make_mut(&mut park.scenery).extend(kept.iter().map(|index| trial.scenery[*index].clone()));
    kept.len()
}
