//! Asking Xlib for events. Whether one has arrived yet would decide what a frame shows, or whether it is drawn twice; so
//! the server first answers all that it has been sent.

use std::ffi::{CStr, c_int, c_void};

/// `XEventsQueued`'s mode that does no input or output.
const QUEUED_ALREADY: c_int = 0;

/// Calls a function of the caller's Xlib, which may have been loaded where `RTLD_NEXT` does not look.
unsafe fn call(name: &CStr, display: *mut c_void, argument: c_int) -> c_int {
    let xlib = libc::dlopen(c"libX11.so.6".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
    let function: Option<unsafe extern "C-unwind" fn(*mut c_void, c_int) -> c_int> =
        std::mem::transmute(libc::dlsym(if xlib.is_null() { libc::RTLD_NEXT } else { xlib }, name.as_ptr()));
    function.map_or(0, |function| function(display, argument))
}

#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn XEventsQueued(display: *mut c_void, mode: c_int) -> c_int {
    if mode != QUEUED_ALREADY && !crate::threads::is_ours() {
        call(c"XSync", display, 0);
    }
    call(c"XEventsQueued", display, mode)
}

#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn XPending(display: *mut c_void) -> c_int {
    const QUEUED_AFTER_FLUSH: c_int = 2;
    XEventsQueued(display, QUEUED_AFTER_FLUSH)
}
