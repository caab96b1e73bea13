//! How a texture is sampled: which code of shaders/sample.wgsl it needs, and the SAMPLING word that steers that.

use super::bit_fields::*;
use crate::gl::enums::{Compare, Filter, TextureTarget, Wrap};
use crate::texel::BaseFormat;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum SampleMethod {
    /// A 1D, 2D or rectangle texture of colours, with no border.
    Plain,
    /// A 1D, 2D or rectangle texture of depths, which the device's sampler compares.
    Shadow,
    Cube,
    SeamlessCube,
    Texture3D,
    Manual,
    Manual3D,
}

impl SampleMethod {
    pub fn is_manual(self) -> bool {
        self.filter_function().is_none()
    }

    /// The WGSL function that filters with the device's sampler, if the sampler can.
    pub(in crate::gpu) fn filter_function(self) -> Option<&'static str> {
        match self {
            Self::Plain => Some("filter_plain"),
            Self::Shadow => Some("filter_shadow"),
            Self::Cube => Some("explicit_2d"),
            Self::SeamlessCube => Some("filter_seamless"),
            Self::Texture3D => Some("filter_3d"),
            Self::Manual | Self::Manual3D => None,
        }
    }

    /// Like [`Self::filter_function`], for a lookup with an explicit level of detail or derivatives, as in a vertex
    /// stage.
    pub(in crate::gpu) fn explicit_function(self) -> Option<&'static str> {
        match self {
            Self::Plain | Self::Cube => Some("explicit_2d"),
            Self::SeamlessCube => Some("explicit_seamless"),
            Self::Texture3D => Some("explicit_3d"),
            Self::Shadow => Some("explicit_shadow"),
            Self::Manual | Self::Manual3D => None,
        }
    }

    /// How WGSL's `textureLoad` names the texel `texel`, if it takes this type of texture.
    pub(in crate::gpu) fn texel_address(self) -> Option<&'static str> {
        match self {
            Self::SeamlessCube => None,
            Self::Texture3D | Self::Manual3D => Some("texel"),
            Self::Plain | Self::Cube | Self::Shadow | Self::Manual => Some("texel.xy, layer"),
        }
    }

    /// The texture's type in WGSL, and in wgpu.
    pub(in crate::gpu) fn texture_type(self) -> (&'static str, wgpu::BindingType) {
        use wgpu::TextureViewDimension::{Cube, D2Array, D3};
        let floats = wgpu::TextureSampleType::Float { filterable: !self.is_manual() };
        let (name, sample_type, view_dimension) = match self {
            Self::Shadow => ("texture_depth_2d_array", wgpu::TextureSampleType::Depth, D2Array),
            Self::SeamlessCube => ("texture_cube<f32>", floats, Cube),
            Self::Texture3D | Self::Manual3D => ("texture_3d<f32>", floats, D3),
            Self::Plain | Self::Cube | Self::Manual => ("texture_2d_array<f32>", floats, D2Array),
        };
        (name, wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false })
    }

    /// The sampler's type in WGSL and in wgpu, if the method uses one.
    pub(in crate::gpu) fn sampler_type(self) -> Option<(&'static str, wgpu::BindingType)> {
        let (name, kind) = match self {
            Self::Manual | Self::Manual3D => return None,
            Self::Shadow => ("sampler_comparison", wgpu::SamplerBindingType::Comparison),
            _ => ("sampler", wgpu::SamplerBindingType::Filtering),
        };
        Some((name, wgpu::BindingType::Sampler(kind)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    pub target: TextureTarget,
    pub wrap: [Wrap; 3],
    pub mag_filter: Filter,
    pub min_filter: Filter,
    /// The base format that says which GL components the device's channels hold.
    pub swizzle: BaseFormat,
    /// For a shadow lookup, whether the reference depth is clamped to [0, 1]. Otherwise, whether the texture
    /// environment must clamp its result, because the texels are floats.
    pub clamped: bool,
    pub border: bool,
    pub seamless: bool,
    /// Whether the device's sampler can filter its texels.
    pub filterable: bool,
    pub shadow: Option<Compare>,
    pub biased: bool,
}

impl Sampling {
    /// Whether the shader needs the texture's size, levels and border colour.
    pub fn is_emulated(&self) -> bool {
        self.method().is_manual() || self.wrap.iter().any(|wrap| matches!(wrap, Wrap::Clamp | Wrap::ClampToBorder))
    }

    pub fn method(&self) -> SampleMethod {
        match (self.target, self.border || !self.filterable) {
            (TextureTarget::Texture3D, true) => SampleMethod::Manual3D,
            (TextureTarget::Texture3D, false) => SampleMethod::Texture3D,
            (TextureTarget::CubeMap, is_manual) if is_manual || self.shadow.is_some() => SampleMethod::Manual,
            (TextureTarget::CubeMap, _) if self.seamless => SampleMethod::SeamlessCube,
            (TextureTarget::CubeMap, _) => SampleMethod::Cube,
            // A comparison takes no bias in WGSL.
            _ if self.shadow.is_some() && !self.border && !self.biased => SampleMethod::Shadow,
            (_, true) => SampleMethod::Manual,
            (_, false) => SampleMethod::Plain,
        }
    }

    pub fn pack(&self) -> u32 {
        let word = SAMPLING_TARGET.put(self.target as u32)
            | SAMPLING_SWIZZLE.put(self.swizzle as u32)
            | SAMPLING_CLAMPED.put(self.clamped)
            | SAMPLING_COMPARES.put(self.shadow.is_some())
            | SAMPLING_BIASED.put(self.biased);
        if !self.is_emulated() {
            return word;
        }
        word | SAMPLING_WRAP.put_all(self.wrap.map(|wrap| wrap as u32))
            | SAMPLING_MAG_LINEAR.put(self.mag_filter.is_linear())
            | SAMPLING_MIN_LINEAR.put(self.min_filter.is_linear())
            | SAMPLING_MIPMAP.put(u32::from(self.min_filter.uses_mipmaps()) + u32::from(self.min_filter.mixes_levels()))
            | SAMPLING_BORDER.put(self.border)
            | SAMPLING_SEAMLESS.put(self.seamless)
            | SAMPLING_PASSES.put(self.shadow.map_or(0, |func| func as u32))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerKey {
    pub wrap: [Wrap; 3],
    pub mag_filter: Filter,
    pub min_filter: Filter,
    /// The bits of the least and the greatest level of detail.
    pub lod_range: [u32; 2],
    pub anisotropy: u16,
    pub compare: Option<Compare>,
}
