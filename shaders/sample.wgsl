// Texture sampling (sections 3.8.6 to 3.8.14).
//
// 3D textures and seamless cube maps are wgpu's. Every other kind is a 2D array, a cube map too, since GL wraps each face
// by itself. The device's sampler does the filtering. What it lacks is added here: border colours are mixed in by
// weight, while textures with borders, and texels that it cannot filter, are filtered texel by texel.

struct Sampling {
    kind: u32,
    wrap: vec3u,
    mag_linear: bool,
    min_linear: bool,
    // 0 for none, 1 for the nearest level, 2 for the two nearest.
    mipmap: u32,
    swizzle: u32,
    clamped: bool,
    border: bool,
    seamless: bool,
    compares: bool,
    passes: u32,
    biased: bool,
}

fn unpack_sampling(word: u32) -> Sampling {
    return Sampling(
        field(word, SAMPLING_TARGET),
        items(word, SAMPLING_WRAP).xyz,
        field(word, SAMPLING_MAG_LINEAR) != 0,
        field(word, SAMPLING_MIN_LINEAR) != 0,
        field(word, SAMPLING_MIPMAP),
        field(word, SAMPLING_SWIZZLE),
        field(word, SAMPLING_CLAMPED) != 0,
        field(word, SAMPLING_BORDER) != 0,
        field(word, SAMPLING_SEAMLESS) != 0,
        field(word, SAMPLING_COMPARES) != 0,
        field(word, SAMPLING_PASSES),
        field(word, SAMPLING_BIASED) != 0,
    );
}

// What a stage asks for: coordinates that q has divided already, and how they change across a pixel. With `is_level`,
// the bias is the whole level of detail.
struct Probe {
    at: vec3f,
    dx: vec3f,
    dy: vec3f,
    bias: f32,
    is_level: bool,
}

// The derivatives are those of GLSL's `dFdx` and `dFdy`, so that a lookup which is given those reads the same levels.
fn probe(at: vec3f, bias: f32) -> Probe {
    return Probe(at, dpdxFine(at), dpdyFine(at), bias, false);
}

fn probe_at_level(at: vec3f, level: f32) -> Probe {
    return Probe(at, vec3f(), vec3f(), level, true);
}

// Where to sample: coordinates in [0, 1] over the image, and how they change across a pixel.
struct Lookup {
    at: vec3f,
    dx: vec3f,
    dy: vec3f,
    layer: u32,
    bias: f32,
    is_level: bool,
}

// Table 3.19: (sc, tc, ma) for one face.
fn on_face(face: u32, v: vec3f) -> vec3f {
    let sign = select(1.0, -1.0, (face & 1) == 1);
    let x = vec3f(-sign * v.z, -v.y, sign * v.x);
    let y = vec3f(v.x, sign * v.z, sign * v.y);
    let z = vec3f(sign * v.x, -v.y, sign * v.z);
    return select(select(z, y, face < 4), x, face < 2);
}

// The inverse of `on_face`.
fn from_face(face: u32, p: vec3f) -> vec3f {
    let sign = select(1.0, -1.0, (face & 1) == 1);
    let x = vec3f(sign * p.z, -p.y, -sign * p.x);
    let y = vec3f(p.x, sign * p.z, sign * p.y);
    return select(select(vec3f(sign * p.x, -p.y, sign * p.z), y, face < 4), x, face < 2);
}

fn face_of(direction: vec3f) -> u32 {
    let size = abs(direction);
    let axis = select(select(2u, 1u, size.y >= size.z), 0u, size.x >= max(size.y, size.z));
    return 2 * axis + u32(select(select(direction.z, direction.y, axis == 1), direction.x, axis == 0) < 0.0);
}

fn cube_lookup(probe: Probe, bias: f32) -> Lookup {
    let face = face_of(probe.at);
    let p = on_face(face, probe.at);
    let dx = on_face(face, probe.dx);
    let dy = on_face(face, probe.dy);
    let st = p.xy / p.z;
    let scale = 0.5 / p.z;
    return Lookup(
        vec3f(st * 0.5 + 0.5, 0.5), vec3f((dx.xy - st * dx.z) * scale, 0.0), vec3f((dy.xy - st * dy.z) * scale, 0.0),
        face, bias, probe.is_level,
    );
}

fn whole_bias(mode: Sampling, unit: u32, probe: Probe) -> f32 {
    if mode.biased { return probe.bias + units[unit].lod_bias; }
    return 0.0;
}

