//! From texels to the program's memory.

use glam::DVec4;

use super::transfer::from_texel;
use super::{Kind, Placement, Transfer};
use crate::gl::component::saturate_wide;
use crate::gl::enums::PixelType;
use crate::texel::{Rgba8, TexelFormat, Texels};

/// Writes texels of the kind `from` into `out`, which is at least as long as the placement. Colours have four components.
pub fn pack(texels: &Texels, from: Kind, transfer: Transfer, placement: &Placement, out: &mut [u8]) {
    let Placement { encoding, swap_bytes, size: [width, ..], .. } = *placement;
    let (format, convert) =
        (texels.format(), |index| transfer.apply(from, encoding.kind(), from_texel(from, texels, index)));
    if encoding.data_type == PixelType::Bitmap {
        return pack_bits(placement, out, |x, y| convert(y * width + x)[encoding.channels()[0]] as i64 & 1 == 1);
    }
    let is_unchanged = from == encoding.kind() && transfer.is_identity(from) && !encoding.is_luminance();
    let is_copy = is_unchanged && encoding.is_like(format, swap_bytes);
    let is_shuffle = is_unchanged && format == TexelFormat::RGBA8 && encoding.is_color_bytes(swap_bytes);
    let is_clamped = encoding.kind() == Kind::Color && !format.precision.is_float();
    let (components, pixel_bytes) = (Vec::from_iter(encoding.components()), encoding.pixel_bits() / 8);
    for (y, (range, row)) in placement.rows().zip(texels.bytes().chunks(format.bytes() * width.max(1))).enumerate() {
        let out = &mut out[range];
        if is_copy {
            out.copy_from_slice(row);
        } else if is_shuffle {
            shuffle(row.as_chunks().0, encoding.channels(), out);
        } else {
            for (x, bytes) in out.chunks_exact_mut(pixel_bytes).enumerate() {
                let clamp = |pixel: DVec4| if is_clamped { pixel.map(saturate_wide) } else { pixel };
                let mut pixel = clamp(convert(y * width + x));
                if encoding.is_luminance() {
                    pixel = clamp(pixel.with_x(pixel.truncate().element_sum()));
                }
                bytes.fill(0);
                components.iter().for_each(|component| component.write(pixel, swap_bytes, bytes));
            }
        }
    }
}

fn shuffle(row: &[Rgba8], channels: &[usize], out: &mut [u8]) {
    fn each<const N: usize>(row: &[Rgba8], channels: &[usize], out: &mut [u8]) {
        let channels: [usize; N] = std::array::from_fn(|index| channels[index] % 4);
        for (pixel, texel) in out.as_chunks_mut().0.iter_mut().zip(row) {
            *pixel = channels.map(|channel| texel[channel]);
        }
    }
    match channels.len() {
        1 => each::<1>(row, channels, out),
        3 => each::<3>(row, channels, out),
        _ => each::<4>(row, channels, out),
    }
}

/// Writes a bitmap whose pixel (x, y) is `is_set(x, y)`, and leaves the other bits of its bytes alone.
pub fn pack_bits(placement: &Placement, out: &mut [u8], is_set: impl Fn(usize, usize) -> bool) {
    for (y, range) in placement.rows().enumerate() {
        for x in 0..placement.size[0] {
            let (index, mask) = placement.bit(x);
            let byte = &mut out[range.start + index];
            *byte = if is_set(x, y) { *byte | mask } else { *byte & !mask };
        }
    }
}
