//! The box round some vertices.

use glam::Vec4;

/// The least and the greatest of each object coordinate.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub low: Vec4,
    pub high: Vec4,
}

impl Extent {
    #[inline]
    pub fn of(positions: impl Iterator<Item = Vec4>) -> Self {
        let (low, high) = positions.fold((Vec4::MAX, Vec4::MIN), |(low, high), at| (at.min(low), at.max(high)));
        Self { low, high }
    }
}
