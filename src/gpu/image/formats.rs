//! Which of wgpu's formats holds what, and what stands in where the device lacks one.

use wgpu::{TextureFormat as Format, TextureFormatFeatureFlags as Ability};

use super::attachment::AttachmentKind;
use crate::gl::enums::InternalFormat;
use crate::gpu::device::Device;
use crate::texel::{Precision, TexelFormat};

/// The format of a texture's layer on the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LayerFormat {
    Texels(TexelFormat),
    Blocks(InternalFormat),
    Depth,
}

/// How the device keeps a buffer that is asked for 24 bits of depth.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth24 {
    Float,
    Fixed,
    /// Fixed point that shaders read too high, by up to a step: lavapipe multiplies by a rounded reciprocal. Written
    /// back, such a depth would grow.
    FixedReadHigh,
}

fn of_texels(format: TexelFormat) -> Format {
    let by_components = match format.precision {
        Precision::Byte => [Format::R8Unorm, Format::Rg8Unorm, Format::Rgba8Unorm],
        Precision::Srgb => [Format::Rgba8UnormSrgb; 3],
        Precision::Short => [Format::R16Unorm, Format::Rg16Unorm, Format::Rgba16Unorm],
        Precision::Half => [Format::R16Float, Format::Rg16Float, Format::Rgba16Float],
        Precision::Float => [Format::R32Float, Format::Rg32Float, Format::Rgba32Float],
    };
    by_components[format.components() / 2]
}

impl LayerFormat {
    pub(in crate::gpu) fn to_wgpu(self) -> Format {
        use InternalFormat::*;
        match self {
            Self::Texels(format) => of_texels(format),
            Self::Depth => Format::Depth32Float,
            Self::Blocks(format) => {
                let plain = match format {
                    RgbaDxt3 | SrgbAlphaDxt3 => Format::Bc2RgbaUnorm,
                    RgbaDxt5 | SrgbAlphaDxt5 => Format::Bc3RgbaUnorm,
                    _ => Format::Bc1RgbaUnorm,
                };
                if format.texel_format().precision == Precision::Srgb { plain.add_srgb_suffix() } else { plain }
            }
        }
    }
}

impl AttachmentKind {
    pub(in crate::gpu) fn to_wgpu(self) -> Format {
        match self {
            Self::Texels(format) => of_texels(format).remove_srgb_suffix(),
            Self::Depth { is_float: false, has_stencil: false } => Format::Depth24Plus,
            Self::Depth { is_float: false, has_stencil: true } => Format::Depth24PlusStencil8,
            Self::Depth { is_float: true, has_stencil: false } => Format::Depth32Float,
            Self::Depth { is_float: true, has_stencil: true } => Format::Depth32FloatStencil8,
        }
    }
}

impl Device {
    fn has(&self, feature: wgpu::Features) -> bool {
        self.raw.features().contains(feature)
    }

    fn abilities(&self, format: Format) -> wgpu::TextureFormatFeatures {
        match self.origin.as_ref().filter(|_| self.has(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)) {
            Some((_, adapter)) => adapter.get_texture_format_features(format),
            None => format.guaranteed_format_features(self.raw.features()),
        }
    }

    pub(in crate::gpu) fn can(&self, format: Format, ability: Ability) -> bool {
        self.abilities(format).flags.contains(ability)
    }

    pub fn can_clamp_depth(&self) -> bool {
        self.has(wgpu::Features::DEPTH_CLIP_CONTROL)
    }

    pub fn has_s3tc(&self) -> bool {
        self.has(wgpu::Features::TEXTURE_COMPRESSION_BC)
    }

    pub(in crate::gpu) fn can_filter(&self, format: Format) -> bool {
        format.sample_type(None, Some(self.raw.features())) == Some(wgpu::TextureSampleType::Float { filterable: true })
    }

    /// The format in which the device stores these texels. 16-bit channels become floats unless it can filter, blend
    /// and draw them.
    pub fn held_as(&self, format: TexelFormat) -> TexelFormat {
        let is_able = |short| {
            let wgpu::TextureFormatFeatures { allowed_usages, flags } = self.abilities(short);
            allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
                && flags.contains(Ability::FILTERABLE | Ability::BLENDABLE)
        };
        let is_held = format.precision != Precision::Short
            || self.has(wgpu::Features::TEXTURE_FORMAT_16BIT_NORM)
                && [Format::R16Unorm, Format::Rg16Unorm, Format::Rgba16Unorm].into_iter().all(is_able);
        if is_held { format } else { TexelFormat { precision: Precision::Float, ..format } }
    }

    /// The nearest kind of image that the device can draw to with this many samples. Halves and 24-bit depths always
    /// work.
    pub fn drawn_as(&self, kind: AttachmentKind, samples: u32) -> AttachmentKind {
        match kind {
            AttachmentKind::Depth { has_stencil: true, .. } if !self.has(wgpu::Features::DEPTH32FLOAT_STENCIL8) => {
                AttachmentKind::Depth { is_float: false, has_stencil: true }
            }
            AttachmentKind::Depth { .. } => kind,
            AttachmentKind::Texels(format) => {
                let held = self.held_as(format);
                let is_able = samples == 1 || self.can(of_texels(held), Ability::MULTISAMPLE_X4);
                AttachmentKind::Texels(if is_able { held } else { TexelFormat { precision: Precision::Half, ..held } })
            }
        }
    }
}
