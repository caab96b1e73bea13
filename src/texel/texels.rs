//! A run of texels of one format, and its conversion to others.

use glam::DVec4;

use super::{Channels, Rgba8, Shuffle, Span, TexelFormat};
use crate::gl::fault::Outcome;
use crate::gl::memory::zeroed;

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
        self.format.swizzle().apply(kept).into()
    }

    #[inline]
    pub fn set(&mut self, index: usize, texel: DVec4) {
        let precision = self.format.precision;
        let size = self.format.bytes();
        let kept = self.format.kept().apply(texel.into());
        let components = self.words.as_flattened_mut()[index * size..][..size].chunks_exact_mut(precision.bytes());
        components.zip(kept).for_each(|(bytes, value)| precision.write(value, bytes));
    }

    /// Fills `rows` from the part that starts at `origin`, of an image that is `width` texels wide.
    pub fn copy_part<'a>(&self, width: u32, origin: [usize; 2], rows: impl Iterator<Item = &'a mut [u8]>) {
        let (size, [x, y]) = (self.format.bytes(), origin);
        for (to, from) in rows.zip(self.bytes().chunks(size * width as usize).skip(y)) {
            to.copy_from_slice(&from[size * x..][..to.len()]);
        }
    }

    /// A copy of such a part, which is not empty.
    pub fn part(&self, width: u32, origin: [usize; 2], [columns, rows]: [u32; 2]) -> Outcome<Self> {
        let mut part = Self::zeroed(self.format, columns as usize * rows as usize)?;
        self.copy_part(width, origin, part.bytes_mut().chunks_mut(self.format.bytes() * columns as usize));
        Ok(part)
    }

    /// Turns an image that is `width` texels wide upside down.
    pub fn flip_rows(&mut self, width: u32) {
        let row_bytes = self.format.bytes() * width as usize;
        let mut rows = self.bytes_mut().chunks_mut(row_bytes);
        while let (Some(first), Some(last)) = (rows.next(), rows.next_back()) {
            first.swap_with_slice(last);
        }
    }

    pub fn into_rgba8(self) -> Outcome<Vec<Rgba8>> {
        Ok(self.converted(Channels::RGBA, TexelFormat::RGBA8)?.words)
    }

    /// The same texels in another format, with `channels` applied on the way.
    pub fn converted(mut self, channels: Channels, format: TexelFormat) -> Outcome<Self> {
        if (channels, format) == (Channels::RGBA, self.format) {
            return Ok(self);
        }
        let shuffle = self.format.shuffle(channels, format);
        let is_opaque =
            |shuffle: Shuffle| format.bytes() == 4 && (shuffle.counts, shuffle.picks) == ([4; 2], Channels::OPAQUE);
        if shuffle.is_some_and(is_opaque) {
            self.words.iter_mut().for_each(|texel| texel[3] = u8::MAX);
        }
        match shuffle {
            Some(shuffle) if shuffle.is_copy() || is_opaque(shuffle) => Ok(Self { format, ..self }),
            Some(shuffle) => {
                let mut result = Self::zeroed(format, self.len)?;
                shuffle.apply(self.bytes(), result.bytes_mut());
                Ok(result)
            }
            None => self.mapped(channels, format, |_| ()),
        }
    }

    /// Like [`Self::converted`], and lets `change` work on the values.
    pub fn mapped(&self, channels: Channels, format: TexelFormat, change: impl Fn(&mut Span)) -> Outcome<Self> {
        let mut result = Self::zeroed(format, self.len)?;
        Span::each(
            (self.bytes(), 8 * self.format.bytes()),
            (result.bytes_mut(), 8 * format.bytes()),
            |from, span, to| {
                self.format.read(from, channels, span);
                change(span);
                format.write(span, to);
            },
        );
        Ok(result)
    }
}
