//! EGL 1.5 for desktop GL, on X11, on Wayland, and with no window system.

mod config;
mod context;
mod display;
mod surface;
mod sync;
mod vendor;
mod wayland;

use std::cell::Cell;
use std::ffi::{c_char, c_void};

use super::export::{Export, Zero, find};

pub static TABLES: [&[Export]; 6] =
    [EXPORTS, config::EXPORTS, context::EXPORTS, display::EXPORTS, surface::EXPORTS, sync::EXPORTS];

type Boolean = u32;

const NONE: i32 = 0x3038;
const OPENGL_API: u32 = 0x30a2;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Status {
    Success = 0x3000,
    NotInitialized = 0x3001,
    BadAccess = 0x3002,
    BadAlloc = 0x3003,
    BadAttribute = 0x3004,
    BadConfig = 0x3005,
    BadContext = 0x3006,
    BadDisplay = 0x3008,
    BadMatch = 0x3009,
    BadNativePixmap = 0x300a,
    BadNativeWindow = 0x300b,
    BadParameter = 0x300c,
    BadSurface = 0x300d,
    ContextLost = 0x300e,
    BadDevice = 0x322b,
}

type Outcome<T = ()> = Result<T, Status>;

fn ensure(condition: bool, status: Status) -> Outcome {
    if condition { Ok(()) } else { Err(status) }
}

thread_local! {
    static STATUS: Cell<Status> = const { Cell::new(Status::Success) };
    /// Without OpenGL ES, a thread starts with no API bound.
    static API: Cell<u32> = const { Cell::new(NONE as u32) };
}

/// Runs a call, and leaves its status for `eglGetError`.
fn call<R: Zero>(body: impl FnOnce() -> Outcome<R>) -> R {
    let outcome = body();
    STATUS.set(outcome.as_ref().err().copied().unwrap_or(Status::Success));
    outcome.unwrap_or(R::ZERO)
}

/// Like [`call`], for one that returns whether it worked.
fn attempt(body: impl FnOnce() -> Outcome) -> Boolean {
    call(|| body().map(|()| 1))
}

exports! {
    fn eglGetError() -> i32 {
        STATUS.replace(Status::Success) as i32
    }

    fn eglBindAPI(api: u32) -> Boolean {
        attempt(|| ensure(api == OPENGL_API, Status::BadParameter).map(|()| API.set(api)))
    }

    fn eglQueryAPI() -> u32 {
        call(|| Ok(API.get()))
    }

    fn eglGetProcAddress(name: *const c_char) -> *const c_void {
        call(|| Ok(find(name)))
    }
}
