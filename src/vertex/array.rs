//! Vertex arrays (section 2.8), and their conversion to vertices in bulk.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec4, Vec4Swizzles};
use multiversion::multiversion;
use smallvec::SmallVec;

use super::buffer::Buffer;
use crate::gl::attribute::{Attribute, Attributes, Layout};
use crate::gl::component::{Convert, expand};
use crate::gl::enums::DataType;
use crate::gl::fault::{InvalidOperation, OutOfMemory, Outcome, require};
use crate::gl::limits::{self, VERTEX_ATTRIBS};
use crate::gl::{constants, memory};
use crate::object::Object;

/// Views the program's memory at an address, for a length. Only the C edge has one.
pub type ViewMemory = fn(usize, usize) -> Option<&'static [u8]>;

/// What an offset or a pointer points into.
#[derive(Clone, Debug, Default)]
pub enum Memory {
    #[default]
    Nothing,
    Copied(Arc<[u8]>),
    Buffer(Object<Buffer>),
    Program(ViewMemory),
    /// A buffer object, mapped or not, that zeros follow without end.
    Padded(Object<Buffer>),
    /// The floats 0, 1, 2 and so on.
    Counting,
}

impl Memory {
    /// Calls `read` with `len` bytes from `offset`, if they exist.
    pub fn read<T>(&self, offset: usize, len: usize, read: impl FnOnce(&[u8]) -> T) -> Outcome<T> {
        let bytes = match self {
            Self::Nothing => None,
            Self::Copied(bytes) => bytes.get(offset..).and_then(|rest| rest.get(..len)),
            Self::Program(view) => view(offset, len),
            Self::Buffer(buffer) => {
                let buffer = buffer.lock();
                return Ok(read(&buffer.bytes()[buffer.usable(offset, len)?]));
            }
            Self::Padded(_) | Self::Counting => return Ok(read(&self.make_up(offset, len)?)),
        };
        bytes.map(read).ok_or(InvalidOperation.because("an index is past the end of an array"))
    }

    #[cold]
    fn make_up(&self, offset: usize, len: usize) -> Outcome<Vec<u8>> {
        require(len <= limits::BYTES, OutOfMemory, "the indices are too far apart")?;
        let mut bytes = memory::zeroed(len)?;
        if let Self::Padded(buffer) = self {
            let buffer = buffer.lock();
            let present = buffer.bytes().get(offset..).unwrap_or_default();
            bytes.iter_mut().zip(present).for_each(|(to, from)| *to = *from);
        } else {
            let floats = bytes.as_chunks_mut().0.iter_mut().zip(offset / size_of::<f32>()..);
            floats.for_each(|(to, number)| *to = (number as f32).to_ne_bytes());
        }
        Ok(bytes)
    }

    /// Whether offsets into the two count from the same start.
    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Buffer(a), Self::Buffer(b)) => a == b,
            (Self::Copied(a), Self::Copied(b)) => Arc::ptr_eq(a, b),
            (Self::Program(_), Self::Program(_)) => true,
            _ => false,
        }
    }

    pub fn buffer(&self) -> Option<&Object<Buffer>> {
        if let Self::Buffer(buffer) = self { Some(buffer) } else { None }
    }
}

/// How the elements of an array are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Format {
    pub size: u32,
    pub data_type: DataType,
    pub normalized: bool,
    /// Whether the first and the third of four components are swapped.
    pub is_bgra: bool,
    /// Whether `glVertexAttribIPointer` gave it, which only a query tells.
    pub is_integer: bool,
    /// As the program gave it: 0 means that the elements touch.
    pub stride: u32,
}

impl Format {
    /// Elements that touch, and are not normalized.
    pub const fn plain(size: u32, data_type: DataType) -> Self {
        Self { size, data_type, normalized: false, is_bgra: false, is_integer: false, stride: 0 }
    }

    /// The size as the program gave it.
    pub fn given_size(self) -> u32 {
        if self.is_bgra { constants::BGRA } else { self.size }
    }

    /// The bytes of one element, and from one element to the next.
    #[inline]
    pub fn size_and_stride(self) -> (usize, usize) {
        let size = self.size as usize * self.data_type.size();
        (size, if self.stride == 0 { size } else { self.stride as usize })
    }
}

#[derive(Clone, Debug)]
pub struct Array {
    pub format: Format,
    pub memory: Memory,
    pub offset: usize,
}

/// Which elements of the arrays to convert.
#[derive(Clone)]
pub enum Selection<'a> {
    Range(Range<u32>),
    Listed(&'a [u32]),
}

