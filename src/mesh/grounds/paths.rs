//! Paths and queues, with their stairs, ramps, bridges and rails.

use std::f64::consts::TAU;

use glam::{DVec2, Vec3, Vec3Swizzles};

use super::areas::PATH_LIFT;
use super::{FeatureMesher, rights};
use crate::mesh::railing::{add_railing, timber_material};
use crate::mesh::section::CrossSection;
use crate::mesh::triangles::Mesh;
use crate::park::{FeatureKind, WalkPoint};
use crate::solid::MaterialKind;
use crate::structure::{RISER, SectionFrame};

/// A path that is steeper than this has steps.
const MAX_SLOPE: f64 = 0.22;
/// A path that is more metres than this above the land has rails.
const MAX_UNRAILED_RISE: f64 = 0.35;
const DECK_THICKNESS: f32 = 0.35;
/// The points of a bridge from one pier to the next.
const PIER_SPACING: usize = 5;
const PIER_WIDTH: f32 = 0.7;
/// The corners of the disc that rounds off the end of a path.
const END_CORNERS: u32 = 16;
const STONE_COLOUR: [u8; 3] = [184, 176, 160];

fn is_raised([from, to]: [WalkPoint; 2]) -> bool {
    from.rise > 0.0 || to.rise > 0.0
}

fn is_steep([from, to]: [WalkPoint; 2]) -> bool {
    (to.position.y - from.position.y).abs()
        > MAX_SLOPE * from.position.xz().distance(to.position.xz())
}

