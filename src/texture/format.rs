//! How each internal format is kept.

use super::s3tc;
use crate::gl::enums::InternalFormat::{self, *};
use crate::gpu::{AttachmentKind, Gpu};
use crate::texel::{BaseFormat as Base, Precision, TexelFormat};

impl InternalFormat {
    /// For an S3TC format, what its blocks decode to. An index is kept as a luminance with the same bits.
    pub(crate) fn texel_format(self) -> TexelFormat {
        use Precision::{Byte, Float, Half, Short};
        let (base, precision) = match self {
            Alpha | Alpha4 | Alpha8 | CompressedAlpha => (Base::Alpha, Byte),
            Alpha12 | Alpha16 => (Base::Alpha, Short),
            Alpha16F => (Base::Alpha, Half),
            Alpha32F => (Base::Alpha, Float),
            OneComponent | Luminance | Luminance4 | Luminance8 | CompressedLuminance => (Base::Luminance, Byte),
            Sluminance | Sluminance8 | CompressedSluminance => (Base::Luminance, Precision::Srgb),
            Luminance12 | Luminance16 => (Base::Luminance, Short),
            Luminance16F => (Base::Luminance, Half),
            Luminance32F => (Base::Luminance, Float),
            TwoComponents | LuminanceAlpha | CompressedLuminanceAlpha => (Base::LuminanceAlpha, Byte),
            Luminance4Alpha4 | Luminance6Alpha2 | Luminance8Alpha8 => (Base::LuminanceAlpha, Byte),
            SluminanceAlpha | Sluminance8Alpha8 | CompressedSluminanceAlpha => (Base::LuminanceAlpha, Precision::Srgb),
            Luminance12Alpha4 | Luminance12Alpha12 | Luminance16Alpha16 => (Base::LuminanceAlpha, Short),
            LuminanceAlpha16F => (Base::LuminanceAlpha, Half),
            LuminanceAlpha32F => (Base::LuminanceAlpha, Float),
            Intensity | Intensity4 | Intensity8 | CompressedIntensity => (Base::Intensity, Byte),
            Intensity12 | Intensity16 => (Base::Intensity, Short),
            Intensity16F => (Base::Intensity, Half),
            Intensity32F => (Base::Intensity, Float),
            Red | R8 | CompressedRed => (Base::Red, Byte),
            R16 => (Base::Red, Short),
            R16F => (Base::Red, Half),
            R32F => (Base::Red, Float),
            Rg | Rg8 | CompressedRg => (Base::Rg, Byte),
            Rg16 => (Base::Rg, Short),
            Rg16F => (Base::Rg, Half),
            Rg32F => (Base::Rg, Float),
            RgbS3tc | Rgb4S3tc => (Base::Rgb, Byte),
            RgbaS3tc | Rgba4S3tc | RgbaDxt5S3tc | Rgba4Dxt5S3tc => (Base::Rgba, Byte),
            ThreeComponents | Rgb | R3G3B2 | Rgb4 | Rgb5 | Rgb8 | CompressedRgb | RgbDxt1 => (Base::Rgb, Byte),
            Srgb | Srgb8 | CompressedSrgb | SrgbDxt1 => (Base::Rgb, Precision::Srgb),
            Rgb10 | Rgb12 | Rgb16 => (Base::Rgb, Short),
            Rgb16F => (Base::Rgb, Half),
            Rgb32F => (Base::Rgb, Float),
            FourComponents | Rgba | Rgba2 | Rgba4 | Rgb5A1 | Rgba8 => (Base::Rgba, Byte),
            CompressedRgba | RgbaDxt1 | RgbaDxt3 | RgbaDxt5 => (Base::Rgba, Byte),
            SrgbAlpha | Srgb8Alpha8 | CompressedSrgbAlpha => (Base::Rgba, Precision::Srgb),
            SrgbAlphaDxt1 | SrgbAlphaDxt3 | SrgbAlphaDxt5 => (Base::Rgba, Precision::Srgb),
            Rgb10A2 | Rgba12 | Rgba16 => (Base::Rgba, Short),
            Rgba16F => (Base::Rgba, Half),
            Rgba32F => (Base::Rgba, Float),
            ColorIndex1 | ColorIndex2 | ColorIndex4 | ColorIndex8 => (Base::Luminance, Byte),
            ColorIndex12 | ColorIndex16 => (Base::Luminance, Short),
            DepthComponent | DepthComponent16 | DepthComponent24 => (Base::Depth, Float),
            DepthComponent32 | DepthComponent32F => (Base::Depth, Float),
            DepthStencil | Depth24Stencil8 | Depth32FStencil8 => (Base::DepthStencil, Float),
            StencilIndex | StencilIndex1 | StencilIndex4 | StencilIndex8 | StencilIndex16 => (Base::Stencil, Float),
        };
        TexelFormat { base, precision }
    }

