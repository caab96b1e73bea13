//! Resolves how one texture is sampled (sections 3.8.7 to 3.8.14).

use glam::UVec3;

use super::resolved::UnitTexture;
use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::enums::*;
use crate::gl::limits::{TEXTURE_LEVELS, TEXTURE_LOD_BIAS, TEXTURE_UNITS};
use crate::gpu::key::{Features, Lookup, Reflection, SampleMethod, SamplerKey, Sampling};
use crate::gpu::{DrawState, SamplerBinding, ViewKind, data};
use crate::texel::BaseFormat;

/// With this as its greatest level of detail, a sampler reads level 0 and still tells minification from magnification.
const FIRST_LEVEL_ONLY: f32 = 0.25;

impl Engine {
    fn sampling(&self, gl: &View, texture: &UnitTexture, lod_bias: f32) -> Sampling {
        let UnitTexture { lookup, sampled, .. } = texture;
        let is_fixed = self.is_for_environment(texture);
        let (params, target, format) = (&sampled.params, sampled.target, sampled.base.format);
        let is_nearest = !params.min_filter.is_linear() && !params.mag_filter.is_linear();
        let seamless = target == TextureTarget::CubeMap && gl.state.on(Capability::TextureCubeMapSeamless);
        let wrap = [0, 1, 2].map(|axis| match params.wrap[axis] {
            _ if axis >= target.dimensions() => Wrap::Repeat,
            _ if seamless => Wrap::ClampToEdge,
            Wrap::Clamp if is_nearest || gl.clamp_to_edge => Wrap::ClampToEdge,
            wrap => wrap,
        });
        let compares =
            format.base().has_depth() && params.compare_mode == CompareMode::CompareRToTexture && lookup.is_shadow;
        // The classic environments never read an alpha that the format lacks.
        let combines = |unit: &crate::state::Unit| matches!(unit.mode, TexEnvMode::Combine | TexEnvMode::Combine4);
        let reads_any_alpha = !is_fixed || gl.state.texturing.units[..TEXTURE_UNITS].iter().any(combines);
        let swizzle = match sampled.format() {
            base if format.texel_format().components() < 4 => base,
            base if !base.has_alpha() && reads_any_alpha => BaseFormat::Rgb,
            _ => BaseFormat::Rgba,
        };
        Sampling {
            target,
            wrap,
            mag_filter: params.mag_filter,
            min_filter: params.min_filter,
            swizzle,
            clamped: if compares { !format.is_float() } else { format.is_float() && is_fixed },
            border: sampled.has_border,
            seamless: seamless && !is_nearest,
            filterable: sampled.is_filterable,
            shadow: compares.then_some(params.compare_func),
            biased: lod_bias != 0.0 || lookup.is_biased,
        }
    }

    pub(in crate::draw) fn resolve_sampling(
        &self,
        gl: &View,
        draw: &mut DrawState,
        texture: &UnitTexture,
        block: &mut data::Unit,
    ) {
        let &UnitTexture { lookup: Lookup { slot, .. }, unit, ref sampled } = texture;
        let params = &sampled.params;
        let bias = Some(params.lod_bias + gl.state.texturing.units[unit].lod_bias)
            .filter(|bias| params.min_filter != params.mag_filter && !bias.is_nan());
        block.lod_bias = bias.map_or(0.0, |bias| bias.clamp(-TEXTURE_LOD_BIAS, TEXTURE_LOD_BIAS));
        let sampling = self.sampling(gl, texture, block.lod_bias);
        let (shader, method) = (&mut draw.key.shader, sampling.method());
        let key = shader.units.get_mut(slot);
        (key.sampling, key.method) = (sampling.pack(), Some(method));
        if unit < data::LAYERS_IN_ROWS && method == SampleMethod::Plain && !self.resolved.has_program() {
            shader.features |= Features::LAYER_IN_ROWS;
        }

        let highest = if params.min_filter.uses_mipmaps() { TEXTURE_LEVELS as f32 } else { FIRST_LEVEL_ONLY };
        let min_lod = params.min_lod.max(0.0).min(highest);
        let max_lod = params.max_lod.max(min_lod).min(highest);
        let mut programs = self.resolved.vertex_program.iter().chain(&self.resolved.fragment_program);
        let is_measured = programs.any(|program| program.shader.has(Reflection::READS_TEXELS));
        if sampling.is_emulated() || sampled.target == TextureTarget::Rectangle || is_measured {
            (block.border_color, block.size) = (sampled.border_color(), UVec3::from(sampled.base.inner()).as_vec3());
            (block.last_level, block.min_lod, block.max_lod) = ((sampled.levels - 1) as f32, min_lod, max_lod);
        }
        let mut sampler = SamplerKey {
            wrap: sampling.wrap,
            mag_filter: params.mag_filter,
            min_filter: params.min_filter,
            lod_range: [min_lod, max_lod].map(f32::to_bits),
            anisotropy: 1,
            compare: sampling.shadow,
        };
        let anisotropy =
            (params.anisotropy as u16).max(if params.min_filter.uses_mipmaps() { gl.anisotropy } else { 1 });
        if anisotropy >= 2 && params.min_filter.is_linear() && params.mag_filter.is_linear() {
            // wgpu filters anisotropically only if it may mix levels too.
            (sampler.min_filter, sampler.anisotropy) = (Filter::LinearMipmapLinear, anisotropy);
            if !params.min_filter.uses_mipmaps() {
                sampler.lod_range = [0; 2];
            }
        }
        draw.samplers.push(SamplerBinding {
            slot,
            view: ViewKind { is_cube: method == SampleMethod::SeamlessCube, skips_decode: sampled.skips_decode() },
            sampler: (!method.is_manual()).then_some(sampler),
        });
    }
}
