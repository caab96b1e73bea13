//! Resolves the texture units: what each samples, how, from where, and how it joins the fragment's colour.

use bytemuck::Zeroable;
use glam::{Mat4, UVec3, Vec4};
use smallvec::SmallVec;

use super::engine::Dirty;
use super::engine::Engine;
use super::resolved::UnitTexture;
use super::view::View;
use crate::gl::attribute::Attribute;
use crate::gl::enums::*;
use crate::gl::fault::Outcome;
use crate::gl::limits::{TEXTURE_LOD_BIAS, TEXTURE_UNITS};
use crate::gpu::data::{self, Uniform};
use crate::gpu::key::{Features, Method, SamplerKey, Sampling, pack_combiner, pack_coords};
use crate::gpu::{DrawState, TextureBinding};
use crate::program::BoundProgram;
use crate::state::{Combiner, Unit, set_bits};
use crate::texture::{BaseFormat, Sampled};

/// With this as its greatest level of detail, a sampler reads level 0 and still tells minification from magnification.
const FIRST_LEVEL_ONLY: f32 = 0.25;

impl Engine {
    /// They do not in colour-index mode, nor in a pass that only writes depth and stencil, unless alpha has a say.
    fn textures_matter(&self, gl: &View) -> bool {
        let writes_color = gl.state.color.write_mask != [false; 4] && !self.frame.target().colors.is_empty();
        let can_discard = || {
            gl.state.on(Capability::AlphaTest)
                || gl.state.on(Capability::SampleAlphaToCoverage)
                || self.resolved.fragment_program.is_some()
        };
        !gl.indexed && (writes_color || can_discard())
    }

    /// Finds each unit's texture. If only unit 0's layer has changed, the rest of the state stays resolved.
    #[inline(never)]
    pub(super) fn resolve_textures(&mut self, gl: &View) -> Outcome {
        let mut textures: SmallVec<[UnitTexture; 2]> = SmallVec::new();
        for unit in 0..if self.textures_matter(gl) { TEXTURE_UNITS } else { 0 } {
            let program = self.resolved.fragment_program.as_ref();
            let target = program.map_or(gl.state.texturing.units[unit].target(), |program| program.code.textures[unit]);
            if let Some(target) = target
                && let Some(sampled) = gl.textures[unit][target as usize].lock().sampled(&mut self.frame)?
            {
                textures.push((unit, sampled));
            }
        }
        textures.iter().for_each(|(_, sampled)| self.frame.hold(&sampled.slot));

        let resolved = &mut self.resolved;
        let has_layer_in_rows = resolved.base.key.shader.features.contains(Features::LAYER_IN_ROWS);
        let is_alike = |((unit, new), (old_unit, old)): (&UnitTexture, &UnitTexture)| {
            let has_layer = new.slot.layer() == old.slot.layer() || *unit == 0 && has_layer_in_rows;
            unit == old_unit && has_layer && new.is_like(old)
        };
        let is_same_batch = std::mem::replace(&mut resolved.batch, self.frame.batch()) == self.frame.batch();
        if !(is_same_batch
            && textures.len() == resolved.textures.len()
            && textures.iter().zip(&resolved.textures).all(is_alike))
        {
            self.dirty |= Dirty::STATE;
        }
        resolved.rows.layer = textures.first().map_or(0, |(_, sampled)| sampled.slot.layer() as u16);
        resolved.textures = textures;
        Ok(())
    }

