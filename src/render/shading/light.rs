//! What every surface shares: the sun, the sky's light, lamps and haze.

use super::inputs::Inputs;
use super::real::{Real, Vec3};
use crate::render::shadows::{SKY_MAP, SUN_MAP};

/// Shadow look-ups are offset from the surface by this much, to prevent shadow acne.
const NORMAL_OFFSET_TEXELS: f32 = 1.6;
/// The distances from the near shadow map's centre, in texture coordinates, at which its weight
/// against the far map is 0 and 1.
const CASCADE_BLEND_RANGE: [f32; 2] = [0.495, 0.42];
/// The largest fraction of a colour that haze replaces.
pub const MAX_HAZE: f32 = 0.62;
/// Wrap lighting: a lamp also lights surfaces that face slightly away from it.
pub const LAMP_WRAP: f32 = 0.2;
pub const MAX_LAMPLIGHT: f32 = 1.2;

/// The ray from the eye to a shaded point.
#[derive(Clone, Copy)]
pub struct ViewRay<R> {
    pub direction: Vec3<R>,
    pub distance: R,
    /// The size of a pixel at the shaded point, in metres.
    pub pixel_size: R,
}

impl<R: Real> ViewRay<R> {
    #[inline(always)]
    pub fn new(inputs: impl Inputs<R>, position: Vec3<R>) -> Self {
        let from_eye = position - inputs.vec3(|globals| &globals.eye);
        let front = inputs.vec3(|globals| &globals.front);
        let depth = from_eye.dot(front);
        let spread = inputs.scalar(|globals| &globals.spread);
        let half_height =
            inputs.scalar(|globals| &globals.half_height) + spread * depth.at_least(0.0);
        // Without perspective, all rays run the same way.
        let ray = (front * depth).mix(from_eye, inputs.scalar(|globals| &globals.has_perspective));
        let distance = ray.length().at_least(1e-6);
        let pixel = half_height * inputs.scalar(|globals| &globals.pixel);
        Self { direction: ray * distance.recip(), distance, pixel_size: pixel }
    }

    /// The size in metres of a pixel projected onto a surface: the geometric mean of its sides.
    #[inline(always)]
    pub fn footprint(self, normal: Vec3<R>) -> R {
        self.pixel_size / self.direction.dot(normal).abs().at_least(1e-3).sqrt()
    }

    #[inline(always)]
    pub fn apply_haze(self, inputs: impl Inputs<R>, colour: Vec3<R>) -> Vec3<R> {
        let thickness = self.distance * inputs.scalar(|globals| &globals.haze);
        let thickness = thickness * (thickness + 0.5);
        let haze_fraction = thickness / (thickness + 1.0) * MAX_HAZE;
        colour.mix(inputs.vec3(|globals| &globals.haze_colour), haze_fraction)
    }
}

/// Returns the texture coordinates and depth in shadow map `map` of the position `point[0]`, moved
/// by the offset `point[1]`, which is in texels.
#[inline(always)]
fn shadow_coords<R: Real>(inputs: impl Inputs<R>, map: usize, point: [Vec3<R>; 2]) -> Vec3<R> {
    let offset_position = point[0] + point[1] * inputs.scalar(|globals| &globals.maps[map].texel);
    let coords = Vec3 {
        x: offset_position.dot(inputs.vec3(|globals| &globals.maps[map].rows[0])),
        y: offset_position.dot(inputs.vec3(|globals| &globals.maps[map].rows[1])),
        z: offset_position.dot(inputs.vec3(|globals| &globals.maps[map].rows[2])),
    };
    coords + inputs.vec3(|globals| &globals.maps[map].origin)
}

/// From 0 in full shadow to 1 in full light. Blends a light's far map, at index `far_map`, with its
/// near map, at the next index.
#[inline(always)]
fn light_visibility<R: Real>(inputs: impl Inputs<R>, far_map: usize, point: [Vec3<R>; 2]) -> R {
    point[0].x.out_of_line(
        #[inline(always)]
        move || {
            let near_coords = shadow_coords(inputs, far_map + 1, point);
            let near_weight = (near_coords.x - 0.5)
                .abs()
                .max((near_coords.y - 0.5).abs())
                .linearstep(CASCADE_BLEND_RANGE);
            let one = [near_weight.constant(1.0)];
            let [far_visibility] = near_weight.one_minus().select_with(
                #[inline(always)]
                || [inputs.shadow(far_map, shadow_coords(inputs, far_map, point))],
                one,
            );
            let [near_visibility] = near_weight.select_with(
                #[inline(always)]
                || [inputs.shadow(far_map + 1, near_coords)],
                one,
            );
            far_visibility.mix(near_visibility, near_weight)
        },
    )
}

#[inline(always)]
pub fn sun_visibility<R: Real>(
    inputs: impl Inputs<R>,
    position: Vec3<R>,
    shadow_offset: Vec3<R>,
) -> R {
    light_visibility(
        inputs,
        SUN_MAP,
        [
            position,
            shadow_offset.scaled(NORMAL_OFFSET_TEXELS) + inputs.vec3(|globals| &globals.sun),
        ],
    )
}

/// The light from the sky, the ground and the lamps. `shadow_offset` is the normal of a surface
/// that casts shadows, and zero for any other.
#[inline(always)]
pub fn ambient<R: Real>(
    inputs: impl Inputs<R>,
    [position, normal, shadow_offset]: [Vec3<R>; 3],
    ambient_occlusion: R,
) -> Vec3<R> {
    let upward = normal.y * 0.5 + 0.5;
    // Each pass of a photo takes all sky light from one direction. The mean is `upward`.
    let [sky] = inputs.scalar(|globals| &globals.samples_sky).select_with(
        #[inline(always)]
        || {
            let direction = inputs.vec3(|globals| &globals.sky_sample);
            let sky_visibility = light_visibility(
                inputs,
                SKY_MAP,
                [position, shadow_offset.scaled(NORMAL_OFFSET_TEXELS) + direction],
            );
            [normal.dot(direction).at_least(0.0) * sky_visibility * 2.0]
        },
        [upward],
    );
    let daylight = inputs.vec3(|globals| &globals.skylight) * sky
        + inputs.vec3(|globals| &globals.bounce) * upward.one_minus();
    let lamplight = inputs.scalar(|globals| &globals.lamp_clusters).select_with(
        #[inline(always)]
        || {
            // Reinhard's curve keeps overlapping lamps from burning out.
            let sum = lamplight(inputs, position, normal);
            (sum * (sum.y * MAX_LAMPLIGHT.recip() + 1.0).recip()).to_array()
        },
        [upward.constant(0.0); 3],
    );
    daylight * ambient_occlusion + Vec3::from_array(lamplight)
}

#[inline(always)]
fn lamplight<R: Real>(inputs: impl Inputs<R>, position: Vec3<R>, normal: Vec3<R>) -> Vec3<R> {
    position.x.out_of_line(
        #[inline(always)]
        move || {
            inputs.lamps(
                position,
                #[inline(always)]
                |lamp_position, inverse_reach_squared, colour| {
                    let to_lamp = lamp_position - position;
                    let distance_squared = to_lamp.dot(to_lamp).at_least(1e-4);
                    let falloff =
                        (distance_squared * inverse_reach_squared).one_minus().at_least(0.0);
                    let facing =
                        (to_lamp.dot(normal) / distance_squared.sqrt() + LAMP_WRAP).saturate();
                    colour * (falloff.squared() * falloff * facing)
                },
            )
        },
    )
}
