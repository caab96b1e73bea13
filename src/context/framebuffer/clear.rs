//! Clearing (section 4.2.3). wgpu clears only whole buffers as a pass begins; any other clear is drawn.

use glam::{Vec2, Vec4};

use super::DRAW;
use crate::context::Context;
use crate::frame::Stamped;
use crate::geometry::Vertex;
use crate::geometry::emit::Emitter;
use crate::gl::Command;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::component::{saturate_wide, saturate4};
use crate::gl::enums::{BufferMask, Compare, RenderMode, StencilOp};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::key::{Features, Shape, StencilKey};
use crate::gpu::{Clear, DrawState};

impl Context {
    /// Sets the colour that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.store(Command::ClearColor, move |state| state.color.clear = saturate4(Vec4::new(red, green, blue, alpha)));
    }

    /// Sets the colour index that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearIndex")]
    pub fn clear_index(&mut self, index: f32) {
        self.store(Command::ClearIndex, move |state| state.color.clear_index = index);
    }

    /// Sets the depth that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearDepth")]
    pub fn clear_depth(&mut self, depth: f64) {
        self.store(Command::ClearDepth, move |state| state.depth.clear = saturate_wide(depth));
    }

    /// Sets the stencil value that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&mut self, value: i32) {
        self.store(Command::ClearStencil, move |state| state.stencil.clear = value);
    }

    /// Clears buffers, within the scissor box and the write masks.
    #[doc(alias = "glClear")]
    pub fn clear(&mut self, mask: BufferMask) {
        self.command(Command::Clear, move |gl| {
            gl.frame.make_room();
            gl.announce_clear(mask);
            gl.resolve_target()?;
            if gl.render_mode != RenderMode::Render || gl.scissored(gl.frame.target().size).is_empty() {
                return Ok(());
            }
            gl.clear_device_buffers(mask);
            gl.clear_accum_buffer(mask)
        });
    }

    fn announce_clear(&self, mask: BufferMask) {
        let is_written = mask.contains(BufferMask::COLOR) && self.render_mode == RenderMode::Render;
        let is_unmasked = self.state.color.write_mask == [true; 4] && !self.config.indexed;
        if let (true, None, Ok(drawable)) =
            (is_written && is_unmasked, &self.framebuffers.objects[DRAW], self.framebuffers.drawable(DRAW))
        {
            let mut drawable = drawable.lock();
            if self.scissored(drawable.size()) == Rect::of_size(drawable.size()) {
                drawable.expect_clear(self.state.color.draw_buffer);
            }
        }
    }

    fn clear_device_buffers(&mut self, mask: BufferMask) {
        let (state, format, target) = (&self.state, self.resolved.format, self.frame.target());
        let (index, stencil_mask) =
            (f32::from(state.color.clear_index as i64 as u8), state.stencil.sides[0].write_mask as u8);
        // Rounded here, so that both ways of clearing store the same value.
        let color = if self.config.indexed {
            Vec4::W.with_x(index / 255.0)
        } else {
            (state.color.clear * 255.0).round() / 255.0
        };
        let clear = Clear {
            color: (mask.contains(BufferMask::COLOR) && !target.colors.is_empty()).then_some(color),
            depth: (mask.contains(BufferMask::DEPTH) && format.depth && state.depth.write)
                .then_some(state.depth.clear as f32),
            stencil: (mask.contains(BufferMask::STENCIL) && format.stencil).then_some(state.stencil.clear as u8),
        };
        let mut draw = self.untested_draw(Shape::Solid);
        let is_color_whole = draw.key.fixed.write_mask == [true; 4] && draw.key.shader.logic_op.is_none();
        let is_unmasked =
            (clear.color.is_none() || is_color_whole) && (clear.stencil.is_none() || stencil_mask == u8::MAX);
        let is_whole = is_unmasked && draw.scissor == Rect::of_size(self.frame.target().size);
        if clear == Clear::default() || is_whole && self.frame.try_clear(clear) {
            return;
        }

        let fixed = &mut draw.key.fixed;
        if clear.color.is_none() {
            fixed.write_mask = [false; 4];
        }
        if let Some(depth) = clear.depth {
            (fixed.depth_write, draw.depth_range) = (true, [depth; 2]);
        }
        if let Some(value) = clear.stencil {
            let sides = [(Compare::Always, [StencilOp::Replace; 3]); 2];
            (fixed.stencil, draw.stencil_reference) =
                (Some(StencilKey { sides, read_mask: u8::MAX, write_mask: stencil_mask }), value);
        }
        let color = if self.config.indexed { color * 255.0 } else { color };
        let vertex = Vertex { position: Vec4::new(0.0, 0.0, 0.5, 1.0), colors: [[color; 2]; 2], ..Vertex::default() };
        let (state, size) = (self.frame.stamp(draw), self.frame.target().size.map(|side| side as f32));
        self.untextured_emitter(&state).rectangle(&vertex, Vec2::ZERO, size.into(), |_| Vec4::ZERO);
    }

    /// A draw in window coordinates that only the scissor box and the colour write masks affect.
    pub(super) fn untested_draw(&mut self, shape: Shape) -> DrawState {
        let mut draw = DrawState::default();
        draw.key.inputs = Layout::POSITION.with(Attribute::COLOR).with_if(shape != Shape::Solid, Attribute::SHAPE);
        draw.key.shader.shape = shape;
        draw.key.shader.features.set(Features::INDEXED, self.config.indexed);
        self.resolve_color_writes(&mut draw, false);
        self.resolve_window_space(&mut draw);
        draw
    }

    pub(super) fn untextured_emitter<'a>(&'a mut self, state: &'a Stamped) -> Emitter<'a> {
        Emitter { frame: &mut self.frame, state, layer: 0 }
    }

    fn clear_accum_buffer(&mut self, mask: BufferMask) -> Outcome {
        let value = self.state.clear_accum;
        if mask.contains(BufferMask::ACCUM) && self.resolved.format.accum {
            self.update_accum(|_, stored| *stored = value)
        } else {
            Ok(())
        }
    }
}
