//! Making a `Scene`, and making again only the parts that an edit changed.

use std::sync::Arc;

use glam::Vec3;
use rayon::prelude::*;

use super::fittings::add_fittings;
use super::ground::{ring_batch, terrain_batch, water_batch};
use super::scenery::prop_batches;
use super::supports::add_supports;
use super::track::Track;
use super::{Batch, Highlight, Mesh, Scene, Staging, Strut, plan_supports};
use crate::park::Heat;
use crate::park::{Coaster, Prop, Terrain};
use crate::theme::{Colour, Library, Livery, Theme};
use crate::track::CentreLine;

/// Detail is never finer than a centimetre, nor than the track's length over this many pixels.
/// That keeps the mesh of the longest park within what a device can hold.
const FINEST_PIXEL: f32 = 0.01;
const MAX_PIXELS_OF_TRACK: f32 = 200_000.0;
/// Once a pixel is this many metres, supports would only be a fog round the track.
const NO_SUPPORTS_PIXEL: f32 = 1.9;
/// Scenery this near to a camera that is among it has full detail, in metres.
const NEAR_SCENERY: f32 = 50.0;
/// How tall an object is taken to be, for its shadow.
const PROP_HEIGHT: f32 = 14.0;

/// A value, and all that it was made from.
struct Memo<Key, Value>(Option<(Key, Value)>);

impl<Key, Value> Default for Memo<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq, Value> Memo<Key, Value> {
    fn get(&mut self, key: Key, make: impl FnOnce() -> Value) -> &Value {
        self.0.take_if(|(old, _)| *old != key);
        &self.0.get_or_insert_with(|| (key, make())).1
    }
}

type Land = Option<Arc<Terrain>>;

/// What every mesh depends on.
#[derive(Clone, PartialEq)]
struct Setting {
    theme: Theme,
    land: Land,
    library: Library,
    pixel: f32,
}

#[derive(PartialEq)]
struct Ride {
    coaster: Coaster,
    struts: Vec<Strut>,
    highlights: Vec<Highlight>,
    /// With the ends of its scale.
    heat: Option<(Heat, f64, f64)>,
}

#[derive(PartialEq)]
struct Planting {
    props: Arc<Vec<Prop>>,
    eye: Option<(Vec3, f32)>,
}

#[derive(Default)]
pub struct SceneBuilder {
    /// A support keeps clear of every coaster, and so depends on all of them.
    struts: Memo<(Vec<Coaster>, Land, Library), Vec<Vec<Strut>>>,
    rides: Vec<Memo<(Ride, Setting), Batch>>,
    scenery: Memo<(Planting, Setting), Vec<Batch>>,
    ground: Memo<(Land, Theme), Vec<Batch>>,
}

impl SceneBuilder {
    pub fn build(&mut self, staging: Staging) -> Scene {
        let Staging { park, paths, heat, pointer, eye, .. } = staging;
        let theme = &match (staging.is_bold, heat) {
            (true, _) => staging.theme.plain(),
            (_, Some(_)) => staging.theme.muted(),
            _ => staging.theme.clone(),
        };
        let length = paths.iter().map(CentreLine::length).sum::<f64>() as f32;
        let pixel = staging.pixel.max(FINEST_PIXEL).max(length / MAX_PIXELS_OF_TRACK);
        let staging = Staging { theme, pixel, ..staging };
        let setting = Setting {
            theme: theme.clone(),
            land: park.terrain.clone(),
            library: park.library.clone(),
            pixel,
        };
        let pixel_at = |place: Vec3| {
            eye.map_or(pixel, |(eye, growth)| {
                pixel.max(growth * (place.distance(eye) - NEAR_SCENERY))
            })
        };
        let held = pointer.and_then(|pointer| pointer.held.as_ref());
        let Self { struts, rides, scenery, ground } = self;
        let surroundings = || {
            let planting = Planting { props: park.scenery.clone(), eye };
            let plant = || prop_batches(park, park.scenery.iter(), &park.library, theme, pixel_at);
            let mut batches = scenery.get((planting, setting.clone()), plant).clone();
            if let Some((prop, library)) = held {
                batches.extend(prop_batches(park, [prop], library, theme, pixel_at));
            }
            batches.extend(pointer.map(|at| ring_batch(park, at.place, at.radius, theme, pixel)));
            let shape = |land: &Arc<Terrain>| {
                water_batch(land, theme).into_iter().chain([terrain_batch(land, theme)])
            };
            let key = (park.terrain.clone(), theme.clone());
            batches.extend_from_slice(
                ground.get(key, || park.terrain.iter().flat_map(shape).collect()),
            );
            let mut outline = Scene::outline_of(paths);
            outline.extend(park.scenery.iter().chain(held.map(|(prop, _)| prop)).flat_map(
                |prop| {
                    let foot = prop.position(park).as_vec3();
                    [foot, foot + Vec3::Y * PROP_HEIGHT * prop.scale as f32]
                },
            ));
            (batches, outline)
        };
        let coasters = || {
            let plan = || plan_supports(park, paths);
            let struts: &[_] = if pixel < NO_SUPPORTS_PIXEL {
                struts
                    .get((park.coasters.clone(), park.terrain.clone(), park.library.clone()), plan)
            } else {
                &[]
            };
            rides.resize_with(park.coasters.len(), Memo::default);
            let batch = |(index, kept): (usize, &mut Memo<_, Batch>)| {
                let struts = struts.get(index).map_or(&[][..], Vec::as_slice);
                let own = staging.highlights.iter().filter(|mark| mark.coaster == index);
                let ride = Ride {
                    coaster: park.coasters[index].clone(),
                    struts: struts.to_vec(),
                    highlights: own.cloned().collect(),
                    heat: heat.map(|map| (map.heat, map.range.min, map.range.max)),
                };
                kept.get((ride, setting.clone()), || coaster_batch(staging, index, struts)).clone()
            };
            rides.par_iter_mut().enumerate().map(batch).collect::<Vec<Batch>>()
        };
        let (coasters, (others, outline)) = rayon::join(coasters, surroundings);
        let batches = coasters.into_iter().chain(others).collect();
        Scene { batches, theme: setting.theme, outline, pixel, is_transparent: false }
    }
}

fn coaster_batch(staging: Staging, index: usize, struts: &[Strut]) -> Batch {
    let Staging { park, paths, theme, heat, pixel, .. } = staging;
    let (coaster, path) = (&park.coasters[index], &paths[index]);
    let (default, own) = (theme.livery(index), coaster.settings.colour.map(Colour));
    let livery = Livery {
        rails: own.map_or(default.rails, |colour| colour.mix(Colour([255; 3]), 0.3)),
        spine: own.unwrap_or(default.spine),
        supports: coaster.settings.support_colour.map_or(default.supports, Colour),
    };
    let style = &park.style(index);
    let highlights = staging.highlights.iter().filter(|mark| mark.coaster == index).collect();
    let kinds = coaster.segments().map(|segment| segment.kind).collect();
    let track = Track {
        index,
        park,
        kinds,
        path,
        heat,
        style,
        theme,
        livery,
        highlights,
        pixel,
        is_bold: staging.is_bold,
    };
    let mut mesh = Mesh::default();
    track.add_to(&mut mesh, 0..coaster.segment_count());
    add_fittings(&mut mesh, &track);
    add_supports(&mut mesh, &track, struts);
    Batch::single(&park.title(index), mesh)
}
