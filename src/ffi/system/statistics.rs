//! Counts of the frames and the work of the whole process, and the setting `stats`, which prints them.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::logger;
use super::report::report_each_time;
use crate::Statistics;
use crate::events::Event;
use crate::ffi::session::Session;

/// How often `glbegin run` is given the figures so far.
const REPORT_PERIOD: Duration = Duration::from_millis(250);

static FRAMES: AtomicU64 = AtomicU64::new(0);
static TOTALS: Mutex<Statistics> = Mutex::new(Statistics::ZERO);
static TIMES: Mutex<Option<FrameTimes>> = Mutex::new(None);

struct FrameTimes {
    first: Instant,
    last: Instant,
    reported: Option<Instant>,
    /// How many frames took each number of tenths of a millisecond.
    histogram: BTreeMap<u64, u64>,
}

impl FrameTimes {
    fn summary(&self) -> Option<String> {
        let count = self.histogram.values().sum::<u64>();
        let longest = self.histogram.last_key_value()?.0;
        let mut below = 0;
        let (percentile, _) = self.histogram.iter().find(|&(_, frames)| {
            below += frames;
            below * 100 >= count * 99
        })?;
        let mean = (self.last - self.first).as_secs_f64() * 1000.0 / count as f64;
        let rate = 1000.0 / mean;
        let [percentile, longest] = [percentile, longest].map(|&tenths| tenths as f64 / 10.0);
        Some(format!(
            "; {rate:.1} frames a second, {mean:.1} ms a frame, 99% within {percentile:.1} ms, the longest {longest:.1} ms"
        ))
    }
}

/// Adds what a context has done since it was last counted to the totals.
pub fn count_work(session: &mut Session) {
    let now = session.statistics();
    let (before, mut totals) = (std::mem::replace(&mut session.counted, now), TOTALS.lock());
    *totals = totals.zip(now.zip(before, u64::wrapping_sub), u64::wrapping_add);
}

pub(super) fn totals() -> Statistics {
    *TOTALS.lock()
}

/// Counts a frame that is shown, and returns its number.
pub(super) fn count_frame() -> u64 {
    FRAMES.fetch_add(1, Ordering::Relaxed) + 1
}

pub(super) fn frames_shown() -> u64 {
    FRAMES.load(Ordering::Relaxed)
}

/// Notes the time of a frame. A signal may end the process before it can print, so `glbegin run` is kept informed.
pub(super) fn time_frame() {
    let (now, mut lock) = (Instant::now(), TIMES.lock());
    let times = lock.get_or_insert(FrameTimes { first: now, last: now, reported: None, histogram: BTreeMap::new() });
    if now != times.first {
        *times.histogram.entry((now - times.last).as_micros().div_ceil(100) as u64).or_default() += 1;
    }
    times.last = now;
    if times.reported.is_none_or(|reported| now - reported >= REPORT_PERIOD) {
        times.reported = Some(now);
        report_each_time(&Event::Statistics(summary(Some(times))));
    }
}

fn summary(times: Option<&FrameTimes>) -> String {
    let Statistics { draws, batches, streamed_vertices, pipelines_created, .. } = totals();
    let frames = frames_shown();
    let times = times.and_then(FrameTimes::summary).unwrap_or_default();
    format!(
        "{frames} frames, {draws} draws, {batches} batches, {streamed_vertices} streamed vertices, {pipelines_created} pipelines{times}"
    )
}

pub(super) fn print() {
    logger::print(&summary(TIMES.lock().as_ref()));
    report_each_time(&Event::Statistics(String::new()));
}
