// Copies between images that wgpu cannot make directly: scaled, flipped, converted or resolved, or of depth and stencil.
// Outside a depth buffer, a depth is a float in red and a stencil index is one in green.

struct Blit {
    // The source pixel is the target pixel times `scale`, plus `offset`.
    scale: vec2f,
    offset: vec2f,
}

// A byte for each channel of the result: which of the source's it takes, or 4 for zero, or 5 for one.
override CHANNELS = 0u;
override AVERAGES = false;
override LINEAR = false;
// Unless this is 0, an axis of the source that is no longer is filtered by area, and any other linearly.
override LONGEST_BY_AREA = 0u;
// Conversions from sRGB of each texel; and then to sRGB and from it, of the result.
override DECODES_TEXELS = false;
override ENCODES = false;
override DECODES = false;
// The source is the stencil of a depth buffer.
override FROM_STENCIL = false;
// The source has 24-bit depths, which the device multiplies by 2^-24 + 2^-47 in place of dividing them by 2^24 - 1.
override READ_HIGH = false;
override BIT = 0u;

@group(0) @binding(0) var<uniform> blit: Blit;
@group(0) @binding(1) var source: $; // for each source

// One triangle over the whole target; the scissor picks the part to write.
@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1) * 4.0 - 1.0, f32(corner & 2) * 2.0 - 1.0, 0.0, 1.0);
}

struct FragmentInput {
    @builtin(position) position: vec4f,
    @builtin(sample_index) sample: u32, // if sample by sample
}

fn in_source(input: FragmentInput) -> vec2f {
    return (floor(input.position.xy) + 0.5) * blit.scale + blit.offset;
}

fn decoded(rgb: vec3f) -> vec3f {
    return select(pow((rgb + 0.055) / 1.055, vec3f(2.4)), rgb / 12.92, rgb <= vec3f(0.04045));
}

// For a source with one sample, `sample` is 0 and names the level.
fn load(at: vec2f, sample: i32) -> vec4f {
    let texel = vec4f(textureLoad(source, clamp(vec2i(floor(at)), vec2i(), vec2i(textureDimensions(source)) - 1), sample));
    if DECODES_TEXELS { return vec4f(decoded(texel.rgb), texel.a); }
    return texel;
}

fn nearest(input: FragmentInput) -> vec4f {
    var sample = 0;
    sample = i32(input.sample); // if sample by sample
    let texel = load(in_source(input), sample);
    if !READ_HIGH { return texel; }
    let steps = round(texel.r * 16777214.0);
    return vec4f(select((steps + texel.r) / 16777216.0, 1.0, texel.r >= 1.0), texel.gba);
}

fn linear(center: vec2f) -> vec4f {
    let at = center - 0.5;
    let lower = mix(load(at, 0), load(at + vec2f(1.0, 0.0), 0), fract(at.x));
    return mix(lower, mix(load(at + vec2f(0.0, 1.0), 0), load(at + 1.0, 0), fract(at.x)), fract(at.y));
}

// The mean over a box of at most three texels a side. A linear sample is the mean over a box of one.
fn by_area(center: vec2f) -> vec4f {
    let width = select(vec2f(1.0), blit.scale, textureDimensions(source) <= vec2u(LONGEST_BY_AREA));
    let start = center - width / 2.0;
    var sum = vec4f();
    for (var tap = 0; tap < 9; tap++) {
        let texel = floor(start) + vec2f(vec2i(tap % 3, tap / 3));
        let weights = max(min(start + width, texel + 1.0) - max(start, texel), vec2f()) / width;
        if weights.x * weights.y > 0.0 { sum += load(texel, 0) * weights.x * weights.y; }
    }
    return sum;
}

fn channel(texel: vec4f, index: u32) -> f32 {
    let taken = (CHANNELS >> (8 * index)) & 255;
    return select(texel[taken & 3], f32(taken & 1), taken >= 4);
}

@fragment
fn copy_color(input: FragmentInput) -> @location(0) vec4f {
    let at = in_source(input);
    var texel = nearest(input);
    if LINEAR { texel = linear(at); }
    if LONGEST_BY_AREA != 0 { texel = by_area(at); }
    if AVERAGES { texel = ((texel + load(at, 1)) + (load(at, 2) + load(at, 3))) / 4.0; }
    let color = vec4f(channel(texel, 0), channel(texel, 1), channel(texel, 2), channel(texel, 3));
    var rgb = color.rgb;
    if ENCODES { rgb = select(1.055 * pow(rgb, vec3f(1.0 / 2.4)) - 0.055, rgb * 12.92, rgb <= vec3f(0.0031308)); }
    if DECODES { rgb = decoded(rgb); }
    return vec4f(rgb, color.a);
}

@fragment
fn write_depth(input: FragmentInput) -> @builtin(frag_depth) f32 {
    return nearest(input).r;
}

@fragment
fn keep_all() {}

// No shader can write stencil, so each bit is set by a draw of its own, in the fragments that survive this.
@fragment
fn keep_stencil_bit(input: FragmentInput) {
    let texel = nearest(input);
    if ((i32(select(texel.g, texel.r, FROM_STENCIL)) >> BIT) & 1) == 0 { discard; }
}
