//! From the program's memory to texels.

use std::borrow::Cow;

use glam::DVec4;

use super::transfer::to_texel;
use super::{Kind, Placement, Transfer};
use crate::gl::enums::{PixelFormat, PixelType};
use crate::gl::fault::{Outcome, zeroed};
use crate::gpu::Texel;

/// An image as the program gave it.
#[derive(Clone, Debug)]
pub struct ClientImage<'a> {
    pub placement: Placement,
    bytes: Cow<'a, [u8]>,
}

impl<'a> ClientImage<'a> {
    /// `bytes` is as long as the placement.
    pub fn new(placement: Placement, bytes: &'a [u8]) -> Self {
        Self { placement, bytes: bytes.into() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// A copy that no longer needs the program's memory.
    pub fn to_owned(&self) -> ClientImage<'static> {
        let mut bytes = Vec::new();
        self.rows().for_each(|row| bytes.extend_from_slice(row));
        ClientImage { placement: self.placement.compacted(), bytes: bytes.into() }
    }

    /// The part of a 2D image that starts at `origin`.
    pub fn part(&self, origin: [u32; 2], size: [u32; 2]) -> ClientImage<'_> {
        ClientImage { placement: self.placement.part(origin, size), bytes: Cow::Borrowed(&self.bytes) }
    }

    fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.placement.rows().map(|row| &self.bytes[row])
    }

    /// Replaces `words` with a bitmap: whole words for each row, with the leftmost pixel in the lowest bit.
    pub fn unpack_bits(&self, words: &mut Vec<u32>) {
        let width = self.placement.size[0];
        let starts_at_top_bit = self.placement.bit(0) == (0, 0x80);
        words.clear();
        for row in self.rows() {
            if starts_at_top_bit {
                let word =
                    |bytes: &[u8]| bytes.iter().rfold(0, |word, byte| word << 8 | u32::from(byte.reverse_bits()));
                words.extend(row.chunks(4).map(word));
                continue;
            }
            let is_set = |x| {
                let (byte, mask) = self.placement.bit(x);
                row[byte] & mask != 0
            };
            let word =
                |first: usize| (first..width.min(first + 32)).rfold(0, |word, x| word << 1 | u32::from(is_set(x)));
            words.extend((0..width).step_by(32).map(word));
        }
    }

    /// Texels of the kind `to`, which is the image's own kind unless indices become colours.
    pub fn unpack(&self, transfer: Transfer, to: Kind) -> Outcome<Vec<Texel>> {
        let Placement { encoding, swap_bytes, size: [width, ..], .. } = self.placement;
        let mut texels: Vec<Texel> = zeroed(self.placement.pixels())?;
        let rows = self.rows().zip(texels.chunks_mut(width.max(1)));
        if encoding.is_color_bytes(swap_bytes) && transfer.is_identity(Kind::Color) {
            rows.for_each(|(row, out)| unpack_color_bytes(encoding.format, row, out));
            return Ok(texels);
        }
        let components: Vec<_> = encoding.components().collect();
        let pixel_bytes = encoding.pixel_bits() / 8;
        for (row, out) in rows {
            for (x, texel) in out.iter_mut().enumerate() {
                let mut pixel = DVec4::W;
                if encoding.data_type == PixelType::Bitmap {
                    let (byte, mask) = self.placement.bit(x);
                    pixel[encoding.channels()[0]] = f64::from(row[byte] & mask != 0);
                } else {
                    components
                        .iter()
                        .for_each(|component| component.read(&row[x * pixel_bytes..], swap_bytes, &mut pixel));
                }
                if encoding.is_luminance() {
                    pixel = DVec4::new(pixel.x, pixel.x, pixel.x, pixel.w);
                }
                *texel = to_texel(to, transfer.apply(encoding.kind(), to, pixel));
            }
        }
        Ok(texels)
    }
}

fn unpack_color_bytes(format: PixelFormat, row: &[u8], out: &mut [Texel]) {
    fn each<const N: usize>(row: &[u8], out: &mut [Texel], convert: impl Fn([u8; N]) -> Texel) {
        out.iter_mut().zip(row.as_chunks().0).for_each(|(texel, &pixel)| *texel = convert(pixel));
    }
    match format {
        PixelFormat::Red => each(row, out, |[r]| [r, 0, 0, 255]),
        PixelFormat::Green => each(row, out, |[g]| [0, g, 0, 255]),
        PixelFormat::Blue => each(row, out, |[b]| [0, 0, b, 255]),
        PixelFormat::Alpha => each(row, out, |[a]| [0, 0, 0, a]),
        PixelFormat::Luminance => each(row, out, |[l]| [l, l, l, 255]),
        PixelFormat::LuminanceAlpha => each(row, out, |[l, a]| [l, l, l, a]),
        PixelFormat::Rgb => each(row, out, |[r, g, b]| [r, g, b, 255]),
        PixelFormat::Bgr => each(row, out, |[b, g, r]| [r, g, b, 255]),
        PixelFormat::Bgra => each(row, out, |[b, g, r, a]| [r, g, b, a]),
        PixelFormat::Abgr => each(row, out, |[a, b, g, r]| [r, g, b, a]),
        _ => each(row, out, |rgba| rgba),
    }
}
