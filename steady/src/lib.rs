//! The clocks of `glbegin run --steady`. Preloaded, this library takes the place of the C library's clocks, waits and
//! timers, so that what a program draws does not depend on how fast it runs.
//!
//! Time moves only through the drawing thread, which is the one that showed the last frame:
//!
//! - a frame moves it to the next sixtieth of a second, as waiting for a display would;
//! - a wait takes its real time, and if it times out, moves it to the wait's end;
//! - reading it a thousand times in vain moves it by a millisecond.
//!
//! Other threads move it in the last two ways only while the drawing thread is blocked. glbegin's calls, and the threads
//! that they start, get the real functions.
//!
//! # Safety
//!
//! Each export trusts its caller as the C function of its name does. A thread may be cancelled in any wait, so they are
//! `C-unwind`, and hold nothing that must be dropped.

#![cfg(all(target_os = "linux", target_env = "gnu"))]
#![allow(unsafe_code, unsafe_op_in_unsafe_fn, clippy::missing_safety_doc)]
#![allow(clippy::unnecessary_cast, reason = "the C types differ in width between targets")]

#[macro_use]
mod interpose;

mod clock;
mod readers;
mod threads;
mod timers;
mod waits;
mod xlib;

/// What glbegin calls first, with a function that says whether this thread is in one of its calls. It calls the result
/// after each frame.
#[unsafe(no_mangle)]
pub extern "C" fn glbegin_steady_connect(is_in_call: extern "C" fn() -> bool) -> extern "C" fn() {
    threads::IS_IN_CALL.get_or_init(|| is_in_call);
    extern "C" fn end_frame() {
        threads::become_drawing_thread();
        clock::end_frame();
    }
    end_frame
}
