//! Displays and platforms.

use std::ffi::{CStr, c_char, c_void};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::thread::*;
use super::{device, wayland};
use crate::events;
use crate::ffi::convert::put;
use crate::ffi::system::x11::{self, XLIB};
use crate::ffi::system::{Registry, attribute_pairs, process, value_of};
use crate::gl::leniency::Leniency;
use crate::gpu::{Adapters, Gpu};

const VENDOR: i32 = 0x3053;
const VERSION: i32 = 0x3054;
const EXTENSIONS: i32 = 0x3055;
const CLIENT_APIS: i32 = 0x308d;
const PLATFORM_DEVICE: u32 = 0x313f;
pub const PLATFORM_X11: u32 = 0x31d5;
const PLATFORM_X11_SCREEN: isize = 0x31d6;
pub const PLATFORM_WAYLAND: u32 = 0x31d8;
const PLATFORM_SURFACELESS: u32 = 0x31dd;
const DEVICE: i32 = 0x322c;

pub const PLATFORM_EXTENSIONS: &CStr = c"EGL_EXT_platform_device EGL_EXT_platform_wayland EGL_EXT_platform_x11 \
    EGL_KHR_platform_wayland EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses EGL_EXT_platform_device \
    EGL_EXT_platform_wayland EGL_EXT_platform_x11 EGL_KHR_platform_wayland EGL_KHR_platform_x11 \
    EGL_MESA_platform_surfaceless";
const DISPLAY_EXTENSIONS: &CStr = c"EGL_EXT_present_opaque EGL_KHR_create_context \
    EGL_KHR_get_all_proc_addresses EGL_KHR_no_config_context EGL_KHR_surfaceless_context";

pub enum Native {
    X11 {
        display: Arc<x11::Display>,
        screen: i32,
    },
    /// The address of the `wl_display`.
    Wayland(usize),
    None,
}

pub struct Display {
    /// The platform, the native display and the screen, as the program gave them.
    key: (u32, usize, Option<isize>),
    pub native: Native,
    pub is_initialized: AtomicBool,
}

impl Display {
    /// Logs the reason if there is none.
    pub fn gpu(&self) -> Option<Arc<Gpu>> {
        match self.key {
            (PLATFORM_DEVICE, handle, _) => {
                let index = device::index_of(handle).ok()?;
                process::opened(|| Adapters::shared_on(index))
            }
            _ => match &self.native {
                Native::X11 { display, .. } => display.gpu(),
                // SAFETY: the program keeps its display open for as long as it uses ours.
                &Native::Wayland(display) => {
                    process::opened(|| Adapters::shared_for(|| unsafe { wayland::trial_window(display) }, true))
                }
                Native::None => process::gpu(),
            },
        }
    }
}

/// Displays hold nothing of a device, so a forked child may go on using them.
pub static DISPLAYS: Registry<Display> = Registry::inherited();

/// An initialized display.
pub(super) fn look_up(handle: usize) -> Outcome<Arc<Display>> {
    let display = DISPLAYS.get(handle).ok_or(Status::BadDisplay)?;
    ensure(display.is_initialized.load(Ordering::Relaxed), Status::NotInitialized).map(|()| display)
}

unsafe fn open_x11(native: *mut c_void, screen: Option<isize>) -> Option<Native> {
    let xlib = XLIB.as_ref()?;
    let pointer = if native.is_null() { (xlib.XOpenDisplay)(std::ptr::null()) } else { native.cast() };
    let display = x11::Display::of(pointer)?;
    Some(Native::X11 { display, screen: screen.map_or_else(|| (xlib.XDefaultScreen)(pointer), |screen| screen as i32) })
}

