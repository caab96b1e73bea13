//! A format and a type together, and how one pixel of them is read and written (tables 3.5 to 3.11).
//!
//! A pixel in transit is four doubles: a colour; or a depth or colour index in x, and a stencil index in y.

use glam::DVec4;
use half::f16;

use crate::gl::component::saturate_wide;
use crate::gl::enums::{PixelFormat, PixelType};
use crate::gl::fault::{InvalidOperation, Outcome, accept, require};
use crate::texel::{Precision, TexelFormat};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Color,
    Index,
    Depth,
    Stencil,
    DepthStencil,
}

impl Kind {
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Encoding {
    pub format: PixelFormat,
    pub data_type: PixelType,
}

impl Encoding {
    pub const BITMAP: Self = Self { format: PixelFormat::ColorIndex, data_type: PixelType::Bitmap };

    pub fn new(format: PixelFormat, data_type: PixelType) -> Outcome<Self> {
        let encoding = Self { format, data_type };
        let kind = encoding.kind();
        accept(
            data_type != PixelType::Bitmap || matches!(kind, Kind::Index | Kind::Stencil),
            format,
            "bitmaps hold indices",
        )?;
        let is_packed_depth = matches!(data_type, PixelType::UnsignedInt248 | PixelType::Float32UnsignedInt248Rev);
        accept(
            kind != Kind::DepthStencil || is_packed_depth,
            data_type,
            "depth with stencil needs a type that packs both",
        )?;
        let fits = match encoding.fields().map(|(fields, _)| fields.len()) {
            None => is_packed_depth == (kind == Kind::DepthStencil),
            Some(2) => kind == Kind::DepthStencil,
            Some(3) => format == PixelFormat::Rgb,
            Some(_) => encoding.channels().len() == 4,
        };
        require(fits, InvalidOperation, "the packed type does not fit the format")?;
        Ok(encoding)
    }

    pub fn kind(self) -> Kind {
        match self.format {
            PixelFormat::ColorIndex => Kind::Index,
            PixelFormat::DepthComponent => Kind::Depth,
            PixelFormat::StencilIndex => Kind::Stencil,
            PixelFormat::DepthStencil => Kind::DepthStencil,
            _ => Kind::Color,
        }
    }

    pub fn is_luminance(self) -> bool {
        matches!(self.format, PixelFormat::Luminance | PixelFormat::LuminanceAlpha)
    }

    /// For each component in memory, its place in the pixel in transit.
    pub fn channels(self) -> &'static [usize] {
        match self.format {
            PixelFormat::ColorIndex | PixelFormat::DepthComponent | PixelFormat::Red | PixelFormat::Luminance => &[0],
            PixelFormat::StencilIndex | PixelFormat::Green => &[1],
            PixelFormat::Blue => &[2],
            PixelFormat::Alpha => &[3],
            PixelFormat::DepthStencil => &[0, 1],
            PixelFormat::LuminanceAlpha => &[0, 3],
            PixelFormat::Rgb => &[0, 1, 2],
            PixelFormat::Bgr => &[2, 1, 0],
            PixelFormat::Rgba => &[0, 1, 2, 3],
            PixelFormat::Bgra => &[2, 1, 0, 3],
            PixelFormat::Abgr => &[3, 2, 1, 0],
        }
    }

    /// For a packed type: each component's bits, and whether the first has the least significant ones.
    fn fields(self) -> Option<(&'static [u32], bool)> {
        use PixelType::*;
        let fields: &[u32] = match self.data_type {
            UnsignedByte332 | UnsignedByte233Rev => &[3, 3, 2],
            UnsignedShort565 | UnsignedShort565Rev => &[5, 6, 5],
            UnsignedShort4444 | UnsignedShort4444Rev => &[4, 4, 4, 4],
            UnsignedShort5551 | UnsignedShort1555Rev => &[5, 5, 5, 1],
            UnsignedInt8888 | UnsignedInt8888Rev => &[8, 8, 8, 8],
            UnsignedInt1010102 | UnsignedInt2101010Rev => &[10, 10, 10, 2],
            UnsignedInt248 => &[24, 8],
            Bitmap | UnsignedByte | Byte | UnsignedShort | Short | UnsignedInt | Int | Float => return None,
            HalfFloat | Float32UnsignedInt248Rev => return None,
        };
        let reversed = [
            UnsignedByte233Rev,
            UnsignedShort565Rev,
            UnsignedShort4444Rev,
            UnsignedShort1555Rev,
            UnsignedInt8888Rev,
            UnsignedInt2101010Rev,
        ];
        Some((fields, reversed.contains(&self.data_type)))
    }

    pub fn is_packed(self) -> bool {
        self.fields().is_some()
    }

    /// The bytes of the unit that swapping reverses.
    pub fn element_bytes(self) -> usize {
        match (self.fields(), self.data_type) {
            (Some((fields, _)), _) => fields.iter().sum::<u32>() as usize / 8,
            (_, PixelType::UnsignedShort | PixelType::Short | PixelType::HalfFloat) => 2,
            (_, PixelType::UnsignedInt | PixelType::Int | PixelType::Float | PixelType::Float32UnsignedInt248Rev) => 4,
            _ => 1,
        }
    }

