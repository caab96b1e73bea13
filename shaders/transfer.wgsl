// Copies between images that wgpu cannot make directly: scaled, flipped or converted, or of depth and stencil.
// Depth and stencil travel as RGBA8: 24 bits of depth in red, green and blue, and stencil in alpha.

struct Transfer {
    // The source pixel is the target pixel times `scale`, plus `offset`.
    scale: vec2f,
    offset: vec2f,
}

// A byte for each channel of the result: which of the source's it takes, or 4 for zero, or 5 for one.
override CHANNELS = 0u;
// An sRGB view converts on access; GL's values must pass through it unchanged.
override SOURCE_IS_SRGB = false;
override TARGET_IS_SRGB = false;

@group(0) @binding(0) var<uniform> transfer: Transfer;
@group(0) @binding(1) var source: texture_2d<f32>;
@group(0) @binding(2) var filters: sampler;
@group(0) @binding(3) var depths: texture_depth_2d;
@group(0) @binding(4) var stencils: texture_2d<u32>;
@group(0) @binding(5) var sampled_depths: texture_depth_multisampled_2d;
@group(0) @binding(6) var sampled_stencils: texture_multisampled_2d<u32>;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) instance: u32,
}

// One triangle over the whole target; the scissor picks the part to write.
@vertex
fn cover(@builtin(vertex_index) corner: u32, @builtin(instance_index) instance: u32) -> Corner {
    return Corner(vec4f(f32(corner & 1) * 4.0 - 1.0, f32(corner & 2) * 2.0 - 1.0, 0.0, 1.0), instance);
}

fn channel(texel: vec4f, index: u32) -> f32 {
    let taken = (CHANNELS >> (8 * index)) & 255;
    return select(texel[taken & 3], f32(taken & 1), taken >= 4);
}

@fragment
fn copy_color(in: Corner) -> @location(0) vec4f {
    let at = (in.position.xy * transfer.scale + transfer.offset) / vec2f(textureDimensions(source));
    let texel = textureSample(source, filters, at);
    let color = vec4f(channel(texel, 0), channel(texel, 1), channel(texel, 2), channel(texel, 3));
    var rgb = color.rgb;
    if SOURCE_IS_SRGB { rgb = select(1.055 * pow(rgb, vec3f(1.0 / 2.4)) - 0.055, rgb * 12.92, rgb <= vec3f(0.0031308)); }
    if TARGET_IS_SRGB { rgb = select(pow((rgb + 0.055) / 1.055, vec3f(2.4)), rgb / 12.92, rgb <= vec3f(0.04045)); }
    return vec4f(rgb, color.a);
}

fn pack(depth: f32, stencil: u32) -> vec4f {
    return unpack4x8unorm(min(u32(round(depth * 16777215.0)), 0xffffff) | (stencil << 24));
}

@fragment
fn pack_depth(in: Corner) -> @location(0) vec4f {
    let pixel = vec2i(in.position.xy);
    return pack(textureLoad(depths, pixel, 0), textureLoad(stencils, pixel, 0).r);
}

@fragment
fn pack_first_sample(in: Corner) -> @location(0) vec4f {
    let pixel = vec2i(in.position.xy);
    return pack(textureLoad(sampled_depths, pixel, 0), textureLoad(sampled_stencils, pixel, 0).r);
}

fn packed_source(position: vec2f) -> u32 {
    let last = vec2i(textureDimensions(source)) - 1;
    return pack4x8unorm(textureLoad(source, clamp(vec2i(floor(position * transfer.scale + transfer.offset)), vec2i(), last), 0));
}

@fragment
fn write_depth(in: Corner) -> @builtin(frag_depth) f32 {
    return f32(packed_source(in.position.xy) & 0xffffff) / 16777215.0;
}

// No shader can write stencil, so each bit is set by a draw of its own, in the fragments that survive this.
@fragment
fn keep_stencil_bit(in: Corner) {
    if ((packed_source(in.position.xy) >> (24 + in.instance)) & 1) == 0 { discard; }
}
