//! Where the rows of an image lie in the program's memory (section 3.6.4).

use std::ops::Range;

use super::Encoding;
use crate::gl::fault::{OutOfMemory, Outcome, require};
use crate::gl::limits;

/// The pack or the unpack half of `glPixelStore`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelStore {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub row_length: u32,
    pub image_height: u32,
    /// Pixels, rows and images.
    pub skip: [u32; 3],
    pub alignment: u32,
}

impl Default for PixelStore {
    fn default() -> Self {
        Self { swap_bytes: false, lsb_first: false, row_length: 0, image_height: 0, skip: [0; 3], alignment: 4 }
    }
}

impl PixelStore {
    /// The image height and skipped images count only for three `dimensions`.
    pub fn place(&self, encoding: Encoding, size: [u32; 3], dimensions: usize) -> Outcome<Placement> {
        let or = |setting: u32, natural: u32| u128::from(if setting > 0 { setting } else { natural });
        let bits = encoding.pixel_bits() as u128;
        let row_stride = (or(self.row_length, size[0]) * bits).div_ceil(8).next_multiple_of(self.alignment.into());
        let image_stride = if dimensions == 3 { or(self.image_height, size[1]) * row_stride } else { 0 };
        let [pixels, rows, images] = self.skip.map(u128::from);
        let first_bit = 8 * (images * image_stride + rows * row_stride) + pixels * bits;
        let [width, height, depth] = size.map(u128::from);
        let end = first_bit / 8 + depth * image_stride + height * row_stride + width * bits / 8;
        let fits = width * height * depth * 4 <= limits::BYTES as u128 && end < isize::MAX as u128 / 8;
        require(fits, OutOfMemory, "the image is too large")?;
        Ok(Placement {
            encoding,
            size: size.map(|side| side as usize),
            swap_bytes: self.swap_bytes,
            lsb_first: self.lsb_first,
            first_bit: first_bit as usize,
            row_stride: row_stride as usize,
            image_stride: image_stride as usize,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub encoding: Encoding,
    pub size: [usize; 3],
    pub swap_bytes: bool,
    pub(super) lsb_first: bool,
    pub(super) first_bit: usize,
    pub(super) row_stride: usize,
    image_stride: usize,
}

impl Placement {
    pub fn pixels(&self) -> usize {
        self.size.iter().product()
    }

    fn row_bytes(&self) -> usize {
        (self.first_bit % 8 + self.size[0] * self.encoding.pixel_bits()).div_ceil(8)
    }

    /// Bytes from the pointer to the end of the last pixel.
    pub fn len(&self) -> usize {
        if self.pixels() == 0 { 0 } else { self.row(self.size[1] - 1, self.size[2] - 1).end }
    }

    fn row(&self, row: usize, image: usize) -> Range<usize> {
        let start = self.first_bit / 8 + row * self.row_stride + image * self.image_stride;
        start..start + self.row_bytes()
    }

    /// The bytes of each row, from the bottom of the first image. Nothing else may be touched.
    pub fn rows(&self) -> impl Iterator<Item = Range<usize>> {
        let images = if self.pixels() == 0 { 0 } else { self.size[2] };
        (0..images).flat_map(move |image| (0..self.size[1]).map(move |row| self.row(row, image)))
    }

    /// For a bitmap: the byte within its row, and the mask, of the pixel in column `x`.
    pub fn bit(&self, x: usize) -> (usize, u8) {
        let bit = self.first_bit % 8 + x;
        (bit / 8, if self.lsb_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) })
    }

    /// The part of a 2D image that starts at `origin`.
    #[must_use]
    pub fn part(&self, origin: [u32; 2], size: [u32; 2]) -> Self {
        let [[x, y], [width, height]] = [origin, size].map(|pair| pair.map(|number| number as usize));
        let first_bit = self.first_bit + 8 * y * self.row_stride + x * self.encoding.pixel_bits();
        Self { size: [width, height, 1], first_bit, ..*self }
    }

    /// The same image with its rows copied end to end.
    #[must_use]
    pub fn compacted(&self) -> Self {
        let row_stride = self.row_bytes();
        Self { first_bit: self.first_bit % 8, row_stride, image_stride: row_stride * self.size[1], ..*self }
    }
}
