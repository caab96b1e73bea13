//! Writes the reads of uniforms and constant tables from the stage's block, which is rows of four words.

use super::Writer;
use super::values::{swizzle, vector_type};
use crate::glsl::ir::{LValue, Operand, Variable};
use crate::glsl::types::{Scalar, Type};

/// A word of the block.
pub struct Address {
    constant: usize,
    /// What the indices that are not constant add, if there are any.
    varying: Option<String>,
    /// Whether `varying` is always a multiple of four words.
    is_in_rows: bool,
    /// Whether a branch may depend on the value. See `branching_row` in shaders/program.wgsl.
    may_branch: bool,
}

impl Address {
    pub fn known(&self) -> Option<usize> {
        self.varying.is_none().then_some(self.constant)
    }

    /// Declares the varying part in `text`, so that it is worked out once.
    pub fn named(self, value: usize, text: &mut String) -> Self {
        text.extend(self.varying.iter().map(|sum| format!("let a{value} = {sum};\n")));
        Self { varying: self.varying.map(|_| format!("a{value}")), ..self }
    }

    fn words(&self, offset: usize, count: usize) -> String {
        let at = self.constant + offset;
        let picks = || swizzle(at % 4..at % 4 + count);
        let row = |index: String| {
            if self.may_branch { format!("branching_row({index})") } else { format!("parameters[{index}]") }
        };
        match &self.varying {
            None => format!("{}.{}", row((at / 4).to_string()), picks()),
            Some(sum) if self.is_in_rows => format!("{}.{}", row(format!("{sum} / 4 + {}", at / 4)), picks()),
            Some(sum) => {
                let words =
                    (at..at + count).map(|at| format!("{}[({sum} + {at}) % 4]", row(format!("({sum} + {at}) / 4"))));
                format!("{}({})", vector_type("u32", count), Vec::from_iter(words).join(", "))
            }
        }
    }
}

impl Writer<'_> {
    /// Where a place is, if it is in the block.
    pub(super) fn address(&mut self, place: &LValue) -> Option<Address> {
        let Variable::Global(name) = &place.variable else { return None };
        Some(self.address_within(*self.block.offsets.get(name)?, self.types[name].clone(), &place.path))
    }

    /// Where `path` leads, from a value of the type `ty` that lies at the word `start`.
    pub(super) fn address_within(&mut self, start: usize, mut ty: Type, path: &[Operand]) -> Address {
        let mut address = Address { constant: start, varying: None, is_in_rows: true, may_branch: self.has_branches };
        for index in path {
            let (part, offset) = ty.part(index.known_index().unwrap_or(0));
            address.constant += offset.words;
            if index.known().is_none() {
                let (before, stride) = (address.varying.unwrap_or("0".to_owned()), part.size().words);
                address.varying =
                    Some(format!("{before} + min(u32({}), {}) * {stride}", self.operand(index), ty.part_count() - 1));
                address.is_in_rows &= stride % 4 == 0;
            }
            ty = part;
        }
        address
    }

    /// The value that starts `offset` words after `address`.
    pub(super) fn uniform(&mut self, ty: &Type, address: &Address, offset: usize) -> String {
        let name = self.type_name(ty);
        match *ty {
            Type::Vector(Scalar::Bool, length) => format!("{name}({})", address.words(offset, length)),
            Type::Vector(_, length) => format!("bitcast<{name}>({})", address.words(offset, length)),
            Type::Sampler { .. } => {
                format!("i32({} + {})", address.varying.as_deref().unwrap_or("0"), address.constant + offset)
            }
            _ => {
                let parts = Vec::from_iter(ty.parts().map(|(ty, at)| self.uniform(&ty, address, offset + at.words)));
                self.construct(ty, &parts)
            }
        }
    }
}
