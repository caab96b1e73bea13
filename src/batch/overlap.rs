//! Tells whether a primitive may touch a pixel that an earlier one of the same draw does.

use crate::gl::rect::Rect;

/// With more primitives than this, the search would cost more than a new draw.
const MOST_TRACKED: usize = 1024;

#[derive(Default)]
pub struct OverlapTracker {
    bounds: Vec<Rect>,
}

impl OverlapTracker {
    pub fn restart(&mut self, bounds: Rect) {
        self.bounds.clear();
        self.bounds.push(bounds);
    }

    /// Adds `bounds` unless they overlap any that were added before. Returns whether they were added.
    pub fn try_add(&mut self, bounds: Rect) -> bool {
        let is_clear = self.bounds.len() < MOST_TRACKED
            && self.bounds.iter().rev().all(|other| other.intersect(bounds).is_empty());
        if is_clear {
            self.bounds.push(bounds);
        }
        is_clear
    }
}
