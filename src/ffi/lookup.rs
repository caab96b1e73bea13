//! Finding exported functions by name. It lists every table of exports, so nothing below it may use it.

use std::ffi::{CStr, c_char, c_void};

use super::export::Export;

static TABLES: &[&[&[Export]]] = &[
    &[super::gl::EXPORTS],
    #[cfg(unix)]
    &[super::gl::unsupported::EXPORTS, super::osmesa::EXPORTS, osmesa::EXPORTS],
    #[cfg(all(unix, not(target_vendor = "apple")))]
    &super::glx::TABLES,
    &super::egl::TABLES,
    &[egl::EXPORTS],
    #[cfg(all(unix, not(target_vendor = "apple")))]
    &[glx::EXPORTS],
    #[cfg(windows)]
    &super::wgl::TABLES,
    #[cfg(windows)]
    &[wgl::EXPORTS],
];

/// The address of the exported function of this name, or null.
pub unsafe fn find(name: *const c_char) -> *const c_void {
    let name = if name.is_null() { &[] } else { CStr::from_ptr(name).to_bytes() };
    let mut exports = TABLES.iter().copied().flatten().copied().flatten();
    exports.find(|export| export.0.as_bytes() == name).map_or(std::ptr::null(), |export| export.1)
}

#[cfg(unix)]
mod osmesa {
    use super::*;

    exports! {
        fn OSMesaGetProcAddress(name: *const c_char) -> *const c_void {
            find(name)
        }
    }
}

#[cfg(all(unix, not(target_vendor = "apple")))]
mod glx {
    use super::*;

    exports! {
        fn glXGetProcAddress(name: *const c_char) -> *const c_void {
            find(name)
        }

        fn glXGetProcAddressARB(name: *const c_char) -> *const c_void {
            find(name)
        }
    }
}

mod egl {
    use super::*;

    exports! {
        fn eglGetProcAddress(name: *const c_char) -> *const c_void {
            #[cfg(all(unix, not(target_vendor = "apple")))]
            if let Some(address) = crate::ffi::egl::native::proc_address_for_driver(name) {
                return address;
            }
            crate::ffi::egl::call(|| Ok(find(name)))
        }
    }
}

#[cfg(windows)]
mod wgl {
    use super::*;

    exports! {
        fn wglGetProcAddress(name: *const c_char) -> *const c_void {
            find(name)
        }
    }
}
