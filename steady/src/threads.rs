//! Which threads are glbegin's, and which of the program's is drawing.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use libc::{CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID, pthread_attr_t, pthread_t};

use crate::clock::real_time;

/// How long the drawing thread must rest before it first counts as blocked; and later, in a program that does block it.
const PATIENCE: [Duration; 2] = [Duration::from_millis(750), Duration::from_millis(5)];

pub static IS_IN_CALL: OnceLock<extern "C" fn() -> bool> = OnceLock::new();
/// The ID of the thread that showed the last frame. With none, the main thread counts.
static DRAWING_THREAD: AtomicI32 = AtomicI32::new(0);

thread_local! {
    /// Set in a thread that glbegin or its driver has started.
    static IS_OUR_THREAD: Cell<bool> = const { Cell::new(false) };
    /// Set while a signal handler of the program may run inside a call of glbegin's.
    static IS_IN_HANDLER: Cell<bool> = const { Cell::new(false) };
}

/// Whether the caller is glbegin or its driver, and not the program.
pub fn is_ours() -> bool {
    IS_IN_CALL.get().is_some_and(|is_in_call| IS_OUR_THREAD.get() || is_in_call() && !IS_IN_HANDLER.get())
}

/// Sends the process a signal, whose handler is the program's code.
pub fn raise(signal: c_int) {
    let before = IS_IN_HANDLER.replace(true);
    // SAFETY: neither call takes a pointer.
    unsafe { libc::kill(libc::getpid(), signal) };
    IS_IN_HANDLER.set(before);
}

fn own_id() -> i32 {
    // SAFETY: the call takes nothing. glibc has a function for it only from 2.30.
    unsafe { libc::syscall(libc::SYS_gettid) as i32 }
}

fn drawing_id() -> i32 {
    Some(DRAWING_THREAD.load(Relaxed)).filter(|&id| id != 0).unwrap_or_else(|| std::process::id() as i32)
}

pub fn become_drawing_thread() {
    DRAWING_THREAD.store(own_id(), Relaxed);
}

pub fn is_drawing_thread() -> bool {
    own_id() == drawing_id()
}

/// Whether the drawing thread waits for one of the program's others, such as its timer. It then has not run for a while,
/// and neither has a software device on its behalf.
pub fn is_drawing_thread_blocked() -> bool {
    struct Rest {
        since: Duration,
        /// The processor time of the drawing thread, and of all threads but the one that asks.
        used: [Duration; 2],
        has_been_blocked: bool,
    }
    static REST: Mutex<Rest> =
        Mutex::new(Rest { since: Duration::ZERO, used: [Duration::MAX; 2], has_been_blocked: false });
    // The kernel's name for a thread's clock. That clock goes when the thread does.
    let Some(drawing) = real_time(!drawing_id() << 3 | 6) else { return true };
    let [now, all, own] = [CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID, libc::CLOCK_THREAD_CPUTIME_ID]
        .map(|clock| real_time(clock).unwrap_or_default());
    let (others, Ok(mut rest)) = (all.saturating_sub(own), REST.try_lock()) else { return false };
    let length = now.saturating_sub(rest.since);
    if drawing != rest.used[0] || others.saturating_sub(rest.used[1]) > length / 4 {
        (rest.since, rest.used) = (now, [drawing, others]);
        return false;
    }
    let is_blocked = length >= PATIENCE[usize::from(rest.has_been_blocked)];
    rest.has_been_blocked |= is_blocked;
    is_blocked
}

type Start = unsafe extern "C-unwind" fn(*mut c_void) -> *mut c_void;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn pthread_create(
    out: *mut pthread_t,
    attributes: *const pthread_attr_t,
    start: Start,
    argument: *mut c_void,
) -> c_int {
    unsafe extern "C-unwind" fn start_ours(boxed: *mut c_void) -> *mut c_void {
        let (start, argument) = *Box::from_raw(boxed.cast::<(Start, *mut c_void)>());
        IS_OUR_THREAD.set(true);
        start(argument)
    }
    static KNOWN: std::sync::atomic::AtomicPtr<c_void> = std::sync::atomic::AtomicPtr::new(std::ptr::null_mut());
    let create: unsafe extern "C" fn(*mut pthread_t, *const pthread_attr_t, Start, *mut c_void) -> c_int =
        std::mem::transmute(crate::interpose::next_definition(&KNOWN, "pthread_create\0"));
    if !is_ours() {
        return create(out, attributes, start, argument);
    }
    let boxed = Box::into_raw(Box::new((start, argument)));
    let error = create(out, attributes, start_ours, boxed.cast());
    if error != 0 {
        drop(Box::from_raw(boxed));
    }
    error
}
