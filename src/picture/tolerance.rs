//! The rule by which two pictures are alike. The kit and the benchmark share this file.

/// How far two pictures may differ and still be alike.
///
/// The default allows for another device: 8 in a channel, edges that lie one pixel apart, and 0.1% of the pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// The most by which a channel of two like pixels differs, out of 255.
    pub channel: u8,
    /// A pixel differs unless the other picture has a like one within this many pixels of its place.
    pub distance: u8,
    /// The share of the pixels that may differ, from 0 to 1.
    pub share: f64,
}

impl Default for Tolerance {
    fn default() -> Self {
        Self { channel: 8, distance: 1, share: 0.001 }
    }
}

impl Tolerance {
    /// Allows no difference.
    pub const EXACT: Self = Self { channel: 0, distance: 0, share: 0.0 };

    /// Whether each pixel differs, between two pictures of one size.
    pub(crate) fn differing<const N: usize>(self, width: usize, first: &[[u8; N]], second: &[[u8; N]]) -> Vec<bool> {
        let (distance, height) = (usize::from(self.distance), first.len() / width.max(1));
        let is_like = |a: [u8; N], b: [u8; N]| a.into_iter().zip(b).all(|(a, b)| a.abs_diff(b) <= self.channel);
        let around = |at: usize, length: usize| at.saturating_sub(distance)..(at + distance + 1).min(length);
        let has_near = |pixels: &[[u8; N]], at: usize, color| {
            let mut rows = around(at / width, height).map(|y| &pixels[y * width..][around(at % width, width)]);
            rows.any(|row| row.iter().any(|&pixel| is_like(pixel, color)))
        };
        let is_alike =
            |at| is_like(first[at], second[at]) || has_near(first, at, second[at]) && has_near(second, at, first[at]);
        (0..first.len()).map(|at| !is_alike(at)).collect()
    }

    /// The most pixels that may differ, of this many.
    pub(crate) fn allowance(self, pixels: usize) -> usize {
        (self.share * pixels as f64) as usize
    }
}