    pub fn pixel_bits(self) -> usize {
        match self.data_type {
            PixelType::Bitmap => 1,
            _ if self.is_packed() => 8 * self.element_bytes(),
            _ => 8 * self.element_bytes() * self.channels().len(),
        }
    }

    /// Whether each component of a colour is one byte, in the order of [`Self::channels`].
    pub fn is_color_bytes(self, swap: bool) -> bool {
        let in_memory_order = match swap == cfg!(target_endian = "big") {
            true => PixelType::UnsignedInt8888Rev,
            false => PixelType::UnsignedInt8888,
        };
        self.kind() == Kind::Color && [PixelType::UnsignedByte, in_memory_order].contains(&self.data_type)
    }

    /// Whether its bytes are just those of texels of this format.
    pub fn is_like(self, format: TexelFormat, swap: bool) -> bool {
        let data_type = match format.precision {
            Precision::Byte | Precision::Srgb => PixelType::UnsignedByte,
            Precision::Short => PixelType::UnsignedShort,
            Precision::Half => PixelType::HalfFloat,
            Precision::Float => PixelType::Float,
        };
        let has_order = !swap || data_type == PixelType::UnsignedByte;
        self.data_type == data_type && has_order && self.channels() == &format.kept().0[..format.components()]
    }

    /// Where each component lies. Not for bitmaps.
    pub fn components(self) -> impl Iterator<Item = Component> {
        let (bytes, mut used) = (self.element_bytes(), 0);
        self.channels().iter().enumerate().map(move |(index, &channel)| {
            let (offset, bits, shift) = match self.fields() {
                Some((fields, reversed)) => {
                    used += fields[index];
                    (0, fields[index], if reversed { used - fields[index] } else { 8 * bytes as u32 - used })
                }
                None => (index * bytes, 8 * bytes as u32, 0),
            };
            let is_index = self.kind() == Kind::Index || self.kind().has_stencil() && channel == 1;
            let (data_type, bits) = match self.data_type {
                PixelType::Float32UnsignedInt248Rev if is_index => (PixelType::UnsignedInt, 8),
                PixelType::Float32UnsignedInt248Rev => (PixelType::Float, bits),
                other => (other, bits),
            };
            Component { channel, offset, bytes, shift, mask: u32::MAX >> (32 - bits), data_type, is_index }
        })
    }
}

/// One component of a pixel in memory.
#[derive(Clone, Copy)]
pub struct Component {
    channel: usize,
    offset: usize,
    bytes: usize,
    shift: u32,
    mask: u32,
    data_type: PixelType,
    is_index: bool,
}

impl Component {
    fn is_signed(&self) -> bool {
        matches!(self.data_type, PixelType::Byte | PixelType::Short | PixelType::Int)
    }

    fn load(&self, pixel: &[u8], swap: bool) -> u32 {
        let element = pixel[self.offset..][..self.bytes].iter();
        let append = |word, &byte| word << 8 | u32::from(byte);
        if swap == cfg!(target_endian = "little") { element.fold(0, append) } else { element.rfold(0, append) }
    }

    pub fn read(&self, pixel: &[u8], swap: bool, into: &mut DVec4) {
        let (bits, largest) = (self.load(pixel, swap) >> self.shift & self.mask, f64::from(self.mask));
        let signed = f64::from(bits) - if bits > self.mask / 2 { largest + 1.0 } else { 0.0 };
        into[self.channel] = match (self.is_signed(), self.is_index) {
            _ if self.data_type == PixelType::Float => f32::from_bits(bits).into(),
            _ if self.data_type == PixelType::HalfFloat => f16::from_bits(bits as u16).into(),
            (false, true) => bits.into(),
            (true, true) => signed,
            (false, false) => f64::from(bits) / largest,
            (true, false) => (2.0 * signed + 1.0) / largest,
        };
    }

    /// Adds the component to a pixel that started as zeros (tables 4.6 and 4.7).
    pub fn write(&self, from: DVec4, swap: bool, pixel: &mut [u8]) {
        let (value, largest) = (from[self.channel], f64::from(self.mask));
        let bits = match (self.is_signed(), self.is_index) {
            _ if self.data_type == PixelType::Float => (value as f32).to_bits(),
            _ if self.data_type == PixelType::HalfFloat => f16::from_f64(value).to_bits().into(),
            (signed, true) => value as i64 as u32 & self.mask >> u32::from(signed),
            (false, false) => (saturate_wide(value) * largest + 0.5) as u32,
            (true, false) => (saturate_wide(value) * largest / 2.0) as u32,
        };
        let word = self.load(pixel, swap) | bits << self.shift;
        let element = &mut pixel[self.offset..][..self.bytes];
        element.copy_from_slice(&word.to_le_bytes()[..self.bytes]);
        if swap == cfg!(target_endian = "little") {
            element.reverse();
        }
    }
}
