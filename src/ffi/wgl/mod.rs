//! WGL, with the pixel-format and swap functions that gdi32 forwards to opengl32.

mod context;
mod font;
mod format;
mod window;

use std::ffi::{CStr, c_char, c_void};

use windows_sys::Win32::Foundation::{ERROR_NOT_SUPPORTED, SetLastError};
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::core::BOOL;

use super::export::{Export, Zero, find};

pub static TABLES: [&[Export]; 5] = [EXPORTS, context::EXPORTS, font::EXPORTS, format::EXPORTS, window::EXPORTS];

const EXTENSIONS: &CStr = c"WGL_ARB_create_context WGL_ARB_extensions_string WGL_ARB_multisample WGL_ARB_pixel_format \
    WGL_EXT_extensions_string WGL_EXT_swap_control";

/// The error is a code for `GetLastError`.
type Outcome<T = ()> = Result<T, u32>;

fn ensure(condition: bool, error: u32) -> Outcome {
    if condition { Ok(()) } else { Err(error) }
}

fn call<R: Zero>(body: impl FnOnce() -> Outcome<R>) -> R {
    // SAFETY: this only sets a value of the thread's.
    body().inspect_err(|&error| unsafe { SetLastError(error) }).unwrap_or(R::ZERO)
}

/// Like [`call`], for one that returns whether it worked.
fn attempt(body: impl FnOnce() -> Outcome) -> BOOL {
    call(|| body().map(|()| 1))
}

fn refuse() -> BOOL {
    attempt(|| Err(ERROR_NOT_SUPPORTED))
}

exports! {
    fn wglGetProcAddress(name: *const c_char) -> *const c_void {
        find(name)
    }

    fn wglGetExtensionsStringARB(_dc: HDC) -> *const c_char {
        EXTENSIONS.as_ptr()
    }

    fn wglGetExtensionsStringEXT() -> *const c_char {
        EXTENSIONS.as_ptr()
    }

    // No format has overlay or underlay planes.
    fn wglDescribeLayerPlane(_dc: HDC, _format: i32, _plane: i32, _size: u32, _out: usize) -> BOOL { refuse() }
    fn wglGetLayerPaletteEntries(_dc: HDC, _plane: i32, _start: i32, _count: i32, _out: usize) -> i32 { refuse() }
    fn wglSetLayerPaletteEntries(_dc: HDC, _plane: i32, _start: i32, _count: i32, _colors: usize) -> i32 { refuse() }
    fn wglRealizeLayerPalette(_dc: HDC, _plane: i32, _realize: BOOL) -> BOOL { refuse() }

    // These are undocumented, and serve Windows's own drivers and its printing of metafiles.
    fn wglGetDefaultProcAddress(_name: *const c_char) -> usize { 0 }
    fn glDebugEntry(_first: u32, _second: u32) -> i32 { refuse() }
    fn GlmfBeginGlsBlock(_dc: HDC) -> BOOL { refuse() }
    fn GlmfCloseMetaFile(_dc: HDC) -> BOOL { refuse() }
    fn GlmfEndGlsBlock(_dc: HDC) -> BOOL { refuse() }
    fn GlmfEndPlayback(_dc: HDC) -> BOOL { refuse() }
    fn GlmfInitPlayback(_dc: HDC, _header: usize, _bounds: usize) -> BOOL { refuse() }
    fn GlmfPlayGlsRecord(_dc: HDC, _size: u32, _record: usize, _bounds: usize) -> BOOL { refuse() }
}
