//! GLSL 1.10 and 1.20, in stages with plain data between them:
//!
//! source → [`lexer`], [`preprocess`] → tokens → [`parser`] → [`syntax`] → [`check`] → [`ir`] → [`link`]
//!
//! A linked stage is then written as WGSL for naga, and interpreted where the vertex pipeline runs on the CPU. Section
//! numbers in this folder are those of the GLSL 1.20 specification.

#[macro_use]
mod log;

mod block;
mod check;
mod executable;
#[cfg(any(test, fuzzing))]
mod fuzzing;
mod interpret;
mod ir;
mod lexer;
mod limits;
mod link;
mod linked;
mod object;
mod parser;
mod preprocess;
mod primitive;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod types;
mod uniforms;
mod wgsl;

pub use self::executable::Executable;
#[cfg(fuzzing)]
pub use self::fuzzing::check_shaders;
pub use self::interpret::Machine;
pub use self::linked::Linked;
pub use self::object::{Named, Program, Shader};
pub use self::uniforms::{ActiveVariable, Change, UniformShape};
use crate::gl::enums::ShaderType;

type Name = std::sync::Arc<str>;

bitflags::bitflags! {
    /// The extensions that `#extension` knows, each of which is also a macro.
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Extensions: u8 {
        const GL_ARB_draw_buffers = 1;
        const GL_ARB_shader_texture_lod = 1 << 1;
        const GL_ARB_texture_rectangle = 1 << 2;
    }
}

impl Extensions {
    /// Drivers have always had rectangle textures enabled, and shaders count on it.
    const DEFAULT: Self = Self::GL_ARB_texture_rectangle;
}

/// What decides the words, types and built-in names that a shader has.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Dialect {
    stage: ShaderType,
    version: u32,
    extensions: Extensions,
}

impl Dialect {
    fn is_120(self) -> bool {
        self.version >= 120
    }
}

/// `varying_vectors` is the device's limit.
fn compile(
    stage: ShaderType,
    strings: &[impl AsRef<[u8]>],
    varying_vectors: usize,
    warnings: &mut String,
) -> log::Result<ir::Unit> {
    let preprocess::Preprocessed { tokens, dialect, is_all_invariant } =
        preprocess::preprocess(stage, strings, &[], warnings)?;
    let unit = check::check(&parser::parse(&tokens, dialect)?, dialect, 4 * varying_vectors)?;
    Ok(ir::Unit { is_all_invariant, ..unit })
}
