//! Command encoders wait here, in order, until a result is needed or enough has been queued. So a frame is a few
//! submissions, however the program mixes its uploads, copies and draws.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use super::staging::Staging;
use super::{Device, exit};
use crate::gl::fault::Outcome;

/// wgpu makes up to three command buffers of each pass or encoder, and on Metal loses the device when 4,096 are
/// unsubmitted. A submission has at most about twice this many passes and encoders.
const MOST_PASSES: u32 = 256;
/// What a pass or an encoder is taken to cost a driver, in bytes.
const PASS_BYTES: u64 = 32 << 10;
/// Frames that may be unfinished when the program starts on another.
const FRAMES_IN_FLIGHT: usize = 2;

/// A command encoder that counts its passes.
pub struct Encoder {
    commands: wgpu::CommandEncoder,
    label: &'static str,
    pub passes: u32,
}

impl std::ops::Deref for Encoder {
    type Target = wgpu::CommandEncoder;

    fn deref(&self) -> &Self::Target {
        &self.commands
    }
}

impl std::ops::DerefMut for Encoder {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.commands
    }
}

#[derive(Default)]
pub struct Queue {
    recorded: Vec<Encoder>,
    /// The passes in `recorded`, with each encoder counted as one more.
    passes: u32,
    pub staging: Staging,
    last: Option<wgpu::SubmissionIndex>,
    /// Submissions that are not known to be finished, with the bytes that each holds.
    in_flight: VecDeque<(wgpu::SubmissionIndex, u64)>,
    /// The last submission of each frame that is not known to be finished.
    frames: VecDeque<wgpu::SubmissionIndex>,
}

impl Queue {
    fn push(&mut self, encoder: Encoder) {
        self.passes += 1 + encoder.passes;
        self.recorded.push(encoder);
    }

    /// The last queued encoder. What is recorded there follows all queued commands, and precedes any encoder that is
    /// still open.
    pub fn end(&mut self, device: &Device) -> &mut Encoder {
        if self.recorded.is_empty() {
            self.push(device.encoder("uploads"));
        }
        self.recorded.last_mut().expect("one was added")
    }

    /// Submits the queued encoders. Returns an earlier submission to wait for, if too many bytes are in flight.
    fn submit(&mut self, device: &Device) -> Option<wgpu::SubmissionIndex> {
        let recorded = std::mem::take(&mut self.recorded);
        let passes = std::mem::take(&mut self.passes);
        if recorded.is_empty() {
            return None;
        }
        let bytes = self.staging.bytes() + PASS_BYTES * u64::from(passes);
        let commands = Vec::from_iter(recorded.into_iter().map(|encoder| encoder.commands.finish()));
        self.last = self.staging.lend(|| device.raw_queue.submit(commands));
        if exit::has_begun() {
            device.wait_for(None);
        }
        self.in_flight.push_back((self.last.clone()?, bytes));
        let mut total = self.in_flight.iter().map(|(_, bytes)| bytes).sum::<u64>();
        let mut awaited = None;
        while total > device.tuning.bytes_in_flight && self.in_flight.len() > 1 {
            let (oldest, bytes) = self.in_flight.pop_front()?;
            (total, awaited) = (total - bytes, Some(oldest));
        }
        awaited
    }
}

impl Device {
    pub(in crate::gpu) fn encoder(&self, label: &'static str) -> Encoder {
        Encoder {
            commands: self.raw.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) }),
            label,
            passes: 0,
        }
    }

    /// Queues what `record` records, unless that fails.
    pub(in crate::gpu) fn run(&self, label: &'static str, record: impl FnOnce(&mut Encoder) -> Outcome) -> Outcome {
        let mut encoder = self.encoder(label);
        record(&mut encoder)?;
        self.enqueue(encoder);
        Ok(())
    }

    pub(in crate::gpu) fn enqueue(&self, encoder: Encoder) {
        let mut queue = self.queue.lock();
        queue.push(encoder);
        if queue.passes >= MOST_PASSES {
            drop(queue);
            self.submit();
        }
    }

    /// Queues the encoder and starts another if it has many passes. A caller that records any number calls this between
    /// them.
    pub(in crate::gpu) fn keep_short(&self, encoder: &mut Encoder) {
        if encoder.passes >= MOST_PASSES {
            self.enqueue(std::mem::replace(encoder, self.encoder(encoder.label)));
        }
    }

    /// Submits if enough has been staged.
    pub(in crate::gpu) fn submit_if_due(&self) {
        if self.queue.lock().staging.bytes() >= self.tuning.queued_bytes {
            self.submit();
        }
    }

    /// Submits a batch that has just been queued, if it is large or the device likes to start on each at once.
    pub(in crate::gpu) fn submit_batch(&self) {
        if self.tuning.submits_batches {
            self.submit();
        } else {
            self.submit_if_due();
        }
    }

    /// Sends all that is queued to the device. Returns the latest submission, unless that failed.
    pub(in crate::gpu) fn submit(&self) -> Option<wgpu::SubmissionIndex> {
        let mut queue = self.queue.lock();
        let (awaited, last) = (queue.submit(self), queue.last.clone());
        drop(queue);
        awaited.into_iter().for_each(|submission| self.wait_for(Some(submission)));
        last
    }

    /// Submits, and keeps the program from running more than a few frames ahead of the device.
    pub(in crate::gpu) fn end_frame(&self) {
        let last = self.submit();
        let mut queue = self.queue.lock();
        queue.frames.extend(last);
        let awaited = (queue.frames.len() > FRAMES_IN_FLIGHT).then(|| queue.frames.pop_front());
        drop(queue);
        awaited.into_iter().for_each(|submission| self.wait_for(submission));
    }

    /// Waits for one submission, or for all.
    pub(in crate::gpu) fn wait_for(&self, submission_index: Option<wgpu::SubmissionIndex>) {
        self.poll(wgpu::PollType::Wait { submission_index, timeout: None });
    }

    /// Polls the device. Returns false if a wait timed out.
    pub(in crate::gpu) fn poll(&self, how: wgpu::PollType) -> bool {
        // wgpu panics if the driver answers that the device is lost.
        match catch_unwind(AssertUnwindSafe(|| self.raw.poll(how))) {
            Ok(Err(wgpu::PollError::Timeout)) => return false,
            Ok(Ok(_)) => {}
            _ => self.lost.set(),
        }
        true
    }

    /// Whether all that has been submitted is done.
    pub fn is_idle(&self) -> bool {
        let last = self.queue.lock().last.clone();
        last.is_none() || self.poll(wgpu::PollType::Wait { submission_index: last, timeout: Some(Duration::ZERO) })
    }

    /// Waits until all that has been submitted is done.
    pub fn wait_until_idle(&self) {
        self.wait_for(None);
    }

    /// Waits until everything that has been queued is done.
    pub(in crate::gpu) fn finish(&self) {
        self.submit();
        self.wait_for(None);
    }
}