fn look_up(mode: Sampling, unit: u32, probe: Probe, layer: u32) -> Lookup {
    let bias = whole_bias(mode, unit, probe);
    if mode.kind == TARGET_CUBE_MAP { return cube_lookup(probe, bias); }
    let has_axis = vec3(true, mode.kind != TARGET_TEXTURE1D, mode.kind == TARGET_TEXTURE3D);
    var size = vec3f(1.0);
    if mode.kind == TARGET_RECTANGLE { size = units[unit].size; }
    let dx = select(vec3f(), probe.dx / size, has_axis);
    let dy = select(vec3f(), probe.dy / size, has_axis);
    return Lookup(select(vec3f(0.5), probe.at / size, has_axis), dx, dy, layer, bias, probe.is_level);
}

// The one or two levels that a lookup reads, the weight of the second, and the filter within them.
struct Levels {
    first: f32,
    second: f32,
    blend: f32,
    linear: bool,
}

fn choose_levels(mode: Sampling, unit: u32, lookup: Lookup) -> Levels {
    if mode.mipmap == 0 && mode.min_linear == mode.mag_linear { return Levels(0.0, 0.0, 0.0, mode.mag_linear); }
    let size = units[unit].size;
    let scale = max(length(lookup.dx * size), length(lookup.dy * size));
    let lod = clamp(select(log2(max(scale, 1e-20)), 0.0, lookup.is_level) + lookup.bias, units[unit].min_lod, units[unit].max_lod);
    let linear = select(mode.mag_linear, mode.min_linear, lod > 0.0);
    let level = clamp(lod, 0.0, units[unit].last_level);
    if mode.mipmap == 0 { return Levels(0.0, 0.0, 0.0, linear); }
    if mode.mipmap == 1 { return Levels(max(ceil(level - 0.5), 0.0), 0.0, 0.0, linear); }
    return Levels(floor(level), ceil(level), fract(level), linear);
}

fn level_size(unit: u32, level: f32) -> vec3f {
    return vec3f(max(vec3u(units[unit].size) >> vec3u(u32(level)), vec3u(1)));
}

// The coordinates in texels, after GL_CLAMP has done its clamping.
fn in_texels(mode: Sampling, at: vec3f, size: vec3f, linear: bool) -> vec3f {
    let limit = size - select(0.5, 0.0, linear);
    return select(at * size, clamp(at * size, vec3f(), limit), mode.wrap == vec3u(WRAP_CLAMP));
}

// The share of a sample that falls inside the image.
fn inside_weight(mode: Sampling, at: vec3f, size: vec3f, linear: bool) -> f32 {
    let texel = in_texels(mode, at, size, linear);
    let mixed = saturate(min(texel, size - texel) + 0.5);
    let nearest = vec3f((texel >= vec3f()) & (texel < size));
    let weights = select(vec3f(1.0), select(nearest, mixed, linear), mode.wrap >= vec3u(WRAP_CLAMP));
    return weights.x * weights.y * weights.z;
}

// From the components that a texel keeps to a colour (table 3.21).
fn swizzle(mode: Sampling, texel: vec4f) -> vec4f {
    if mode.swizzle == SWIZZLE_RGB { return vec4f(texel.rgb, 1.0); }
    if mode.swizzle == SWIZZLE_LUMINANCE_ALPHA { return texel.rrrg; }
    if mode.swizzle == SWIZZLE_LUMINANCE { return vec4f(texel.rrr, 1.0); }
    if mode.swizzle == SWIZZLE_INTENSITY { return texel.rrrr; }
    if mode.swizzle == SWIZZLE_RED { return vec4f(texel.r, 0.0, 0.0, 1.0); }
    if mode.swizzle == SWIZZLE_RG { return vec4f(texel.rg, 0.0, 1.0); }
    if mode.swizzle == SWIZZLE_ALPHA { return vec4f(0.0, 0.0, 0.0, texel.r); }
    return texel;
}

// What a depth is compared with (section 3.8.14).
fn reference_of(mode: Sampling, coord: vec3f) -> f32 {
    // shaders/lookups.glsl puts a cube map's reference in the length of the direction.
    if mode.kind == TARGET_CUBE_MAP { return max(max(abs(coord.x), abs(coord.y)), abs(coord.z)) - 1.0; }
    return select(coord.z, saturate(coord.z), mode.clamped);
}

