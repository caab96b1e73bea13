//! Rearranges the components of pixels, and leaves each as it is.

use super::{Channels, Precision};

#[derive(Clone, Copy)]
pub struct Shuffle {
    pub precision: Precision,
    /// How many components a pixel has before and after.
    pub counts: [usize; 2],
    pub picks: Channels,
}

impl Shuffle {
    pub fn is_copy(&self) -> bool {
        self.counts[0] == self.counts[1] && Channels::RGBA.0.starts_with(&self.picks.0[..self.counts[1]])
    }

    pub fn apply(&self, from: &[u8], to: &mut [u8]) {
        match (self.precision.bytes(), self.counts, self.picks.0) {
            _ if self.is_copy() => to.copy_from_slice(from),
            (1, [3, 4], [0, 1, 2, Channels::ONE]) => each(from, to, |[r, g, b]| [r, g, b, u8::MAX]),
            (1, [4, 3], [0, 1, 2, _]) => each(from, to, |[r, g, b, _]| [r, g, b]),
            (1, [1, 4], _) => self.in_words::<1, 4>(from, to),
            (1, [2, 4], _) => self.in_words::<2, 4>(from, to),
            (1, [3, 4], _) => self.in_words::<3, 4>(from, to),
            (1, [4, 3], _) => self.in_words::<4, 3>(from, to),
            (1, [4, 4], _) => self.in_words::<4, 4>(from, to),
            (1, ..) => self.by_columns::<1>(from, to),
            (2, ..) => self.by_columns::<2>(from, to),
            _ => self.by_columns::<4>(from, to),
        }
    }

    /// Shifts and masks, unlike indices, are the same for a whole vector of pixels.
    fn in_words<const FROM: usize, const TO: usize>(&self, from: &[u8], to: &mut [u8]) {
        let ones = u32::from_le_bytes(self.picks.0.map(|pick| if pick == Channels::ONE { u8::MAX } else { 0 }));
        let fields = self.picks.0.map(|pick| if pick < FROM { (8 * pick as u32, 0xff) } else { (0, 0) });
        each::<FROM, TO>(from, to, |pixel| {
            let mut bytes = [0; 4];
            bytes[..FROM].copy_from_slice(&pixel);
            let byte = |index: usize| (u32::from_le_bytes(bytes) >> fields[index].0 & fields[index].1) << (8 * index);
            let word = (0..TO).fold(ones, |word, index| word | byte(index)).to_le_bytes();
            std::array::from_fn(|index| word[index])
        });
    }

    fn by_columns<const N: usize>(&self, from: &[u8], to: &mut [u8]) {
        let from = from.as_chunks::<N>().0;
        let to = to.as_chunks_mut::<N>().0;
        let [given, count] = self.counts;
        for (index, &pick) in self.picks.0[..count].iter().enumerate() {
            let column = to.chunks_exact_mut(count).map(|pixel| &mut pixel[index]);
            if pick < given {
                column.zip(from.chunks_exact(given)).for_each(|(to, pixel)| *to = pixel[pick]);
            } else {
                let mut constant = [0; N];
                self.precision.write((pick == Channels::ONE).into(), &mut constant);
                column.for_each(|to| *to = constant);
            }
        }
    }
}

#[inline]
fn each<const FROM: usize, const TO: usize>(from: &[u8], to: &mut [u8], convert: impl Fn([u8; FROM]) -> [u8; TO]) {
    to.as_chunks_mut().0.iter_mut().zip(from.as_chunks().0).for_each(|(to, &pixel)| *to = convert(pixel));
}
