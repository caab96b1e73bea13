//! A window's swapchain, and the connection that the driver is given for it.
//!
//! Mesa's drivers present from a thread. On the program's connection that would abort a program which has not called
//! `XInitThreads`. The thread also waits for the server to confirm each frame, so destroying a swapchain after its window
//! can hang. Programs destroy windows without a word to us. Such a swapchain is therefore set aside until no other uses its
//! connection. That is then cut, which ends any wait.

use std::ffi::CStr;
use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use x11rb::connection::Connection;
use x11rb::protocol::xfixes::ConnectionExt as _;
use x11rb::protocol::xproto::ConnectionExt as _;

use super::display::Display;
use super::present_thread::PresentThread;
use crate::Error;
use crate::gpu::raw_window;
use crate::gpu::window_handle::{XcbDisplayHandle, XcbWindowHandle};
use crate::gpu::{NativeWindow, PresentInfo, PresentStatus, Presenter};

/// A connection that a display's swapchains share.
pub struct DriverConnection {
    /// Owns the connection. Its only job here is to ask whether the server answers.
    thread: PresentThread,
    /// The swapchains whose windows are gone.
    orphans: Mutex<Vec<Presenter>>,
}

impl DriverConnection {
    /// The connection in `latest`, or a new one if that has gone or is waiting to go.
    pub fn current(latest: &mut Weak<Self>, display_name: &CStr) -> Option<Arc<Self>> {
        let open = || {
            let thread = PresentThread::start(display_name)?;
            // Mesa's Vulkan drivers do this once for each address that a connection has had, and it must precede their use.
            let _ = thread.connection.xfixes_query_version(6, 0);
            Some(Arc::new(Self { thread, orphans: Mutex::default() }))
        };
        let current = latest.upgrade().filter(|known| known.orphans.lock().is_empty()).or_else(open)?;
        *latest = Arc::downgrade(&current);
        Some(current)
    }

    pub fn window(&self, id: u32) -> Option<Arc<dyn NativeWindow>> {
        let connection = self.thread.connection.clone();
        let display = XcbDisplayHandle::new(NonNull::new(connection.get_raw_xcb_connection()), 0);
        let exists = move || connection.get_geometry(id).is_ok_and(|asked| asked.reply().is_ok());
        // SAFETY: `exists` keeps the connection open, and a vanished window is only an error.
        Some(unsafe { raw_window::new(display.into(), XcbWindowHandle::new(NonZeroU32::new(id)?).into(), exists) })
    }
}

impl Drop for DriverConnection {
    fn drop(&mut self) {
        if !self.orphans.get_mut().is_empty() {
            let connection = &*self.thread.connection;
            let _ = rustix::net::shutdown(connection, rustix::net::Shutdown::Read);
            // Once XCB has read to the end it writes no more, so the closed socket raises no SIGPIPE.
            while let Ok(Some(_)) = connection.poll_for_event() {}
        }
    }
}

pub struct Swapchain {
    /// Present until this is dropped.
    presenter: Option<Presenter>,
    connection: Arc<DriverConnection>,
    display: Arc<Display>,
    window: u32,
}

impl Swapchain {
    /// Fails if the server takes no further connection.
    pub fn new(display: &Arc<Display>, window: u32) -> Option<Self> {
        let connection = display.driver_connection()?;
        let presenter = Some(Presenter::new(connection.window(window)?));
        Some(Self { presenter, connection, display: display.clone(), window })
    }

    /// Returns `None` if the frame must go as an image.
    pub fn present(&mut self, frame: PresentInfo) -> Option<Result<PresentStatus, Error>> {
        // This also has the server act on all that the program has asked of it so far.
        let size = self.display.visible_size(self.window)?;
        let presenter = self.presenter.as_mut().filter(|_| self.connection.thread.is_answered())?;
        Some(presenter.present(frame, size)).filter(|shown| !matches!(shown, Err(Error::Window(_))))
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        if self.display.geometry(self.window).is_none() || !self.connection.thread.is_answered() {
            self.connection.orphans.lock().extend(self.presenter.take());
        }
    }
}
