//! Clearing (section 4.2.3). wgpu clears only whole buffers as a pass begins; any other clear is drawn.

use glam::Vec4;

use super::rectangle::{RectAttributes, RectWriter};
use crate::draw::engine::Engine;
use crate::draw::state::rectangle_inputs;
use crate::draw::view::{BufferFormat, View};
use crate::gl::color_masks::ColorMasks;
use crate::gl::component::saturate4;
use crate::gl::enums::{BufferMask, Compare, RenderMode, StencilOp};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::key::{Features, Side, StencilKey};
use crate::gpu::{Clear, DrawState, Shape};
use crate::state::DepthMapping;
use crate::texel::Precision;

impl Engine {
    /// Clears the colour, depth and stencil buffers of `mask`. Returns the format of the buffers.
    pub fn clear(&mut self, gl: &View, mask: BufferMask) -> Outcome<BufferFormat> {
        let (_, format) = self.prepare_target(gl)?;
        if gl.render_mode == RenderMode::Render && !gl.state.scissored(self.batcher.target().size).is_empty() {
            self.clear_buffers(gl, mask);
        }
        Ok(format)
    }

    fn clear_buffers(&mut self, gl: &View, mask: BufferMask) {
        let (state, format, target) = (gl.state, self.resolved.format, self.batcher.target());
        let index = f32::from(state.color.clear_index as i64 as u8);
        let stencil_mask = state.stencil.sides[0].write_mask as u8;
        let color = match format.precision() {
            _ if gl.indexed => Vec4::W.with_x(index / 255.0),
            Precision::Byte if target.encodes_srgb() => saturate4(state.color.clear),
            // Rounded here, so that both ways of clearing store the same value.
            Precision::Byte => (saturate4(state.color.clear) * 255.0).round() / 255.0,
            Precision::Short => saturate4(state.color.clear),
            _ => state.color.clear,
        };
        let mut clear = Clear {
            color: (mask.contains(BufferMask::COLOR) && !target.colors.is_empty()).then_some(color),
            depth: (mask.contains(BufferMask::DEPTH) && format.has_depth() && state.depth.write)
                .then_some(state.depth.clear as f32),
            stencil: (mask.contains(BufferMask::STENCIL) && format.stencil).then_some(state.stencil.clear as u8),
        };
        let draw = self.untested_draw(gl, Shape::Solid);
        let is_color_whole = draw.key.render_state.write_mask == ColorMasks::ALL && draw.key.shader.logic_op.is_none();
        let is_unmasked =
            (clear.color.is_none() || is_color_whole) && (clear.stencil.is_none() || stencil_mask == u8::MAX);
        let scissor = state.scissored(self.batcher.target().size);
        let is_whole = is_unmasked && scissor == Rect::of_size(self.batcher.target().size);
        if clear == Clear::default() {
            return;
        }
        if is_whole && !self.batcher.target().encodes_srgb() {
            self.repair_damage(gl, &mut clear);
        }
        if clear != Clear::default() && !(is_whole && self.batcher.try_to_clear(clear)) {
            self.draw_clear(gl, clear, scissor);
        }
    }

    pub(in crate::draw) fn draw_clear(&mut self, gl: &View, clear: Clear, rect: Rect) {
        let mut draw = self.untested_draw(gl, Shape::Solid);
        let stencil_mask = gl.state.stencil.sides[0].write_mask as u8;
        let render_state = &mut draw.key.render_state;
        if clear.color.is_none() {
            render_state.write_mask = ColorMasks::NONE;
        }
        if let Some(depth) = clear.depth {
            (render_state.depth_write, draw.depth_range) = (true, [depth; 2]);
        }
        if let Some(value) = clear.stencil {
            let sides = [(Compare::Always, [StencilOp::Replace; 3]); 2];
            (render_state.stencil, draw.stencil_reference) =
                (Some(StencilKey { sides, read_mask: u8::MAX, write_mask: stencil_mask }), value);
        }
        let color = clear.color.unwrap_or_default() * if gl.indexed { 255.0 } else { 1.0 };
        let state = self.batcher.intern(draw);
        RectWriter { batcher: &mut self.batcher, state: &state }
            .rectangle(&RectAttributes::plain(color), rect, |_| Vec4::ZERO);
    }

    /// A draw in window coordinates that only the colour write masks affect.
    pub(in crate::draw) fn untested_draw(&mut self, gl: &View, shape: Shape) -> DrawState {
        let mut draw = DrawState::default();
        draw.key.inputs = rectangle_inputs(gl, shape);
        draw.key.shader.sides = [Side::of_shape(shape); 2];
        draw.key.shader.features.set(Features::INDEXED, gl.indexed);
        self.resolve_color_writes(gl, &mut draw, false);
        self.resolve_window_space(gl, &mut draw, DepthMapping::default());
        draw
    }
}
