//! Hedges and fences, which have a gap wherever a path crosses them.

use glam::{Vec2, Vec3};

use super::{FeatureMesher, rights};
use crate::mesh::railing::timber_material;
use crate::mesh::section::CrossSection;
use crate::mesh::triangles::{Material, Mesh};
use crate::solid::MaterialKind;
use crate::structure::{SectionFrame, digest};

const HEDGE_COLOUR: [u8; 3] = [58, 112, 48];
/// The metres by which a clipped hedge is uneven.
const HEDGE_ROUGHNESS: f32 = 0.05;
/// The points of a fence's line from one post to the next.
const POST_SPACING: usize = 2;
const POST_WIDTH: f32 = 0.13;
/// The height of each rail, as a fraction of the fence's.
const RAIL_HEIGHTS: [f32; 2] = [0.42, 0.82];

impl FeatureMesher<'_> {
    /// The runs of the indices of the line's points that are off all walkways and out of the water.
    fn runs(&self) -> Vec<Vec<usize>> {
        let line = self.feature().corners();
        let is_clear = |index: &usize| {
            self.grounds.walkways_near(line[*index], self.feature().half_width()).next().is_none()
                && self.grounds.water_level(line[*index]).is_none()
        };
        let clear = Vec::from_iter((0..line.len()).filter(is_clear));
        clear
            .chunk_by(|one, next| one + 1 == *next)
            .filter(|run| run.len() > 1)
            .map(<[usize]>::to_vec)
            .collect()
    }

    pub(super) fn add_hedge(&self, mesh: &mut Mesh) {
        let line = self.feature().corners();
        let rights = rights(line);
        let size =
            Vec2::new(self.feature().half_width() as f32, self.feature().options().height as f32);
        let corners = [[-1.0, 0.0], [1.0, 0.0], [1.0, 0.8], [0.7, 1.0], [-0.7, 1.0], [-1.0, 0.8]];
        let section =
            CrossSection::from_polygons(&[corners.map(|corner| Vec2::from(corner) * size).into()]);
        let ring = |index: usize| {
            let [shade, bulge, ..] =
                digest(index).to_le_bytes().map(|byte| f32::from(byte) / 127.5 - 1.0);
            let right = Vec3::new(rights[index].x as f32, 0.0, rights[index].y as f32);
            let origin = self.on_land(line[index], 0.0) + right * bulge * HEDGE_ROUGHNESS;
            (
                SectionFrame { origin, right, up: Vec3::Y },
                Material {
                    tone: 1.0 + 0.15 * shade,
                    ..self.material(MaterialKind::Rock, HEDGE_COLOUR)
                },
            )
        };
        for run in self.runs() {
            mesh.add_sweep(
                &section,
                &Vec::from_iter(self.steps(run.len()).into_iter().map(|step| ring(run[step]))),
                [true; 2],
            );
        }
    }

    pub(super) fn add_fence(&self, mesh: &mut Mesh) {
        let line = self.feature().corners();
        let height = self.feature().options().height as f32;
        let material = timber_material(self.theme).with_min_pixels(0.4);
        let [post, rail] = [POST_WIDTH / 2.0, POST_WIDTH / 3.0]
            .map(|radius| CrossSection::circle(radius, self.detail.pixel));
        let spacing = POST_SPACING.max((self.detail.pixel * 12.0) as usize);
        for run in self.runs() {
            let feet = Vec::from_iter(
                run[..run.len() - 1]
                    .iter()
                    .step_by(spacing)
                    .chain(run.last())
                    .map(|index| self.on_land(line[*index], 0.0)),
            );
            for foot in &feet {
                mesh.add_bar(&post, [*foot, *foot + Vec3::Y * height], Vec3::X, material);
            }
            for (ends, fraction) in feet
                .array_windows::<2>()
                .flat_map(|ends| RAIL_HEIGHTS.map(|fraction| (ends, fraction)))
            {
                mesh.add_bar(
                    &rail,
                    ends.map(|foot| foot + Vec3::Y * height * fraction),
                    Vec3::Y,
                    material,
                );
            }
        }
    }
}
