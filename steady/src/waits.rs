//! The functions that sleep, or wait with a time limit.

use std::ffi::{c_int, c_uint, c_void};
use std::time::Duration;

use libc::{
    CLOCK_MONOTONIC, CLOCK_REALTIME, EINTR, ETIMEDOUT, clockid_t, fd_set, nfds_t, pollfd, sigset_t, timespec, timeval,
};

use crate::clock::{self, START_DATE, from_timespec, from_timeval, to_timespec, to_timeval};
use crate::{threads, timers};

/// What a real wait came to.
enum Waited {
    TimedOut,
    /// The wait ended for another reason, with this result.
    Returned(c_int),
}

/// For the functions that return how many descriptors are ready.
fn counted(result: c_int) -> Waited {
    if result == 0 { Waited::TimedOut } else { Waited::Returned(result) }
}

unsafe fn errno() -> &'static mut c_int {
    &mut *libc::__errno_location()
}

/// Waits until a steady time, or with none for ever. `real` is given the real time to wait. Returns 0 if that was all
/// used, and otherwise what `real` returned; a timer's signal makes it fail with `EINTR`.
unsafe fn wait_until(end: Option<Duration>, mut real: impl FnMut(Option<Duration>) -> Waited) -> c_int {
    let is_drawing = threads::is_drawing_thread();
    loop {
        let stop = end.into_iter().chain(timers::next_due()).min();
        if let Waited::Returned(result) = real(stop.map(|stop| stop.saturating_sub(clock::elapsed()))) {
            return result;
        }
        let moves_time =
            |&stop: &Duration| stop > clock::elapsed() && (is_drawing || threads::is_drawing_thread_blocked());
        if stop.filter(moves_time).is_some_and(clock::advance_to) && is_drawing {
            *errno() = EINTR;
            return -1;
        } else if stop == end {
            return 0;
        }
    }
}

fn after(length: Option<Duration>) -> Option<Duration> {
    clock::elapsed().checked_add(length?)
}

fn milliseconds(limit: c_int) -> Option<Duration> {
    limit.try_into().ok().map(Duration::from_millis)
}

fn to_milliseconds(limit: Option<Duration>) -> c_int {
    limit.map_or(-1, |limit| limit.as_nanos().div_ceil(1_000_000).try_into().unwrap_or(c_int::MAX))
}

fn pointer_to<T>(value: &mut Option<T>) -> *mut T {
    value.as_mut().map_or(std::ptr::null_mut(), std::ptr::from_mut)
}

/// Returns the time that is left if a signal cuts it short.
unsafe fn sleep_until(end: Option<Duration>) -> Result<(), Duration> {
    let mut real_rest = None;
    let sleep = |limit: Option<Duration>| {
        let mut rest = to_timespec(Duration::ZERO);
        let result = real::nanosleep(&to_timespec(limit.unwrap_or(Duration::MAX)), &mut rest);
        real_rest = from_timespec(&rest).filter(|_| result != 0);
        counted(result)
    };
    let is_whole = wait_until(end, sleep) == 0;
    if is_whole { Ok(()) } else { Err(real_rest.unwrap_or(end.unwrap_or_default().saturating_sub(clock::elapsed()))) }
}

/// For the functions that take a deadline. `real` is given one on the real clock, and returns an error number or 0.
unsafe fn wait_for_deadline(
    clock: Option<clockid_t>,
    deadline: *const timespec,
    real: impl Fn(*const timespec) -> c_int,
) -> c_int {
    let Some(time) = deadline.as_ref().and_then(from_timespec) else { return real(deadline) };
    // A condition variable's clock cannot be asked for, but the two that it may have read decades apart.
    let clock = clock.unwrap_or(if time > START_DATE / 2 { CLOCK_REALTIME } else { CLOCK_MONOTONIC });
    let (end, mut error) = (time.saturating_sub(clock::start_of(clock)), 0);
    let mut wait = |limit: Option<Duration>| {
        error =
            real(&to_timespec(clock::real_time(clock).unwrap_or_default().saturating_add(limit.unwrap_or_default())));
        if error == ETIMEDOUT { Waited::TimedOut } else { Waited::Returned(0) }
    };
    while wait_until(Some(end), &mut wait) != 0 {}
    error
}

/// Like [`wait_for_deadline`], for the functions that fail with -1 and `errno`.
unsafe fn wait_for_semaphore(
    clock: clockid_t,
    deadline: *const timespec,
    real: impl Fn(*const timespec) -> c_int,
) -> c_int {
    let error = wait_for_deadline(Some(clock), deadline, |deadline| if real(deadline) == 0 { 0 } else { *errno() });
    if error != 0 {
        *errno() = error;
    }
    -c_int::from(error != 0)
}

