//! Removes what no output depends on, so that a variable is active only if it may matter.

use foldhash::{HashMap, HashSet};

use super::{Elements, Stage};
use crate::glsl::Name;
use crate::glsl::ir::{Block, Code, Function, Global, LValue, Operand, Operation, Source, Statement, Variable, walk};
use crate::glsl::syntax::Storage;
use crate::glsl::types::Type;

/// Each round frees one more step of a chain of variables. To leave some in is no error.
const ROUNDS: usize = 8;

/// `is_output` says which global variables are read after the stage. It is also given the element of an array, if a store
/// names one by a constant.
pub fn prune(stage: &mut Stage, is_output: impl Fn(&str, Option<usize>) -> bool) {
    for _ in 0..ROUNDS {
        keep_called(stage);
        let needed: HashSet<Variable> = codes(stage).flat_map(|code| reads(&code.body)).collect();
        let is_needed =
            |name: &Name, element| is_output(name, element) || needed.contains(&Variable::Global(name.clone()));
        let removed: usize = stage.functions.values_mut().map(|function| prune_function(function, &is_needed)).sum();
        if removed == 0 {
            break;
        }
    }
    keep_called(stage);
    stage.active = active(stage);
}

fn codes(stage: &Stage) -> impl Iterator<Item = &Code> {
    stage.functions.values().filter_map(|function| function.code.as_ref())
}

pub fn keep_called(stage: &mut Stage) {
    let (mut all, mut wanted) = (std::mem::take(&mut stage.functions), stage.entries.clone());
    while let Some(key) = wanted.pop() {
        let Some(function) = all.remove(&key) else { continue };
        if let Some(code) = &function.code {
            walk(&code.body, 0, &mut |statement, _| {
                if let Statement::Let { operation: Operation::Call(callee, _), .. } = statement {
                    wanted.push(callee.clone());
                }
            });
        }
        stage.functions.insert(key, function);
    }
}

fn reads(body: &Block) -> HashSet<Variable> {
    let mut read = HashSet::default();
    walk(body, 0, &mut |statement, _| match statement {
        Statement::Let { operation: Operation::Load(place), .. } => drop(read.insert(place.variable.clone())),
        Statement::Let { operation: Operation::Call(_, outputs), .. } => {
            read.extend(outputs.iter().copied().map(Variable::Local));
        }
        _ => {}
    });
    read
}

/// Returns how many statements it has removed.
fn prune_function(
    Function { signature, code }: &mut Function,
    is_needed: &impl Fn(&Name, Option<usize>) -> bool,
) -> usize {
    let Some(code) = code else { return 0 };
    let read = reads(&code.body);
    let is_output =
        |number: usize| signature.parameters.get(number).is_some_and(|(direction, _)| direction.is_output());
    let is_needed = |LValue { variable, path }: &LValue| match variable {
        Variable::Local(number) => is_output(*number) || read.contains(variable),
        Variable::Global(name) => is_needed(name, path.first().and_then(Operand::known_index)),
    };
    sweep(&mut code.body, &mut vec![false; code.values], &is_needed)
}

/// From the last statement to the first, so that all the uses of a value are met before it is.
fn sweep(block: &mut Block, is_used: &mut [bool], is_needed: &impl Fn(&LValue) -> bool) -> usize {
    let mark = |statement: &Statement, is_used: &mut [bool]| {
        for operand in statement.operands() {
            if let Source::Value(value) = operand.source {
                is_used[value] = true;
            }
        }
    };
    let (mut kept, mut removed) = (Block::new(), 0);
    while let Some(mut statement) = block.pop() {
        if matches!(statement, Statement::Loop(..)) {
            mark(&statement, is_used);
        }
        if let Statement::If(_, blocks) | Statement::Loop(blocks, _) = &mut statement {
            removed += blocks.iter_mut().rev().map(|inner| sweep(inner, is_used, is_needed)).sum::<usize>();
        }
        let matters = match &statement {
            Statement::Let { value, operation, .. } => is_used[*value] || matches!(operation, Operation::Call(..)),
            Statement::Store(place, _) => is_needed(place),
            Statement::If(_, blocks) => blocks.iter().any(|inner| !inner.is_empty()),
            _ => true,
        };
        if matters {
            mark(&statement, is_used);
            kept.push(statement);
        }
        removed += usize::from(!matters);
    }
    block.extend(kept.into_iter().rev());
    removed
}

fn active(stage: &Stage) -> HashMap<Name, Elements> {
    let mut active = HashMap::<Name, Elements>::default();
    for code in codes(stage) {
        walk(&code.body, 0, &mut |statement, _| {
            if let Some(place) = statement.place()
                && let Variable::Global(name) = &place.variable
            {
                let elements = active.entry(name.clone()).or_default();
                let index = place.path.first().and_then(Operand::known_index);
                elements.bits |= index.filter(|&index| index < 32).map_or(u32::MAX, |index| 1 << index);
                elements.reach = elements.reach.max(index.map_or(usize::MAX, |index| index + 1));
            }
        });
    }
    // As in Mesa, a program can always read back the value that the source gives a uniform.
    let given = stage.globals.iter().filter(|it| it.qualifiers.storage == Storage::Uniform && it.initializer.is_some());
    active.extend(given.map(|uniform| (uniform.name.clone(), Elements { bits: u32::MAX, reach: usize::MAX })));
    active
}

/// Ends each array of uniforms with the last element that either stage uses.
pub fn shorten_uniforms(stages: [&mut Option<Stage>; 2]) {
    let mut reaches = HashMap::<Name, usize>::default();
    for (name, elements) in stages.iter().filter_map(|stage| stage.as_ref()).flat_map(|stage| &stage.active) {
        let reach = reaches.entry(name.clone()).or_default();
        *reach = elements.reach.max(*reach);
    }
    for Stage { globals, declared_lengths, .. } in stages.into_iter().flatten() {
        for Global { name, ty, qualifiers, .. } in globals {
            if let (Type::Array(_, length), Storage::Uniform, Some(&reach)) =
                (ty, qualifiers.storage, reaches.get(name))
                && reach < *length
            {
                declared_lengths.insert(name.clone(), std::mem::replace(length, reach));
            }
        }
    }
}
