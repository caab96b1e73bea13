//! Bitmaps (section 3.7).

use glam::{Vec2, Vec4};

use crate::context::{Context, Data};
use crate::gl::{Command, constants};
use crate::pixel::Encoding;

impl Context {
    /// Draws the set bits of a bitmap in the raster colour, with its origin at the raster position, and moves that.
    #[doc(alias = "glBitmap")]
    pub fn bitmap<'a>(
        &mut self,
        width: u32,
        height: u32,
        x_origin: f32,
        y_origin: f32,
        x_move: f32,
        y_move: f32,
        bitmap: impl Into<Data<'a>>,
    ) {
        let placement = self.client.unpack.place(Encoding::BITMAP, [width, height, 1], 2);
        self.image_command(Command::Bitmap, placement, bitmap.into(), move |gl, image| {
            let image = image?;
            gl.engine.prepare_for_pixels(&view!(gl))?;
            if let (true, Some(image)) = (gl.reaches_framebuffer(constants::BITMAP_TOKEN), image) {
                gl.engine.draw_bitmap(&view!(gl), image, [width, height], Vec2::new(x_origin, y_origin))?;
            }
            let position = &mut gl.state.raster_position;
            if position.valid {
                position.window += Vec4::new(x_move, y_move, 0.0, 0.0);
            }
            Ok(())
        });
    }
}
