//! The pointer of the tools that work on the ground.

use glam::{DVec2, Vec3Swizzles};

use super::grounds::Grounds;
use super::{Editor, Focus};
use crate::mesh::Pointer;
use crate::park::{Prop, View};

/// An object this near to the pointer is the one under it.
const REACH: f64 = 3.5;
pub(crate) const GRID: f64 = 4.0;

impl Editor {
    pub(crate) fn pointer(&self) -> Option<Pointer> {
        let grounds = self.input.preview.as_ref().map_or(&self.grounds, |preview| &preview.grounds);
        let Grounds { place, brush, .. } = *grounds;
        match self.focus() {
            Focus::Terrain => Some(Pointer { place, radius: brush.radius, held: None }),
            Focus::Scenery => Some(Pointer {
                place,
                radius: REACH,
                held: Some((grounds.held(), grounds.library.clone())),
            }),
            _ => None,
        }
    }

    /// The index of the nearest object within reach; of a stack, the highest.
    pub(crate) fn prop_under_pointer(&self) -> Option<usize> {
        let distance = |prop: &Prop| self.grounds.place.distance(prop.at.into()) - prop.lift * 1e-3;
        let near =
            self.park().scenery.iter().enumerate().filter(|(_, prop)| distance(prop) <= REACH);
        near.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(index, _)| index)
    }

    /// Moves the pointer by steps to the right of and into the picture, along the nearest axes.
    pub(crate) fn move_pointer(&mut self, right: isize, ahead: isize) {
        let heading = match self.view.camera.view {
            View::Top | View::Side => -90.0,
            View::Front => 180.0,
            _ => self.view.camera.heading.unwrap_or(0.0),
        };
        let forward =
            DVec2::from_angle((heading / 90.0).round() * std::f64::consts::FRAC_PI_2).round();
        let step = if self.grounds.on_grid { GRID } else { 0.5 };
        let moved =
            self.grounds.place + (forward.perp() * right as f64 + forward * ahead as f64) * step;
        let place = if self.grounds.on_grid { (moved / step).round() * step } else { moved };
        self.grounds.place = place.clamp(DVec2::splat(-1e5), DVec2::splat(1e5)) + 0.0;
    }

    /// The middle of the park's track, and the width of a square that holds it with room to spare.
    pub(crate) fn site_extent(&self) -> (DVec2, f64) {
        let bounds = crate::track::Bounds::around(
            self.document.paths().iter().flat_map(|path| path.outline(0..path.arcs().len(), 2.0)),
        );
        (bounds.min.midpoint(bounds.max).xz(), bounds.size().xz().max_element().max(200.0) + 312.0)
    }
}
