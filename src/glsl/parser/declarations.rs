//! Parses the declarations of variables, structures and functions (chapter 4 and section 6.1).

use super::{Parser, keywords};
use crate::glsl::log::Result;
use crate::glsl::syntax::*;

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Result<Statement> {
        let (line, qualifiers) = (self.line(), self.qualifiers()?);
        let action = if qualifiers.is_invariant && qualifiers.storage == Storage::Plain {
            Action::Invariant(self.list(Self::name).and_then(|names| self.expect(";").map(|()| names))?)
        } else {
            let specifier = self.specifier()?;
            if self.ahead(1) == "(" {
                ensure!(qualifiers == Qualifiers::default(), "the result of a function takes no qualifier");
                Action::Function(self.function(specifier)?.into())
            } else {
                Action::Variables(self.variables(qualifiers, specifier)?)
            }
        };
        Ok(Statement { line, action: Box::new(action) })
    }

    fn qualifiers(&mut self) -> Result<Qualifiers> {
        let is_invariant = self.dialect.is_120() && self.take("invariant");
        let is_centroid = self.dialect.is_120() && self.take("centroid");
        let named = [
            ("const", Storage::Const),
            ("attribute", Storage::Attribute),
            ("uniform", Storage::Uniform),
            ("varying", Storage::Varying),
        ];
        let storage =
            named.into_iter().find(|(word, _)| self.take(word)).map_or(Storage::Plain, |(_, storage)| storage);
        ensure!(!is_centroid || storage == Storage::Varying, "only a varying can be `centroid`");
        ensure!(
            !is_invariant || matches!(storage, Storage::Plain | Storage::Varying),
            "only a varying can be `invariant`"
        );
        Ok(Qualifiers { storage, is_invariant, is_centroid })
    }

    fn specifier(&mut self) -> Result<Specifier> {
        let name = match self.take("struct") {
            true => self.nested(Self::structure)?,
            false => TypeName::Named(self.word("a type", keywords::is_keyword)?),
        };
        Ok(Specifier { name, length: self.length()? })
    }

    fn structure(&mut self) -> Result<TypeName> {
        let (name, mut members) = (if self.ahead(0) == "{" { None } else { Some(self.name()?) }, Vec::new());
        self.expect("{")?;
        while members.is_empty() || !self.take("}") {
            let specifier = self.specifier()?;
            members.push(self.variables(Qualifiers::default(), specifier)?);
        }
        Ok(TypeName::Struct(name, members))
    }

    fn variables(&mut self, qualifiers: Qualifiers, specifier: Specifier) -> Result<Variables> {
        let declarators = if self.ahead(0) == ";" { Vec::new() } else { self.list(Self::declarator)? };
        self.expect(";").map(|()| Variables { qualifiers, specifier, declarators })
    }

    fn declarator(&mut self) -> Result<Declarator> {
        let (line, name, length) = (self.line(), self.name()?, self.length()?);
        let initializer = if self.take("=") { Some(self.assignment()?) } else { None };
        Ok(Declarator { line, name, length, initializer })
    }

    /// A variable that a loop declares and tests.
    pub(super) fn declared_condition(&mut self) -> Result<Variables> {
        let (qualifiers, specifier, declarator) = (self.qualifiers()?, self.specifier()?, self.declarator()?);
        ensure!(declarator.initializer.is_some(), "the variable of a condition needs a value");
        Ok(Variables { qualifiers, specifier, declarators: vec![declarator] })
    }

    fn function(&mut self, result: Specifier) -> Result<Function> {
        let name = self.name()?;
        self.expect("(")?;
        let parameters = self.enclosed_list(Self::parameter)?;
        let body = if self.take("{") { Some(self.block()?) } else { self.expect(";").map(|()| None)? };
        Ok(Function { result, name, parameters, body })
    }

    fn parameter(&mut self) -> Result<Parameter> {
        let is_const = self.take("const");
        let direction = match ["in", "out", "inout"].into_iter().find(|word| self.take(word)) {
            Some("out" | "inout") if is_const => refuse!("an output cannot be `const`"),
            Some("out") => Direction::Out,
            Some("inout") => Direction::InOut,
            _ if is_const => Direction::ConstIn,
            _ => Direction::In,
        };
        let specifier = self.specifier()?;
        let name = if self.is_word_ahead(0) { Some(self.name()?) } else { None };
        Ok(Parameter { direction, specifier, name, length: self.length()? })
    }
}
