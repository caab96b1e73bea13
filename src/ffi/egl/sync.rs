//! Fences and images. A fence waits for the context's work as it is made, and so is signalled from the start.

use super::display;
use super::thread::*;
use crate::ffi::convert::put;
use crate::ffi::system::context::{self, Interface};
use crate::ffi::system::{Registry, attribute_pairs, value_of};

const PRIOR_COMMANDS_COMPLETE: i32 = 0x30f0;
const STATUS_OF_SYNC: i32 = 0x30f1;
const SIGNALED: i32 = 0x30f2;
const CONDITION_SATISFIED: i32 = 0x30f6;
const TYPE: i32 = 0x30f7;
const CONDITION: i32 = 0x30f8;
const FENCE: i32 = 0x30f9;

/// Each holds its display.
pub static FENCES: Registry<usize> = Registry::new();

fn check(display: usize, handle: usize) -> Outcome {
    display::look_up(display)?;
    ensure(FENCES.get(handle).is_some_and(|owner| *owner == display), Status::BadParameter)
}

exports! {
    fn eglCreateSync(display: usize, kind: i32, list: *const isize) -> usize {
        call(|| {
            display::look_up(display)?;
            ensure(kind == FENCE, Status::BadParameter)?;
            ensure(attribute_pairs(list, NONE as isize).is_empty(), Status::BadAttribute)?;
            ensure(context::handles(Interface::Egl).display == display, Status::BadMatch)?;
            context::with_current(|gl| gl.finish());
            Ok(FENCES.add(display))
        })
    }

    fn eglDestroySync(display: usize, handle: usize) -> Boolean {
        attempt(|| check(display, handle).map(|()| drop(FENCES.remove(handle))))
    }

    fn eglClientWaitSync(display: usize, handle: usize, _flags: i32, _timeout: u64) -> i32 {
        call(|| check(display, handle).map(|()| CONDITION_SATISFIED))
    }

    fn eglWaitSync(display: usize, handle: usize, flags: i32) -> Boolean {
        attempt(|| check(display, handle).and(ensure(flags == 0, Status::BadParameter)))
    }

    fn eglGetSyncAttrib(display: usize, handle: usize, name: i32, out: *mut isize) -> Boolean {
        attempt(|| {
            check(display, handle)?;
            let value = value_of(&[(TYPE, FENCE), (STATUS_OF_SYNC, SIGNALED), (CONDITION, PRIOR_COMMANDS_COMPLETE)], name);
            value.map(|value| put(out, value as isize)).ok_or(Status::BadAttribute)
        })
    }

    /// OpenGL 2.1 has no way to use an image, so no target is accepted.
    fn eglCreateImage(display: usize, _context: usize, _target: u32, _buffer: usize, _list: *const isize) -> usize {
        call(|| display::look_up(display).and(Err(Status::BadParameter)))
    }

    fn eglDestroyImage(display: usize, _image: usize) -> Boolean {
        attempt(|| display::look_up(display).and(Err(Status::BadParameter)))
    }
}
