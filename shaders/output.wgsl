// What happens to a fragment before and after its colour is worked out: coverage, fog, the alpha test and
// the logic op (sections 3.10 to 4.1).

// A copy of the colour buffer, for the logic op.
@group(0) @binding(9) var<storage> destination: array<u32>;
// Bitmaps and pixel rectangles, one after another in rows of 1024 words.
@group(0) @binding(10) var image_words: texture_storage_2d<r32uint, read>;

struct Fragment {
    color: vec4f,
    secondary: vec3f,
    depth: f32,
    coverage: f32,
}

// Signed numbers, since some devices are slow to convert to unsigned ones.
fn image_word(in: Varyings, offset: i32) -> u32 {
    let index = i32(in.flat.x) + offset;
    return textureLoad(image_words, vec2i(index & 1023, index >> 10)).r;
}

// A pixel rectangle's word at the fragment's place.
fn image_pixel(in: Varyings) -> u32 {
    return image_word(in, i32(in.shape.y) * i32(in.flat.y) + i32(in.shape.x));
}

// A bitmap is squares of 32 words, each a row with its leftmost pixel in the highest bit.
fn is_set(in: Varyings) -> bool {
    let pixel = vec2i(in.shape.xy);
    return i32(image_word(in, (pixel.x & ~31) + pixel.y) << u32(pixel.x & 31)) < 0;
}

// How much of the pixel a smooth primitive covers, from the distances to its edges.
fn coverage(in: Varyings) -> f32 {
    // The CPU multiplied by w, so that this is linear on the screen.
    let shape = in.shape * in.position.w;
    if SHAPE == SHAPE_SMOOTH_LINE {
        let covered = min(shape.xy + 0.5, shape.zw) - max(shape.xy - 0.5, -shape.zw);
        return saturate(covered.x) * saturate(covered.y);
    }
    if SHAPE == SHAPE_SMOOTH_POLYGON {
        let covered = saturate(shape.xyz + 0.5);
        return covered.x * covered.y * covered.z;
    }
    return saturate(shape.z + 0.5 - length(shape.xy)) * shape.w;
}

// Discards what lies outside the primitive, and picks the colours.
fn rasterize(in: Varyings) -> Fragment {
    var fragment = Fragment(in.color, in.secondary_and_fog.rgb, in.position.z, 1.0);
    if in.is_back {
        fragment.color = in.back_color;
        fragment.secondary = in.back_secondary.rgb;
    }
    if FLAT {
        fragment.color = unpack4x8unorm(select(in.flat.x, in.flat.z, in.is_back));
        fragment.secondary = unpack4x8unorm(select(in.flat.y, in.flat.w, in.is_back)).rgb;
    }
    if POLYGON_STIPPLE {
        let pixel = vec2u(in.position.xy) % 32;
        if ((raster.stipple[pixel.y / 4][pixel.y % 4] >> pixel.x) & 1) == 0 { discard; }
    }
    if SHAPE == SHAPE_BITMAP {
        if !is_set(in) { discard; }
    } else if SHAPE == SHAPE_COLOR_IMAGE {
        fragment.color = unpack4x8unorm(image_pixel(in)) * select(1.0, 255.0, INDEXED);
    } else if SHAPE == SHAPE_DEPTH_IMAGE {
        fragment.depth = f32(image_pixel(in) & 0xffffff) / 16777215.0;
    } else if SHAPE != 0 {
        let covered = coverage(in);
        if covered <= 0.0 { discard; }
        if SHAPE != SHAPE_ROUND_POINT { fragment.coverage = covered; }
    }
    return fragment;
}

fn apply_fog(color: vec4f, coord: f32) -> vec4f {
    if FOG == 0 { return color; }
    let distance = abs(coord);
    let thickness = raster.fog_density * distance;
    var clear = (raster.fog_end - distance) * raster.fog_scale;
    if FOG == FOG_EXP { clear = exp(-thickness); }
    if FOG == FOG_EXP2 { clear = exp(-thickness * thickness); }
    if INDEXED { return color + (1.0 - saturate(clear)) * raster.fog_color; }
    return vec4f(mix(raster.fog_color.rgb, color.rgb, saturate(clear)), color.a);
}

fn apply_logic_op(color: vec4f, position: vec2f) -> vec4f {
    let s = pack4x8unorm(color);
    let d = destination[u32(position.y) * raster.destination_stride + u32(position.x)];
    let terms = select(vec4u(), vec4u(s & d, s & ~d, ~s & d, ~s & ~d), (vec4u(LOGIC_OP) & vec4u(1, 2, 4, 8)) != vec4u());
    let result = terms.x | terms.y | terms.z | terms.w;
    if INDEXED { return unpack4x8unorm((result & raster.index_mask) | (d & ~raster.index_mask)); }
    return unpack4x8unorm(result);
}

fn finish(fragment: Fragment, in: Varyings) -> vec4f {
    var color = apply_fog(fragment.color, in.secondary_and_fog.w);
    if INDEXED {
        var index = u32(i32(round(color.r))) & 255;
        // Section 3.12: coverage replaces the low four bits.
        if SHAPE != 0 && SHAPE < SHAPE_ROUND_POINT { index = (index & 240) | u32(fragment.coverage * 15.0 + 0.5); }
        color = vec4f(f32(index) / 255.0, 0.0, 0.0, 1.0);
    } else {
        color.a *= fragment.coverage;
    }
    if ALPHA_TO_ONE { color.a = 1.0; }
    // Section 4.1.4: both sides are compared in the framebuffer's precision.
    if ALPHA_FAILS != 0 && (outcome(round(color.a * 255.0), raster.alpha_reference) & ALPHA_FAILS) != 0 { discard; }
    if WEIGH_SOURCE { color *= raster.source_weight; }
    if LOGIC_OP != 0 { return apply_logic_op(color, in.position.xy); }
    return color;
}

struct Output {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32, // if depth is written
}

fn output(fragment: Fragment, in: Varyings) -> Output {
    var out: Output;
    out.color = finish(fragment, in);
    out.depth = fragment.depth; // if depth is written
    return out;
}
