//! Variables. Every store is written out, but a load whose value is certain is not. So most are never read.

use wgpu::naga::{Block, Expression, GlobalVariable, Handle, LocalVariable, Span, Statement, Type, TypeInner};

use super::body::Body;
use super::memory::Variable;
use super::value::{Index, Value};

/// `whole` with another value at the end of `path`, if it is in parts that far.
fn with_part(whole: Option<&Value>, path: &[Index], value: &Value) -> Option<Value> {
    match (whole, path) {
        (_, []) => Some(value.clone()),
        (Some(Value::Parts(ty, parts)), [Index::Known(index), rest @ ..]) => {
            let mut parts = parts.to_vec();
            parts[*index as usize] = with_part(Some(&parts[*index as usize]), rest, value)?;
            Some(Value::Parts(*ty, parts.into()))
        }
        _ => None,
    }
}

impl Body<'_, '_> {
    /// A pointer to a new variable, which starts as zeros.
    pub fn variable(&mut self, ty: Handle<Type>) -> Value {
        let local = self.function.local_variables.append(LocalVariable { name: None, ty, init: None }, Span::UNDEFINED);
        Value::Pointer(self.append(Expression::LocalVariable(local)), Vec::new())
    }

    /// Makes storage for a value of this type, with a separate variable for each member of a structure.
    pub fn variables(&mut self, ty: Handle<Type>) -> Value {
        match &self.copier.original.types[ty].inner {
            TypeInner::Struct { members, .. } => {
                Value::Parts(ty, members.iter().map(|member| self.variables(member.ty)).collect())
            }
            _ => self.variable(ty),
        }
    }

    pub fn private(&mut self, global: Handle<GlobalVariable>) -> Value {
        let expressions = &mut self.function.expressions;
        let append = || expressions.append(Expression::GlobalVariable(global), Span::UNDEFINED);
        Value::Pointer(*self.memory.privates.entry(global).or_insert_with(append), Vec::new())
    }

    pub fn load(&mut self, pointer: &Value) -> Value {
        match pointer {
            Value::Parts(ty, members) => Value::Parts(*ty, members.iter().map(|member| self.load(member)).collect()),
            Value::Pointer(variable, path)
                if path.iter().all(|index| matches!(index, Index::Known(_)))
                    && let Some(value) = self.memory.contents.get(variable).cloned() =>
            {
                path.iter().fold(value, |value, &index| self.part(&value, index))
            }
            _ => {
                let pointer = self.whole(pointer);
                self.computed(Expression::Load { pointer })
            }
        }
    }

    /// With `is_there`, the variable holds the value already, and that is only noted.
    pub fn store(&mut self, pointer: &Value, value: &Value, is_there: bool) {
        match pointer {
            Value::Parts(_, members) => {
                for (index, member) in (0..).zip(members.iter()) {
                    let part = self.part(value, Index::Known(index));
                    self.store(member, &part, is_there);
                }
                return;
            }
            Value::Pointer(variable, path) => {
                self.memory.set(*variable, with_part(self.memory.contents.get(variable), path, value));
            }
            _ => {}
        }
        if !is_there {
            let (pointer, value) = (self.whole(pointer), self.whole(value));
            self.push(Statement::Store { pointer, value });
        }
    }

    /// Passes a value through a variable, so that naga does not take it for a constant.
    pub fn hidden(&mut self, value: Handle<Expression>, ty: Handle<Type>) -> Handle<Expression> {
        let variable = self.variable(ty);
        let pointer = self.whole(&variable);
        self.push(Statement::Store { pointer, value });
        self.append(Expression::Load { pointer })
    }

    /// Like [`Self::nested`], for a block that may not run. It leaves the memory as it was, and lists what it changes.
    pub fn branch<T>(&mut self, changed: &mut Vec<Variable>, write: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let start = self.memory.journal.len();
        let written = self.nested(write);
        for (variable, old) in self.memory.journal.split_off(start).into_iter().rev() {
            self.memory.replace(variable, old);
            changed.push(variable);
        }
        written
    }
}
