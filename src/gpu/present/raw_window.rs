//! A window that the program has named by its native handles.

#![allow(unsafe_code, reason = "only the program can vouch for its handles")]

use std::sync::Arc;

use super::swapchain::NativeWindow;
use wgpu::rwh::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle, WindowHandle,
};

struct RawWindow<F>(RawDisplayHandle, RawWindowHandle, F);

// SAFETY: XCB, Wayland and Win32 all let any thread use these handles. For others, the caller of `new` has promised it.
unsafe impl<F: Send> Send for RawWindow<F> {}
unsafe impl<F: Sync> Sync for RawWindow<F> {}

impl<F> HasDisplayHandle for RawWindow<F> {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        // SAFETY: promised to `new`.
        Ok(unsafe { DisplayHandle::borrow_raw(self.0) })
    }
}

impl<F> HasWindowHandle for RawWindow<F> {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: promised to `new`.
        Ok(unsafe { WindowHandle::borrow_raw(self.1) })
    }
}

impl<F: Fn() -> bool + Send + Sync> NativeWindow for RawWindow<F> {
    fn exists(&self) -> bool {
        self.2()
    }
}

/// The handles must be safe to use for as long as the result lives. `exists` is [`NativeWindow::exists`].
pub unsafe fn new(
    display: RawDisplayHandle,
    window: RawWindowHandle,
    exists: impl Fn() -> bool + Send + Sync + 'static,
) -> Arc<dyn NativeWindow> {
    Arc::new(RawWindow(display, window, exists))
}
