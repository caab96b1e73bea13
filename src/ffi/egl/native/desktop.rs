//! Windows and macOS, each of which has one display, and no pixmaps. A window is what ANGLE takes: an `HWND`; or a
//! `CALayer` or an `NSView`.

use std::ffi::{CStr, c_void};
use std::sync::Arc;

use super::{SizedSurface, SurfaceRequest};
use crate::context::Config;
use crate::ffi::egl::thread::{NONE, Outcome, Status, ensure};
use crate::ffi::system::context::SharedDrawable;
use crate::ffi::system::process;
use crate::gpu::{Gpu, Surface};

pub const PLATFORM_EXTENSIONS: &CStr = c"EGL_EXT_platform_device EGL_MESA_platform_surfaceless";

pub enum Native {
    Desktop,
    None,
}

/// Any native display, such as a window's device context, stands for the default one.
pub unsafe fn detect_platform(_native: *mut c_void) -> u32 {
    NONE as u32
}

pub fn screen_attribute(_platform: u32) -> Option<isize> {
    None
}

impl Native {
    pub unsafe fn open(platform: u32, _native: *mut c_void, _screen: Option<isize>) -> Outcome<Option<Self>> {
        ensure(platform == NONE as u32, Status::BadParameter).map(|()| Some(Self::Desktop))
    }

    pub fn is_closed(&self) -> bool {
        false
    }

    pub fn has_pixmaps(&self) -> bool {
        false
    }

    pub fn gpu(&self) -> Option<Arc<Gpu>> {
        process::gpu()
    }

    pub fn visual(&self, _buffers: Config, _is_translucent: bool) -> Option<u32> {
        None
    }

    pub unsafe fn handle_at(&self, pointer: *const c_void) -> usize {
        pointer.expose_provenance()
    }

    pub fn surface(&self, request: SurfaceRequest) -> Option<SizedSurface> {
        let SurfaceRequest { handle, .. } = Some(request).filter(|request| request.is_window)?;
        #[cfg(windows)]
        let (size, surface) = {
            let surface = crate::ffi::wgl::WindowSurface::new(handle, request.gpu, request.is_double_buffered);
            (surface.client_size()?, surface)
        };
        #[cfg(target_vendor = "apple")]
        let (size, surface) = {
            // SAFETY: the program gave this as its window.
            let surface = unsafe { super::apple::LayerSurface::new(handle) }?;
            (surface.layer_size(), surface)
        };
        Some((Box::new(surface) as Box<dyn Surface>, size))
    }

    pub fn import_pixmap(&self, _pixmap: usize, _drawable: &SharedDrawable) {}
}
