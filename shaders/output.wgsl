// What happens to a fragment before and after its colour is worked out: coverage, fog, the alpha test and
// the logic op (sections 3.10 to 4.1).

// Bitmaps and pixel rectangles.
@group(0) @binding(9) var<storage> image_words: array<u32>;
// A copy of the colour buffer, for the logic op.
@group(0) @binding(10) var<storage> destination: array<u32>;

struct Fragment {
    color: vec4f,
    secondary: vec3f,
    depth: f32,
    coverage: f32,
}

// The image's word at the fragment's place. A bitmap has one for each column, and a stride of 0.
fn image_word(in: Varyings) -> u32 {
    let pixel = vec2u(in.shape.xy);
    return image_words[in.flat.x + pixel.y * in.flat.y + pixel.x];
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
fn rasterize(in: Varyings, front: bool) -> Fragment {
    var fragment = Fragment(in.color, in.secondary_and_fog.rgb, in.position.z, 1.0);
    let back = TWO_SIDED && !front;
    if back {
        fragment.color = in.back_color;
        fragment.secondary = in.back_secondary;
    }
    if FLAT {
        fragment.color = unpack4x8unorm(select(in.flat.x, in.flat.z, back));
        fragment.secondary = unpack4x8unorm(select(in.flat.y, in.flat.w, back)).rgb;
    }
    if POLYGON_STIPPLE {
        let pixel = vec2u(in.position.xy) % 32;
        if field(raster.stipple[pixel.y / 4][pixel.y % 4], pixel.x, 1) == 0 { discard; }
    }
    if SHAPE == SHAPE_BITMAP {
        if field(image_word(in), u32(in.shape.y) % 32, 1) == 0 { discard; }
    } else if SHAPE == SHAPE_COLOR_IMAGE {
        fragment.color = unpack4x8unorm(image_word(in)) * select(1.0, 255.0, INDEXED);
    } else if SHAPE == SHAPE_DEPTH_IMAGE {
        fragment.depth = f32(image_word(in) & 0xffffff) / 16777215.0;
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

struct ColorAndDepth {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}
