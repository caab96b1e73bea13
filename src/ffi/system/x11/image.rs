//! Sends frames to an X drawable as images.

use x11rb::connection::Connection;
use x11rb::image::{BitsPerPixel, Image, ImageOrder};
use x11rb::protocol::shm::ConnectionExt as _;
use x11rb::protocol::xproto::{self, ConnectionExt, ImageFormat};
use x11rb::xcb_ffi::XCBConnection;

use super::readback::{FrameDamage, FrameReadback};
use super::shared_image::SharedImage;
use super::visuals::Visual;

/// Sends images to a window. It is always given the same connection.
pub struct ImageSender {
    drawable: u32,
    visual: Visual,
    shared: Option<SharedImage>,
    /// The size that shared memory was last asked for.
    shared_size: [u32; 2],
    /// What is known of the last frame that went through it.
    held: Option<FrameDamage>,
}

impl ImageSender {
    pub fn new(drawable: u32, visual: Visual) -> Self {
        Self { drawable, visual, shared: None, shared_size: [0; 2], held: None }
    }

    /// Returns once the server has the frame. Fails if the drawable is gone.
    pub fn send(&mut self, connection: &XCBConnection, frame_readback: FrameReadback) -> Option<()> {
        let context = connection.generate_id().ok()?;
        let values = xproto::CreateGCAux::new().graphics_exposures(0);
        connection.create_gc(context, self.drawable, &values).ok()?.ignore_error();
        let put = self.put(connection, frame_readback, context);
        connection.free_gc(context).ok()?.check().ok().and(put)
    }

    pub fn release(&mut self, connection: &XCBConnection) -> Option<()> {
        self.shared.take()?.detach(connection)
    }

    /// Uses shared memory, if the server and its pixel format allow that.
    fn put(
        &mut self,
        connection: &XCBConnection,
        frame_readback: FrameReadback,
        context: xproto::Gcontext,
    ) -> Option<()> {
        let [width, height] = frame_readback.size.map(|side| side as u16);
        let Visual { depth, layout, .. } = self.visual;
        let format = Image::allocate_native(1, 1, depth, connection.setup()).ok()?;
        let is_bgrx = format.bits_per_pixel() == BitsPerPixel::B32
            && format.byte_order() == ImageOrder::LsbFirst
            && layout.encode((0xffff, 0x8080, 0)) == 0xff_8000;
        if is_bgrx && std::mem::replace(&mut self.shared_size, frame_readback.size) != frame_readback.size {
            self.release(connection);
            self.held = None;
            self.shared = SharedImage::new(connection, 4 * usize::from(width) * usize::from(height));
        }
        if let Some(SharedImage { segment, bytes }) = &mut self.shared {
            let held = std::mem::replace(&mut self.held, frame_readback.contents());
            write_as_bgra(frame_readback, held, bytes);
            let (to, pixmap) = (self.drawable, ImageFormat::Z_PIXMAP.into());
            let cookie = connection.shm_put_image(
                to, context, width, height, 0, 0, width, height, 0, 0, depth, pixmap, false, *segment, 0,
            );
            return cookie.ok().map(|cookie| cookie.ignore_error());
        }
        let mut image = Image::allocate_native(width, height, depth, connection.setup()).ok()?;
        if is_bgrx {
            write_as_bgra(frame_readback, None, image.data_mut());
        } else {
            frame_readback.finish(None, |first, y, texels| {
                for (x, &texel) in (first..).zip(texels) {
                    image.put_pixel(x as u16, y as u16, self.visual.encode(texel));
                }
            });
        }
        image.put(connection, self.drawable, context, 0, 0).ok()?.into_iter().for_each(|cookie| cookie.ignore_error());
        Some(())
    }
}

/// Writes a frame over `held`, from the top row down.
fn write_as_bgra(frame_readback: FrameReadback, held: Option<FrameDamage>, bytes: &mut [u8]) {
    let pixels = bytes.as_chunks_mut::<4>().0;
    let opacity = if frame_readback.keeps_alpha { 0 } else { 0xff << 24 };
    let width = frame_readback.size[0] as usize;
    frame_readback.finish(held, |x, y, texels| {
        for (pixel, &texel) in pixels[y * width + x..].iter_mut().zip(texels) {
            let word = u32::from_le_bytes(texel);
            *pixel = (opacity | word & 0xff00_ff00 | (word & 0xff_00ff).rotate_left(16)).to_le_bytes();
        }
    });
}
