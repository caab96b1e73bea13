//! An X11 display.

use std::ffi::{CStr, CString, c_int};
use std::sync::{Arc, LazyLock, Weak};

use parking_lot::{Mutex, RwLock};
use x11_dl::xlib::{self, Xlib};
use x11_dl::xlib_xcb::Xlib_xcb;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, ConnectionExt};
use x11rb::xcb_ffi::XCBConnection;

use super::present_thread::PresentThread;
use super::swapchain::{DriverConnection, Swapchain};
use super::visuals::{self, Offer};
use crate::ffi::export::guard;
use crate::ffi::system::{Registry, process};
use crate::gpu::{Adapters, Gpu};

pub static XLIB: LazyLock<Option<Xlib>> = LazyLock::new(|| Xlib::open().ok());
static XLIB_XCB: LazyLock<Option<Xlib_xcb>> =
    LazyLock::new(|| Xlib_xcb::open().inspect_err(|error| log::error!("libX11-xcb is needed: {error}")).ok());
static DISPLAYS: Registry<Display> = Registry::new();

pub type SharedSwapchain = Arc<Mutex<Option<Swapchain>>>;

pub struct Display {
    pub address: usize,
    name: CString,
    /// Gone once the program has closed the display.
    connection: RwLock<Option<XCBConnection>>,
    pub screens: Vec<Vec<Offer>>,
    /// Started for the first frame that goes as an image.
    present_thread: Mutex<Option<Option<PresentThread>>>,
    driver_connection: Mutex<Weak<DriverConnection>>,
    /// Closing the display destroys its windows, so these must go first.
    swapchains: Mutex<Vec<Weak<Mutex<Option<Swapchain>>>>>,
    sweepers: Mutex<Vec<fn()>>,
}

impl Display {
    pub unsafe fn of(pointer: *mut xlib::Display) -> Option<Arc<Self>> {
        static OPENING: Mutex<()> = Mutex::new(());
        let _alone = OPENING.lock();
        if let Some((_, display)) = DISPLAYS.find(|display| display.address == pointer.addr()) {
            return Some(display);
        }
        process::settings();
        let (xlib, bridge) = (XLIB.as_ref().filter(|_| !pointer.is_null())?, XLIB_XCB.as_ref()?);
        let connection = XCBConnection::from_raw_xcb_connection((bridge.XGetXCBConnection)(pointer), false).ok()?;
        (xlib.XESetCloseDisplay)(pointer, (xlib.XAddExtension)(pointer).as_ref()?.extension, Some(closing));
        let screens = connection.setup().roots.iter().map(visuals::offers).collect();
        let display = Self {
            address: pointer.expose_provenance(),
            name: CStr::from_ptr((xlib.XDisplayString)(pointer)).to_owned(),
            connection: RwLock::new(Some(connection)),
            screens,
            present_thread: Mutex::default(),
            driver_connection: Mutex::default(),
            swapchains: Mutex::default(),
            sweepers: Mutex::default(),
        };
        DISPLAYS.get(DISPLAYS.add(display))
    }

    /// Runs requests, unless the display is closed.
    pub fn ask<T>(&self, requests: impl FnOnce(&XCBConnection) -> Option<T>) -> Option<T> {
        requests(self.connection.read().as_ref()?)
    }

    pub fn is_closed(&self) -> bool {
        self.ask(|_| Some(())).is_none()
    }

    /// Empty for a screen that does not exist.
    pub fn offers(&self, screen: c_int) -> &[Offer] {
        self.screens.get(screen as usize).map_or(&[], Vec::as_slice)
    }

    /// None, if the server takes no second connection.
    pub(super) fn present_thread(&self) -> Option<PresentThread> {
        self.present_thread.lock().get_or_insert_with(|| PresentThread::start(&self.name)).clone()
    }

    pub(super) fn driver_connection(&self) -> Option<Arc<DriverConnection>> {
        DriverConnection::current(&mut self.driver_connection.lock(), &self.name)
    }

    /// The process's device. If that has yet to be chosen, a GPU that can present here is preferred.
    pub fn gpu(&self) -> Option<Arc<Gpu>> {
        let root = || self.driver_connection()?.window(self.ask(|it| Some(it.setup().roots.first()?.root))?);
        // Any GPU can show its frames as images, and does so sooner than a software device would.
        process::opened(|| Adapters::shared_for(root, false))
    }

    /// If the connection has broken, lets Xlib find that out and call the program's handler, which does not return.
    pub(super) fn report_breakage(&self) {
        if let (Some(_), Some(xlib)) = (self.ask(XCBConnection::has_error), XLIB.as_ref()) {
            // SAFETY: the display is still open.
            unsafe { (xlib.XSync)(std::ptr::with_exposed_provenance_mut(self.address), 0) };
        }
    }

    /// The size and depth of a window or pixmap, if it exists.
    pub fn geometry(&self, drawable: u32) -> Option<([u32; 2], u8)> {
        let reply = self.ask(|connection| connection.get_geometry(drawable).ok()?.reply().ok())?;
        Some(([reply.width.into(), reply.height.into()], reply.depth))
    }

    /// The size of a window, if it exists; or zeros, while it is minimised or otherwise unmapped.
    pub fn visible_size(&self, window: u32) -> Option<[u32; 2]> {
        self.ask(|connection| {
            let asked = (connection.get_geometry(window).ok()?, connection.get_window_attributes(window).ok()?);
            let (geometry, attributes) = (asked.0.reply().ok(), asked.1.reply().ok());
            let size = geometry.map(|geometry| [geometry.width.into(), geometry.height.into()])?;
            Some(if attributes?.map_state == xproto::MapState::VIEWABLE { size } else { [0; 2] })
        })
    }

    /// Has `swapchain` emptied when the display closes.
    pub fn watch(&self, swapchain: &SharedSwapchain) {
        let mut swapchains = self.swapchains.lock();
        swapchains.retain(|swapchain| swapchain.strong_count() > 0);
        swapchains.push(Arc::downgrade(swapchain));
    }

    /// Has `sweep` called once the display is closed.
    pub fn on_close(&self, sweep: fn()) {
        let mut sweepers = self.sweepers.lock();
        if !sweepers.iter().any(|&known| std::ptr::fn_addr_eq(known, sweep)) {
            sweepers.push(sweep);
        }
    }

    pub fn window_visual(&self, window: u32) -> Option<u32> {
        self.ask(|connection| Some(connection.get_window_attributes(window).ok()?.reply().ok()?.visual))
    }
}

entry! {
    unsafe extern "C" fn closing(pointer: *mut xlib::Display, _codes: *mut xlib::XExtCodes) -> c_int {
        guard(|| {
            for display in DISPLAYS.remove_if(|_, display| display.address == pointer.addr()) {
                display
                    .swapchains
                    .lock()
                    .iter()
                    .filter_map(Weak::upgrade)
                    .for_each(|swapchain| *swapchain.lock() = None);
                *display.connection.write() = None;
                *display.present_thread.lock() = Some(None);
                std::mem::take(&mut *display.sweepers.lock()).into_iter().for_each(|sweep| sweep());
            }
            0
        })
    }
}
