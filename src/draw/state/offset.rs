//! Resolves the polygon offset (section 3.5.5).
//!
//! wgpu takes the offset as part of a pipeline, and making a pipeline can stall a frame. So the vertex stage adds the
//! offset, from a uniform, with two exceptions. An offset of one unit would be lost in the vertex stage's rounding. And
//! finding a slope there means transforming all three corners for each vertex, so a context's first few factors get
//! pipelines.

use glam::Vec2;

use crate::draw::engine::Engine;
use crate::draw::view::View;
use crate::gl::enums::{Capability, PolygonMode};
use crate::gpu::DrawState;
use crate::gpu::data::Raster;
use crate::gpu::key::{Clipping, Side};

/// The least difference in depth that a 24-bit buffer is sure to keep through single-precision arithmetic. In a buffer
/// of floats it is a share of the depth.
const RESOLVABLE_DEPTH: f32 = 1.0 / (1 << 23) as f32;

/// A fraction of a unit still has to separate.
fn whole_units(units: f32) -> f32 {
    units.abs().ceil().copysign(units)
}

impl Engine {
    /// Whether polygons that are drawn in this mode have an offset.
    pub(in crate::draw) fn is_offset(&self, gl: &View, mode: PolygonMode) -> bool {
        let capability = match mode {
            PolygonMode::Point => Capability::PolygonOffsetPoint,
            PolygonMode::Line => Capability::PolygonOffsetLine,
            PolygonMode::Fill => Capability::PolygonOffsetFill,
        };
        let offset = Vec2::new(gl.state.polygon.offset_factor, gl.state.polygon.offset_units);
        gl.state.on(capability) && offset.is_finite() && offset != Vec2::ZERO
    }

    /// Gives filled polygons their offset. Returns whether the vertex stage must find their slopes.
    pub(in crate::draw) fn resolve_offset(&mut self, gl: &View, draw: &mut DrawState) -> bool {
        let (key, polygon) = (&mut draw.key, &gl.state.polygon);
        if !self.is_offset(gl, PolygonMode::Fill) || key.render_state.depth_test.is_none() {
            return false;
        }
        let (factor, units) = (polygon.offset_factor, whole_units(polygon.offset_units));
        // The device adds nothing to a depth that a fragment writes.
        let is_able = key.shader.depth_clamp != Some(Clipping::Fragments);
        let takes_factor = factor == 0.0 || is_able && self.resolved.device_factors.admit(factor);
        if takes_factor && factor != 0.0 {
            key.render_state.slope_factor = factor.to_bits();
        }
        if is_able && units.abs() <= 1.0 {
            key.render_state.offset_unit = units as i8;
        } else {
            key.shader.sides.iter_mut().for_each(|side| side.is_offset = true);
        }
        !takes_factor
    }

    /// Fills in the offset's part of the uniform block. The draw's depth range and the rest of `raster` must be set.
    pub(in crate::draw) fn fill_offset(&self, gl: &View, draw: &mut DrawState, raster: &mut Raster) {
        let shader = &draw.key.shader;
        let polygon = &gl.state.polygon;
        let [least, most] = draw.depth_range;
        if !shader.sides.iter().any(|side| side.is_offset) {
            return;
        }
        // The shader's depths run from 0 to 1 over the depth range, and its slope is that of clip z.
        raster.offset_factor = polygon.offset_factor * raster.clip_scale.z.abs();
        // One more unit outweighs the rounding by which a triangle's depths differ once its corners have moved.
        let units = whole_units(polygon.offset_units);
        let step = if units == 0.0 { 0.0 } else { (units + units.signum()) * RESOLVABLE_DEPTH };
        let in_shader = |offset: f32| Some(offset / (most - least)).filter(|offset| offset.is_finite()).unwrap_or(0.0);
        let moves_range =
            shader.sides.iter().all(|side| side.is_offset || *side == Side::default()) && shader.depth_clamp.is_none();
        if self.resolved.format.depth_bits == 32 {
            (raster.offset_share, raster.offset_constant) = (step, in_shader(step * least));
        } else if moves_range && least + step >= 0.0 && most + step <= 1.0 {
            // The shader cannot move a depth outside the depth range, so move the range.
            draw.depth_range = [least + step, most + step];
        } else {
            raster.offset_constant = in_shader(step);
        }
    }
}
