//! Clearing (section 4.2.3).

use glam::Vec4;

use super::DRAW;
use crate::context::Context;
use crate::gl::Command;
use crate::gl::color_masks::ColorMasks;
use crate::gl::component::saturate_wide;
use crate::gl::enums::{BufferMask, Capability, RenderMode};
use crate::gl::rect::Rect;

impl Context {
    /// Sets the colour that [`clear`](Self::clear) writes. Only a buffer of floats takes it unclamped.
    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.store(Command::ClearColor, move |state| state.color.clear = Vec4::new(red, green, blue, alpha));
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
            let starts_over = mask.contains(BufferMask::COLOR) && !gl.state.on(Capability::ScissorTest);
            gl.follow_window(|_| starts_over);
            gl.announce_clear(mask);
            let (format, value) = (gl.engine.clear(&view!(gl), mask)?, gl.state.clear_accum);
            if mask.contains(BufferMask::ACCUM) && format.accum && gl.render_mode == RenderMode::Render {
                gl.update_accum(|_, stored| *stored = value)?;
            }
            Ok(())
        });
    }

    fn announce_clear(&self, mask: BufferMask) {
        let is_written = mask.contains(BufferMask::COLOR) && self.render_mode == RenderMode::Render;
        let is_unmasked = self.state.color.write_mask == ColorMasks::ALL && !self.config.indexed;
        if let (true, None, Ok(drawable)) =
            (is_written && is_unmasked, &self.framebuffers.objects[DRAW], self.framebuffers.drawable(DRAW))
        {
            let mut drawable = drawable.lock();
            if self.state.scissored(drawable.size()) == Rect::of_size(drawable.size()) {
                drawable.expect_clear(self.state.color.draw_buffers.0[0]);
            }
        }
    }
}
