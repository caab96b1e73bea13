//! Declaring and defining functions (section 6.1).

use std::sync::Arc;

use super::builder::Builder;
use super::calls::{Callee, Overload, key};
use super::{Checker, Symbol};
use crate::gl::leniency::Leniency::LooseReturn;
use crate::glsl::ir::{Code, Detail, Function, Operation, Signature};
use crate::glsl::limits::MEMBERS;
use crate::glsl::log::Result;
use crate::glsl::primitive::Primitive;
use crate::glsl::syntax::{self, Direction, Statement};
use crate::glsl::types::Type;

fn built_in_callee(function: &Arc<syntax::Function>) -> Callee {
    Callee::Operation(match &*function.name {
        _ if function.body.is_some() => return Callee::Inline(function.clone()),
        "_implicit" => Operation::Lookup(Detail::Implicit),
        "_bias" => Operation::Lookup(Detail::Bias),
        "_level" => Operation::Lookup(Detail::Level),
        "_fetch" => Operation::Lookup(Detail::Fetch),
        "_size" => Operation::Lookup(Detail::Size),
        "_gradients" => Operation::Lookup(Detail::Gradients),
        name => Operation::Apply(Primitive::named(name).expect("a built-in function with no body is a primitive")),
    })
}

impl Checker {
    pub(super) fn function(&mut self, function: &Arc<syntax::Function>) -> Result {
        let signature = Arc::new(self.signature(function)?);
        if self.built_ins.is_none() {
            let overload = Overload { signature, callee: built_in_callee(function) };
            self.overloads.entry(function.name.clone()).or_default().push(overload);
            return Ok(());
        }
        let is_allowed = self.is_global() || function.body.is_none() && self.dialect.has_110();
        ensure!(is_allowed, "`{}` is declared inside a function", function.name);
        self.declare_function(function, &signature)?;
        if let Some(body) = &function.body {
            ensure!(self.functions[&signature.key].code.is_none(), "`{}` is defined already", signature.key);
            let code = Some(self.define(function, &signature, body)?);
            self.functions.insert(signature.key.clone(), Function { signature, code });
        }
        Ok(())
    }

    fn signature(&mut self, function: &syntax::Function) -> Result<Signature> {
        let (name, result) = (&function.name, self.specified(&function.result)?);
        ensure!(!result.is_unsized() && !result.has_samplers(), "a function cannot return `{result}`");
        ensure!(function.parameters.len() <= MEMBERS, "`{name}` has more than {MEMBERS} parameters");
        let mut parameters = Vec::new();
        for syntax::Parameter { direction, specifier, length, .. } in &function.parameters {
            let ty = self.specified(specifier).and_then(|ty| self.with_length(ty, length.as_ref()))?;
            ensure!(ty != Type::Void && !ty.is_unsized(), "a parameter cannot be `{ty}`");
            if direction.is_output() {
                ensure!(!ty.has_samplers(), "a sampler cannot be an output");
                ensure!(self.dialect.has_120() || !ty.is_array(), "an array that is an output needs `#version 120`");
            }
            self.builder.spent += ty.size().components / 4;
            self.builder.check_size()?;
            parameters.push((*direction, ty));
        }
        ensure!(&**name != "main" || result == Type::Void && parameters.is_empty(), "`main` must be `void main()`");
        Ok(Signature { key: key(name, parameters.iter().map(|(_, ty)| ty)), result, parameters })
    }

    fn declare_function(&mut self, function: &syntax::Function, signature: &Arc<Signature>) -> Result {
        let (name, key) = (&function.name, &signature.key);
        self.check_name(name)?;
        let clashes = |other: &Symbol| !self.dialect.has_110() || matches!(other, Symbol::Type(_));
        ensure!(!self.scopes[0].get(name).is_some_and(clashes), "`{name}` is declared already");
        if let Some(earlier) = self.functions.get(key) {
            ensure!(earlier.signature == *signature, "`{key}` was declared with another result or other qualifiers");
            return Ok(());
        }
        let overloads = self.overloads.entry(name.clone()).or_default();
        ensure!(overloads.len() < MEMBERS, "more than {MEMBERS} functions are named `{name}`");
        overloads.push(Overload { signature: signature.clone(), callee: Callee::Shader });
        self.functions.insert(key.clone(), Function { signature: signature.clone(), code: None });
        Ok(())
    }

    fn define(&mut self, function: &syntax::Function, signature: &Arc<Signature>, body: &[Statement]) -> Result<Code> {
        let builder = Builder::after(&self.builder);
        let setup = std::mem::replace(&mut self.builder, builder);
        self.function = Some((signature.clone(), false));
        self.scoped(|it| {
            for (parameter, (direction, ty)) in function.parameters.iter().zip(&signature.parameters) {
                let Some(name) = &parameter.name else { refuse!("a parameter of `{}` has no name", function.name) };
                let symbol =
                    Symbol::Local { number: it.builder.local(ty.clone()), is_const: *direction == Direction::ConstIn };
                it.check_name(name).and_then(|()| it.declare(name.clone(), symbol))?;
            }
            it.statements(body)
        })?;
        let has_returned = self.function.take().is_some_and(|(_, has_returned)| has_returned);
        let may_end = signature.result == Type::Void || self.dialect.allows(LooseReturn);
        ensure!(has_returned || may_end, "`{}` never returns its value", function.name);
        let builder = std::mem::replace(&mut self.builder, setup);
        self.builder.spent = builder.spent;
        Ok(builder.finish())
    }
}
