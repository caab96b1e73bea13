//! Declaring variables and structures (chapter 4).

use super::{Checker, Symbol};
use crate::gl::enums::ShaderType;
use crate::gl::leniency::Leniency::{Redeclaration, UnmatchedVarying, VaryingConst};
use crate::gl::limits::TEXTURE_UNITS;
use crate::glsl::Name;
use crate::glsl::ir::{Global, Initializer, Operand, Statement, Use, Variable};
use crate::glsl::limits::{MEMBER_NAME_BYTES, MEMBERS};
use crate::glsl::log::{At, Result};
use crate::glsl::syntax::{
    Declarator, Form, Interpolation, Length, Qualifiers, Specifier, Storage, TypeName, Variables,
};
use crate::glsl::types::{Scalar, Type};

impl Checker {
    pub(super) fn named_type(&self, name: &str) -> Result<Type> {
        match (Type::named(name, self.dialect), self.find(name)) {
            (Some(ty), _) => Ok(ty),
            (None, Some(Symbol::Type(ty))) => Ok(ty.clone()),
            _ => refuse!("`{name}` is no type"),
        }
    }

    pub(super) fn specified(&mut self, Specifier { name, length }: &Specifier) -> Result<Type> {
        let ty = match name {
            TypeName::Named(name) => self.named_type(name)?,
            TypeName::Struct(name, members) => self.structure(name.as_ref(), members)?,
        };
        if length.is_some() {
            self.require_120("a length after a type")?;
        }
        self.with_length(ty, length.as_ref())
    }

    pub(super) fn with_length(&mut self, element: Type, length: Option<&Length>) -> Result<Type> {
        let Some(Length(length)) = length else { return Ok(element) };
        let Some(length) = length else { return Type::array(element, 0) };
        ensure!(!matches!(*length.form, Form::Sequence(..)), "an array has one length");
        let (length, is_constant) = self.value_and_constancy(&Type::INT, length)?;
        ensure!(
            is_constant && matches!(length.ty, Type::INT | Type::UINT),
            "the length of an array must be a constant `int`"
        );
        ensure!(length.known() > Some(0.0), "the length of an array must be positive");
        Type::array(element, length.known_index().unwrap_or(0))
    }

    fn structure(&mut self, name: Option<&Name>, declarations: &[Variables]) -> Result<Type> {
        let mut members: Vec<(Name, Type)> = Vec::new();
        for Variables { specifier, declarators, .. } in declarations {
            let is_embedded = matches!(specifier.name, TypeName::Struct(..));
            ensure!(!is_embedded || self.dialect.has_110(), "one structure cannot be defined inside another");
            ensure!(!declarators.is_empty(), "a member has no name");
            let specified = self.specified(specifier)?;
            for Declarator { name, length, initializer, .. } in declarators {
                let ty = self.check_name(name).and_then(|()| self.with_length(specified.clone(), length.as_ref()))?;
                ensure!(ty != Type::Void && !ty.is_unsized(), "a member cannot be `{ty}`");
                ensure!(initializer.is_none(), "a member takes no value");
                ensure!(members.iter().all(|(other, _)| other != name), "two members are named `{name}`");
                ensure!(members.len() < MEMBERS, "the structure has more than {MEMBERS} members");
                ensure!(
                    name.len() <= MEMBER_NAME_BYTES,
                    "the name of a member is longer than {MEMBER_NAME_BYTES} characters"
                );
                members.push((name.clone(), ty));
            }
        }
        let ty = Type::structure(name.cloned().unwrap_or("struct".into()), members)?;
        if let Some(name) = name {
            self.check_name(name).and_then(|()| self.declare(name.clone(), Symbol::Type(ty.clone())))?;
        }
        Ok(ty)
    }

    pub(super) fn variables(&mut self, Variables { qualifiers, specifier, declarators }: &Variables) -> Result {
        let ty = self.specified(specifier)?;
        declarators.iter().try_for_each(|each| self.variable_of(*qualifiers, ty.clone(), each).at(each.line))
    }

