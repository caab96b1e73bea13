//! A format and a type together, and where they put a pixel's components (tables 3.5 to 3.11).
//!
//! A pixel in transit has four channels: a colour; or a depth or colour index in the first, and a stencil index in the
//! second.

use smallvec::SmallVec;

use super::component::Component;
use crate::gl::enums::{PixelFormat, PixelType};
use crate::gl::fault::{InvalidOperation, Outcome, accept, require};
use crate::gl::scalar::Expected;
use crate::texel::{Column, Precision};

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
            PixelFormat::DepthStencil | PixelFormat::Rg => &[0, 1],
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

    pub fn expected(self) -> Expected {
        Expected::of_image(self.data_type, self.element_bytes(), self.pixel_bits())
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

    /// If each component is kept as a texel's is: its precision, and the channel that each in turn holds.
    pub fn as_texel(self, swap: bool) -> Option<(Precision, SmallVec<[usize; 4]>)> {
        let (precision, is_reversed) = match self.data_type {
            PixelType::UnsignedByte => (Precision::Byte, false),
            PixelType::UnsignedInt8888 => (Precision::Byte, swap == cfg!(target_endian = "big")),
            PixelType::UnsignedInt8888Rev => (Precision::Byte, swap != cfg!(target_endian = "big")),
            _ if swap => return None,
            PixelType::UnsignedShort => (Precision::Short, false),
            _ if self.kind() == Kind::Index => return None,
            PixelType::HalfFloat => (Precision::Half, false),
            PixelType::Float => (Precision::Float, false),
            _ => return None,
        };
        let channels = self.channels().iter().copied();
        Some((precision, if is_reversed { channels.rev().collect() } else { channels.collect() }))
    }

    /// Reverses the bytes of each element of a row.
    pub fn swap_bytes(self, row: &mut [u8]) {
        match self.element_bytes() {
            2 => row.as_chunks_mut::<2>().0.iter_mut().for_each(|element| element.reverse()),
            4 => row.as_chunks_mut::<4>().0.iter_mut().for_each(|element| element.reverse()),
            _ => {}
        }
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
            let column = Column { offset, stride: self.pixel_bits() / 8 };
            Component { channel, column, bytes, shift, mask: u32::MAX >> (32 - bits), data_type, is_index }
        })
    }
}
