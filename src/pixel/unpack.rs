//! From the program's memory to texels.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::transfer::to_texels;
use super::widen::Widening;
use super::{Encoding, Kind, Placement, Transfer};
use crate::gl::enums::{PixelFormat, PixelType};
use crate::gl::fault::Outcome;
use crate::texel::{BaseFormat, Channels, Precision, Shuffle, Span, TexelFormat, Texels};

/// With fewer pixels of one byte, converting each costs less than making a table of all 256.
const FEWEST_LOOKED_UP: usize = 512;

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

    /// The bytes of its rows, without what lies between them.
    pub fn compact_len(&self) -> usize {
        self.placement.compacted().len()
    }

    /// A copy that no longer needs the program's memory.
    pub fn to_owned(&self) -> ClientImage<'static> {
        let mut bytes = Vec::with_capacity(self.compact_len());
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
        let bytes = &self.bytes[(first_bit + first) / 8..];
        let length = (skipped + present).div_ceil(8);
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
        let mut texels = Texels::zeroed(format, self.placement.pixels())?;
        let rows = texels.bytes_mut().chunks_mut(format.bytes() * self.placement.size[0].max(1));
        self.unpack_into(transfer, to, format, rows);
        Ok(texels)
    }

    /// Unpacks the image into rows that lie anywhere.
    pub fn unpack_into<'b>(
        &self,
        transfer: Transfer,
        to: Kind,
        format: TexelFormat,
        out: impl Iterator<Item = &'b mut [u8]>,
    ) {
        let Placement { encoding, swap_bytes, size: [width, ..], .. } = self.placement;
        let rows = self.rows().zip(out);
        // Depths have yet to be clamped.
        if encoding.kind() == to && transfer.is_identity(to) && format.base.is_color() {
            if let Some(shuffle) = shuffle(encoding, swap_bytes, format) {
                return rows.for_each(|(row, out)| shuffle.apply(row, out));
            }
            let is_colors = matches!(format.base, BaseFormat::Rgb | BaseFormat::Rgba);
            let can_widen = is_colors && format.precision.plain() == Precision::Byte && !swap_bytes;
            if let Some(widening) = Widening::new(encoding, format.base.has_alpha()).filter(|_| can_widen) {
                return rows.for_each(|(row, out)| widening.apply(row, out));
            }
            let as_bytes = Encoding { data_type: PixelType::UnsignedByte, ..encoding };
            let can_narrow = to == Kind::Color && !encoding.is_packed() && !swap_bytes;
            if let Some(shuffle) = shuffle(as_bytes, false, format).filter(|_| can_narrow) {
                let mut bytes = vec![0; width * encoding.channels().len()];
                return rows.for_each(|(row, out)| {
                    narrow(encoding.data_type, row, &mut bytes);
                    shuffle.apply(&bytes, out);
                });
            }
        }
        if encoding.pixel_bits() == 8 && format.bytes() == 4 && self.placement.pixels() >= FEWEST_LOOKED_UP {
            let (every, mut table): ([u8; 256], _) = (std::array::from_fn(|byte| byte as u8), [[0; 4]; 256]);
            self.convert(transfer, to, format, [(&every[..], table.as_flattened_mut())].into_iter());
            for (row, out) in rows {
                out.as_chunks_mut().0.iter_mut().zip(row).for_each(|(texel, &byte)| *texel = table[usize::from(byte)]);
            }
        } else {
            self.convert(transfer, to, format, rows);
        }
    }

    /// The way that suits every encoding, from rows of pixels to rows of texels.
    fn convert<'b, 'c>(
        &self,
        transfer: Transfer,
        to: Kind,
        format: TexelFormat,
        rows: impl Iterator<Item = (&'b [u8], &'c mut [u8])>,
    ) {
        let Placement { encoding, swap_bytes, size: [width, ..], .. } = self.placement;
        let is_bitmap = encoding.data_type == PixelType::Bitmap;
        // A bitmap becomes a byte for each pixel first.
        let wide = if is_bitmap { Encoding { data_type: PixelType::UnsignedByte, ..encoding } } else { encoding };
        let components = SmallVec::<[_; 4]>::from_iter(wide.components());
        let mut copy = Vec::new();
        for (row, out) in rows {
            copy.clear();
            if is_bitmap {
                copy.extend(
                    (0..width).map(|x| self.placement.bit(x)).map(|(byte, mask)| u8::from(row[byte] & mask != 0)),
                );
            } else if swap_bytes {
                copy.extend_from_slice(row);
                encoding.swap_bytes(&mut copy);
            }
            let row = if copy.is_empty() { row } else { &copy };
            Span::each((row, wide.pixel_bits()), (out, 8 * format.bytes()), |pixels, span, texels| {
                components.iter().for_each(|component| component.read(pixels, span));
                complete(encoding, span);
                transfer.apply(encoding.kind(), to, span);
                to_texels(to, format, span);
                format.write(span, texels);
            });
        }
    }
}

/// Turns each component into a byte. As one long row of luminances they lie side by side, and go several at a time.
fn narrow(data_type: PixelType, row: &[u8], bytes: &mut [u8]) {
    let encoding = Encoding { format: PixelFormat::Luminance, data_type };
    let format = TexelFormat { base: BaseFormat::Luminance, ..TexelFormat::RGBA8 };
    let component = encoding.components().next().expect("a luminance has one");
    Span::each((row, encoding.pixel_bits()), (bytes, 8), |components, span, bytes| {
        component.read(components, span);
        format.write(span, bytes);
    });
}

/// Where a colour's channel comes from, if its pixel has components for the channels of `order` (section 3.6.4).
fn source_of(encoding: Encoding, order: &[usize], channel: usize) -> usize {
    let given = if encoding.is_luminance() && channel < 3 { 0 } else { channel };
    order.iter().position(|&each| each == given).unwrap_or(if channel == 3 { Channels::ONE } else { Channels::ZERO })
}

fn shuffle(encoding: Encoding, swap: bool, format: TexelFormat) -> Option<Shuffle> {
    let (precision, order) = encoding.as_texel(swap).filter(|(precision, _)| *precision == format.precision.plain())?;
    let picks = Channels([0, 1, 2, 3].map(|channel| source_of(encoding, &order, channel))).then(format.kept());
    Some(Shuffle { precision, counts: [order.len(), format.components()], picks })
}

/// Fills in the channels that have no component.
fn complete(encoding: Encoding, span: &mut Span) {
    for channel in (0..4).filter(|channel| !encoding.channels().contains(channel)) {
        match source_of(encoding, encoding.channels(), channel) {
            0 => span.join(channel, 0, |_, luminance| luminance),
            constant => span.plane(channel).fill((constant == Channels::ONE).into()),
        }
    }
}
