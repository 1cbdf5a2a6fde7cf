// What every surface shares: the camera, the sun, shadows and haze.
// `Globals` is described field by field in src/render/globals.rs.

struct Globals {
    view_projection: mat4x4f,
    sun_projection: mat4x4f,
    eye: vec4f,
    front: vec4f,
    right: vec4f,
    up: vec4f,
    sun: vec4f,
    band: vec4f,
    zenith: vec4f,
    horizon: vec4f,
    cloud: vec4f,
    sunlight: vec4f,
    skylight: vec4f,
    grass: vec4f,
    dry_grass: vec4f,
    soil: vec4f,
    grid: vec4f,
}

@group(0) @binding(0) var<uniform> globals: Globals;
@group(1) @binding(0) var shadow_map: texture_depth_2d;
@group(1) @binding(1) var shadow_sampler: sampler_comparison;

// The size of a pixel, in metres, at a depth in front of the eye.
fn pixel_at(depth: f32) -> f32 {
    return (globals.eye.w + globals.front.w * max(depth, 0.0)) * globals.right.w;
}

// From 0 in full shadow to 1 in full sun. Four blended taps soften the edge.
fn shadow_visibility(position: vec3f) -> f32 {
    let clip = (globals.sun_projection * vec4f(position, 1.0)).xyz;
    let place = clip.xy * vec2f(0.5, -0.5) + 0.5;
    if max(abs(clip.x), abs(clip.y)) > 1.0 {
        return 1.0;
    }
    let depth = min(clip.z, 0.9999);
    let step = globals.band.z * 0.5;
    return 0.25 * (textureSampleCompareLevel(shadow_map, shadow_sampler, place + vec2f(step, step), depth)
        + textureSampleCompareLevel(shadow_map, shadow_sampler, place + vec2f(-step, step), depth)
        + textureSampleCompareLevel(shadow_map, shadow_sampler, place + vec2f(step, -step), depth)
        + textureSampleCompareLevel(shadow_map, shadow_sampler, place + vec2f(-step, -step), depth));
}

fn daylight(normal: vec3f, shine: f32) -> vec3f {
    let direct = globals.sunlight.rgb * max(dot(normal, globals.sun.xyz), 0.0) * shine;
    return direct + globals.skylight.rgb * (0.85 + 0.15 * normal.y);
}

fn hazed(colour: vec3f, distance: f32) -> vec3f {
    let thickness = distance * globals.up.w;
    let squared = thickness * thickness;
    return mix(colour, globals.horizon.rgb, 0.86 * squared / (1.0 + squared));
}

fn encoded(colour: vec3f) -> vec4f {
    return vec4f(sqrt(saturate(colour)), 1.0);
}