interpose! {
    fn nanosleep(length: *const timespec, rest: *mut timespec) -> c_int {
        let Some(time) = length.as_ref().and_then(from_timespec) else { return real::nanosleep(length, rest) };
        let Err(left) = sleep_until(after(Some(time))) else { return 0 };
        if let Some(rest) = rest.as_mut() {
            *rest = to_timespec(left);
        }
        -1
    }

    fn clock_nanosleep(clock: clockid_t, flags: c_int, time: *const timespec, rest: *mut timespec) -> c_int {
        match time.as_ref().and_then(from_timespec) {
            None => real::clock_nanosleep(clock, flags, time, rest),
            Some(_) if flags & libc::TIMER_ABSTIME == 0 => if nanosleep(time, rest) == 0 { 0 } else { EINTR },
            Some(end) => sleep_until(Some(end.saturating_sub(clock::start_of(clock)))).map_or(EINTR, |()| 0),
        }
    }

    fn usleep(microseconds: c_uint) -> c_int {
        sleep_until(after(Some(Duration::from_micros(microseconds.into())))).map_or(-1, |()| 0)
    }

    fn sleep(seconds: c_uint) -> c_uint {
        sleep_until(after(Some(Duration::from_secs(seconds.into())))).map_or_else(|rest| rest.as_secs() as c_uint, |()| 0)
    }

    fn pause() -> c_int {
        sleep_until(None).map_or(-1, |()| 0)
    }

    fn poll(files: *mut pollfd, count: nfds_t, limit: c_int) -> c_int {
        wait_until(after(milliseconds(limit)), |limit| counted(real::poll(files, count, to_milliseconds(limit))))
    }

    fn __poll_chk(files: *mut pollfd, count: nfds_t, limit: c_int, bytes: usize) -> c_int {
        wait_until(after(milliseconds(limit)), |limit| counted(real::__poll_chk(files, count, to_milliseconds(limit), bytes)))
    }

    fn epoll_wait(file: c_int, events: *mut c_void, most: c_int, limit: c_int) -> c_int {
        wait_until(after(milliseconds(limit)), |limit| counted(real::epoll_wait(file, events, most, to_milliseconds(limit))))
    }

    fn ppoll(files: *mut pollfd, count: nfds_t, limit: *const timespec, mask: *const sigset_t) -> c_int {
        let wait = |limit: Option<Duration>| counted(real::ppoll(files, count, pointer_to(&mut limit.map(to_timespec)), mask));
        wait_until(after(limit.as_ref().map(|limit| from_timespec(limit).unwrap_or_default())), wait)
    }

    fn select(count: c_int, read: *mut fd_set, write: *mut fd_set, other: *mut fd_set, limit: *mut timeval) -> c_int {
        let end = after(limit.as_ref().map(|limit| from_timeval(limit).unwrap_or_default()));
        let result = select_until(end, count, [read, write, other], std::ptr::null());
        if let Some((limit, end)) = limit.as_mut().zip(end) {
            *limit = to_timeval(end.saturating_sub(clock::elapsed()));
        }
        result
    }

    fn pselect(count: c_int, read: *mut fd_set, write: *mut fd_set, other: *mut fd_set, limit: *const timespec, mask: *const sigset_t) -> c_int {
        select_until(after(limit.as_ref().map(|limit| from_timespec(limit).unwrap_or_default())), count, [read, write, other], mask)
    }

    fn pthread_cond_timedwait(condition: *mut c_void, mutex: *mut c_void, deadline: *const timespec) -> c_int {
        wait_for_deadline(None, deadline, |deadline| real::pthread_cond_timedwait(condition, mutex, deadline))
    }

    fn pthread_cond_clockwait(condition: *mut c_void, mutex: *mut c_void, clock: clockid_t, deadline: *const timespec) -> c_int {
        wait_for_deadline(Some(clock), deadline, |deadline| real::pthread_cond_clockwait(condition, mutex, clock, deadline))
    }

    fn pthread_mutex_timedlock(mutex: *mut c_void, deadline: *const timespec) -> c_int {
        wait_for_deadline(Some(CLOCK_REALTIME), deadline, |deadline| real::pthread_mutex_timedlock(mutex, deadline))
    }

    fn sem_timedwait(semaphore: *mut c_void, deadline: *const timespec) -> c_int {
        wait_for_semaphore(CLOCK_REALTIME, deadline, |deadline| real::sem_timedwait(semaphore, deadline))
    }

    fn sem_clockwait(semaphore: *mut c_void, clock: clockid_t, deadline: *const timespec) -> c_int {
        wait_for_semaphore(clock, deadline, |deadline| real::sem_clockwait(semaphore, clock, deadline))
    }

    fn read(file: c_int, out: *mut c_void, length: usize) -> isize {
        if timers::has_file(file) && libc::fcntl(file, libc::F_GETFL) & libc::O_NONBLOCK == 0 {
            poll(&mut pollfd { fd: file, events: libc::POLLIN, revents: 0 }, 1, -1);
        }
        real::read(file, out, length)
    }
}

/// A wait that times out empties the sets, so each round starts from copies. A set may be shorter than an `fd_set`.
unsafe fn select_until(end: Option<Duration>, count: c_int, sets: [*mut fd_set; 3], mask: *const sigset_t) -> c_int {
    const BYTES: usize = size_of::<fd_set>();
    let length = (count.max(0) as usize).div_ceil(8).min(BYTES);
    let mut copies = [[0_u8; BYTES]; 3];
    let given = || (0..3).filter(|&index| !sets[index].is_null());
    given().for_each(|index| copies[index].as_mut_ptr().copy_from(sets[index].cast(), length));
    wait_until(end, |limit| {
        given().for_each(|index| copies[index].as_ptr().copy_to(sets[index].cast(), length));
        counted(real::pselect(count, sets[0], sets[1], sets[2], pointer_to(&mut limit.map(to_timespec)), mask))
    })
}
