//! Marks in the queue of submitted work.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::Device;

/// Clones are the same fence.
#[derive(Clone, Debug, Default)]
pub struct Fence {
    submission: Option<wgpu::SubmissionIndex>,
    is_passed: Arc<AtomicBool>,
}

impl Fence {
    /// Submits all queued commands, and returns a fence that follows them.
    pub(in crate::gpu) fn after_queued_work(device: &Device) -> Self {
        let submission = device.submit();
        Self { is_passed: Arc::new(submission.is_none().into()), submission }
    }

    /// Returns whether the commands before the fence finish within `timeout`. On a lost device they count as finished.
    pub fn wait(&self, device: &Device, timeout: Duration) -> bool {
        let wait =
            || device.poll(wgpu::PollType::Wait { submission_index: self.submission.clone(), timeout: Some(timeout) });
        let is_passed = self.is_passed.load(Ordering::Relaxed) || device.is_lost() || wait();
        self.is_passed.fetch_or(is_passed, Ordering::Relaxed) || is_passed
    }
}
