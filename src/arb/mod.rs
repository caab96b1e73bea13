//! ARB_vertex_program and ARB_fragment_program: the assembly language, parsed once, then translated to WGSL for the
//! device and interpreted where the vertex pipeline runs on the CPU.

pub mod ati;
#[cfg(any(test, fuzzing))]
mod check;
mod code;
mod interpret;
mod lexer;
mod parser;
mod wgsl;

use std::sync::Arc;

use glam::Vec4;

#[cfg(any(test, fuzzing))]
pub use self::check::check_program;
pub use self::code::Code;
pub use self::lexer::SyntaxError;
use crate::gl::enums::ProgramTarget;
use crate::gl::leniency::Strictness;
use crate::gl::limits::PROGRAM_PARAMETERS;
use crate::gpu::key::ProgramCode;
use crate::object::Object;

pub type Parameters = [Vec4; PROGRAM_PARAMETERS];

/// A program object.
#[derive(Debug)]
pub struct Program {
    pub target: ProgramTarget,
    pub text: Vec<u8>,
    pub loaded: Option<(Arc<Code>, ProgramCode)>,
    pub local: Box<Parameters>,
}

impl Program {
    pub fn new(target: ProgramTarget) -> Self {
        Self { target, text: Vec::new(), loaded: None, local: Box::new([Vec4::ZERO; PROGRAM_PARAMETERS]) }
    }

    /// On failure the program stays as it was.
    pub fn load(&mut self, text: &[u8], strictness: Strictness) -> Result<(), SyntaxError> {
        let code = parser::parse(self.target, text, strictness)?;
        let shader = ProgramCode::new(wgsl::translate(&code));
        if let Some((_, old)) = self.loaded.replace((Arc::new(code), shader)) {
            old.retire();
        }
        self.text = text.to_vec();
        Ok(())
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if let Some((_, shader)) = &self.loaded {
            shader.retire();
        }
    }
}

/// What a context has for one target.
pub struct Stage {
    pub default: Object<Program>,
    pub bound: Object<Program>,
    pub env: Box<Parameters>,
}

impl Stage {
    pub fn new(target: ProgramTarget) -> Self {
        let default = Object::new(0, Program::new(target));
        Self { bound: default.clone(), default, env: Box::new([Vec4::ZERO; PROGRAM_PARAMETERS]) }
    }
}

#[cfg(test)]
mod tests;
