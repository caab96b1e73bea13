//! Which components a texel keeps (table 3.15), and how finely.

use half::f16;

use super::Channels;
use crate::gl::component::saturate_wide;

const ZERO: usize = Channels::ZERO;
const ONE: usize = Channels::ONE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BaseFormat {
    Rgba,
    Rgb,
    LuminanceAlpha,
    Luminance,
    Intensity,
    Alpha,
    Depth,
    DepthStencil,
    Stencil,
}

impl BaseFormat {
    pub const COLORS: [Self; 6] =
        [Self::Rgba, Self::Rgb, Self::LuminanceAlpha, Self::Luminance, Self::Intensity, Self::Alpha];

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

    /// From a colour to what sampling gives once it is stored (table 3.21).
    pub fn sampled(self) -> Channels {
        match self {
            Self::Alpha => Channels([ZERO, ZERO, ZERO, 3]),
            Self::Luminance => Channels([0, 0, 0, ONE]),
            Self::LuminanceAlpha => Channels([0, 0, 0, 3]),
            Self::Intensity => Channels([0; 4]),
            Self::Rgb => Channels::OPAQUE,
            _ => Channels::RGBA,
        }
    }

    /// From a colour to what reading gives once it is stored (table 6.1).
    pub fn returned(self) -> Channels {
        match self {
            Self::Luminance | Self::Intensity => Channels([0, ZERO, ZERO, ONE]),
            Self::LuminanceAlpha => Channels([0, ZERO, ZERO, 3]),
            _ => self.sampled(),
        }
    }
}

/// How one component is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precision {
    Byte,
    /// A byte that sampling makes linear. Nothing else converts it.
    Srgb,
    Short,
    Half,
    Float,
}

impl Precision {
    pub fn bytes(self) -> usize {
        match self {
            Self::Byte | Self::Srgb => 1,
            Self::Short | Self::Half => 2,
            Self::Float => 4,
        }
    }

    pub fn is_float(self) -> bool {
        matches!(self, Self::Half | Self::Float)
    }

    /// That of the same numbers, with no conversion on sampling.
    pub fn plain(self) -> Self {
        if self == Self::Srgb { Self::Byte } else { self }
    }

    #[inline]
    pub(super) fn read(self, bytes: &[u8]) -> f64 {
        match self {
            Self::Byte | Self::Srgb => f64::from(bytes[0]) / 255.0,
            Self::Short => f64::from(bytemuck::pod_read_unaligned::<u16>(bytes)) / 65535.0,
            Self::Half => f16::from_bits(bytemuck::pod_read_unaligned(bytes)).into(),
            Self::Float => bytemuck::pod_read_unaligned::<f32>(bytes).into(),
        }
    }

    /// Fixed point is clamped to [0, 1].
    #[inline]
    pub(super) fn write(self, value: f64, bytes: &mut [u8]) {
        match self {
            Self::Byte | Self::Srgb => bytes[0] = (saturate_wide(value) * 255.0 + 0.5) as u8,
            Self::Short => bytes.copy_from_slice(&((saturate_wide(value) * 65535.0 + 0.5) as u16).to_ne_bytes()),
            Self::Half => bytes.copy_from_slice(&f16::from_f64(value).to_ne_bytes()),
            Self::Float => bytes.copy_from_slice(&(value as f32).to_ne_bytes()),
        }
    }
}

/// A depth is a float, and a stencil index is a second float after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TexelFormat {
    pub base: BaseFormat,
    pub precision: Precision,
}

impl TexelFormat {
    pub const RGBA8: Self = Self::rgba(Precision::Byte);
    pub const DEPTH: Self = Self { base: BaseFormat::Depth, precision: Precision::Float };
    pub const DEPTH_STENCIL: Self = Self { base: BaseFormat::DepthStencil, precision: Precision::Float };

    pub const fn rgba(precision: Precision) -> Self {
        Self { base: BaseFormat::Rgba, precision }
    }

    /// No device has a format of three components, nor an sRGB one of fewer than four.
    pub fn components(self) -> usize {
        match self.base {
            _ if self.precision == Precision::Srgb => 4,
            BaseFormat::Rgba | BaseFormat::Rgb => 4,
            BaseFormat::LuminanceAlpha | BaseFormat::DepthStencil | BaseFormat::Stencil => 2,
            _ => 1,
        }
    }

    pub fn bytes(self) -> usize {
        self.components() * self.precision.bytes()
    }

    /// From a colour to the components that are kept, which are the first ones.
    pub fn kept(self) -> Channels {
        match self.base {
            base if self.components() == 4 => base.sampled(),
            BaseFormat::Alpha => Channels([3, ZERO, ZERO, ZERO]),
            BaseFormat::LuminanceAlpha => Channels([0, 3, ZERO, ZERO]),
            _ => Channels::RGBA,
        }
    }

    /// From the components that are kept to what sampling gives.
    pub fn spread(self) -> Channels {
        match self.base {
            base if self.components() == 4 => base.sampled(),
            BaseFormat::Alpha => Channels([ZERO, ZERO, ZERO, 0]),
            BaseFormat::LuminanceAlpha => Channels([0, 0, 0, 1]),
            BaseFormat::Depth => Channels([0, ZERO, ZERO, ZERO]),
            BaseFormat::DepthStencil | BaseFormat::Stencil => Channels([0, 1, ZERO, ZERO]),
            base => base.sampled(),
        }
    }
}
