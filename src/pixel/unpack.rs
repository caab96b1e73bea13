//! From the program's memory to texels.

use std::borrow::Cow;

use glam::DVec4;

use super::transfer::to_texel;
use super::{Kind, Placement, Transfer};
use crate::gl::enums::{PixelFormat, PixelType};
use crate::gl::fault::{Outcome, zeroed};
use crate::texel::{Channels, Rgba8, TexelFormat, Texels};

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

    /// For each row of a bitmap, its 32 pixels from column `first`, a multiple of 8, with the leftmost in the highest bit.
    #[inline]
    pub fn bit_rows(&self, first: usize) -> impl Iterator<Item = u32> {
        let Placement { lsb_first, first_bit, row_stride, size: [width, height, _], .. } = self.placement;
        let (skipped, present) = (first_bit % 8, (width - first).min(32));
        let (bytes, length) = (&self.bytes[(first_bit + first) / 8..], (skipped + present).div_ceil(8));
        (0..height).map(move |y| {
            let bits = match bytes[y * row_stride..][..length] {
                [only] => u64::from(only),
                ref several => several.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte)),
            };
            let bits = if lsb_first { bits.reverse_bits() } else { bits.swap_bytes() };
            (bits << skipped >> 32) as u32 & u32::MAX << (32 - present)
        })
    }

    /// Texels of the kind `to`, which is the image's own kind unless indices become colours.
    pub fn unpack(&self, transfer: Transfer, to: Kind, format: TexelFormat) -> Outcome<Texels> {
        let Placement { encoding, swap_bytes, size: [width, ..], .. } = self.placement;
        // Depths have yet to be clamped.
        let is_unchanged = encoding.kind() == to && transfer.is_identity(to) && format.base.is_color();
        let is_copy = is_unchanged && encoding.is_like(format, swap_bytes);
        if !is_copy && is_unchanged && encoding.is_color_bytes(swap_bytes) {
            let mut texels: Vec<Rgba8> = zeroed(self.placement.pixels())?;
            let rows = self.rows().zip(texels.chunks_mut(width.max(1)));
            rows.for_each(|(row, out)| unpack_color_bytes(encoding.format, row, out));
            return Texels::from(texels).converted(Channels::RGBA, format);
        }
        let mut texels = Texels::zeroed(format, self.placement.pixels())?;
        if is_copy {
            let rows = self.rows().zip(texels.bytes_mut().chunks_mut(format.bytes() * width.max(1)));
            rows.for_each(|(row, out)| out.copy_from_slice(row));
            return Ok(texels);
        }
        let components: Vec<_> = encoding.components().collect();
        let pixel_bytes = encoding.pixel_bits() / 8;
        for (y, row) in self.rows().enumerate() {
            for x in 0..width {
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
                texels.set(y * width + x, to_texel(to, format, transfer.apply(encoding.kind(), to, pixel)));
            }
        }
        Ok(texels)
    }
}

fn unpack_color_bytes(format: PixelFormat, row: &[u8], out: &mut [Rgba8]) {
    fn each<const N: usize>(row: &[u8], out: &mut [Rgba8], convert: impl Fn([u8; N]) -> Rgba8) {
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
