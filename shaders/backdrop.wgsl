// The sky and the level ground, found by one ray for each pixel.

const GRID_SPACING: f32 = 10.0;
const GRID_LINE: f32 = 0.16;

struct Ray {
    @builtin(position) clip: vec4f,
    @location(0) screen: vec2f,
}

@vertex
fn backdrop_vertex(@builtin(vertex_index) index: u32) -> Ray {
    let corner = vec2f(f32(index & 1u), f32(index >> 1u)) * 4.0 - 1.0;
    return Ray(vec4f(corner, 0.0, 1.0), vec2f(corner.x, globals.band.x + corner.y * globals.band.y));
}

// A smooth wave between -1 and 1 with a period of 1, cheaper than a sine.
fn wave(phase: vec2f) -> vec2f {
    let ramp = abs(fract(phase) * 2.0 - 1.0);
    return ramp * ramp * (6.0 - 4.0 * ramp) - 1.0;
}

// Blotches between -1 and 1, about one unit across, that seem never to repeat.
fn blotches(place: vec2f) -> f32 {
    let bent = place + 0.23 * wave(place.yx * 0.61 + 0.3);
    let broad = wave(bent * 0.53);
    let fine = wave(vec2f(bent.x * 0.97 + bent.y * 0.71, bent.y * 1.13 - bent.x * 0.83));
    return 0.6 * broad.x * broad.y + 0.2 * (fine.x + fine.y);
}

fn sky(direction: vec3f) -> vec3f {
    let height = max(direction.y, 0.0);
    let clear = mix(globals.horizon.rgb, globals.zenith.rgb, 1.12 * height / (height + 0.12));
    let place = direction.xz / (height + 0.1);
    let density = 0.7 * blotches(place * 0.55) + 0.3 * blotches(place * 1.9);
    let cover = smoothstep(0.05, 0.6, density) * saturate(height * 14.0) * globals.band.w;
    let glare = saturate((dot(direction, globals.sun.xyz) - 0.94) / 0.06);
    let halo = glare * glare * glare * glare * 0.3 + smoothstep(0.988, 0.994, glare);
    return mix(clear, globals.cloud.rgb, cover) + globals.sunlight.rgb * halo;
}

// The unlit ground, where a pixel covers `blur` metres along x and z.
fn turf(place: vec2f, blur: vec2f) -> vec3f {
    let coarseness = max(blur.x, blur.y);
    let dryness = 0.5 + 0.4 * blotches(place / 90.0) * saturate(1.0 - coarseness / 40.0)
        + 0.16 * blotches(place / 11.0) * saturate(1.0 - coarseness / 5.0);
    let to_line = abs(fract(place / GRID_SPACING + 0.5) - 0.5) * GRID_SPACING;
    let width = max(blur, vec2f(GRID_LINE));
    let lines = saturate((0.5 * width - to_line) / blur + 0.5) * saturate(1.0 - blur / 2.5);
    return mix(mix(globals.grass.rgb, globals.dry_grass.rgb, dryness), globals.grid.rgb, 0.6 * max(lines.x, lines.y));
}

@fragment
fn backdrop_fragment(ray: Ray) -> @location(0) vec4f {
    let sideways = globals.right.xyz * ray.screen.x + globals.up.xyz * ray.screen.y;
    let origin = globals.eye.xyz + sideways * globals.eye.w;
    let direction = globals.front.xyz + sideways * globals.front.w;
    let is_level_drawing = globals.front.w == 0.0 && abs(direction.y) < 1e-4;
    if is_level_drawing {
        // Parallel, level rays never meet the ground, so show it cut through.
        let pixel = pixel_at(0.0);
        let earth = mix(globals.soil.rgb, globals.grass.rgb, saturate(origin.y / pixel + 5.0));
        let rise = saturate(0.35 * origin.y / globals.eye.w);
        return encoded(mix(earth, mix(globals.horizon.rgb, globals.zenith.rgb, rise), saturate(origin.y / pixel + 0.5)));
    }
    if direction.y > -1e-5 || origin.y < 0.0 {
        return encoded(sky(normalize(direction)));
    }
    let depth = -origin.y / direction.y;
    let position = origin + direction * depth;
    let slant = direction.xz / direction.y;
    let across = normalize(globals.right.xyz);
    let blur = pixel_at(depth) * (abs(across.xz - slant * across.y) + abs(globals.up.xz - slant * globals.up.y));
    let lit = turf(position.xz, max(blur, vec2f(1e-4))) * daylight(vec3f(0.0, 1.0, 0.0), shadow_visibility(position));
    return encoded(hazed(lit, depth * length(direction)));
}
