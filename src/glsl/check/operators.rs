//! The operators on values (sections 5.9 to 5.11).

use super::Checker;
use crate::glsl::ir::Operand;
use crate::glsl::log::Result;
use crate::glsl::primitive::Primitive;
use crate::glsl::syntax::{Operator, Prefix};
use crate::glsl::types::{Scalar, Type};

fn is_numeric(ty: &Type) -> bool {
    matches!(ty.scalar(), Some(Scalar::Int | Scalar::Float))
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
        ensure!(is_numeric(&value.ty), "`{}` has no sign", value.ty);
        Ok(if prefix == Prefix::Minus { self.by_component(Primitive::Negate, &value.ty, [&value]) } else { value })
    }

    pub(super) fn binary(&mut self, operator: Operator, mut left: Operand, mut right: Operand) -> Result<Operand> {
        let given = [left.ty.clone(), right.ty.clone()];
        if self.dialect.is_120() && given.iter().all(is_numeric) && left.ty.scalar() != right.ty.scalar() {
            [left, right] = [left, right].map(|side| self.builder.convert(side, Scalar::Float));
        }
        let result = self.apply_operator(operator, &left, &right);
        let Some(result) = result else { refuse!("there is no `{} {} {}`", given[0], operator.symbol(), given[1]) };
        self.builder.check_size().map(|()| result)
    }

    fn apply_operator(&mut self, operator: Operator, left: &Operand, right: &Operand) -> Option<Operand> {
        let (ty, is_int) = (&left.ty, left.ty.scalar() == Some(Scalar::Int));
        let (is_ordered, is_logical) = (matches!(*ty, Type::INT | Type::FLOAT), *ty == Type::BOOL);
        let (primitive, is_allowed) = match operator {
            Operator::Add => return self.arithmetic(Primitive::Add, left, right),
            Operator::Subtract => return self.arithmetic(Primitive::Subtract, left, right),
            Operator::Multiply if is_int => return self.arithmetic(Primitive::WrappingMultiply, left, right),
            Operator::Multiply => return self.arithmetic(Primitive::Multiply, left, right),
            Operator::Divide if is_int => return self.arithmetic(Primitive::Quotient, left, right),
            Operator::Divide => return self.arithmetic(Primitive::Divide, left, right),
            Operator::Equal | Operator::NotEqual => {
                let is_allowed = *ty != Type::Void && !ty.has_samplers() && (self.dialect.is_120() || !ty.is_array());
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
