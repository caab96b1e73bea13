//! The outputs of a programmable stage.

use glam::Vec4;

use crate::gl::limits::TEXTURE_UNITS;

/// The numbers of the result registers.
pub mod result {
    pub const POSITION: usize = 0;
    /// Front primary, front secondary, back primary, back secondary.
    pub const COLORS: usize = 1;
    pub const FOG: usize = 5;
    pub const POINT_SIZE: usize = 6;
    pub const TEX_COORDS: usize = 7;
    /// Only a vertex shader has it.
    pub const CLIP_VERTEX: usize = TEX_COORDS + crate::gl::limits::TEXTURE_UNITS;
    pub const COUNT: usize = CLIP_VERTEX + 1;

    pub const FRAGMENT_COLORS: usize = 0;
    pub const FRAGMENT_DEPTH: usize = crate::gl::limits::COLOR_ATTACHMENTS;
}

pub struct VertexOutputs(pub [Vec4; result::COUNT]);

impl VertexOutputs {
    pub fn position(&self) -> Vec4 {
        self.0[result::POSITION]
    }

    pub fn clip_vertex(&self) -> Vec4 {
        self.0[result::CLIP_VERTEX]
    }

    pub fn colors(&self) -> [[Vec4; 2]; 2] {
        [0, 2].map(|side| [0, 1].map(|kind| self.0[result::COLORS + side + kind]))
    }

    pub fn fog(&self) -> f32 {
        self.0[result::FOG].x
    }

    pub fn point_size(&self) -> f32 {
        self.0[result::POINT_SIZE].x
    }

    pub fn tex_coords(&self) -> [Vec4; TEXTURE_UNITS] {
        std::array::from_fn(|unit| self.0[result::TEX_COORDS + unit])
    }
}
