//! Implicit conversions (section 4.1.10), and the further ones of lenient compilers.

use super::Checker;
use crate::gl::leniency::Leniency::LooseConversion;
use crate::glsl::ir::Operand;
use crate::glsl::log::Result;
use crate::glsl::syntax::{Expression, Form};
use crate::glsl::types::{Scalar, Type};

impl Checker {
    /// How far a value must change to serve as another type, if it can. A call takes the function that costs least.
    pub(super) fn conversion_cost(&self, from: &Type, to: &Type) -> Option<u32> {
        const WIDENED: u32 = 1;
        const NARROWED: u32 = 8;
        const SPREAD: u32 = 64;
        const TRUNCATED: u32 = 512;
        let cost = match (from, to) {
            _ if from == to => return Some(0),
            (&Type::Vector(from, length), &Type::Vector(to, wanted)) => {
                let of_scalar = match (from, to) {
                    _ if from == to => 0,
                    (Scalar::Int | Scalar::Uint, Scalar::Float) => WIDENED,
                    _ => NARROWED,
                };
                match length {
                    _ if length == wanted => of_scalar,
                    _ if length > wanted => of_scalar + TRUNCATED,
                    1 => of_scalar + SPREAD,
                    _ => return None,
                }
            }
            (&Type::Matrix { columns, rows }, &Type::Matrix { columns: across, rows: down }) => {
                (columns >= across && rows >= down).then_some(TRUNCATED)?
            }
            _ => return None,
        };
        (cost == WIDENED && self.dialect.has_120() || self.dialect.allows(LooseConversion)).then_some(cost)
    }

    pub(super) fn converted(&mut self, value: Operand, to: &Type) -> Result<Operand> {
        match self.conversion_cost(&value.ty, to) {
            None => refuse!("expected `{to}`, but found `{}`", value.ty),
            Some(0) => Ok(value),
            Some(_) => self.construct(to.clone(), vec![value]),
        }
    }

    /// Converts the operands of an operator toward one type, as far as the dialect allows.
    pub(super) fn balanced(&mut self, operands: [Operand; 2]) -> [Operand; 2] {
        let [Some(left), Some(right)] = operands.each_ref().map(|side| side.ty.scalar()) else { return operands };
        let scalar = left.max(right);
        let lengths = operands.iter().filter_map(|side| match side.ty {
            Type::Vector(_, length @ 2..) => Some(length),
            _ => None,
        });
        let shortest = lengths.min().unwrap_or(1);
        operands.map(|side| match side.ty {
            Type::Vector(_, length) => {
                self.converted(side.clone(), &Type::Vector(scalar, length.min(shortest))).unwrap_or(side)
            }
            _ => side,
        })
    }

    /// The value of an initialiser of a variable of the type `ty`, which may be a list in braces.
    pub(super) fn initial_value(&mut self, ty: &Type, initializer: &Expression) -> Result<Operand> {
        let Form::List(items) = &*initializer.form else { return self.value(initializer) };
        let part = |index: usize| match ty {
            Type::Struct(_) if index >= ty.part_count() => Type::Void,
            _ => ty.part(index).0,
        };
        let values = items.iter().enumerate().map(|(index, item)| self.initial_value(&part(index), item));
        let values = values.collect::<Result<_>>()?;
        self.construct(ty.clone(), values)
    }
}
