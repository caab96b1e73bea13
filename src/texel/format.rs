//! Which components a texel keeps (table 3.15), and how finely.

use half::f16;

use super::{Channels, Column, Shuffle, Span, to_fixed};

const ZERO: usize = Channels::ZERO;
const ONE: usize = Channels::ONE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BaseFormat {
    Rgba,
    Rgb,
    LuminanceAlpha,
    Luminance,
    Intensity,
    Alpha,
    Red,
    Rg,
    Depth,
    DepthStencil,
    Stencil,
}

impl BaseFormat {
    pub const COLORS: [Self; 8] = [
        Self::Rgba,
        Self::Rgb,
        Self::LuminanceAlpha,
        Self::Luminance,
        Self::Intensity,
        Self::Alpha,
        Self::Red,
        Self::Rg,
    ];

    pub fn has_color(self) -> bool {
        self != Self::Alpha && self.is_color()
    }

    /// Whether it has red, green and blue, as such.
    pub fn has_rgb(self) -> [bool; 3] {
        let count = match self {
            Self::Red => 1,
            Self::Rg => 2,
            Self::Rgb | Self::Rgba => 3,
            _ => 0,
        };
        [0, 1, 2].map(|channel| channel < count)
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
            Self::Red => Channels([0, ZERO, ZERO, ONE]),
            Self::Rg => Channels([0, 1, ZERO, ONE]),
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub enum Precision {
    #[default]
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

    /// The precision that stores the same numbers, with no conversion on sampling.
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
            Self::Byte | Self::Srgb => bytes[0] = to_fixed(value, 255.0) as u8,
            Self::Short => bytes.copy_from_slice(&(to_fixed(value, 65535.0) as u16).to_ne_bytes()),
            Self::Half => bytes.copy_from_slice(&f16::from_f64(value).to_ne_bytes()),
            Self::Float => bytes.copy_from_slice(&(value as f32).to_ne_bytes()),
        }
    }

    fn read_column(self, column: Column, row: &[u8], plane: &mut [f64]) {
        match self {
            Self::Byte | Self::Srgb => column.read::<1>(row, plane, |bytes| Self::Byte.read(&bytes)),
            Self::Short => column.read::<2>(row, plane, |bytes| Self::Short.read(&bytes)),
            Self::Half => column.read::<2>(row, plane, |bytes| Self::Half.read(&bytes)),
            Self::Float => column.read::<4>(row, plane, |bytes| Self::Float.read(&bytes)),
        }
    }

    fn write_column(self, column: Column, plane: &[f64], row: &mut [u8]) {
        #[inline]
        fn encoded<const N: usize>(precision: Precision, value: f64, mut bytes: [u8; N]) -> [u8; N] {
            precision.write(value, &mut bytes);
            bytes
        }
        match self {
            Self::Byte | Self::Srgb => column.write::<1>(plane, row, |value, old| encoded(Self::Byte, value, old)),
            Self::Short => column.write::<2>(plane, row, |value, old| encoded(Self::Short, value, old)),
            Self::Half => column.write::<2>(plane, row, |value, old| encoded(Self::Half, value, old)),
            Self::Float => column.write::<4>(plane, row, |value, old| encoded(Self::Float, value, old)),
        }
    }
}

/// A depth is a float, and a stencil index is a second float after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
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
            BaseFormat::LuminanceAlpha | BaseFormat::Rg | BaseFormat::DepthStencil | BaseFormat::Stencil => 2,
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
    pub fn swizzle(self) -> Channels {
        match self.base {
            base if self.components() == 4 => base.sampled(),
            BaseFormat::Alpha => Channels([ZERO, ZERO, ZERO, 0]),
            BaseFormat::LuminanceAlpha => Channels([0, 0, 0, 1]),
            BaseFormat::Depth => Channels([0, ZERO, ZERO, ZERO]),
            BaseFormat::DepthStencil | BaseFormat::Stencil => Channels([0, 1, ZERO, ZERO]),
            base => base.sampled(),
        }
    }

    /// To another format, with `channels` applied on the way, if the two have one precision.
    pub fn shuffle(self, channels: Channels, to: Self) -> Option<Shuffle> {
        let counts = [self.components(), to.components()];
        let picks = self.swizzle().then(channels).then(to.kept());
        (self.precision.plain() == to.precision.plain()).then_some(Shuffle { precision: to.precision, counts, picks })
    }

    fn column(self, component: usize) -> Column {
        Column { offset: component * self.precision.bytes(), stride: self.bytes() }
    }

    /// Fills a span with what sampling these texels gives, with `channels` applied.
    pub fn read(self, texels: &[u8], channels: Channels, span: &mut Span) {
        for (channel, pick) in self.swizzle().then(channels).0.into_iter().enumerate() {
            match pick {
                ZERO | ONE => span.plane(channel).fill((pick == ONE).into()),
                component => self.precision.read_column(self.column(component), texels, span.plane(channel)),
            }
        }
    }

    /// The reverse, which uses up the span.
    pub fn write(self, span: &mut Span, texels: &mut [u8]) {
        for (component, pick) in self.kept().0.into_iter().enumerate().take(self.components()) {
            // Only a component whose own channel is not kept is a constant.
            let plane = span.plane(if pick < ZERO { pick } else { component });
            if pick >= ZERO {
                plane.fill((pick == ONE).into());
            }
            self.precision.write_column(self.column(component), plane, texels);
        }
    }
}
