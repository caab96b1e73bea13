//! `alarm`, `setitimer` and timerfd, which fire as the steady time passes them.
//!
//! The real timer stays set, to fire [`GRACE`] late. So it still does if the program waits in a way that is not seen here.

use std::ffi::{c_int, c_uint};
use std::sync::atomic::{AtomicI32, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use libc::{CLOCK_MONOTONIC, CLOCK_REALTIME, ITIMER_REAL, itimerspec, itimerval, pollfd};

use crate::clock::{self, START_DATE, from_timespec, from_timeval, to_timespec, to_timeval};
use crate::{threads, waits};

const GRACE: Duration = Duration::from_secs(5);
/// Stand in place of a timer's file.
const UNUSED: c_int = -1;
const ALARM: c_int = -2;

/// Atomic, since signal handlers set timers.
struct Timer {
    file: AtomicI32,
    /// The process that has set it, which is not a forked child.
    process: AtomicI32,
    /// In nanoseconds of steady time.
    due: AtomicU64,
    interval: AtomicU64,
}

/// Any further timer runs on the real clock.
static TIMERS: [Timer; 32] = [const {
    Timer {
        file: AtomicI32::new(UNUSED),
        process: AtomicI32::new(0),
        due: AtomicU64::new(0),
        interval: AtomicU64::new(0),
    }
}; 32];

fn running() -> impl Iterator<Item = &'static Timer> {
    TIMERS
        .iter()
        .filter(|timer| timer.file.load(Relaxed) != UNUSED && timer.process.load(Relaxed) == std::process::id() as i32)
}

fn find(file: c_int) -> Option<&'static Timer> {
    running().find(|timer| timer.file.load(Relaxed) == file)
}

pub fn has_file(file: c_int) -> bool {
    file >= 0 && find(file).is_some()
}

pub fn next_due() -> Option<Duration> {
    running().map(|timer| timer.times()[0]).min()
}

/// Zero for the first time stops the timer.
unsafe fn set_real(file: c_int, [first, interval]: [Duration; 2]) -> c_int {
    if file == ALARM {
        real::setitimer(
            ITIMER_REAL,
            &itimerval { it_value: to_timeval(first), it_interval: to_timeval(interval) },
            std::ptr::null_mut(),
        )
    } else {
        real::timerfd_settime(
            file,
            0,
            &itimerspec { it_value: to_timespec(first), it_interval: to_timespec(interval) },
            std::ptr::null_mut(),
        )
    }
}

impl Timer {
    /// When it is due, and its interval.
    fn times(&self) -> [Duration; 2] {
        [&self.due, &self.interval].map(|time| Duration::from_nanos(time.load(Relaxed)))
    }

    /// Returns whether it has raised a signal.
    unsafe fn fire_if_due(&self) -> bool {
        let file = self.file.load(Relaxed);
        let [due, interval] = self.times();
        let now = clock::elapsed();
        let mut ready = pollfd { fd: file, events: libc::POLLIN, revents: 0 };
        if due > now {
            // Setting a timerfd again would lose what has not been read from it.
            if file == ALARM || waits::real::poll(&mut ready, 1, 0) == 0 {
                set_real(file, [(due - now).saturating_add(GRACE), interval]);
            }
            return false;
        }
        if interval.is_zero() {
            self.file.store(UNUSED, Relaxed);
        } else {
            let periods = (now - due).as_nanos() / interval.as_nanos() + 1;
            self.due.fetch_add((periods * interval.as_nanos()) as u64, Relaxed);
        }
        let later = if interval.is_zero() { interval } else { interval.saturating_add(GRACE) };
        if file == ALARM {
            set_real(file, [later, interval]);
            threads::raise(libc::SIGALRM);
        } else if set_real(file, [Duration::from_nanos(1), later]) == 0 {
            waits::real::poll(&mut ready, 1, 100);
        } else {
            // The file has been closed.
            self.file.store(UNUSED, Relaxed);
        }
        file == ALARM
    }
}

/// Returns whether a timer has raised a signal.
pub fn fire_due() -> bool {
    // SAFETY: the real functions are given values of our own.
    running().filter(|timer| unsafe { timer.fire_if_due() }).count() > 0
}

/// The time that a timer has left, and its interval.
fn remaining(file: c_int) -> [Duration; 2] {
    find(file)
        .map(Timer::times)
        .map_or([Duration::ZERO; 2], |[due, interval]| [due.saturating_sub(clock::elapsed()), interval])
}

/// Starts a timer that first fires after this long; or with None, stops it.
unsafe fn set(file: c_int, first: Option<Duration>, interval: Duration) -> c_int {
    find(file).inspect(|timer| timer.file.store(UNUSED, Relaxed));
    let Some(first) = first else { return set_real(file, [Duration::ZERO; 2]) };
    let is_claimed = |timer: &&Timer| timer.file.compare_exchange(UNUSED, file, Relaxed, Relaxed).is_ok();
    let Some(timer) = TIMERS.iter().find(is_claimed) else {
        return set_real(file, [first.max(Duration::from_micros(1)), interval]);
    };
    let nanoseconds = |time: Duration| time.as_nanos().try_into().unwrap_or(u64::MAX);
    timer.due.store(nanoseconds(clock::elapsed().saturating_add(first)), Relaxed);
    timer.interval.store(nanoseconds(interval), Relaxed);
    timer.process.store(std::process::id() as i32, Relaxed);
    let status = set_real(file, [first.saturating_add(GRACE), interval]);
    if status != 0 {
        timer.file.store(UNUSED, Relaxed);
    } else if first.is_zero() {
        timer.fire_if_due();
    }
    status
}

interpose! {
    fn alarm(seconds: c_uint) -> c_uint {
        let [left, _] = remaining(ALARM);
        set(ALARM, (seconds > 0).then(|| Duration::from_secs(seconds.into())), Duration::ZERO);
        left.as_secs_f64().ceil() as c_uint
    }

    fn setitimer(which: c_int, new: *const itimerval, old: *mut itimerval) -> c_int {
        let times = new.as_ref().and_then(|new| from_timeval(&new.it_value).zip(from_timeval(&new.it_interval)));
        let Some((first, interval)) = times.filter(|_| which == ITIMER_REAL) else { return real::setitimer(which, new, old) };
        let [it_value, it_interval] = remaining(ALARM).map(to_timeval);
        if let Some(old) = old.as_mut() {
            *old = itimerval { it_value, it_interval };
        }
        set(ALARM, Some(first).filter(|first| !first.is_zero()), interval)
    }

    fn timerfd_settime(file: c_int, flags: c_int, new: *const itimerspec, old: *mut itimerspec) -> c_int {
        let times = new.as_ref().and_then(|new| from_timespec(&new.it_value).zip(from_timespec(&new.it_interval)));
        let Some((time, interval)) = times.filter(|_| file >= 0) else { return real::timerfd_settime(file, flags, new, old) };
        let [it_value, it_interval] = remaining(file).map(to_timespec);
        if let Some(old) = old.as_mut() {
            *old = itimerspec { it_value, it_interval };
        }
        let now = clock::start_of(if time > START_DATE / 2 { CLOCK_REALTIME } else { CLOCK_MONOTONIC }) + clock::elapsed();
        let first = if flags & libc::TFD_TIMER_ABSTIME == 0 { time } else { time.saturating_sub(now) };
        set(file, (!time.is_zero()).then_some(first), interval)
    }
}
