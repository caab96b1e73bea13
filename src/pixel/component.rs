//! One component of the pixels in the program's memory, and its conversion (tables 2.9, 4.6 and 4.7).

use half::f16;

use crate::gl::component::saturate_wide;
use crate::gl::enums::PixelType;
use crate::texel::{Column, Span, to_fixed};

#[derive(Clone, Copy)]
pub struct Component {
    pub channel: usize,
    /// The component's bits within its element, whose size is `bytes`.
    pub column: Column,
    pub bytes: usize,
    pub shift: u32,
    pub mask: u32,
    pub data_type: PixelType,
    pub is_index: bool,
}

impl Component {
    fn is_signed(&self) -> bool {
        matches!(self.data_type, PixelType::Byte | PixelType::Short | PixelType::Int)
    }

    #[inline]
    fn decode(&self, row: &[u8], plane: &mut [f64], decode: impl Fn(u32) -> f64) {
        let (shift, mask) = (self.shift, self.mask);
        let field = |element: u32| decode(element >> shift & mask);
        match self.bytes {
            1 => self.column.read(row, plane, |[byte]| field(byte.into())),
            2 => self.column.read(row, plane, |bytes| field(u16::from_ne_bytes(bytes).into())),
            _ => self.column.read(row, plane, |bytes| field(u32::from_ne_bytes(bytes))),
        }
    }

    #[inline]
    fn encode(&self, plane: &[f64], row: &mut [u8], encode: impl Fn(f64) -> u32) {
        let shift = self.shift;
        let field = |value: f64| encode(value) << shift;
        match self.bytes {
            1 => self.column.write(plane, row, |value, [old]| [old | field(value) as u8]),
            2 => self
                .column
                .write(plane, row, |value, old| (u16::from_ne_bytes(old) | field(value) as u16).to_ne_bytes()),
            _ => self.column.write(plane, row, |value, old| (u32::from_ne_bytes(old) | field(value)).to_ne_bytes()),
        }
    }

    pub fn read(&self, row: &[u8], span: &mut Span) {
        let plane = span.plane(self.channel);
        let largest = f64::from(self.mask);
        let spare = self.mask.leading_zeros();
        let signed = |bits: u32| f64::from((bits << spare) as i32 >> spare);
        match (self.is_signed(), self.is_index) {
            _ if self.data_type == PixelType::Float => self.decode(row, plane, |bits| f32::from_bits(bits).into()),
            _ if self.data_type == PixelType::HalfFloat => {
                self.decode(row, plane, |bits| f16::from_bits(bits as u16).into())
            }
            (false, true) => self.decode(row, plane, f64::from),
            (true, true) => self.decode(row, plane, signed),
            (false, false) => self.decode(row, plane, |bits| f64::from(bits) / largest),
            (true, false) => self.decode(row, plane, |bits| (2.0 * signed(bits) + 1.0) / largest),
        }
    }

    /// Adds the component to pixels that started as zeros.
    pub fn write(&self, span: &mut Span, row: &mut [u8]) {
        let (plane, largest) = (span.plane(self.channel), f64::from(self.mask));
        let index_mask = self.mask >> u32::from(self.is_signed());
        match (self.is_signed(), self.is_index) {
            _ if self.data_type == PixelType::Float => self.encode(plane, row, |value| (value as f32).to_bits()),
            _ if self.data_type == PixelType::HalfFloat => {
                self.encode(plane, row, |value| f16::from_f64(value).to_bits().into())
            }
            (_, true) => self.encode(plane, row, |value| value as i64 as u32 & index_mask),
            (false, false) => self.encode(plane, row, |value| to_fixed(value, largest)),
            (true, false) => self.encode(plane, row, |value| (saturate_wide(value) * largest / 2.0) as u32),
        }
    }
}
