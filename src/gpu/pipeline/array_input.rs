//! How the device fetches an attribute from a vertex array in the program's own format.

use smallvec::SmallVec;
use wgpu::VertexFormat as Format;

use crate::gl::enums::DataType;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ArrayInput {
    /// The vertex buffer's slot and stride, and the attribute's offset in an element.
    pub slot: u8,
    pub stride: u16,
    pub offset: u16,
    pub components: u8,
    pub data_type: DataType,
    pub normalized: bool,
    pub is_bgra: bool,
}

/// An input for each attribute that a draw's arrays supply, in the order of the attributes.
pub type ArrayInputs = SmallVec<[ArrayInput; 6]>;

impl ArrayInput {
    /// Whether wgpu has a format for such numbers, or the shader can finish their conversion exactly enough.
    #[inline]
    pub fn can_fetch(data_type: DataType, normalized: bool) -> bool {
        match data_type {
            DataType::Double => false,
            DataType::Int | DataType::UnsignedInt => !normalized,
            _ => true,
        }
    }

    /// wgpu has no format of three bytes or three shorts, so a fourth is fetched and ignored.
    pub(super) fn has_spare_component(self) -> bool {
        self.components == 3 && self.data_type.size() < 4
    }

    /// For signed numbers that are normalized, the divisor of table 2.9. wgpu's own normalization is not GL's.
    pub(super) fn signed_range(self) -> Option<u32> {
        let is_signed = matches!(self.data_type, DataType::Byte | DataType::Short);
        (is_signed && self.normalized).then(|| (1 << (8 * self.data_type.size())) - 1)
    }

    /// The WGSL type that the shader is given.
    pub(super) fn shader_type(self) -> &'static str {
        match self.data_type {
            DataType::Byte | DataType::Short | DataType::Int => "vec4i",
            DataType::UnsignedByte | DataType::UnsignedShort | DataType::UnsignedInt if !self.normalized => "vec4u",
            _ => "vec4f",
        }
    }

    pub(super) fn format(self) -> Format {
        let by_components = match (self.data_type, self.normalized) {
            _ if self.is_bgra => return Format::Unorm8x4Bgra,
            (DataType::HalfFloat, _) => [Format::Float16, Format::Float16x2, Format::Float16x4, Format::Float16x4],
            (DataType::Byte, _) => [Format::Sint8, Format::Sint8x2, Format::Sint8x4, Format::Sint8x4],
            (DataType::UnsignedByte, false) => [Format::Uint8, Format::Uint8x2, Format::Uint8x4, Format::Uint8x4],
            (DataType::UnsignedByte, true) => [Format::Unorm8, Format::Unorm8x2, Format::Unorm8x4, Format::Unorm8x4],
            (DataType::Short, _) => [Format::Sint16, Format::Sint16x2, Format::Sint16x4, Format::Sint16x4],
            (DataType::UnsignedShort, false) => [Format::Uint16, Format::Uint16x2, Format::Uint16x4, Format::Uint16x4],
            (DataType::UnsignedShort, true) => {
                [Format::Unorm16, Format::Unorm16x2, Format::Unorm16x4, Format::Unorm16x4]
            }
            (DataType::Int, _) => [Format::Sint32, Format::Sint32x2, Format::Sint32x3, Format::Sint32x4],
            (DataType::UnsignedInt, _) => [Format::Uint32, Format::Uint32x2, Format::Uint32x3, Format::Uint32x4],
            (DataType::Float, _) => [Format::Float32, Format::Float32x2, Format::Float32x3, Format::Float32x4],
            (DataType::Double, _) => unreachable!("doubles are converted on the CPU"),
        };
        by_components[usize::from(self.components) - 1]
    }
}
