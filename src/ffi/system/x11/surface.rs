//! Showing frames on X11 windows and pixmaps: through a swapchain, or as images.

use std::sync::Arc;

use x11rb::protocol::randr::ConnectionExt as _;
use x11rb::protocol::xproto::ConnectionExt;

use super::display::{Display, SharedSwapchain};
use super::image::ImageSender;
use super::present_thread::PresentQueue;
use super::readback::FrameReadback;
use super::swapchain::Swapchain;
use super::visuals::Visual;
use crate::Error;
use crate::ffi::system::process;
use crate::gpu::{PresentInfo, PresentStatus, Surface};

/// A window or pixmap that frames are shown on.
pub struct X11Surface {
    display: Arc<Display>,
    drawable: u32,
    pub(super) visual: Visual,
    pub is_translucent: bool,
    is_window: bool,
    /// With no swapchain, or while it fails, frames are read back and sent as images.
    swapchain: SharedSwapchain,
    /// Sends a window's images, for as long as that works.
    present_queue: Option<PresentQueue>,
    sender: ImageSender,
    has_shown: bool,
    has_sent: bool,
}

impl X11Surface {
    /// Also returns the size. Fails if there is no such drawable, or none whose pixels hold their colours.
    pub fn new(display: &Arc<Display>, drawable: u32) -> Option<(Self, [u32; 2])> {
        let (size, depth) = display.geometry(drawable)?;
        let window_visual = display.window_visual(drawable);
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
                swapchain: SharedSwapchain::default(),
                present_queue: None,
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

    fn send(&mut self, frame: PresentInfo) -> Result<(), Error> {
        if !std::mem::replace(&mut self.has_sent, true) && self.is_window {
            self.present_queue = self
                .display
                .present_thread()
                .map(|present_thread| PresentQueue::new(present_thread, ImageSender::new(self.drawable, self.visual)));
        }
        let frame_readback = FrameReadback::new(frame).map_err(|_| Error::OutOfMemory)?;
        // Only now, so that the device works on this frame while the last is sent.
        self.wait();
        if let Some(queue) = &mut self.present_queue {
            // What the program has asked of the server so far, such as mapping the window, must come first.
            self.display.ask(|connection| connection.get_input_focus().ok()?.reply().ok());
            queue.push(frame.gpu(), frame_readback);
            return Ok(());
        }
        let sent = self.display.ask(|connection| self.sender.send(connection, frame_readback));
        sent.ok_or_else(|| Error::Window("the window or its display is gone".to_owned()))
    }
}

impl Drop for X11Surface {
    fn drop(&mut self) {
        self.wait();
        self.display.ask(|connection| self.sender.release(connection));
    }
}

impl Surface for X11Surface {
    fn size(&mut self) -> Option<[u32; 2]> {
        self.display.geometry(self.drawable).map(|(size, _)| size)
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        if !std::mem::replace(&mut self.has_shown, true) && self.is_window && process::wants_swapchain(frame.gpu()) {
            *self.swapchain.lock() = Swapchain::new(&self.display, self.drawable);
            self.display.watch(&self.swapchain);
        }
        if self.swapchain.lock().is_some() {
            self.wait();
        }
        let frame = frame.with_alpha_if(self.is_translucent);
        let presented = self.swapchain.lock().as_mut().and_then(|swapchain| swapchain.present(frame));
        let shown = presented.unwrap_or_else(|| self.send(frame).map(|()| PresentStatus::Copied));
        self.display.report_breakage();
        shown
    }

    fn release(&mut self) {
        (self.swapchain, self.has_shown) = Default::default();
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        self.display
            .ask(|connection| Some(connection.randr_get_screen_info(self.drawable).ok()?.reply().ok()?.rate.into()))
    }

    fn wait(&mut self) {
        self.present_queue.take_if(|queue| !queue.wait());
    }
}
