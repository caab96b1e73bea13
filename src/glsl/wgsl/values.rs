//! Writes types, constants and the names of variables' parts.

use super::Writer;
use crate::glsl::ir::{Operand, Source};
use crate::glsl::types::{Scalar, Type};

pub fn swizzle(picks: impl IntoIterator<Item = usize>) -> String {
    picks.into_iter().map(|pick| char::from(b"xyzw"[pick])).collect()
}

pub fn vector_type(scalar: &str, length: usize) -> String {
    if length == 1 { scalar.to_owned() } else { format!("vec{length}<{scalar}>") }
}

/// The name of each of the scalars of `whole`, which is a varying.
pub fn components(whole: String, ty: &Type) -> Vec<String> {
    match ty.part_count() {
        0 => vec![whole],
        _ => ty
            .parts()
            .enumerate()
            .flat_map(|(index, (part, _))| components(format!("{whole}[{index}]"), &part))
            .collect(),
    }
}

impl Writer<'_> {
    /// A sampler is the number of its word in the block of uniforms.
    pub(super) fn type_name(&mut self, ty: &Type) -> String {
        match ty {
            Type::Vector(Scalar::Bool, length) => vector_type("bool", *length),
            Type::Vector(Scalar::Int, length) => vector_type("i32", *length),
            Type::Vector(Scalar::Float, length) => vector_type("f32", *length),
            Type::Matrix { columns, rows } => format!("mat{columns}x{rows}f"),
            Type::Sampler { .. } | Type::Void => "i32".to_owned(),
            Type::Array(element, length) => format!("array<{}, {length}>", self.type_name(element)),
            Type::Struct(_) => {
                let known = self.structs.iter().position(|known| known == ty);
                format!("Struct{}", known.unwrap_or_else(|| self.declare_struct(ty)))
            }
        }
    }

    fn declare_struct(&mut self, ty: &Type) -> usize {
        let member = |(index, (ty, _)): (usize, (Type, _))| format!("m{index}: {}, ", self.type_name(&ty));
        let members: String = ty.parts().enumerate().map(member).collect();
        self.declarations += &format!("struct Struct{} {{ {members}}}\n", self.structs.len());
        self.structs.push(ty.clone());
        self.structs.len() - 1
    }

    /// WGSL cannot write an infinity or a NaN, and GLSL 1.20 promises neither.
    fn literal(&mut self, ty: &Type, numbers: &[f64]) -> String {
        match *ty {
            Type::BOOL => (numbers[0] != 0.0).to_string(),
            Type::INT => format!("i32({})", numbers[0]),
            Type::FLOAT if numbers[0].is_nan() => "0f".to_owned(),
            Type::FLOAT => format!("({:e}f)", (numbers[0] as f32).clamp(f32::MIN, f32::MAX)),
            _ => {
                let parts =
                    Vec::from_iter(ty.parts().map(|(ty, offset)| self.literal(&ty, &numbers[offset.components..])));
                format!("{}({})", self.type_name(ty), parts.join(", "))
            }
        }
    }

    pub(super) fn operand(&mut self, Operand { ty, source }: &Operand) -> String {
        let numbers = match source {
            Source::Value(value) => return format!("v{value}"),
            Source::Constant(numbers) if ty.scalar().is_some() => return self.literal(ty, numbers),
            Source::Constant(numbers) => numbers,
        };
        // A variable, which a driver can index without first making a copy.
        let address = numbers.as_ptr().addr();
        if !self.constants.contains_key(&address) {
            let (name, value) = (format!("constant{}", self.constants.len()), self.literal(ty, numbers));
            self.declarations += &format!("var<private> {name} = {value};\n");
            self.constants.insert(address, name);
        }
        self.constants[&address].clone()
    }

    /// What follows a value of the type `whole`, to name one of its parts.
    pub(super) fn step(&mut self, whole: &Type, index: &Operand) -> String {
        match (whole, index.known_index()) {
            (Type::Struct(_), Some(member)) => format!(".m{member}"),
            (_, Some(known)) => format!("[{known}]"),
            _ => format!("[{}]", self.operand(index)),
        }
    }
}