    pub(super) fn resolve_units(&mut self, gl: &View, draw: &mut DrawState) {
        let sampled_units: u32 = self.resolved.textures.iter().map(|(unit, _)| 1 << unit).sum();
        let read_by =
            |program: &BoundProgram| program.code.inputs.iter().filter_map(Attribute::unit).map(|unit| 1 << unit).sum();
        let units = self.resolved.fragment_program.as_ref().map_or(sampled_units, read_by);
        self.resolved.coordinate_units = units;
        let Some(last) = (units | sampled_units).checked_ilog2() else { return };
        let mut blocks: SmallVec<[data::Unit; 2]> = SmallVec::from_elem(Zeroable::zeroed(), last as usize + 1);
        for (unit, sampled) in &self.resolved.textures {
            self.resolve_sampling(gl, draw, *unit, sampled, &mut blocks[*unit]);
            if self.resolved.fragment_program.is_none() {
                let (state, key) = (&gl.state.texturing.units[*unit], &mut draw.key.shader.units[*unit]);
                let halves = environment(state, sampled.format(), sampled_units);
                [key.rgb, key.alpha] = halves.map(|half| half.map_or(0, |half| pack_combiner(*unit, &half)));
                if halves
                    .iter()
                    .flatten()
                    .flat_map(Combiner::arguments)
                    .any(|(source, _)| source == CombineSource::Constant)
                {
                    blocks[*unit].color = state.color;
                }
            }
        }
        for unit in set_bits(units).filter(|_| self.resolved.vertex_program.is_none()) {
            self.resolve_coordinates(gl, draw, unit, &mut blocks[unit]);
        }
        draw.uniforms[Uniform::Units as usize] = self.frame.add_uniform(Uniform::Units, &blocks);
    }

    fn resolve_sampling(
        &self,
        gl: &View,
        draw: &mut DrawState,
        unit: usize,
        sampled: &Sampled,
        block: &mut data::Unit,
    ) {
        let (params, base, target, units) =
            (&sampled.params, sampled.base.format.base(), sampled.target, &gl.state.texturing.units);
        let has_program = self.resolved.fragment_program.is_some();
        let is_nearest = !params.min_filter.is_linear() && !params.mag_filter.is_linear();
        let wrap = [0, 1, 2].map(|axis| match params.wrap[axis] {
            _ if axis >= target.dimensions() => Wrap::Repeat,
            Wrap::Clamp if is_nearest || gl.clamp_to_edge => Wrap::ClampToEdge,
            wrap => wrap,
        });
        let bias = Some(params.lod_bias + units[unit].lod_bias)
            .filter(|bias| params.min_filter != params.mag_filter && !bias.is_nan());
        block.lod_bias = bias.map_or(0.0, |bias| bias.clamp(-TEXTURE_LOD_BIAS, TEXTURE_LOD_BIAS));
        let compares = base.has_depth() && params.compare_mode == CompareMode::CompareRToTexture && !has_program;
        // The classic environments never read an alpha that the format lacks.
        let reads_any_alpha =
            has_program || units.iter().any(|unit| matches!(unit.mode, TexEnvMode::Combine | TexEnvMode::Combine4));
        let sampling = Sampling {
            target,
            wrap,
            mag_filter: params.mag_filter,
            min_filter: params.min_filter,
            opaque: base.is_color() && !base.has_alpha() && reads_any_alpha,
            border: sampled.has_border,
            depth_mode: base.has_depth().then_some(params.depth_mode),
            shadow: compares.then_some(params.compare_func),
            biased: block.lod_bias != 0.0 || has_program,
        };
        let shader = &mut draw.key.shader;
        shader.units[unit].sampling = sampling.pack();
        shader.units[unit].method = Some(sampling.method());
        if unit == 0 && sampling.method() == Method::Plain && !has_program && self.resolved.vertex_program.is_none() {
            shader.features |= Features::LAYER_IN_ROWS;
        } else {
            block.layer = sampled.slot.layer();
        }

        let highest = if params.min_filter.uses_mipmaps() { sampled.levels as f32 } else { FIRST_LEVEL_ONLY };
        let min_lod = params.min_lod.max(0.0).min(highest);
        let max_lod = params.max_lod.max(min_lod).min(highest);
        if sampling.is_emulated() || target == TextureTarget::Rectangle {
            let border = params.border_color.to_array().map(|component| (component * 255.0).round() as u8);
            block.border_color = match base.has_depth() {
                true => Vec4::splat(params.border_color.x),
                false => Vec4::from(base.stored().apply(border).map(f32::from)) / 255.0,
            };
            block.size = UVec3::from(sampled.base.inner()).as_vec3();
            (block.last_level, block.min_lod, block.max_lod) = ((sampled.levels - 1) as f32, min_lod, max_lod);
        }
        let mut sampler = SamplerKey {
            wrap,
            mag_filter: params.mag_filter,
            min_filter: params.min_filter,
            lod_range: [min_lod, max_lod].map(f32::to_bits),
            anisotropy: 1,
        };
        if params.anisotropy >= 2.0 && params.min_filter.is_linear() && params.mag_filter.is_linear() {
            // wgpu filters anisotropically only if it may mix levels too.
            (sampler.min_filter, sampler.anisotropy) = (Filter::LinearMipmapLinear, params.anisotropy as u16);
            if !params.min_filter.uses_mipmaps() {
                sampler.lod_range = [0; 2];
            }
        }
        draw.textures.push(TextureBinding { unit, view: sampled.slot.view().clone(), sampler });
    }

