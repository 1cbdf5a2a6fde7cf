//! Water, which mirrors the park and shows its bed where it is shallow.

use super::inputs::{Inputs, Surface};
use super::light::{ViewRay, ambient, sun_visibility};
use super::noise::filtered_noise;
use super::real::{Real, Vec3};
use super::sky::clear_sky;
use crate::render::globals::MIRROR_TOLERANCE;

/// The size in metres and the slope of each octave of ripples.
const RIPPLE_OCTAVES: [(f32, f32); 2] = [(3.1, 0.022), (0.6, 0.035)];
/// Ripples displace a reflection as if the reflected objects were this many metres away.
const REFLECTED_DISTANCE: f32 = 7.0;
/// The reflectance of water seen from straight above.
const FRESNEL_BASE: f32 = 0.14;
/// The reflectance that water gains at a glancing angle.
const FRESNEL_GLANCING: f32 = 0.72;
/// The factor for the colour of deep water.
const DEEP_WATER_BRIGHTNESS: f32 = 0.5;
/// The cosines, between the reflected ray and the sun, over which a glint fades in.
const GLINT_COSINES: [f32; 2] = [0.994, 0.9995];

/// Shades water. `surface.openness` holds the depth: 0 at the shore, and 1 where the bed is hidden.
#[inline(always)]
pub fn shade_water<R: Real>(inputs: impl Inputs<R>, surface: Surface<R>) -> Vec3<R> {
    surface.glow.out_of_line(
        #[inline(always)]
        move || {
            let Surface { position, normal: up, openness: depth, .. } = surface;
            let view = ViewRay::new(inputs, position);
            let zero = depth.constant(0.0);
            let footprint = view.footprint(up);
            let mut slope = Vec3::splat(zero);
            for (size, steepness) in RIPPLE_OCTAVES {
                slope.x =
                    slope.x + filtered_noise([position.x, position.z], size, footprint) * steepness;
                slope.z =
                    slope.z + filtered_noise([position.z, position.x], size, footprint) * steepness;
            }
            let slope = slope * inputs.scalar(|globals| &globals.texture);
            let normal = (up + slope).normalize();
            let cosine = (-view.direction.dot(normal)).saturate();
            let reflected_ray = view.direction + normal * (cosine * 2.0);
            let is_mirrored = -(position.y - inputs.scalar(|globals| &globals.mirror_level)).abs()
                + MIRROR_TOLERANCE;
            let reflection = is_mirrored.select_with(
                #[inline(always)]
                || {
                    let from_mirror_eye = position + slope.scaled(REFLECTED_DISTANCE)
                        - inputs.vec3(|globals| &globals.mirror_eye);
                    let inverse_depth = from_mirror_eye
                        .dot(inputs.vec3(|globals| &globals.mirror[2]))
                        .at_least(1e-3)
                        .recip();
                    let x = from_mirror_eye.dot(inputs.vec3(|globals| &globals.mirror[0]))
                        * inverse_depth;
                    let y = from_mirror_eye.dot(inputs.vec3(|globals| &globals.mirror[1]))
                        * inverse_depth;
                    let encoded = inputs.reflection([x, y]);
                    (encoded * encoded * inputs.scalar(|globals| &globals.gain).recip()).to_array()
                },
                clear_sky(inputs, reflected_ray.y).to_array(),
            );
            let sun = inputs.vec3(|globals| &globals.sun);
            let sunlight = inputs.vec3(|globals| &globals.sunlight);
            let sunlit = sun_visibility(inputs, position, Vec3::splat(zero));
            let light = sunlight * (sun.y * (sunlit * 0.6 + 0.4))
                + ambient(inputs, [position, up, Vec3::splat(zero)], zero + 1.0);
            let deep = inputs.vec3(|globals| &globals.water);
            let bed = inputs.vec3(|globals| &globals.sand);
            let body = bed.scaled(0.65).mix(deep, depth.smoothstep([-0.05, 0.3]));
            let body = body * light * (depth * (DEEP_WATER_BRIGHTNESS - 1.0) + 1.0);
            let fresnel = cosine.one_minus().squared() * cosine.one_minus();
            let reflectance =
                (fresnel * FRESNEL_GLANCING + FRESNEL_BASE) * depth.linearstep([-0.02, 0.08]);
            let glint = reflected_ray.dot(sun).smoothstep(GLINT_COSINES) * sunlit;
            view.apply_haze(
                inputs,
                body.mix(Vec3::from_array(reflection), reflectance) + sunlight * glint,
            )
        },
    )
}
