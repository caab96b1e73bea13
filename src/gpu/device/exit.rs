//! The end of the process. A driver may crash if it is busy while its own exit handlers run, and the program's may still
//! draw. So from the first handler on, only the exiting thread is served, and each of its submissions is waited for.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

static HAS_BEGUN: AtomicBool = AtomicBool::new(false);

thread_local! {
    static IS_EXITING: Cell<bool> = const { Cell::new(false) };
}

/// Marks the start of the process's exit. This takes no lock and no memory, so a signal handler may call it.
#[cfg(feature = "capi")]
pub fn begin() {
    IS_EXITING.set(true);
    HAS_BEGUN.store(true, Ordering::Relaxed);
}

pub fn has_begun() -> bool {
    HAS_BEGUN.load(Ordering::Relaxed)
}

/// Whether every device is to seem lost to this thread.
pub fn is_cut_off() -> bool {
    has_begun() && !IS_EXITING.get()
}
