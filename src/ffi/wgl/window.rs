//! Showing frames in a window.

use std::num::NonZeroIsize;

use crate::gpu::window_handle::{Win32WindowHandle, WindowsDisplayHandle};
use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{GA_ROOT, GetAncestor, GetClientRect, IsIconic, IsWindowVisible};

use super::gdi::Frame;
use crate::Error;
use crate::ffi::system::process;
use crate::gl::fault::Outcome;
use crate::gpu::raw_window;
use crate::gpu::{Gpu, PresentInfo, PresentStatus, Presenter, Surface};
use crate::texel::Texels;

pub struct WindowSurface {
    handle: usize,
    /// Without one, frames go through GDI.
    presenter: Option<Presenter>,
    /// Once DXGI has presented to a window, what GDI draws there no longer shows.
    has_presented: bool,
    /// A single buffer is shared with GDI, and so has no swapchain.
    is_double_buffered: bool,
    /// The last frame of a single buffer.
    shown: Option<Frame>,
}

impl WindowSurface {
    pub fn new(handle: usize, gpu: &Gpu, is_double_buffered: bool) -> Self {
        // SAFETY: a window handle may be used after its window is gone; the calls then fail.
        let presenter = |handle| unsafe {
            let mut window = Win32WindowHandle::new(handle);
            window.hinstance = NonZeroIsize::new(GetModuleHandleW(std::ptr::null()) as isize);
            Presenter::new(raw_window::new(WindowsDisplayHandle::new().into(), window.into(), || true))
        };
        let presenter = NonZeroIsize::new(handle as isize)
            .filter(|_| is_double_buffered && process::wants_swapchain(gpu))
            .map(presenter);
        Self { handle, presenter, has_presented: false, is_double_buffered, shown: None }
    }

    fn with_dc<T>(&self, body: impl FnOnce(HDC) -> T) -> T {
        // SAFETY: as above.
        let dc = unsafe { GetDC(self.handle as HWND) };
        let result = body(dc);
        // SAFETY: as above.
        unsafe { ReleaseDC(self.handle as HWND, dc) };
        result
    }

    pub fn client_size(&self) -> Option<[u32; 2]> {
        let mut rect = RECT::default();
        // SAFETY: as above.
        (unsafe { GetClientRect(self.handle as HWND, &mut rect) } != 0)
            .then_some([rect.right as u32, rect.bottom as u32])
    }
}

impl Surface for WindowSurface {
    /// A minimised window keeps its buffers.
    fn size(&mut self) -> Option<[u32; 2]> {
        self.client_size().filter(|size| !size.contains(&0))
    }

    fn refresh_rate(&mut self) -> Option<f64> {
        // SAFETY: as above.
        Some(self.with_dc(|dc| unsafe { GetDeviceCaps(dc, VREFRESH as i32) }).into())
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        let size = self.client_size().ok_or_else(|| Error::Window("the window is gone".to_owned()))?;
        // SAFETY: as above.
        let is_hidden = unsafe {
            IsWindowVisible(self.handle as HWND) == 0 || IsIconic(GetAncestor(self.handle as HWND, GA_ROOT)) != 0
        };
        match self
            .presenter
            .as_mut()
            .map(|presenter| presenter.present(frame.with_alpha_if(false), if is_hidden { [0; 2] } else { size }))
        {
            Some(Ok(PresentStatus::TimedOut)) => return Err(Error::Window("its swapchain timed out".to_owned())),
            Some(Err(Error::Window(_))) if !self.has_presented => {}
            None => {}
            Some(shown) => {
                self.has_presented |= !is_hidden;
                return shown;
            }
        }
        let frame = Frame::read(frame)?;
        // SAFETY: as above.
        self.with_dc(|dc| unsafe { frame.draw(dc) });
        self.shown = Some(frame).filter(|_| !self.is_double_buffered && !is_hidden);
        Ok(PresentStatus::Copied)
    }

    fn is_drawn_on_by_others(&self) -> bool {
        self.shown.is_some()
    }

    fn contents(&mut self) -> Outcome<Option<Texels>> {
        // SAFETY: as above.
        Ok(self.shown.take().and_then(|shown| self.with_dc(|dc| unsafe { shown.overdrawn(dc) })))
    }
}
