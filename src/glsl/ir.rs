//! Checked code: typed statements that each do one thing, in the order in which they happen.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use smallvec::SmallVec;

pub use super::primitive::Numbers;
use super::primitive::Primitive;
use super::syntax::{Direction, Qualifiers};
use super::types::Type;
use super::{Dialect, Name};

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Constant(Arc<[f64]>),
    /// An earlier value, by its number in the function.
    Value(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Operand {
    pub ty: Type,
    pub source: Source,
}

impl Operand {
    pub fn constant(ty: Type, numbers: impl IntoIterator<Item = f64>) -> Self {
        Self { ty, source: Source::Constant(numbers.into_iter().collect()) }
    }

    pub fn index(index: usize) -> Self {
        Self::constant(Type::INT, [index as f64])
    }

    pub fn numbers(&self) -> Option<&[f64]> {
        if let Source::Constant(numbers) = &self.source { Some(numbers) } else { None }
    }

    /// The first component of a constant.
    pub fn known(&self) -> Option<f64> {
        self.numbers()?.first().copied()
    }

    pub fn known_index(&self) -> Option<usize> {
        self.known().map(|index| index as usize)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    /// A local variable, by its number in the function. Parameters come first.
    Local(usize),
    Global(Name),
}

/// A variable, or a part of one.
#[derive(Clone, Debug)]
pub struct LValue {
    pub variable: Variable,
    /// The number of each part in the one before. That of a structure's member is constant.
    pub path: Vec<Operand>,
}

impl From<Variable> for LValue {
    fn from(variable: Variable) -> Self {
        Self { variable, path: Vec::new() }
    }
}

/// How a lookup finds its level of detail. The arguments for that follow the sampler and the three coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Implicit,
    Bias,
    Level,
    Gradients,
    /// One texel of a level, by its whole coordinates.
    Fetch,
    /// No texel, but the size of a level.
    Size,
}

#[derive(Clone, Debug)]
pub enum Operation {
    Load(LValue),
    /// Builds a value from all its components in order, or a vector from one scalar.
    Compose,
    /// Converts a scalar or a vector to another type of the same length.
    Convert,
    /// The element or the member of the first argument that the second one numbers.
    Selector,
    Swizzle(SmallVec<[usize; 4]>),
    Apply(Primitive),
    Lookup(Detail),
    /// Calls the function of this key. Each output takes no argument, but is stored in one of these local variables.
    Call(Name, Vec<usize>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    Let {
        value: usize,
        ty: Type,
        operation: Operation,
        arguments: Vec<Operand>,
    },
    Store(LValue, Operand),
    If(Operand, [Block; 2]),
    /// The body, and what follows it or a `continue`; then, if this is false, the loop ends.
    Loop([Block; 2], Option<Operand>),
    Break,
    Continue,
    Return(Option<Operand>),
    Discard,
}

pub type Block = Vec<Statement>;

impl Statement {
    pub fn blocks(&self) -> &[Block] {
        if let Self::If(_, blocks) | Self::Loop(blocks, _) = self { blocks } else { &[] }
    }

    /// Whether the operation is cheap and changes nothing, so that it may as well run where it need not.
    pub fn is_harmless(&self) -> bool {
        matches!(self, Self::Let { operation, .. } if !matches!(operation, Operation::Call(..) | Operation::Lookup(_)))
    }

    /// Whether the result depends on the fragment's neighbours.
    pub fn takes_derivatives(&self) -> bool {
        let Self::Let { operation, .. } = self else { return false };
        matches!(
            operation,
            Operation::Lookup(Detail::Implicit | Detail::Bias) | Operation::Apply(Primitive::DFdx | Primitive::DFdy)
        )
    }

    pub fn place(&self) -> Option<&LValue> {
        if let Self::Store(place, _) | Self::Let { operation: Operation::Load(place), .. } = self {
            Some(place)
        } else {
            None
        }
    }

    /// The operands of the statement itself, and not of its blocks.
    pub fn operands(&self) -> impl Iterator<Item = &Operand> {
        let own = match self {
            Self::Let { arguments, .. } => arguments,
            Self::Store(_, operand) | Self::If(operand, _) => std::slice::from_ref(operand),
            Self::Loop(_, operand) | Self::Return(operand) => operand.as_slice(),
            Self::Break | Self::Continue | Self::Discard => &[],
        };
        self.place().into_iter().flat_map(|place| &place.path).chain(own)
    }
}

/// Calls `visit` with each statement, nested ones too, and with how many others it is inside.
pub fn walk<'a>(block: &'a Block, depth: usize, visit: &mut impl FnMut(&'a Statement, usize)) {
    for statement in block {
        visit(statement, depth);
        statement.blocks().iter().for_each(|inner| walk(inner, depth + 1, visit));
    }
}

pub fn walk_mut(block: &mut Block, visit: &mut impl FnMut(&mut Statement)) {
    for statement in block {
        visit(statement);
        if let Statement::If(_, blocks) | Statement::Loop(blocks, _) = statement {
            blocks.iter_mut().for_each(|inner| walk_mut(inner, visit));
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Signature {
    /// The name and the types of the parameters, which tell it from all others: `f(vec3, int)`.
    pub key: Name,
    pub result: Type,
    pub parameters: Vec<(Direction, Type)>,
}

impl Signature {
    /// Whether one shader's declaration serves for another's definition, where `const` makes no difference.
    pub fn is_like(&self, other: &Self) -> bool {
        let plain = |(direction, ty): &(Direction, Type)| (direction.is_output().then_some(*direction), ty.clone());
        self.result == other.result && self.parameters.iter().map(plain).eq(other.parameters.iter().map(plain))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub locals: Vec<Type>,
    pub values: usize,
    pub body: Block,
    /// The keys of the functions that the source calls, whether or not the calls are ever reached.
    pub callees: BTreeSet<Name>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub signature: Arc<Signature>,
    /// Absent if it is only declared.
    pub code: Option<Code>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Initializer {
    Constant(Operand),
    /// The shader's global initialisers compute the value.
    Computed,
}

/// What the source does with a variable, whether or not that is ever reached.
#[derive(Clone, Copy, Debug, Default)]
pub struct Use {
    pub is_read: bool,
    pub is_written: bool,
    /// One more than the greatest constant index.
    pub reach: usize,
}

#[derive(Clone, Debug)]
pub struct Global {
    pub name: Name,
    pub ty: Type,
    pub qualifiers: Qualifiers,
    pub initializer: Option<Initializer>,
    pub used: Use,
}

impl Global {
    pub fn is_built_in(&self) -> bool {
        self.name.starts_with("gl_")
    }
}

/// A compiled shader.
#[derive(Debug)]
pub struct Unit {
    pub dialect: Dialect,
    /// In the order of their declarations, of which the built-in ones come first.
    pub globals: Vec<Global>,
    /// The functions, by key.
    pub functions: BTreeMap<Name, Function>,
    /// What gives global variables the values that are not constant.
    pub setup: Code,
    /// Whether the shader has `#pragma STDGL invariant(all)`.
    pub is_all_invariant: bool,
}

/// The result of an operation that depends on nothing but its arguments, whose components are `values`.
pub fn evaluate(operation: &Operation, ty: &Type, arguments: &[Operand], values: &[&[f64]]) -> Option<Numbers> {
    let (first, count) = (values.first().copied()?, ty.size().components);
    let mut numbers: Numbers = match operation {
        Operation::Load(_) | Operation::Lookup(_) | Operation::Call(..) => return None,
        Operation::Compose => values.iter().copied().flatten().copied().cycle().take(count).collect(),
        Operation::Convert => first.into(),
        Operation::Selector => {
            let whole = &arguments[0].ty;
            let (_, offset) = whole.part((values[1][0] as usize).min(whole.part_count() - 1));
            first[offset.components..][..count].into()
        }
        Operation::Swizzle(picks) => picks.iter().map(|&pick| first[pick]).collect(),
        Operation::Apply(primitive) => {
            primitive.apply([0, 1, 2].map(|number| values.get(number).copied().unwrap_or(first)), ty)
        }
    };
    if let Some(scalar) = ty.scalar() {
        numbers.iter_mut().for_each(|number| *number = scalar.convert(*number));
    }
    Some(numbers)
}
