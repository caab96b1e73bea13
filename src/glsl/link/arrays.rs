//! Spares a stage the copying of arrays that never change. GLSL passes an array by value, and a driver takes seconds to
//! compile the copy of a large one. So a function that is handed such an array gets a clone which reads it in place.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::Stage;
use crate::glsl::Name;
use crate::glsl::ir::*;
use crate::glsl::syntax::Qualifiers;
use crate::glsl::types::Type;

/// A value of more scalars than this is not worth copying.
const MOST_COPIED_SCALARS: usize = 32;
/// Past this many clones, arrays are copied after all.
const MOST_CLONES: usize = 256;

fn is_large(ty: &Type) -> bool {
    ty.size().components > MOST_COPIED_SCALARS
}

/// The statements that store to a local variable, or to a part of it.
fn stores_to(code: &Code, local: usize) -> Vec<(&LValue, &Operand)> {
    let mut stores = Vec::new();
    walk(&code.body, 0, &mut |statement, _| match statement {
        Statement::Store(place, value) if place.variable == Variable::Local(local) => stores.push((place, value)),
        _ => {}
    });
    stores
}

/// Has every load of a local variable read `source` instead.
fn redirect(code: &mut Code, local: usize, source: &LValue) {
    walk_mut(&mut code.body, &mut |statement| match statement {
        Statement::Let { operation: Operation::Load(place), .. } if place.variable == Variable::Local(local) => {
            place.variable = source.variable.clone();
            place.path.splice(..0, source.path.iter().cloned());
        }
        _ => {}
    });
}

struct Sharer<'a> {
    stage: &'a mut Stage,
    /// The global variables that no shader writes.
    unwritten: HashSet<Name>,
    /// The keys of the functions that are yet to be gone through.
    pending: Vec<Name>,
    clones: usize,
}

pub fn share(stage: &mut Stage) {
    let unwritten = stage.globals.iter().filter(|it| !it.used.is_written).map(|it| it.name.clone()).collect();
    let pending = stage.functions.keys().cloned().collect();
    let mut sharer = Sharer { stage, unwritten, pending, clones: 0 };
    while let Some(key) = sharer.pending.pop() {
        if let Some(mut code) = sharer.stage.functions[&key].code.clone() {
            sharer.share_in(&mut code, sharer.stage.functions[&key].signature.parameters.len());
            sharer.stage.functions.entry(key).and_modify(|function| function.code = Some(code));
        }
    }
}

impl Sharer<'_> {
    /// A global variable that holds a constant. No name of a shader's starts with a digit.
    fn table(&mut self, constant: &Operand) -> LValue {
        let initializer = Some(Initializer::Constant(constant.clone()));
        let is_own = |global: &&Global| global.name.starts_with('0') && global.initializer == initializer;
        let name = self.stage.globals.iter().find(is_own).map(|known| known.name.clone()).unwrap_or_else(|| {
            let name = Name::from(format!("0{}", self.stage.globals.len()));
            let ty = constant.ty.clone();
            let (qualifiers, used) = (Qualifiers::default(), Use::default());
            self.stage.globals.push(Global { name: name.clone(), ty, qualifiers, initializer, used });
            self.unwritten.insert(name.clone());
            name
        });
        Variable::Global(name).into()
    }

    /// The place that always holds a value, if there is one. `loads` has the place that each value was loaded from.
    fn source(&mut self, value: &Operand, loads: &HashMap<usize, LValue>) -> Option<LValue> {
        let Source::Value(number) = value.source else { return Some(self.table(value)) };
        let is_fixed = |LValue { variable, path }: &&LValue| {
            matches!(variable, Variable::Global(name) if self.unwritten.contains(name))
                && path.iter().all(|index| index.known().is_some())
        };
        loads.get(&number).filter(is_fixed).cloned()
    }

    fn share_in(&mut self, code: &mut Code, parameters: usize) {
        let large_loads = |code: &Code| {
            let mut loads = HashMap::default();
            walk(&code.body, 0, &mut |statement, _| match statement {
                Statement::Let { value, ty, operation: Operation::Load(place), .. } if is_large(ty) => {
                    loads.insert(*value, place.clone());
                }
                _ => {}
            });
            loads
        };
        // A local variable that is given one value, and no other, is that value.
        let locals = Vec::from_iter((parameters..code.locals.len()).filter(|&local| is_large(&code.locals[local])));
        for local in locals.into_iter().take(MOST_CLONES) {
            if let [(LValue { path, .. }, value)] = stores_to(code, local)[..]
                && path.is_empty()
                && !is_an_output(code, local)
                && let Some(source) = self.source(value, &large_loads(code))
            {
                redirect(code, local, &source);
            }
        }
        let loads = large_loads(code);
        walk_mut(&mut code.body, &mut |statement| {
            if let Statement::Let { operation: Operation::Call(callee, _), arguments, .. } = statement {
                for (index, argument) in arguments.iter_mut().enumerate() {
                    if is_large(&argument.ty)
                        && self.clones < MOST_CLONES
                        && let Some(source) = self.source(argument, &loads)
                        && let Some(clone) = self.clone_for(callee, index, &source)
                    {
                        (*callee, *argument) = (clone, Operand::index(0));
                    }
                }
            }
        });
    }

    /// The key of a function that reads `source` in place of its input of this index, and takes an unused `int` there.
    fn clone_for(&mut self, callee: &Name, input: usize, source: &LValue) -> Option<Name> {
        let Function { signature, code } = self.stage.functions.get(callee)?;
        let mut inputs = signature.parameters.iter().enumerate().filter(|(_, (direction, _))| !direction.is_output());
        let (parameter, _) = inputs.nth(input)?;
        let key = Name::from(format!("{callee} with {parameter} = {source:?}"));
        if !self.stage.functions.contains_key(&key) {
            let mut code = code.clone().filter(|code| stores_to(code, parameter).is_empty())?;
            let mut parameters = signature.parameters.clone();
            (parameters[parameter].1, code.locals[parameter]) = (Type::INT, Type::INT);
            redirect(&mut code, parameter, source);
            let signature = Arc::new(Signature { key: key.clone(), result: signature.result.clone(), parameters });
            self.stage.functions.insert(key.clone(), Function { signature, code: Some(code) });
            self.pending.push(key.clone());
            self.clones += 1;
        }
        Some(key)
    }
}

fn is_an_output(code: &Code, local: usize) -> bool {
    let mut is_output = false;
    walk(&code.body, 0, &mut |statement, _| {
        is_output |= matches!(statement, Statement::Let { operation: Operation::Call(_, outputs), .. } if outputs.contains(&local));
    });
    is_output
}
