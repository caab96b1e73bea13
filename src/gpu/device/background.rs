//! Threads that work while the program runs. A driver must not be compiling as the process forks or exits, so they work in
//! short steps, between which they can be held.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use super::workers;

const MOST_THREADS: usize = 4;
const POLL: Duration = Duration::from_millis(1);

// These are no locks, since a forked child must be able to reset them.
static HOLDS: AtomicUsize = AtomicUsize::new(0);
static STEPPING: AtomicUsize = AtomicUsize::new(0);

thread_local!(static IS_BACKGROUND: Cell<bool> = const { Cell::new(false) });

/// Lets no further step start, and waits for those that have. A driver may fork or exit in a step of its own.
pub fn hold() {
    HOLDS.fetch_add(1, SeqCst);
    while !IS_BACKGROUND.get() && STEPPING.load(SeqCst) > 0 {
        thread::sleep(POLL);
    }
}

/// Undoes one [`hold`].
pub fn release() {
    HOLDS.fetch_sub(1, SeqCst);
}

/// Comes first in a forked child, which has none of the threads.
pub fn reset() {
    HOLDS.store(0, SeqCst);
    STEPPING.store(0, SeqCst);
}

/// Has some threads each call `step` until it returns false, or until the calling thread ends. A Rust program's main thread
/// drops its locals before any exit handler runs.
pub fn spawn(step: impl Fn() -> bool + Clone + Send + 'static) {
    struct Owner(std::sync::Arc<()>);
    impl Drop for Owner {
        fn drop(&mut self) {
            // Windows has ended the other threads by now, maybe in mid-step, and its loader is locked.
            if cfg!(windows) {
                return;
            }
            hold();
            self.0 = Default::default();
            release();
        }
    }
    thread_local!(static OWNER: Owner = Owner(Default::default()));
    let Ok(owner) = OWNER.try_with(|owner| std::sync::Arc::downgrade(&owner.0)) else { return };
    let work = move || {
        IS_BACKGROUND.set(true);
        let mut goes_on = true;
        while goes_on {
            STEPPING.fetch_add(1, SeqCst);
            let is_held = HOLDS.load(SeqCst) > 0;
            let step = || owner.strong_count() > 0 && (is_held || step());
            goes_on = std::panic::catch_unwind(std::panic::AssertUnwindSafe(step)).unwrap_or(false);
            STEPPING.fetch_sub(1, SeqCst);
            if is_held {
                thread::sleep(10 * POLL);
            }
        }
    };
    // Half of the processors are left to the program.
    let threads = (thread::available_parallelism().map_or(1, usize::from) / 2).clamp(1, MOST_THREADS);
    workers::spawning(&mut || (0..threads).for_each(|_| drop(workers::builder().spawn(work.clone()))));
}
