//! Generated mipmaps (section 3.8.8), by a box filter.

use glam::DVec4;

use super::{Image, ImageShape, Texture};
use crate::gl::fault::Outcome;
use crate::gpu::Gpu;
use crate::texel::{Precision, Texels};

/// The two texels on one axis that `index` of the smaller image is the mean of. A border comes from the border.
fn sources(from: &ImageShape, to: &ImageShape, axis: usize, index: u32) -> [usize; 2] {
    let (border, last) = (to.border[axis], from.size[axis] - 1);
    let pair = match index {
        _ if index < border => [0; 2],
        _ if index + border >= to.size[axis] => [last; 2],
        _ => {
            // The texels either side of this one's centre, which keeps an image of odd size from drifting.
            let center = (2 * (index - border) + 1) * from.inner()[axis] / (2 * to.inner()[axis]);
            [center.saturating_sub(1) + border, center + border]
        }
    };
    pair.map(|index| index as usize)
}

/// The eight texels that each of the smaller image is the mean of.
fn groups(from: &ImageShape, to: &ImageShape, mut visit: impl FnMut(usize, [usize; 8])) {
    let [columns, rows, slices] =
        [0, 1, 2].map(|axis| Vec::from_iter((0..to.size[axis]).map(|index| sources(from, to, axis, index))));
    let [width, height, _] = from.size.map(|side| side as usize);
    for (row, (zs, ys)) in slices.iter().flat_map(|zs| rows.iter().map(move |ys| (zs, ys))).enumerate() {
        let lines = [0, 1, 2, 3].map(|line| (zs[line / 2] * height + ys[line % 2]) * width);
        for (column, xs) in columns.iter().enumerate() {
            visit(row * columns.len() + column, std::array::from_fn(|index| lines[index / 2] + xs[index % 2]));
        }
    }
}

fn reduce_bytes<const N: usize>(texels: &[u8], from: &ImageShape, to: &ImageShape, reduced: &mut [u8]) {
    let (texels, reduced) = (texels.as_chunks::<N>().0, reduced.as_chunks_mut::<N>().0);
    groups(from, to, |index, group| {
        let group = group.map(|source| texels[source]);
        let sum = |channel: usize| group.iter().map(|texel| u32::from(texel[channel])).sum::<u32>();
        reduced[index] = std::array::from_fn(|channel| ((sum(channel) + 4) / 8) as u8);
    });
}

pub(super) fn to_linear(color: DVec4) -> DVec4 {
    color.map(|c| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) }).with_w(color.w)
}

fn to_srgb(color: DVec4) -> DVec4 {
    color.map(|c| if c <= 0.0031308 { c * 12.92 } else { 1.055 * c.powf(1.0 / 2.4) - 0.055 }).with_w(color.w)
}

fn reduce(texels: &Texels, from: &ImageShape, to: &ImageShape) -> Outcome<Texels> {
    let (format, mut reduced) = (texels.format(), Texels::zeroed(texels.format(), to.texels())?);
    let mean = |group: [DVec4; 8]| match format.precision {
        Precision::Srgb => to_srgb(group.into_iter().map(to_linear).sum::<DVec4>() / 8.0),
        _ if format.base.has_stencil() => (group.iter().sum::<DVec4>() / 8.0).with_y(group[0].y),
        _ => group.iter().sum::<DVec4>() / 8.0,
    };
    match (format.precision, format.components()) {
        // Indices have no mean.
        _ if from.format.is_paletted() => groups(from, to, |index, group| reduced.set(index, texels.get(group[0]))),
        (Precision::Byte, 1) => reduce_bytes::<1>(texels.bytes(), from, to, reduced.bytes_mut()),
        (Precision::Byte, 2) => reduce_bytes::<2>(texels.bytes(), from, to, reduced.bytes_mut()),
        (Precision::Byte, _) => reduce_bytes::<4>(texels.bytes(), from, to, reduced.bytes_mut()),
        _ => groups(from, to, |index, group| reduced.set(index, mean(group.map(|source| texels.get(source))))),
    }
    Ok(reduced)
}

impl Texture {
    /// Replaces the levels below the base level of one face.
    pub fn generate_mipmaps(&mut self, gpu: &Gpu, face: usize) -> Outcome {
        let first = self.params.base_level as usize;
        let Some(base) = self.image(face, first).map(|image| image.shape).filter(|base| !base.inner().contains(&0))
        else {
            return Ok(());
        };
        for level in self.mipmap_levels(&base).skip(1) {
            let Some(larger) = self.image_mut(face, level - 1) else { break };
            let (from, to) = (larger.shape, base.reduced(level - first));
            let image = Image::new(to, Some(reduce(&*larger.read(gpu)?, &from, &to)?))?;
            self.define(face, level, Some(image));
        }
        Ok(())
    }
}
