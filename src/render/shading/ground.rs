//! The ground: grass, with rock on steep slopes and sand along the shore.

use super::inputs::Inputs;
use super::light::{ViewRay, ambient, sun_visibility};
use super::noise::{filtered_noise, pattern_visibility};
use super::real::{Real, Vec3};

/// The size in metres and the weight of each octave of the patches of dry grass.
const MEADOW_OCTAVES: [(f32, f32); 2] = [(60.0, 0.42), (14.0, 0.24)];
/// The size in metres and the weight of each octave of the tufts of grass.
const TUFT_OCTAVES: [(f32, f32); 3] = [(2.6, 0.09), (0.55, 0.11), (0.11, 0.2)];
/// The rise in metres that turns green grass wholly dry.
const DRY_HEIGHT: f32 = 45.0;
/// The size of the dark woods beyond the park, in metres.
const WOODS_SIZE: f32 = 170.0;
/// The metres beyond the park's edge over which the woods fade in.
const WOODS_FADE_DISTANCE: f32 = 250.0;
/// The noise values over which the edge of a wood fades in.
const WOODS_EDGE: [f32; 2] = [0.0, 0.45];
/// The fractions of the grass's red, green and blue that woods take away.
const WOODS_SHADE: [f32; 3] = [0.66, 0.48, 0.3];
/// The values of the normal's y over which grass gives way to rock.
const ROCK_NORMAL_Y_RANGE: [f32; 2] = [0.88, 0.78];
/// The thickness of a bed of rock, in metres.
const STRATA_THICKNESS: f32 = 0.9;
/// The height in metres over which grass gives way to sand.
const SAND_EDGE: f32 = 0.12;
/// How far above the water sand is wet, in metres.
const WET_SAND_HEIGHT: f32 = 0.2;
/// White in an underlay reflects this fraction of the light, so that the sun does not wash it out.
const UNDERLAY_ALBEDO: f32 = 0.8;
/// In metres.
const GRID_SPACING: f32 = 10.0;
/// In metres.
const GRID_LINE_WIDTH: f32 = 0.16;
const GRID_STRENGTH: f32 = 0.6;
/// The fraction of direct sunlight that full ambient occlusion also takes away.
const CONTACT_SHADOW_STRENGTH: f32 = 0.45;
/// The sine of the viewing angle below which the ground takes extra shadow samples.
const GLANCING_SINE: f32 = 0.07;

/// `underlay` is the colour of a picture on the ground, and 1 where that covers it.
#[inline(always)]
pub fn shade_ground<R: Real>(
    inputs: impl Inputs<R>,
    position: Vec3<R>,
    normal: Vec3<R>,
    underlay: Option<(Vec3<R>, R)>,
) -> Vec3<R> {
    position.x.out_of_line(
        #[inline(always)]
        move || {
            let view = ViewRay::new(inputs, position);
            let no_offset = Vec3::splat(normal.x.constant(0.0));
            let mut colour = albedo(inputs, position, normal, view.footprint(normal));
            if let Some((picture, coverage)) = underlay {
                colour = colour.mix(picture * coverage.constant(UNDERLAY_ALBEDO), coverage);
            }
            let colour = Vec3::from_array(inputs.scalar(|globals| &globals.has_grid).select_with(
                #[inline(always)]
                || {
                    colour
                        .mix(
                            inputs.vec3(|globals| &globals.grid),
                            grid_opacity(inputs, position, normal, view),
                        )
                        .to_array()
                },
                colour.to_array(),
            ));
            let occlusion_coords = (position - inputs.vec3(|globals| &globals.occlusion_origin))
                * inputs.vec3(|globals| &globals.occlusion_scale);
            let occluded = inputs.occlusion([occlusion_coords.x, occlusion_coords.z])
                * inputs.scalar(|globals| &globals.occlusion);
            let direct = normal.dot(inputs.vec3(|globals| &globals.sun)).at_least(0.0)
                * filtered_sun_visibility(inputs, position, normal, view)
                * (occluded * CONTACT_SHADOW_STRENGTH).one_minus();
            let light = inputs.vec3(|globals| &globals.sunlight) * direct
                + ambient(inputs, [position, normal, no_offset], occluded.one_minus());
            view.apply_haze(inputs, colour * light)
        },
    )
}

/// The sun's visibility. At a glancing angle a pixel covers a long strip of ground, so three
/// samples along that strip are averaged.
#[inline(always)]
fn filtered_sun_visibility<R: Real>(
    inputs: impl Inputs<R>,
    position: Vec3<R>,
    normal: Vec3<R>,
    view: ViewRay<R>,
) -> R {
    let cosine = view.direction.dot(normal);
    let no_offset = Vec3::splat(normal.x.constant(0.0));
    let middle = sun_visibility(inputs, position, no_offset);
    (cosine + GLANCING_SINE).select_with(
        #[inline(always)]
        || {
            let sample_offset = (view.direction - normal * cosine)
                * (view.pixel_size / (cosine.abs().at_least(1e-3) * 3.0));
            [(sun_visibility(inputs, position - sample_offset, no_offset)
                + middle
                + sun_visibility(inputs, position + sample_offset, no_offset))
                * (1.0 / 3.0)]
        },
        [middle],
    )[0]
}

