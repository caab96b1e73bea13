//! A program's uniforms as the API sees them: their names, locations and values (section 2.15.3 of OpenGL 2.1).

use std::sync::Arc;

use foldhash::HashMap;
use glam::Vec4;
use parking_lot::Mutex;

use super::executable::Executable;
use super::ir::{Global, Initializer, Numbers, Operand};
use super::types::{Scalar, Size, Type};
use crate::gl::component::Component;
use crate::gl::enums::{DataType, VariableType};
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, require};
use crate::gl::leniency::{Leniency, Strictness};
use crate::gl::limits::IMAGE_UNITS;
use crate::shader::Environment;

/// An attribute or a uniform that a program uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActiveVariable {
    /// The name of an array ends in `[0]`.
    pub name: String,
    /// The number of an array's elements, or 1.
    pub size: u32,
    /// The uniform's type, or that of its elements.
    pub kind: VariableType,
}

/// A scalar, vector, matrix or sampler, or an array of those. Structures are taken apart.
#[derive(Debug)]
struct Uniform {
    name: String,
    ty: Type,
    /// The offset of the first word, in the block of each stage that has the uniform there.
    offsets: [Option<usize>; 2],
    /// The location of the first element. A built-in uniform has none.
    location: Option<usize>,
    /// How many elements the API sees. Those past the end of `ty` are never read, and are not stored.
    shown: usize,
}

impl Uniform {
    fn elements(&self) -> usize {
        if self.ty.is_array() { self.ty.part_count() } else { 1 }
    }
}

#[derive(Debug, Default)]
pub struct Uniforms {
    active: Vec<Uniform>,
    numbers: HashMap<String, usize>,
    /// For each location, the number of its uniform and of its element.
    locations: Vec<(usize, usize)>,
    /// Each stage's words.
    blocks: Mutex<[Vec<u32>; 2]>,
}

/// What a form of `glUniform` gives.
#[derive(Clone, Copy)]
pub struct UniformShape {
    pub scalar: Scalar,
    /// 1 unless it is a matrix.
    pub columns: usize,
    pub rows: usize,
    pub is_transposed: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    None,
    Values,
    Samplers,
}

/// `ty` is a scalar's, a vector's, a matrix's or a sampler's.
fn encode(ty: &Type, number: f64) -> u32 {
    match ty.scalar() {
        Some(Scalar::Float) => (number as f32).to_bits(),
        Some(Scalar::Bool) => (number != 0.0).into(),
        _ => number as i64 as u32,
    }
}

fn write_constant(constant: &Operand, words: &mut [u32]) {
    let numbers = constant.numbers().unwrap_or_default();
    constant.ty.for_each_component(Size::default(), &mut |ty, at| words[at.words] = encode(ty, numbers[at.components]));
}

/// The components of the value that starts at the first of `words`.
pub fn decode(ty: &Type, words: &[u32]) -> Numbers {
    let mut numbers = Numbers::new();
    ty.for_each_component(Size::default(), &mut |ty, Size { words: at, .. }| {
        numbers.push(match *ty {
            Type::FLOAT => f32::from_bits(words[at]).into(),
            Type::UINT => words[at].into(),
            _ => (words[at] as i32).into(),
        });
    });
    numbers
}

impl Uniforms {
    pub fn of(stages: &[Option<Arc<Executable>>; 2], strictness: Strictness) -> Self {
        let mut uniforms = Self::default();
        for (number, Executable { stage, block, .. }) in (0..2).filter_map(|at| Some((at, &**stages[at].as_ref()?))) {
            let mut words = vec![0; block.length];
            for global @ Global { ty, .. } in stage.active_uniforms() {
                let offset = block.offsets.get(&global.name).copied();
                let declared = stage.declared_lengths.get(&global.name).copied();
                let is_kept = |_: &usize| !global.is_built_in() && strictness == Strictness::Lenient;
                uniforms.add(number, global.name.to_string(), ty, offset, declared.filter(is_kept));
                if let (Some(Initializer::Constant(value)), Some(start)) = (&global.initializer, offset) {
                    write_constant(value, &mut words[start..]);
                }
            }
            block.tables.iter().for_each(|(table, start)| write_constant(table, &mut words[*start..]));
            uniforms.blocks.get_mut()[number] = words;
        }
        uniforms
    }

    fn add(&mut self, stage: usize, name: String, ty: &Type, offset: Option<usize>, shown: Option<usize>) {
        if let Type::Struct(_) = ty.element() {
            for (index, (part, Size { words, .. })) in ty.parts().enumerate() {
                let name = match ty {
                    Type::Struct(it) => format!("{name}.{}", it.members[index].name),
                    _ => format!("{name}[{index}]"),
                };
                self.add(stage, name, &part, offset.map(|offset| offset + words), None);
            }
            return;
        }
        let number = *self.numbers.entry(name.clone()).or_insert(self.active.len());
        if number == self.active.len() {
            let location = (!name.starts_with("gl_")).then_some(self.locations.len());
            let shown = shown.unwrap_or(if ty.is_array() { ty.part_count() } else { 1 });
            let uniform = Uniform { name, ty: ty.clone(), offsets: [None; 2], location, shown };
            self.locations.extend((0..shown).filter(|_| location.is_some()).map(|element| (number, element)));
            self.active.push(uniform);
        }
        self.active[number].offsets[stage] = offset;
    }

    pub fn describe(&self, number: usize) -> Option<ActiveVariable> {
        let uniform = self.active.get(number)?;
        let name = format!("{}{}", uniform.name, if uniform.ty.is_array() { "[0]" } else { "" });
        Some(ActiveVariable { name, size: uniform.shown as u32, kind: uniform.ty.element().variable_type()? })
    }

