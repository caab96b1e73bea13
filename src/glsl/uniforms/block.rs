//! Where one stage's uniforms lie in its block of words.

use foldhash::HashMap;

use crate::gl::enums::ShaderType;
use crate::gl::limits::UNIFORM_COMPONENTS;
use crate::glsl::Name;
use crate::glsl::ir::Global;
use crate::glsl::link::Stage;
use crate::glsl::log::Result;
use crate::glsl::state::StateUniform;
use crate::glsl::types::Size;
use crate::program::Environment;

/// A built-in uniform that is in the block.
#[derive(Debug)]
pub struct StatePart {
    pub source: StateUniform,
    elements: usize,
    /// The word of each component.
    words: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Block {
    pub offsets: HashMap<Name, usize>,
    pub state: Vec<StatePart>,
    /// In words, and a multiple of four.
    pub length: usize,
}

impl Block {
    pub fn of(stage: &Stage) -> Result<Self> {
        let mut block = Self::default();
        for Global { name, ty, .. } in stage.active_uniforms() {
            let source = StateUniform::named(name);
            if stage.kind == ShaderType::Vertex && source.is_some_and(StateUniform::is_in_rows) {
                continue;
            }
            let start = block.length.next_multiple_of(ty.alignment());
            block.offsets.insert(name.clone(), start);
            block.length = start + ty.size().words;
            ensure!(
                block.length <= UNIFORM_COMPONENTS,
                "a stage has more than {UNIFORM_COMPONENTS} components of uniforms"
            );
            if let Some(source) = source {
                let mut words = Vec::new();
                ty.for_each_component(Size::default(), &mut |_, offset| words.push(start + offset.words));
                block.state.push(StatePart {
                    source,
                    elements: if ty.is_array() { ty.part_count() } else { 1 },
                    words,
                });
            }
        }
        block.length = block.length.next_multiple_of(4);
        Ok(block)
    }

    /// Writes the present values of the built-in uniforms.
    pub fn fill_state(&self, environment: &Environment, words: &mut [f32]) {
        let mut values = Vec::new();
        for part in &self.state {
            (0..part.elements).for_each(|index| part.source.append(index, environment, &mut values));
            part.words.iter().zip(values.drain(..)).for_each(|(&word, value)| words[word] = value);
        }
    }
}