/// The unlit colour of the grass, rock or sand.
#[inline(always)]
fn albedo<R: Real>(
    inputs: impl Inputs<R>,
    position: Vec3<R>,
    normal: Vec3<R>,
    footprint: R,
) -> Vec3<R> {
    let coords = [position.x, position.z];
    let texture = inputs.scalar(|globals| &globals.texture);
    let broad = filtered_noise(coords, MEADOW_OCTAVES[0].0, footprint);
    let patchy = filtered_noise(coords, MEADOW_OCTAVES[1].0, footprint);
    let dryness = broad * MEADOW_OCTAVES[0].1
        + patchy * MEADOW_OCTAVES[1].1
        + position.y * DRY_HEIGHT.recip()
        + 0.45;
    let grass = inputs
        .vec3(|globals| &globals.grass)
        .mix(inputs.vec3(|globals| &globals.dry_grass), dryness.saturate());
    let mut tufts = texture.constant(0.0);
    for (size, weight) in TUFT_OCTAVES {
        tufts = tufts + filtered_noise(coords, size, footprint) * weight;
    }
    let from_centre = position - inputs.vec3(|globals| &globals.middle);
    let beyond_park = (from_centre.x.squared() + from_centre.z.squared()).sqrt()
        - inputs.scalar(|globals| &globals.radius);
    let [woods] = beyond_park.select_with(
        #[inline(always)]
        || {
            let density =
                filtered_noise(coords, WOODS_SIZE, footprint) + broad * 0.35 + patchy * 0.25;
            [density.smoothstep(WOODS_EDGE)
                * beyond_park.linearstep([0.0, WOODS_FADE_DISTANCE])
                * (patchy * -0.3 + 0.8)]
        },
        [tufts.constant(0.0)],
    );
    let rockiness = (normal.y + patchy * 0.04 + tufts * 0.15).smoothstep(ROCK_NORMAL_Y_RANGE);
    let colour = Vec3::from_array(rockiness.select_with(
        #[inline(always)]
        || {
            let bed = [position.y + patchy, (position.x + position.z) * 0.15];
            let tone = filtered_noise(bed, STRATA_THICKNESS, footprint) * texture * 0.25 + 1.0;
            grass.mix(inputs.vec3(|globals| &globals.rock) * tone, rockiness).to_array()
        },
        grass.to_array(),
    ));
    let below_shore =
        inputs.scalar(|globals| &globals.shore) - position.y - (patchy + 1.0) * SAND_EDGE
            + tufts * 0.2;
    let wetness = (position.y - inputs.scalar(|globals| &globals.water_level))
        .linearstep([WET_SAND_HEIGHT, 0.0]);
    let sand = inputs.vec3(|globals| &globals.sand) * (wetness * -0.35 + 1.0);
    let colour = colour.mix(sand, below_shore.linearstep([0.0, SAND_EDGE]));
    let [red, green, blue] = WOODS_SHADE;
    let shade = Vec3::from_array([woods * red, woods * green, woods * blue]);
    colour + colour * (Vec3::splat(tufts) - shade) * texture
}

/// The opacity of the reference grid at `position`.
#[inline(always)]
fn grid_opacity<R: Real>(
    inputs: impl Inputs<R>,
    position: Vec3<R>,
    normal: Vec3<R>,
    view: ViewRay<R>,
) -> R {
    let slant = view.direction * view.direction.dot(normal).at_most(-1e-4).recip();
    let (right, up) = (inputs.vec3(|globals| &globals.right), inputs.vec3(|globals| &globals.up));
    let (right, up) = (right - slant * right.dot(normal), up - slant * up.dot(normal));
    let along_x = grid_line_coverage(position.x, view.pixel_size * (right.x.abs() + up.x.abs()));
    along_x.max(grid_line_coverage(position.z, view.pixel_size * (right.z.abs() + up.z.abs())))
        * GRID_STRENGTH
}

/// The coverage by the nearest grid line along one axis, where a pixel spans `blur` metres.
#[inline(always)]
fn grid_line_coverage<R: Real>(coordinate: R, blur: R) -> R {
    let squares = coordinate * GRID_SPACING.recip();
    let blur = blur.at_least(1e-4);
    let to_line = (squares - (squares + 0.5).floor()).abs() * GRID_SPACING;
    ((blur.at_least(GRID_LINE_WIDTH) * 0.5 - to_line) / blur + 0.5).saturate()
        * pattern_visibility(blur, GRID_SPACING / 3.0)
}

/// The backdrop of a level orthographic view. Its rays never meet the ground, so the ground is
/// drawn in cross-section.
#[inline(always)]
pub fn shade_cross_section<R: Real>(inputs: impl Inputs<R>, height: R) -> Vec3<R> {
    /// The thickness of the turf.
    const TURF_PIXELS: f32 = 5.0;
    /// The fraction of the zenith's colour in the sky, half a view above the ground.
    const SECTION_SKY_GRADIENT: f32 = 0.35;
    let height = height / inputs.scalar(|globals| &globals.half_height);
    let pixels = height / inputs.scalar(|globals| &globals.pixel);
    let earth = inputs
        .vec3(|globals| &globals.soil)
        .mix(inputs.vec3(|globals| &globals.grass), (pixels + TURF_PIXELS).saturate());
    let sky_colour = inputs
        .vec3(|globals| &globals.horizon)
        .mix(inputs.vec3(|globals| &globals.zenith), (height * SECTION_SKY_GRADIENT).saturate());
    earth.mix(sky_colour, (pixels + 0.5).saturate())
}
