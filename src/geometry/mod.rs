//! The vertex pipeline on the CPU: transformation, lighting and clipping.
//!
//! It serves feedback, selection and the raster position. For drawing it only surveys where primitives will fall, and
//! gives no position or colour that reaches the screen.

pub mod bounds;
mod clip;
pub mod feedback;
mod lighting;
pub mod position_pass;
mod primitive;
pub mod select;
mod transform;

use glam::Vec4;

pub use self::primitive::{Assembler, Scratch, Sink};
pub use self::transform::Transformer;
use crate::gl::limits::TEXTURE_UNITS;
use crate::state::State;

/// A vertex after transformation and lighting.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vertex {
    pub clip: Vec4,
    /// Window x, y and z, and clip w. Good if the vertex [`is_inside`](Self::is_inside), or has reached a [`Sink`].
    pub position: Vec4,
    pub eye: Vec4,
    /// Primary and secondary, for the front and then the back. In colour-index mode, the index is the primary's red.
    pub colors: [[Vec4; 2]; 2],
    pub tex_coords: [Vec4; TEXTURE_UNITS],
    pub fog: f32,
    /// Whether the polygon edge that starts here is a boundary.
    pub edge: bool,
    /// Whether the vertex is known to need no clipping.
    pub is_inside: bool,
}

impl Vertex {
    #[inline]
    pub fn at_raster_position(state: &State, indexed: bool) -> Self {
        let raster = &state.raster_position;
        let primary = if indexed { Vec4::W.with_x(raster.index) } else { raster.color };
        let (colors, tex_coords) = ([[primary, raster.secondary_color]; 2], raster.tex_coords);
        Self { position: raster.window, colors, tex_coords, fog: raster.distance, ..Self::default() }
    }

    fn lerp(&self, other: &Self, t: f32) -> Self {
        let mix = |a: Vec4, b: Vec4| a + (b - a) * t;
        Self {
            clip: mix(self.clip, other.clip),
            eye: mix(self.eye, other.eye),
            colors: [0, 1].map(|side| [0, 1].map(|kind| mix(self.colors[side][kind], other.colors[side][kind]))),
            tex_coords: std::array::from_fn(|unit| mix(self.tex_coords[unit], other.tex_coords[unit])),
            fog: self.fog + (other.fog - self.fog) * t,
            is_inside: false,
            ..*self
        }
    }
}
