//! The values that a vertex can carry, and the layouts that say which it does.

use glam::Vec4;

/// A vertex attribute, which has four floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Attribute(u8);

impl Attribute {
    pub const COUNT: usize = 32;
    pub const POSITION: Self = Self(0);
    pub const INDEX: Self = Self(1);
    pub const NORMAL: Self = Self(2);
    pub const COLOR: Self = Self(3);
    pub const SECONDARY_COLOR: Self = Self(4);
    pub const FOG_COORD: Self = Self(5);
    /// Not GL's: where a vertex lies in the image that it is a corner of.
    pub const SHAPE: Self = Self(6);
    pub const EDGE_FLAG: Self = Self(7);
    /// Not GL's: where such a corner lies in the window. No shader reads edge flags, so it has their slot.
    pub const WINDOW: Self = Self::EDGE_FLAG;

    pub const fn tex_coord(unit: usize) -> Self {
        Self(8 + unit as u8)
    }

    /// Generic attribute 0 is the position.
    pub const fn generic(index: u32) -> Self {
        if index == 0 { Self::POSITION } else { Self::generic_array(index) }
    }

    /// Where the array of a generic attribute is kept: that of attribute 0 is not the vertex array.
    pub const fn generic_array(index: u32) -> Self {
        Self(16 + index as u8)
    }

    /// The unit whose texture coordinate this is.
    pub fn unit(self) -> Option<usize> {
        (8..16).contains(&self.0).then(|| self.index() - 8)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize % Self::COUNT
    }

    /// The number of a generic attribute; or of the one that ARB_vertex_program pairs a conventional one with.
    pub const fn generic_index(self) -> u32 {
        self.0 as u32 % 16
    }
}

/// A set of attributes. A vertex stores those of its layout side by side, in the order of their numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Layout(u32);

impl Layout {
    pub const EMPTY: Self = Self(0);
    pub const POSITION: Self = Self(1);
    /// All that come before the texture coordinates.
    pub const NAMED: Self = Self(0xff);

    #[must_use]
    pub const fn with(self, attribute: Attribute) -> Self {
        self.with_if(true, attribute)
    }

    #[must_use]
    pub const fn with_if(self, wanted: bool, attribute: Attribute) -> Self {
        Self(self.0 | (wanted as u32) << attribute.0)
    }

    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[must_use]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[must_use]
    pub const fn intersect(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub const fn contains(self, attribute: Attribute) -> bool {
        self.0 >> attribute.0 & 1 == 1
    }

    /// Slots in a vertex.
    pub const fn stride(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Which of a vertex's slots holds `attribute`.
    pub fn offset(self, attribute: Attribute) -> Option<usize> {
        self.contains(attribute).then(|| (self.0 & ((1 << attribute.0) - 1)).count_ones() as usize)
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Attribute> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let next = (rest != 0).then(|| Attribute(rest.trailing_zeros() as u8));
            rest &= rest.wrapping_sub(1);
            next
        })
    }
}

/// A value for every attribute: the current values (section 2.7), or a whole vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Attributes([Vec4; Attribute::COUNT]);

impl Default for Attributes {
    fn default() -> Self {
        let mut values = Self([Vec4::W; Attribute::COUNT]);
        values[Attribute::COLOR] = Vec4::ONE;
        values[Attribute::NORMAL] = Vec4::Z + Vec4::W;
        values[Attribute::INDEX] = Vec4::X + Vec4::W;
        values[Attribute::EDGE_FLAG] = Vec4::X + Vec4::W;
        values
    }
}

impl Attributes {
    /// Takes the values of a vertex that is stored in `layout`.
    #[inline]
    pub fn load(&mut self, layout: Layout, vertex: &[Vec4]) {
        for (attribute, &value) in layout.iter().zip(vertex) {
            self[attribute] = value;
        }
    }
}

impl std::ops::Index<Attribute> for Attributes {
    type Output = Vec4;

    #[inline]
    fn index(&self, attribute: Attribute) -> &Vec4 {
        &self.0[attribute.index()]
    }
}

impl std::ops::IndexMut<Attribute> for Attributes {
    #[inline]
    fn index_mut(&mut self, attribute: Attribute) -> &mut Vec4 {
        &mut self.0[attribute.index()]
    }
}
