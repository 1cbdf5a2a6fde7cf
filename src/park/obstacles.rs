//! A spatial index of the objects that stand in a park, and of its grounds.

use std::sync::Arc;

use glam::{Affine3A, DVec3};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{GroundsPlan, Park, PerObject};
use crate::assets::Object;

struct PlacedObject {
    index: usize,
    object: Arc<Object>,
    to_object: Affine3A,
    scale: f64,
}

pub struct Obstacles {
    index: RTree<GeomWithData<Rectangle<[f64; 3]>, PlacedObject>>,
    /// For each object of the scenery, whether it is a support.
    holds_track: Vec<bool>,
    has_supports: bool,
    pub grounds: GroundsPlan,
}

impl Obstacles {
    pub fn new(park: &Park) -> Self {
        // Buildings take a while to make, so that is done on all threads first.
        park.scenery
            .par_iter()
            .filter(|prop| !prop.appearance.is_plain())
            .for_each(|prop| _ = prop.find_object(&park.library).map(|object| object.radius()));
        let mut objects = PerObject::new(&park.library);
        let boxes = park.scenery.iter().enumerate().filter_map(|(index, prop)| {
            let object = objects.get(prop, |object| object)?.clone();
            let centre = prop.position(park);
            let reach = f64::from(object.radius()) * prop.scale;
            let placed = PlacedObject {
                index,
                object,
                to_object: prop.transform(park).inverse(),
                scale: prop.scale,
            };
            Some(GeomWithData::new(
                Rectangle::from_corners((centre - reach).into(), (centre + reach).into()),
                placed,
            ))
        });
        let holds_track = Vec::from_iter(park.scenery.iter().map(|prop| prop.holds_track));
        Self {
            index: RTree::bulk_load(boxes.collect()),
            has_supports: holds_track.contains(&true),
            holds_track,
            grounds: GroundsPlan::new(&park.grounds, &park.terrain),
        }
    }

    fn objects_in_box(&self, min: DVec3, max: DVec3) -> impl Iterator<Item = &PlacedObject> {
        self.index
            .locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into()))
            .map(|entry| &entry.data)
    }

    /// Whether any object holds track.
    pub fn has_supports(&self) -> bool {
        self.has_supports
    }

    /// Whether the object with this scenery index holds track.
    pub fn is_support(&self, index: usize) -> bool {
        self.holds_track[index]
    }

    /// Whether some object may be in a box.
    pub fn any_in_box(&self, min: DVec3, max: DVec3) -> bool {
        self.objects_in_box(min, max).next().is_some()
    }

    /// The scenery indices of the objects that may be in a box.
    pub fn indices_in_box(&self, min: DVec3, max: DVec3) -> impl Iterator<Item = usize> {
        self.objects_in_box(min, max).map(|placed| placed.index)
    }

    /// The scenery indices of the objects that a sphere is in or touches.
    pub fn touched_by(&self, centre: DVec3, radius: f64) -> impl Iterator<Item = usize> {
        let touches = move |placed: &&PlacedObject| {
            placed.object.touches_sphere(
                placed.to_object.transform_point3(centre.as_vec3()).as_dvec3(),
                radius / placed.scale,
            )
        };
        self.objects_in_box(centre - radius, centre + radius)
            .filter(touches)
            .map(|placed| placed.index)
    }
}
