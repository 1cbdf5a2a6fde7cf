//! Cameras that frame a set of points.

use glam::{Quat, Vec2, Vec3};

use super::{Camera, Lens};

const FIELD_OF_VIEW: f32 = 44.0;
/// The share of the picture's width or height that the subject fills.
const FILL: f32 = 0.93;
/// The points are on the centre line; roofs and raking legs reach this far beyond it.
const MARGIN: f32 = 4.5;
/// Of the spare height in a picture, this share goes above the subject, to show the sky.
const SKY_FRACTION: f32 = 0.62;
const LOWEST_EYE: f32 = 0.5;

/// A drawing along an axis, without perspective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    Top,
    Side,
    Front,
}

/// Where an orbiting camera stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    /// The way it looks, in degrees to the right of +X.
    pub heading: f32,
    /// Degrees down from level.
    pub tilt: f32,
    /// 1 frames the subject; 2 is twice as near.
    pub zoom: f32,
    /// The vertical field of view, in degrees.
    pub fov: f32,
}

impl Orbit {
    pub const DEFAULT_TILT: f32 = 18.0;

    /// Looks at the long side of the points, a little askew, with the sun as far behind as may be.
    pub fn facing(points: &[Vec3], sun_heading: f32) -> Self {
        let flat = || points.iter().map(|point| Vec2::new(point.x, point.z));
        let middle = flat().sum::<Vec2>() / points.len().max(1) as f32;
        // Doubling the angles makes opposite directions add up rather than cancel.
        let doubled: Vec2 = flat().map(|point| (point - middle).rotate(point - middle)).sum();
        let long_side = doubled.y.atan2(doubled.x).to_degrees() / 2.0;
        let towards_sun = |heading: &f32| (heading - sun_heading).to_radians().cos();
        let [one, other] = [long_side - 66.0, long_side + 114.0];
        let heading = if towards_sun(&one) < towards_sun(&other) { one } else { other };
        Self { heading: heading.round(), tilt: Self::DEFAULT_TILT, zoom: 1.0, fov: FIELD_OF_VIEW }
    }

    fn turn(self) -> Quat {
        Quat::from_rotation_y(-self.heading.to_radians())
            * Quat::from_rotation_z(-self.tilt.to_radians())
    }

    pub fn camera(self, points: &[Vec3], aspect: f32) -> Camera {
        orbiting(self, if points.is_empty() { &[Vec3::ZERO] } else { points }, aspect)
    }

    /// The same way of looking, without perspective.
    pub fn flat_camera(self, points: &[Vec3], aspect: f32) -> Camera {
        flat(self.turn() * Vec3::X, self.turn() * Vec3::Y, self.zoom, points, aspect)
    }
}

impl Plan {
    pub fn camera(self, zoom: f32, points: &[Vec3], aspect: f32) -> Camera {
        let (front, up) = match self {
            Self::Top => (Vec3::NEG_Y, Vec3::NEG_Z),
            Self::Side => (Vec3::NEG_Z, Vec3::Y),
            Self::Front => (Vec3::NEG_X, Vec3::Y),
        };
        flat(front, up, zoom, points, aspect)
    }
}

fn farthest(points: &[Vec3], direction: Vec3) -> f32 {
    let reach = points.iter().map(|point| point.dot(direction)).fold(f32::MIN, f32::max);
    reach + MARGIN * direction.length()
}

/// The nearest camera, looking one way, whose four side planes enclose the points.
fn orbiting(orbit: Orbit, points: &[Vec3], aspect: f32) -> Camera {
    let turn = orbit.turn();
    let (front, up, right) = (turn * Vec3::X, turn * Vec3::Y, turn * Vec3::Z);
    let slope_up = (orbit.fov.to_radians() / 2.0).tan() * FILL;
    let slope_right = slope_up * aspect;
    let planes =
        |side: Vec3, slope: f32| [side, -side].map(|side| farthest(points, side - front * slope));
    let ([to_right, to_left], [to_top, to_bottom]) =
        (planes(right, slope_right), planes(up, slope_up));
    let depth = f32::min(
        -(to_right + to_left) / (2.0 * slope_right),
        -(to_top + to_bottom) / (2.0 * slope_up),
    );
    let (lowest, highest) = (to_top + slope_up * depth, -to_bottom - slope_up * depth);
    let height = lowest + (highest - lowest) * SKY_FRACTION;
    let framed = right * (to_right - to_left) / 2.0 + up * height + front * depth;

    let middle = points.iter().sum::<Vec3>() / points.len() as f32;
    let eye = middle + (framed - middle) / orbit.zoom;
    let eye = eye.with_y(eye.y.max(LOWEST_EYE));
    Camera { eye, front, up, lens: Lens::Perspective(orbit.fov) }
}

fn flat(front: Vec3, up: Vec3, zoom: f32, points: &[Vec3], aspect: f32) -> Camera {
    // Far enough back to see what is not being framed, too.
    const STANDOFF: f32 = 3000.0;
    let points = if points.is_empty() { &[Vec3::ZERO] } else { points };
    let extent = |axis: Vec3| {
        let (ahead, behind) = (farthest(points, axis), farthest(points, -axis));
        (axis * (ahead - behind) / 2.0, ahead + behind)
    };
    let [(x, width), (y, height), (z, depth)] = [front.cross(up), up, front].map(extent);
    let lens = Lens::Orthographic {
        height: height.max(width / aspect) / FILL / zoom,
        depth: depth + 2.0 * STANDOFF,
    };
    Camera { eye: x + y + z - front * (depth / 2.0 + STANDOFF), front, up, lens }
}
