//! The pointer that the terrain tools move over the ground.

use glam::{DVec2, Vec3Swizzles};

use super::terrain_tools::TerrainTools;
use crate::editor::{Editor, Focus};
use crate::mesh::Pointer;
use crate::park::{Prop, View};

/// An object within this many metres of the pointer counts as under it.
const PICK_RADIUS: f64 = 3.5;
/// The metres that the pointer moves in one step on the grid.
const GRID_STEP: f64 = 4.0;
/// The metres of a step on the grid while the site is drawn. They divide those of the plan's grid.
const SITE_GRID_STEP: f64 = 5.0;
/// The metres that the pointer moves in one step off the grid.
const OFF_GRID_STEP: f64 = 0.5;
/// The metres from the origin that the pointer stays within.
const MAX_COORDINATE: f64 = 1e5;
/// Each metre of an object's lift makes it count as this many metres nearer to the pointer, so that
/// the top of a stack is picked.
const LIFT_BIAS: f64 = 1e-3;
/// The least width, in metres, that the park's track is taken to cover.
const MIN_SITE_WIDTH: f64 = 200.0;
/// The metres added to the width that the track covers, both sides together.
const SITE_MARGIN: f64 = 312.0;
/// The metres by which the polyline that measures the site may stray from the track.
const SITE_TOLERANCE: f64 = 2.0;

impl Editor {
    pub(crate) fn pointer(&self) -> Option<Pointer> {
        let terrain_tools = self
            .input
            .preview
            .as_ref()
            .map_or(&self.terrain_tools, |preview| &preview.terrain_tools);
        let TerrainTools { position: place, brush, .. } = *terrain_tools;
        match self.focus() {
            Focus::Terrain => {
                Some(Pointer { position: place, radius: brush.radius, preview_prop: None })
            }
            Focus::Scenery => Some(Pointer {
                position: place,
                radius: PICK_RADIUS,
                preview_prop: Some((
                    terrain_tools.held_at_pointer(),
                    terrain_tools.library.clone(),
                )),
            }),
            Focus::Site => {
                Some(Pointer { position: place, radius: PICK_RADIUS, preview_prop: None })
            }
            _ => None,
        }
    }

    /// The index in the scenery of the nearest object within `PICK_RADIUS`; of a stack, the top.
    pub(crate) fn prop_under_pointer(&self) -> Option<usize> {
        let distance = |prop: &Prop| {
            self.terrain_tools.position.distance(prop.at.into()) - prop.lift * LIFT_BIAS
        };
        let candidates = self
            .park()
            .scenery
            .iter()
            .enumerate()
            .filter(|(_, prop)| distance(prop) <= PICK_RADIUS);
        candidates.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(index, _)| index)
    }

    /// Moves the pointer `right` steps across the picture and `ahead` steps into it, along the
    /// world axes nearest to those directions.
    pub(crate) fn move_pointer(&mut self, right: isize, ahead: isize) {
        let heading = match self.view.camera.view {
            View::Top | View::Side | View::Plan => -90.0,
            View::Front => 180.0,
            _ => self.view.camera.heading.unwrap_or(0.0),
        };
        let forward =
            DVec2::from_angle((heading / 90.0).round() * std::f64::consts::FRAC_PI_2).round();
        let step = match self.terrain_tools.snaps_to_grid {
            true if self.focus() == Focus::Site => SITE_GRID_STEP,
            true => GRID_STEP,
            false => OFF_GRID_STEP,
        };
        let moved = self.terrain_tools.position
            + (forward.perp() * right as f64 + forward * ahead as f64) * step;
        let snapped =
            if self.terrain_tools.snaps_to_grid { (moved / step).round() * step } else { moved };
        self.terrain_tools.position =
            snapped.clamp(DVec2::splat(-MAX_COORDINATE), DVec2::splat(MAX_COORDINATE)) + 0.0;
    }

    /// The middle of the park's track, and the width of a square that holds it with room to spare.
    pub(crate) fn site_extent(&self) -> (DVec2, f64) {
        let bounds = crate::track::Bounds::from_points(
            self.document
                .paths()
                .iter()
                .flat_map(|path| path.outline(0..path.arcs().len(), SITE_TOLERANCE)),
        );
        (
            bounds.min.midpoint(bounds.max).xz(),
            bounds.size().xz().max_element().max(MIN_SITE_WIDTH) + SITE_MARGIN,
        )
    }
}
