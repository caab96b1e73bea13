//! Initializing a display, and terminating it with all that it has.

use std::sync::atomic::Ordering;

use super::display::DISPLAYS;
use super::thread::*;
use super::{context, surface, sync};
use crate::ffi::convert::put;

exports! {
    fn eglInitialize(handle: usize, major: *mut i32, minor: *mut i32) -> Boolean {
        attempt(|| {
            let display = DISPLAYS.get(handle).ok_or(Status::BadDisplay)?;
            display.gpu().ok_or(Status::NotInitialized)?;
            display.is_initialized.store(true, Ordering::Relaxed);
            put(major, 1);
            put(minor, 5);
            Ok(())
        })
    }

    fn eglTerminate(handle: usize) -> Boolean {
        attempt(|| {
            DISPLAYS.get(handle).ok_or(Status::BadDisplay)?.is_initialized.store(false, Ordering::Relaxed);
            context::CONTEXTS.remove_if(|_, context| context.display == handle);
            surface::SURFACES.remove_if(|_, surface| surface.display == handle);
            sync::FENCES.remove_if(|_, display| *display == handle);
            Ok(())
        })
    }
}
