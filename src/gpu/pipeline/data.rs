//! The structs that shaders read. A test holds each field's offset against the WGSL's.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3, Vec4};

use crate::gl::limits::{BLOCK_WORDS, CLIP_PLANES, IMAGE_UNITS, LIGHTS};
use crate::gpu::device::UNIFORM_BLOCKS;

macro_rules! shader_structs {
    ($($(#[$meta:meta])* $name:ident { $($field:ident: $type:ty),* $(,)? })*) => {
        $(
            $(#[$meta])*
            #[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
            #[repr(C)]
            pub struct $name { $(pub $field: $type),* }
        )*

        /// Each struct's name and size, and its fields' names and offsets.
        #[cfg(test)]
        pub const LAYOUTS: &[(&str, usize, &[(&str, usize)])] = &[$((
            stringify!($name),
            size_of::<$name>(),
            &[$((stringify!($field), std::mem::offset_of!($name, $field))),*],
        )),*];
    };
}

shader_structs! {
    Raster {
        clip_scale: Vec4,
        clip_offset: Vec4,
        guard_scale: Vec4,
        fog_color: Vec4,
        source_weight: Vec4,
        viewport: Vec4,
        from_window: Vec4,
        depth_range: [f32; 2],
        sample_mask: u32,
        count_channel: u32,
        point_attenuation: Vec3,
        point_fade_threshold: f32,
        point_size_range: [f32; 2],
        point_size: f32,
        line_width: f32,
        offset_factor: f32,
        offset_constant: f32,
        offset_share: f32,
        line_repeat: f32,
        view_depth: [f32; 2],
        fog_density: f32,
        fog_end: f32,
        fog_scale: f32,
        alpha_reference: f32,
        index_mask: u32,
        line_pattern: u32,
        clip_planes: [Vec4; CLIP_PLANES],
        stipple: [u32; 32],
    }

    Unit {
        color: Vec4,
        border_color: Vec4,
        size: Vec3,
        last_level: f32,
        lod_bias: f32,
        min_lod: f32,
        max_lod: f32,
        padding: u32,
        planes: Mat4,
        matrix: Mat4,
    }

    Light {
        ambient: Vec4,
        diffuse: Vec4,
        specular: Vec4,
        position_or_direction: Vec3,
        spot_exponent: f32,
        spot_direction: Vec3,
        spot_cutoff_cosine: f32,
        attenuation: Vec4,
    }

    Lights { scene_ambient: Vec4, sources: [Light; LIGHTS] }

    EyeTransform { modelview: Mat4, normal: [Vec4; 3] }

    Material { ambient: Vec4, diffuse: Vec4, specular: Vec4, emission: Vec4, shininess: Vec4 }

    FirstRows { clip_from_object: Mat4, eye: EyeTransform, materials: [Material; 2] }

    Sum { words: [u32; 2], corner: [i32; 2], end: [i32; 2], channel: u32, padding: u32 }

    Blit { scale: [f32; 2], offset: [f32; 2] }
}

/// Which row of each table a vertex or instance uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Rows {
    pub clip: u16,
    pub eye: u16,
    pub material: u16,
    /// The array layers of the first units' textures.
    pub layers: [u8; LAYERS_IN_ROWS],
}

pub const LAYERS_IN_ROWS: usize = 2;

/// The layer of its array that each texture slot samples, unless the rows give that.
pub type Layers = [u8; 2 * IMAGE_UNITS];

impl Rows {
    pub fn with_material(self, material: u16) -> Self {
        Self { material, ..self }
    }
}

/// The first vector of each instance of a device mesh.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    pub rows: Rows,
    /// The point size or the line width.
    pub size: f32,
    /// The index that the stipple count of the mesh's quad 0 has or would have; or [`NO_COUNTS`].
    pub count: u32,
}

/// Marks an instance in which every quad restarts its stipple.
pub const NO_COUNTS: u32 = 1 << 31;

/// The first vector of a streamed draw, which says where the draw starts in each stream.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct StreamStarts {
    pub vector: u32,
    pub row: u32,
    pub quad: u32,
    pub count: u32,
}

/// In the streams, an index below this is a vertex's, and the rest count the corners of quads.
pub const FIRST_CORNER: u32 = 1 << 21;
/// A quad's two triangles.
pub const QUAD_CORNERS: [u32; 6] = [0, 1, 2, 0, 2, 3];

/// The uniform blocks, in the order of their bindings. lavapipe 22.3 crashes on a branch that depends on any but
/// the first three of a stage, so those that positions come from go first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Uniform {
    Raster,
    FirstRows,
    VertexParameters,
    FragmentParameters,
    Units,
    Lights,
    Layers,
}

impl Uniform {
    pub const COUNT: usize = UNIFORM_BLOCKS as usize;
    pub const SIZES: [usize; Self::COUNT] = [
        size_of::<Raster>(),
        size_of::<FirstRows>(),
        size_of::<f32>() * BLOCK_WORDS,
        size_of::<f32>() * BLOCK_WORDS,
        size_of::<Unit>() * 2 * IMAGE_UNITS,
        size_of::<Lights>(),
        size_of::<Layers>(),
    ];
}
