//! Checks with naga the WGSL that a program translates to, for the tests and the fuzzer. It needs no device.

use wgpu::naga::back::{hlsl, msl, pipeline_constants, spv};
use wgpu::naga::{self, valid};

use super::key::{PipelineKey, TargetKey};
use super::shaders;
use super::specialize::specialize;
use crate::gpu::device::TableForm;

/// The source of each stage that a program replaces.
fn program_sources(key: &PipelineKey) -> impl Iterator<Item = String> {
    let target = TargetKey { depth_stencil: Some(wgpu::TextureFormat::Depth24Plus), ..TargetKey::default() };
    let vertex = key.shader.vertex_program.as_ref().map(|_| shaders::vertex(key, TableForm::Buffer));
    vertex.into_iter().chain(key.shader.fragment_program.as_ref().map(|_| shaders::fragment(key, &target)))
}

fn parse(source: &str) -> naga::Module {
    naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)))
}

fn validate(module: &naga::Module, source: &str) -> valid::ModuleInfo {
    let info = valid::Validator::new(valid::ValidationFlags::all(), Default::default()).validate(module);
    info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)))
}

/// Panics unless the key's programs are valid WGSL.
pub fn assert_valid(key: &PipelineKey) {
    program_sources(key).for_each(|source| drop(validate(&parse(&source), &source)));
}

/// Panics unless naga also translates the key's programs for every backend.
pub fn assert_translates(key: &PipelineKey) {
    for source in program_sources(key) {
        let module = specialize(&parse(&source), &[] as &[(&str, u32)]);
        let info = validate(&module, &source);
        let (module, info) = pipeline_constants::process_overrides(&module, &info, None, &Default::default()).unwrap();

        spv::write_vec(&module, &info, &Default::default(), None).unwrap();
        let options = msl::Options { lang_version: (2, 1), ..Default::default() };
        let metal = msl::write_string(&module, &info, &options, &Default::default()).unwrap().1;
        let (mut text, options, stage) = (String::new(), Default::default(), Default::default());
        let direct = hlsl::Writer::new(&mut text, &options, &stage).write(&module, &info, None).unwrap();
        assert!(metal.entry_point_names.iter().all(Result::is_ok));
        assert!(direct.entry_point_names.iter().all(Result::is_ok));
    }
}
