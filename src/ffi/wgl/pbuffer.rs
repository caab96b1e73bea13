//! WGL_ARB_pbuffer. A pbuffer has a memory DC for programs to know it by.

use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::{CreateCompatibleDC, DeleteDC};

use super::canvas::{CANVASES, Canvas, Owner};
use super::format;
use super::status::*;
use crate::ffi::convert::put;
use crate::ffi::system::{context, known_pairs, process, value_of};

const LARGEST: i32 = 0x2033;
const WIDTH: i32 = 0x2034;
const HEIGHT: i32 = 0x2035;
const LOST: i32 = 0x2036;

/// The pbuffer's device context, and its size.
fn look_up(handle: usize) -> Outcome<(usize, [u32; 2])> {
    match CANVASES.get(handle).as_deref() {
        Some(Canvas { owner: Owner::Pbuffer(dc), drawable, .. }) => Ok((*dc, drawable.lock().size())),
        _ => Err(ERROR_INVALID_HANDLE),
    }
}

exports! {
    fn wglCreatePbufferARB(_dc: HDC, format: i32, width: i32, height: i32, list: *const i32) -> usize {
        call(|| {
            let config = format::look_up(format)?;
            let attributes = known_pairs(list, 0, |name| name == LARGEST).ok_or(ERROR_INVALID_DATA)?;
            ensure(width > 0 && height > 0, ERROR_INVALID_DATA)?;
            let gpu = process::gpu().ok_or(ERROR_NO_SYSTEM_RESOURCES)?;
            let size = [width as u32, height as u32];
            let fits = value_of(&attributes, LARGEST).unwrap_or(0) != 0 || size.iter().all(|&side| side <= gpu.limits.size);
            let dc = if fits { CreateCompatibleDC(std::ptr::null_mut()) as usize } else { 0 };
            ensure(dc != 0, ERROR_NO_SYSTEM_RESOURCES)?;
            Ok(CANVASES.add(Canvas { owner: Owner::Pbuffer(dc), format, drawable: context::new_drawable(gpu, config, size, None) }))
        })
    }

    fn wglGetPbufferDCARB(handle: usize) -> usize {
        call(|| look_up(handle).map(|(dc, _)| dc))
    }

    /// The DC lasts as long as the pbuffer does.
    fn wglReleasePbufferDCARB(handle: usize, dc: HDC) -> i32 {
        attempt(|| ensure(look_up(handle)?.0 == dc as usize, ERROR_DC_NOT_FOUND))
    }

    fn wglDestroyPbufferARB(handle: usize) -> BOOL {
        attempt(|| {
            DeleteDC(look_up(handle)?.0 as HDC);
            CANVASES.remove(handle);
            Ok(())
        })
    }

    fn wglQueryPbufferARB(handle: usize, name: i32, out: *mut i32) -> BOOL {
        attempt(|| {
            let [width, height] = look_up(handle)?.1.map(|side| side as i32);
            value_of(&[(WIDTH, width), (HEIGHT, height), (LOST, 0)], name).map(|value| put(out, value)).ok_or(ERROR_INVALID_DATA)
        })
    }
}
