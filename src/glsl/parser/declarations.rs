//! Parses the declarations of variables, structures and functions (chapter 4 and section 6.1).

use super::{Parser, keywords};
use crate::gl::enums::ShaderType;
use crate::gl::leniency::Leniency::LaterSyntax;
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
                let is_plain = qualifiers == Qualifiers::default();
                let is_const = qualifiers.storage == Storage::Const;
                ensure!(
                    is_plain || is_const && self.dialect.allows(LaterSyntax),
                    "the result of a function takes no qualifier"
                );
                Action::Function(self.function(specifier)?.into())
            } else {
                Action::Variables(self.variables(qualifiers, specifier)?)
            }
        };
        Ok(Statement { line, action: Box::new(action) })
    }

    /// Takes the qualifiers that come next, which must keep the order of `groups`, and have one at most of each.
    fn qualifier_words(&mut self, groups: &[&[&'static str]]) -> Result<Vec<&'static str>> {
        let (mut words, mut next_group) = (Vec::new(), 0);
        while self.is_word_ahead(1) {
            let word = self.ahead(0);
            let is_enabled = keywords::is_qualifier(word, self.dialect) || matches!(word, "in" | "out" | "inout");
            let find = |(group, all): (usize, &&[&'static str])| Some((group, *all.iter().find(|it| **it == word)?));
            if let Some((group, word)) = groups.iter().enumerate().find_map(find).filter(|_| is_enabled) {
                ensure!(group >= next_group || self.dialect.allows(LaterSyntax), "`{word}` is out of place");
                words.push(word);
                next_group = group + 1;
            } else if !keywords::is_meaningless(word, self.dialect) {
                break;
            }
            self.advance();
        }
        Ok(words)
    }

    fn qualifiers(&mut self) -> Result<Qualifiers> {
        let storages = &["const", "attribute", "uniform", "varying"];
        // EXT_gpu_shader4 lets `centroid` come on either side of these.
        let (modes, centroid): (&[_], &[_]) = (&["flat", "noperspective"], &["centroid"]);
        let [first, second] = if self.ahead(0) == "centroid" { [centroid, modes] } else { [modes, centroid] };
        let words = self.qualifier_words(&[&["invariant"], first, second, storages, &["in", "out"]])?;
        let has = |word| words.contains(&word);
        let is_vertex = self.dialect.stage == ShaderType::Vertex;
        let is_output = has("out") && !is_vertex && self.dialect.has_shader4();
        ensure!(
            !has("in") && !has("out") || is_output || self.dialect.allows(LaterSyntax),
            "only a parameter can be `in` or `out`"
        );
        let storage = match () {
            () if has("uniform") => Storage::Uniform,
            () if has("const") => Storage::Const,
            () if is_output => Storage::Output,
            () if has("attribute") || has("in") && is_vertex => Storage::Attribute,
            () if has("varying") || has("in") || has("out") => Storage::Varying,
            () => Storage::Plain,
        };
        let interpolation = match () {
            () if has("flat") => Interpolation::Flat,
            () if has("noperspective") => Interpolation::NoPerspective,
            () if has("centroid") => Interpolation::Centroid,
            () => Interpolation::Smooth,
        };
        ensure!(
            interpolation == Interpolation::Smooth || storage == Storage::Varying,
            "only a varying is interpolated"
        );
        let is_invariant = has("invariant");
        ensure!(
            !is_invariant || matches!(storage, Storage::Plain | Storage::Varying),
            "only a varying can be `invariant`"
        );
        Ok(Qualifiers { storage, is_invariant, interpolation })
    }

    fn specifier(&mut self) -> Result<Specifier> {
        self.qualifier_words(&[])?;
        let name = match self.take("struct") {
            true => self.nested(Self::structure)?,
            false => TypeName::Named(self.type_or_name("a type")?),
        };
        Ok(Specifier { name, length: self.length()? })
    }

    fn structure(&mut self) -> Result<TypeName> {
        let name = if self.ahead(0) == "{" { None } else { Some(self.name()?) };
        let mut members = Vec::new();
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
        let initializer = if self.take("=") { Some(self.initializer()?) } else { None };
        Ok(Declarator { line, name, length, initializer })
    }

    fn initializer(&mut self) -> Result<Expression> {
        let (line, mut items) = (self.line(), Vec::new());
        if !self.dialect.allows(LaterSyntax) || !self.take("{") {
            return self.assignment();
        }
        while self.ahead(0) != "}" {
            items.push(self.nested(Self::initializer)?);
            if !self.take(",") {
                break;
            }
        }
        self.expect("}").map(|()| Expression { line, form: Box::new(Form::List(items)) })
    }

    /// A variable that a loop declares and tests.
    pub(super) fn declared_condition(&mut self) -> Result<Variables> {
        let qualifiers = self.qualifiers()?;
        let specifier = self.specifier()?;
        let declarator = self.declarator()?;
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
        let constant: &[_] = if self.dialect.allows(LaterSyntax) { &["const", "uniform"] } else { &["const"] };
        let words = self.qualifier_words(&[constant, &["in", "out", "inout"]])?;
        let is_const = words.contains(&"const");
        let direction = match ["inout", "out"].into_iter().find(|word| words.contains(word)) {
            Some("out" | "inout") if is_const => refuse!("an output cannot be `const`"),
            Some("out") if !words.contains(&"in") => Direction::Out,
            Some(_) => Direction::InOut,
            _ if is_const => Direction::ConstIn,
            _ => Direction::In,
        };
        let specifier = self.specifier()?;
        let name = if self.is_word_ahead(0) { Some(self.name()?) } else { None };
        Ok(Parameter { direction, specifier, name, length: self.length()? })
    }
}
