//! Joins compiled shaders into a program (section 2.15 of OpenGL 2.1), and lays out what it has in common with the API.

mod attributes;
mod calls;
mod merge;
mod prune;
mod varyings;

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

pub use self::attributes::Input;
pub use self::varyings::Packing;
use super::ir::{Function, Global, Unit};
use super::log::Result;
use super::syntax::Storage;
use super::uniforms::{Block, Uniforms};
use super::{Name, wgsl};
use crate::gl::enums::{ShaderType, VariableType};
use crate::gl::limits::IMAGE_UNITS;
use crate::gpu::key::{ProgramCode, ProgramSource};

/// An attribute or a uniform that a program uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActiveVariable {
    /// That of an array ends in `[0]`.
    pub name: String,
    /// The number of an array's elements, or 1.
    pub size: u32,
    /// Its type, or that of its elements.
    pub kind: VariableType,
}

/// Which elements of an array the code names. For any other variable this means nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Elements {
    /// A bit for each of the first 32.
    pub bits: u32,
    /// One more than the last.
    pub reach: usize,
}

/// All the shaders of one stage, as one.
#[derive(Clone, Debug)]
pub struct Stage {
    pub kind: ShaderType,
    /// In the order of their declarations.
    pub globals: Vec<Global>,
    pub functions: BTreeMap<Name, Function>,
    /// The keys of the functions that run, one after another: each shader's setup, and `main`.
    pub entries: Vec<Name>,
    /// The global variables that are left in use once it is pruned.
    pub active: HashMap<Name, Elements>,
    pub is_all_invariant: bool,
}

impl Stage {
    pub fn global(&self, name: &str) -> Option<&Global> {
        self.globals.iter().find(|global| &*global.name == name)
    }

    pub fn active_uniforms(&self) -> impl Iterator<Item = &Global> {
        self.active_globals().filter(|global| global.qualifiers.storage == Storage::Uniform)
    }

    pub fn active_globals(&self) -> impl Iterator<Item = &Global> {
        self.globals.iter().filter(|global| self.active.contains_key(&global.name))
    }
}

/// A stage that is ready to run, on the device or on the CPU.
#[derive(Debug)]
pub struct Executable {
    pub(super) stage: Stage,
    pub(super) block: Block,
    pub(super) inputs: Vec<Input>,
    pub shader: ProgramCode,
}

#[derive(Debug)]
pub struct Linked {
    /// By [`ShaderType`].
    pub stages: [Option<Arc<Executable>>; 2],
    pub uniforms: Uniforms,
}

/// `bindings` are those of `glBindAttribLocation`, and the numbers are the device's limits.
pub fn link(
    units: &[Arc<Unit>],
    bindings: &HashMap<String, u32>,
    varying_vectors: usize,
    block_words: usize,
) -> Result<Linked> {
    let [mut vertex, mut fragment] = merge::stages(units)?;
    fragment.iter_mut().for_each(|stage| prune::prune(stage, |name, _| name.starts_with("gl_")));
    let packing = varyings::pack(vertex.as_ref(), fragment.as_ref(), varying_vectors)?;
    vertex.iter_mut().for_each(|stage| prune::prune(stage, |name, _| name.starts_with("gl_") || packing.has(name)));
    prune::shorten_uniforms([&mut vertex, &mut fragment]);

    let has_fragment_shader = fragment.is_some();
    let executable = |stage: Stage| -> Result<Arc<Executable>> {
        let (block, inputs) = (Block::of(&stage, block_words)?, attributes::assign(&stage, bindings)?);
        let is_position = |name: &str| matches!(name, "gl_Position" | "gl_ClipVertex");
        let is_drawn = |name: &str, element| {
            !has_fragment_shader || is_position(name) || name == "gl_PointSize" || packing.reads(name, element)
        };
        let source = ProgramSource {
            not_for_position: attributes::unused_by(&stage, &inputs, |name, _| is_position(name)),
            not_for_fragments: attributes::unused_by(&stage, &inputs, is_drawn),
            ..wgsl::translate(&stage, &block, &inputs, &packing)
        };
        Ok(Arc::new(Executable { stage, block, inputs, shader: ProgramCode::new(source) }))
    };
    let stages = [vertex.map(executable).transpose()?, fragment.map(executable).transpose()?];
    let samplers: usize = stages.iter().flatten().map(|stage| stage.shader.lookups.len()).sum();
    ensure!(samplers <= IMAGE_UNITS, "the program uses {samplers} samplers, and the limit is {IMAGE_UNITS}");
    Ok(Linked { uniforms: Uniforms::of(&stages), stages })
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

    pub fn attribute_location(&self, name: &str) -> Option<u32> {
        self.inputs().find(|input| &*input.name == name)?.location
    }
}