// A texel as it is filtered: for a shadow, the result of its comparison.
fn compared(mode: Sampling, coord: vec3f, texel: vec4f) -> vec4f {
    if !mode.compares { return texel; }
    return vec4f(f32((outcome(reference_of(mode, coord), texel.r) & mode.passes) != 0));
}

// Finishes what the device sampled with its coordinates clamped to the edge.
fn with_border_color(mode: Sampling, unit: u32, coord: vec3f, lookup: Lookup, sampled: vec4f) -> vec4f {
    var color = sampled;
    if any(mode.wrap >= vec3u(WRAP_CLAMP)) {
        let levels = choose_levels(mode, unit, lookup);
        var inside = inside_weight(mode, lookup.at, level_size(unit, levels.first), levels.linear);
        if mode.mipmap == 2 {
            inside = mix(inside, inside_weight(mode, lookup.at, level_size(unit, levels.second), levels.linear), levels.blend);
        }
        color = mix(compared(mode, coord, units[unit].border_color), color, inside);
    }
    return swizzle(mode, color);
}

fn fetch_texel(unit: u32, texel: vec3i, layer: u32, level: i32) -> vec4f {
    if unit == # { return textureLoad(image_#, texel.xy, layer, level); } // for each manually filtered 2D texture
    if unit == # { return textureLoad(image_#, texel, level); } // for each manually filtered 3D texture
    return vec4f();
}

fn filter_manually(word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    let lookup = look_up(mode, unit, probe, layer);
    let levels = choose_levels(mode, unit, lookup);
    let dimensions = select(select(2u, 3u, mode.kind == TARGET_TEXTURE3D), 1u, mode.kind == TARGET_TEXTURE1D);
    let has_axis = vec3u(0, 1, 2) < vec3u(dimensions);
    let border = vec3f(has_axis & vec3(mode.border));
    let corners = select(1u, 1u << dimensions, mode.mag_linear || mode.min_linear);
    var sum = vec4f();
    for (var tap = 0u; tap < corners * max(mode.mipmap, 1); tap++) {
        let is_second = tap >= corners;
        let level = select(levels.first, levels.second, is_second);
        let size = level_size(unit, level);
        let position = in_texels(mode, lookup.at, size, levels.linear) - select(0.0, 0.5, levels.linear);
        let upper = ((vec3u(tap % corners) >> vec3u(0, 1, 2)) & vec3u(1)) == vec3u(1);
        let toward_upper = select(vec3f(), fract(position), has_axis & vec3(levels.linear));
        let weights = select(1.0 - toward_upper, toward_upper, upper);

        let index = select(vec3f(), floor(position) + vec3f(upper), has_axis);
        let repeated = index - size * floor(index / size);
        let doubled = index - 2.0 * size * floor(index / (2.0 * size));
        var texel = select(index, repeated, mode.wrap == vec3u(WRAP_REPEAT));
        texel = select(texel, min(doubled, 2.0 * size - 1.0 - doubled), mode.wrap == vec3u(WRAP_MIRRORED_REPEAT));
        let reach = select(vec3f(), vec3f(1.0), mode.wrap >= vec3u(WRAP_CLAMP));
        texel = clamp(texel, -reach, size - 1.0 + reach);
        var face = lookup.layer;
        if mode.seamless {
            // A texel past the edge is the one of the next face that lies in its direction.
            let direction = from_face(face, vec3f((index.xy + 0.5) / size.xy * 2.0 - 1.0, 1.0));
            face = face_of(direction);
            let p = on_face(face, direction);
            texel = vec3f(clamp(floor((p.xy / p.z * 0.5 + 0.5) * size.xy), vec2f(), size.xy - 1.0), 0.0);
        }
        let stored = clamp(texel, -border, size - 1.0 + border);

        let fetched = fetch_texel(unit, vec3i(stored + border), face, i32(level));
        let color = compared(mode, probe.at, select(fetched, units[unit].border_color, any(stored != texel)));
        sum += color * weights.x * weights.y * weights.z * select(1.0 - levels.blend, levels.blend, is_second);
    }
    return swizzle(mode, sum);
}

// A bias goes into the derivatives, since a device may limit its own to as little as 2, and wgpu does not say.
fn biased(derivative: vec3f, bias: f32) -> vec3f {
    return derivative * exp2(bias);
}

