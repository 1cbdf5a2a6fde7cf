//! Plazas and beds, and the kerbs round them.

use glam::{DVec2, Vec3};

use super::FeatureMesher;
use crate::mesh::section::CrossSection;
use crate::mesh::smooth_normals::add_solid;
use crate::mesh::triangles::{Material, Mesh};
use crate::park::{FeatureKind, FeatureShape, Surface, grid_points};
use crate::solid::{MaterialKind, Primitive};
use crate::structure::{SectionFrame, digest};

/// The metres above the land of each layer, so that the same one is on top wherever two overlap.
const AREA_LIFT: f32 = 0.015;
pub(super) const PATH_LIFT: f32 = 0.07;
const PLAZA_LIFT: f32 = 0.1;
/// A bed or a patch of sand within a plaza lies on it.
const INLAY_LIFT: f32 = 0.13;
/// Each surface is this much higher than the one before it.
const SURFACE_STEP: f32 = 0.003;
const KERB_WIDTH: f32 = 0.24;
const KERB_HEIGHT: f32 = 0.17;
const KERB_COLOUR: [u8; 3] = [176, 170, 158];
/// The least metres between two clumps of flowers, and the most clumps in one bed.
const FLOWER_SPACING: f64 = 0.42;
const MAX_FLOWERS: f64 = 2500.0;
/// The metres across a patch of flowers of one colour.
const FLOWER_PATCH: f64 = 2.6;
const FLOWER_COLOURS: [[u8; 3]; 5] =
    [[226, 48, 60], [250, 206, 48], [238, 120, 176], [244, 240, 232], [150, 92, 208]];

impl FeatureMesher<'_> {
    /// The material of the feature's surface, and how far above `layer` it lies.
    pub(super) fn surface(&self, layer: f32) -> (Material, f32) {
        let surface = self.feature().options().surface;
        let (kind, colour) = match surface {
            Surface::Paving => (MaterialKind::Paving, [206, 194, 170]),
            Surface::Brick => (MaterialKind::Tiles, [186, 122, 96]),
            Surface::Asphalt => (MaterialKind::Rock, [118, 122, 132]),
            Surface::Boards => (MaterialKind::Tiles, [160, 126, 88]),
            Surface::Gravel => (MaterialKind::Rock, [180, 174, 162]),
            Surface::Sand => (MaterialKind::Rock, [220, 194, 140]),
            Surface::Flowers => (MaterialKind::Rock, [62, 92, 44]),
            Surface::Forest => (MaterialKind::Rock, [82, 100, 54]),
        };
        (
            self.material(kind, colour),
            layer + SURFACE_STEP * (Surface::NAMED.len() - surface as usize) as f32,
        )
    }

    /// Adds a kerb along `edge`, but not where `is_open`.
    pub(super) fn add_kerb(
        &self,
        mesh: &mut Mesh,
        edge: &[DVec2],
        is_open: impl Fn(usize) -> bool,
    ) {
        if !self.detail.shows_trim(KERB_WIDTH) {
            return;
        }
        let stone = self.material(MaterialKind::Rock, KERB_COLOUR);
        let rights = super::rights(edge);
        let ring = |index: &usize| {
            let right = Vec3::new(rights[*index].x as f32, 0.0, rights[*index].y as f32);
            (
                SectionFrame {
                    origin: self.on_land(edge[*index], KERB_HEIGHT / 2.0),
                    right,
                    up: Vec3::Y,
                },
                stone,
            )
        };
        let closed = Vec::from_iter((0..edge.len()).filter(|index| !is_open(*index)));
        for run in closed.chunk_by(|one, next| one + 1 == *next) {
            mesh.add_sweep(
                &CrossSection::rectangle(KERB_WIDTH, KERB_HEIGHT),
                &Vec::from_iter(run.iter().map(ring)),
                [true; 2],
            );
        }
    }

    pub(super) fn add_area(&self, mesh: &mut Mesh) {
        let feature = self.feature();
        let is_plaza = feature.kind() == FeatureKind::Plaza;
        let is_inlay = feature.line().iter().all(|place| self.is_on_other_walkway(*place, 0.0));
        let (material, lift) = self.surface(if is_inlay {
            INLAY_LIFT
        } else if is_plaza {
            PLAZA_LIFT
        } else {
            AREA_LIFT
        });
        self.drape(mesh, feature.corners(), lift, material);
        let is_bed = feature.options().surface == Surface::Flowers;
        if is_plaza || is_bed {
            let edge = feature.line();
            self.add_kerb(mesh, &edge, |index| {
                !is_inlay && self.is_on_other_walkway(edge[index], 0.0)
            });
        }
        if is_bed {
            self.add_flowers(mesh, lift, is_inlay);
        }
    }

    fn add_flowers(&self, mesh: &mut Mesh, lift: f32, is_inlay: bool) {
        let FeatureShape::Outline(outline) = self.feature().shape() else { return };
        let [min, max] = outline.bounds();
        let spacing = FLOWER_SPACING
            .max(f64::from(self.detail.pixel) * 2.5)
            .max(((max - min).element_product() / MAX_FLOWERS).sqrt());
        let radius = (spacing * 0.52) as f32;
        let clump =
            Primitive::Revolve(vec![[radius * 0.7, 0.0], [radius, 0.16], [radius * 0.4, 0.3]])
                .triangles(5);
        for square in grid_points(((max - min) / spacing).ceil().as_ivec2()) {
            let [across, down, shade, ..] =
                digest(square).to_le_bytes().map(|byte| f64::from(byte) / 255.0);
            let place = min + (square.as_dvec2() + 0.2 + 0.6 * DVec2::new(across, down)) * spacing;
            if outline.signed_distance(place).0 < -f64::from(radius)
                && (is_inlay || !self.is_on_other_walkway(place, 0.0))
            {
                let colour = FLOWER_COLOURS[digest((place / FLOWER_PATCH).floor().as_ivec2())
                    as usize
                    % FLOWER_COLOURS.len()];
                let material = Material {
                    tone: 0.75 + 0.4 * shade as f32,
                    ..self.material(MaterialKind::Leaves, colour)
                };
                let foot = self.on_land(place, lift);
                add_solid(
                    mesh,
                    &Vec::from_iter(clump.iter().map(|face| face.map(|corner| foot + corner))),
                    |_| material,
                    0.0,
                );
            }
        }
    }
}