    pub fn location(&self, name: &str) -> Option<usize> {
        let Some((array, digits)) = name.strip_suffix(']').and_then(|rest| rest.rsplit_once('[')) else {
            return self.active[*self.numbers.get(name)?].location;
        };
        let uniform = &self.active[*self.numbers.get(array)?];
        let index = digits.parse::<usize>().ok()?;
        let is_element = uniform.ty.is_array() && index < uniform.shown && index.to_string() == digits;
        Some(uniform.location.filter(|_| is_element)? + index)
    }

    fn at(&self, location: i32) -> Outcome<(&Uniform, usize)> {
        let found = usize::try_from(location).ok().and_then(|location| self.locations.get(location));
        let (number, element) = found.ok_or(InvalidOperation.because("the program has no uniform there"))?;
        Ok((&self.active[*number], *element))
    }

    pub fn get(&self, location: i32) -> Outcome<Numbers> {
        let ((uniform, element), blocks) = (self.at(location)?, self.blocks.lock());
        let ty = uniform.ty.element();
        if element >= uniform.elements() {
            return Ok(decode(ty, &[0; 16]));
        }
        let words = blocks.iter().zip(uniform.offsets).find_map(|(block, offset)| Some(&block[offset?..]));
        Ok(words.map(|words| decode(ty, &words[element * ty.size().words..])).unwrap_or_default())
    }

    /// Sets elements in a row. Those that the array has no room for are ignored.
    #[inline]
    pub fn set<T: Component>(&self, location: i32, given: UniformShape, values: &[T]) -> Outcome<Change> {
        if location == -1 {
            return Ok(Change::None);
        }
        let ((uniform, first), UniformShape { columns, rows, .. }) = (self.at(location)?, given);
        let ty = uniform.ty.element();
        let fits = match *ty {
            Type::Vector(scalar, length) => {
                // The Rust API takes a `u32` for an `int`, as it does every other integer.
                let is_alike = given.scalar == scalar || (given.scalar, scalar) == (Scalar::Uint, Scalar::Int);
                (columns, rows) == (1, length) && (scalar == Scalar::Bool || is_alike)
            }
            Type::Matrix { .. } => *ty == Type::Matrix { columns, rows },
            _ => (columns, rows) == (1, 1) && given.scalar.is_integer(),
        };
        require(fits, InvalidOperation, "the uniform has another type")?;
        require(uniform.ty.is_array() || values.len() <= columns * rows, InvalidOperation, "the uniform is no array")?;
        if first >= uniform.elements() {
            Leniency::WholeUniformArray.log_first_use();
            return Ok(Change::None);
        }
        let values = &values[..values.len().min((uniform.elements() - first) * columns * rows)];
        let is_unit = |value: &T| (0.0..IMAGE_UNITS as f64).contains(&(*value).into());
        let is_sampler = matches!(ty, Type::Sampler { .. });
        require(!is_sampler || values.iter().all(is_unit), InvalidValue, "there is no such texture unit")?;

        let mut blocks = self.blocks.lock();
        let mut has_changed = false;
        let stride = rows.next_power_of_two();
        let has_no_padding = stride == rows || values.len() == rows;
        let is_float = T::TYPE == DataType::Float && ty.scalar() == Some(Scalar::Float);
        let is_verbatim = is_float && has_no_padding && !given.is_transposed;
        for (words, offset) in blocks.iter_mut().zip(uniform.offsets).filter_map(|(words, at)| Some((words, at?))) {
            if is_verbatim {
                let new: &[u32] = bytemuck::cast_slice(values);
                let old = &mut words[offset + first * columns * stride..][..new.len()];
                has_changed |= old != new;
                old.copy_from_slice(new);
                continue;
            }
            for (element, value) in (first..).zip(values.chunks_exact(columns * rows)) {
                for (column, row) in (0..columns).flat_map(|column| (0..rows).map(move |row| (column, row))) {
                    let number = value[if given.is_transposed { row * columns + column } else { column * rows + row }];
                    let new = encode(ty, number.into());
                    has_changed |=
                        std::mem::replace(&mut words[offset + (element * columns + column) * stride + row], new) != new;
                }
            }
        }
        Ok(match (has_changed, is_sampler) {
            (false, _) => Change::None,
            (true, false) => Change::Values,
            (true, true) => Change::Samplers,
        })
    }

    /// Appends the current contents of a stage's block to `rows`, which is empty.
    #[inline]
    pub fn append_block<'a>(
        &self,
        executable: &Executable,
        environment: impl FnOnce() -> Environment<'a>,
        rows: &mut Vec<Vec4>,
    ) {
        let blocks = self.blocks.lock();
        let words = blocks[executable.stage.kind as usize].as_chunks().0;
        rows.extend(words.iter().map(|&row: &[u32; 4]| bytemuck::cast::<_, Vec4>(row)));
        if !executable.block.state.is_empty() {
            executable.block.fill_state(&environment(), bytemuck::cast_slice_mut(rows));
        }
    }

    /// Fails if samplers of two types name one unit, which allows no drawing.
    pub fn check_samplers(&self, stages: &[Option<Arc<Executable>>; 2]) -> Outcome {
        let (blocks, mut types) = (self.blocks.lock(), [None; IMAGE_UNITS]);
        for (words, executable) in blocks.iter().zip(stages).filter_map(|(words, it)| Some((words, it.as_ref()?))) {
            for lookup in &executable.shader.lookups {
                let known = types[lookup.unit(words)].get_or_insert((lookup.target, lookup.is_shadow));
                require(
                    *known == (lookup.target, lookup.is_shadow),
                    InvalidOperation,
                    "samplers of two types name one unit",
                )?;
            }
        }
        Ok(())
    }
}
