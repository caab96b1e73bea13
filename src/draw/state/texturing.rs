//! Resolves the texture units: what each samples, from where, and how it joins the fragment's colour.

use bytemuck::Zeroable;
use glam::{Mat4, Vec3};
use smallvec::SmallVec;

use super::environment::{LiveSources, combiners};
use super::resolved::{Textures, UnitTexture};
use crate::batch::SlotTexture;
use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::attribute::Attribute;
use crate::gl::color_masks::ColorMasks;
use crate::gl::enums::*;
use crate::gpu::DrawState;
use crate::gpu::data::{self, Uniform};
use crate::gpu::key::{FIRST_VERTEX_SLOT, Features, pack_combiner, pack_coords};
use crate::stage::BoundProgram;
use crate::state::{Combiner, set_bits};

impl Engine {
    /// Whether fragments' colours have any effect. They have none in a pass that writes only depth and stencil, unless
    /// their alpha can discard them.
    pub(in crate::draw) fn colors_matter(&self, gl: &View) -> bool {
        let writes_color = gl.state.color.write_mask != ColorMasks::NONE && !self.batcher.target().colors.is_empty();
        let can_discard = || {
            gl.state.on(Capability::AlphaTest)
                || gl.state.on(Capability::SampleAlphaToCoverage)
                || self.resolved.fragment_program.is_some()
        };
        gl.indexed || writes_color || can_discard()
    }

    /// Binds the textures for the derived state, and puts the first units' layers in the rows if that reads them there.
    #[inline]
    pub(super) fn bind_textures(&mut self, textures: &Textures) {
        let in_rows = if self.derived.base.key.shader.features.contains(Features::LAYER_IN_ROWS) {
            data::LAYERS_IN_ROWS
        } else {
            0
        };
        self.resolved.rows.layers = Default::default();
        for UnitTexture { unit, sampled, .. } in textures.iter().filter(|texture| texture.unit < in_rows) {
            self.resolved.rows.layers[*unit] = sampled.layer.index() as u8;
        }
        self.batcher.bind_textures(textures.iter().map(|UnitTexture { lookup, unit, sampled }| SlotTexture {
            slot: lookup.slot,
            layer: &sampled.layer,
            is_layer_in_rows: *unit < in_rows,
        }));
    }

    /// Resolves every unit in use. Returns whether the result of the texture environment depends on the primary colour.
    pub(in crate::draw) fn resolve_units(&mut self, gl: &View, draw: &mut DrawState) -> bool {
        let slots: u32 = self.derived.textures.iter().map(|texture| 1 << texture.lookup.slot).sum();
        let sampled_units = slots % (1 << FIRST_VERTEX_SLOT);
        let read_by = |program: &BoundProgram| {
            program.shader.inputs.iter().filter_map(Attribute::unit).map(|unit| 1 << unit).sum()
        };
        let units = self.resolved.fragment_program.as_ref().map_or(sampled_units, read_by);
        self.derived.coordinate_units = units;
        let Some(last) = (units | slots).checked_ilog2() else { return true };
        let mut stages = SmallVec::<[_; 2]>::new();
        let mut blocks: SmallVec<[data::Unit; 2]> = SmallVec::from_elem(Zeroable::zeroed(), last as usize + 1);
        for texture @ &UnitTexture { lookup, unit, ref sampled } in &self.derived.textures {
            self.resolve_sampling(gl, draw, texture, &mut blocks[lookup.slot]);
            if self.is_for_environment(texture) {
                let (state, key) = (&gl.state.texturing.units[unit], draw.key.shader.units.get_mut(unit));
                let halves = combiners(state, sampled.format(), sampled_units);
                stages.push((unit, halves));
                [key.rgb, key.alpha] = halves.map(|half| half.map_or(0, |half| pack_combiner(unit, &half)));
                if halves
                    .iter()
                    .flatten()
                    .flat_map(Combiner::arguments)
                    .any(|(source, _)| source == CombineSource::Constant)
                {
                    blocks[unit].color = gl.state.constant_color(state.color, self.has_floats());
                }
            }
        }
        let live = LiveSources::of(&stages);
        let needed = if self.resolved.fragment_program.is_some() { units } else { units & live.textures };
        for unit in set_bits(needed).filter(|_| self.resolved.vertex_program.is_none()) {
            self.resolve_coordinates(gl, draw, unit, &mut blocks[unit]);
        }
        self.derived.has_texture_sizes = blocks.iter().any(|block| block.size != Vec3::ZERO);
        draw.uniforms[Uniform::Units as usize] = self.batcher.add_uniform(Uniform::Units, &blocks);
        live.primary_color
    }

    /// Whether the texture is sampled by the texture environment, and not by a program.
    pub(in crate::draw) fn is_for_environment(&self, texture: &UnitTexture) -> bool {
        self.resolved.fragment_program.is_none() && texture.lookup.slot < FIRST_VERTEX_SLOT
    }

    fn resolve_coordinates(&self, gl: &View, draw: &mut DrawState, unit: usize, block: &mut data::Unit) {
        let state = &gl.state.texturing.units[unit];
        let matrix = gl.matrices.texture[unit].top;
        let shader = &mut draw.key.shader;
        let uses_matrix = matrix != Mat4::IDENTITY;
        shader.units.get_mut(unit).coords =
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
        draw.key.inputs = draw.key.inputs.with_if(state.generated().count() < 4, Attribute::tex_coord(unit));
    }
}
