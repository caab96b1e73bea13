//! The functions that read a clock.

use std::ffi::{c_int, c_short, c_ushort, c_void};
use std::time::Duration;

use libc::{CLOCK_REALTIME, clock_t, clockid_t, time_t, timespec, timeval, tms};

use crate::clock::{self, to_timespec, to_timeval};

/// The unit of `times`, which is the same on every Linux.
const TICK: Duration = Duration::from_millis(10);

#[repr(C)]
pub struct Timeb {
    time: time_t,
    milliseconds: c_ushort,
    zone: [c_short; 2],
}

fn now(clock: clockid_t) -> Duration {
    clock::start_of(clock) + clock::read()
}

unsafe fn put<T>(out: *mut T, value: T) {
    if let Some(place) = out.as_mut() {
        *place = value;
    }
}

/// Replaces the time that a real function has given, unless that has failed.
unsafe fn replacing<T>(status: c_int, out: *mut T, time: impl FnOnce() -> T) -> c_int {
    if status == 0 {
        put(out, time());
    }
    status
}

interpose! {
    fn clock_gettime(clock: clockid_t, out: *mut timespec) -> c_int {
        replacing(real::clock_gettime(clock, out), out, || to_timespec(now(clock)))
    }

    fn gettimeofday(out: *mut timeval, zone: *mut c_void) -> c_int {
        replacing(real::gettimeofday(out, zone), out, || to_timeval(now(CLOCK_REALTIME)))
    }

    fn timespec_get(out: *mut timespec, base: c_int) -> c_int {
        put(out, to_timespec(now(CLOCK_REALTIME)));
        if base == 1 { base } else { 0 }
    }

    fn time(out: *mut time_t) -> time_t {
        let seconds = now(CLOCK_REALTIME).as_secs() as time_t;
        put(out, seconds);
        seconds
    }

    fn ftime(out: *mut Timeb) -> c_int {
        let now = now(CLOCK_REALTIME);
        put(out, Timeb { time: now.as_secs() as time_t, milliseconds: now.subsec_millis() as c_ushort, zone: [0; 2] });
        0
    }

    /// Old programs animate by processor time, which on their machines was as good as any.
    fn clock() -> clock_t {
        now(libc::CLOCK_PROCESS_CPUTIME_ID).as_micros() as clock_t
    }

    fn times(out: *mut tms) -> clock_t {
        let ticks = (now(libc::CLOCK_MONOTONIC).as_nanos() / TICK.as_nanos()) as clock_t;
        put(out, tms { tms_utime: ticks, tms_stime: 0, tms_cutime: 0, tms_cstime: 0 });
        ticks
    }

    #[cfg(target_pointer_width = "32")]
    fn __clock_gettime64(clock: clockid_t, out: *mut [i64; 2]) -> c_int {
        let parts = |time: Duration| [time.as_secs() as i64, time.subsec_nanos().into()];
        replacing(real::__clock_gettime64(clock, out), out, || parts(now(clock)))
    }

    #[cfg(target_pointer_width = "32")]
    fn __gettimeofday64(out: *mut [i64; 2], zone: *mut c_void) -> c_int {
        let parts = |time: Duration| [time.as_secs() as i64, time.subsec_micros().into()];
        replacing(real::__gettimeofday64(out, zone), out, || parts(now(CLOCK_REALTIME)))
    }

    #[cfg(target_pointer_width = "32")]
    fn __time64(out: *mut i64) -> i64 {
        let seconds = now(CLOCK_REALTIME).as_secs() as i64;
        put(out, seconds);
        seconds
    }
}
