//! Rectangles of pixels in window coordinates.

/// The pixels with `left <= x < right` and `bottom <= y < top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl Rect {
    pub const EVERYWHERE: Self = Self { left: i32::MIN, bottom: i32::MIN, right: i32::MAX, top: i32::MAX };

    pub fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { left: x, bottom: y, right: x.saturating_add_unsigned(width), top: y.saturating_add_unsigned(height) }
    }

    pub fn of_size([width, height]: [u32; 2]) -> Self {
        Self::new(0, 0, width, height)
    }

    /// The pixels whose centres lie between two opposite corners.
    #[inline]
    pub fn covered_by([a, b]: [glam::DVec2; 2]) -> Self {
        let [low, high] = [a.min(b), a.max(b)].map(|corner| (corner - 0.5).ceil().as_ivec2());
        Self { left: low.x, bottom: low.y, right: high.x, top: high.y }
    }

    pub fn size(self) -> [u32; 2] {
        [self.right.max(self.left).abs_diff(self.left), self.top.max(self.bottom).abs_diff(self.bottom)]
    }

    pub fn area(self) -> usize {
        self.size().iter().map(|&side| side as usize).product()
    }

    /// Whether all of `other`, which is not empty, is inside.
    #[inline]
    pub fn contains(self, other: Self) -> bool {
        self.intersect(other) == other
    }

    pub fn is_empty(self) -> bool {
        self.right <= self.left || self.top <= self.bottom
    }

    pub fn intersect(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        }
    }

    /// Like [`Self::union`], but an empty one has no place.
    #[inline]
    pub fn joined(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (false, false) => self.union(other),
            (true, _) => other,
            (false, true) => self,
        }
    }

    /// The smallest rectangle that holds both.
    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }
}
