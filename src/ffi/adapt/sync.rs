//! Adapters for fences, whose pointers are their names.

use std::time::Duration;

use crate::GlEnum;
use crate::ffi::convert::*;
use crate::ffi::session::Session;
use crate::gl::fault::{InvalidValue, Outcome, accept, require};
use crate::gl::{Command, constants as c};

pub fn fence_sync(gl: &mut Session, condition: u32, flags: u32) -> Outcome<usize> {
    accept(condition == c::SYNC_GPU_COMMANDS_COMPLETE, condition, "a fence has no such condition")?;
    require(flags == 0, InvalidValue, "a fence has no flags")?;
    Ok(gl.fence_sync().unwrap_or(0) as usize)
}

/// Making the fence flushed all that came before it.
pub fn client_wait_sync(gl: &mut Session, fence: usize, flags: u32, nanoseconds: u64) -> Outcome<u32> {
    if flags & !c::SYNC_FLUSH_COMMANDS_BIT != 0 {
        gl.reject(Command::ClientWaitSync, InvalidValue.because("the flags have an unknown bit"));
        return Ok(c::WAIT_FAILED);
    }
    Ok(gl.client_wait_sync(arg(fence)?, Duration::from_nanos(nanoseconds)).map_or(c::WAIT_FAILED, GlEnum::to_gl))
}

pub fn wait_sync(gl: &mut Session, fence: usize, flags: u32, timeout: u64) -> Outcome {
    require(flags == 0 && timeout == u64::MAX, InvalidValue, "the wait takes no flags and no timeout")?;
    answer(gl.wait_sync(arg(fence)?))
}

pub unsafe fn get_sync(
    gl: &mut Session,
    fence: usize,
    name: u32,
    room: i32,
    count: *mut i32,
    out: *mut i32,
) -> Outcome {
    let room: usize = arg(room)?;
    if let Ok(value) = gl.get_sync(arg(fence)?, arg(name)?) {
        put_all(out, value.integers().into_iter().take(room));
        put(count, room.min(1) as i32);
    }
    Ok(())
}
