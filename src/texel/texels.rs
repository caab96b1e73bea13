//! A run of texels of one format, and its conversion to others.

use glam::DVec4;

use super::{Channels, Rgba8, TexelFormat};
use crate::gl::fault::{Outcome, zeroed};

#[derive(Clone, Debug)]
pub struct Texels {
    format: TexelFormat,
    len: usize,
    /// The last may be only partly used.
    words: Vec<[u8; 4]>,
}

impl From<Vec<Rgba8>> for Texels {
    fn from(words: Vec<Rgba8>) -> Self {
        Self { format: TexelFormat::RGBA8, len: words.len(), words }
    }
}

impl Texels {
    pub fn zeroed(format: TexelFormat, len: usize) -> Outcome<Self> {
        Ok(Self { format, len, words: zeroed(len.saturating_mul(format.bytes()).div_ceil(4))? })
    }

    /// From what sampling is to give.
    pub fn collect(format: TexelFormat, len: usize, texel: impl Fn(usize) -> DVec4) -> Outcome<Self> {
        let mut texels = Self::zeroed(format, len)?;
        (0..len).for_each(|index| texels.set(index, texel(index)));
        Ok(texels)
    }

    pub fn format(&self) -> TexelFormat {
        self.format
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> &[u8] {
        &self.words.as_flattened()[..self.len * self.format.bytes()]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.words.as_flattened_mut()[..self.len * self.format.bytes()]
    }

    #[inline]
    pub fn get(&self, index: usize) -> DVec4 {
        let (precision, size, mut kept) = (self.format.precision, self.format.bytes(), [0.0; 4]);
        let components = self.words.as_flattened()[index * size..][..size].chunks_exact(precision.bytes());
        kept.iter_mut().zip(components).for_each(|(value, bytes)| *value = precision.read(bytes));
        self.format.spread().apply(kept).into()
    }

    #[inline]
    pub fn set(&mut self, index: usize, texel: DVec4) {
        let (precision, size, kept) =
            (self.format.precision, self.format.bytes(), self.format.kept().apply(texel.into()));
        let components = self.words.as_flattened_mut()[index * size..][..size].chunks_exact_mut(precision.bytes());
        components.zip(kept).for_each(|(bytes, value)| precision.write(value, bytes));
    }

    pub fn into_rgba8(self) -> Outcome<Vec<Rgba8>> {
        Ok(self.converted(Channels::RGBA, TexelFormat::RGBA8)?.words)
    }

    /// The same texels in another format, with `channels` applied on the way.
    pub fn converted(mut self, channels: Channels, format: TexelFormat) -> Outcome<Self> {
        if (channels, format) == (Channels::RGBA, self.format) {
            return Ok(self);
        }
        if format.precision.plain() != self.format.precision.plain() {
            return Self::collect(format, self.len, |index| channels.apply(self.get(index).into()).into());
        }
        let (size, picks) = (format.precision.bytes(), self.format.spread().then(channels).then(format.kept()).0);
        let picks = &picks[..format.components()];
        if format.bytes() == self.format.bytes() {
            let is_opaque_bytes = size == 1 && picks == Channels::OPAQUE.0;
            if is_opaque_bytes {
                self.words.iter_mut().for_each(|texel| texel[3] = u8::MAX);
            }
            if is_opaque_bytes || Channels::RGBA.0.starts_with(picks) {
                return Ok(Self { format, ..self });
            }
        }
        let (mut result, mut one) = (Self::zeroed(format, self.len)?, [0; 4]);
        format.precision.write(1.0, &mut one[..size]);
        let pick = match size {
            1 => pick::<1>,
            2 => pick::<2>,
            _ => pick::<4>,
        };
        pick(self.bytes(), self.format.components(), picks, one, result.bytes_mut());
        Ok(result)
    }
}

/// Copies components of `N` bytes, from texels that have `given` of them.
fn pick<const N: usize>(from: &[u8], given: usize, picks: &[usize], one: [u8; 4], to: &mut [u8]) {
    let (from, to) = (from.as_chunks::<N>().0, to.as_chunks_mut::<N>().0);
    for (from, to) in from.chunks_exact(given).zip(to.chunks_exact_mut(picks.len())) {
        for (to, &pick) in to.iter_mut().zip(picks) {
            let constant = || std::array::from_fn(|byte| if pick == Channels::ONE { one[byte] } else { 0 });
            *to = from.get(pick).copied().unwrap_or_else(constant);
        }
    }
}
