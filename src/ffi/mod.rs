//! The C library: the generated GL entry points, and the window systems' interfaces.
//!
//! An entry point converts its arguments, calls one method of the current context, and holds no GL logic.
//! Imports run one way: `vendor`, `lookup`, the interfaces, `system` and `adapt`, `session`, `convert`, `export`, `entry`, `float_guard`.
//!
//! # Safety
//!
//! Every exported function, and every `unsafe fn` below them, trusts its caller as the C specifications do: a pointer
//! that is not null is valid for the bytes that the command reads or writes. Nothing else is trusted; handles are
//! looked up before use.

#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_snake_case, clippy::missing_safety_doc)]
#![allow(clippy::unit_arg, reason = "every result goes through `answer`, whether or not there is one")]

#[macro_use]
mod entry;
#[macro_use]
mod export;
#[macro_use]
mod session;

mod adapt;
mod convert;
mod egl;
mod float_guard;
mod gl;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod glx;
mod lookup;
#[cfg(unix)]
mod osmesa;
mod system;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod vendor;
#[cfg(windows)]
mod wgl;
