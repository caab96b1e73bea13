//! From the tree to checked code: resolves names, checks types, folds constants and fixes the order of evaluation.

mod builder;
mod built_ins;
mod calls;
mod constructors;
mod conversions;
mod declarations;
mod expressions;
mod functions;
mod operators;
mod places;
mod statements;

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;

use self::builder::Builder;
use self::built_ins::BuiltIns;
use self::calls::Overload;
use super::ir::{Function, Global, Operand, Signature, Unit};
use super::log::Result;
use super::syntax::Statement;
use super::types::Type;
use super::{Dialect, Name};
use crate::gl::leniency::Leniency::{Redeclaration, ReservedName};

/// What a name stands for, unless it is a function's.
#[derive(Clone, Debug)]
enum Symbol {
    /// A global variable, by its number in the shader.
    Global(usize),
    Local {
        number: usize,
        is_const: bool,
    },
    /// A constant, or an argument of a built-in function.
    Value(Operand),
    Type(Type),
}

type Scope = HashMap<Name, Symbol>;

struct Checker {
    dialect: Dialect,
    /// Absent while the built-in declarations are themselves checked.
    built_ins: Option<&'static BuiltIns>,
    /// From the global one inward.
    scopes: Vec<Scope>,
    globals: Vec<Global>,
    overloads: HashMap<Name, Vec<Overload>>,
    functions: BTreeMap<Name, Function>,
    /// The function being checked, and whether it has had a `return`.
    function: Option<(Arc<Signature>, bool)>,
    builder: Builder,
    loops: usize,
    /// Set by whatever is no constant expression (section 4.3.3), though it may come to a constant.
    has_varied: bool,
    is_in_built_in: bool,
}

/// `varying_floats` is the device's limit.
pub fn check(tree: &[Statement], dialect: Dialect, varying_floats: usize) -> Result<Unit> {
    let mut checker = Checker::new(dialect, Some(BuiltIns::of(dialect)));
    checker.declare("gl_MaxVaryingFloats".into(), Symbol::Value(Operand::index(varying_floats)))?;
    checker.statements(tree)?;
    Ok(Unit {
        dialect,
        globals: checker.globals,
        functions: checker.functions,
        setup: checker.builder.finish(),
        is_all_invariant: false,
    })
}

impl Checker {
    fn new(dialect: Dialect, built_ins: Option<&'static BuiltIns>) -> Self {
        Self {
            dialect,
            built_ins,
            scopes: vec![Scope::default()],
            globals: built_ins.map(|it| it.globals.clone()).unwrap_or_default(),
            overloads: HashMap::default(),
            functions: BTreeMap::new(),
            function: None,
            builder: Builder::default(),
            loops: 0,
            has_varied: false,
            is_in_built_in: false,
        }
    }

    fn find(&self, name: &str) -> Option<&Symbol> {
        self.scopes.iter().rev().chain(self.built_ins.map(|it| &it.symbols)).find_map(|scope| scope.get(name))
    }

    fn is_global(&self) -> bool {
        self.scopes.len() == 1
    }

    fn check_name(&self, name: &str) -> Result {
        let is_free = !name.starts_with("gl_") || !self.is_global() && self.dialect.allows(ReservedName);
        ensure!(self.built_ins.is_none() || is_free, "`{name}` starts with `gl_`, which is reserved");
        Ok(())
    }

    fn declare(&mut self, name: Name, symbol: Symbol) -> Result {
        // In GLSL 1.10, as Mesa reads it, a function and a variable may have one name.
        let may_share = !self.is_global() || self.dialect.has_110() && !matches!(symbol, Symbol::Type(_));
        let is_new = self.scopes.last_mut().and_then(|scope| scope.insert(name.clone(), symbol)).is_none();
        let is_new = is_new || !self.is_global() && self.dialect.allows(Redeclaration);
        ensure!(is_new && (may_share || !self.overloads.contains_key(&name)), "`{name}` is declared already");
        Ok(())
    }

    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.push(Scope::default());
        check(self).inspect(|_| drop(self.scopes.pop()))
    }

    fn require_120(&self, what: &str) -> Result {
        ensure!(self.dialect.has_120(), "{what} needs `#version 120`");
        Ok(())
    }
}
