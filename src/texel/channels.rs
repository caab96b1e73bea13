//! Rearrangements of a texel's channels.

/// For each channel of the result, the source's channel that it takes, or [`Self::ZERO`] or [`Self::ONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Channels(pub [usize; 4]);

impl Channels {
    pub const ZERO: usize = 4;
    pub const ONE: usize = 5;
    pub const RGBA: Self = Self([0, 1, 2, 3]);
    pub const OPAQUE: Self = Self([0, 1, 2, Self::ONE]);

    #[inline]
    pub fn apply<T: Copy + From<u8>>(self, [r, g, b, a]: [T; 4]) -> [T; 4] {
        let sources = [r, g, b, a, 0.into(), 1.into()];
        self.0.map(|channel| sources[channel])
    }

    /// Applies these channels and then `next`.
    pub fn then(self, next: Self) -> Self {
        Self(next.0.map(|channel| self.0.get(channel).copied().unwrap_or(channel)))
    }
}
