//! From the 16-bit pixels of video and old games to a byte for each channel, in whole numbers, many pixels at a time.

use multiversion::multiversion;

use super::Encoding;

/// One channel of the result: `((pixel >> shift & mask) * scale + bias) >> 6`.
#[derive(Clone, Copy)]
struct Field {
    shift: u32,
    mask: u16,
    scale: u16,
    bias: u16,
}

pub struct Widening([Field; 4]);

impl Widening {
    /// If the encoding packs a colour into 16 bits. Without `has_alpha` the result is opaque.
    pub fn new(encoding: Encoding, has_alpha: bool) -> Option<Self> {
        let mut fields = [Field { shift: 0, mask: 0, scale: 0, bias: 255 << 6 }; 4];
        (encoding.is_packed() && encoding.pixel_bits() == 16).then(|| {
            for component in encoding.components().filter(|component| has_alpha || component.channel < 3) {
                // Each gives the nearest byte for every value.
                let (scale, bias) = match component.mask {
                    31 => (527, 23),
                    63 => (259, 33),
                    mask => ((255 / mask as u16) << 6, 0),
                };
                fields[component.channel] = Field { shift: component.shift, mask: component.mask as u16, scale, bias };
            }
            Self(fields)
        })
    }

    pub fn apply(&self, from: &[u8], to: &mut [u8]) {
        widen(self.0, from, to);
    }
}

#[multiversion(targets("x86_64+avx2", "x86+avx2"))]
fn widen(fields: [Field; 4], from: &[u8], to: &mut [u8]) {
    for (texel, &pixel) in to.as_chunks_mut::<4>().0.iter_mut().zip(from.as_chunks().0) {
        let pixel = u16::from_ne_bytes(pixel);
        let channel = |field: Field| ((pixel >> field.shift & field.mask) * field.scale + field.bias) >> 6;
        let [r, g, b, a] = [channel(fields[0]), channel(fields[1]), channel(fields[2]), channel(fields[3])];
        *texel = bytemuck::cast([(r | g << 8).to_le(), (b | a << 8).to_le()]);
    }
}
