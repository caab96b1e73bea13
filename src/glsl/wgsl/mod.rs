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
use super::ir::{Operation, Statement, walk};
use super::link::{Input, Packing, Stage};
use super::primitive::Primitive;
use super::types::{Scalar, Type};
use crate::gpu::key::{Lookup, ProgramSource};

struct Writer<'a> {
    stage: &'a Stage,
    block: &'a Block,
    /// The fragment shader's own outputs, each with its first draw buffer.
    outputs: &'a [(Name, usize)],
    has_branches: bool,
    has_whole_weights: bool,
    /// Whether it fetches a texel, or asks for a texture's size.
    reads_texels: bool,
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

/// Whether the statement makes a condition into 0.0 or 1.0. Drivers turn a `mix` by such a weight into a choice, and shaders
/// count on that where the other side is no number.
fn makes_whole_weight(statement: &Statement) -> bool {
    match statement {
        Statement::Let { operation: Operation::Convert, arguments, .. } => {
            arguments[0].ty.scalar() == Some(Scalar::Bool)
        }
        Statement::Let { operation, .. } => matches!(operation, Operation::Apply(Primitive::Step)),
        _ => false,
    }
}

pub fn translate(
    stage: &Stage,
    block: &Block,
    inputs: &[Input],
    packing: &Packing,
    outputs: &[(Name, usize)],
) -> ProgramSource {
    let (mut has_branches, mut has_whole_weights) = (false, false);
    for code in stage.functions.values().filter_map(|function| function.code.as_ref()) {
        walk(&code.body, 0, &mut |statement, _| {
            has_branches |= !statement.blocks().is_empty();
            has_whole_weights |= makes_whole_weight(statement);
        });
    }
    let mut writer = Writer {
        stage,
        block,
        outputs,
        has_branches,
        has_whole_weights,
        reads_texels: false,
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
