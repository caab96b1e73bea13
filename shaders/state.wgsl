// What both stages share: the constants that specialise a pipeline, and the uniforms. src/gpu/pipeline/key.rs sets the
// constants, and src/gpu/pipeline/data.rs mirrors the structs.

enable clip_distances; // if the device clips
diagnostic(off, derivative_uniformity);

// The bit fields of the packed words, and the codes in them: see src/gpu/pipeline/bit_fields.rs.
const $ = #u; // for each constant

override USES_EYE = false;
override USES_NORMAL = false;
override LOCAL_VIEWER = false;
override SPECULAR = false;
override SEPARATE_SPECULAR = false;
override NORMALIZE = false;
override FLAT = false;
override COLOR_SUM = false;
override FOG_FROM_COORD = false;
override RADIAL_FOG = false;
override SIGNED_FOG = false;
override ALPHA_TO_ONE = false;
override ALPHA_TO_COVERAGE = false;
// One more than the only sample that is drawn, or 0.
override ONLY_SAMPLE = 0u;
// Colour-index mode: the index travels in red, unclamped.
override INDEXED = false;
// A colour buffer has more than 8 bits; or holds floats, so that fragments are not clamped.
override DEEP = false;
override UNCLAMPED = false;
override UNCLAMPED_VERTICES = false;
override FIRST_PROVOKES = false;
// The device draws points, of one pixel or else of `raster.point_size`.
override SNAP_TO_PIXEL = false;
override SIZED_POINTS = false;
// wgpu has one blend constant; when GL needs two, the source's is applied here.
override WEIGH_SOURCE = false;
// The first two units' layers of their texture arrays come from the vertex's rows, a byte each.
override LAYER_IN_ROWS = false;
// Every vertex of the draw names the same material.
override ONE_MATERIAL = false;
// The vertices are corners of a rectangle of pixels, and are given their places in the window.
override IN_WINDOW = false;
override HIDES_UNIFORMS = false;
// The compiler takes no derivative in a loop whose length varies between pixels, unless it can unroll that loop.
override UNROLLS_DERIVATIVES = false;
override MULTISAMPLED = false;
override ATTENUATED = false;
override SIZED_BY_PROGRAM = false;
override UPRIGHT_SPRITES = false;
// What becomes of a polygon's quads depends on the way that it faces, or on its slope.
override SIDED = false;
override CLOCKWISE = false;
// The user's clip planes apply.
override CLIPPED = false;
// The near and far planes do not clip.
override DEPTH_CLAMP = false;

// What the draw holds, if its shader fetches the vertices itself.
override HAS_VERTICES = false;
override HAS_POINTS = false;
override HAS_SEGMENTS = false;
override HAS_OUTLINES = false;
override DEVICE_MESH = false;
// The number of vectors in each vertex.
override STRIDE = 0u;

override LIGHT_KINDS = 0u;

// A bit for each material colour that follows the vertex's: four for the front, four for the back.
override TRACKED = 0u;

override FOG = 0u;

// The outcomes of the alpha comparison that discard: 1 for less, 2 for equal, 4 for greater.
override ALPHA_FAILS = 0u;
// 16 plus the operation's truth table, or 0 for none.
override LOGIC_OP = 0u;

// The SIDE words, which say how each side of a polygon is rasterized. Points and lines have the same for both.
override FRONT = 0u;
override BACK = 0u;

// For each texture unit, the words that texgen.wgsl, sample.wgsl and combine.wgsl take apart.
override COORDS_# = 0u; override SAMPLING_# = 0u; override RGB_# = 0u; override ALPHA_# = 0u; // for each unit

