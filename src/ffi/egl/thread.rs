//! What EGL's functions have in common: its types, and the status and the API that each thread has.

use std::cell::Cell;
use std::sync::OnceLock;

use crate::ffi::export::Zero;
use crate::ffi::system::report::refuse;

pub type Boolean = u32;

pub const NONE: i32 = 0x3038;
pub const OPENGL_API: u32 = 0x30a2;
pub const NO_OPENGL_ES: &str = "it asked for OpenGL ES, which glbegin lacks";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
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

pub type Outcome<T = ()> = Result<T, Status>;

pub fn ensure(condition: bool, status: Status) -> Outcome {
    if condition { Ok(()) } else { Err(status) }
}

pub fn require_opengl(api: u32, status: Status) -> Outcome {
    ensure(api == OPENGL_API, status).inspect_err(|_| refuse(NO_OPENGL_ES.to_owned()))
}

thread_local! {
    static STATUS: Cell<Status> = const { Cell::new(Status::Success) };
    /// Without OpenGL ES, a thread starts with no API bound.
    pub static API: Cell<u32> = const { Cell::new(NONE as u32) };
}

/// Present under libglvnd, whose `eglGetError` asks the vendor that was called last. It says that that was us: a Vulkan
/// driver may have called another through libEGL meanwhile.
pub static CLAIM_STATUS: OnceLock<fn()> = OnceLock::new();

/// Runs a call, and leaves its status for `eglGetError`.
pub fn call<R: Zero>(body: impl FnOnce() -> Outcome<R>) -> R {
    let outcome = body();
    STATUS.set(outcome.as_ref().err().copied().unwrap_or(Status::Success));
    if let Some(claim) = CLAIM_STATUS.get() {
        claim();
    }
    outcome.unwrap_or(R::ZERO)
}

/// Like [`call`], for one that returns whether it worked.
pub fn attempt(body: impl FnOnce() -> Outcome) -> Boolean {
    call(|| body().map(|()| 1))
}

exports! {
    fn eglGetError() -> i32 {
        STATUS.replace(Status::Success) as i32
    }

    fn eglBindAPI(api: u32) -> Boolean {
        attempt(|| require_opengl(api, Status::BadParameter).map(|()| API.set(api)))
    }

    fn eglQueryAPI() -> u32 {
        call(|| Ok(API.get()))
    }
}