// The explicit functions take no derivative, so the vertex stage may call them. `explicit_2d` is for a 1D, 2D or
// rectangle texture, or a cube map with seams.
fn explicit_2d(image: texture_2d_array<f32>, filters: sampler, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    let lookup = look_up(mode, unit, probe, layer);
    var color: vec4f;
    if probe.is_level {
        color = textureSampleLevel(image, filters, lookup.at.xy, lookup.layer, lookup.bias);
    } else {
        color = textureSampleGrad(image, filters, lookup.at.xy, lookup.layer, biased(lookup.dx, lookup.bias).xy, biased(lookup.dy, lookup.bias).xy);
    }
    return with_border_color(mode, unit, probe.at, lookup, color);
}

fn explicit_seamless(image: texture_cube<f32>, filters: sampler, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    let bias = whole_bias(mode, unit, probe);
    if probe.is_level { return swizzle(mode, textureSampleLevel(image, filters, probe.at, bias)); }
    return swizzle(mode, textureSampleGrad(image, filters, probe.at, biased(probe.dx, bias), biased(probe.dy, bias)));
}

fn explicit_3d(image: texture_3d<f32>, filters: sampler, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    let lookup = look_up(mode, unit, probe, layer);
    var color: vec4f;
    if probe.is_level {
        color = textureSampleLevel(image, filters, lookup.at, lookup.bias);
    } else {
        color = textureSampleGrad(image, filters, lookup.at, biased(lookup.dx, lookup.bias), biased(lookup.dy, lookup.bias));
    }
    return with_border_color(mode, unit, probe.at, lookup, color);
}

fn filter_plain(image: texture_2d_array<f32>, filters: sampler, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    if mode.biased { return explicit_2d(image, filters, word, unit, probe, layer); }
    let lookup = look_up(mode, unit, probe, layer);
    return with_border_color(mode, unit, probe.at, lookup, textureSample(image, filters, lookup.at.xy, lookup.layer));
}

fn filter_shadow(image: texture_depth_2d_array, filters: sampler_comparison, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    let lookup = look_up(mode, unit, probe, layer);
    let passed = textureSampleCompare(image, filters, lookup.at.xy, lookup.layer, reference_of(mode, probe.at));
    return with_border_color(mode, unit, probe.at, lookup, vec4f(passed));
}

// Without derivatives a comparison can take only the base level.
fn explicit_shadow(image: texture_depth_2d_array, filters: sampler_comparison, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    let lookup = look_up(mode, unit, probe, layer);
    let passed = textureSampleCompareLevel(image, filters, lookup.at.xy, lookup.layer, reference_of(mode, probe.at));
    return with_border_color(mode, unit, probe.at, lookup, vec4f(passed));
}

fn filter_seamless(image: texture_cube<f32>, filters: sampler, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    if mode.biased { return explicit_seamless(image, filters, word, unit, probe, layer); }
    return swizzle(mode, textureSample(image, filters, probe.at));
}

fn filter_3d(image: texture_3d<f32>, filters: sampler, word: u32, unit: u32, probe: Probe, layer: u32) -> vec4f {
    let mode = unpack_sampling(word);
    if mode.biased { return explicit_3d(image, filters, word, unit, probe, layer); }
    let lookup = look_up(mode, unit, probe, layer);
    return with_border_color(mode, unit, probe.at, lookup, textureSample(image, filters, lookup.at));
}

// A cube map's coordinate is a direction, which q does not divide.
fn project(word: u32, coord: vec4f) -> vec3f {
    if field(word, SAMPLING_TARGET) == TARGET_CUBE_MAP { return coord.xyz; }
    return coord.xyz / coord.w;
}

@group(1) @binding(2 * #) var image_#: $; // for each texture
@group(1) @binding(2 * # + 1) var sampler_#: $; // for each sampler

fn sample_#(probe: Probe, layer: u32) -> vec4f { return $(image_#, sampler_#, SAMPLING_#, #, probe, layer); } // for each filtered texture
fn sample_explicit_#(probe: Probe, layer: u32) -> vec4f { return $(image_#, sampler_#, SAMPLING_#, #, probe, layer); } // for each explicitly filtered texture
fn sample_#(probe: Probe, layer: u32) -> vec4f { return filter_manually(SAMPLING_#, #, probe, layer); } // for each unfiltered texture
fn sample_explicit_#(probe: Probe, layer: u32) -> vec4f { return sample_#(probe, layer); } // for each unfiltered texture
