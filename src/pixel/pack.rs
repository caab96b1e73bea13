//! From texels to the program's memory.

use super::transfer::from_texels;
use super::{Encoding, Kind, Placement, Transfer};
use crate::gl::component::saturate_wide;
use crate::gl::enums::{Clamp, PixelType};
use crate::texel::{Channels, Shuffle, Span, TexelFormat, Texels};

/// Writes texels of the kind `from` into `out`, which is at least as long as the placement. Colours have four components.
pub fn pack(texels: &Texels, from: Kind, transfer: Transfer, clamp: Clamp, placement: &Placement, out: &mut [u8]) {
    let Placement { encoding, swap_bytes, size: [width, ..], .. } = *placement;
    let format = texels.format();
    let has_floats = format.precision.is_float();
    let is_clamped = encoding.kind() == Kind::Color && clamp.applies(has_floats);
    let is_unchanged = from == encoding.kind()
        && transfer.is_identity(from)
        && !encoding.is_luminance()
        && !(is_clamped && has_floats);
    let shuffle = shuffle(format, encoding, swap_bytes).filter(|_| is_unchanged && !from.has_stencil());
    let is_bitmap = encoding.data_type == PixelType::Bitmap;
    // A bitmap is a byte for each pixel at first.
    let wide = if is_bitmap { Encoding { data_type: PixelType::UnsignedByte, ..encoding } } else { encoding };
    let components = Vec::from_iter(wide.components());
    let mut bytes = vec![0; if is_bitmap { width } else { 0 }];
    for (range, row) in placement.rows().zip(texels.bytes().chunks(format.bytes() * width.max(1))) {
        if let Some(shuffle) = shuffle {
            shuffle.apply(row, &mut out[range]);
            continue;
        }
        let to = if is_bitmap { &mut bytes } else { &mut out[range.clone()] };
        Span::each((row, 8 * format.bytes()), (to, wide.pixel_bits()), |texels, span, pixels| {
            format.read(texels, Channels::RGBA, span);
            from_texels(from, format, span);
            transfer.apply(from, encoding.kind(), span);
            finish_colors(encoding, is_clamped, span);
            pixels.fill(0);
            components.iter().for_each(|component| component.write(span, pixels));
        });
        if is_bitmap {
            write_bits(placement, &mut out[range], |x| bytes[x] & 1 == 1);
        } else if swap_bytes {
            encoding.swap_bytes(to);
        }
    }
}

fn shuffle(format: TexelFormat, encoding: Encoding, swap: bool) -> Option<Shuffle> {
    let (precision, order) = encoding.as_texel(swap).filter(|(precision, _)| *precision == format.precision.plain())?;
    let picks = format.swizzle().then(Channels(std::array::from_fn(|index| order[index % order.len()])));
    Some(Shuffle { precision, counts: [format.components(), order.len()], picks })
}

/// Clamps colours if they are to be, and adds up their luminance (section 4.3.2).
fn finish_colors(encoding: Encoding, is_clamped: bool, span: &mut Span) {
    (0..4).filter(|_| is_clamped).for_each(|channel| span.map(channel, saturate_wide));
    if encoding.is_luminance() {
        span.join(0, 1, |red, green| red + green);
        span.join(0, 2, |sum, blue| if is_clamped { saturate_wide(sum + blue) } else { sum + blue });
    }
}

/// Writes a bitmap whose pixel (x, y) is `is_set(x, y)`, and leaves the other bits of its bytes alone.
pub fn pack_bits(placement: &Placement, out: &mut [u8], is_set: impl Fn(usize, usize) -> bool) {
    for (y, range) in placement.rows().enumerate() {
        write_bits(placement, &mut out[range], |x| is_set(x, y));
    }
}

fn write_bits(placement: &Placement, row: &mut [u8], is_set: impl Fn(usize) -> bool) {
    for x in 0..placement.size[0] {
        let (index, mask) = placement.bit(x);
        row[index] = if is_set(x) { row[index] | mask } else { row[index] & !mask };
    }
}
