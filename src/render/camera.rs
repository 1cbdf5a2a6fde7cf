//! Where a picture is taken from.

use glam::camera::rh::proj::directx::{orthographic, perspective_infinite_reverse};
use glam::camera::rh::view::look_to_mat4;
use glam::{Mat4, Vec2, Vec3};

use super::picture::Size;

/// Nothing nearer to the eye than this is drawn, in metres.
const NEAR_PLANE: f32 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lens {
    /// The vertical field of view, in degrees.
    Perspective(f32),
    /// The height and the depth of the view volume, in metres.
    Orthographic { height: f32, depth: f32 },
}

/// `front` and `up` are perpendicular unit vectors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub eye: Vec3,
    pub front: Vec3,
    pub up: Vec3,
    pub lens: Lens,
}

impl Camera {
    /// Orthonormalises `front` and `up`, with fallbacks if they are zero or parallel.
    pub fn look_to(eye: Vec3, front: Vec3, up: Vec3, lens: Lens) -> Self {
        let front = front.normalize_or(Vec3::X);
        let perpendicular = |up: &Vec3| {
            up.reject_from_normalized(front).try_normalize().filter(|up| up.dot(front).abs() < 1e-3)
        };
        Self {
            eye,
            front,
            up: [up, Vec3::NEG_Z, Vec3::Y].iter().find_map(perpendicular).unwrap_or(Vec3::Y),
            lens,
        }
    }

    pub fn right(&self) -> Vec3 {
        self.front.cross(self.up)
    }

    /// Half the height of the view at the eye, and what each metre of depth adds to that.
    pub fn half_height_terms(&self) -> (f32, f32) {
        match self.lens {
            Lens::Perspective(degrees) => (0.0, (degrees.to_radians() / 2.0).tan()),
            Lens::Orthographic { height, .. } => (height / 2.0, 0.0),
        }
    }

    /// Returns this camera with a view `factor` times as wide and high.
    pub fn widened(self, factor: f32) -> Self {
        let lens = match self.lens {
            Lens::Perspective(_) => {
                Lens::Perspective(2.0 * (self.half_height_terms().1 * factor).atan().to_degrees())
            }
            Lens::Orthographic { height, depth } => {
                Lens::Orthographic { height: height * factor, depth }
            }
        };
        Self { lens, ..self }
    }

    /// Projects `point` to pixels from the top left, or returns `None` if it is not in front of the
    /// camera.
    pub fn try_project(&self, point: Vec3, size: Size) -> Option<Vec2> {
        ((point - self.eye).dot(self.front) > NEAR_PLANE).then(|| self.project(point, size))
    }

    /// The origin and the unit direction of the ray through `pixel`, counted from the top left.
    pub fn ray(&self, pixel: Vec2, size: Size) -> (Vec3, Vec3) {
        self.ray_through((2.0 * pixel / size.as_vec2() - 1.0) * Vec2::new(1.0, -1.0), size.aspect())
    }

    /// The same for a point of a view of this `aspect`, from -1 to 1 each way with y up.
    pub(super) fn ray_through(&self, point: Vec2, aspect: f32) -> (Vec3, Vec3) {
        let (at_eye, per_metre) = self.half_height_terms();
        let view_offset = self.right() * point.x * aspect + self.up * point.y;
        (self.eye + view_offset * at_eye, (self.front + view_offset * per_metre).normalize())
    }

    /// Depth is reversed, from 1 at the eye to 0 far away, where floats have the most precision.
    pub fn view_projection(&self, aspect: f32) -> Mat4 {
        let projection = match self.lens {
            Lens::Perspective(degrees) => {
                perspective_infinite_reverse(degrees.to_radians(), aspect, NEAR_PLANE)
            }
            Lens::Orthographic { height, depth } => {
                let half = Vec2::new(height * aspect, height) / 2.0;
                orthographic(-half.x, half.x, -half.y, half.y, depth, 0.0)
            }
        };
        projection * look_to_mat4(self.eye, self.front, self.up)
    }

    /// Projects `point`, which must be in front of the camera, to pixels from the top left.
    pub fn project(&self, point: Vec3, size: Size) -> Vec2 {
        let clip = self.view_projection(size.aspect()).project_point3(point);
        Vec2::new((1.0 + clip.x) * size.width as f32, (1.0 - clip.y) * size.height as f32) / 2.0
    }

    /// The size in metres of a pixel, `depth` metres in front of the eye.
    pub fn pixel_size_at(&self, depth: f32, size: Size) -> f32 {
        let (at_eye, per_metre) = self.half_height_terms();
        2.0 * (at_eye + per_metre * depth) / size.height as f32
    }
}
