//! Writes a linked stage as the function `run` of shaders/vertex_program.wgsl or shaders/fragment_program.wgsl.
//!
//! Every operation is a `let` of its own, so no expression nests. None has only constant operands, since those are
//! folded already: WGSL would refuse some, such as a division by zero.

mod divergence;
mod functions;
mod interface;
mod lookups;
mod uniforms;
mod values;

use foldhash::HashMap;

use self::divergence::Divergence;
pub use self::interface::{initial_value, vertex_outputs};
use super::Name;
use super::block::Block;
use super::ir::walk;
use super::link::{Input, Packing, Stage};
use super::types::Type;
use crate::gpu::key::{Lookup, ProgramSource};

struct Writer<'a> {
    stage: &'a Stage,
    block: &'a Block,
    has_branches: bool,
    divergence: Divergence,
    /// The types of the active global variables.
    types: HashMap<&'a Name, &'a Type>,
    /// The number of each function, by its key.
    function_numbers: HashMap<&'a Name, usize>,
    /// What has been declared on demand: structures, large constants, and functions that choose a sampler.
    declarations: String,
    structs: Vec<Type>,
    /// The names of the constants, by the address of their components.
    constants: HashMap<usize, String>,
    /// How many arrays have been too long for a constructor.
    long_arrays: usize,
    /// The statements that fill such arrays for the operation in hand.
    filling: String,
    /// The statements that fill the constants which hold such arrays, before anything else runs.
    long_constants: String,
    choosers: Vec<String>,
    lookups: Vec<Lookup>,
}

pub fn translate(stage: &Stage, block: &Block, inputs: &[Input], packing: &Packing) -> ProgramSource {
    let mut has_branches = false;
    for code in stage.functions.values().filter_map(|function| function.code.as_ref()) {
        walk(&code.body, 0, &mut |statement, _| has_branches |= !statement.blocks().is_empty());
    }
    let mut writer = Writer {
        stage,
        block,
        has_branches,
        divergence: Divergence::of(stage),
        types: stage.active_globals().map(|global| (&global.name, &global.ty)).collect(),
        function_numbers: stage.functions.keys().zip(0..).collect(),
        declarations: String::new(),
        structs: Vec::new(),
        constants: HashMap::default(),
        long_arrays: 0,
        filling: String::new(),
        long_constants: String::new(),
        choosers: Vec::new(),
        lookups: Vec::new(),
    };
    let functions: String = stage.functions.values().map(|function| writer.function(function)).collect();
    let (run, source) = (writer.run(inputs, packing), writer.describe(inputs, packing));
    ProgramSource { wgsl: writer.declarations + &functions + &run, lookups: writer.lookups, ..source }
}
