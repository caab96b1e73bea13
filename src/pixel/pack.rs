//! From texels to the program's memory.

use super::transfer::from_texel;
use super::{Kind, Placement, Transfer};
use crate::gl::enums::{PixelFormat, PixelType};
use crate::gpu::Texel;

/// Writes texels of the kind `from` into `out`, which is at least as long as the placement.
pub fn pack(texels: &[Texel], from: Kind, transfer: Transfer, placement: &Placement, out: &mut [u8]) {
    let Placement { encoding, swap_bytes, size: [width, ..], .. } = *placement;
    let convert = |texel| transfer.apply(from, encoding.kind(), from_texel(from, texel));
    if encoding.data_type == PixelType::Bitmap {
        return pack_bits(placement, out, |x, y| {
            convert(texels[y * width + x])[encoding.channels()[0]] as i64 & 1 == 1
        });
    }
    let is_plain = from == Kind::Color
        && encoding.is_color_bytes(swap_bytes)
        && !encoding.is_luminance()
        && transfer.is_identity(from);
    let components: Vec<_> = encoding.components().collect();
    for (range, row) in placement.rows().zip(texels.chunks(width.max(1))) {
        let out = &mut out[range];
        if is_plain && encoding.format == PixelFormat::Rgba {
            out.copy_from_slice(row.as_flattened());
            continue;
        }
        for (bytes, &texel) in out.chunks_exact_mut(encoding.pixel_bits() / 8).zip(row) {
            if is_plain {
                bytes.iter_mut().zip(encoding.channels()).for_each(|(byte, &channel)| *byte = texel[channel]);
                continue;
            }
            let mut pixel = convert(texel);
            if encoding.is_luminance() {
                pixel.x = pixel.truncate().element_sum().min(1.0);
            }
            bytes.fill(0);
            components.iter().for_each(|component| component.write(pixel, swap_bytes, bytes));
        }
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
