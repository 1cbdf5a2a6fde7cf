// Meshes, in the picture and in the shadow map.

struct Corner {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // A tube's radius, and the least number of pixels that it is drawn wide.
    @location(2) thinness: vec2f,
    @location(3) colour: vec4f,
    @location(4) row_x: vec4f,
    @location(5) row_y: vec4f,
    @location(6) row_z: vec4f,
}

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(perspective, centroid) position: vec3f,
    @location(1) @interpolate(perspective, centroid) normal: vec3f,
    @location(2) @interpolate(perspective, centroid) colour: vec4f,
}

fn placed(corner: Corner, local: vec4f) -> vec3f {
    return vec3f(dot(corner.row_x, local), dot(corner.row_y, local), dot(corner.row_z, local));
}

@vertex
fn shadow_vertex(corner: Corner) -> @builtin(position) vec4f {
    // A tube thinner than a texel would cast a dotted shadow.
    let growth = max(0.5 * globals.sun.w * min(corner.thinness.y, 1.0) - corner.thinness.x, 0.0);
    return globals.sun_projection * vec4f(placed(corner, vec4f(corner.position + corner.normal * growth, 1.0)), 1.0);
}

@vertex
fn solid_vertex(corner: Corner) -> Surface {
    let normal = normalize(placed(corner, vec4f(corner.normal, 0.0)));
    let true_position = placed(corner, vec4f(corner.position, 1.0));
    let pixel = pixel_at(dot(true_position - globals.eye.xyz, globals.front.xyz));
    let position = true_position + normal * max(0.5 * pixel * corner.thinness.y - corner.thinness.x, 0.0);
    let colour = vec4f(corner.colour.rgb * corner.colour.rgb, corner.colour.a);
    return Surface(globals.view_projection * vec4f(position, 1.0), position, normal, colour);
}

@fragment
fn solid_fragment(surface: Surface) -> @location(0) vec4f {
    let normal = normalize(surface.normal);
    let from_eye = surface.position - globals.eye.xyz;
    let distance = length(from_eye);
    // Looking from a little way off the surface keeps it from shadowing itself.
    let shine = shadow_visibility(surface.position + (normal * 1.6 + globals.sun.xyz) * globals.sun.w);
    let mirrored = saturate(dot(reflect(from_eye / distance, normal), globals.sun.xyz) * 5.0 - 4.0);
    let specular = globals.sunlight.rgb * mirrored * mirrored * mirrored * shine * 0.3;
    let lit = mix(surface.colour.rgb * daylight(normal, shine) + specular, surface.colour.rgb, surface.colour.a);
    // What lies under the ground shows through it faintly, so that it can still be edited.
    let buried = select(0.0, 0.85 - 0.6 * surface.colour.a, surface.position.y < globals.soil.w);
    return encoded(hazed(mix(lit, globals.grass.rgb, buried), distance));
}

// Terrain: turf like the level ground's, with the vertex colour showing through where it is bare.
@fragment
fn ground_fragment(surface: Surface) -> @location(0) vec4f {
    let blur = max(fwidth(surface.position.xz), vec2f(1e-4));
    let bare = mix(turf(surface.position.xz, blur), surface.colour.rgb, surface.colour.a);
    let lit = bare * daylight(normalize(surface.normal), shadow_visibility(surface.position));
    return encoded(hazed(lit, distance(surface.position, globals.eye.xyz)));
}
