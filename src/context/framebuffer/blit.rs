//! Copying between framebuffers (ARB_framebuffer_object, section 4.3.3).

use glam::DVec2;

use super::{DRAW, READ};
use crate::context::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::{BufferMask, Filter};
use crate::gl::fault::{InvalidOperation, InvalidValue, accept, require};
use crate::gl::rect::Rect;
use crate::gpu::{Aspects, BlitFilter, BlitRegion};
use crate::texel::Channels;

impl Context {
    /// Copies a rectangle of the read framebuffer to one of the draw framebuffer, scaling and flipping it to fit.
    /// Of several samples, a colour takes the mean, and depth and stencil take the first.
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
            let ((source, _), (target, _)) = (gl.target(READ)?, gl.target(DRAW)?);
            let objects = &gl.framebuffers.objects;
            let has_samples =
                objects[READ].is_some() && source.samples() > 1 || objects[DRAW].is_some() && target.samples() > 1;
            let is_scaled = (from[1] - from[0]).abs() != (to[1] - to[0]).abs();
            require(!(has_samples && is_scaled), InvalidOperation, "samples cannot be scaled")?;
            let [to_floats, from_floats] =
                objects.each_ref().map(|object| object.iter().any(|object| object.lock().has_float_depths()));
            let has_depths = mask.contains(BufferMask::DEPTH) && source.depth.is_some() && target.depth.is_some();
            require(!has_depths || from_floats == to_floats, InvalidOperation, "the depth buffers' formats differ")?;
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
            let filter = if filter.is_linear() { BlitFilter::Linear } else { BlitFilter::Nearest };
            let blit_region = BlitRegion { rect, scale: scale.as_vec2(), offset: offset.as_vec2(), filter };
            // A bound texture may be the target.
            gl.engine.mark_dirty(Dirty::TEXTURES);
            if let Some(from) = source.colors.first().filter(|_| mask.contains(BufferMask::COLOR)) {
                for to in &target.colors {
                    let channels =
                        if from.seen.base == to.seen.base { Channels::RGBA } else { from.seen.base.returned() };
                    let aspects = match (from.encodes_srgb, to.encodes_srgb) {
                        (false, false) => Aspects::Color(channels),
                        (decodes, encodes) => Aspects::LinearColor { channels, decodes, encodes },
                    };
                    gl.engine.batcher.blit(&from.image, &to.image, blit_region, aspects)?;
                }
            }
            let sources = [(&source.depth, BufferMask::DEPTH), (&source.stencil, BufferMask::STENCIL)]
                .map(|(image, bit)| image.as_ref().filter(|_| mask.contains(bit)));
            gl.engine.batcher.blit_depth_stencil(sources, &target, blit_region, u8::MAX)
        });
    }
}
