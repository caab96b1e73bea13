//! Typed stand-ins for `GLenum` and `GLbitfield` arguments.

mod ati;
mod capability;
mod debug;
mod fragment;
mod geometry;
mod object;
mod pixel;
mod program;
mod shader;
mod texture;

pub use self::{
    ati::*, capability::*, debug::*, fragment::*, geometry::*, object::*, pixel::*, program::*, shader::*, texture::*,
};

/// An enum whose variants stand for `GL_*` constants. Only this crate implements it.
pub trait GlEnum: super::Sealed + Copy + 'static {
    /// Every variant, in order.
    const ALL: &[Self];

    /// The variant that stands for the constant `value`.
    fn from_gl(value: u32) -> Option<Self>;

    /// The value of this variant's constant.
    fn to_gl(self) -> u32;
}