    fn variable_of(&mut self, mut qualifiers: Qualifiers, specified: Type, declarator: &Declarator) -> Result {
        let name = &declarator.name;
        let mut ty = self.with_length(specified, declarator.length.as_ref())?;
        let mut initial = None;
        if let Some(expression) = &declarator.initializer {
            let (value, is_constant) = self.value_and_constancy(&ty, expression)?;
            if qualifiers.storage == Storage::Const && !is_constant && self.dialect.allows(VaryingConst) {
                qualifiers.storage = Storage::Plain;
            }
            self.check_initializer(qualifiers.storage, &ty, is_constant)?;
            if ty.is_unsized() && value.ty.is_array() && ty.element() == value.ty.element() {
                ty = value.ty.clone();
            }
            initial = Some(self.converted(value, &ty)?);
        }
        self.check_storage(&mut qualifiers, &ty)?;
        self.builder.spent += ty.size().components / 4;
        self.builder.check_size()?;
        if let Some(earlier) =
            self.give_length(name, qualifiers, &ty)?.or_else(|| self.redeclared(name, qualifiers, &ty))
        {
            ensure!(initial.is_none() || !name.starts_with("gl_"), "`{name}` is built in, and takes no value");
            if let Some(value) = initial {
                self.initialize(&earlier, value);
            }
            return Ok(());
        }
        self.check_name(name)?;
        if qualifiers.storage == Storage::Const {
            let Some(value) = initial else { refuse!("the constant `{name}` has no value") };
            if self.is_global() {
                // Only so that linking can hold it against another shader's.
                let initializer = Some(Initializer::Constant(value.clone()));
                self.globals.push(Global { name: name.clone(), ty, qualifiers, initializer, used: Use::default() });
            }
            return self.declare(name.clone(), Symbol::Value(value));
        }
        let symbol = if self.is_global() {
            self.globals.push(Global { name: name.clone(), ty, qualifiers, initializer: None, used: Use::default() });
            Symbol::Global(self.globals.len() - 1)
        } else {
            Symbol::Local { number: self.builder.local(ty), is_const: false }
        };
        if let Some(value) = initial {
            self.initialize(&symbol, value);
        }
        self.declare(name.clone(), symbol)
    }

    fn initialize(&mut self, variable: &Symbol, value: Operand) {
        match *variable {
            Symbol::Local { number, .. } => self.builder.store_local(number, value),
            Symbol::Global(number) if value.numbers().is_some() => {
                self.globals[number].initializer = Some(Initializer::Constant(value));
            }
            // GLSL wants a constant here, but drivers take any expression.
            Symbol::Global(number) => {
                self.builder.emit(Statement::Store(Variable::Global(self.globals[number].name.clone()).into(), value));
                self.globals[number].initializer = Some(Initializer::Computed);
            }
            Symbol::Value(_) | Symbol::Type(_) => {}
        }
    }

    fn check_initializer(&self, storage: Storage, ty: &Type, is_constant: bool) -> Result {
        ensure!(
            !matches!(storage, Storage::Attribute | Storage::Varying | Storage::Output),
            "an attribute or a varying takes no value"
        );
        ensure!(is_constant || storage == Storage::Plain, "the value must be a constant expression");
        if storage == Storage::Uniform || ty.is_array() {
            self.require_120("a value for a uniform or an array")?;
        }
        Ok(())
    }

