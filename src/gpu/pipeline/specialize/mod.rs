//! Cuts a shader down to what it does with one set of override constants.
//!
//! A driver would get there too, but takes several times as long over that as over the rest of a pipeline. Here the
//! shader is run as far as it can be without its inputs, and what is left is written out as one function: calls are
//! inlined, structures fall into their members, and a load gives what was last stored. Then all that has no effect goes.

mod body;
mod expressions;
mod known;
mod memory;
mod statements;
mod sweep;
mod value;
mod variables;

use foldhash::HashMap;
use wgpu::naga::{self, Expression, Function, Handle, Literal, Scalar, Span};

use self::body::Body;

/// Specialises `module` for `constants`, ignoring names that it lacks. A module that uses more of WGSL than our draw
/// shaders do, such as atomics or `switch`, keeps its code, with `constants` as the defaults of its overrides.
pub fn specialize(module: &naga::Module, constants: &[(impl AsRef<str>, u32)]) -> naga::Module {
    let mut copier =
        Copier { original: module, copy: declarations(module, constants), callees: HashMap::default(), spent: 0 };
    let entry_points = (module.entry_points.iter())
        .map(|entry| Some(naga::EntryPoint { function: copier.function(&entry.function, true)?, ..entry.clone() }))
        .collect();
    let mut copy = match entry_points {
        Some(entry_points) => naga::Module { entry_points, ..copier.copy },
        None => naga::Module {
            functions: module.functions.clone(),
            entry_points: module.entry_points.clone(),
            ..copier.copy
        },
    };
    naga::compact::compact(&mut copy, naga::compact::KeepUnused::No);
    copy
}

/// All of a module but its code.
fn declarations(module: &naga::Module, constants: &[(impl AsRef<str>, u32)]) -> naga::Module {
    let mut copy = naga::Module {
        types: module.types.clone(),
        special_types: module.special_types.clone(),
        constants: module.constants.clone(),
        overrides: module.overrides.clone(),
        global_variables: module.global_variables.clone(),
        global_expressions: module.global_expressions.clone(),
        diagnostic_filters: module.diagnostic_filters.clone(),
        diagnostic_filter_leaf: module.diagnostic_filter_leaf,
        ..Default::default()
    };
    for (_, each) in copy.overrides.iter_mut() {
        let Some(&(_, word)) = constants.iter().find(|(name, _)| Some(name.as_ref()) == each.name.as_deref()) else {
            continue;
        };
        let is_switch = copy.types[each.ty].inner.scalar() == Some(Scalar::BOOL);
        let literal = if is_switch { Literal::Bool(word != 0) } else { Literal::U32(word) };
        each.init = Some(copy.global_expressions.append(Expression::Literal(literal), Span::UNDEFINED));
    }
    copy
}

struct Copier<'a> {
    original: &'a naga::Module,
    copy: naga::Module,
    /// The copy of each function that some call has not inlined.
    callees: HashMap<Handle<Function>, Handle<Function>>,
    /// How many expressions have been inlined so far.
    spent: usize,
}

impl<'a> Copier<'a> {
    fn function(&mut self, original: &'a Function, is_entry: bool) -> Option<Function> {
        let mut function = Body::of(self, original)?;
        sweep::sweep(&mut function, &self.copy, is_entry && self.callees.is_empty());
        Some(function)
    }

    fn callee(&mut self, original: Handle<Function>) -> Option<Handle<Function>> {
        if let Some(&copy) = self.callees.get(&original) {
            return Some(copy);
        }
        let function = self.function(&self.original.functions[original], false)?;
        Some(*self.callees.entry(original).or_insert(self.copy.functions.append(function, Span::UNDEFINED)))
    }
}

#[cfg(test)]
mod tests;
