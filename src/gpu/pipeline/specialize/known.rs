//! The values of a shader that are known before it runs.
//!
//! Only switches and unsigned words are worked out. So no rounding can differ from the device's, and none of a program's
//! own arithmetic, which is signed, is touched.

use smallvec::SmallVec;
use wgpu::naga::{self, BinaryOperator, Expression, Handle, Literal, RelationalFunction, UnaryOperator};

/// A scalar, or the components of a vector.
#[derive(Clone, Debug, PartialEq)]
pub struct Known(pub SmallVec<[Literal; 4]>);

impl Known {
    pub fn repeating(literal: Literal, count: usize) -> Option<Self> {
        matches!(literal, Literal::Bool(_) | Literal::U32(_)).then(|| Self(SmallVec::from_elem(literal, count)))
    }

    /// A scalar stands for each component of the vector that it is combined with.
    fn component(&self, index: usize) -> Literal {
        self.0[index.min(self.0.len() - 1)]
    }

    pub fn part(&self, index: usize) -> Self {
        Self(SmallVec::from_elem(self.component(index), 1))
    }

    /// The value of a boolean, or of a vector of booleans that all agree.
    pub fn switch(&self) -> Option<bool> {
        [false, true].into_iter().find(|&is_on| self.0.iter().all(|each| *each == Literal::Bool(is_on)))
    }

    /// The value of an expression on scalars and vectors, from those of its operands.
    pub fn of(
        expression: &Expression,
        module: &naga::Module,
        operand: &mut dyn FnMut(Handle<Expression>) -> Option<Self>,
    ) -> Option<Self> {
        let components = match *expression {
            Expression::Literal(literal) => return Self::repeating(literal, 1),
            Expression::Constant(constant) => return Self::of_global(module.constants[constant].init, module),
            Expression::Override(name) => return Self::of_global(module.overrides[name].init?, module),
            Expression::Splat { size, value } => return Self::repeating(operand(value)?.0[0], size as usize),
            Expression::Compose { ty, ref components } if module.types[ty].inner.vector_size_and_scalar().is_some() => {
                let parts = components.iter().map(|&component| operand(component)).collect::<Option<Vec<_>>>()?;
                parts.into_iter().flat_map(|part| part.0).collect()
            }
            Expression::Swizzle { size, vector, pattern } => {
                let vector = operand(vector)?;
                pattern[..size as usize].iter().map(|&axis| vector.component(axis as usize)).collect()
            }
            Expression::Unary { op: UnaryOperator::LogicalNot, expr } => {
                operand(expr)?.0.iter().map(|each| Literal::Bool(*each == Literal::Bool(false))).collect()
            }
            Expression::Binary { op, left, right } => {
                let (left, right) = (operand(left)?, operand(right)?);
                let each = |index| binary(op, left.component(index), right.component(index));
                (0..left.0.len().max(right.0.len())).map(each).collect::<Option<_>>()?
            }
            Expression::Relational { fun: fun @ (RelationalFunction::All | RelationalFunction::Any), argument } => {
                let decisive = fun == RelationalFunction::Any;
                let is_decided = operand(argument)?.0.contains(&Literal::Bool(decisive));
                return Self::repeating(Literal::Bool(is_decided == decisive), 1);
            }
            _ => return None,
        };
        Some(Self(components))
    }

    fn of_global(handle: Handle<Expression>, module: &naga::Module) -> Option<Self> {
        Self::of(&module.global_expressions[handle], module, &mut |operand| Self::of_global(operand, module))
    }
}

fn binary(op: BinaryOperator, a: Literal, b: Literal) -> Option<Literal> {
    use BinaryOperator as Op;
    use Literal::{Bool, U32};
    Some(match (op, a, b) {
        (Op::Equal, ..) => Bool(a == b),
        (Op::NotEqual, ..) => Bool(a != b),
        (Op::And | Op::LogicalAnd, Bool(a), Bool(b)) => Bool(a && b),
        (Op::InclusiveOr | Op::LogicalOr, Bool(a), Bool(b)) => Bool(a || b),
        (Op::Less, U32(a), U32(b)) => Bool(a < b),
        (Op::GreaterEqual, U32(a), U32(b)) => Bool(a >= b),
        (Op::And, U32(a), U32(b)) => U32(a & b),
        (Op::Add, U32(a), U32(b)) => U32(a.wrapping_add(b)),
        (Op::Subtract, U32(a), U32(b)) => U32(a.wrapping_sub(b)),
        (Op::Multiply, U32(a), U32(b)) => U32(a.wrapping_mul(b)),
        (Op::ShiftLeft, U32(a), U32(b)) => U32(a.wrapping_shl(b)),
        (Op::ShiftRight, U32(a), U32(b)) => U32(a.wrapping_shr(b)),
        _ => return None,
    })
}
