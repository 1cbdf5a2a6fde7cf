//! The track of switches and moving pieces, with its carriage, and splash pools.

use std::ops::Range;

use super::fittings::WARNING_PAINT;
use super::section::CrossSection;
use super::track::SpanMesher;
use super::triangles::{Material, Mesh};
use crate::assets::Colour;
use crate::solid::MaterialKind;
use crate::structure::{Carriage, PoolProfile, SectionFrame};
use crate::track::{Movement, MovingTrack, overlap};

/// The width and the height of a carriage's girder and yokes, in metres.
const STEEL_SIZE: f32 = 0.5;
/// A pool that is no more metres than this above the ground has walls down to it.
const MAX_POOL_WALL_HEIGHT: f32 = 5.0;

impl SpanMesher<'_> {
    fn add_box_section(
        &self,
        mesh: &mut Mesh,
        stretch: &Range<f64>,
        place: impl Fn(SectionFrame) -> SectionFrame,
        [width, height]: [f32; 2],
        material: Material,
    ) {
        let rings = Vec::from_iter(
            self.rings(stretch).into_iter().map(|(ring, _)| (place(ring), material)),
        );
        mesh.add_sweep(&CrossSection::rectangle(width, height), &rings, [true; 2]);
    }

    /// The span's share of a moving `track`.
    pub fn moving_track_mesh(&self, track: MovingTrack) -> Mesh {
        let mut mesh = Mesh::default();
        let Some(part) = overlap(&track.stretch(), &self.span.stretch) else { return mesh };
        self.add_stretch(&mut mesh, &part);
        let carriage = Carriage::new(self.park, self.span.coaster);
        let depth = carriage.girder_depth as f32;
        self.add_box_section(
            &mut mesh,
            &part,
            |ring| ring.translated([0.0, -depth]),
            [STEEL_SIZE; 2],
            WARNING_PAINT,
        );

        let reach = carriage.yoke_reach(&track) as f32;
        let half = STEEL_SIZE * 0.6;
        // A tilt track's yoke rises to its axle, which is level with the centre line.
        let axle = (self.path.heartline() * if self.is_hanging() { -1.0 } else { 1.0 }) as f32;
        let top = if matches!(track.movement(), Some(Movement::Tilt(_))) { axle } else { -depth };
        for ring in Carriage::yoke_distances(&track)
            .into_iter()
            .filter(|yoke| part.contains(yoke))
            .map(|yoke| self.ring(yoke))
        {
            mesh.add_box(
                ring,
                [[-reach, -depth - half, -half], [reach, -depth + half, half]],
                WARNING_PAINT,
            );
            for side in [-reach, reach] {
                let shoe = [
                    [side - STEEL_SIZE, -depth - STEEL_SIZE, -STEEL_SIZE],
                    [side + STEEL_SIZE, top + half * 1.1, STEEL_SIZE],
                ];
                mesh.add_box(ring, shoe, Material::new(MaterialKind::Steel, self.theme.steel));
            }
        }
        mesh
    }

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
            overlap(&wet, &part)
                .inspect(|wet| add_slab(wet, inside.clone(), -wall / 2.0..0.0, water));
            overlap(&wet, &part)
                .inspect(|wet| add_slab(wet, inside.clone(), -depth..-wall / 2.0, concrete));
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
