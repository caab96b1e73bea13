//! What the window systems' interfaces have in common.

pub mod config;
pub mod context;
pub mod process;
#[cfg(all(unix, not(target_vendor = "apple")))]
pub mod x11;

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

/// The pairs of names and values in a list that ends with the name `end`. A null list is empty.
pub unsafe fn attribute_pairs<T: Copy + PartialEq>(list: *const T, end: T) -> Vec<(T, T)> {
    known_pairs(list, end, |_| true).unwrap_or_default()
}

/// Like [`attribute_pairs`], but fails at the first name that is not known. What follows that may be no list at all.
pub unsafe fn known_pairs<T: Copy + PartialEq>(
    mut list: *const T,
    end: T,
    is_known: impl Fn(T) -> bool,
) -> Option<Vec<(T, T)>> {
    let mut pairs = Vec::new();
    while !list.is_null() && *list != end {
        pairs.push((Some(*list).filter(|&name| is_known(name))?, *list.add(1)));
        list = list.add(2);
    }
    Some(pairs)
}

/// The value that a list gives `name` last.
pub fn value_of<T: Copy + PartialEq>(pairs: &[(T, T)], name: T) -> Option<T> {
    pairs.iter().rfind(|(known, _)| *known == name).map(|&(_, value)| value)
}
