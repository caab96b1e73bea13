//! Showing frames on X11 windows and pixmaps: through a swapchain, or as images.

use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;

use wgpu::rwh::{XcbDisplayHandle, XcbWindowHandle};
use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xfixes::ConnectionExt as _;
use x11rb::protocol::xproto::ConnectionExt;

use super::courier::Route;
use super::display::{Display, Swapchain};
use super::image::ImageSender;
use super::parcel::Parcel;
use super::visuals::Visual;
use crate::Error;
use crate::ffi::system::process;
use crate::gpu::{Gpu, Screen, Showing, Shown};

/// A window or pixmap that frames are shown on.
pub struct XScreen {
    display: Arc<Display>,
    drawable: u32,
    pub(super) visual: Visual,
    pub is_translucent: bool,
    is_window: bool,
    /// With none, or while it fails, frames are read back and sent as images.
    swapchain: Swapchain,
    /// Sends a window's images, for as long as that works.
    courier: Option<Route>,
    sender: ImageSender,
    has_shown: bool,
    has_sent: bool,
}

impl XScreen {
    /// Also returns the size. Fails if there is no such drawable, or none whose pixels hold their colours.
    pub fn new(display: &Arc<Display>, drawable: u32) -> Option<(Self, [u32; 2])> {
        let ((size, depth), window_visual) = (display.geometry(drawable)?, display.window_visual(drawable));
        let visuals = || display.screens.iter().flatten().map(|offer| offer.visual);
        let visual = visuals()
            .find(|visual| Some(visual.id) == window_visual)
            .or_else(|| visuals().find(|visual| visual.depth == depth))?;
        let is_window = window_visual.is_some();
        Some((
            Self {
                display: display.clone(),
                drawable,
                visual,
                is_translucent: visual.has_alpha(),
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

    fn open_swapchain(&mut self) {
        *self.swapchain.lock() = self.display.ask(|connection| {
            // Mesa's Vulkan drivers do this once for each address that a connection has had, and it must precede their use.
            connection.xfixes_query_version(6, 0).into_iter().for_each(drop);
            let display = XcbDisplayHandle::new(NonNull::new(connection.get_raw_xcb_connection()), 0);
            let window = XcbWindowHandle::new(NonZeroU32::new(self.drawable)?);
            // SAFETY: `closing` drops the presenter before the connection goes, and a vanished window is only an error.
            Some(unsafe { process::presenter(display.into(), window.into()) })
        });
        self.display.watch(&self.swapchain);
    }

    /// None, if the frame must go as an image.
    fn present(&mut self, gpu: &Gpu, frame: Showing) -> Option<Result<Shown, Error>> {
        let mut swapchain = self.swapchain.lock();
        let presenter = swapchain.as_mut()?;
        let shown = presenter.show(gpu, frame, self.display.visible_size(self.drawable)?);
        Some(shown).filter(|shown| !matches!(shown, Err(Error::Window(_))))
    }

    fn send(&mut self, gpu: &Arc<Gpu>, Showing { image, has_alpha, .. }: Showing) -> Result<(), Error> {
        if !std::mem::replace(&mut self.has_sent, true) && self.is_window {
            self.courier =
                self.display.courier().map(|courier| Route::new(courier, ImageSender::new(self.drawable, self.visual)));
        }
        let parcel = Parcel::new(gpu, image, has_alpha).map_err(|_| Error::OutOfMemory)?;
        // Only now, so that the device works on this frame while the last is sent.
        self.wait();
        if let Some(courier) = &mut self.courier {
            // What the program has asked of the server so far, such as mapping the window, must come first.
            self.display.ask(|connection| connection.get_input_focus().ok()?.reply().ok());
            courier.take(gpu, parcel);
            return Ok(());
        }
        let sent = self.display.ask(|connection| self.sender.send(connection, gpu, parcel));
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

    fn show(&mut self, gpu: &Arc<Gpu>, frame: Showing) -> Result<Shown, Error> {
        if !std::mem::replace(&mut self.has_shown, true) && self.is_window && process::wants_swapchain(gpu) {
            self.open_swapchain();
        }
        if self.swapchain.lock().is_some() {
            self.wait();
        }
        let frame = Showing { has_alpha: frame.has_alpha && self.is_translucent, ..frame };
        let shown = self.present(gpu, frame).unwrap_or_else(|| self.send(gpu, frame).map(|()| Shown::Copied));
        self.display.report_breakage();
        shown
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        self.display
            .ask(|connection| Some(connection.randr_get_screen_info(self.drawable).ok()?.reply().ok()?.rate.into()))
    }

    fn wait(&mut self) {
        self.courier.take_if(|courier| !courier.wait());
    }
}