/// Finds or makes a display. With the platform `NONE`, the platform is worked out from the native display.
pub unsafe fn get(platform: u32, native: *mut c_void, attributes: &[(isize, isize)]) -> Outcome<usize> {
    let screen = value_of(attributes, PLATFORM_X11_SCREEN);
    let are_known = attributes.iter().all(|&(name, _)| name == PLATFORM_X11_SCREEN && platform == PLATFORM_X11);
    ensure(are_known || process::allows(Leniency::UnknownAttribute), Status::BadAttribute)?;
    let platform = match std::env::var("EGL_PLATFORM").as_deref() {
        _ if platform != NONE as u32 => platform,
        Ok("surfaceless" | "device") if native.is_null() => PLATFORM_SURFACELESS,
        _ if native.is_null() => platform,
        _ => detect_platform(native),
    };
    let key = (platform, native.addr(), screen);
    let is_usable = |display: &Display| !matches!(&display.native, Native::X11 { display, .. } if display.is_closed());
    if let Some((handle, _)) = DISPLAYS.find(|display| display.key == key && is_usable(display)) {
        return Ok(handle);
    }
    let native = match platform {
        PLATFORM_X11 => open_x11(native, screen),
        PLATFORM_WAYLAND => Some(native)
            .filter(|native| !native.is_null())
            .map(|native| Native::Wayland(native.expose_provenance()))
            .or(Some(Native::None)),
        PLATFORM_SURFACELESS if native.is_null() => Some(Native::None),
        PLATFORM_DEVICE if device::index_of(native.addr()).is_ok() => Some(Native::None),
        // The default display: X11's if there is one, and otherwise one that has only pbuffers.
        // A program that wants a window has connected to a standby server by now, and any other is spared starting it.
        _ if platform == NONE as u32 && events::is_display_on_standby() => Some(Native::None),
        _ if platform == NONE as u32 => open_x11(native, None).or(Some(Native::None)),
        _ => return Err(Status::BadParameter),
    };
    Ok(native.map_or(0, |native| DISPLAYS.add(Display { key, native, is_initialized: AtomicBool::new(false) })))
}

pub(super) unsafe fn detect_platform(native: *mut c_void) -> u32 {
    if wayland::is_display(native) { PLATFORM_WAYLAND } else { PLATFORM_X11 }
}

exports! {
    fn eglGetDisplay(native: *mut c_void) -> usize {
        call(|| get(NONE as u32, native, &[]))
    }

    fn eglGetPlatformDisplay(platform: u32, native: *mut c_void, list: *const isize) -> usize {
        call(|| ensure(platform != NONE as u32, Status::BadParameter).and_then(|()| get(platform, native, &attribute_pairs(list, NONE as isize))))
    }

    fn eglGetPlatformDisplayEXT(platform: u32, native: *mut c_void, list: *const i32) -> usize {
        let widened = attribute_pairs(list, NONE).into_iter().flat_map(|(name, value)| [name as isize, value as isize]);
        eglGetPlatformDisplay(platform, native, Vec::from_iter(widened.chain([NONE as isize])).as_ptr())
    }

    fn eglQueryString(handle: usize, name: i32) -> *const c_char {
        call(|| {
            let text = match name {
                EXTENSIONS if handle == 0 => CLIENT_EXTENSIONS,
                VERSION if handle == 0 => c"1.5",
                _ => {
                    look_up(handle)?;
                    let strings = [(VENDOR, c"glbegin"), (VERSION, c"1.5"), (EXTENSIONS, DISPLAY_EXTENSIONS), (CLIENT_APIS, c"OpenGL")];
                    strings.into_iter().find(|(known, _)| *known == name).ok_or(Status::BadParameter)?.1
                }
            };
            Ok(text.as_ptr())
        })
    }

    fn eglQueryDisplayAttribEXT(handle: usize, name: i32, out: *mut usize) -> Boolean {
        attempt(|| {
            let display = look_up(handle)?;
            ensure(name == DEVICE, Status::BadAttribute)?;
            display.gpu().and_then(|gpu| device::handle_of(&gpu)).map(|device| put(out, device)).ok_or(Status::BadDevice)
        })
    }
}
