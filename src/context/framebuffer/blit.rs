//! EXT_framebuffer_blit.

use glam::DVec2;

use super::{DRAW, READ};
use crate::context::Context;
use crate::gl::Command;
use crate::gl::enums::{BufferMask, Filter};
use crate::gl::fault::{InvalidOperation, InvalidValue, accept, require};
use crate::gl::rect::Rect;
use crate::gpu::Mapping;

impl Context {
    /// Copies a rectangle of the read framebuffer to one of the draw framebuffer, scaling and flipping it to fit.
    #[doc(alias = "glBlitFramebufferEXT")]
    pub fn blit_framebuffer(
        &mut self,
        src_x0: i32,
        src_y0: i32,
        src_x1: i32,
        src_y1: i32,
        dst_x0: i32,
        dst_y0: i32,
        dst_x1: i32,
        dst_y1: i32,
        mask: BufferMask,
        filter: Filter,
    ) {
        let [from, to] = [[src_x0, src_y0, src_x1, src_y1], [dst_x0, dst_y0, dst_x1, dst_y1]]
            .map(|[x0, y0, x1, y1]| [DVec2::new(x0.into(), y0.into()), DVec2::new(x1.into(), y1.into())]);
        self.command(Command::BlitFramebuffer, move |gl| {
            require(!mask.contains(BufferMask::ACCUM), InvalidValue, "the accumulation buffer cannot be copied")?;
            accept(!filter.uses_mipmaps(), filter, "the filter is nearest or linear")?;
            require(
                filter == Filter::Nearest || BufferMask::COLOR.contains(mask),
                InvalidOperation,
                "only colours are filtered",
            )?;
            let ((source, source_format), (target, format)) = (gl.target(READ)?, gl.target(DRAW)?);
            let scale = (from[1] - from[0]) / (to[1] - to[0]);
            if !scale.is_finite() || scale.cmpeq(DVec2::ZERO).any() {
                return Ok(());
            }
            // Pixels whose source lies outside the read framebuffer are left alone.
            let offset = from[0] - to[0] * scale;
            let readable =
                [DVec2::ZERO, DVec2::from(source.size.map(f64::from))].map(|corner| (corner - offset) / scale);
            let rect =
                Rect::covered_by(to).intersect(Rect::covered_by(readable)).intersect(gl.state.scissored(target.size));
            let mapping = Mapping { rect, scale: scale.as_vec2(), offset: offset.as_vec2(), filter };
            gl.engine.submit();
            if let Some(color) = source.colors.first().filter(|_| mask.contains(BufferMask::COLOR)) {
                target
                    .colors
                    .iter()
                    .try_for_each(|buffer| gl.gpu().copy_color(color, buffer, mapping, source_format.channels()))?;
            }
            let depth = mask.contains(BufferMask::DEPTH) && source_format.has_depth() && format.has_depth();
            let stencil = mask.contains(BufferMask::STENCIL) && source_format.stencil && format.stencil;
            match (&source.depth_stencil, &target.depth_stencil) {
                (Some(source), Some(target)) if depth || stencil => {
                    gl.gpu().copy_depth_stencil(source, target, mapping, depth, if stencil { 0xff } else { 0 })
                }
                _ => Ok(()),
            }
        });
    }
}