    fn resolve_coordinates(&self, gl: &View, draw: &mut DrawState, unit: usize, block: &mut data::Unit) {
        let (state, matrix, shader) =
            (&gl.state.texturing.units[unit], gl.matrices.texture[unit].top, &mut draw.key.shader);
        let uses_matrix = matrix != Mat4::IDENTITY;
        shader.units[unit].coords =
            pack_coords(state.generated().map(|(coord, tex_gen)| (coord, tex_gen.mode)), uses_matrix);
        if uses_matrix {
            block.matrix = matrix;
        }
        for (coord, tex_gen) in state.generated() {
            *block.planes.col_mut(coord) = tex_gen.plane();
            shader.features |= match tex_gen.mode {
                TexGenMode::ObjectLinear => Features::empty(),
                TexGenMode::EyeLinear => Features::USES_EYE,
                TexGenMode::NormalMap => Features::USES_NORMAL,
                TexGenMode::SphereMap | TexGenMode::ReflectionMap => Features::USES_EYE | Features::USES_NORMAL,
            };
        }
        draw.key.inputs = draw.key.inputs.with(Attribute::tex_coord(unit));
    }
}

/// A unit's environment as combiners for colour and alpha (tables 3.22 and 3.23). `None` passes the half through.
fn environment(unit: &Unit, format: BaseFormat, sampled_units: u32) -> [Option<Combiner>; 2] {
    use CombineSource::{Constant, Previous, Texture};
    let of = |function, [a, b, c]: [CombineSource; 3], weight| Combiner {
        function,
        sources: [a, b, c, c],
        operands: [Operand::SrcColor, Operand::SrcColor, weight, weight],
        scale: 1.0,
        sums_products: false,
    };
    let both = |function| of(function, [Texture, Previous, Texture], Operand::SrcColor);
    let blend = of(Combine::Interpolate, [Constant, Previous, Texture], Operand::SrcColor);
    let is_intensity = format == BaseFormat::Intensity;
    let (rgb, alpha) = match unit.mode {
        TexEnvMode::Replace => (both(Combine::Replace), both(Combine::Replace)),
        TexEnvMode::Modulate => (both(Combine::Modulate), both(Combine::Modulate)),
        TexEnvMode::Blend => (blend, if is_intensity { blend } else { both(Combine::Modulate) }),
        TexEnvMode::Add => (both(Combine::Add), both(if is_intensity { Combine::Add } else { Combine::Modulate })),
        TexEnvMode::Decal => {
            let over = of(Combine::Interpolate, [Texture, Previous, Texture], Operand::SrcAlpha);
            return [
                format.has_color().then_some(if format.has_alpha() { over } else { both(Combine::Replace) }),
                None,
            ];
        }
        TexEnvMode::Combine | TexEnvMode::Combine4 => {
            let rgb = if matches!(unit.rgb.function, Combine::Dot3RgbExt | Combine::Dot3RgbaExt) {
                Combiner { scale: 1.0, ..unit.rgb }
            } else {
                unit.rgb
            };
            let alpha = match rgb.function {
                Combine::Dot3Rgba => Combiner { scale: unit.alpha.scale, ..rgb },
                Combine::Dot3RgbaExt => rgb,
                _ => unit.alpha,
            };
            // A unit that names another with no texture acts as if it were disabled (section 3.8.13).
            let exists = |(source, _): (CombineSource, Operand)| {
                source as usize >= TEXTURE_UNITS || sampled_units >> source as usize & 1 == 1
            };
            let is_usable = [rgb, alpha].iter().flat_map(Combiner::arguments).all(exists);
            let sums_products = unit.mode == TexEnvMode::Combine4;
            return [rgb, alpha].map(|half| is_usable.then_some(Combiner { sums_products, ..half }));
        }
    };
    [format.has_color().then_some(rgb), format.has_alpha().then_some(alpha)]
}
