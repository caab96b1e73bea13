//! Showing frames on X11 windows and pixmaps: through a swapchain, or as images.

use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;

use wgpu::rwh::{XcbDisplayHandle, XcbWindowHandle};
use x11rb::connection::Connection;
use x11rb::image::{BitsPerPixel, Image, ImageOrder};
use x11rb::protocol::shm::ConnectionExt as _;
use x11rb::protocol::xproto::{self, ConnectionExt, ImageFormat};
use x11rb::xcb_ffi::XCBConnection;

use super::context::Surface;
use super::process;
use super::shared_image::SharedImage;
use super::x11::{Display, Swapchain, Visual};
use crate::Error;
use crate::context::Screen;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Gpu, Presenter, Texel};

/// A window or pixmap that frames are shown on.
pub struct XScreen {
    display: Arc<Display>,
    drawable: u32,
    visual: Visual,
    is_window: bool,
    /// With none, frames are read back and sent as images.
    swapchain: Swapchain,
    has_tried_swapchain: bool,
    shared: Option<SharedImage>,
    /// The pixels that shared memory was last asked for.
    shared_area: usize,
}

impl XScreen {
    /// Also returns the size. Fails if there is no such drawable, or none of true colour.
    pub fn new(display: &Arc<Display>, drawable: u32) -> Option<(Self, [u32; 2])> {
        let ((size, depth), window_visual) = (display.geometry(drawable)?, display.window_visual(drawable));
        let visuals = || display.screens.iter().flatten();
        let visual = *visuals()
            .find(|visual| Some(visual.id) == window_visual)
            .or_else(|| visuals().find(|visual| visual.depth == depth))?;
        let is_window = window_visual.is_some();
        Some((
            Self {
                display: display.clone(),
                drawable,
                visual,
                is_window,
                swapchain: Swapchain::default(),
                has_tried_swapchain: false,
                shared: None,
                shared_area: 0,
            },
            size,
        ))
    }

    pub fn is_window(&self) -> bool {
        self.is_window
    }

    /// Replaces a surface's front buffer with what the X drawable holds, if that can be read.
    pub fn load(display: &Arc<Display>, drawable: u32, surface: &Surface) {
        let mut surface = surface.lock();
        let texels = Self::new(display, drawable)
            .filter(|(_, size)| *size == surface.size())
            .and_then(|(screen, size)| screen.contents(size));
        if let Some(Err(fault)) = texels.map(|texels| surface.load_front(&texels)) {
            log::warn!("the drawable's contents were not read: {}", fault.reason);
        }
    }

    /// From the bottom row up.
    fn contents(&self, [width, height]: [u32; 2]) -> Option<Vec<Texel>> {
        let (image, _) = self
            .display
            .ask(|connection| Image::get(connection, self.drawable, 0, 0, width as u16, height as u16).ok())?;
        let texel = |x, y| {
            let (red, green, blue) = self.visual.layout.decode(image.get_pixel(x, y));
            [red, green, blue, u16::MAX].map(|component| (component >> 8) as u8)
        };
        Some((0..height as u16).rev().flat_map(|y| (0..width as u16).map(move |x| texel(x, y))).collect())
    }

    fn try_swapchain(&mut self, gpu: &Gpu) {
        if !self.is_window || !process::wants_swapchain(gpu) {
            return;
        }
        *self.swapchain.lock() = self.display.ask(|connection| {
            let display = XcbDisplayHandle::new(NonNull::new(connection.get_raw_xcb_connection()), 0);
            let window = XcbWindowHandle::new(NonZeroU32::new(self.drawable)?);
            // SAFETY: `closing` drops the presenter before the connection goes, and a vanished window is only an error.
            unsafe { process::presenter(gpu, display.into(), window.into()) }
                .inspect_err(|error| log::warn!("{error}"))
                .ok()
        });
        self.display.watch(&self.swapchain);
    }

