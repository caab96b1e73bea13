//! The implementation's limits. All but [`SIZE`], [`VARYING_VECTORS`] and [`BLOCK_WORDS`] are the same on every adapter.

pub const LIGHTS: usize = 8;
pub const CLIP_PLANES: usize = 6;
/// The texture units that have coordinates and a fixed-function environment.
pub const TEXTURE_UNITS: usize = 8;
/// The texture units that programs and shaders can sample, in one stage or in both together.
pub const IMAGE_UNITS: usize = 16;
pub const VERTEX_ATTRIBS: u32 = 16;
/// Also the most draw buffers.
pub const COLOR_ATTACHMENTS: usize = 8;

pub const MODELVIEW_STACK_DEPTH: usize = 32;
pub const PROJECTION_STACK_DEPTH: usize = 32;
pub const TEXTURE_STACK_DEPTH: usize = 10;
pub const ATTRIB_STACK_DEPTH: usize = 16;
pub const NAME_STACK_DEPTH: usize = 64;
pub const LIST_NESTING: u32 = 64;

pub const DEBUG_GROUP_STACK_DEPTH: usize = 64;
pub const DEBUG_LOGGED_MESSAGES: usize = 128;
/// The length of a debug message in bytes, with the zero that ends a string in C.
pub const DEBUG_MESSAGE_LENGTH: usize = 4096;
pub const LABEL_LENGTH: usize = 256;

/// The side of the largest framebuffer, viewport and texture, but a 3D one, on a device that allows it.
pub const SIZE: u32 = 16384;
pub const TEXTURE_3D_SIZE: u32 = 512;
pub const TEXTURE_LEVELS: usize = SIZE.ilog2() as usize + 1;
pub const TEXTURE_LOD_BIAS: f32 = 16.0;
/// The offsets that EXT_gpu_shader4 promises for a lookup. Any other works as well.
pub const TEXEL_OFFSETS: [i32; 2] = [-8, 7];
pub const ANISOTROPY: f32 = 16.0;

/// The largest buffer object, and the largest image that one command moves, in bytes.
pub const BYTES: usize = 1 << 30;
/// The most names that one `glGen*` call hands out.
pub const NAMES_AT_ONCE: u32 = 1 << 24;
/// The most points in one `glEvalMesh`.
pub const MESH_POINTS: u64 = 1 << 26;

/// The most elements that are converted at once and drawn by index. A longer draw goes in chunks.
pub const INDEXED_ELEMENTS: usize = 3 << 17;

pub const EVAL_ORDER: u32 = 30;
pub const PIXEL_MAP_TABLE: usize = 256;
pub const PALETTE_ENTRIES: u32 = 1 << 16;
pub const POINT_SIZE: f32 = 255.0;
pub const LINE_WIDTH: f32 = 255.0;
/// Smooth points and lines take any size; this is the step that `glGet` reports.
pub const SIZE_GRANULARITY: f32 = 0.125;
/// The one sample count besides 1 that every wgpu adapter has.
pub const SAMPLES: u32 = 4;

pub const PROGRAM_MATRICES: usize = 8;
pub const PROGRAM_STACK_DEPTH: usize = 4;
pub const PROGRAM_INSTRUCTIONS: usize = 4096;
pub const PROGRAM_TEXTURE_INSTRUCTIONS: usize = 128;
pub const PROGRAM_TEMPORARIES: usize = 256;
/// The vectors that one program reads, and also the number of environment and of local parameters.
pub const PROGRAM_PARAMETERS: usize = UNIFORM_COMPONENTS / 4;
pub const PROGRAM_BYTES: usize = 1 << 20;

/// The uniform components of each stage. A `vec3` takes four, and so does a column of three.
pub const UNIFORM_COMPONENTS: usize = 4096;
/// On a device that allows so many.
pub const VARYING_VECTORS: usize = 16;
/// The words of a stage's uniforms and its constant tables together.
pub const BLOCK_WORDS: usize = 1 << 14;
