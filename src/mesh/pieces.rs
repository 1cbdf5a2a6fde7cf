//! The track of switches and moving pieces, with its carriage.

use std::ops::Range;

use super::fittings::WARNING_PAINT;
use super::section::CrossSection;
use super::track::SpanMesher;
use super::triangles::{Material, Mesh};

use crate::solid::MaterialKind;
use crate::structure::{Carriage, SectionFrame};
use crate::track::{Movement, MovingTrack, overlap};

/// The width and the height of a carriage's girder and yokes, in metres.
const STEEL_SIZE: f32 = 0.5;

impl SpanMesher<'_> {
    /// Adds a box along a `stretch`, through the rings that `place` makes of the track's.
    pub fn add_box_section(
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
}
