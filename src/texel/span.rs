//! Pixels on their way from one format to another, some hundreds at a time. Each channel has a plane of doubles, so
//! that every step is one tight loop, chosen once.

use crate::gl::component::saturate_wide;

pub struct Span {
    len: usize,
    planes: [[f64; Self::MOST]; 4],
}

/// Where one component of each pixel lies in a row.
#[derive(Clone, Copy)]
pub struct Column {
    pub offset: usize,
    pub stride: usize,
}

impl Column {
    #[inline]
    pub fn read<const N: usize>(self, row: &[u8], plane: &mut [f64], decode: impl Fn([u8; N]) -> f64) {
        if self.stride == N {
            return plane.iter_mut().zip(row.as_chunks().0).for_each(|(value, &bytes)| *value = decode(bytes));
        }
        for (value, pixel) in plane.iter_mut().zip(row.chunks_exact(self.stride)) {
            *value = decode(bytemuck::pod_read_unaligned(&pixel[self.offset..][..N]));
        }
    }

    /// `encode` is also given what the row holds there.
    #[inline]
    pub fn write<const N: usize>(self, plane: &[f64], row: &mut [u8], encode: impl Fn(f64, [u8; N]) -> [u8; N]) {
        if self.stride == N {
            return row.as_chunks_mut().0.iter_mut().zip(plane).for_each(|(to, &value)| *to = encode(value, *to));
        }
        for (pixel, &value) in row.chunks_exact_mut(self.stride).zip(plane) {
            let to = &mut pixel[self.offset..][..N];
            to.copy_from_slice(&encode(value, bytemuck::pod_read_unaligned(to)));
        }
    }
}

/// The fixed-point number nearest to `value`, whose 1.0 is `largest`.
#[inline]
pub fn to_fixed(value: f64, largest: f64) -> u32 {
    // From 2^52 on a double has no fraction, so the sum's low bits are the rounded number. A cast is far slower.
    (saturate_wide(value) * largest + (1u64 << 52) as f64).to_bits() as u32
}

impl Span {
    const MOST: usize = 256;

    /// Cuts two rows, whose pixels have so many bits, into like parts, and lends `convert` a span for each.
    #[inline]
    pub fn each(
        (from, from_bits): (&[u8], usize),
        (to, to_bits): (&mut [u8], usize),
        mut convert: impl FnMut(&[u8], &mut Self, &mut [u8]),
    ) {
        let mut span = Self { len: 0, planes: [[0.0; Self::MOST]; 4] };
        for (from, to) in from.chunks(Self::MOST / 8 * from_bits).zip(to.chunks_mut(Self::MOST / 8 * to_bits)) {
            span.len = 8 * to.len() / to_bits;
            convert(from, &mut span, to);
        }
    }

    #[inline]
    pub fn plane(&mut self, channel: usize) -> &mut [f64] {
        &mut self.planes[channel][..self.len]
    }

    #[inline]
    pub fn map(&mut self, channel: usize, change: impl Fn(f64) -> f64) {
        self.plane(channel).iter_mut().for_each(|value| *value = change(*value));
    }

    /// Changes one channel by way of another.
    #[inline]
    pub fn join(&mut self, channel: usize, other: usize, change: impl Fn(f64, f64) -> f64) {
        let [plane, other] = self.planes.get_disjoint_mut([channel, other]).expect("they are two channels");
        plane[..self.len].iter_mut().zip(other).for_each(|(value, other)| *value = change(*value, *other));
    }
}
