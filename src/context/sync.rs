//! Fences (ARB_sync). Each is known by a number, as other objects are.

use std::time::Duration;

use super::Context;
use crate::gl::enums::{SyncQuery, WaitResult};
use crate::gl::fault::{GlError, InvalidValue, Outcome};
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, constants};
use crate::gpu::Fence;

impl Context {
    fn fence(&self, name: u32) -> Outcome<Fence> {
        self.shared.fences.lock().get(name).ok_or(InvalidValue.because("there is no such fence"))
    }

    /// Sends pending work to the device, and makes a fence that is signalled once that is done.
    #[doc(alias = "glFenceSync")]
    pub fn fence_sync(&mut self) -> Result<u32, GlError> {
        self.query(Command::FenceSync, |gl| {
            let (fence, mut fences) = (gl.engine.batcher.fence()?, gl.shared.fences.lock());
            let name = fences.generate(1)?[0];
            fences.insert(name, fence);
            Ok(name)
        })
    }

    /// Whether `name` is a fence's.
    #[doc(alias = "glIsSync")]
    pub fn is_sync(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsSync, |gl| Ok(gl.fence(name).is_ok()))
    }

    /// Deletes a fence; or with 0, none.
    #[doc(alias = "glDeleteSync")]
    pub fn delete_sync(&mut self, name: u32) {
        self.execute(Command::DeleteSync, |gl| match name {
            0 => Ok(()),
            _ => gl.fence(name).map(|_| drop(gl.shared.fences.lock().remove(name))),
        });
    }

    /// Waits until a fence is signalled, or the time is up.
    #[doc(alias = "glClientWaitSync")]
    pub fn client_wait_sync(&mut self, name: u32, timeout: Duration) -> Result<WaitResult, GlError> {
        self.query(Command::ClientWaitSync, |gl| {
            let fence = gl.fence(name)?;
            Ok(match fence.wait(gl.gpu(), Duration::ZERO) {
                true => WaitResult::AlreadySignaled,
                false if !timeout.is_zero() && fence.wait(gl.gpu(), timeout) => WaitResult::ConditionSatisfied,
                false => WaitResult::TimeoutExpired,
            })
        })
    }

    /// Makes later commands wait for a fence. They always do, since contexts that share objects share one queue.
    #[doc(alias = "glWaitSync")]
    pub fn wait_sync(&mut self, name: u32) {
        self.execute(Command::WaitSync, |gl| gl.fence(name).map(drop));
    }

    /// A property of a fence.
    #[doc(alias = "glGetSynciv")]
    pub fn get_sync(&mut self, name: u32, query: SyncQuery) -> Result<Value, GlError> {
        self.query(Command::GetSync, |gl| {
            let fence = gl.fence(name)?;
            let number = match query {
                SyncQuery::ObjectType => constants::SYNC_FENCE,
                SyncQuery::Status if fence.wait(gl.gpu(), Duration::ZERO) => constants::SIGNALED,
                SyncQuery::Status => constants::UNSIGNALED,
                SyncQuery::Condition => constants::SYNC_GPU_COMMANDS_COMPLETE,
                SyncQuery::Flags => 0,
            };
            Ok(number.to_value())
        })
    }
}
