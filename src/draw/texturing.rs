//! Resolves the texture units: what each samples, from where, and how it joins the fragment's colour.

use bytemuck::Zeroable;
use glam::Mat4;
use smallvec::SmallVec;

use super::engine::Dirty;
use super::engine::Engine;
use super::resolved::UnitTexture;
use super::view::View;
use crate::gl::attribute::Attribute;
use crate::gl::enums::*;
use crate::gl::fault::Outcome;
use crate::gl::limits::TEXTURE_UNITS;
use crate::gpu::DrawState;
use crate::gpu::data::{self, Uniform};
use crate::gpu::key::{Features, pack_combiner, pack_coords};
use crate::program::BoundProgram;
use crate::state::{Combiner, Unit, set_bits};
use crate::texel::BaseFormat;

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
        let palette = gl.state.on(Capability::SharedTexturePalette).then_some(gl.shared_palette);
        for unit in 0..if self.textures_matter(gl) { TEXTURE_UNITS } else { 0 } {
            let program = self.resolved.fragment_program.as_ref();
            let target = program.map_or(gl.state.texturing.units[unit].target(), |program| program.code.textures[unit]);
            if let Some(target) = target
                && let Some(sampled) = gl.textures[unit][target as usize].lock().sampled(&mut self.frame, palette)?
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
