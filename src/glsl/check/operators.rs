//! The operators on values (sections 5.9 to 5.11).

use super::Checker;
use crate::gl::leniency::Leniency::LooseConversion;
use crate::glsl::ir::Operand;
use crate::glsl::log::Result;
use crate::glsl::primitive::Primitive;
use crate::glsl::syntax::{Operator, Prefix};
use crate::glsl::types::{Scalar, Type};

fn is_numeric(ty: &Type) -> bool {
    matches!(ty.scalar(), Some(Scalar::Int | Scalar::Uint | Scalar::Float))
}

fn is_integer(ty: &Type) -> bool {
    ty.scalar().is_some_and(Scalar::is_integer)
}

/// The type of a product in the sense of linear algebra.
fn product_type(left: &Type, right: &Type) -> Option<Type> {
    match (left, right) {
        (&Type::Matrix { columns, rows }, &Type::Vector(_, length)) if length == columns => {
            Some(Type::Vector(Scalar::Float, rows))
        }
        (&Type::Vector(_, length), &Type::Matrix { columns, rows }) if length == rows => {
            Some(Type::Vector(Scalar::Float, columns))
        }
        (&Type::Matrix { columns: inner, rows }, &Type::Matrix { columns, rows: other }) if inner == other => {
            Some(Type::Matrix { columns, rows })
        }
        _ => None,
    }
}

impl Checker {
    pub(super) fn unary(&mut self, prefix: Prefix, value: Operand) -> Result<Operand> {
        if prefix == Prefix::Not {
            let value = self.converted(value, &Type::BOOL)?;
            return Ok(self.builder.apply(Primitive::Not, &Type::BOOL, [&value]));
        }
        if prefix == Prefix::BitNot {
            ensure!(is_integer(&value.ty), "`{}` has no bits", value.ty);
            return Ok(self.builder.apply(Primitive::BitNot, &value.ty, [&value]));
        }
        ensure!(is_numeric(&value.ty), "`{}` has no sign", value.ty);
        Ok(match (prefix, value.ty.scalar()) {
            (Prefix::Plus, _) => value,
            (_, Some(Scalar::Uint)) => {
                self.by_component(Primitive::Subtract, &value.ty, [&Operand::constant(Type::UINT, [0.0]), &value])
            }
            _ => self.by_component(Primitive::Negate, &value.ty, [&value]),
        })
    }

    pub(super) fn binary(&mut self, operator: Operator, left: Operand, right: Operand) -> Result<Operand> {
        use Operator::*;
        let given = [left.ty.clone(), right.ty.clone()];
        let [left, right] = match operator {
            ShiftLeft | ShiftRight => [left, right],
            And | Or | Xor => [self.converted(left, &Type::BOOL)?, self.converted(right, &Type::BOOL)?],
            Add | Subtract | Multiply | Divide if self.dialect.allows(LooseConversion) && !is_numeric(&left.ty) => {
                let left = self.builder.convert(left, Scalar::Int);
                self.balanced([left, right])
            }
            _ => self.balanced([left, right]),
        };
        let result = self.apply_operator(operator, &left, &right);
        let Some(result) = result else { refuse!("there is no `{} {} {}`", given[0], operator.symbol(), given[1]) };
        self.builder.check_size().map(|()| result)
    }

    fn apply_operator(&mut self, operator: Operator, left: &Operand, right: &Operand) -> Option<Operand> {
        let (ty, is_int) = (&left.ty, is_integer(&left.ty));
        let is_ordered = matches!(*ty, Type::INT | Type::UINT | Type::FLOAT);
        let is_logical = *ty == Type::BOOL;
        let (primitive, is_allowed) = match operator {
            Operator::Add => return self.arithmetic(Primitive::Add, left, right),
            Operator::Subtract => return self.arithmetic(Primitive::Subtract, left, right),
            Operator::Multiply if is_int => return self.arithmetic(Primitive::WrappingMultiply, left, right),
            Operator::Multiply => return self.arithmetic(Primitive::Multiply, left, right),
            Operator::Divide if is_int => return self.arithmetic(Primitive::Quotient, left, right),
            Operator::Divide => return self.arithmetic(Primitive::Divide, left, right),
            Operator::Remainder => return self.arithmetic(is_int.then_some(Primitive::Remainder)?, left, right),
            Operator::BitAnd => return self.arithmetic(is_int.then_some(Primitive::BitAnd)?, left, right),
            Operator::BitOr => return self.arithmetic(is_int.then_some(Primitive::BitOr)?, left, right),
            Operator::BitXor => return self.arithmetic(is_int.then_some(Primitive::BitXor)?, left, right),
            Operator::ShiftLeft => return self.shift(Primitive::ShiftLeft, left, right),
            Operator::ShiftRight => return self.shift(Primitive::ShiftRight, left, right),
            Operator::Equal | Operator::NotEqual => {
                let is_allowed = *ty != Type::Void && !ty.has_samplers() && (self.dialect.has_120() || !ty.is_array());
                return (is_allowed && *ty == right.ty).then(|| self.compare(operator == Operator::Equal, left, right));
            }
            Operator::Less => (Primitive::Less, is_ordered),
            Operator::LessEqual => (Primitive::LessEqual, is_ordered),
            Operator::Greater => (Primitive::Greater, is_ordered),
            Operator::GreaterEqual => (Primitive::GreaterEqual, is_ordered),
            Operator::And => (Primitive::And, is_logical),
            Operator::Or => (Primitive::Or, is_logical),
            Operator::Xor => (Primitive::NotEqual, is_logical),
        };
        (is_allowed && *ty == right.ty).then(|| self.builder.apply(primitive, &Type::BOOL, [left, right]))
    }

