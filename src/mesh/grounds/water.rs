//! Ponds and streams, and their banks.

use glam::{DVec2, Vec3};

use super::drape::{cut_by_grid, triangles_of};
use super::{FeatureMesher, rights};
use crate::mesh::section::CrossSection;
use crate::mesh::triangles::{Material, Mesh, Vertex};
use crate::park::FeatureShape;
use crate::solid::MaterialKind;

/// The metres by which a bank and the water lie above the land, or above a pond's level.
const BANK_LIFT: f32 = 0.025;
const WATER_LIFT: f32 = 0.055;
/// The metres of shingle on each side of the water's edge.
const BANK_WIDTH: f64 = 1.1;
const BANK_COLOUR: [u8; 3] = [176, 164, 134];
/// A pond's bed cannot be seen this many metres from its edge.
const SHALLOWS_WIDTH: f64 = 9.0;
/// A pond's surface has a vertex about every so many metres, for its depth.
const POND_GRID: f64 = 4.0;
/// How deep the middle of a stream looks, from 0 to 1.
const STREAM_DEPTH: f32 = 0.45;
/// A pond has a wall where the land is this many metres under its level.
const MIN_WALL_HEIGHT: f32 = 0.15;
const WALL_WIDTH: f32 = 0.5;

impl FeatureMesher<'_> {
    fn water_vertex(&self, position: Vec3, depth: f32) -> Vertex {
        Material { openness: depth.clamp(0.04, 1.0), ..Material::plain(self.theme.water) }.vertex(
            position,
            Vec3::Y,
            None,
        )
    }

    pub(super) fn add_banks(&self, mesh: &mut Mesh) {
        let line = self.feature().line();
        let reach = self.feature().half_width() + BANK_WIDTH;
        let shingle = self.material(MaterialKind::Rock, BANK_COLOUR);
        let steps = self.steps(line.len());
        let level = self.grounds.levels[self.index].map(|level| level as f32);
        for (corners, [from, to]) in
            Self::strip(&line, &rights(&line), &steps, [-reach, reach]).zip(steps.array_windows())
        {
            let feet = [from, to].map(|index| self.on_land(line[*index], 0.0));
            let depth = level.map_or(0.0, |level| level - feet[0].y.min(feet[1].y));
            match level.filter(|_| depth > MIN_WALL_HEIGHT) {
                Some(level) => {
                    let section =
                        CrossSection::rectangle(depth + 2.0 * MIN_WALL_HEIGHT, WALL_WIDTH);
                    mesh.add_bar(
                        &section,
                        feet.map(|foot| foot.with_y(level - depth / 2.0)),
                        Vec3::Y,
                        self.material(MaterialKind::Stone, BANK_COLOUR),
                    );
                }
                None if depth > -MIN_WALL_HEIGHT => self.drape(mesh, &corners, BANK_LIFT, shingle),
                None => {}
            }
        }
    }

    pub(super) fn add_pond(&self, mesh: &mut Mesh) {
        let (FeatureShape::Outline(outline), Some(level)) =
            (self.feature().shape(), self.grounds.levels[self.index])
        else {
            return;
        };
        let vertex = |place: DVec2| {
            let depth = -outline.signed_distance(place).0 / SHALLOWS_WIDTH;
            self.water_vertex(
                self.on_land(place, 0.0).with_y(level as f32 + WATER_LIFT),
                depth as f32,
            )
        };
        let spacing = POND_GRID.max(self.feature().length() / 100.0);
        for piece in cut_by_grid(outline.corners(), DVec2::ZERO, spacing) {
            triangles_of(&piece).for_each(|triangle| mesh.add_floor(triangle.map(vertex)));
        }
    }

    pub(super) fn add_stream(&self, mesh: &mut Mesh) {
        let line = self.feature().corners();
        let (rights, steps) = (rights(line), self.steps(line.len()));
        let half_width = self.feature().half_width();
        let first = mesh.vertices.len();
        for corners in [-half_width, half_width]
            .into_iter()
            .flat_map(|edge| Self::strip(line, &rights, &steps, [0.0, edge]))
        {
            self.drape(mesh, &corners, WATER_LIFT, Material::plain(self.theme.water));
        }
        for vertex in &mut mesh.vertices[first..] {
            let near = self
                .grounds
                .near(DVec2::new(vertex.position.x.into(), vertex.position.z.into()), 0.0);
            let inside = near
                .filter(|near| near.feature == self.index)
                .map(|near| -near.gap / half_width)
                .fold(0.0, f64::max);
            *vertex = self.water_vertex(vertex.position, STREAM_DEPTH * inside as f32);
        }
    }
}
