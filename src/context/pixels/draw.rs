//! Drawing and copying pixel rectangles.

use crate::context::{Context, Data};
use crate::geometry::Vertex;
use crate::gl::enums::{CopyType, PixelFormat, PixelType, RenderMode};
use crate::gl::fault::{InvalidOperation, Outcome, require};
use crate::gl::rect::Rect;
use crate::gl::{Command, constants};
use crate::pixel::{Encoding, Kind, Transfer};
use crate::texel::TexelFormat;

impl Context {
    /// Whether an image would be drawn at the raster position. Feedback gets its token here.
    pub(super) fn reaches_framebuffer(&mut self, token: u32) -> bool {
        let is_valid = self.state.raster_position.valid;
        if is_valid && self.render_mode == RenderMode::Feedback {
            self.feedback.mark(token, &Vertex::at_raster_position(&self.state, self.config.indexed));
        }
        is_valid && self.render_mode == RenderMode::Render
    }

    /// Resolves the state, and fails unless the framebuffer can take pixels of this kind. Returns their format.
    fn prepare_for_pixels(&mut self, kind: Kind) -> Outcome<TexelFormat> {
        let format = self.engine.prepare_for_pixels(&view!(self))?;
        let fits = (!kind.has_depth() || format.has_depth())
            && (!kind.has_stencil() || format.stencil)
            && (kind != Kind::Color || !self.config.indexed);
        require(fits, InvalidOperation, "the framebuffer has no buffer for such pixels")?;
        Ok(format.image_format(kind))
    }

    /// Draws an image at the raster position, from the bottom row up.
    #[doc(alias = "glDrawPixels")]
    pub fn draw_pixels<'a>(
        &mut self,
        width: u32,
        height: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        let placement = self.unpack_placement(format, data_type, [width, height, 1], 2);
        self.image_command(Command::DrawPixels, placement, pixels.into(), move |gl, image| {
            let (image, given) = (image?, Encoding::new(format, data_type)?.kind());
            let kind = if given == Kind::Index { gl.color_kind() } else { given };
            let texel_format = gl.prepare_for_pixels(kind)?;
            match (gl.reaches_framebuffer(constants::DRAW_PIXEL_TOKEN), image) {
                (true, Some(image)) => {
                    let transfer = Transfer(Some((&gl.state.pixel, &gl.pixel_maps)));
                    gl.engine.draw_image(&view!(gl), kind, [0, 0], [width, height], |tile, rows| {
                        image.part(tile.origin, tile.size).unpack_into(transfer, kind, texel_format, rows)
                    })
                }
                _ => Ok(()),
            }
        });
    }

    /// Copies a rectangle of the framebuffer to the raster position.
    #[doc(alias = "glCopyPixels")]
    pub fn copy_pixels(&mut self, x: i32, y: i32, width: u32, height: u32, buffer: CopyType) {
        self.command(Command::CopyPixels, move |gl| {
            let kind = match buffer {
                CopyType::Color => gl.color_kind(),
                CopyType::Depth => Kind::Depth,
                CopyType::Stencil => Kind::Stencil,
                CopyType::DepthStencil => Kind::DepthStencil,
            };
            let texel_format = gl.prepare_for_pixels(kind)?;
            let source = gl.read_source(kind)?;
            let rect = Rect::new(x, y, width, height).intersect(source.bounds);
            if !gl.reaches_framebuffer(constants::COPY_PIXEL_TOKEN) || rect.is_empty() {
                return Ok(());
            }
            let skipped = [rect.left.abs_diff(x), rect.bottom.abs_diff(y)];
            if kind == Kind::Color
                && gl.transfer().is_identity(kind)
                && gl.engine.try_to_copy_colors(&view!(gl), (&source.image, source.channels), rect, skipped)?
            {
                return Ok(());
            }
            let texels = source.texels(&mut gl.engine.batcher, rect)?;
            let texels = gl.transfer().apply_to_texels(kind, kind, texels, texel_format)?;
            gl.engine.draw_image(&view!(gl), kind, skipped, rect.size(), |tile, rows| tile.crop(&texels, rows))
        });
    }
}
