//! The GL entry points, which `cargo xtask codegen` lists.

use std::ffi::c_void;

use super::adapt;
use super::convert::*;
use super::session::run_command;
use crate::gl::Command;

macro_rules! entry_points {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? = $command:ident, |$gl:ident| $call:expr;)*) => {
        exports! { in catch: $(
            fn $name($($argument: $type),*) $(-> $result)? {
                run_command(Command::$command, |$gl| $call)
            }
        )*}
    };
}

include!("generated/entry_points.rs");

/// Every other command that the system's libGL exports, the imaging subset among them.
#[cfg(unix)]
pub mod unsupported {
    include!("generated/unsupported.rs");
}
