//! Writes types, constants and the names of variables' parts.

use super::Writer;
use crate::glsl::ir::{Operand, Source};
use crate::glsl::types::{Scalar, Type};

/// The most elements that WGSL takes in the constructor of an array.
const MOST_ARGUMENTS: usize = 2047;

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
            Type::Vector(Scalar::Uint, length) => vector_type("u32", *length),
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

    /// A value of these parts. A long array is filled by statements, which must come before the value is used.
    pub(super) fn construct(&mut self, ty: &Type, parts: &[String]) -> String {
        let type_name = self.type_name(ty);
        if parts.len() <= MOST_ARGUMENTS {
            return format!("{type_name}({})", parts.join(", "));
        }
        self.long_arrays += 1;
        let name = format!("long{}", self.long_arrays);
        self.filling += &format!("var {name}: {type_name};\n");
        self.filling.extend(parts.iter().enumerate().map(|(index, part)| format!("{name}[{index}] = {part};\n")));
        name
    }

    fn literal(&mut self, ty: &Type, numbers: &[f64]) -> String {
        match *ty {
            Type::BOOL => (numbers[0] != 0.0).to_string(),
            Type::INT => format!("i32({})", numbers[0]),
            Type::UINT => format!("{}u", numbers[0]),
            Type::FLOAT if numbers[0].is_finite() => format!("({:e}f)", numbers[0] as f32),
            Type::FLOAT => format!("not_finite({}u)", (numbers[0] as f32).to_bits()),
            _ => {
                let parts =
                    Vec::from_iter(ty.parts().map(|(ty, offset)| self.literal(&ty, &numbers[offset.components..])));
                self.construct(ty, &parts)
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
            let (name, start) = (format!("constant{}", self.constants.len()), self.filling.len());
            let (value, type_name) = (self.literal(ty, numbers), self.type_name(ty));
            let filling = self.filling.split_off(start);
            if filling.is_empty() && numbers.iter().all(|number| number.is_finite()) {
                self.declarations += &format!("var<private> {name} = {value};\n");
            } else {
                self.declarations += &format!("var<private> {name}: {type_name};\n");
                self.long_constants += &format!("{filling}{name} = {value};\n");
            }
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
