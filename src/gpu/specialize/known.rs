//! What is known of a shader's values before it runs.
//!
//! Only switches and unsigned words are followed. So no rounding can differ from the device's, and none of a program's
//! own arithmetic, which is signed, is touched.

use std::rc::Rc;

use wgpu::naga::{self, BinaryOperator, Expression, Handle, Literal, RelationalFunction, TypeInner, UnaryOperator};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Known {
    #[default]
    Nothing,
    Switch(bool),
    Word(u32),
    /// Of a vector, a structure or an array. Something is known of at least one.
    Parts(Rc<[Known]>),
}

impl Known {
    fn of_parts(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts = Rc::from_iter(parts);
        if parts.iter().all(|part| *part == Self::Nothing) { Self::Nothing } else { Self::Parts(parts) }
    }

    /// A scalar stands for each part of the vector that it is combined with.
    fn part(&self, index: usize) -> Self {
        match self {
            Self::Parts(parts) => parts.get(index).cloned().unwrap_or_default(),
            scalar => scalar.clone(),
        }
    }

    fn zip(&self, other: &Self, each: &dyn Fn(&Self, &Self) -> Self) -> Self {
        match (self, other) {
            (Self::Parts(parts), _) | (_, Self::Parts(parts)) => {
                Self::of_parts((0..parts.len()).map(|index| self.part(index).zip(&other.part(index), each)))
            }
            _ => each(self, other),
        }
    }

    /// What holds of a value that is one of the two.
    pub fn either(&self, other: &Self) -> Self {
        self.zip(other, &|a, b| if a == b { a.clone() } else { Self::Nothing })
    }

    /// Of a switch, or of a vector of them that all agree.
    pub fn switch(&self) -> Option<bool> {
        match self {
            Self::Switch(is_on) => Some(*is_on),
            Self::Parts(parts) => parts[0].switch().filter(|_| parts.iter().all(|part| *part == parts[0])),
            _ => None,
        }
    }

    /// The value of an expression that reads no variable, from those of its operands.
    pub fn of(expression: &Expression, module: &naga::Module, operand: &dyn Fn(Handle<Expression>) -> Self) -> Self {
        match *expression {
            Expression::Literal(Literal::Bool(is_on)) => Self::Switch(is_on),
            Expression::Literal(Literal::U32(word)) => Self::Word(word),
            Expression::Constant(constant) => Self::of_global(module.constants[constant].init, module),
            Expression::Override(name) => {
                module.overrides[name].init.map_or(Self::Nothing, |value| Self::of_global(value, module))
            }
            Expression::Compose { ty, ref components } => match module.types[ty].inner {
                // Some of its components are vectors themselves.
                TypeInner::Vector { size, .. } if size as usize != components.len() => Self::Nothing,
                _ => Self::of_parts(components.iter().map(|&component| operand(component))),
            },
            Expression::Splat { size, value } => Self::of_parts(std::iter::repeat_n(operand(value), size as usize)),
            Expression::AccessIndex { base, index } => operand(base).part(index as usize),
            Expression::Swizzle { size, vector, pattern } => {
                Self::of_parts(pattern[..size as usize].iter().map(|&axis| operand(vector).part(axis as usize)))
            }
            Expression::Unary { op: UnaryOperator::LogicalNot, expr } => {
                operand(expr).zip(&Self::Switch(false), &|a, b| binary(BinaryOperator::Equal, a, b))
            }
            Expression::Binary { op, left, right } => operand(left).zip(&operand(right), &|a, b| binary(op, a, b)),
            Expression::Select { condition, accept, reject } => match operand(condition).switch() {
                Some(is_on) => operand(if is_on { accept } else { reject }),
                None => operand(accept).either(&operand(reject)),
            },
            Expression::Relational { fun, argument } => {
                let op = match fun {
                    RelationalFunction::All => BinaryOperator::LogicalAnd,
                    RelationalFunction::Any => BinaryOperator::LogicalOr,
                    _ => return Self::Nothing,
                };
                match operand(argument) {
                    Self::Parts(parts) => parts.iter().cloned().reduce(|a, b| binary(op, &a, &b)).unwrap_or_default(),
                    scalar => scalar,
                }
            }
            _ => Self::Nothing,
        }
    }

    fn of_global(handle: Handle<Expression>, module: &naga::Module) -> Self {
        Self::of(&module.global_expressions[handle], module, &|operand| Self::of_global(operand, module))
    }
}

/// Of two scalars.
fn binary(op: BinaryOperator, a: &Known, b: &Known) -> Known {
    use BinaryOperator as Op;
    use Known::{Nothing, Switch, Word};
    match (op, a, b) {
        (Op::And | Op::LogicalAnd, Switch(false), _) | (Op::And | Op::LogicalAnd, _, Switch(false)) => Switch(false),
        (Op::InclusiveOr | Op::LogicalOr, Switch(true), _) | (Op::InclusiveOr | Op::LogicalOr, _, Switch(true)) => {
            Switch(true)
        }
        (_, Nothing, _) | (_, _, Nothing) => Nothing,
        (Op::Equal, ..) => Switch(a == b),
        (Op::NotEqual, ..) => Switch(a != b),
        (Op::And | Op::LogicalAnd | Op::InclusiveOr | Op::LogicalOr, Switch(_), _) => b.clone(),
        (Op::Less, Word(a), Word(b)) => Switch(a < b),
        (Op::GreaterEqual, Word(a), Word(b)) => Switch(a >= b),
        (Op::And, Word(a), Word(b)) => Word(a & b),
        (Op::Add, Word(a), Word(b)) => Word(a.wrapping_add(*b)),
        (Op::Subtract, Word(a), Word(b)) => Word(a.wrapping_sub(*b)),
        (Op::Multiply, Word(a), Word(b)) => Word(a.wrapping_mul(*b)),
        (Op::ShiftLeft, Word(a), Word(b)) => Word(a.wrapping_shl(*b)),
        (Op::ShiftRight, Word(a), Word(b)) => Word(a.wrapping_shr(*b)),
        _ => Nothing,
    }
}