impl FeatureMesher<'_> {
    fn profile(&self) -> &[WalkPoint] {
        &self.grounds.profiles[self.index]
    }

    /// The two edges of the path, from start to end.
    fn edges(&self) -> [Vec<DVec2>; 2] {
        let line = self.feature().corners();
        let rights = rights(line);
        [-1.0, 1.0].map(|side| {
            line.iter()
                .zip(&rights)
                .map(|(point, right)| *point + *right * side * self.feature().half_width())
                .collect()
        })
    }

    /// Adds the part that lies on the land. Where it meets another walkway it has no kerb, and the two look like one.
    pub(super) fn add_path(&self, mesh: &mut Mesh) {
        let (line, profile) = (self.feature().corners(), self.profile());
        let half_width = self.feature().half_width();
        let (material, lift) = self.surface(PATH_LIFT);
        let steps = self.steps(line.len());
        for (corners, [from, to]) in
            Self::strip(line, &rights(line), &steps, [-half_width, half_width])
                .zip(steps.array_windows())
        {
            if profile[*from..=*to].iter().any(|point| point.rise == 0.0) {
                self.drape(mesh, &corners, lift, material);
            }
        }
        for end in [line[0], line[line.len() - 1]].into_iter().filter(|end| {
            self.grounds.walkways_near(*end, half_width).any(|near| near.feature != self.index)
        }) {
            let disc = (0..END_CORNERS).map(|corner| {
                end + DVec2::from_angle(TAU * f64::from(corner) / f64::from(END_CORNERS))
                    * half_width
            });
            self.drape(mesh, &Vec::from_iter(disc), lift, material);
        }
        // A path may also cross itself.
        let is_on_itself = |place: DVec2| {
            self.grounds
                .near(place, 0.0)
                .any(|near| near.feature == self.index && near.gap < -half_width / 4.0)
        };
        for edge in self.edges() {
            self.add_kerb(mesh, &edge, |index| {
                profile[index].rise > 0.0
                    || self.is_on_other_walkway(edge[index], 0.0)
                    || is_on_itself(edge[index])
            });
        }
    }

    pub(super) fn add_path_structures(&self, mesh: &mut Mesh) {
        let profile = self.profile();
        let rights = rights(self.feature().corners());
        let ring = |index: usize| SectionFrame {
            origin: profile[index].position.as_vec3() + Vec3::Y * PATH_LIFT,
            right: Vec3::new(rights[index].x as f32, 0.0, rights[index].y as f32),
            up: Vec3::Y,
        };
        for (index, ends) in profile.array_windows().enumerate() {
            if is_raised(*ends) {
                self.add_deck(mesh, [ring(index), ring(index + 1)], index);
            }
            if is_steep(*ends) {
                self.add_steps(mesh, [ring(index), ring(index + 1)]);
            }
        }
        self.add_rails(mesh);
    }

    /// Adds one step's length of a ramp or a bridge, and now and then a pier under it.
    fn add_deck(&self, mesh: &mut Mesh, rings: [SectionFrame; 2], index: usize) {
        let width = self.feature().options().width as f32;
        let (surface, _) = self.surface(0.0);
        let stone = self.material(MaterialKind::Stone, STONE_COLOUR);
        let mut add_slab = |width: f32, [top, bottom]: [f32; 2], material| {
            let section = CrossSection::rectangle(width, top - bottom);
            mesh.add_sweep(
                &section,
                &rings.map(|ring| (ring.translated([0.0, top.midpoint(bottom)]), material)),
                [true; 2],
            );
        };
        add_slab(width, [0.02, -0.05], surface);
        add_slab(width + 0.3, [-0.01, -DECK_THICKNESS], stone);
        let rise = self.profile()[index].rise as f32;
        if index.is_multiple_of(PIER_SPACING) && rise > DECK_THICKNESS {
            mesh.add_box(
                rings[0],
                [
                    [-width / 2.0, -rise - 1.0, -PIER_WIDTH / 2.0],
                    [width / 2.0, -0.1, PIER_WIDTH / 2.0],
                ],
                stone,
            );
        }
    }

    /// Adds level steps between two rings, each as high as the land at its upper end.
    fn add_steps(&self, mesh: &mut Mesh, [from, to]: [SectionFrame; 2]) {
        let half_width = self.feature().half_width() as f32;
        let count =
            ((to.origin.y - from.origin.y).abs() / RISER.max(self.detail.pixel)).ceil().min(32.0);
        let tread = from.origin.xz().distance(to.origin.xz()) / count;
        for step in 0..count as u32 {
            let origin = from.origin.lerp(to.origin, (step as f32 + 0.5) / count);
            let sides = [-half_width, half_width].map(|offset| {
                self.on_land((origin + from.right * offset).xz().as_dvec2(), 0.0).y - origin.y
            });
            let top = sides[0].max(sides[1]).max(0.0)
                + (to.origin.y - from.origin.y).abs() / count / 2.0
                + PATH_LIFT;
            let bottom = sides[0].min(sides[1]).clamp(-2.0, 0.0) - 2.0 * RISER;
            mesh.add_box(
                SectionFrame { origin, ..from },
                [[-half_width, bottom, -tread * 0.55], [half_width, top, tread * 0.55]],
                self.surface(0.0).0,
            );
        }
    }

    fn add_rails(&self, mesh: &mut Mesh) {
        if !self.detail.shows_trim(0.3) {
            return;
        }
        let profile = self.profile();
        let is_queue = self.feature().kind() == FeatureKind::Queue;
        for edge in self.edges() {
            let foot = |index: usize| match profile[index].rise {
                0.0 => self.on_land(edge[index], PATH_LIFT),
                _ => self
                    .on_land(edge[index], 0.0)
                    .with_y(profile[index].position.y as f32 + PATH_LIFT),
            };
            for (index, ends) in profile.array_windows().enumerate() {
                let needs_rails = is_queue
                    || is_steep(*ends)
                    || ends[0].rise.max(ends[1].rise) > MAX_UNRAILED_RISE;
                if needs_rails
                    && !edge[index..=index + 1]
                        .iter()
                        .any(|place| self.is_on_other_walkway(*place, 0.0))
                {
                    add_railing(
                        mesh,
                        [foot(index), foot(index + 1)],
                        self.detail.pixel,
                        timber_material(self.theme),
                    );
                }
            }
        }
    }
}