    /// Section 4.3.
    fn check_storage(&self, qualifiers: &mut Qualifiers, ty: &Type) -> Result {
        let (storage, scalar) = (qualifiers.storage, ty.element().scalar());
        let is_integer = scalar.is_some_and(Scalar::is_integer) && self.dialect.has_shader4();
        ensure!(*ty != Type::Void, "a variable cannot be `void`");
        ensure!(storage == Storage::Uniform || !ty.has_samplers(), "a sampler must be a uniform or a parameter");
        let is_local = matches!(storage, Storage::Plain | Storage::Const);
        ensure!(is_local || self.is_global(), "only `const` can qualify a variable inside a function");
        match storage {
            Storage::Attribute => {
                ensure!(self.dialect.stage == ShaderType::Vertex, "only a vertex shader has attributes");
                ensure!(
                    !ty.is_array() && (is_integer || scalar == Some(Scalar::Float)),
                    "an attribute cannot be `{ty}`"
                );
            }
            Storage::Varying if self.built_ins.is_some() => {
                ensure!(is_integer || scalar == Some(Scalar::Float), "a varying cannot be `{ty}`");
                if is_integer && qualifiers.interpolation != Interpolation::Flat {
                    ensure!(self.dialect.allows(UnmatchedVarying), "a varying of integers must be `flat`");
                    qualifiers.interpolation = Interpolation::Flat;
                }
            }
            Storage::Output => {
                let is_color = matches!(ty.element(), Type::Vector(Scalar::Float | Scalar::Int | Scalar::Uint, _));
                ensure!(is_color, "an output cannot be `{ty}`");
            }
            _ => {}
        }
        Ok(())
    }

    /// An array with no length may be declared again, with one (section 4.1.9). Returns it, if this does that.
    fn give_length(&mut self, name: &str, qualifiers: Qualifiers, ty: &Type) -> Result<Option<Symbol>> {
        let is_tex_coord = name == "gl_TexCoord" && self.is_global();
        let earlier = if is_tex_coord { self.find(name) } else { self.scopes.last().and_then(|scope| scope.get(name)) };
        let earlier = earlier.cloned();
        let (known, reach) = match earlier {
            Some(Symbol::Global(number)) if self.globals[number].qualifiers.storage == qualifiers.storage => {
                let global = &mut self.globals[number];
                (&mut global.ty, global.used.reach)
            }
            Some(Symbol::Local { number, .. }) if qualifiers.storage == Storage::Plain => {
                (&mut self.builder.code.locals[number], self.builder.reaches.get(&number).copied().unwrap_or(0))
            }
            _ => return Ok(None),
        };
        if !known.is_unsized() || !ty.is_array() || known.element() != ty.element() {
            return Ok(None);
        }
        ensure!(ty.is_unsized() || reach <= ty.part_count(), "`{name}` has had the index {} already", reach - 1);
        ensure!(!is_tex_coord || ty.part_count() <= TEXTURE_UNITS, "there are {TEXTURE_UNITS} of `{name}`");
        *known = ty.clone();
        Ok(earlier)
    }

    /// The global variable that a declaration only repeats, if it does and may.
    fn redeclared(&self, name: &str, qualifiers: Qualifiers, ty: &Type) -> Option<Symbol> {
        let &Symbol::Global(number) = self.find(name).filter(|_| self.is_global())? else { return None };
        let known = &self.globals[number];
        let is_same = known.ty == *ty && known.qualifiers == qualifiers && known.initializer.is_none();
        let is_built_in =
            known.is_built_in() && (known.ty == *ty || ty.is_array() && known.ty.element() == ty.element());
        ((is_same || is_built_in) && self.dialect.allows(Redeclaration)).then_some(Symbol::Global(number))
    }

    /// Section 4.6.1.
    pub(super) fn make_invariant(&mut self, name: &str) -> Result {
        ensure!(self.is_global(), "`invariant` cannot stand inside a function");
        let Some(&Symbol::Global(number)) = self.find(name) else { refuse!("`{name}` is no varying") };
        let Global { qualifiers, used, .. } = &mut self.globals[number];
        let is_output = matches!(name, "gl_FragColor" | "gl_FragData" | "gl_FragDepth");
        ensure!(qualifiers.storage == Storage::Varying || is_output, "`{name}` is no varying");
        ensure!(!used.is_read && !used.is_written, "`{name}` is made invariant after it is used");
        qualifiers.is_invariant = true;
        Ok(())
    }
}
