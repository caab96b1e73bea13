//! Runs slow, independent jobs in parallel, on threads that end with the jobs.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::exit;

const MOST_THREADS: usize = 8;
/// The stack size of a main thread, which is what drivers' compilers are tested on.
const STACK_BYTES: usize = 8 << 20;

/// Runs the code that starts the threads. The C library has it block the program's signals.
pub static AROUND_SPAWNING: OnceLock<fn(&mut dyn FnMut())> = OnceLock::new();

pub(super) fn builder() -> thread::Builder {
    thread::Builder::new().name("glbegin worker".to_owned()).stack_size(STACK_BYTES)
}

pub(super) fn spawning(spawn: &mut dyn FnMut()) {
    AROUND_SPAWNING.get().copied().unwrap_or(|spawn| spawn())(spawn);
}

/// Runs a job on a new thread, and waits for that thread to end. Returns `None` if no thread can start.
pub fn on_new_thread<T: Send + 'static>(job: fn() -> T) -> Option<T> {
    let mut worker = None;
    spawning(&mut || worker = thread::Builder::new().spawn(job).ok());
    worker?.join().ok()
}

/// Runs the jobs in parallel. The calling thread takes jobs too, and takes all of them if no other thread can start.
pub fn for_each<T: Sync>(jobs: &[T], run: impl Fn(&T) + Sync) {
    let taken = AtomicUsize::new(0);
    let next = || jobs.get(taken.fetch_add(1, Ordering::Relaxed));
    // A driver must not be compiling when its exit handlers run.
    let help = || std::iter::from_fn(|| (!exit::has_begun()).then(next)?).for_each(&run);
    let work = || std::iter::from_fn(next).for_each(&run);
    if jobs.len() < 2 || exit::has_begun() {
        return work();
    }
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS).min(jobs.len());
    thread::scope(|scope| {
        spawning(&mut || (1..threads).for_each(|_| drop(builder().spawn_scoped(scope, help))));
        work();
    });
}
