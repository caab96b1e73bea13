//! Handles for C programs.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::Mutex;

/// Objects that C programs know by a handle. No handle is given out twice, in any registry.
pub struct Registry<T>(Mutex<Vec<(usize, Arc<T>)>>);

impl<T> Registry<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    pub fn add(&self, object: T) -> usize {
        static NEXT: AtomicUsize = AtomicUsize::new(0x10000);
        let handle = NEXT.fetch_add(16, Ordering::Relaxed);
        self.0.lock().push((handle, Arc::new(object)));
        handle
    }

    pub fn get(&self, handle: usize) -> Option<Arc<T>> {
        self.0.lock().iter().find(|(known, _)| *known == handle).map(|(_, object)| object.clone())
    }

    pub fn find(&self, is_wanted: impl Fn(&T) -> bool) -> Option<(usize, Arc<T>)> {
        self.0.lock().iter().find(|(_, object)| is_wanted(object)).cloned()
    }

    /// The objects are dropped by the caller, outside the lock.
    pub fn remove_if(&self, is_unwanted: impl Fn(usize, &T) -> bool) -> Vec<Arc<T>> {
        self.0
            .lock()
            .extract_if(.., |(handle, object)| is_unwanted(*handle, object))
            .map(|(_, object)| object)
            .collect()
    }

    pub fn remove(&self, handle: usize) -> Option<Arc<T>> {
        self.remove_if(|known, _| known == handle).pop()
    }
}
