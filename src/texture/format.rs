//! Base internal formats (table 3.15), and how each is kept in four bytes.

use crate::gl::enums::InternalFormat;
use crate::gpu::{AttachmentKind, Channels};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
    DepthStencil,
    Stencil,
}

const ZERO: usize = Channels::ZERO;
const ONE: usize = Channels::ONE;

impl BaseFormat {
    pub fn has_color(self) -> bool {
        self != Self::Alpha && self.is_color()
    }

    pub fn has_alpha(self) -> bool {
        matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Intensity | Self::Rgba)
    }

    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    pub fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    pub fn attachment_kind(self) -> AttachmentKind {
        if self.is_color() { AttachmentKind::Color } else { AttachmentKind::DepthStencil }
    }

    /// From a colour to the texel that is stored, which is also what sampling gives (table 3.21).
    pub fn stored(self) -> Channels {
        match self {
            Self::Alpha => Channels([ZERO, ZERO, ZERO, 3]),
            Self::Luminance => Channels([0, 0, 0, ONE]),
            Self::LuminanceAlpha => Channels([0, 0, 0, 3]),
            Self::Intensity => Channels([0; 4]),
            Self::Rgb => Channels::OPAQUE,
            _ => Channels::RGBA,
        }
    }

    /// From a stored texel to what `glGetTexImage` gives (table 6.1).
    pub fn returned(self) -> Channels {
        match self {
            Self::Luminance | Self::Intensity => Channels([0, ZERO, ZERO, ONE]),
            Self::LuminanceAlpha => Channels([0, ZERO, ZERO, 3]),
            _ => self.stored(),
        }
    }
}

impl InternalFormat {
    pub(crate) fn base(self) -> BaseFormat {
        use InternalFormat::*;
        match self.resolved() {
            Alpha | Alpha4 | Alpha8 | Alpha12 | Alpha16 => BaseFormat::Alpha,
            OneComponent | Luminance | Luminance4 | Luminance8 | Luminance12 | Luminance16 => BaseFormat::Luminance,
            TwoComponents | LuminanceAlpha | Luminance4Alpha4 | Luminance6Alpha2 | Luminance8Alpha8
            | Luminance12Alpha4 | Luminance12Alpha12 | Luminance16Alpha16 => BaseFormat::LuminanceAlpha,
            Intensity | Intensity4 | Intensity8 | Intensity12 | Intensity16 => BaseFormat::Intensity,
            ThreeComponents | Rgb | R3G3B2 | Rgb4 | Rgb5 | Rgb8 | Rgb10 | Rgb12 | Rgb16 | RgbDxt1 => BaseFormat::Rgb,
            DepthComponent | DepthComponent16 | DepthComponent24 | DepthComponent32 => BaseFormat::Depth,
            DepthStencil | Depth24Stencil8 => BaseFormat::DepthStencil,
            StencilIndex | StencilIndex1 | StencilIndex4 | StencilIndex8 | StencilIndex16 => BaseFormat::Stencil,
            _ => BaseFormat::Rgba,
        }
    }

    /// A generic compressed format is kept uncompressed, and so is replaced by its base format (section 3.8.1).
    pub(crate) fn resolved(self) -> Self {
        match self {
            Self::CompressedAlpha => Self::Alpha,
            Self::CompressedLuminance => Self::Luminance,
            Self::CompressedLuminanceAlpha => Self::LuminanceAlpha,
            Self::CompressedIntensity => Self::Intensity,
            Self::CompressedRgb => Self::Rgb,
            Self::CompressedRgba => Self::Rgba,
            other => other,
        }
    }

    /// Whether it is one of OpenGL 1.0's, which only `glTexImage` takes.
    pub(crate) fn is_component_count(self) -> bool {
        self as u8 <= Self::FourComponents as u8
    }

    pub(crate) fn is_s3tc(self) -> bool {
        super::s3tc::codec(self).is_some()
    }

    /// The bytes of a compressed image of this size.
    pub(crate) fn compressed_size(self, [width, height]: [u32; 2]) -> Option<usize> {
        Some(super::s3tc::codec(self)?.compressed_size(width as usize, height as usize))
    }
}
