//! What a draw needs to know of a texture.

use std::sync::Arc;

use glam::Vec4;

use super::{ImageShape, Params};
use crate::gl::component::saturate4;
use crate::gl::enums::{DepthTextureMode, SrgbDecode, TextureTarget};
use crate::gpu::TextureLayer;
use crate::texel::{BaseFormat, Precision};

/// A complete texture, ready to be sampled.
#[derive(Debug)]
pub struct SampledTexture {
    pub layer: Arc<TextureLayer>,
    pub target: TextureTarget,
    pub params: Params,
    pub base: ImageShape,
    pub levels: u32,
    pub has_border: bool,
    /// Whether the device's sampler can filter the texture's format.
    pub is_filterable: bool,
}

impl SampledTexture {
    /// The format that the texture environment sees.
    pub fn format(&self) -> BaseFormat {
        match (self.base.format.base(), self.params.depth_mode) {
            (color, _) if color.is_color() => color,
            (_, DepthTextureMode::Luminance) => BaseFormat::Luminance,
            (_, DepthTextureMode::Intensity) => BaseFormat::Intensity,
            (_, DepthTextureMode::Alpha) => BaseFormat::Alpha,
            (_, DepthTextureMode::Red) => BaseFormat::Red,
        }
    }

    /// Whether it has sRGB texels, which are to be sampled as they are stored.
    pub fn skips_decode(&self) -> bool {
        self.params.srgb_decode == SrgbDecode::Skip && self.base.format.texel_format().precision == Precision::Srgb
    }

    /// The border colour, rounded and swizzled as a texel of this texture would be.
    pub fn border_color(&self) -> Vec4 {
        let (format, given) = (self.base.format.texel_format(), self.params.border_color);
        let color = match format.precision {
            Precision::Byte => (saturate4(given) * 255.0).round() / 255.0,
            _ if self.base.format.is_float() => given,
            _ => saturate4(given),
        };
        format.kept().apply(color.into()).into()
    }

    /// Whether one shader and one sampler serve both textures; and `with_size`, one uniform block too.
    #[inline]
    pub fn is_sampled_like(&self, other: &Self, with_size: bool) -> bool {
        let kind = |texture: &Self| (texture.target, texture.base.format, texture.has_border, texture.is_filterable);
        std::ptr::eq(self, other)
            || kind(self) == kind(other)
                && self.params == other.params
                && (!with_size || (self.base, self.levels) == (other.base, other.levels))
    }
}
