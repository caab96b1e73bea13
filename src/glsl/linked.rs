//! A linked program: its stages, and the attributes and uniforms that the API sees.

use std::sync::Arc;

use foldhash::HashMap;

use super::block::Block;
use super::executable::Executable;
use super::ir::Unit;
use super::link::{self, Input, Stage, attributes, outputs};
use super::log::Result;
use super::uniforms::{ActiveVariable, Uniforms};
use super::{Name, Options, wgsl};
use crate::gl::limits::IMAGE_UNITS;
use crate::gpu::key::{ProgramCode, ProgramSource};

#[derive(Debug)]
pub struct Linked {
    /// The executable of each [`ShaderType`](crate::ShaderType).
    pub stages: [Option<Arc<Executable>>; 2],
    pub uniforms: Uniforms,
    /// The fragment shader's own outputs, each with its first draw buffer.
    outputs: Vec<(Name, usize)>,
}

/// The locations that the API has asked for, by name.
#[derive(Debug, Default)]
pub struct Locations {
    pub attributes: HashMap<String, u32>,
    pub outputs: HashMap<String, u32>,
}

pub fn link(units: &[Arc<Unit>], locations: &Locations, options: Options) -> Result<Linked> {
    let ([vertex, fragment], packing) = link::stages(units, options)?;
    let outputs = fragment.as_ref().map_or(Ok(Vec::new()), |stage| outputs::assign(stage, &locations.outputs))?;
    let has_fragment_shader = fragment.is_some();
    let executable = |stage: Stage| -> Result<Arc<Executable>> {
        let block = Block::of(&stage, options.block_words)?;
        let inputs = attributes::assign(&stage, &locations.attributes)?;
        let is_position = |name: &str| matches!(name, "gl_Position" | "gl_ClipVertex");
        let is_drawn = |name: &str, element| {
            !has_fragment_shader || is_position(name) || name == "gl_PointSize" || packing.reads(name, element)
        };
        let source = ProgramSource {
            not_for_position: attributes::unused_by(&stage, &inputs, |name, _| is_position(name)),
            not_for_fragments: attributes::unused_by(&stage, &inputs, is_drawn),
            ..wgsl::translate(&stage, &block, &inputs, &packing, &outputs)
        };
        Ok(Arc::new(Executable { stage, block, inputs, shader: ProgramCode::new(source) }))
    };
    let stages = [vertex.map(executable).transpose()?, fragment.map(executable).transpose()?];
    let samplers: usize = stages.iter().flatten().map(|stage| stage.shader.lookups.len()).sum();
    ensure!(samplers <= IMAGE_UNITS, "the program uses {samplers} samplers, and the limit is {IMAGE_UNITS}");
    Ok(Linked { uniforms: Uniforms::of(&stages, options.strictness), stages, outputs })
}

impl Linked {
    fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.stages.iter().flatten().flat_map(|stage| &stage.inputs)
    }

    pub fn active_attributes(&self) -> impl Iterator<Item = ActiveVariable> {
        self.inputs().filter_map(|input| {
            Some(ActiveVariable { name: input.name.to_string(), size: 1, kind: input.ty.variable_type()? })
        })
    }

    pub fn output_location(&self, name: &str) -> Option<u32> {
        self.outputs.iter().find(|(known, _)| &**known == name).map(|&(_, first)| first as u32)
    }

    pub fn attribute_location(&self, name: &str) -> Option<u32> {
        self.inputs().find(|input| &*input.name == name)?.location
    }
}
