//! What must hold of any text, for the tests and the fuzzer.

use wgpu::naga;

use super::Program;
use crate::gl::attribute::Layout;
use crate::gl::enums::ProgramTarget;
use crate::gpu::key::{PipelineKey, TargetKey};
use crate::gpu::{TableForm, shaders};

/// Panics unless the text is refused or becomes a valid shader. Returns whether it was accepted.
pub fn check_program(target: ProgramTarget, text: &[u8]) -> bool {
    let mut program = Program::new(target);
    if let Err(error) = program.load(text) {
        assert!(error.position <= text.len());
    }
    let Some((_, code)) = program.loaded else { return false };
    let mut key = PipelineKey { inputs: code.inputs.union(Layout::POSITION), ..PipelineKey::default() };
    let buffers = TargetKey { depth_stencil: Some(wgpu::TextureFormat::Depth24Plus), ..TargetKey::default() };
    let source = if target == ProgramTarget::Vertex {
        key.shader.vertex_program = Some(code);
        shaders::vertex(&key, TableForm::Buffer)
    } else {
        key.shader.fragment_program = Some(code);
        shaders::fragment(&key, &buffers)
    };
    let module =
        naga::front::wgsl::parse_str(&source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
    naga::valid::Validator::new(naga::valid::ValidationFlags::all(), Default::default()).validate(&module).unwrap();
    true
}
