// The vertex shaders, for the picture and the shadow maps. `src/render/cpu/project.rs` is the CPU
// back end's equivalent of `mesh_vertex`.

struct Projection {
    to_clip: mat4x4f,
    pixel: vec4f,
    min_pixel: f32,
    max_widening: f32,
    first_row: f32,
    subpixels: f32,
    origin: vec4f,
}

@group(0) @binding(0) var<uniform> projection: Projection;

struct Corner {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // A tube's radius in metres, and its minimum width on screen in pixels.
    @location(2) thinness: vec2f,
    @location(3) colour: vec4f,
    // The `substance`, `openness` and `tone` of a `Vertex`.
    @location(4) finish: vec4f,
    @location(5) row_x: vec4f,
    @location(6) row_y: vec4f,
    @location(7) row_z: vec4f,
    // The `tint` and `floor` of an `Instance`.
    @location(8) tint: vec4f,
}

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(perspective, centroid) position: vec3f,
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) @interpolate(perspective, centroid) colour: vec4f,
    // The `substance` and `openness` of a `Vertex`.
    @location(3) @interpolate(perspective, centroid) finish: vec2f,
    // Interpolated separately from `position`, whose error grows with the camera's height: a few
    // centimetres move a shoreline.
    @location(4) @interpolate(perspective, centroid) height: f32,
    @location(5) @interpolate(perspective, centroid) uv: vec2f,
    // The centroid shifts at a triangle's edge, so it gives no good derivatives.
    @location(6) uv_at_centre: vec2f,
}

fn placed(corner: Corner, local: vec4f) -> vec3f {
    return vec3f(dot(corner.row_x, local), dot(corner.row_y, local), dot(corner.row_z, local));
}

fn to_surface(corner: Corner, uv: vec2f) -> Surface {
    let normal = placed(corner, vec4f(corner.normal, 0.0));
    var position = placed(corner, vec4f(corner.position, 1.0));
    position.y = max(position.y, corner.tint.w);
    let pixel = max(dot(projection.pixel, vec4f(position, 1.0)), projection.min_pixel);
    let width = pixel * min(corner.thinness.y, projection.max_widening);
    position += corner.normal * max(0.5 * width - corner.thinness.x, 0.0);
    let tone = corner.finish.z * 255.0 / FULL_TONE;
    let colour = vec4f(corner.colour.rgb * corner.colour.rgb * corner.tint.rgb * tone, corner.colour.a);
    let finish = vec2f(corner.finish.x * 255.0, corner.finish.y);
    var clip = projection.to_clip * vec4f(position, 1.0);
    if projection.subpixels > 0.0 {
        clip = vec4f(round(clip.xy * projection.subpixels) / projection.subpixels, clip.zw);
    }
    return Surface(clip, position - projection.origin.xyz, normal, colour, finish, position.y, uv, uv);
}

@vertex
fn mesh_vertex(corner: Corner) -> Surface {
    return to_surface(corner, vec2f());
}

@vertex
fn textured_vertex(corner: Corner, @location(9) uv: vec2f) -> Surface {
    return to_surface(corner, uv);
}

// One triangle over the whole picture.
@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}