#[multiversion(targets("x86_64+avx2", "x86+avx2"))]
fn lowest_and_highest(elements: &[u32]) -> (u32, u32) {
    let (mut low, mut high) = (u32::MAX, 0);
    for &element in elements {
        (low, high) = (low.min(element), high.max(element));
    }
    (low, high)
}

impl Selection<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Range(range) => range.len(),
            Self::Listed(elements) => elements.len(),
        }
    }

    /// The lowest and the highest element.
    pub fn bounds(&self) -> Option<(u32, u32)> {
        match self {
            _ if self.len() == 0 => None,
            Self::Range(range) => Some((range.start, range.end - 1)),
            Self::Listed(elements) => Some(lowest_and_highest(elements)),
        }
    }

    pub fn part(&self, range: Range<usize>) -> Self {
        match self {
            Self::Range(all) => Self::Range(all.start + range.start as u32..all.start + range.end as u32),
            Self::Listed(elements) => Self::Listed(&elements[range]),
        }
    }
}

impl Array {
    pub fn buffer_name(&self) -> u32 {
        self.memory.buffer().map_or(0, Object::name)
    }

    /// How many elements its buffer object holds, if it has one.
    pub fn length_in_buffer(&self) -> Option<usize> {
        let (size, stride) = self.format.size_and_stride();
        let bytes = self.memory.buffer()?.lock().bytes().len().saturating_sub(self.offset);
        Some(bytes.checked_sub(size).map_or(0, |rest| rest / stride + 1))
    }

    /// Calls `read` with the bytes of the elements `low` to `high`, and their stride.
    fn read<T>(&self, (low, high): (u32, u32), read: impl FnOnce(&[u8], usize) -> T) -> Outcome<T> {
        let (element, stride) = self.format.size_and_stride();
        let start = (low as usize).saturating_mul(stride).saturating_add(self.offset);
        let len = ((high - low) as usize).saturating_mul(stride).saturating_add(element);
        self.memory.read(start, len, |bytes| read(bytes, stride))
    }

    fn convert<'a>(
        &self,
        selection: &Selection,
        bounds: (u32, u32),
        out: impl Iterator<Item = &'a mut Vec4>,
    ) -> Outcome {
        self.read(bounds, |bytes, stride| {
            let source = Source { bytes, stride, low: bounds.0, format: self.format, selection };
            match self.format.data_type {
                DataType::Byte => source.convert::<i8>(out),
                DataType::UnsignedByte if self.format.is_bgra => {
                    source.convert_by(out, |bytes: [u8; 4]| expand(bytes.map(u8::normalized)).zyxw())
                }
                DataType::UnsignedByte => source.convert::<u8>(out),
                DataType::Short => source.convert::<i16>(out),
                DataType::UnsignedShort => source.convert::<u16>(out),
                DataType::Int => source.convert::<i32>(out),
                DataType::UnsignedInt => source.convert::<u32>(out),
                DataType::Float => source.convert::<f32>(out),
                DataType::Double => source.convert::<f64>(out),
                DataType::HalfFloat => source.convert::<half::f16>(out),
            }
        })
    }
}

struct Source<'a> {
    bytes: &'a [u8],
    stride: usize,
    low: u32,
    format: Format,
    selection: &'a Selection<'a>,
}

