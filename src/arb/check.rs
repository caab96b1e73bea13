//! What must hold of any text, for the tests and the fuzzer.

use super::Program;
use crate::gl::attribute::Layout;
use crate::gl::enums::ProgramTarget;
use crate::gl::leniency::Strictness;
use crate::gpu::key::PipelineKey;
use crate::gpu::validate;

/// Panics unless the text is refused or becomes a valid shader. Returns whether it was accepted.
pub fn check_program(target: ProgramTarget, text: &[u8]) -> bool {
    let mut program = Program::new(target);
    if let Err(error) = program.load(text, Strictness::Lenient) {
        assert!(error.position <= text.len());
    }
    let Some((_, code)) = program.loaded.clone() else { return false };
    let mut key = PipelineKey { inputs: code.inputs.union(Layout::POSITION), ..PipelineKey::default() };
    match target {
        ProgramTarget::Vertex => key.shader.vertex_program = Some(code),
        ProgramTarget::Fragment => key.shader.fragment_program = Some(code),
    }
    validate::assert_valid(&key);
    true
}
