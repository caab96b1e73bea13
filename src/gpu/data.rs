//! The structs that shaders read. A test holds each field's offset against the WGSL's.

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3, Vec4};

use crate::gl::limits::{CLIP_PLANES, LIGHTS, PROGRAM_PARAMETERS, TEXTURE_UNITS};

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
        target_size: [f32; 2],
        fog_density: f32,
        fog_end: f32,
        fog_scale: f32,
        alpha_reference: f32,
        index_mask: u32,
        destination_stride: u32,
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
        layer: u32,
        planes: Mat4,
        matrix: Mat4,
    }

    Light {
        ambient: Vec4,
        diffuse: Vec4,
        specular: Vec4,
        place: Vec3,
        spot_exponent: f32,
        spot_direction: Vec3,
        spot_cutoff_cosine: f32,
        attenuation: Vec4,
    }

    Lights { scene_ambient: Vec4, sources: [Light; LIGHTS] }

    EyeTransform { modelview: Mat4, normal: [Vec4; 3] }

    Material { ambient: Vec4, diffuse: Vec4, specular: Vec4, emission: Vec3, shininess: f32 }

    FirstRows { clip_from_object: Mat4, eye: EyeTransform, materials: [Material; 2] }

    Transfer { scale: [f32; 2], offset: [f32; 2] }
}

/// Which row of each table a vertex or instance uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Rows {
    pub clip: u16,
    pub eye: u16,
    pub material: u16,
    pub layer: u16,
}

impl Rows {
    /// As the first slot of an instance.
    pub fn to_slot(self) -> Vec4 {
        bytemuck::cast([self, Self::default()])
    }

    pub fn of_instance(first_slot: Vec4) -> Self {
        bytemuck::cast::<_, [Self; 2]>(first_slot)[0]
    }
}

/// The uniform blocks, in the order of their bindings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Uniform {
    Raster,
    Lights,
    Units,
    FirstRows,
    VertexParameters,
    FragmentParameters,
}

impl Uniform {
    pub const COUNT: usize = 6;
    pub const SIZES: [usize; Self::COUNT] = [
        size_of::<Raster>(),
        size_of::<Lights>(),
        size_of::<Unit>() * TEXTURE_UNITS,
        size_of::<FirstRows>(),
        size_of::<Vec4>() * PROGRAM_PARAMETERS,
        size_of::<Vec4>() * PROGRAM_PARAMETERS,
    ];
    /// wgpu's default limit on the alignment of a uniform block.
    pub const ALIGNMENT: usize = 256;
}

/// Bytes from one row of texels to the next, in a buffer that an image is copied to or from.
pub fn row_bytes(width: u32) -> u32 {
    (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
