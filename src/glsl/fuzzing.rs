//! What must hold of any source, for the tests and the fuzzer.

use std::sync::Arc;

use super::linked::{Linked, link};
use super::{Machine, Options, compile};
use crate::gl::attribute::{Attributes, Layout};
use crate::gl::enums::{ShaderType, TextureTarget};
use crate::gl::leniency::Strictness;
use crate::gl::limits::{BLOCK_WORDS, VARYING_VECTORS};
use crate::gpu::key::{PipelineKey, SampleMethod};
use crate::gpu::validate;
use crate::shader::Environment;
use crate::state::{Matrices, State};

pub(super) const OPTIONS: Options = Options {
    strictness: Strictness::Lenient,
    has_abs_sqrt: false,
    varying_vectors: VARYING_VECTORS,
    block_words: BLOCK_WORDS,
};

/// Panics unless the shaders are refused, or link to a program that runs on the CPU and that naga translates for every
/// backend. Returns whether they linked. A form feed parts one shader from the next, and each is for the stage that it
/// compiles in.
pub fn check_shaders(text: &[u8]) -> bool {
    let unit = |(number, source): (usize, &[u8])| {
        let mut stages = [ShaderType::Vertex, ShaderType::Fragment];
        stages.rotate_left(number % 2);
        stages.into_iter().find_map(|stage| compile(stage, &[source], OPTIONS, &mut String::new()).ok().map(Arc::new))
    };
    let units: Option<Vec<_>> = text.split(|&byte| byte == 0x0c).enumerate().map(unit).collect();
    let Some(linked) = units.and_then(|units| link(&units, &Default::default(), OPTIONS).ok()) else {
        return false;
    };
    validate::assert_translates(&key(&linked));
    if let Some(vertex) = &linked.stages[0] {
        let (state, matrices) = (State::default(), Matrices::default());
        let environment = || Environment { state: &state, matrices: &matrices, materials: state.lighting.materials };
        let mut parameters = Vec::new();
        linked.uniforms.append_block(vertex, environment, &mut parameters);
        Machine::new(vertex, &parameters, &environment(), &[]).run(&Attributes::default());
    }
    true
}

/// A pipeline key for the program, in which every other texture is complete.
fn key(linked: &Linked) -> PipelineKey {
    let [vertex, fragment] = linked.stages.each_ref().map(|stage| Some(stage.as_ref()?.shader.clone()));
    let inputs = vertex.iter().fold(Layout::POSITION, |inputs, code| inputs.union(code.inputs));
    let mut key = PipelineKey { inputs, ..PipelineKey::default() };
    for lookup in vertex.iter().chain(&fragment).flat_map(|code| code.lookups.iter().step_by(2)) {
        key.shader.units.get_mut(lookup.slot).method = Some(match lookup.target {
            _ if lookup.is_shadow && (lookup.is_biased || lookup.target == TextureTarget::CubeMap) => {
                SampleMethod::Manual
            }
            _ if lookup.is_shadow => SampleMethod::Shadow,
            TextureTarget::Texture3D => SampleMethod::Texture3D,
            TextureTarget::CubeMap => SampleMethod::SeamlessCube,
            _ => SampleMethod::Plain,
        });
    }
    (key.shader.vertex_program, key.shader.fragment_program) = (vertex, fragment);
    key
}
