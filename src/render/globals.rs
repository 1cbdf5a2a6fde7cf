//! The numbers that hold for a whole picture: camera, sun and colours. `Globals` in the shaders.

use bytemuck::{Pod, Zeroable};
use glam::camera::rh::proj::directx::orthographic;
use glam::camera::rh::view::look_to_mat4;
use glam::{Mat4, Quat, Vec3, Vec4};

use super::{Camera, Lens, Size};
use crate::mesh::Scene;
use crate::theme::Colour;

/// How far what casts a shadow may reach beyond a scene's outline.
const CASTER_MARGIN: f32 = 10.0;

/// Half the width of the shadows round a camera that is in close.
const CLOSE_SHADOWS: f32 = 130.0;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Globals {
    pub view_projection: Mat4,
    /// From the world to the sun's clip space.
    pub sun_projection: Mat4,
    /// `w`: half the view's height at the eye.
    pub eye: Vec4,
    /// `w`: what each metre of depth adds to that half height.
    pub front: Vec4,
    /// As long as the picture is wider than high. `w`: a pixel, in half heights.
    pub right: Vec4,
    /// `w`: haze for each metre.
    pub up: Vec4,
    /// Towards the sun. `w`: a texel of the shadow map, in metres.
    pub sun: Vec4,
    /// The rows being drawn: their middle and half their height, where the picture runs from -1
    /// to 1. Then a texel of the shadow map as a fraction of it, and the cloud cover.
    pub band: Vec4,
    pub zenith: Vec4,
    pub horizon: Vec4,
    pub cloud: Vec4,
    pub sunlight: Vec4,
    pub skylight: Vec4,
    pub grass: Vec4,
    pub dry_grass: Vec4,
    /// `w`: the height under which a solid is drawn as buried.
    pub soil: Vec4,
    pub grid: Vec4,
}

/// Squaring stands in for the sRGB curve: a square root undoes it exactly, and cheaply.
fn linear(colour: Colour) -> Vec4 {
    let encoded = Vec3::from(colour.0.map(f32::from)) / 255.0;
    (encoded * encoded).extend(1.0)
}

/// The side of the shadow map: about a texel a pixel, and more when the camera is in close.
pub(super) fn shadow_side(scene: &Scene, size: Size) -> u32 {
    let wanted = 0.6 * diameter(scene) / scene.pixel;
    let max = (size.width.max(size.height) * 3).next_power_of_two();
    (wanted as u32).clamp(256, max.clamp(256, 4096)).next_power_of_two()
}

fn extent(points: impl Iterator<Item = Vec3>) -> (Vec3, Vec3) {
    let widen =
        |(low, high): (Vec3, Vec3), point: (Vec3, Vec3)| (low.min(point.0), high.max(point.1));
    let (low, high) = points.map(|point| (point, point)).reduce(widen).unwrap_or_default();
    (low - CASTER_MARGIN, high + CASTER_MARGIN)
}

fn diameter(scene: &Scene) -> f32 {
    let (low, high) = extent(scene.outline.iter().copied());
    low.distance(high)
}

impl Globals {
    pub fn new(scene: &Scene, camera: &Camera, size: Size, shadow_side: u32) -> Self {
        let theme = &scene.theme;
        let turn = Quat::from_rotation_y(-theme.sun_heading.to_radians())
            * Quat::from_rotation_z(theme.sun_height.to_radians());
        let sun = turn * Vec3::X;
        let sun_view = look_to_mat4(Vec3::ZERO, -sun, turn * Vec3::Y);
        let (low, high) =
            extent(scene.outline.iter().map(|point| sun_view.transform_point3(*point)));
        // In among the track, shadows near the eye matter more than those far off.
        let is_close = matches!(camera.lens, Lens::Perspective(_))
            && scene.outline.iter().any(|point| point.distance(camera.eye) < CLOSE_SHADOWS / 4.0);
        let focus = sun_view.transform_point3(
            ((camera.eye + camera.front * CLOSE_SHADOWS * 0.6) / 32.0).round() * 32.0,
        );
        let (low, high) = if is_close {
            ((focus - CLOSE_SHADOWS).with_z(low.z), (focus + CLOSE_SHADOWS).with_z(high.z))
        } else {
            (low, high)
        };
        let texel = (high - low).truncate().max_element() / shadow_side as f32;
        let (at_eye, per_metre) = camera.spread();
        // Haze grows with the park, so that a large one is no less clear than a small one.
        let haze = match camera.lens {
            Lens::Perspective(_) => theme.haze / (900.0 + 5.0 * diameter(scene)),
            Lens::Orthographic { .. } => 0.0,
        };
        Self {
            view_projection: camera.view_projection(size.aspect()),
            sun_projection: orthographic(low.x, high.x, low.y, high.y, -high.z, -low.z) * sun_view,
            eye: camera.eye.extend(at_eye),
            front: camera.front.extend(per_metre),
            right: (camera.right() * size.aspect()).extend(2.0 / size.height as f32),
            up: camera.up.extend(haze),
            sun: sun.extend(texel),
            band: Vec4::new(0.0, 1.0, 1.0 / shadow_side as f32, theme.cloud_cover),
            zenith: linear(theme.zenith),
            horizon: linear(theme.horizon),
            cloud: linear(theme.cloud),
            sunlight: linear(theme.sunlight),
            skylight: linear(theme.skylight),
            grass: linear(theme.grass),
            dry_grass: linear(theme.dry_grass),
            soil: linear(theme.soil).with_w(if scene.batches.iter().any(|batch| batch.is_ground) {
                f32::MIN
            } else {
                0.0
            }),
            grid: linear(theme.grid),
        }
    }

    /// The same picture, cropped to `rows` rows from row `top`.
    pub fn cropped(mut self, size: Size, top: u32, rows: u32) -> Self {
        let half = rows as f32 / size.height as f32;
        let middle = 1.0 - 2.0 * top as f32 / size.height as f32 - half;
        self.view_projection = Mat4::from_scale(Vec3::new(1.0, 1.0 / half, 1.0))
            * Mat4::from_translation(Vec3::NEG_Y * middle)
            * self.view_projection;
        (self.band.x, self.band.y) = (middle, half);
        self
    }
}
