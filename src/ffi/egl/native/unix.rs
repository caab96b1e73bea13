//! X11 and Wayland.

use std::ffi::{CStr, c_ulong, c_void};
use std::sync::Arc;

use super::wayland::{self, WaylandSurface};
use super::{SizedSurface, SurfaceRequest};
use crate::context::Config;
use crate::events;
use crate::ffi::egl::thread::{NONE, Outcome, Status};
use crate::ffi::system::context::{self, SharedDrawable};
use crate::ffi::system::process;
use crate::ffi::system::x11::{self, Offer, X11Surface, XLIB};
use crate::gpu::{Adapters, Gpu, Surface};

const PLATFORM_X11: u32 = 0x31d5;
const PLATFORM_X11_SCREEN: isize = 0x31d6;
const PLATFORM_WAYLAND: u32 = 0x31d8;

pub const PLATFORM_EXTENSIONS: &CStr = c"EGL_EXT_platform_device EGL_EXT_platform_wayland EGL_EXT_platform_x11 \
    EGL_KHR_platform_wayland EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

pub enum Native {
    X11 {
        display: Arc<x11::Display>,
        screen: i32,
    },
    /// The address of the `wl_display`.
    Wayland(usize),
    None,
}

/// The platform of a native display that is not null.
pub unsafe fn detect_platform(native: *mut c_void) -> u32 {
    if wayland::is_display(native) { PLATFORM_WAYLAND } else { PLATFORM_X11 }
}

/// The attribute that chooses a screen on a platform.
pub fn screen_attribute(platform: u32) -> Option<isize> {
    (platform == PLATFORM_X11).then_some(PLATFORM_X11_SCREEN)
}

unsafe fn open_x11(native: *mut c_void, screen: Option<isize>) -> Option<Native> {
    let xlib = XLIB.as_ref()?;
    let pointer = if native.is_null() { (xlib.XOpenDisplay)(std::ptr::null()) } else { native.cast() };
    let display = x11::Display::of(pointer)?;
    Some(Native::X11 { display, screen: screen.map_or_else(|| (xlib.XDefaultScreen)(pointer), |screen| screen as i32) })
}

impl Native {
    /// With the platform `NONE`, opens the default display: X11's if there is one, and otherwise one with only pbuffers.
    pub unsafe fn open(platform: u32, native: *mut c_void, screen: Option<isize>) -> Outcome<Option<Self>> {
        Ok(match platform {
            PLATFORM_X11 => open_x11(native, screen),
            PLATFORM_WAYLAND if native.is_null() => Some(Self::None),
            PLATFORM_WAYLAND => Some(Self::Wayland(native.expose_provenance())),
            _ if platform != NONE as u32 => return Err(Status::BadParameter),
            // A program that wants a window has connected to a standby server by now, and any other is spared starting it.
            _ if events::is_display_on_standby() => Some(Self::None),
            _ => open_x11(native, None).or(Some(Self::None)),
        })
    }

    pub fn is_closed(&self) -> bool {
        matches!(self, Self::X11 { display, .. } if display.is_closed())
    }

    pub fn has_pixmaps(&self) -> bool {
        matches!(self, Self::X11 { .. })
    }

    pub fn gpu(&self) -> Option<Arc<Gpu>> {
        match self {
            Self::X11 { display, .. } => display.gpu(),
            // SAFETY: the program keeps its display open for as long as it uses ours.
            &Self::Wayland(display) => {
                process::opened(|| Adapters::shared_for(|| unsafe { wayland::trial_window(display) }, true))
            }
            Self::None => process::gpu(),
        }
    }

    pub fn visual(&self, buffers: Config, is_translucent: bool) -> Option<u32> {
        let Self::X11 { display, screen } = self else { return None };
        let suits = |offer: &&Offer| offer.buffers == buffers && (!is_translucent || offer.visual.has_alpha());
        Some(display.offers(*screen).iter().find(suits)?.visual.id)
    }

    /// The platform functions take X11's IDs by pointer.
    pub unsafe fn handle_at(&self, pointer: *const c_void) -> usize {
        if self.has_pixmaps() && !pointer.is_null() {
            *pointer.cast::<c_ulong>() as usize
        } else {
            pointer.expose_provenance()
        }
    }

    pub fn surface(&self, SurfaceRequest { handle, is_window, is_opaque, .. }: SurfaceRequest) -> Option<SizedSurface> {
        match self {
            Self::X11 { display, .. } => {
                let (mut surface, size) =
                    X11Surface::new(display, handle as u32).filter(|(surface, _)| surface.is_window() == is_window)?;
                surface.is_translucent &= !is_opaque;
                Some((Box::new(surface), size))
            }
            Self::Wayland(display) if is_window => {
                // SAFETY: the program gave this as a `wl_egl_window`, which must outlive its surface.
                let mut surface = unsafe { WaylandSurface::new(*display, handle, is_opaque) }?;
                surface.size().map(|size| (Box::new(surface) as Box<dyn Surface>, size))
            }
            _ => None,
        }
    }

    /// Takes up what X has drawn to a pixmap.
    pub fn import_pixmap(&self, pixmap: usize, drawable: &SharedDrawable) {
        if let Self::X11 { display, .. } = self {
            context::with_current(|gl| gl.execute_flush());
            x11::import_native_drawing(display, pixmap as u32, drawable);
        }
    }
}
