//! When a batch ends though nothing needs its result: to bound its memory, or to give an idle device some work.

use std::time::{Duration, Instant};

use super::Batcher;
use crate::gpu::Tuning;

/// Past any of these, the batch ends before more is added.
const MOST_BYTES: usize = 8 << 20;
const MOST_DRAWS: usize = 2048;
/// Rows are numbered in 16 bits, and one block may still add a material for each of its vertices.
const MOST_ROWS: usize = 60_000;

/// How long work waits before it is worth a batch of its own, and the bytes from one look at the clock to the next.
const EARLY_BATCH_DELAY: Duration = Duration::from_millis(2);
const CHECK_INTERVAL_BYTES: usize = 16 << 10;
/// The batches that may end early after the program has last waited.
const EARLY_BATCHES: u32 = 64;

pub(super) struct Budget {
    stream_bytes: usize,
    /// Streams of no more bytes are no reason to end the batch.
    next_check: usize,
    early_batches: u32,
    started: Instant,
}

impl Budget {
    pub fn new(&Tuning { stream_bytes, .. }: &Tuning) -> Self {
        Self { stream_bytes, next_check: stream_bytes, early_batches: 0, started: Instant::now() }
    }

    pub fn restart(&mut self) {
        self.next_check = if self.early_batches > 0 { CHECK_INTERVAL_BYTES } else { self.stream_bytes };
        self.started = Instant::now();
    }
}

impl Batcher {
    /// A program that waits for each frame leaves the device idle while it records the next. So a device that shares
    /// the machine's processors is given each part of that as soon as it is free.
    pub fn expect_waits(&mut self) {
        if self.gpu.tuning.submits_batches {
            self.budget.early_batches = EARLY_BATCHES;
            self.budget.restart();
        }
    }

    #[inline]
    fn streams_are_due(&mut self) -> bool {
        let bytes = self.batch.stream_bytes();
        bytes > self.budget.next_check && self.is_due_at(bytes) || self.batch.draws.len() >= MOST_DRAWS
    }

    #[cold]
    fn is_due_at(&mut self, bytes: usize) -> bool {
        let budget = &mut self.budget;
        budget.next_check = budget.stream_bytes.min(bytes + CHECK_INTERVAL_BYTES);
        let is_early = budget.early_batches > 0 && budget.started.elapsed() >= EARLY_BATCH_DELAY && self.gpu.is_idle();
        budget.early_batches -= u32::from(is_early);
        is_early || bytes > budget.stream_bytes
    }

    /// Ends the batch if the budget is spent.
    #[inline]
    pub fn make_room(&mut self) {
        let tables = &self.batch.tables;
        let rows = tables.clip_transforms.len().max(tables.eye_transforms.len()).max(tables.materials.len());
        if rows > MOST_ROWS
            || self.last_draws.len() > MOST_DRAWS
            || tables.uniforms.len() + self.uploaded > MOST_BYTES
            || self.streams_are_due()
        {
            self.end_batch();
        }
    }

    /// Like [`Self::make_room`], but rows and uniform offsets stay good.
    #[inline]
    pub fn make_room_in_streams(&mut self) {
        if self.streams_are_due() {
            self.run();
            self.gpu.submit_batch();
        }
    }
}
