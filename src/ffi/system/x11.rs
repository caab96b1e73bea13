//! An X11 display, and showing frames on its windows and pixmaps.
//!
//! Requests go through XCB, on the program's own connection. That keeps them in order with the program's, needs no
//! `XInitThreads`, and returns errors to us and not to the program's handler. The server needs no GLX extension.

use std::ffi::c_int;
use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::{Arc, LazyLock};

use parking_lot::{Mutex, RwLock};
use wgpu::rwh::{XcbDisplayHandle, XcbWindowHandle};
use x11_dl::xlib::{self, Xlib};
use x11_dl::xlib_xcb::Xlib_xcb;
use x11rb::connection::Connection;
use x11rb::image::{BitsPerPixel, Image, ImageOrder, PixelLayout};
use x11rb::protocol::xproto::{self, ConnectionExt, VisualClass};
use x11rb::xcb_ffi::XCBConnection;

use super::context::Surface;
use super::{Registry, process};
use crate::Error;
use crate::context::Screen;
use crate::ffi::export::guard;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Gpu, Presenter, Texel};

pub static XLIB: LazyLock<Option<Xlib>> = LazyLock::new(|| Xlib::open().ok());
static XLIB_XCB: LazyLock<Option<Xlib_xcb>> =
    LazyLock::new(|| Xlib_xcb::open().inspect_err(|error| log::error!("libX11-xcb is needed: {error}")).ok());
static DISPLAYS: Registry<Display> = Registry::new();

#[derive(Clone, Copy)]
pub struct Visual {
    pub id: u32,
    depth: u8,
    layout: PixelLayout,
}

type Swapchain = Arc<Mutex<Option<Presenter>>>;

pub struct Display {
    pub address: usize,
    /// Gone once the program has closed the display.
    connection: RwLock<Option<XCBConnection>>,
    /// Each screen's true-colour visuals: the default one first, then those of its depth.
    screens: Vec<Vec<Visual>>,
    /// These must go before the connection does.
    swapchains: Mutex<Vec<std::sync::Weak<Mutex<Option<Presenter>>>>>,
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
        let screens = connection.setup().roots.iter().map(true_color_visuals).collect();
        let display = Self {
            address: pointer.addr(),
            connection: RwLock::new(Some(connection)),
            screens,
            swapchains: Mutex::default(),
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
    pub fn visuals(&self, screen: c_int) -> &[Visual] {
        self.screens.get(screen as usize).map_or(&[], Vec::as_slice)
    }

    /// The visual of a configuration. Each has its own if the screen has enough, as one with GLX does.
    pub fn visual_of(&self, screen: c_int, config: usize) -> Option<u32> {
        let visuals = self.visuals(screen);
        let first = visuals.first()?;
        let enough = visuals.get(super::config::COUNT - 1).is_some_and(|last| last.depth == first.depth);
        Some(if enough { visuals[config].id } else { first.id })
    }

    /// The size and depth of a window or pixmap, if it exists.
    pub fn geometry(&self, drawable: u32) -> Option<([u32; 2], u8)> {
        let reply = self.ask(|connection| connection.get_geometry(drawable).ok()?.reply().ok())?;
        Some(([reply.width.into(), reply.height.into()], reply.depth))
    }

    pub fn window_visual(&self, window: u32) -> Option<u32> {
        self.ask(|connection| Some(connection.get_window_attributes(window).ok()?.reply().ok()?.visual))
    }
}

fn true_color_visuals(screen: &xproto::Screen) -> Vec<Visual> {
    let all = screen.allowed_depths.iter().flat_map(|depth| depth.visuals.iter().map(|visual| (depth.depth, *visual)));
    let usable = |(depth, visual): (u8, xproto::Visualtype)| {
        Some(Visual { id: visual.visual_id, depth, layout: PixelLayout::from_visual_type(visual).ok()? })
    };
    let mut visuals: Vec<Visual> =
        all.filter(|(_, visual)| visual.class == VisualClass::TRUE_COLOR).filter_map(usable).collect();
    visuals.sort_by_key(|visual| (visual.id != screen.root_visual, visual.depth != screen.root_depth));
    visuals
}

unsafe extern "C" fn closing(pointer: *mut xlib::Display, _: *mut xlib::XExtCodes) -> c_int {
    guard(|| {
        for display in DISPLAYS.remove_if(|_, display| display.address == pointer.addr()) {
            display
                .swapchains
                .lock()
                .iter()
                .filter_map(std::sync::Weak::upgrade)
                .for_each(|swapchain| *swapchain.lock() = None);
            *display.connection.write() = None;
            crate::ffi::glx::forget_closed_displays();
        }
        0
    })
}

/// A window or pixmap that frames are shown on.
pub struct XScreen {
    display: Arc<Display>,
    drawable: u32,
    visual: Visual,
    is_window: bool,
    /// With none, frames are read back and sent as images.
    swapchain: Swapchain,
    has_tried_swapchain: bool,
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
        let mut swapchains = self.display.swapchains.lock();
        swapchains.retain(|swapchain| swapchain.strong_count() > 0);
        swapchains.push(Arc::downgrade(&self.swapchain));
    }

    fn put(&self, connection: &XCBConnection, [width, height]: [u32; 2], texels: &[Texel]) -> Option<()> {
        let mut image =
            Image::allocate_native(width as u16, height as u16, self.visual.depth, connection.setup()).ok()?;
        let (rows, layout) = (texels.chunks(width as usize).rev(), self.visual.layout);
        let is_bgrx = image.bits_per_pixel() == BitsPerPixel::B32
            && image.byte_order() == ImageOrder::LsbFirst
            && layout.encode((0xffff, 0x8080, 0)) == 0xff_8000;
        if is_bgrx {
            for (out, row) in image.data_mut().as_chunks_mut().0.chunks_mut(width as usize).zip(rows) {
                out.iter_mut()
                    .zip(row)
                    .for_each(|(out, &texel)| *out = (u32::from_be_bytes(texel) >> 8 | 0xff << 24).to_le_bytes());
            }
        } else {
            for (y, row) in (0..).zip(rows) {
                (0..).zip(row).for_each(|(x, &[r, g, b, _])| {
                    image.put_pixel(x, y, layout.encode([r, g, b].map(|c| u16::from(c) * 257).into()))
                });
            }
        }
        let context = connection.generate_id().ok()?;
        connection
            .create_gc(context, self.drawable, &xproto::CreateGCAux::new().graphics_exposures(0))
            .ok()?
            .ignore_error();
        image.put(connection, self.drawable, context, 0, 0).ok()?.into_iter().for_each(|cookie| cookie.ignore_error());
        connection.free_gc(context).ok()?.ignore_error();
        connection.flush().ok()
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
        let texels = image.read(gpu, Rect::of_size(image.size())).map_err(|_| Error::OutOfMemory)?;
        self.display
            .ask(|connection| self.put(connection, image.size(), &texels))
            .ok_or(Error::Window("the display is closed".to_owned()))
    }
}
