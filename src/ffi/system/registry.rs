//! Handles for C programs.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};

/// How many forks lie between the process that first asked and this one.
fn forks_so_far() -> usize {
    static FORKS: AtomicUsize = AtomicUsize::new(0);
    #[cfg(unix)]
    {
        extern "C" fn count() {
            FORKS.fetch_add(1, Ordering::Relaxed);
        }
        static ONCE: std::sync::Once = std::sync::Once::new();
        // SAFETY: the library is never unloaded.
        ONCE.call_once(|| _ = unsafe { libc::pthread_atfork(None, None, Some(count)) });
    }
    FORKS.load(Ordering::Relaxed)
}

/// Objects that C programs know by a handle. No handle is given out twice, in any registry.
pub struct Registry<T>(Mutex<Entries<T>>);

struct Entries<T> {
    all: Vec<(usize, Arc<T>)>,
    /// The count of forks in the process that they belong to, unless a child inherits them.
    forks: Option<usize>,
}

impl<T> Registry<T> {
    /// A forked child finds it empty: it could neither use nor free what needs its parent's threads.
    pub const fn new() -> Self {
        Self(Mutex::new(Entries { all: Vec::new(), forks: Some(0) }))
    }

    pub const fn inherited() -> Self {
        Self(Mutex::new(Entries { all: Vec::new(), forks: None }))
    }

    fn lock(&self) -> MappedMutexGuard<'_, Vec<(usize, Arc<T>)>> {
        MutexGuard::map(self.0.lock(), |Entries { all, forks }| {
            let now = forks_so_far();
            if forks.as_mut().is_some_and(|forks| std::mem::replace(forks, now) != now) {
                std::mem::forget(std::mem::take(all));
            }
            all
        })
    }

    pub fn add(&self, object: T) -> usize {
        static NEXT: AtomicUsize = AtomicUsize::new(0x10000);
        let handle = NEXT.fetch_add(16, Ordering::Relaxed);
        self.lock().push((handle, Arc::new(object)));
        handle
    }

    pub fn get(&self, handle: usize) -> Option<Arc<T>> {
        self.lock().iter().find(|(known, _)| *known == handle).map(|(_, object)| object.clone())
    }

    pub fn find(&self, is_wanted: impl Fn(&T) -> bool) -> Option<(usize, Arc<T>)> {
        self.lock().iter().find(|(_, object)| is_wanted(object)).cloned()
    }

    /// The objects are dropped by the caller, outside the lock.
    pub fn remove_if(&self, is_unwanted: impl Fn(usize, &T) -> bool) -> Vec<Arc<T>> {
        self.lock().extract_if(.., |(handle, object)| is_unwanted(*handle, object)).map(|(_, object)| object).collect()
    }

    pub fn remove(&self, handle: usize) -> Option<Arc<T>> {
        self.remove_if(|known, _| known == handle).pop()
    }
}
