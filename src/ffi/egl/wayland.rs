//! Wayland windows.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::NonNull;

use crate::gpu::window_handle::{WaylandDisplayHandle, WaylandWindowHandle};

use crate::Error;
use crate::ffi::system::raw_window;
use crate::gpu::{PresentInfo, PresentStatus, Presenter, Surface};

/// `struct wl_egl_window`, as libwayland-egl shares it with drivers from its version 3 on.
#[repr(C)]
struct EglWindow {
    version: isize,
    size: [c_int; 2],
    offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver_private: *mut c_void,
    callbacks: [*mut c_void; 2],
    surface: *mut c_void,
}

/// Whether a native display is Wayland's: its first word then points to the interface that is named so.
pub unsafe fn is_display(native: *mut c_void) -> bool {
    let interface = *native.cast::<*const c_void>();
    let mut symbol: libc::Dl_info = std::mem::zeroed();
    let name: *const c_char =
        if libc::dladdr(interface, &mut symbol) != 0 { symbol.dli_sname } else { std::ptr::null() };
    !name.is_null() && CStr::from_ptr(name) == c"wl_display_interface"
}

pub struct WaylandSurface {
    /// An address, since a pointer could not be sent between threads.
    window: usize,
    presenter: Presenter,
    is_opaque: bool,
}

impl WaylandSurface {
    /// The `wl_display` and the `wl_egl_window` must outlive this. Fails if either is null.
    pub unsafe fn new(display: usize, window: usize, is_opaque: bool) -> Option<Self> {
        let display = WaylandDisplayHandle::new(NonNull::new(std::ptr::with_exposed_provenance_mut(display))?);
        let surface = NonNull::new(std::ptr::with_exposed_provenance::<EglWindow>(window).as_ref()?.surface)?;
        Some(Self {
            window,
            is_opaque,
            presenter: raw_window::presenter(display.into(), WaylandWindowHandle::new(surface).into()),
        })
    }

    fn window(&self) -> *mut EglWindow {
        std::ptr::with_exposed_provenance_mut(self.window)
    }
}

impl Surface for WaylandSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        // SAFETY: promised to `new`.
        Some(unsafe { (*self.window()).size }.map(|side| side.max(1) as u32))
    }

    /// The window takes the size of its frame.
    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        // SAFETY: promised to `new`.
        unsafe { (*self.window()).attached_size = frame.image.size().map(|side| side as c_int) };
        self.presenter.present(frame.with_alpha_if(!self.is_opaque), frame.image.size())
    }
}
