//! The parameters of a texture object (table 3.18).

use glam::Vec4;

use crate::gl::component::saturate;
use crate::gl::enums::{Compare, CompareMode, DepthTextureMode, Filter, SrgbDecode, TextureTarget, Wrap};
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::limits::ANISOTROPY;
use crate::gl::params::{TexParam, TexQuery};
use crate::gl::value::{ToValue, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Params {
    pub min_filter: Filter,
    pub mag_filter: Filter,
    pub wrap: [Wrap; 3],
    /// Only a texture of floats takes it unclamped.
    pub border_color: Vec4,
    pub priority: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub base_level: u32,
    pub max_level: u32,
    pub generate_mipmap: bool,
    pub depth_mode: DepthTextureMode,
    pub compare_mode: CompareMode,
    pub compare_func: Compare,
    pub anisotropy: f32,
    pub srgb_decode: SrgbDecode,
}

impl Params {
    pub fn new(target: TextureTarget) -> Self {
        let is_rectangle = target == TextureTarget::Rectangle;
        Self {
            min_filter: if is_rectangle { Filter::Linear } else { Filter::NearestMipmapLinear },
            mag_filter: Filter::Linear,
            wrap: [if is_rectangle { Wrap::ClampToEdge } else { Wrap::Repeat }; 3],
            border_color: Vec4::ZERO,
            priority: 1.0,
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            base_level: 0,
            max_level: 1000,
            generate_mipmap: false,
            depth_mode: DepthTextureMode::Luminance,
            compare_mode: CompareMode::None,
            compare_func: Compare::Lequal,
            anisotropy: 1.0,
            srgb_decode: SrgbDecode::Decode,
        }
    }

    pub fn with(mut self, target: TextureTarget, param: TexParam) -> Outcome<Self> {
        match param {
            TexParam::MinFilter(filter) => self.min_filter = filter,
            TexParam::MagFilter(filter) => self.mag_filter = filter,
            TexParam::WrapS(wrap) => self.wrap[0] = wrap,
            TexParam::WrapT(wrap) => self.wrap[1] = wrap,
            TexParam::WrapR(wrap) => self.wrap[2] = wrap,
            TexParam::BorderColor(color) => self.border_color = color.into(),
            TexParam::Priority(priority) => self.priority = saturate(priority),
            TexParam::MinLod(lod) => self.min_lod = lod,
            TexParam::MaxLod(lod) => self.max_lod = lod,
            TexParam::LodBias(bias) => self.lod_bias = bias,
            TexParam::BaseLevel(level) => self.base_level = level,
            TexParam::MaxLevel(level) => self.max_level = level,
            TexParam::GenerateMipmap(generate) => self.generate_mipmap = generate,
            TexParam::DepthTextureMode(mode) => self.depth_mode = mode,
            TexParam::CompareMode(mode) => self.compare_mode = mode,
            TexParam::CompareFunc(func) => self.compare_func = func,
            TexParam::SrgbDecode(decode) => self.srgb_decode = decode,
            TexParam::MaxAnisotropy(ratio) => {
                require(ratio >= 1.0, InvalidValue, "anisotropy is at least 1")?;
                self.anisotropy = ratio.min(ANISOTROPY);
            }
        }
        accept(!self.mag_filter.uses_mipmaps(), self.mag_filter, "magnification uses no mipmaps")?;
        self.suit(target).map(|()| self)
    }

    /// These parameters of a texture, with those that a sampler object replaces taken from `sampler`.
    pub fn sampled_by(&self, sampler: &Self) -> Self {
        let Self { priority, base_level, max_level, generate_mipmap, depth_mode, .. } = *self;
        Self { priority, base_level, max_level, generate_mipmap, depth_mode, ..*sampler }
    }

    /// Fails unless a texture of this kind can be sampled so.
    pub fn suit(&self, target: TextureTarget) -> Outcome {
        if target == TextureTarget::Rectangle {
            for wrap in self.wrap {
                accept(
                    !matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat),
                    wrap,
                    "a rectangle texture does not repeat",
                )?;
            }
            accept(!self.min_filter.uses_mipmaps(), self.min_filter, "a rectangle texture has no mipmaps")?;
            require(self.base_level == 0, InvalidOperation, "a rectangle texture has only level 0")?;
        }
        Ok(())
    }

    /// `shown` is the colour that a query gives for one of the state.
    pub fn get(&self, query: TexQuery, shown: impl FnOnce(Vec4) -> Vec4) -> Value {
        match query {
            TexQuery::MinFilter => self.min_filter.to_value(),
            TexQuery::MagFilter => self.mag_filter.to_value(),
            TexQuery::WrapS => self.wrap[0].to_value(),
            TexQuery::WrapT => self.wrap[1].to_value(),
            TexQuery::WrapR => self.wrap[2].to_value(),
            TexQuery::BorderColor => Value::normalized(shown(self.border_color)),
            TexQuery::Priority => Value::normalized(self.priority),
            TexQuery::MinLod => self.min_lod.to_value(),
            TexQuery::MaxLod => self.max_lod.to_value(),
            TexQuery::LodBias => self.lod_bias.to_value(),
            TexQuery::BaseLevel => self.base_level.to_value(),
            TexQuery::MaxLevel => self.max_level.to_value(),
            TexQuery::GenerateMipmap => self.generate_mipmap.to_value(),
            TexQuery::DepthTextureMode => self.depth_mode.to_value(),
            TexQuery::CompareMode => self.compare_mode.to_value(),
            TexQuery::CompareFunc => self.compare_func.to_value(),
            TexQuery::MaxAnisotropy => self.anisotropy.to_value(),
            TexQuery::SrgbDecode => self.srgb_decode.to_value(),
            TexQuery::Resident => true.to_value(),
        }
    }
}
