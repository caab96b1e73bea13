//! The windows that have been given a pixel format, and showing frames in them.

use std::num::NonZeroIsize;
use std::sync::Arc;

use wgpu::rwh::{Win32WindowHandle, WindowsDisplayHandle};
use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::PIXELFORMATDESCRIPTOR;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GA_ROOT, GetAncestor, GetClientRect, IsIconic, IsWindow, IsWindowVisible,
};

use super::format;
use super::status::*;
use crate::Error;
use crate::ffi::system::config::MOST_INTERVAL;
use crate::ffi::system::context::{self, Interface, Surface};
use crate::ffi::system::{Registry, process};
use crate::gpu::{Attachment, Gpu, Presenter, Screen, Shown, Vsync};

pub(super) struct Window {
    handle: usize,
    pub format: i32,
    pub surface: Surface,
}

static WINDOWS: Registry<Window> = Registry::new();

pub(super) unsafe fn look_up(dc: HDC) -> Outcome<Arc<Window>> {
    let handle = WindowFromDC(dc) as usize;
    ensure(handle != 0, ERROR_INVALID_HANDLE)?;
    WINDOWS.find(|window| window.handle == handle).map(|(_, window)| window).ok_or(ERROR_INVALID_PIXEL_FORMAT)
}

struct WindowScreen {
    handle: usize,
    /// Without one, frames go through GDI.
    presenter: Option<Presenter>,
    /// Once DXGI has presented to a window, what GDI draws there no longer shows.
    has_presented: bool,
}

impl WindowScreen {
    fn new(handle: usize, gpu: &Gpu) -> Self {
        // SAFETY: a window handle may be used after its window is gone; the calls then fail.
        let presenter = |handle| unsafe {
            let mut window = Win32WindowHandle::new(handle);
            window.hinstance = NonZeroIsize::new(GetModuleHandleW(std::ptr::null()) as isize);
            process::presenter(WindowsDisplayHandle::new().into(), window.into())
        };
        let presenter = NonZeroIsize::new(handle as isize).filter(|_| process::wants_swapchain(gpu)).map(presenter);
        Self { handle, presenter, has_presented: false }
    }

    fn client_size(&self) -> Option<[u32; 2]> {
        let mut rect = RECT::default();
        // SAFETY: as above.
        (unsafe { GetClientRect(self.handle as HWND, &mut rect) } != 0)
            .then_some([rect.right as u32, rect.bottom as u32])
    }
}

impl Screen for WindowScreen {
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

    fn show(&mut self, gpu: &Arc<Gpu>, image: &Attachment, vsync: Vsync) -> Result<Shown, Error> {
        let size = self.client_size().ok_or_else(|| Error::Window("the window is gone".to_owned()))?;
        // SAFETY: as above.
        let is_hidden = unsafe {
            IsWindowVisible(self.handle as HWND) == 0 || IsIconic(GetAncestor(self.handle as HWND, GA_ROOT)) != 0
        };
        match self
            .presenter
            .as_mut()
            .map(|presenter| if is_hidden { Ok(Shown::Early) } else { presenter.show(gpu, image, size, vsync) })
        {
            Some(Err(Error::Window(_))) if self.has_presented => return Ok(Shown::Early),
            Some(Err(Error::Window(_))) | None => {}
            Some(shown) => {
                self.has_presented |= !is_hidden;
                return shown;
            }
        }
        let [width, height] = image.size();
        let mut texels = image.read_rgba8(gpu).map_err(|_| Error::OutOfMemory)?;
        texels.iter_mut().for_each(|texel| texel.swap(0, 2));
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width as i32,
            biHeight: height as i32,
            biPlanes: 1,
            biBitCount: 32,
            ..Default::default()
        };
        let info = BITMAPINFO { bmiHeader: header, ..Default::default() };
        // SAFETY: the header describes the texels.
        unsafe {
            let dc = GetDC(self.handle as HWND);
            if dc.is_null() {
                return Err(Error::Window("the window is gone".to_owned()));
            }
            SetDIBitsToDevice(dc, 0, 0, width, height, 0, 0, 0, height, texels.as_ptr().cast(), &info, DIB_RGB_COLORS);
            ReleaseDC(self.handle as HWND, dc);
        }
        Ok(Shown::Copied)
    }
}

unsafe fn current() -> Outcome<Arc<Window>> {
    look_up(context::handles(Interface::Wgl).draw as HDC).map_err(|_| ERROR_DC_NOT_FOUND)
}

exports! {
    /// A window's format is set once.
    fn wglSetPixelFormat(dc: HDC, format: i32, _descriptor: *const PIXELFORMATDESCRIPTOR) -> BOOL {
        attempt(|| {
            let (config, handle) = (format::look_up(format)?, WindowFromDC(dc) as usize);
            WINDOWS.remove_if(|_, window| IsWindow(window.handle as HWND) == 0);
            if let Ok(window) = look_up(dc) {
                return ensure(window.format == format, ERROR_INVALID_PIXEL_FORMAT);
            }
            let gpu = process::gpu().ok_or(ERROR_NO_SYSTEM_RESOURCES)?;
            let screen = WindowScreen::new(handle, &gpu);
            let size = screen.client_size().ok_or(ERROR_INVALID_HANDLE)?;
            let surface = context::new_surface(gpu, config, size, Some(Box::new(screen)));
            WINDOWS.add(Window { handle, format, surface });
            Ok(())
        })
    }

    fn wglGetPixelFormat(dc: HDC) -> i32 {
        call(|| look_up(dc).map(|window| window.format))
    }

    fn wglSwapBuffers(dc: HDC) -> BOOL {
        attempt(|| ensure(context::swap(&look_up(dc)?.surface), ERROR_INVALID_OPERATION))
    }

    fn wglSwapLayerBuffers(dc: HDC, planes: u32) -> BOOL {
        if planes & WGL_SWAP_MAIN_PLANE != 0 { wglSwapBuffers(dc) } else { refuse() }
    }

    /// Returns a bit for each window that was swapped.
    fn wglSwapMultipleBuffers(count: u32, swaps: *const WGLSWAP) -> u32 {
        let count = if swaps.is_null() { 0 } else { count.min(16) };
        (0..count).map(|index| (wglSwapBuffers((*swaps.add(index as usize)).hdc) as u32) << index).sum()
    }

    fn wglSwapIntervalEXT(interval: i32) -> BOOL {
        attempt(|| {
            current()?.surface.lock().pacing.asked = Some(interval.min(MOST_INTERVAL).try_into().map_err(|_| ERROR_INVALID_DATA)?);
            Ok(())
        })
    }

    fn wglGetSwapIntervalEXT() -> i32 {
        call(|| Ok(current()?.surface.lock().pacing.asked.unwrap_or(1) as i32))
    }
}
