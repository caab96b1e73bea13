//! Generated mipmaps (section 3.8.8), by a box filter.

use super::{Image, ImageShape, Texture};
use crate::gl::fault::Outcome;
use crate::gpu::{Gpu, Texel};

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

fn reduce(texels: &[Texel], from: &ImageShape, to: &ImageShape) -> Vec<Texel> {
    let [columns, rows, slices] =
        [0, 1, 2].map(|axis| Vec::from_iter((0..to.size[axis]).map(|index| sources(from, to, axis, index))));
    let [width, height, _] = from.size.map(|side| side as usize);
    let is_color = from.format.base().is_color();
    let mut reduced = Vec::with_capacity(to.texels());
    for (zs, ys) in slices.iter().flat_map(|zs| rows.iter().map(move |ys| (zs, ys))) {
        let lines = [0, 1, 2, 3].map(|line| &texels[(zs[line / 2] * height + ys[line % 2]) * width..][..width]);
        reduced.extend(columns.iter().map(|xs| {
            let group: [Texel; 8] = std::array::from_fn(|index| lines[index / 2][xs[index % 2]]);
            if is_color {
                return [0, 1, 2, 3]
                    .map(|channel| ((group.iter().map(|texel| u32::from(texel[channel])).sum::<u32>() + 4) / 8) as u8);
            }
            let depth = group.iter().map(|&texel| u32::from_le_bytes(texel) & 0xff_ffff).sum::<u32>() / 8;
            (depth | u32::from(group[0][3]) << 24).to_le_bytes()
        }));
    }
    reduced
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
            let image = Image::new(to, Some(reduce(larger.read(gpu)?, &from, &to)))?;
            self.define(face, level, Some(image));
        }
        Ok(())
    }
}
