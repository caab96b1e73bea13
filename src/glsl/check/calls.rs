//! Calls: which function is meant, and how values pass to it and back (section 6.1).

use std::sync::Arc;

use super::places::Term;
use super::{Checker, Scope, Symbol};
use crate::gl::leniency::Leniency::LooseOverload;
use crate::glsl::Name;
use crate::glsl::ir::{Operand, Operation, Signature};
use crate::glsl::log::{Error, Result};
use crate::glsl::syntax::{self, Action, Direction, Expression, Length};
use crate::glsl::types::Type;

#[derive(Clone, Debug)]
pub enum Callee {
    Shader,
    Operation(Operation),
    /// A built-in function that returns an expression.
    Inline(Arc<syntax::Function>),
}

/// One of the functions of a name.
#[derive(Clone, Debug)]
pub struct Overload {
    pub signature: Arc<Signature>,
    pub callee: Callee,
}

pub fn key<'a>(name: &str, types: impl Iterator<Item = &'a Type>) -> Name {
    format!("{name}({})", Vec::from_iter(types.map(Type::to_string)).join(", ")).into()
}

impl Checker {
    pub(super) fn call(&mut self, name: &str, length: Option<&Length>, arguments: &[Expression]) -> Result<Operand> {
        // A shader's own function may have the name of one of Cg's types.
        let is_built_in_type = Type::named(name, self.dialect).is_some() && !self.overloads.contains_key(name);
        if length.is_some() || is_built_in_type || matches!(self.find(name), Some(Symbol::Type(_))) {
            let ty = self.constructed_type(name, length)?;
            let arguments = arguments.iter().map(|argument| self.value(argument)).collect::<Result<_>>()?;
            return self.construct(ty, arguments);
        }
        // Each is read at once, since a later one may change it. Where it is an output only, nothing uses that value.
        let mut given = Vec::new();
        for argument in arguments {
            let term = self.term(argument)?;
            given.push((self.read(&term)?, term));
        }
        self.call_function(name, given)
    }

    fn constructed_type(&mut self, name: &str, length: Option<&Length>) -> Result<Type> {
        if length.is_some() {
            self.require_120("the constructor of an array")?;
        }
        self.named_type(name).and_then(|ty| self.with_length(ty, length))
    }

    fn call_function(&mut self, name: &str, given: Vec<(Operand, Term)>) -> Result<Operand> {
        let Overload { signature, callee } = self.resolve(name, &Vec::from_iter(given.iter().map(|(it, _)| &it.ty)))?;
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for ((value, term), (direction, ty)) in given.into_iter().zip(&signature.parameters) {
            if !direction.is_output() {
                inputs.push(self.converted(value, ty)?);
                continue;
            }
            let copy = self.builder.local(ty.clone());
            if *direction == Direction::InOut {
                let value = self.converted(value, ty)?;
                self.builder.store_local(copy, value);
            }
            outputs.push((copy, term));
        }
        self.has_varied |= matches!(callee, Callee::Shader) || name.starts_with("noise") || !self.dialect.has_120();
        let operation = match callee {
            Callee::Inline(function) => return self.inline(&function, inputs),
            Callee::Operation(operation) => operation,
            Callee::Shader => {
                self.builder.code.callees.insert(signature.key.clone());
                Operation::Call(signature.key.clone(), outputs.iter().map(|(copy, _)| *copy).collect())
            }
        };
        let result = self.builder.value(signature.result.clone(), operation, inputs);
        for (copy, term) in outputs {
            let value = self.builder.load_local(copy);
            self.converted(value, &term.ty()).and_then(|value| self.write(&term, value))?;
        }
        Ok(result)
    }

    fn resolve(&self, name: &str, types: &[&Type]) -> Result<Overload> {
        let is_loose = self.dialect.allows(LooseOverload);
        let is_hidden = !self.dialect.has_110() && self.find(name).is_some();
        let own = self.overloads.get(name).filter(|_| !self.is_in_built_in);
        let built_in = self.built_ins.filter(|_| self.is_in_built_in || !name.starts_with('_'));
        // A shader's own function hides all the built-in ones of its name.
        let built_in = built_in.and_then(|it| it.overloads.get(name)).filter(|_| own.is_none() || is_loose);
        let all = own.into_iter().chain(built_in).flatten().filter(|_| !is_hidden || self.is_in_built_in);
        ensure!(all.clone().next().is_some(), "there is no function `{name}`");

        let all = all.filter(|each| each.signature.parameters.len() == types.len());
        let cost_of = |((direction, ty), given): (&(Direction, Type), &&Type)| {
            let inward = if *direction == Direction::Out { 0 } else { self.conversion_cost(given, ty)? };
            Some(inward + if direction.is_output() { self.conversion_cost(ty, given)? } else { 0 })
        };
        let cost = |each: &Overload| each.signature.parameters.iter().zip(types).map(cost_of).sum::<Option<u32>>();
        let matches = Vec::from_iter(all.filter_map(|each| Some((cost(each)?, each))));
        let call = || key(name, types.iter().copied());
        match matches.iter().min_by_key(|(cost, _)| *cost) {
            Some(&(cost, found)) if cost == 0 || matches.len() == 1 || is_loose => Ok(found.clone()),
            Some(_) => refuse!("several functions match `{}`", call()),
            None => refuse!("no function matches `{}`", call()),
        }
    }

    fn inline(&mut self, function: &syntax::Function, arguments: Vec<Operand>) -> Result<Operand> {
        let Some(Action::Return(Some(body))) = function.body.iter().flatten().next().map(|only| &*only.action) else {
            unreachable!("a built-in function returns an expression")
        };
        let names = function.parameters.iter().filter_map(|parameter| parameter.name.clone());
        let scope = Scope::from_iter(names.zip(arguments.into_iter().map(Symbol::Value)));
        let outer =
            (std::mem::replace(&mut self.scopes, vec![scope]), std::mem::replace(&mut self.is_in_built_in, true));
        let result = self.value(body).map_err(|error| Error { line: None, ..error });
        (self.scopes, self.is_in_built_in) = outer;
        result
    }
}