    fn send(&mut self, connection: &XCBConnection, gpu: &Gpu, frame: &Attachment) -> Option<()> {
        let (context, values) = (connection.generate_id().ok()?, xproto::CreateGCAux::new().graphics_exposures(0));
        // The check waits for the server, which has then read the frame before out of the shared memory.
        connection.create_gc(context, self.drawable, &values).ok()?.check().ok()?;
        let put = self.put(connection, gpu, frame, context);
        connection.free_gc(context).ok()?.ignore_error();
        connection.flush().ok().and(put)
    }

    /// Reads `frame` back, and sends it: through shared memory, if the server and its pixel format allow that.
    fn put(
        &mut self,
        connection: &XCBConnection,
        gpu: &Gpu,
        frame: &Attachment,
        context: xproto::Gcontext,
    ) -> Option<()> {
        let ([width, height], Visual { depth, layout, .. }) = (frame.size().map(|side| side as u16), self.visual);
        let (rect, format) =
            (Rect::of_size(frame.size()), Image::allocate_native(1, 1, depth, connection.setup()).ok()?);
        let is_bgrx = format.bits_per_pixel() == BitsPerPixel::B32
            && format.byte_order() == ImageOrder::LsbFirst
            && layout.encode((0xffff, 0x8080, 0)) == 0xff_8000;
        if is_bgrx && std::mem::replace(&mut self.shared_area, rect.area()) != rect.area() {
            self.shared.take().and_then(|old| old.detach(connection));
            self.shared = SharedImage::new(connection, 4 * rect.area());
        }
        if let Some(SharedImage { segment, bytes }) = &mut self.shared {
            read_as_bgrx(gpu, frame, bytes)?;
            let (to, pixmap) = (self.drawable, ImageFormat::Z_PIXMAP.into());
            let cookie = connection.shm_put_image(
                to, context, width, height, 0, 0, width, height, 0, 0, depth, pixmap, false, *segment, 0,
            );
            cookie.ok()?.ignore_error();
            return Some(());
        }
        let mut image = Image::allocate_native(width, height, depth, connection.setup()).ok()?;
        if is_bgrx {
            read_as_bgrx(gpu, frame, image.data_mut())?;
        } else {
            let put_row = |y: usize, row: &[Texel]| {
                for (x, &[r, g, b, _]) in (0..).zip(row) {
                    image.put_pixel(
                        x,
                        height - 1 - y as u16,
                        layout.encode([r, g, b].map(|c| u16::from(c) * 257).into()),
                    );
                }
            };
            frame.read_rows(gpu, rect, put_row).ok()?;
        }
        let cookies = image.put(connection, self.drawable, context, 0, 0).ok()?;
        cookies.into_iter().for_each(|cookie| cookie.ignore_error());
        Some(())
    }
}

/// From the top row down.
fn read_as_bgrx(gpu: &Gpu, frame: &Attachment, bytes: &mut [u8]) -> Option<()> {
    let pixels = bytes.as_chunks_mut::<4>().0;
    let convert = |y: usize, row: &[Texel]| {
        let start = pixels.len() - (y + 1) * row.len();
        for (pixel, &texel) in pixels[start..].iter_mut().zip(row) {
            let word = u32::from_le_bytes(texel);
            *pixel = (0xff << 24 | word << 16 | word & 0xff00 | word >> 16 & 0xff).to_le_bytes();
        }
    };
    frame.read_rows(gpu, Rect::of_size(frame.size()), convert).ok()
}

impl Drop for XScreen {
    fn drop(&mut self) {
        self.display.ask(|connection| self.shared.take()?.detach(connection));
    }
}

impl Screen for XScreen {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.display.geometry(self.drawable).map(|(size, _)| size)
    }

    fn show(&mut self, gpu: &Gpu, image: &Attachment, vsync: bool) -> Result<(), Error> {
        if !std::mem::replace(&mut self.has_tried_swapchain, true) {
            self.try_swapchain(gpu);
        }
        if Presenter::try_to_show(&mut self.swapchain.lock(), gpu, image, vsync) {
            return Ok(());
        }
        let sent = self.display.clone().ask(|connection| self.send(connection, gpu, image));
        sent.ok_or_else(|| Error::Window("the window or its display is gone, or memory has run out".to_owned()))
    }
}
