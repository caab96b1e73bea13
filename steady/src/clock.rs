//! The steady time, and what each of the system's clocks reads at it.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use libc::{clockid_t, timespec, timeval};

use crate::{readers, threads, timers};

const FRAME_NANOSECONDS: u64 = 16_666_667;
/// The date at the start: noon UTC on 1 January 2020.
pub const START_DATE: Duration = Duration::from_secs(1_577_880_000);
/// The other clocks at the start. A deadline that reaches the kernel without us is then past, and not years away.
const START_UPTIME: Duration = Duration::from_secs(1);
const READS_IN_VAIN: u32 = 1000;

/// Nanoseconds since the process started.
static ELAPSED: AtomicU64 = AtomicU64::new(0);
/// The drawing thread's reads since time last moved, and those of other threads.
static READS: [AtomicU32; 2] = [AtomicU32::new(0), AtomicU32::new(0)];

pub fn elapsed() -> Duration {
    Duration::from_nanos(ELAPSED.load(Relaxed))
}

/// Returns whether a timer has raised a signal on the way.
pub fn advance_to(time: Duration) -> bool {
    ELAPSED.fetch_max(time.as_nanos().try_into().unwrap_or(u64::MAX), Relaxed);
    READS.iter().for_each(|reads| reads.store(0, Relaxed));
    timers::fire_due()
}

pub fn end_frame() {
    advance_to(Duration::from_nanos((ELAPSED.load(Relaxed) / FRAME_NANOSECONDS + 1).saturating_mul(FRAME_NANOSECONDS)));
}

/// The elapsed time, for a program that may be waiting for it to move.
pub fn read() -> Duration {
    let is_drawing = threads::is_drawing_thread();
    let reads = READS[usize::from(!is_drawing)].fetch_add(1, Relaxed) + 1;
    if reads.is_multiple_of(READS_IN_VAIN) && (is_drawing || threads::is_drawing_thread_blocked()) {
        advance_to(elapsed() + Duration::from_millis(1));
    }
    elapsed()
}

/// What a clock reads at the start.
pub fn start_of(clock: clockid_t) -> Duration {
    use libc::*;
    match clock {
        CLOCK_REALTIME | CLOCK_REALTIME_COARSE | CLOCK_REALTIME_ALARM | CLOCK_TAI => START_DATE,
        _ => START_UPTIME,
    }
}

pub fn real_time(clock: clockid_t) -> Option<Duration> {
    let mut time = to_timespec(Duration::ZERO);
    // SAFETY: the result has a place to go.
    unsafe { readers::real::clock_gettime(clock, &mut time) == 0 }.then(|| from_timespec(&time))?
}

/// None for a value that the system would refuse.
pub fn from_timespec(time: &timespec) -> Option<Duration> {
    let nanoseconds = u32::try_from(time.tv_nsec).ok().filter(|&it| it < 1_000_000_000)?;
    Some(Duration::new(time.tv_sec.try_into().ok()?, nanoseconds))
}

pub fn from_timeval(time: &timeval) -> Option<Duration> {
    Duration::from_secs(time.tv_sec.try_into().ok()?).checked_add(Duration::from_micros(time.tv_usec.try_into().ok()?))
}

pub fn to_timespec(time: Duration) -> timespec {
    // SAFETY: it holds only integers.
    let mut result: timespec = unsafe { std::mem::zeroed() };
    (result.tv_sec, result.tv_nsec) =
        (time.as_secs().try_into().unwrap_or(libc::time_t::MAX), time.subsec_nanos() as _);
    result
}

pub fn to_timeval(time: Duration) -> timeval {
    timeval { tv_sec: to_timespec(time).tv_sec, tv_usec: time.subsec_micros() as _ }
}
