//! What WGL's functions have in common: how they fail.

use windows_sys::Win32::Foundation::{ERROR_NOT_SUPPORTED, SetLastError};
pub use windows_sys::Win32::Graphics::Gdi::HDC;
pub use windows_sys::core::BOOL;

use crate::ffi::export::Zero;

/// The error is a code for `GetLastError`.
pub type Outcome<T = ()> = Result<T, u32>;

pub fn ensure(condition: bool, error: u32) -> Outcome {
    if condition { Ok(()) } else { Err(error) }
}

pub fn call<R: Zero>(body: impl FnOnce() -> Outcome<R>) -> R {
    // SAFETY: this only sets a value of the thread's.
    body().inspect_err(|&error| unsafe { SetLastError(error) }).unwrap_or(R::ZERO)
}

/// Like [`call`], for one that returns whether it worked.
pub fn attempt(body: impl FnOnce() -> Outcome) -> BOOL {
    call(|| body().map(|()| 1))
}

pub fn refuse() -> BOOL {
    attempt(|| Err(ERROR_NOT_SUPPORTED))
}
