//! A window that the program has named by its native handles.

use std::sync::Arc;

use crate::gpu::Presenter;
use crate::gpu::window_handle::{
    DisplayHandle, HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle, WindowHandle,
};

struct RawWindow(RawDisplayHandle, RawWindowHandle);

// SAFETY: XCB, Wayland and Win32 all let any thread use these handles.
unsafe impl Send for RawWindow {}
unsafe impl Sync for RawWindow {}

impl HasDisplayHandle for RawWindow {
    fn display_handle(&self) -> Result<DisplayHandle<'_>, HandleError> {
        // SAFETY: promised to `presenter`.
        Ok(unsafe { DisplayHandle::borrow_raw(self.0) })
    }
}

impl HasWindowHandle for RawWindow {
    fn window_handle(&self) -> Result<WindowHandle<'_>, HandleError> {
        // SAFETY: promised to `presenter`.
        Ok(unsafe { WindowHandle::borrow_raw(self.1) })
    }
}

/// The handles must be safe to use for as long as the presenter lives.
pub unsafe fn presenter(display: RawDisplayHandle, window: RawWindowHandle) -> Presenter {
    Presenter::new(Arc::new(RawWindow(display, window)))
}
