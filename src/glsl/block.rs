//! Where one stage's uniforms and constant tables lie in its block of words.

use foldhash::HashMap;

use super::Name;
use super::ir::{Global, Initializer, Operand, Operation, Statement, walk};
use super::link::Stage;
use super::log::Result;
use super::state::{StateUniform, StateValues};
use super::syntax::Storage;
use super::types::Size;
use crate::gl::enums::ShaderType;
use crate::gl::limits::UNIFORM_COMPONENTS;
use crate::shader::Environment;

/// A constant of more scalars is a table, and is read from the block. In a variable it would be filled for each vertex or
/// fragment, which takes lavapipe seconds to compile for 512 scalars and minutes for 2,048.
const MOST_INLINE_SCALARS: usize = 128;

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
    /// The offsets of the uniforms, and of the global variables that hold a table and are never written.
    pub offsets: HashMap<Name, usize>,
    /// Each with its offset.
    pub tables: Vec<(Operand, usize)>,
    pub state: Vec<StatePart>,
    /// The length in words, which is a multiple of four.
    pub length: usize,
}

impl Block {
    pub fn of(stage: &Stage, most_words: usize) -> Result<Self> {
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
        block.add_tables(stage, most_words)?;
        block.length = block.length.next_multiple_of(4);
        Ok(block)
    }

    fn add_tables(&mut self, stage: &Stage, most_words: usize) -> Result {
        let mut constants = Vec::new();
        for Global { name, qualifiers, initializer, used, .. } in stage.active_globals() {
            if let (Storage::Plain, Some(Initializer::Constant(value)), false) =
                (qualifiers.storage, initializer, used.is_written)
            {
                constants.push((Some(name), value));
            }
        }
        for code in stage.functions.values().filter_map(|function| function.code.as_ref()) {
            walk(&code.body, 0, &mut |statement, _| {
                if let Statement::Let { operation: Operation::Selector, arguments, .. } = statement {
                    constants.push((None, &arguments[0]));
                }
            });
        }
        constants.retain(|(_, value)| value.numbers().is_some_and(|numbers| numbers.len() > MOST_INLINE_SCALARS));
        for (name, table) in constants {
            let start = self.table_offset(table).unwrap_or_else(|| {
                let start = self.length.next_multiple_of(table.ty.alignment());
                self.length = start + table.ty.size().words;
                self.tables.push((table.clone(), start));
                start
            });
            self.offsets.extend(name.map(|name| (name.clone(), start)));
            ensure!(self.length <= most_words, "a stage has more than {most_words} components of uniforms and tables");
        }
        Ok(())
    }

    /// Where a constant lies, if it is a table.
    pub fn table_offset(&self, constant: &Operand) -> Option<usize> {
        let numbers = constant.numbers()?;
        let is_same = |table: &Operand| {
            table.ty == constant.ty && table.numbers().is_some_and(|own| std::ptr::eq(own, numbers) || own == numbers)
        };
        self.tables.iter().find(|(table, _)| is_same(table)).map(|(_, offset)| *offset)
    }

    /// Writes the present values of the built-in uniforms.
    pub fn fill_state(&self, environment: &Environment, words: &mut [f32]) {
        let mut values = StateValues::new();
        for part in &self.state {
            for (index, places) in part.words.chunks(part.words.len() / part.elements).enumerate() {
                values.clear();
                part.source.append(index, environment, &mut values);
                places.iter().zip(&values).for_each(|(&word, &value)| words[word] = value);
            }
        }
    }
}
