//! Showing frames on X11 windows and pixmaps: through a swapchain, or as images.

use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;

use wgpu::rwh::{XcbDisplayHandle, XcbWindowHandle};
use x11rb::image::Image;
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::ConnectionExt;

use super::courier::Courier;
use super::display::{Display, Swapchain, Visual};
use super::image::ImageSender;
use crate::Error;
use crate::ffi::system::context::Surface;
use crate::ffi::system::process;
use crate::gpu::{Attachment, Gpu, Screen, Shown, Vsync};
use crate::texel::Rgba8;

/// A window or pixmap that frames are shown on.
pub struct XScreen {
    display: Arc<Display>,
    drawable: u32,
    visual: Visual,
    is_window: bool,
    /// With none, or while it fails, frames are read back and sent as images.
    swapchain: Swapchain,
    /// Sends a window's images, for as long as that works.
    courier: Option<Courier>,
    sender: ImageSender,
    has_shown: bool,
    has_sent: bool,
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
                courier: None,
                sender: ImageSender::new(drawable, visual),
                has_shown: false,
                has_sent: false,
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
        if let Some(Err(fault)) = texels.map(|texels| surface.load_front(texels)) {
            log::warn!("the drawable's contents were not read: {}", fault.reason);
        }
    }

    /// From the bottom row up.
    fn contents(&self, [width, height]: [u32; 2]) -> Option<Vec<Rgba8>> {
        let (image, _) = self
            .display
            .ask(|connection| Image::get(connection, self.drawable, 0, 0, width as u16, height as u16).ok())?;
        let texel = |x, y| {
            let (red, green, blue) = self.visual.layout.decode(image.get_pixel(x, y));
            [red, green, blue, u16::MAX].map(|component| (component >> 8) as u8)
        };
        Some((0..height as u16).rev().flat_map(|y| (0..width as u16).map(move |x| texel(x, y))).collect())
    }

    fn open_swapchain(&mut self) {
        *self.swapchain.lock() = self.display.ask(|connection| {
            let display = XcbDisplayHandle::new(NonNull::new(connection.get_raw_xcb_connection()), 0);
            let window = XcbWindowHandle::new(NonZeroU32::new(self.drawable)?);
            // SAFETY: `closing` drops the presenter before the connection goes, and a vanished window is only an error.
            Some(unsafe { process::presenter(display.into(), window.into()) })
        });
        self.display.watch(&self.swapchain);
    }

    /// None, if the frame must go as an image.
    fn present(&mut self, gpu: &Gpu, image: &Attachment, vsync: Vsync) -> Option<Result<Shown, Error>> {
        let mut swapchain = self.swapchain.lock();
        let presenter = swapchain.as_mut()?;
        let shown = presenter.show(gpu, image, self.display.visible_size(self.drawable)?, vsync);
        Some(shown).filter(|shown| !matches!(shown, Err(Error::Window(_))))
    }

    fn send(&mut self, gpu: &Arc<Gpu>, image: &Attachment) -> Result<(), Error> {
        if !std::mem::replace(&mut self.has_sent, true) && self.is_window && !self.display.is_closed() {
            self.courier = Courier::start(&self.display.name, gpu, ImageSender::new(self.drawable, self.visual));
        }
        let frame = image.start_reading(gpu, image.whole(), false).map_err(|_| Error::OutOfMemory)?;
        if let Some(courier) = &mut self.courier {
            // What the program has asked of the server so far, such as mapping the window, must come first.
            self.display.ask(|connection| connection.get_input_focus().ok()?.reply().ok());
            courier.take(frame);
            return Ok(());
        }
        let sent = self.display.ask(|connection| self.sender.send(connection, gpu, frame));
        sent.ok_or_else(|| Error::Window("the window or its display is gone".to_owned()))
    }
}

impl Drop for XScreen {
    fn drop(&mut self) {
        self.wait();
        self.display.ask(|connection| self.sender.release(connection));
    }
}

impl Screen for XScreen {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.display.geometry(self.drawable).map(|(size, _)| size)
    }

    fn show(&mut self, gpu: &Arc<Gpu>, image: &Attachment, vsync: Vsync) -> Result<Shown, Error> {
        if !std::mem::replace(&mut self.has_shown, true) && self.is_window && process::wants_swapchain(gpu) {
            self.open_swapchain();
        }
        self.wait();
        self.present(gpu, image, vsync).unwrap_or_else(|| self.send(gpu, image).map(|()| Shown::Copied))
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        self.display
            .ask(|connection| Some(connection.randr_get_screen_info(self.drawable).ok()?.reply().ok()?.rate.into()))
    }

    fn wait(&mut self) {
        self.courier.take_if(|courier| !courier.wait());
    }
}
