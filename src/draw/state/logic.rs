//! Resolves the logic op (section 4.1.10). In general a shader does it, from a snapshot of the colour buffer, and
//! primitives that overlap need a pass each. Where blending gives the very same bits, it takes the shader's place.

use glam::Vec4;

use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::color_masks::ColorMasks;
use crate::gl::enums::{BlendEquation, BlendFactor, LogicOp};
use crate::gpu::key::{Features, UnitKey};
use crate::gpu::{ColorTarget, DrawState, Shape};
use crate::texel::Precision;
use crate::vertex::Geometry;

/// A logic op as blending: what the shader makes of the source, and the two factors.
type Blended = (LogicOp, [BlendFactor; 2]);

/// The result of `op` where the destination's bit is 0, and where it is 1, each as an op of the source alone.
fn by_destination(op: LogicOp) -> [LogicOp; 2] {
    use LogicOp::*;
    let table = op as usize;
    [table >> 1, table].map(|bits| [[Clear, CopyInverted], [Copy, Set]][bits & 1][bits >> 2 & 1])
}

/// Blending that equals `op` for any source colour, if there is such.
fn blended(op: LogicOp) -> Option<Blended> {
    use BlendFactor::*;
    match by_destination(op) {
        [zero, one] if zero == one => Some((zero, [One, Zero])),
        [LogicOp::Clear, LogicOp::Set] => Some((LogicOp::Clear, [Zero, One])),
        [LogicOp::Set, LogicOp::Clear] => Some((LogicOp::Set, [OneMinusDstColor, Zero])),
        _ => None,
    }
}

/// Blending that equals `op` for a pure source colour, whose every channel is 0 or 1. Each channel of the destination
/// is then kept, inverted, cleared or set.
fn blended_if_pure(op: LogicOp) -> Option<Blended> {
    use BlendFactor::*;
    match by_destination(op) {
        [LogicOp::Clear, one] => Some((one, [Zero, SrcColor])),
        [LogicOp::Set, _] => None,
        [zero, LogicOp::Clear] => Some((zero, [OneMinusDstColor, Zero])),
        [zero, LogicOp::Set] => Some((zero, [OneMinusDstColor, One])),
        [zero, _] => Some((zero, [OneMinusDstColor, OneMinusSrcColor])),
    }
}

fn blend(draw: &mut DrawState, (of_source, factors @ [source, destination]): Blended) {
    let shader = &mut draw.key.shader;
    (shader.logic_op, shader.source_op) = (None, Some(of_source).filter(|&op| op != LogicOp::Copy));
    draw.key.render_state.blend =
        (factors != [BlendFactor::One, BlendFactor::Zero]).then_some([(source, destination, BlendEquation::Add); 2]);
}

/// How `draw` could be blended, if its fragments had the pure colour of their vertices.
fn pure_form(draw: &DrawState) -> Option<Blended> {
    let shader = &draw.key.shader;
    let keeps_colors = draw.key.inputs == Layout::POSITION.with(Attribute::COLOR)
        && !shader.features.intersects(Features::LIGHTING | Features::DEEP)
        && (shader.fog, &shader.vertex_program, &shader.fragment_program) == (None, &None, &None)
        && shader.units.iter().all(|(_, unit)| *unit == UnitKey::default())
        && shader.sides.iter().all(|side| side.shape == Shape::Solid);
    blended_if_pure(shader.logic_op.filter(|_| keeps_colors)?)
}

/// Replaces the logic op by blending, in a draw for which [`is_pure`] holds.
pub fn derive_pure(draw: &mut DrawState) {
    if let Some(form) = pure_form(draw) {
        blend(draw, form);
    }
}

/// Whether all of `geometry` has one pure colour, under a logic op that blending can then do.
pub fn is_pure(gl: &View, draw: &DrawState, geometry: &Geometry) -> bool {
    let clamped = |color: &Vec4| color.clamp(Vec4::ZERO, Vec4::ONE);
    let stored = geometry.layout.offset(Attribute::COLOR).map_or(&[][..], |offset| &geometry.vectors[offset..]);
    let mut colors = stored.iter().step_by(geometry.layout.stride()).map(clamped);
    let first = colors.next().unwrap_or(clamped(&gl.current[Attribute::COLOR]));
    pure_form(draw).is_some() && first == first.round() && colors.all(|color| color == first)
}

impl Engine {
    /// Resolves the write masks, and the logic op if it applies. A colour index's write mask is done as a logic op too.
    pub(in crate::draw) fn resolve_color_writes(&self, gl: &View, draw: &mut DrawState, has_logic_op: bool) {
        let color = &gl.state.color;
        let indexed = gl.indexed;
        let precision = self.resolved.format.precision();
        draw.key.render_state.write_mask = if indexed { ColorMasks::ALL } else { color.write_mask };
        draw.key.shader.features.set(Features::DEEP, precision != Precision::Byte);
        draw.key.shader.features.set(Features::UNCLAMPED, precision.is_float());

        let op = if has_logic_op { color.logic_op } else { LogicOp::Copy };
        let masks_bits = indexed && color.index_mask as u8 != u8::MAX;
        // A buffer of floats takes no logic op, nor does one that encodes sRGB.
        let takes_op = |color: &ColorTarget| !color.seen.precision.is_float() && !color.encodes_srgb;
        let has_fixed_point = self.batcher.target().colors.iter().any(takes_op);
        if !has_fixed_point || op == LogicOp::Copy && !masks_bits {
            return;
        }
        // Some devices blend in halves, which hold no more than 8 bits exactly.
        match blended(op).filter(|_| !masks_bits && precision == Precision::Byte) {
            Some(form) => blend(draw, form),
            None => draw.key.shader.logic_op = Some(op),
        }
    }
}
