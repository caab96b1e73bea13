//! Objects that contexts share, and the names that they go by.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::{Mutex, MutexGuard};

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
    /// A run of names that are not in use, from whose start new ones are taken.
    unused: Range<u64>,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { entries: HashMap::default(), labels: HashMap::default(), unused: 1..1 << 32 }
    }
}

impl<T> Names<T> {
    /// Notes a name that the program has chosen. New names come from the longer run on either side of it.
    #[inline]
    fn claim(&mut self, name: u32) {
        let (name, Range { start, end }) = (u64::from(name), self.unused.clone());
        if self.unused.contains(&name) {
            self.unused = if name - start > end - name { start..name } else { name + 1..end };
        }
    }
}

impl<T: Clone> Names<T> {
    /// Reserves `count` unused names in a row.
    pub fn generate(&mut self, count: u32) -> Outcome<Vec<u32>> {
        require(count <= NAMES_AT_ONCE, OutOfMemory, "too many names at once")?;
        if self.unused.end - self.unused.start < count.into() {
            self.unused = self.longest_gap();
        }
        let Range { start, end } = self.unused;
        require(end - start >= count.into(), OutOfMemory, "no run of unused names is that long")?;
        self.unused.start += u64::from(count);
        let names = Vec::from_iter((start..self.unused.start).map(|name| name as u32));
        self.entries.extend(names.iter().map(|&name| (name, None)));
        Ok(names)
    }

    fn longest_gap(&self) -> Range<u64> {
        let mut used: Vec<u64> = self.entries.keys().map(|&name| name.into()).chain([0, 1 << 32]).collect();
        used.sort_unstable();
        used.windows(2).max_by_key(|pair| pair[1] - pair[0]).map_or(0..0, |pair| pair[0] + 1..pair[1])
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
        self.claim(name);
        self.entries.insert(name, Some(object));
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.labels.remove(&name);
        self.entries.remove(&name).flatten()
    }

    /// The label of an object that exists.
    pub fn label(&mut self, name: u32) -> Option<&mut String> {
        self.entries.get(&name)?.as_ref()?;
        Some(self.labels.entry(name).or_default())
    }

    pub fn remove_range(&mut self, first: u32, count: u32) {
        if count as usize > self.entries.len() {
            self.entries.retain(|name, _| name.checked_sub(first).is_none_or(|offset| offset >= count));
            self.labels.retain(|name, _| self.entries.contains_key(name));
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
        self.claim(name);
        (name != 0)
            .then(|| self.entries.entry(name).or_default().get_or_insert_with(|| Object::new(name, create())).clone())
    }
}

#[cfg(test)]
mod tests {
    use super::Names;

    #[test]
    fn new_names_avoid_those_that_the_program_chose() {
        let mut names = Names::default();
        [3, u32::MAX, 3 << 30].into_iter().for_each(|name| names.insert(name, ()));
        assert_eq!(names.generate(2).unwrap(), [4, 5]);
        // Halving what is left again and again uses it up.
        while names.unused.end - names.unused.start > 2 {
            names.insert(names.unused.start.midpoint(names.unused.end) as u32, ());
        }
        let before = names.entries.len();
        assert!(names.generate(100).unwrap().windows(2).all(|pair| pair[0] + 1 == pair[1]));
        assert_eq!(names.entries.len(), before + 100);
    }
}
