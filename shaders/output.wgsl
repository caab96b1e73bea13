// What happens to a fragment before and after its colour is worked out: coverage, fog, the alpha test and
// the logic op (sections 3.10 to 4.1).

// A snapshot of each colour buffer, for the logic op.
@group(3) @binding(#) var destination_#: $<f32>; // for each destination
// Bitmaps and pixel rectangles, one after another.
@group(0) @binding(10) var image_words: texture_storage_2d<r32uint, read>;

struct Fragment {
    color: vec4f,
    secondary: vec4f,
    depth: f32,
    coverage: f32,
    // Whether the fragment is no part of its primitive, and must be discarded.
    is_outside: bool,
    // A program's colour for each draw buffer. The first is also in `color`.
    colors: array<vec4f, 8>,
}

// Signed numbers, since some devices are slow to convert to unsigned ones.
fn image_word(in: Varyings, offset: i32) -> u32 {
    return textureLoad(image_words, in_data_texture(in.image.x + u32(offset))).r;
}

// One of the `count` words that a pixel rectangle has at the fragment's place.
fn image_pixel(in: Varyings, count: i32, word: i32) -> u32 {
    return image_word(in, (i32(in.shape.y) * i32(in.image.y) + i32(in.shape.x)) * count + word);
}

// A bitmap is squares of 32 words, each a row with its leftmost pixel in the highest bit.
fn is_set(in: Varyings) -> bool {
    let pixel = vec2i(in.shape.xy);
    return i32(image_word(in, (pixel.x & ~31) + pixel.y) << u32(pixel.x & 31)) < 0;
}

// The SIDE word of the fragment's primitive.
fn side_of(in: Varyings) -> u32 {
    return select(FRONT, BACK, in.is_back);
}

fn is_smooth(shape: u32) -> bool {
    return shape == SHAPE_SMOOTH_POINT || shape == SHAPE_SMOOTH_LINE || shape == SHAPE_SMOOTH_POLYGON;
}

// How much of the pixel a primitive covers, from the distances to its edges.
fn coverage(in: Varyings, kind: u32) -> f32 {
    // The vertex stage multiplied by w, so that this is linear on the screen.
    let shape = in.shape * in.position.w;
    if kind == SHAPE_SMOOTH_LINE {
        let covered = min(shape.xy + 0.5, shape.zw) - max(shape.xy - 0.5, -shape.zw);
        return saturate(covered.x) * saturate(covered.y);
    }
    if kind == SHAPE_SMOOTH_POLYGON {
        let covered = saturate(shape.xyz + 0.5);
        return covered.x * covered.y * covered.z;
    }
    let inside = saturate(shape.z + 0.5 - length(shape.xy));
    if kind == SHAPE_SMOOTH_POINT { return inside * shape.w; }
    // Under multisampling, a small point fades.
    if kind == SHAPE_ROUND_POINT { return select(0.0, shape.w, inside > 0.0); }
    return select(1.0, shape.w, kind == SHAPE_SPRITE && MULTISAMPLED);
}

// Whether the line stipple keeps the fragment that is this far along.
fn dash_at(along: f32) -> f32 {
    return f32((raster.line_pattern >> u32(i32(floor(along / raster.line_repeat)) & 15)) & 1);
}

// The share of the pixel that the stipple keeps. A smooth line's dashes end between pixels.
fn stippled(in: Varyings, side: u32) -> f32 {
    if field(side, SIDE_STIPPLE) == STIPPLE_POLYGON {
        let pixel = vec2u(in.position.xy) % 32;
        return f32((raster.stipple[pixel.y / 4][pixel.y % 4] >> pixel.x) & 1);
    }
    if field(side, SIDE_STIPPLE) != STIPPLE_LINE { return 1.0; }
    let along = in.extras.x * in.position.w;
    if field(side, SIDE_SHAPE) != SHAPE_SMOOTH_LINE { return dash_at(along); }
    let later = floor(along + 0.5) + 0.5;
    return mix(dash_at(later - 1.0), dash_at(later), fract(along + 0.5));
}

// `share` runs from 0 to 1 between the near and far planes.
fn clamped_depth(share: f32) -> f32 {
    let range = raster.depth_range;
    return clamp(range.x + (range.y - range.x) * share, range.x, range.y);
}

// A centre that lies on a plane goes to one side of it alone, as it would on an edge.
fn is_clipped(distances: vec4f) -> bool {
    return any(distances + dpdx(distances) / 512.0 + dpdy(distances) / 2048.0 < vec4f());
}

// The scissor keeps filled polygons in the viewport, unless their other side is wide lines or points, which may leave it.
fn is_filled_outside_viewport(in: Varyings) -> bool {
    let is_outside = any(abs(in.position.xy - raster.viewport.zw) > abs(raster.viewport.xy));
    return is_outside && field(side_of(in), SIDE_MODE) == MODE_FILL;
}

// Finds what lies outside the primitive, and picks the colours.
fn rasterize(in: Varyings) -> Fragment {
    var fragment = Fragment(in.color, in.secondary, in.position.z, 1.0, false, array<vec4f, 8>());
    fragment.depth = clamped_depth(in.extras.z / in.extras.w); // if fragments clamp depth
    fragment.is_outside = is_clipped(in.distances_0) | is_clipped(in.distances_1); // if fragments are clipped
    fragment.is_outside |= is_filled_outside_viewport(in); // if one side is filled
    let shape = field(side_of(in), SIDE_SHAPE);
    if !IN_WINDOW {
        fragment.coverage = coverage(in, shape) * stippled(in, side_of(in));
        fragment.is_outside |= fragment.coverage <= 0.0; // if partly covered
    } else if shape == SHAPE_BITMAP {
        fragment.is_outside |= !is_set(in);
    } else if shape == SHAPE_COLOR_IMAGE {
        fragment.color = unpack4x8unorm(image_pixel(in, 1, 0)) * select(1.0, 255.0, INDEXED);
    } else if shape == SHAPE_DEEP_IMAGE {
        let bits = vec4u(image_pixel(in, 4, 0), image_pixel(in, 4, 1), image_pixel(in, 4, 2), image_pixel(in, 4, 3));
        fragment.color = limited(bitcast<vec4f>(bits));
    } else if shape == SHAPE_DEPTH_IMAGE {
        fragment.depth = bitcast<f32>(image_pixel(in, 1, 0));
    }
    return fragment;
}

fn apply_fog(color: vec4f, coord: f32) -> vec4f {
    if FOG == 0 { return color; }
    let distance = select(abs(coord), coord, SIGNED_FOG);
    let thickness = raster.fog_density * distance;
    var clear = (raster.fog_end - distance) * raster.fog_scale;
    if FOG == FOG_EXP { clear = exp(-thickness); }
    if FOG == FOG_EXP2 { clear = exp(-thickness * thickness); }
    if INDEXED { return color + (1.0 - saturate(clear)) * raster.fog_color; }
    return vec4f(mix(raster.fog_color.rgb, color.rgb, saturate(clear)), color.a);
}

// `greatest` is the buffer's 1.0 as an integer.
fn apply_logic_op(source: vec4f, destination: vec4f, greatest: i32) -> vec4f {
    let s = vec4i(round(saturate(source) * f32(greatest)));
    let d = vec4i(round(saturate(destination) * f32(greatest)));
    let has = select(vec4i(), vec4i(-1), (vec4u(LOGIC_OP) & vec4u(1, 2, 4, 8)) != vec4u());
    var result = (s & d & has.xxxx) | (s & ~d & has.yyyy) | (~s & d & has.zzzz) | (~s & ~d & has.wwww);
    if INDEXED {
        let mask = vec4i(i32(raster.index_mask), 0, 0, 0);
        result = (result & mask) | (d & ~mask);
    }
    return vec4f(result & vec4i(greatest)) / f32(greatest);
}

fn covered(color: vec4f, fragment: Fragment) -> vec4f {
    return vec4f(color.rgb, select(color.a * fragment.coverage, 1.0, ALPHA_TO_ONE));
}

fn finish(fragment: Fragment, in: Varyings) -> vec4f {
    // An unclamped vertex colour may have come through a fixed function that did nothing to it.
    let given = select(fragment.color, limited(fragment.color), UNCLAMPED_VERTICES && !INDEXED);
    var color = apply_fog(given, in.extras.y);
    if INDEXED {
        var index = u32(i32(round(color.r))) & 255;
        // Section 3.12: coverage replaces the low four bits.
        if is_smooth(field(side_of(in), SIDE_SHAPE)) { index = (index & 240) | u32(fragment.coverage * 15.0 + 0.5); }
        color = vec4f(f32(index) / 255.0, 0.0, 0.0, 1.0);
    } else {
        color = covered(color, fragment);
    }
    // Section 4.1.4: both sides are compared in the framebuffer's precision.
    let alpha = select(round(color.a * 255.0), color.a, DEEP);
    if ALPHA_FAILS != 0 && (outcome(alpha, raster.alpha_reference) & ALPHA_FAILS) != 0 { discard; }
    return color;
}

// Section 4.1.3.
fn kept_samples(fragment: Fragment) -> u32 {
    if ONLY_SAMPLE != 0 { return (1u << ONLY_SAMPLE) >> 1; }
    let by_alpha = (1u << u32(saturate(fragment.color.a * fragment.coverage) * 4.0 + 0.5)) - 1;
    return raster.sample_mask & select(15u, by_alpha, ALPHA_TO_COVERAGE);
}

struct Output {
    @location(#) color_#: vec4f, // for each target
    @location(#) count_target: vec4f, // if samples are counted
    @builtin(sample_mask) samples: u32, // if samples are masked
    @builtin(frag_depth) depth: f32, // if depth is written
}

fn output(fragment: Fragment, in: Varyings) -> Output {
    if ((kept_samples(fragment) >> u32(in.sample)) & 1) == 0 { discard; } // if samples are discarded
    var out: Output;
    let color = finish(fragment, in);
    out.color_# = color; // for each target
    out.color_# = covered(limited(fragment.colors[$]), fragment); // for each further target
    if WEIGH_SOURCE { out.color_# *= raster.source_weight; } // for each target
    out.color_# = saturate(out.color_#); // for each fixed-point target beside floats
    out.color_# = apply_logic_op(out.color_#, vec4f(), 255); // for each target with an op of its source
    out.color_# = apply_logic_op(out.color_#, textureLoad(destination_#, vec2i(in.position.xy), in.sample), $); // for each target with a logic op
    out.count_target = vec4f(vec4u(0, 1, 2, 3) == vec4u(raster.count_channel)); // if samples are counted
    out.samples = kept_samples(fragment); // if samples are masked
    out.depth = fragment.depth; // if depth is written
    return out;
}
