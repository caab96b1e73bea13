//! A program that calls `glFinish` for each frame leaves the device idle while it records the next. So a device that
//! shares the machine's processors is given each part of that frame as soon as it is free.

use std::time::{Duration, Instant};

use crate::draw::engine::Engine;

/// How long draws wait before they are worth a submission of their own.
const DELAY: Duration = Duration::from_millis(2);
/// How many bytes are streamed between two readings of the clock.
const CHECK_INTERVAL: usize = 16 << 10;
/// The most early batches after one `glFinish`.
const MOST_PER_WAIT: u32 = 64;

#[derive(Default)]
pub struct EarlyBatches {
    remaining: u32,
    /// The open batch's number, and when that was first seen.
    opened: Option<(u64, Instant)>,
    /// The size of the streams at which the clock is next read.
    next_check: usize,
}

impl Engine {
    /// Notes that the program waits for the device in order to pace a window's frames.
    pub fn expect_waits(&mut self) {
        if self.gpu().tuning.submits_batches {
            self.early_batches.remaining = MOST_PER_WAIT;
        }
    }

    #[inline]
    pub(in crate::draw) fn flush_if_device_waits(&mut self) {
        if self.early_batches.remaining > 0 && self.is_early_batch_due() {
            self.early_batches.remaining -= 1;
            self.batcher.flush();
        }
    }

    #[inline(never)]
    fn is_early_batch_due(&mut self) -> bool {
        let early = &mut self.early_batches;
        let number = self.batcher.batch_number();
        let bytes = self.batcher.stream_bytes();
        let Some((_, opened)) = early.opened.filter(|(seen, _)| *seen == number) else {
            (early.opened, early.next_check) = (Some((number, Instant::now())), CHECK_INTERVAL);
            return false;
        };
        if bytes <= early.next_check {
            return false;
        }
        early.next_check = bytes + CHECK_INTERVAL;
        opened.elapsed() >= DELAY && self.gpu().is_idle()
    }
}
