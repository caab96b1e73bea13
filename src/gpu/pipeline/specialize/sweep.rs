//! Drops the variables that nothing reads, with their stores and the branches that hold no more than those. naga's
//! compaction then drops the expressions.

use foldhash::HashMap;
use wgpu::naga::{self, Arena, Block, Expression, Function, Handle, Literal, Span, Statement};

use super::expressions::operands;

/// HLSL and MSL are written by recursion through the expressions that have no name.
const MOST_UNNAMED_DEPTH: u8 = 24;

/// `owns_privates` if no other function can read the module's private variables.
pub fn sweep(function: &mut Function, module: &naga::Module, owns_privates: bool) {
    let Function { expressions, body, local_variables, named_expressions, .. } = function;
    let owner = Owner { expressions, module, owns_privates };
    let mut needs = Needs::default();
    needs.gather(body, &owner, &mut Vec::new());
    let is_live = needs.follow(expressions);
    retain(body, &Owner { expressions, module, owns_privates }, &is_live);

    let locals = std::mem::take(local_variables);
    let mut depths = Vec::with_capacity(expressions.len());
    for (handle, expression) in expressions.iter_mut() {
        match expression {
            _ if !is_live[handle.index()] => *expression = Expression::Literal(Literal::Bool(false)),
            Expression::LocalVariable(local) => {
                *local = local_variables.append(locals[*local].clone(), Span::UNDEFINED)
            }
            _ => {}
        }
        let deepest = operands(expression).into_iter().flatten().map(|operand| depths[operand.index()]).max();
        let may_be_pointer = matches!(expression, Expression::Access { .. } | Expression::AccessIndex { .. });
        let depth = deepest.map_or(0, |depth: u8| depth.saturating_add(1));
        let is_named = depth >= MOST_UNNAMED_DEPTH && !may_be_pointer;
        named_expressions.extend(is_named.then(|| (handle, "value".to_owned())));
        depths.push(if is_named { 0 } else { depth });
    }
}

struct Owner<'a> {
    expressions: &'a Arena<Expression>,
    module: &'a naga::Module,
    owns_privates: bool,
}

impl Owner<'_> {
    /// The variable that a pointer leads into, if only this function can read it.
    fn variable(&self, pointer: Handle<Expression>) -> Option<Handle<Expression>> {
        match self.expressions[pointer] {
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => self.variable(base),
            Expression::LocalVariable(_) => Some(pointer),
            Expression::GlobalVariable(global) if self.owns_privates => {
                (self.module.global_variables[global].space == naga::AddressSpace::Private).then_some(pointer)
            }
            _ => None,
        }
    }
}

/// The expressions that are needed if a variable is read; and under `None`, those that are needed in any case.
#[derive(Default)]
struct Needs(HashMap<Option<Handle<Expression>>, Vec<Handle<Expression>>>);

impl Needs {
    /// `conditions` are those of the branches around the block.
    fn gather(&mut self, block: &Block, owner: &Owner, conditions: &mut Vec<Handle<Expression>>) {
        for statement in block {
            let (variable, operands) = match *statement {
                Statement::Emit(_) => continue,
                Statement::If { condition, ref accept, ref reject } => {
                    conditions.push(condition);
                    [accept, reject].into_iter().for_each(|branch| self.gather(branch, owner, conditions));
                    conditions.pop();
                    continue;
                }
                Statement::Loop { ref body, ref continuing, break_if } => {
                    [body, continuing].into_iter().for_each(|part| self.gather(part, owner, conditions));
                    (None, Vec::from_iter(break_if))
                }
                Statement::Store { pointer, value } => (owner.variable(pointer), vec![pointer, value]),
                Statement::Call { ref arguments, result, .. } => {
                    (None, arguments.iter().copied().chain(result).collect())
                }
                Statement::Return { value } => (None, Vec::from_iter(value)),
                _ => (None, Vec::new()),
            };
            self.0.entry(variable).or_default().extend(operands.iter().chain(&*conditions));
        }
    }

    /// Whether each expression is needed.
    fn follow(mut self, expressions: &mut Arena<Expression>) -> Vec<bool> {
        let mut is_live = vec![false; expressions.len()];
        let mut pending = self.0.remove(&None).unwrap_or_default();
        while let Some(handle) = pending.pop() {
            if !std::mem::replace(&mut is_live[handle.index()], true) {
                pending.extend(operands(expressions.get_mut(handle)).into_iter().flatten().map(|operand| *operand));
                pending.extend(self.0.remove(&Some(handle)).into_iter().flatten());
            }
        }
        is_live
    }
}

/// Returns whether what is left has any effect.
fn retain(block: &mut Block, owner: &Owner, is_live: &[bool]) -> bool {
    for (mut statement, span) in std::mem::take(block).span_into_iter() {
        let is_kept = match &mut statement {
            Statement::Emit(range) => range.clone().any(|handle| is_live[handle.index()]),
            Statement::Store { pointer, .. } => {
                owner.variable(*pointer).is_none_or(|variable| is_live[variable.index()])
            }
            Statement::If { accept, reject, .. } => retain(accept, owner, is_live) | retain(reject, owner, is_live),
            Statement::Loop { body, continuing, .. } => {
                [body, continuing].into_iter().for_each(|part| _ = retain(part, owner, is_live));
                true
            }
            _ => true,
        };
        block.extend(is_kept.then_some((statement, span)));
    }
    block.iter().any(|statement| !matches!(statement, Statement::Emit(_)))
}
