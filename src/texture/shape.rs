//! The size and format of a texture's image, and boxes within one.

use crate::gl::enums::InternalFormat;
use crate::gl::rect::Rect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageShape {
    /// The size includes the border.
    pub size: [u32; 3],
    /// The border's width on each axis, which is 0 on an axis that the texture lacks.
    pub border: [u32; 3],
    pub format: InternalFormat,
}

impl ImageShape {
    pub fn inner(&self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.size[axis] - 2 * self.border[axis])
    }

    /// The shape of the mipmap that many levels down.
    pub fn reduced(&self, levels: usize) -> Self {
        Self { size: [0, 1, 2].map(|axis| (self.inner()[axis] >> levels).max(1) + 2 * self.border[axis]), ..*self }
    }

    /// Whether two levels or faces go together. Programs mix names such as `3` and `GL_RGB`, and drivers let them.
    pub fn matches(&self, other: &Self) -> bool {
        let kind = |shape: &Self| (shape.format.base(), shape.format.is_paletted());
        self.size == other.size && self.border == other.border && kind(self) == kind(other)
    }

    pub fn whole(&self) -> Region {
        Region { origin: [0; 3], size: self.size }
    }

    /// The number of a texel.
    pub fn index(&self, [x, y, z]: [u32; 3]) -> usize {
        (z as usize * self.size[1] as usize + y as usize) * self.size[0] as usize + x as usize
    }

    pub fn texels(&self) -> usize {
        self.size.iter().map(|&side| side as usize).product()
    }
}

/// A box of texels, counted from the corner of the border.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    /// `rect` is inside the image.
    pub fn of_slice(rect: Rect, slice: u32) -> Self {
        let [width, height] = rect.size();
        Self { origin: [rect.left as u32, rect.bottom as u32, slice], size: [width, height, 1] }
    }

    pub fn rect(&self) -> Rect {
        Rect::new(self.origin[0] as i32, self.origin[1] as i32, self.size[0], self.size[1])
    }

    pub fn slices(&self) -> std::ops::Range<u32> {
        self.origin[2]..self.origin[2] + self.size[2]
    }

    /// Whether [`Self::union`] has no texel that both regions lack.
    pub fn has_exact_union(self, other: Self) -> bool {
        let (union, end) = (self.union(other), |region: Self, axis: usize| region.origin[axis] + region.size[axis]);
        let axes_that_differ =
            (0..3).filter(|&axis| (self.origin[axis], end(self, axis)) != (other.origin[axis], end(other, axis)));
        let has_no_gap = (0..3).all(|axis| union.size[axis] <= self.size[axis] + other.size[axis]);
        union == self || union == other || axes_that_differ.count() == 1 && has_no_gap
    }

    pub fn union(self, other: Self) -> Self {
        let origin = [0, 1, 2].map(|axis| self.origin[axis].min(other.origin[axis]));
        let end = |region: Self, axis: usize| region.origin[axis] + region.size[axis];
        Self { origin, size: [0, 1, 2].map(|axis| end(self, axis).max(end(other, axis)) - origin[axis]) }
    }
}
