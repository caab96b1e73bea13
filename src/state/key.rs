//! The state that programs switch back and forth between objects, in a few words.

use super::{State, StencilSide, Switches};
use crate::gl::color_masks::ColorMasks;
use crate::gl::enums::{BlendFactor, Capability, Compare, Face, PolygonMode, ShadeModel, Winding};
use crate::gl::limits::TEXTURE_UNITS;

/// Two draws with equal keys and textures resolve alike, as long as no other state changes. So all the state that a
/// command marks as [`Dirty::STATE_KEY`](crate::draw::Dirty::STATE_KEY) must be in here.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StateKey {
    enabled: Switches,
    /// For each unit, its switches and its environment.
    units: [[u16; 2]; TEXTURE_UNITS],
    depth: (Compare, bool),
    alpha: (Compare, f32),
    blend_factors: [[BlendFactor; 2]; 2],
    write_mask: ColorMasks,
    unblended: u8,
    polygon: (Face, Winding, ShadeModel),
    /// The front and the back, if the stencil test is on.
    stencil: Option<[StencilSide; 2]>,
    has_small_points: bool,
    /// The size of points and the width of lines, if polygons are drawn as either. Others bring their own.
    outline: Option<[f32; 2]>,
}

impl State {
    #[inline]
    pub fn key(&self) -> StateKey {
        let Self { color, depth, polygon, point, .. } = self;
        let unit = |number: usize| {
            let unit = &self.texturing.units[number];
            let count = Capability::TextureGenQ as usize + 1 - Capability::Texture1D as usize;
            [unit.enabled.run(Capability::Texture1D, count) as u16, unit.mode as u16]
        };
        StateKey {
            enabled: self.enabled.with(Capability::ScissorTest, false),
            units: std::array::from_fn(unit),
            depth: (depth.func, depth.write),
            alpha: (color.alpha_func, color.alpha_reference),
            blend_factors: color.blend_factors,
            write_mask: color.write_mask,
            unblended: color.unblended,
            polygon: (polygon.cull_face, polygon.front_face, self.lighting.shade_model),
            stencil: self.on(Capability::StencilTest).then(|| self.stencil_sides().map(|side| *side)),
            has_small_points: point.is_small(),
            outline: (polygon.modes != [PolygonMode::Fill; 2]).then_some([point.size, self.line.width]),
        }
    }
}
