//! Displays and platforms.

use std::ffi::{CStr, CString, c_char, c_void};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use super::device;
use super::native::{Native, PLATFORM_EXTENSIONS, detect_platform, screen_attribute};
use super::thread::*;
use crate::ffi::convert::put;
use crate::ffi::system::{Registry, attribute_pairs, process, value_of};
use crate::gl::leniency::Leniency;
use crate::gpu::{Adapters, Gpu};

const VENDOR: i32 = 0x3053;
const VERSION: i32 = 0x3054;
const EXTENSIONS: i32 = 0x3055;
const CLIENT_APIS: i32 = 0x308d;
const PLATFORM_DEVICE: u32 = 0x313f;
const PLATFORM_SURFACELESS: u32 = 0x31dd;
const DEVICE: i32 = 0x322c;

static CLIENT_EXTENSIONS: LazyLock<CString> = LazyLock::new(|| {
    let common = b"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration EGL_EXT_device_query \
        EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses ";
    CString::new([common, PLATFORM_EXTENSIONS.to_bytes()].concat()).unwrap_or_default()
});
const DISPLAY_EXTENSIONS: &CStr = c"EGL_EXT_present_opaque EGL_KHR_create_context \
    EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_no_config_context EGL_KHR_surfaceless_context";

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
            _ => self.native.gpu(),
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

/// Finds or makes a display. With the platform `NONE`, the platform is worked out from the native display.
pub unsafe fn get(platform: u32, native: *mut c_void, attributes: &[(isize, isize)]) -> Outcome<usize> {
    let screen = screen_attribute(platform).and_then(|name| value_of(attributes, name));
    let are_known = attributes.iter().all(|&(name, _)| Some(name) == screen_attribute(platform));
    ensure(are_known || process::allows(Leniency::UnknownAttribute), Status::BadAttribute)?;
    let platform = match std::env::var("EGL_PLATFORM").as_deref() {
        _ if platform != NONE as u32 => platform,
        Ok("surfaceless" | "device") if native.is_null() => PLATFORM_SURFACELESS,
        _ if native.is_null() => platform,
        _ => detect_platform(native),
    };
    let key = (platform, native.addr(), screen);
    if let Some((handle, _)) = DISPLAYS.find(|display| display.key == key && !display.native.is_closed()) {
        return Ok(handle);
    }
    let native = match platform {
        PLATFORM_SURFACELESS if native.is_null() => Some(Native::None),
        PLATFORM_DEVICE if device::index_of(native.addr()).is_ok() => Some(Native::None),
        _ => Native::open(platform, native, screen)?,
    };
    Ok(native.map_or(0, |native| DISPLAYS.add(Display { key, native, is_initialized: AtomicBool::new(false) })))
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
                EXTENSIONS if handle == 0 => &**CLIENT_EXTENSIONS,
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
