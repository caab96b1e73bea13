//! Objects that contexts share, and the names that they go by.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::{Mutex, MutexGuard};
use rangemap::RangeSet;

use crate::gl::fault::{OutOfMemory, Outcome, require};
use crate::gl::limits::NAMES_AT_ONCE;

/// A reference to a shared object, which lives on while it is bound, though its name is deleted.
#[derive(Debug)]
pub struct Object<T>(Arc<(u32, Mutex<T>)>);

impl<T> Object<T> {
    pub fn new(name: u32, contents: T) -> Self {
        Self(Arc::new((name, Mutex::new(contents))))
    }

    pub fn name(&self) -> u32 {
        self.0.0
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        self.0.1.lock()
    }
}

impl<T> Clone for Object<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Object<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The name of a bound object, or 0.
pub fn name_of<T>(binding: &Option<Object<T>>) -> u32 {
    binding.as_ref().map_or(0, Object::name)
}

/// The names in use for one kind of object. A name that is only generated has no object yet.
pub struct Names<T> {
    entries: HashMap<u32, Option<T>>,
    labels: HashMap<u32, String>,
    /// The lowest are handed out first, since programs index arrays by name.
    unused: RangeSet<u64>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { entries: HashMap::default(), labels: HashMap::default(), unused: std::iter::once(1..1 << 32).collect() }
    }
}

fn only(name: u32) -> std::ops::Range<u64> {
    name.into()..u64::from(name) + 1
}

impl<T: Clone> Names<T> {
    /// Reserves `count` unused names in a row.
    pub fn generate(&mut self, count: u32) -> Outcome<Vec<u32>> {
        require(count <= NAMES_AT_ONCE, OutOfMemory, "too many names at once")?;
        if count == 0 {
            return Ok(Vec::new());
        }
        let run = self.unused.iter().find(|run| run.end - run.start >= count.into());
        let start = run.ok_or(OutOfMemory.because("no run of unused names is that long"))?.start;
        let taken = start..start + u64::from(count);
        self.unused.remove(taken.clone());
        let names = Vec::from_iter(taken.map(|name| name as u32));
        self.entries.extend(names.iter().map(|&name| (name, None)));
        Ok(names)
    }

    #[inline]
    pub fn get(&self, name: u32) -> Option<T> {
        self.entries.get(&name)?.clone()
    }

    #[cfg(windows)]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn is_in_use(&self, name: u32) -> bool {
        self.entries.contains_key(&name)
    }

    pub fn insert(&mut self, name: u32, object: T) {
        self.unused.remove(only(name));
        self.entries.insert(name, Some(object));
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.labels.remove(&name);
        let object = self.entries.remove(&name)?;
        self.unused.insert(only(name));
        object
    }

    /// The label of an object that exists.
    pub fn label(&mut self, name: u32) -> Option<&mut String> {
        self.entries.get(&name)?.as_ref()?;
        Some(self.labels.entry(name).or_default())
    }

    pub fn remove_range(&mut self, first: u32, count: u32) {
        if count as usize > self.entries.len() {
            let is_named = |name: &u32| name.checked_sub(first).is_some_and(|offset| offset < count);
            let named = Vec::from_iter(self.entries.keys().copied().filter(is_named));
            named.into_iter().for_each(|name| drop(self.remove(name)));
        } else {
            (first..=u32::MAX).take(count as usize).for_each(|name| drop(self.remove(name)));
        }
    }
}

impl<T> Names<Object<T>> {
    /// Whether `object` has not been deleted.
    pub fn has(&self, object: &Object<T>) -> bool {
        self.get(object.name()).as_ref() == Some(object)
    }

    /// The object of this name, which `create` makes if there is none yet. The name 0 has none.
    #[inline]
    pub fn bind(&mut self, name: u32, create: impl FnOnce() -> T) -> Option<Object<T>> {
        let object = match self.entries.entry(Some(name).filter(|&name| name != 0)?) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                self.unused.remove(only(name));
                new.insert(None)
            }
        };
        Some(object.get_or_insert_with(|| Object::new(name, create())).clone())
    }
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn new_names_are_the_lowest_run_that_is_free() {
        let mut names = Names::default();
        [3, u32::MAX, 3 << 30].into_iter().for_each(|name| names.insert(name, ()));
        assert_eq!(names.generate(3).unwrap(), [4, 5, 6]);
        assert_eq!(names.generate(1).unwrap(), [1]);
        names.remove_range(3, 2);
        assert_eq!(names.generate(3).unwrap(), [2, 3, 4]);
        names.remove_range(2, u32::MAX);
        assert_eq!(names.generate(2).unwrap(), [2, 3]);
    }
}
