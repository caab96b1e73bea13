//! Which channels may be written, for each draw buffer.

/// Four bits for each buffer, with red in the lowest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ColorMasks(u32);

const EVERY_BUFFER: u32 = 0x1111_1111;

impl ColorMasks {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    /// The same mask for every buffer.
    #[inline]
    pub fn each(channels: [bool; 4]) -> Self {
        Self(EVERY_BUFFER * (0..4).map(|channel| u32::from(channels[channel]) << channel).sum::<u32>())
    }

    pub fn of(self, buffer: usize) -> [bool; 4] {
        std::array::from_fn(|channel| self.0 >> (4 * buffer + channel) & 1 == 1)
    }

    pub fn with(self, buffer: usize, channels: [bool; 4]) -> Self {
        let own = 0xf << (4 * buffer);
        Self(self.0 & !own | Self::each(channels).0 & own)
    }
}
