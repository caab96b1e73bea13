//! What the variables of a shader are certain to hold at one point of its code.

use foldhash::HashMap;
use wgpu::naga::{Expression, GlobalVariable, Handle};

use super::value::Value;

pub type Variable = Handle<Expression>;

#[derive(Default)]
pub struct Memory {
    /// What each variable is certain to hold.
    pub contents: HashMap<Variable, Value>,
    /// For each change to a variable's known value, the value before.
    pub journal: Vec<(Variable, Option<Value>)>,
    pub privates: HashMap<Handle<GlobalVariable>, Variable>,
}

impl Memory {
    pub fn replace(&mut self, variable: Variable, value: Option<Value>) -> Option<Value> {
        match value {
            Some(value) => self.contents.insert(variable, value),
            None => self.contents.remove(&variable),
        }
    }

    pub fn set(&mut self, variable: Variable, value: Option<Value>) {
        let old = self.replace(variable, value);
        self.journal.push((variable, old));
    }

    pub fn forget_all(&mut self) {
        self.journal.extend(self.contents.drain().map(|(variable, old)| (variable, Some(old))));
    }
}
