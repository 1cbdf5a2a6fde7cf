//! What a script can have beside the colours: each pixel's depth, its normal, and the thing that it shows.

use std::collections::BTreeMap;

use glam::Vec3;
use serde_json::{Value, json};

use crate::assets::{Colour, Object};
use crate::mesh::{Batch, Scene};
use crate::park::{FeatureKind, Owner, Park, RideRequest};
use crate::render::{Camera, DepthMap, Picture, Size, map_surfaces};

/// A 16-bit depth has steps of this many metres at least.
const MIN_DEPTH_STEP: f64 = 0.01;
/// A 16-bit depth reaches at least this many times the park's diameter, so that a film's frames seldom differ in their steps.
const DEPTH_RANGE_DIAMETERS: f32 = 2.0;
/// An odd factor gives each number below 2²⁴ another colour, and this one spreads neighbours far apart.
const COLOUR_FACTOR: u32 = 0x9e_3779;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    Colour,
    Depth,
    Normal,
    Mask,
}

impl Pass {
    pub const NAMED: [(&str, Self); 4] = [
        ("colour", Self::Colour),
        ("depth", Self::Depth),
        ("normal", Self::Normal),
        ("mask", Self::Mask),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

/// Something that has a colour of its own in the mask.
struct Thing {
    name: String,
    kind: &'static str,
}

#[derive(Clone, Copy, Default)]
struct PassPixel {
    /// In metres along the camera's axis. It is 0 for the sky.
    depth: f32,
    normal: [u8; 3],
    /// The thing's number, or 0 for the sky.
    thing: u32,
}

pub struct Passes {
    size: Size,
    camera: Camera,
    /// The metres from the eye to what the camera looks at.
    target_depth: f32,
    depth_step: f64,
    pixels: Vec<PassPixel>,
    things: BTreeMap<u32, Thing>,
}

/// The things of a park. Each has a number from 1, which is the same in every picture of that park.
struct Catalogue<'a> {
    park: &'a Park,
    scenery_names: Vec<String>,
}

impl<'a> Catalogue<'a> {
    fn new(park: &'a Park) -> Self {
        let features = FeatureKind::NAMED.map(|(name, _)| name.to_owned());
        Self {
            park,
            scenery_names: features.into_iter().chain(park.library.names::<Object>()).collect(),
        }
    }

    fn identify(&self, owner: Owner, name: &str) -> (u32, Thing) {
        /// The numbers that the ground, the water and the visitors take.
        const FIXED: usize = 3;
        let per_coaster = 1 + RideRequest::TRAINS.max as usize;
        let title = |coaster: usize| self.park.coaster_title(coaster);
        let (number, name, kind) = match owner {
            Owner::Terrain if matches!(name, "water" | "sea") => (1, "water".to_owned(), "terrain"),
            Owner::Terrain => (0, "ground".to_owned(), "terrain"),
            Owner::Visitors => (2, "visitors".to_owned(), "visitors"),
            Owner::Coaster(coaster) => (FIXED + coaster * per_coaster, title(coaster), "coaster"),
            Owner::Train(coaster, train) => (
                FIXED + coaster * per_coaster + 1 + train,
                format!("{} train {}", title(coaster), train + 1),
                "train",
            ),
            Owner::Scenery => {
                let index = self
                    .scenery_names
                    .iter()
                    .position(|known| known == name)
                    .unwrap_or(self.scenery_names.len());
                (FIXED + self.park.coasters.len() * per_coaster + index, name.to_owned(), "scenery")
            }
        };
        (number as u32 + 1, Thing { name, kind })
    }
}

fn mask_colour(thing: u32) -> Colour {
    let [_, channels @ ..] = thing.wrapping_mul(COLOUR_FACTOR).to_be_bytes();
    Colour(channels)
}

impl Passes {
    pub(super) fn new(
        park: &Park,
        scene: &Scene,
        (camera, target_depth): (Camera, f32),
        size: Size,
    ) -> Self {
        let catalogue = Catalogue::new(park);
        let of_batches = Vec::from_iter(
            scene.batches.iter().map(|Batch { owner, name, .. }| catalogue.identify(*owner, name)),
        );
        let ground = catalogue.identify(Owner::Terrain, "");
        let depth_of = |position: Vec3| (position - camera.eye).dot(camera.front);
        let pixels = map_surfaces(scene, &camera, size, None, |point| {
            point.map_or(PassPixel::default(), |point| PassPixel {
                depth: depth_of(point.position).max(f32::MIN_POSITIVE),
                normal: (point.normal * 127.5 + 128.0).to_array().map(|level| level as u8),
                thing: point.batch.map_or(ground.0, |batch| of_batches[batch as usize].0),
            })
        });
        let [low, high] = scene.extent;
        let diameter = low.distance(high);
        let range = (DEPTH_RANGE_DIAMETERS * diameter)
            .max(camera.eye.distance(low.midpoint(high)) + diameter / 2.0);
        let mut depth_step = MIN_DEPTH_STEP;
        while depth_step * f64::from(u16::MAX) < range.into() {
            depth_step *= 2.0;
        }
        Self {
            size,
            camera,
            target_depth,
            depth_step,
            pixels,
            things: of_batches.into_iter().chain([ground]).collect(),
        }
    }

    fn picture(&self, colour: impl Fn(&PassPixel) -> [u8; 3]) -> Picture {
        let opaque = |[red, green, blue]: [u8; 3]| [red, green, blue, u8::MAX];
        Picture::from_raw(
            self.size.width,
            self.size.height,
            self.pixels.iter().map(colour).flat_map(opaque).collect(),
        )
        .expect("there is one for each pixel")
    }

    pub fn normals(&self) -> Picture {
        self.picture(|pixel| pixel.normal)
    }

    pub fn mask(&self) -> Picture {
        self.picture(|pixel| mask_colour(pixel.thing).0)
    }

    pub fn depths(&self) -> DepthMap {
        let metres = self
            .pixels
            .iter()
            .map(|pixel| if pixel.thing == 0 { f32::INFINITY } else { pixel.depth })
            .collect();
        DepthMap { size: self.size, metres, step: self.depth_step }
    }

    /// The camera, and each thing that can be seen with its box, as the fields of a JSON object.
    pub fn description(&self) -> serde_json::Map<String, Value> {
        let mut boxes = BTreeMap::<u32, [u32; 4]>::new();
        for (y, row) in (0..).zip(self.pixels.chunks(self.size.width as usize)) {
            let mut x = 0;
            for run in row.chunk_by(|one, next| one.thing == next.thing) {
                let end = x + run.len() as u32;
                let [left, _, right, bottom] = boxes.entry(run[0].thing).or_insert([x, y, end, y]);
                [*left, *right, *bottom] = [x.min(*left), end.max(*right), y + 1];
                x = end;
            }
        }
        let describe = |(number, corners): (u32, [u32; 4])| {
            let Thing { name, kind } = self.things.get(&number)?;
            Some(json!({"name": name, "kind": kind, "colour": mask_colour(number), "box": corners}))
        };
        let Self { camera, .. } = self;
        let placement = json!({
            "eye": camera.eye.to_array(),
            "target": (camera.eye + camera.front * self.target_depth).to_array(),
            "view_projection": camera.view_projection(self.size.aspect()).to_cols_array(),
        });
        let things = Vec::from_iter(boxes.into_iter().filter_map(describe));
        [("camera", placement), ("depth_step", json!(self.depth_step)), ("things", json!(things))]
            .into_iter()
            .map(|(field, value)| (field.to_owned(), value))
            .collect()
    }
}