    pub(crate) fn base(self) -> Base {
        self.texel_format().base
    }

    /// Whether GL sees floats, however they are kept.
    pub(crate) fn is_float(self) -> bool {
        let TexelFormat { base, precision } = self.texel_format();
        base.is_color() && precision.is_float() || matches!(self, DepthComponent32F | Depth32FStencil8)
    }

    /// The bits of each colour component, or of the depth.
    pub(crate) fn bits(self) -> u32 {
        match self.texel_format() {
            // S3TC keeps about 4 bits of each component.
            _ if self.is_s3tc() => 4,
            format if format.base.is_color() => 8 * format.precision.bytes() as u32,
            _ if self.is_float() || self == DepthComponent32 => 32,
            _ => 24,
        }
    }

    pub(crate) fn attachment_kind(self) -> AttachmentKind {
        match self.texel_format() {
            TexelFormat { base, precision } if base.is_color() => {
                AttachmentKind::Texels(TexelFormat::rgba(precision.plain()))
            }
            format => AttachmentKind::Depth { is_float: self.bits() == 32, has_stencil: format.base.has_stencil() },
        }
    }

    /// The bits that an image keeps once it is drawn to, which on some devices are fewer.
    pub(crate) fn drawn_bits(self, gpu: &Gpu, samples: u32) -> u32 {
        match gpu.drawn_as(self.attachment_kind(), samples) {
            AttachmentKind::Texels(format) => self.bits().min(8 * format.precision.bytes() as u32),
            AttachmentKind::Depth { is_float, .. } => {
                if is_float {
                    32
                } else {
                    24
                }
            }
        }
    }

    /// A generic compressed format is kept uncompressed, and so goes by the name of its base format (section 3.8.1).
    pub(crate) fn resolved(self) -> Self {
        match self {
            CompressedAlpha => Alpha,
            CompressedLuminance | CompressedSluminance => Luminance,
            CompressedLuminanceAlpha | CompressedSluminanceAlpha => LuminanceAlpha,
            CompressedIntensity => Intensity,
            CompressedRed => Red,
            CompressedRg => Rg,
            CompressedRgb | CompressedSrgb | RgbS3tc | Rgb4S3tc => Rgb,
            CompressedRgba | CompressedSrgbAlpha | RgbaS3tc | Rgba4S3tc | RgbaDxt5S3tc | Rgba4Dxt5S3tc => Rgba,
            other => other,
        }
    }

    /// Whether this is one of OpenGL 1.0's formats 1 to 4, which only `glTexImage` takes.
    pub(crate) fn is_component_count(self) -> bool {
        self as u8 <= FourComponents as u8
    }

    pub(crate) fn can_be_drawn(self) -> bool {
        !self.is_s3tc() && !self.is_paletted()
    }

    pub(crate) fn is_paletted(self) -> bool {
        matches!(self, ColorIndex1 | ColorIndex2 | ColorIndex4 | ColorIndex8 | ColorIndex12 | ColorIndex16)
    }

    pub(crate) fn is_s3tc(self) -> bool {
        s3tc::codec(self).is_some()
    }

    /// The bytes of a compressed image of this size.
    pub(crate) fn compressed_size(self, [width, height]: [u32; 2]) -> Option<usize> {
        Some(s3tc::codec(self)?.compressed_size(width as usize, height as usize))
    }
}
