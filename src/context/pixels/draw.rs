//! Drawing and copying pixel rectangles. Each is a rectangle whose fragments read the image.

use glam::{UVec2, Vec2};

use super::tiles;
use crate::context::draw::Variant;
use crate::context::{Context, Data};
use crate::gl::enums::{CopyType, PixelFormat, PixelType, RenderMode};
use crate::gl::fault::{InvalidOperation, Outcome, require};
use crate::gl::rect::Rect;
use crate::gl::{Command, constants};
use crate::gpu::{Attachment, Texel};
use crate::pixel::{Encoding, Kind};

impl Context {
    /// Whether an image would be drawn at the raster position. Feedback gets its token here.
    pub(super) fn reaches_framebuffer(&mut self, token: u32) -> bool {
        let is_valid = self.state.raster_position.valid;
        if is_valid && self.render_mode == RenderMode::Feedback {
            self.feedback.mark(token, &self.raster_vertex());
        }
        is_valid && self.render_mode == RenderMode::Render
    }

    /// Resolves the state, and fails unless the framebuffer can take pixels of this kind.
    fn prepare_for_pixels(&mut self, kind: Kind) -> Outcome {
        self.resolve()?;
        let format = self.resolved.format;
        let fits = (!kind.has_depth() || format.depth)
            && (!kind.has_stencil() || format.stencil)
            && (kind != Kind::Color || !self.config.indexed);
        require(fits, InvalidOperation, "the framebuffer has no buffer for such pixels")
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
            gl.prepare_for_pixels(kind)?;
            match (gl.reaches_framebuffer(constants::DRAW_PIXEL_TOKEN), image) {
                (true, Some(image)) => {
                    gl.draw_texels(kind, [0, 0], [width, height], &image.unpack(gl.transfer(), kind)?)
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
            gl.prepare_for_pixels(kind)?;
            let (rect, mut texels) = gl.read_texels(kind, Rect::new(x, y, width, height))?;
            if !gl.reaches_framebuffer(constants::COPY_PIXEL_TOKEN) || rect.is_empty() {
                return Ok(());
            }
            gl.transfer().apply_to_texels(kind, kind, &mut texels);
            gl.draw_texels(kind, [rect.left.abs_diff(x), rect.bottom.abs_diff(y)], rect.size(), &texels)
        });
    }

    /// Draws texels that start `skipped` pixels into an image at the raster position.
    fn draw_texels(&mut self, kind: Kind, skipped: [u32; 2], size: [u32; 2], texels: &[Texel]) -> Outcome {
        self.resolve()?;
        let (mut vertex, zoom) = (self.raster_vertex(), Vec2::from(self.state.pixel.zoom));
        let at = Vec2::new(vertex.position.x, vertex.position.y) + UVec2::from(skipped).as_vec2() * zoom;
        vertex.position.w = 1.0;
        for tile in tiles(size, at, zoom, self.scissored(self.frame.target().size)) {
            let words = tile.words(texels);
            if let Some(target) = self.frame.target().depth_stencil.clone().filter(|_| kind.has_stencil()) {
                // These meet only the scissor box and the write masks (section 4.3.1).
                self.frame.submit();
                let source = Attachment::with_texels(self.gpu(), tile.size, bytemuck::cast_slice(&words))?;
                let (depth, stencil_mask) =
                    (kind.has_depth() && self.state.depth.write, self.state.stencil.sides[0].write_mask as u8);
                self.gpu().copy_depth_stencil(&source, &target, tile.mapping(), depth, stencil_mask)?;
            } else if let Some(mut emitter) =
                self.emitter(if kind == Kind::Depth { Variant::DepthImage } else { Variant::ColorImage })
            {
                tile.draw(&mut emitter, &vertex, &words);
            }
        }
        Ok(())
    }
}
