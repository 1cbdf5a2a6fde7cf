//! The meshes of paths, areas, hedges, fences and water.

mod areas;
mod borders;
mod drape;
mod paths;
mod slab;
mod water;

use glam::{DVec2, Vec3};

pub(super) use self::slab::is_slab_on_slope;

use super::detail::LevelOfDetail;
use super::object::material_for_finish;
use super::scene::{Batch, Layer};
use super::triangles::{Material, Mesh};
use crate::assets::Theme;
use crate::park::{Feature, FeatureKind, GroundsPlan, Terrain};
use crate::solid::{Finish, MaterialKind};

/// Each feature is up to three meshes, which are drawn in different ways.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum FeaturePart {
    /// What lies on the land, and casts no shadow.
    Flat,
    /// What stands on it: rails, steps, bridges, hedges and walls.
    Upright,
    Water,
}

pub(super) struct FeatureMesher<'a> {
    pub grounds: &'a GroundsPlan,
    pub terrain: Option<&'a Terrain>,
    /// The terrain's `apron_width`, which takes a while to find.
    pub apron_width: i32,
    pub index: usize,
    pub theme: &'a Theme,
    pub detail: LevelOfDetail,
}

/// For each point of a line, the unit vector to its right.
fn rights(line: &[DVec2]) -> Vec<DVec2> {
    let last = line.len() - 1;
    let is_ring = line[0].distance(line[last]) < 1e-3;
    let right = |index: usize| {
        let (before, after) = match index == 0 || index == last {
            true if is_ring => (last - 1, 1),
            _ => (index.saturating_sub(1), (index + 1).min(last)),
        };
        (line[after] - line[before]).normalize_or(DVec2::X).perp()
    };
    (0..=last).map(right).collect()
}

impl FeatureMesher<'_> {
    fn feature(&self) -> &Feature {
        &self.grounds.features[self.index]
    }

    fn material(&self, material: MaterialKind, colour: [u8; 3]) -> Material {
        material_for_finish(self.theme, self.theme.concrete)(Finish {
            colour: Some(colour),
            glows: false,
            material,
        })
    }

    fn on_land(&self, place: DVec2, lift: f32) -> Vec3 {
        self.grounds.on_land(place).as_vec3() + Vec3::Y * lift
    }

    /// Whether a place is on a walkway other than this feature, by more than `depth` metres.
    fn is_on_other_walkway(&self, place: DVec2, depth: f64) -> bool {
        self.grounds
            .walkways_near(place, 0.0)
            .any(|near| near.feature != self.index && near.gap < -depth)
    }

    pub fn batch(&self, part: FeaturePart) -> Batch {
        let mut mesh = Mesh::default();
        let kind = self.feature().kind();
        match (part, kind) {
            (FeaturePart::Flat, FeatureKind::Path | FeatureKind::Queue) => self.add_path(&mut mesh),
            (FeaturePart::Upright, FeatureKind::Path | FeatureKind::Queue) => {
                self.add_path_structures(&mut mesh)
            }
            (FeaturePart::Flat, FeatureKind::Plaza | FeatureKind::Area) => self.add_area(&mut mesh),
            (FeaturePart::Upright, FeatureKind::Hedge) => self.add_hedge(&mut mesh),
            (FeaturePart::Upright, FeatureKind::Fence) => self.add_fence(&mut mesh),
            (FeaturePart::Flat, FeatureKind::Pond | FeatureKind::Stream) => {
                self.add_banks(&mut mesh)
            }
            (FeaturePart::Water, FeatureKind::Pond) => self.add_pond(&mut mesh),
            (FeaturePart::Water, FeatureKind::Stream) => self.add_stream(&mut mesh),
            _ => {}
        }
        // In an export, these are no closed solids, and so count as ground.
        let layer = match part {
            FeaturePart::Water => Layer::Water,
            FeaturePart::Flat if !self.detail.is_for_picture => Layer::Ground,
            _ => Layer::Solid,
        };
        Batch { layer, ..Batch::single(kind.name(), mesh) }
    }
}
