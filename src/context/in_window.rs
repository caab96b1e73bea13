//! A context in a window that the caller has made, and whose events the caller handles.

use std::sync::Arc;

use super::{Context, ContextBuilder};
use crate::error::Error;
use crate::gpu::window_handle::{HandleError, HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle};
use crate::gpu::{NativeWindow, PresentInfo, PresentStatus, Presenter, Surface, raw_window, window_handle};

struct CallersWindow<W>(W);

impl<W: HasDisplayHandle> HasDisplayHandle for CallersWindow<W> {
    fn display_handle(&self) -> Result<window_handle::DisplayHandle<'_>, HandleError> {
        self.0.display_handle()
    }
}

impl<W: HasWindowHandle> HasWindowHandle for CallersWindow<W> {
    fn window_handle(&self) -> Result<window_handle::WindowHandle<'_>, HandleError> {
        self.0.window_handle()
    }
}

impl<W: HasDisplayHandle + HasWindowHandle + Send + Sync> NativeWindow for CallersWindow<W> {}

/// The caller resizes the framebuffer, whose size the swapchain takes.
struct CallersSurface(Presenter);

impl Surface for CallersSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        None
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        self.0.present(frame.with_alpha_if(false), frame.image.size())
    }
}

impl ContextBuilder {
    /// Makes a double-buffered context that draws in a window, such as an `Arc` of winit's.
    ///
    /// The builder's size is the window's, in physical pixels. When that changes, call [`Context::resize`] and
    /// [`Context::viewport`]. End each frame with [`Context::swap_buffers`].
    pub fn build_in_window(
        self,
        window: impl HasDisplayHandle + HasWindowHandle + Send + Sync + 'static,
    ) -> Result<Context, Error> {
        self.build_in_callers(Arc::new(CallersWindow(window)))
    }

    /// Like [`build_in_window`](Self::build_in_window), for a window that cannot be shared, such as SDL's.
    ///
    /// # Safety
    ///
    /// The handles must be valid, and the window and its display must outlive the context. The context must be used only on
    /// threads that the window system lets use them.
    #[allow(unsafe_code, reason = "only the caller can vouch for the handles")]
    pub unsafe fn build_in_raw_window(
        self,
        display: RawDisplayHandle,
        window: RawWindowHandle,
    ) -> Result<Context, Error> {
        // SAFETY: the caller has promised what `new` needs.
        self.build_in_callers(unsafe { raw_window::new(display, window, || true) })
    }

    fn build_in_callers(self, window: Arc<dyn NativeWindow>) -> Result<Context, Error> {
        let surface = CallersSurface(Presenter::new(window.clone()));
        self.build_for_window(window, Box::new(surface))
    }
}
