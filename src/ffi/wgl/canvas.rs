//! What a DC draws to once it has a pixel format: a window, a bitmap or a pbuffer.

use std::sync::Arc;

use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::Graphics::OpenGL::PIXELFORMATDESCRIPTOR;
use windows_sys::Win32::UI::WindowsAndMessaging::IsWindow;

use super::format;
use super::gdi::BitmapSurface;
use super::status::*;
use super::window::WindowSurface;
use crate::ffi::system::config::MOST_INTERVAL;
use crate::ffi::system::context::{self, Interface, SharedDrawable};
use crate::ffi::system::{Registry, process};
use crate::gpu::Surface;

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    /// All of a window's DCs draw to it.
    Window(usize),
    /// Each of these is known by its memory DC.
    Bitmap(usize),
    Pbuffer(usize),
}

pub struct Canvas {
    pub owner: Owner,
    pub format: i32,
    pub drawable: SharedDrawable,
}

pub static CANVASES: Registry<Canvas> = Registry::new();

unsafe fn owner_of(dc: HDC) -> Outcome<Owner> {
    match WindowFromDC(dc) as usize {
        0 => ensure(GetObjectType(dc) == OBJ_MEMDC as u32, ERROR_INVALID_HANDLE).map(|()| Owner::Bitmap(dc as usize)),
        window => Ok(Owner::Window(window)),
    }
}

pub unsafe fn look_up(dc: HDC) -> Outcome<Arc<Canvas>> {
    let owners = [owner_of(dc)?, Owner::Pbuffer(dc as usize)];
    CANVASES.find(|canvas| owners.contains(&canvas.owner)).map(|(_, canvas)| canvas).ok_or(ERROR_INVALID_PIXEL_FORMAT)
}

impl Canvas {
    /// Nothing tells us when a window or a DC is destroyed.
    unsafe fn is_gone(&self) -> bool {
        match self.owner {
            Owner::Window(window) => IsWindow(window as HWND) == 0,
            Owner::Bitmap(dc) => GetObjectType(dc as HDC) != OBJ_MEMDC as u32,
            Owner::Pbuffer(_) => false,
        }
    }

    /// A bitmap is the colour buffer, so drawing starts from what it holds.
    pub fn import_native_drawing(&self) -> Outcome {
        let Owner::Bitmap(dc) = self.owner else { return Ok(()) };
        let loaded = context::with_drawable(&self.drawable, |drawable, batcher| {
            let texels = BitmapSurface::new(dc).texels(drawable.size());
            texels.map_or(Ok(()), |texels| drawable.load_front(batcher, texels.into()))
        });
        loaded.map_err(|_| ERROR_NO_SYSTEM_RESOURCES)
    }
}

unsafe fn set_format(dc: HDC, format: i32) -> Outcome {
    let (config, owner) = (format::look_up(format)?, owner_of(dc)?);
    CANVASES.remove_if(|_, canvas| canvas.is_gone());
    if let Ok(canvas) = look_up(dc) {
        return ensure(canvas.format == format, ERROR_INVALID_PIXEL_FORMAT);
    }
    let gpu = process::gpu().ok_or(ERROR_NO_SYSTEM_RESOURCES)?;
    let (size, surface): (_, Box<dyn Surface>) = if let Owner::Window(window) = owner {
        let surface = WindowSurface::new(window, &gpu, config.double_buffered);
        (surface.client_size(), Box::new(surface))
    } else {
        ensure(!config.double_buffered, ERROR_INVALID_PIXEL_FORMAT)?;
        (BitmapSurface::new(dc as usize).size(), Box::new(BitmapSurface::new(dc as usize)))
    };
    let drawable = context::new_drawable(gpu, config, size.ok_or(ERROR_INVALID_HANDLE)?, Some(surface));
    CANVASES.add(Canvas { owner, format, drawable });
    Ok(())
}

unsafe fn current() -> Outcome<Arc<Canvas>> {
    look_up(context::handles(Interface::Wgl).draw as HDC).map_err(|_| ERROR_DC_NOT_FOUND)
}

exports! {
    /// A format is set once.
    fn wglSetPixelFormat(dc: HDC, format: i32, _descriptor: *const PIXELFORMATDESCRIPTOR) -> BOOL {
        attempt(|| set_format(dc, format))
    }

    fn wglGetPixelFormat(dc: HDC) -> i32 {
        call(|| look_up(dc).map(|canvas| canvas.format))
    }

    fn wglSwapBuffers(dc: HDC) -> BOOL {
        attempt(|| ensure(context::swap(&look_up(dc)?.drawable), ERROR_INVALID_OPERATION))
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
            current()?.drawable.lock().pacing.asked = Some(interval.min(MOST_INTERVAL).try_into().map_err(|_| ERROR_INVALID_DATA)?);
            Ok(())
        })
    }

    fn wglGetSwapIntervalEXT() -> i32 {
        call(|| Ok(current()?.drawable.lock().pacing.asked.unwrap_or(1) as i32))
    }
}