impl Source<'_> {
    fn convert<'a, T: Convert>(&self, out: impl Iterator<Item = &'a mut Vec4>) {
        match self.format.size {
            1 => self.convert_sized::<T, 1>(out),
            2 => self.convert_sized::<T, 2>(out),
            3 => self.convert_sized::<T, 3>(out),
            _ => self.convert_sized::<T, 4>(out),
        }
    }

    fn convert_sized<'a, T: Convert, const N: usize>(&self, out: impl Iterator<Item = &'a mut Vec4>) {
        if self.format.normalized {
            self.convert_by(out, |numbers: [T; N]| expand(numbers.map(T::normalized)))
        } else {
            self.convert_by(out, |numbers: [T; N]| expand(numbers.map(T::to_f32)))
        }
    }

    #[inline]
    fn convert_by<'a, E: bytemuck::Pod>(&self, out: impl Iterator<Item = &'a mut Vec4>, widen: impl Fn(E) -> Vec4) {
        let value = |index: usize| {
            widen(bytemuck::pod_read_unaligned(&self.bytes[index * self.stride..index * self.stride + size_of::<E>()]))
        };
        match self.selection {
            Selection::Range(_) => out.enumerate().for_each(|(index, vector)| *vector = value(index)),
            Selection::Listed(elements) => {
                out.zip(*elements).for_each(|(vector, element)| *vector = value((element - self.low) as usize))
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Arrays {
    /// By attribute. The slot of the shape attribute is unused, and [`Self::GENERIC_0`] has its own.
    arrays: [Array; Attribute::COUNT],
    pub enabled: Layout,
    pub client_unit: usize,
    /// The first element and the count that `glLockArraysEXT` was given.
    pub locked: [u32; 2],
}

impl Default for Arrays {
    fn default() -> Self {
        let array = |vector| {
            let is = |attributes: &[Attribute]| attributes.iter().any(|attribute| attribute.index() == vector);
            let size = match () {
                () if is(&[Attribute::NORMAL, Attribute::SECONDARY_COLOR]) => 3,
                () if is(&[Attribute::INDEX, Attribute::FOG_COORD, Attribute::EDGE_FLAG]) => 1,
                () => 4,
            };
            Array { format: Format::plain(size, DataType::Float), memory: Memory::Nothing, offset: 0 }
        };
        Self { arrays: std::array::from_fn(array), enabled: Layout::EMPTY, client_unit: 0, locked: [0; 2] }
    }
}

impl std::ops::Index<Attribute> for Arrays {
    type Output = Array;

    fn index(&self, attribute: Attribute) -> &Array {
        &self.arrays[attribute.index()]
    }
}

impl std::ops::IndexMut<Attribute> for Arrays {
    fn index_mut(&mut self, attribute: Attribute) -> &mut Array {
        &mut self.arrays[attribute.index()]
    }
}

impl Arrays {
    /// The array of generic attribute 0, which gives the position in place of the vertex array when it is enabled.
    pub const GENERIC_0: Attribute = Attribute::generic_array(0);

    pub fn set_enabled(&mut self, attribute: Attribute, on: bool) {
        self.enabled = self.enabled.without(Layout::EMPTY.with(attribute)).with_if(on, attribute);
    }

    /// The attributes that the enabled arrays supply.
    pub fn supplied(&self) -> Layout {
        let generic_0 = Layout::EMPTY.with(Self::GENERIC_0);
        self.enabled.without(generic_0).with_if(self.enabled.contains(Self::GENERIC_0), Attribute::POSITION)
    }

    /// The array that supplies `attribute`, if one does.
    #[inline]
    pub fn source(&self, attribute: Attribute) -> Option<&Array> {
        let is_generic = attribute == Attribute::POSITION && self.enabled.contains(Self::GENERIC_0);
        let array = if is_generic { Self::GENERIC_0 } else { attribute };
        self.enabled.contains(array).then(|| &self[array])
    }

    /// The attributes whose arrays are enabled, but have no pointer.
    pub fn unset(&self) -> Layout {
        let is_unset = |&attribute: &Attribute| matches!(self[attribute].memory, Memory::Nothing);
        self.enabled.iter().filter(is_unset).fold(Layout::EMPTY, Layout::with)
    }

    /// Fails unless every array that `layout` uses holds the elements within `bounds`.
    pub fn check(&self, layout: Layout, bounds: (u32, u32)) -> Outcome {
        layout.iter().filter_map(|attribute| self.source(attribute)).try_for_each(|array| array.read(bounds, |_, _| ()))
    }

    /// Fills `vectors` with a vertex for each selected element. Attributes with no array take their current values.
    pub fn convert(
        &self,
        layout: Layout,
        selection: &Selection,
        current: &Attributes,
        vectors: &mut [Vec4],
    ) -> Outcome {
        let Some(bounds) = selection.bounds() else { return Ok(()) };
        for (offset, attribute) in layout.iter().enumerate() {
            let column = vectors.chunks_exact_mut(layout.stride()).map(|vertex| &mut vertex[offset]);
            match self.source(attribute) {
                Some(array) => array.convert(selection, bounds, column)?,
                None => column.for_each(|vector| *vector = current[attribute]),
            }
        }
        Ok(())
    }

    /// Adds one element of each array that `layout` uses to `vertex`.
    pub fn read_element(&self, layout: Layout, element: u32, vertex: &mut SmallVec<[Vec4; 8]>) -> Outcome {
        layout.iter().filter_map(|attribute| self.source(attribute)).try_for_each(|array| {
            let mut vector = Vec4::ZERO;
            array.convert(&Selection::Range(0..1), (element, element), std::iter::once(&mut vector))?;
            vertex.push(vector);
            Ok(())
        })
    }

    /// Unbinds a buffer object that is being deleted.
    pub fn forget(&mut self, buffer: &Object<Buffer>) {
        for array in self.arrays.iter_mut().filter(|array| array.memory.buffer() == Some(buffer)) {
            array.memory = Memory::Nothing;
        }
    }
}

const _: () = assert!(Attribute::generic_array(VERTEX_ATTRIBS - 1).index() == Attribute::COUNT - 1);
