//! What WGL says of itself, and the functions that have nothing to act on.

use std::ffi::{CStr, c_char};

use super::status::*;

const EXTENSIONS: &CStr =
    c"WGL_ARB_create_context WGL_ARB_extensions_string WGL_ARB_framebuffer_sRGB WGL_ARB_make_current_read \
    WGL_ARB_multisample WGL_ARB_pbuffer WGL_ARB_pixel_format WGL_EXT_extensions_string WGL_EXT_framebuffer_sRGB \
    WGL_EXT_swap_control";

exports! {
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

    // The functions below are undocumented, and serve Windows's own drivers and its printing of metafiles.
    fn wglGetDefaultProcAddress(_name: *const c_char) -> usize { 0 }
    fn glDebugEntry(_first: u32, _second: u32) -> i32 { refuse() }
    fn GlmfBeginGlsBlock(_dc: HDC) -> BOOL { refuse() }
    fn GlmfCloseMetaFile(_dc: HDC) -> BOOL { refuse() }
    fn GlmfEndGlsBlock(_dc: HDC) -> BOOL { refuse() }
    fn GlmfEndPlayback(_dc: HDC) -> BOOL { refuse() }
    fn GlmfInitPlayback(_dc: HDC, _header: usize, _bounds: usize) -> BOOL { refuse() }
    fn GlmfPlayGlsRecord(_dc: HDC, _size: u32, _record: usize, _bounds: usize) -> BOOL { refuse() }
}