struct Raster {
    // From GL's clip coordinates to those of the whole target, through the viewport.
    clip_scale: vec4f,
    clip_offset: vec4f,
    // From there to wgpu's, whose viewport may be larger.
    guard_scale: vec4f,
    fog_color: vec4f,
    source_weight: vec4f,
    // Half the viewport's size, and its centre.
    viewport: vec4f,
    // The scale and the offset from window coordinates to wgpu's.
    from_window: vec4f,
    // The ends of the depth range, least first, for a device that cannot clamp depths.
    depth_range: vec2f,
    // The samples that GL_SAMPLE_COVERAGE keeps.
    sample_mask: u32,
    // The channel of the count target that an emulated occlusion query counts in.
    count_channel: u32,
    point_attenuation: vec3f,
    point_fade_threshold: f32,
    point_size_range: vec2f,
    // For a polygon's outline, and for the device's own points. Other points and lines bring their own.
    point_size: f32,
    line_width: f32,
    // The polygon offset, for depths from 0 to 1: by the slope, as a constant, and as a share of the depth.
    offset_factor: f32,
    offset_constant: f32,
    offset_share: f32,
    line_repeat: f32,
    // The weights of clip z and w in a z that the view volume bounds by -w and w.
    view_depth: vec2f,
    fog_density: f32,
    fog_end: f32,
    fog_scale: f32,
    alpha_reference: f32,
    index_mask: u32,
    line_pattern: u32,
    clip_planes: array<vec4f, 6>,
    stipple: array<vec4u, 8>,
}

struct Unit {
    color: vec4f,
    border_color: vec4f,
    // The base level's size without its border.
    size: vec3f,
    last_level: f32,
    lod_bias: f32,
    min_lod: f32,
    max_lod: f32,
    padding: u32,
    planes: mat4x4f,
    matrix: mat4x4f,
}

@group(0) @binding(0) var<uniform> raster: Raster;
// By the number of a set of coordinates, and by that of a texture's slot.
@group(0) @binding(4) var<uniform> units: array<Unit, 32>;
// A byte for each texture slot.
@group(0) @binding(6) var<uniform> layers: array<vec4u, 2>;

// The layer of its array that a texture slot samples.
fn layer_in_slot(slot: u32) -> u32 {
    return (layers[slot / 16][slot / 4 % 4] >> (8 * (slot % 4))) & 255;
}

// One of an array of bit fields. A field's constant has its first bit in the second byte, and its width in the first.
fn item(word: u32, first: u32, index: u32) -> u32 {
    let bits = first & 255;
    return (word >> ((first >> 8) + index * bits)) & ((1u << bits) - 1u);
}

fn field(word: u32, which: u32) -> u32 {
    return item(word, which, 0);
}

fn items(word: u32, first: u32) -> vec4u {
    return vec4u(item(word, first, 0), item(word, first, 1), item(word, first, 2), item(word, first, 3));
}

// The texel that holds an element of a table, if the table is a texture.
fn in_data_texture(index: u32) -> vec2u {
    return vec2u(index & (DATA_TEXTURE_WIDTH - 1), index >> countTrailingZeros(DATA_TEXTURE_WIDTH));
}

// A fragment's colour, as its buffer's range allows.
fn limited(color: vec4f) -> vec4f {
    return select(saturate(color), color, UNCLAMPED);
}

// pow() is undefined at zero, where GL says that 0^0 is 1.
fn power(base: f32, exponent: f32) -> f32 {
    return select(select(0.0, 1.0, exponent == 0.0), pow(base, exponent), base > 0.0);
}

fn unit_vector(v: vec3f) -> vec3f {
    let square = dot(v, v);
    return v * select(0.0, inverseSqrt(square), square > 0.0);
}

// The outcome of a comparison, as the low bits of GL_LESS, GL_EQUAL and GL_GREATER have it.
fn outcome(value: f32, reference: f32) -> u32 {
    return select(select(4u, 2u, value == reference), 1u, value < reference);
}

// The size of a point or a line that is neither smooth nor multisampled.
fn whole_size(size: f32) -> f32 {
    return max(floor(size + 0.5), 1.0);
}

// The sprite coordinate of a position in a point's square, which runs from 0 at the lower left to 1.
fn sprite_coord(unit: vec2f) -> vec2f {
    return vec2f(unit.x, select(1.0 - unit.y, unit.y, UPRIGHT_SPRITES));
}
