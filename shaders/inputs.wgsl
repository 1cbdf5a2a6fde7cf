// The uniforms and textures that the shading code reads. `src/render/gpu/trace.rs` generates the
// upper-case constants, and the fragment shaders from `src/render/shading`.

@group(1) @binding(0) var<uniform> globals: array<vec4f, GLOBALS>;
// A row for each cluster of lamps: its sphere, and then each lamp's place and its colour.
@group(1) @binding(1) var lamp_map: texture_2d<f32>;
@group(1) @binding(2) var comparing: sampler_comparison;
@group(1) @binding(3) var blending: sampler;
@group(1) @binding(4) var occlusion_map: texture_2d<f32>;
@group(1) @binding(5) var reflection_map: texture_2d<f32>;
@group(1) @binding(6) var shadow_map_0: texture_depth_2d;
@group(1) @binding(7) var shadow_map_1: texture_depth_2d;
@group(1) @binding(8) var shadow_map_2: texture_depth_2d;
@group(1) @binding(9) var shadow_map_3: texture_depth_2d;
@group(2) @binding(0) var model_texture: texture_2d<f32>;
@group(2) @binding(1) var model_sampler: sampler;

// The square of the texels that a pixel's longer side covers.
fn squared_footprint(uv_at_centre: vec2f) -> f32 {
    let texels = uv_at_centre * vec2f(textureDimensions(model_texture));
    let across = dpdx(texels);
    let down = dpdy(texels);
    return max(dot(across, across), dot(down, down));
}

// The equivalent of `Texture::sample` in `src/assets/texture.rs`.
fn sample_texture(uv: vec2f, uv_at_centre: vec2f) -> vec4f {
    let squared_texels = max(squared_footprint(uv_at_centre), 1.0);
    let level = f32(bitcast<u32>(squared_texels) - bitcast<u32>(1.0f)) / 16777216.0;
    return textureSampleLevel(model_texture, model_sampler, uv, level);
}

// Fades to 0 over the last two pixels before the texture's edge.
fn texture_coverage(uv: vec2f, uv_at_centre: vec2f) -> f32 {
    let to_edge = min(uv, 1.0 - uv) * vec2f(textureDimensions(model_texture));
    return saturate(0.5 * min(to_edge.x, to_edge.y) / sqrt(max(squared_footprint(uv_at_centre), 1e-12)));
}

// The lit fraction at `place.xy` for the depth `place.z`: percentage-closer filtering with four
// bilinear taps.
fn shadow(map: texture_depth_2d, place: vec3f) -> f32 {
    if max(abs(place.x - 0.5), abs(place.y - 0.5)) > 0.5 {
        return 1.0;
    }
    let depth = max(place.z, FARTHEST);
    let step = 0.5 / f32(textureDimensions(map).x);
    return 0.25 * (textureSampleCompareLevel(map, comparing, place.xy + vec2f(step, step), depth)
        + textureSampleCompareLevel(map, comparing, place.xy + vec2f(-step, step), depth)
        + textureSampleCompareLevel(map, comparing, place.xy + vec2f(step, -step), depth)
        + textureSampleCompareLevel(map, comparing, place.xy + vec2f(-step, -step), depth));
}

fn hash(x: f32, y: f32) -> f32 {
    let both = (bitcast<u32>(i32(x)) * HASH.x) ^ (bitcast<u32>(i32(y)) * HASH.y);
    return f32(((both ^ (both >> 15u)) * HASH.z) >> 8u) / 16777216.0;
}
