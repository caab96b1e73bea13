//! Showing frames in a window.

use std::num::NonZeroIsize;

use crate::gpu::window_handle::{Win32WindowHandle, WindowsDisplayHandle};
use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{GA_ROOT, GetAncestor, GetClientRect, IsIconic, IsWindowVisible};

use super::gdi;
use crate::Error;
use crate::ffi::system::{process, raw_window};
use crate::gpu::{Gpu, PresentInfo, PresentStatus, Presenter, Surface};

pub struct WindowSurface {
    handle: usize,
    /// Without one, frames go through GDI.
    presenter: Option<Presenter>,
    /// Once DXGI has presented to a window, what GDI draws there no longer shows.
    has_presented: bool,
}

impl WindowSurface {
    pub fn new(handle: usize, gpu: &Gpu) -> Self {
        // SAFETY: a window handle may be used after its window is gone; the calls then fail.
        let presenter = |handle| unsafe {
            let mut window = Win32WindowHandle::new(handle);
            window.hinstance = NonZeroIsize::new(GetModuleHandleW(std::ptr::null()) as isize);
            Presenter::new(raw_window::new(WindowsDisplayHandle::new().into(), window.into(), || true))
        };
        let presenter = NonZeroIsize::new(handle as isize).filter(|_| process::wants_swapchain(gpu)).map(presenter);
        Self { handle, presenter, has_presented: false }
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
        unsafe {
            let dc = GetDC(self.handle as HWND);
            let rate = GetDeviceCaps(dc, VREFRESH as i32);
            ReleaseDC(self.handle as HWND, dc);
            Some(rate.into())
        }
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
        // SAFETY: as above.
        unsafe {
            let dc = GetDC(self.handle as HWND);
            let shown = gdi::draw(dc, frame);
            ReleaseDC(self.handle as HWND, dc);
            shown
        }
    }
}
