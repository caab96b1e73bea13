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
pub use self::types::Scalar;
pub use self::uniforms::{ActiveVariable, Change, UniformShape};
use crate::gl::enums::ShaderType;
use crate::gl::leniency::{Leniency, Strictness};

type Name = std::sync::Arc<str>;

bitflags::bitflags! {
    /// The extensions that `#extension` knows, each of which is also a macro.
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Extensions: u8 {
        const GL_ARB_draw_buffers = 1;
        const GL_ARB_shader_texture_lod = 1 << 1;
        const GL_ARB_texture_rectangle = 1 << 2;
        const GL_EXT_gpu_shader4 = 1 << 3;
    }
}

impl Extensions {
    /// Drivers have always had rectangle textures enabled, and shaders count on it.
    const DEFAULT: Self = Self::GL_ARB_texture_rectangle;
}

/// What a context asks of the compiler and the linker.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub strictness: Strictness,
    /// Whether `sqrt` and `inversesqrt` drop their argument's sign, as Direct3D 9's did.
    pub has_abs_sqrt: bool,
    /// The device's limits.
    pub varying_vectors: usize,
    pub block_words: usize,
}

/// What decides the words, types and built-in names that a shader has.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Dialect {
    stage: ShaderType,
    version: u32,
    extensions: Extensions,
    is_lenient: bool,
    has_abs_sqrt: bool,
}

impl Dialect {
    /// Whether a leniency applies. Nothing is logged here: [`compile`] tells of the error that the leniency has passed over.
    fn allows(self, _: Leniency) -> bool {
        self.is_lenient
    }

    /// Whether the shader may use what GLSL 1.20 added.
    fn has_120(self) -> bool {
        self.version >= 120 || self.allows(Leniency::Version120)
    }

    /// Whether the shader may do what GLSL 1.20 took away.
    fn has_110(self) -> bool {
        self.version < 120 || self.allows(Leniency::OlderRules)
    }

    fn has(self, extension: Extensions) -> bool {
        self.extensions.contains(extension) || self.allows(Leniency::EveryExtension)
    }

    fn has_shader4(self) -> bool {
        self.has(Extensions::GL_EXT_gpu_shader4)
    }
}

/// Only a shader that the specification refuses is compiled leniently, so no leniency can change a valid one's meaning.
fn compile(
    stage: ShaderType,
    strings: &[impl AsRef<[u8]>],
    options: Options,
    warnings: &mut String,
) -> log::Result<ir::Unit> {
    let mut compile_as = |is_lenient| {
        warnings.clear();
        let has_abs_sqrt = options.has_abs_sqrt;
        let dialect = Dialect { stage, version: 110, extensions: Extensions::DEFAULT, is_lenient, has_abs_sqrt };
        let preprocess::Preprocessed { tokens, dialect, is_all_invariant } =
            preprocess::preprocess(dialect, strings, &[], warnings)?;
        let unit = check::check(&parser::parse(&tokens, dialect)?, dialect, 4 * options.varying_vectors)?;
        Ok(ir::Unit { is_all_invariant, ..unit })
    };
    match compile_as(false) {
        // Some programs take any text in the info log for a failure, so this goes to glbegin's log alone.
        Err(log::Error { line, reason }) if options.strictness == Strictness::Lenient => {
            compile_as(true).inspect(|_| {
                ::log::warn!(
                    "allowed, against the specification: a shader's line {}: {reason}",
                    line.unwrap_or_default()
                )
            })
        }
        unit => unit,
    }
}
