//! Projection from the world to clip space, for the camera or a light, and frustum culling.

use bytemuck::{Pod, Zeroable};
use glam::{Affine3A, IVec2, Mat4, Vec2, Vec3, Vec3A, Vec4};

use super::camera::Camera;
use super::picture::Size;

/// The subpixels along a pixel's side. Vertices snap to them, so that coverage is exact in
/// integers.
pub(super) const SUBPIXELS: i32 = 64;

/// A rectangle of a camera's view, in normalised device coordinates: -1 to 1 each way, with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ViewWindow {
    pub centre: Vec2,
    pub half_size: Vec2,
}

impl ViewWindow {
    pub fn from_corners(low: Vec2, high: Vec2) -> Self {
        Self { centre: low.midpoint(high), half_size: (high - low) / 2.0 }
    }

    pub fn union(self, other: Self) -> Self {
        Self::from_corners(
            (self.centre - self.half_size).min(other.centre - other.half_size),
            (self.centre + self.half_size).max(other.centre + other.half_size),
        )
    }

    /// The transform that makes this window fill clip space.
    pub fn matrix(self) -> Mat4 {
        Mat4::from_scale(self.half_size.recip().extend(1.0))
            * Mat4::from_translation(-self.centre.extend(0.0))
    }
}

/// The part of a larger picture that is being drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    /// That of the whole picture.
    pub(super) aspect: f32,
    window: ViewWindow,
}

impl Tile {
    /// The part of this `size` whose top left `corner` is at that pixel of a `whole` picture. It may reach outside.
    pub fn new(whole: Size, corner: IVec2, size: Size) -> Self {
        let centre = (2.0 * corner.as_vec2() + size.as_vec2() - whole.as_vec2()) / whole.as_vec2()
            * Vec2::new(1.0, -1.0);
        Self {
            aspect: whole.aspect(),
            window: ViewWindow { centre, half_size: size.as_vec2() / whole.as_vec2() },
        }
    }

    pub(super) fn whole(size: Size) -> Self {
        Self::new(size, IVec2::ZERO, size)
    }

    pub(super) fn window(self) -> ViewWindow {
        self.window
    }
}

/// The vertex shader's uniforms. The layout matches `Projection` in `shaders/mesh.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(super) struct Projection {
    /// From the world to clip space, with reversed depth: 1 is nearest and 0 farthest.
    pub to_clip: Mat4,
    /// A plane whose value at a point is the size of a pixel there, in metres.
    pub pixel: Vec4,
    /// The lower limit for `pixel`, in metres.
    pub min_pixel: f32,
    /// No thin tube is widened to more pixels than this.
    pub max_widening: f32,
    /// The first row of the current band, when the picture is drawn in bands.
    pub first_row: f32,
    /// The subpixels from a shadow map's centre to its edge, to which the shader snaps vertices; 0
    /// for a camera. A post lies along the texels, so a driver that rounded its vertices
    /// differently could widen the whole of its shadow.
    pub subpixels: f32,
    /// Positions are interpolated relative to this point, as drivers lose precision on large
    /// coordinates in thin triangles.
    pub origin: Vec4,
}

impl Projection {
    /// `pixel` is the size of a pixel, in half heights of the view.
    pub fn for_camera(camera: &Camera, to_clip: Mat4, pixel: f32) -> Self {
        let (at_eye, per_metre) = camera.half_height_terms();
        let min_pixel = at_eye * pixel;
        let growth = camera.front * per_metre * pixel;
        let pixel = growth.extend(min_pixel - growth.dot(camera.eye));
        Self {
            to_clip,
            pixel,
            min_pixel,
            max_widening: f32::MAX,
            origin: camera.eye.extend(0.0) * f32::from(per_metre > 0.0),
            ..Zeroable::zeroed()
        }
    }

    /// Widens tubes to one texel, as a thinner one would cast a dotted shadow. `texel` is in
    /// metres, and `side` in texels.
    pub fn for_light(to_clip: Mat4, texel: f32, side: u32) -> Self {
        let subpixels = side as f32 / 2.0 * SUBPIXELS as f32;
        Self { to_clip, min_pixel: texel, max_widening: 1.0, subpixels, ..Zeroable::zeroed() }
    }

    pub fn frustum(&self) -> Frustum {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| self.to_clip.row(row));
        let planes = [w - x, w + x, w - y, w + y, w - z];
        Frustum {
            planes: planes.map(|plane| plane / plane.truncate().length().max(1e-20)),
            projection: *self,
        }
    }
}

pub(super) struct Frustum {
    /// Each plane is positive on the inside of the frustum.
    planes: [Vec4; 5],
    projection: Projection,
}

impl Frustum {
    /// Whether any of a bounding box, transformed by `placement`, may be in view.
    pub fn may_contain(&self, [low, high]: [Vec3; 2], placement: &Affine3A) -> bool {
        /// Half of the greatest width that a thin tube is widened to.
        const MAX_WIDENING_PIXELS: f32 = 2.0;
        let centre = placement.transform_point3(low.midpoint(high)).extend(1.0);
        let half_size = Vec3A::from(high - low) / 2.0;
        let axes = placement.matrix3.transpose();
        let Projection { pixel, min_pixel, .. } = self.projection;
        let margin = MAX_WIDENING_PIXELS * pixel.dot(centre).max(min_pixel);
        let is_outside = |plane: &Vec4| {
            plane.dot(centre) + (axes * Vec3A::from_vec4(*plane)).abs().dot(half_size) < -margin
        };
        !self.planes.iter().any(is_outside)
    }
}