    /// A count outside 0 to 31 is undefined in GLSL, and an error in WGSL if it is constant. So it is masked.
    fn shift(&mut self, primitive: Primitive, value: &Operand, count: &Operand) -> Option<Operand> {
        let length = value.ty.size().components;
        if !is_integer(&value.ty) || !is_integer(&count.ty) || ![1, length].contains(&count.ty.size().components) {
            return None;
        }
        let count = self.builder.convert(count.clone(), Scalar::Uint);
        let mask = Operand::constant(Type::UINT, [31.0]);
        let count = self.by_component(Primitive::BitAnd, &Type::Vector(Scalar::Uint, length), [&count, &mask]);
        Some(self.builder.apply(primitive, &value.ty, [value, &count]))
    }

    fn arithmetic(&mut self, primitive: Primitive, left: &Operand, right: &Operand) -> Option<Operand> {
        let is_matrix = |side: &Operand| matches!(side.ty, Type::Matrix { .. });
        let ty = match (&left.ty, &right.ty) {
            (a, b) if !is_numeric(a) || a.scalar() != b.scalar() => return None,
            (Type::Vector(_, 1), other) | (other, Type::Vector(_, 1)) => other,
            (a, b) if primitive == Primitive::Multiply && (is_matrix(left) || is_matrix(right)) => {
                return Some(self.builder.apply(Primitive::Product, &product_type(a, b)?, [left, right]));
            }
            (a, b) => (a == b).then_some(a)?,
        };
        Some(self.by_component(primitive, ty, [left, right]))
    }

    /// Each operand is of the type `ty`, or is a scalar.
    fn by_component<const N: usize>(&mut self, primitive: Primitive, ty: &Type, operands: [&Operand; N]) -> Operand {
        if let Type::Matrix { columns, .. } = *ty {
            let column = |index| {
                let parts =
                    operands.map(|each| if each.ty == *ty { self.builder.part(each, index) } else { each.clone() });
                self.by_component(primitive, &ty.part(0).0, parts.each_ref())
            };
            let columns = (0..columns).map(column).collect();
            return self.builder.compose(ty, columns);
        }
        let spread = operands.map(|each| self.builder.compose(ty, vec![each.clone()]));
        self.builder.apply(primitive, ty, spread.each_ref())
    }

    /// Whether two values of one type are equal; or without `is_equal`, whether they differ.
    fn compare(&mut self, is_equal: bool, left: &Operand, right: &Operand) -> Operand {
        let [each, of_vector, of_two] = match is_equal {
            true => [Primitive::Equal, Primitive::All, Primitive::And],
            false => [Primitive::NotEqual, Primitive::Any, Primitive::Or],
        };
        if let Type::Vector(_, length) = left.ty {
            let results = self.builder.apply(each, &Type::Vector(Scalar::Bool, length), [left, right]);
            return if length == 1 { results } else { self.builder.apply(of_vector, &Type::BOOL, [&results]) };
        }
        (0..left.ty.part_count()).fold(Operand::constant(Type::BOOL, [is_equal.into()]), |so_far, index| {
            let [left, right] = [left, right].map(|side| self.builder.part(side, index));
            let next = self.compare(is_equal, &left, &right);
            self.builder.apply(of_two, &Type::BOOL, [&so_far, &next])
        })
    }
}
