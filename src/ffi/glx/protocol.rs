//! What GLX's functions have in common: its types, its errors, and reporting those as Xlib would.

use std::ffi::c_int;
use std::sync::{Arc, LazyLock};

use x11_dl::xlib;

use crate::ffi::export::Zero;
use crate::ffi::system::x11::{Display, XLIB};

pub type Dpy = *mut xlib::Display;
pub type Xid = xlib::XID;

/// An X error: the core protocol's, or GLX's.
#[derive(Clone, Copy, Debug)]
pub enum XError {
    Core(u8),
    Glx(u8),
}

pub const BAD_VALUE: XError = XError::Core(xlib::BadValue);
pub const BAD_MATCH: XError = XError::Core(xlib::BadMatch);
pub const BAD_ACCESS: XError = XError::Core(xlib::BadAccess);
pub const BAD_ALLOC: XError = XError::Core(xlib::BadAlloc);
pub const BAD_CONTEXT: XError = XError::Glx(0);
pub const BAD_CONTEXT_STATE: XError = XError::Glx(1);
pub const BAD_DRAWABLE: XError = XError::Glx(2);
pub const BAD_PIXMAP: XError = XError::Glx(3);
pub const BAD_FB_CONFIG: XError = XError::Glx(9);
pub const BAD_PBUFFER: XError = XError::Glx(10);
pub const BAD_WINDOW: XError = XError::Glx(12);
pub const BAD_PROFILE: XError = XError::Glx(13);

pub fn ensure(condition: bool, error: XError) -> Result<(), XError> {
    if condition { Ok(()) } else { Err(error) }
}

/// The minor opcodes that errors are reported under.
#[derive(Clone, Copy)]
pub enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// The major opcode, first event and first error: the server's, or if it has no GLX, numbers that no extension gets.
pub unsafe fn extension_codes(dpy: Dpy) -> [c_int; 3] {
    let [mut opcode, mut event, mut error] = [0; 3];
    let has_glx = XLIB
        .as_ref()
        .is_some_and(|xlib| (xlib.XQueryExtension)(dpy, c"GLX".as_ptr(), &mut opcode, &mut event, &mut error) != 0);
    if has_glx { [opcode, event, error] } else { [255, 126, 240] }
}

/// Hands an error to the program's handler, as Xlib would if it came from the server.
pub unsafe fn report(dpy: Dpy, request: Request, resource: Xid, error: XError) {
    type Handler = unsafe extern "C" fn(Dpy, *mut xlib::XErrorEvent) -> c_int;
    // Xlib's own variable is read, because the only public way to learn the handler is to replace it.
    static X11: LazyLock<Option<libloading::Library>> =
        LazyLock::new(|| unsafe { libloading::Library::new("libX11.so.6") }.ok());
    let (Some(library), Some(xlib)) = (X11.as_ref(), XLIB.as_ref()) else { return };
    let [opcode, _, first_error] = extension_codes(dpy);
    let error_code = match error {
        XError::Core(code) => code,
        XError::Glx(code) => first_error as u8 + code,
    };
    let serial = (xlib.XLastKnownRequestProcessed)(dpy);
    let mut event = xlib::XErrorEvent {
        type_: 0,
        display: dpy,
        resourceid: resource,
        serial,
        error_code,
        request_code: opcode as u8,
        minor_code: request as u8,
    };
    let installed = library.get::<*const Option<Handler>>(b"_XErrorFunction").ok().and_then(|variable| **variable);
    if let Some(handler) = installed.or_else(|| library.get::<Handler>(b"_XDefaultError").ok().map(|handler| *handler))
    {
        handler(dpy, &mut event);
    }
}

/// Runs a request on a display. If it fails, the error is reported, after every lock is released.
pub unsafe fn request<R: Zero>(
    dpy: Dpy,
    request: Request,
    resource: Xid,
    body: impl FnOnce(&Arc<Display>) -> Result<R, XError>,
) -> R {
    let Some(display) = Display::of(dpy) else { return R::ZERO };
    body(&display).unwrap_or_else(|error| {
        report(dpy, request, resource, error);
        R::ZERO
    })
}
