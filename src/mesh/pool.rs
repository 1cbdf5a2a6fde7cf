//! Splash pools.

use std::ops::Range;

use super::track::SpanMesher;
use super::triangles::{Material, Mesh};
use crate::assets::Colour;
use crate::solid::MaterialKind;
use crate::structure::PoolProfile;
use crate::track::overlap;

/// A pool that is no more metres than this above the ground has walls down to it.
const MAX_POOL_WALL_HEIGHT: f32 = 5.0;

impl SpanMesher<'_> {
    /// Adds the span's share of each splash pool.
    pub fn add_pools(&self, mesh: &mut Mesh) {
        let PoolProfile { water_level, half_width } =
            PoolProfile::new(&self.park.vehicle_to_draw(self.span.coaster));
        let water =
            Material::new(MaterialKind::Paint, self.theme.water.mix(Colour([120, 210, 235]), 0.35));
        let concrete = Material::new(MaterialKind::Rock, self.theme.concrete);
        let wall = PoolProfile::WALL_THICKNESS;
        for pool in self.path.pieces().pools_in(&self.span.stretch) {
            let Some(part) = overlap(pool, &self.span.stretch) else { continue };
            let ends = [pool.start, pool.end]
                .map(|end| self.path.rail_frame(end).above(water_level.into()));
            let height = ends
                .map(|end| (end.y - self.park.ground_height(end)) as f32)
                .into_iter()
                .fold(0.0, f32::max);
            let depth =
                if height < MAX_POOL_WALL_HEIGHT { height.max(wall) } else { PoolProfile::DEPTH };
            let mut add_slab = |stretch: &Range<f64>,
                                across: Range<f32>,
                                up: Range<f32>,
                                material: Material| {
                let middle =
                    [across.start.midpoint(across.end), water_level + up.start.midpoint(up.end)];
                self.add_box_section(
                    mesh,
                    stretch,
                    |ring| self.upright(ring).translated(middle),
                    [across.end - across.start, up.end - up.start],
                    material,
                );
            };
            let inside = -half_width..half_width;
            let wet = pool.start + f64::from(wall)..pool.end - f64::from(wall);
            if let Some(wet) = overlap(&wet, &part) {
                add_slab(&wet, inside.clone(), -wall / 2.0..0.0, water);
                add_slab(&wet, inside.clone(), -depth..-wall / 2.0, concrete);
            }
            for weir in [pool.start..wet.start, wet.end..pool.end]
                .iter()
                .filter_map(|weir| overlap(weir, &part))
            {
                add_slab(&weir, inside.clone(), -depth..0.0, concrete);
            }
            for across in [-half_width - wall..-half_width, half_width..half_width + wall] {
                add_slab(&part, across, -depth..PoolProfile::FREEBOARD, concrete);
            }
        }
    }
}
