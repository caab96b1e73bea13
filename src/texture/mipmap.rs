//! Generated mipmaps (section 3.8.8). Each texel is a linear sample of the level above, as Mesa's drivers make it. On
//! an axis of even size that is a box filter.

use std::sync::LazyLock;

use glam::{DVec4, Vec4};
use smallvec::{SmallVec, smallvec};

use super::{Image, ImageShape, Texture};
use crate::batch::Batcher;
use crate::gl::enums::InternalFormat;
use crate::gl::fault::Outcome;
use crate::gpu::{Aspects, BlitRegion, LONGEST_BY_AREA};
use crate::texel::{Channels, Precision, Texels};

/// The texels on one axis that make a texel of the next level, each with its weight.
type Taps = SmallVec<[(usize, f32); 3]>;

/// The taps for texel `index` of the smaller level. A border texel comes from the larger level's border.
fn taps(from: &ImageShape, to: &ImageShape, axis: usize, index: u32) -> Taps {
    let (border, large, small) = (to.border[axis], from.inner()[axis], to.inner()[axis]);
    if index < border {
        return smallvec![(0, 1.0)];
    }
    if index >= border + small {
        return smallvec![(from.size[axis] as usize - 1, 1.0)];
    }
    let (index, ratio) = (f64::from(index - border), f64::from(large) / f64::from(small));
    // A linear sample is the mean over one texel's width.
    let center = (index + 0.5) * ratio;
    let width = if large <= LONGEST_BY_AREA { ratio } else { 1.0 };
    let (start, end) = (center - width / 2.0, center + width / 2.0);
    let weight = |source: u32| (end.min(f64::from(source + 1)) - start.max(source.into())) / width;
    (start as u32..end.ceil() as u32).map(|source| ((source + border) as usize, weight(source) as f32)).collect()
}

/// `load` and `store` take a texel's number, in the larger image and in the smaller.
fn filter(from: &ImageShape, to: &ImageShape, load: impl Fn(usize) -> Vec4, mut store: impl FnMut(usize, Vec4)) {
    let [columns, rows, slices] =
        [0, 1, 2].map(|axis| Vec::from_iter((0..to.size[axis]).map(|index| taps(from, to, axis, index))));
    let [width, height, _] = from.size.map(|side| side as usize);
    let mut sums = vec![Vec4::ZERO; width];
    for (row, (zs, ys)) in slices.iter().flat_map(|zs| rows.iter().map(move |ys| (zs, ys))).enumerate() {
        sums.fill(Vec4::ZERO);
        for (&(z, z_weight), &(y, y_weight)) in zs.iter().flat_map(|z| ys.iter().map(move |y| (z, y))) {
            let (first, weight) = ((z * height + y) * width, z_weight * y_weight);
            sums.iter_mut().zip(first..).for_each(|(sum, source)| *sum += load(source) * weight);
        }
        for (index, xs) in (row * columns.len()..).zip(&columns) {
            store(index, xs.iter().map(|&(x, weight)| sums[x] * weight).sum());
        }
    }
}

/// The number of a texel in the larger image that lies by the centre of texel `index` of the smaller.
fn nearest(from: &ImageShape, to: &ImageShape, index: usize) -> usize {
    let [width, height, _] = to.size.map(|side| side as usize);
    let position = [index % width, index / width % height, index / width / height];
    from.index([0, 1, 2].map(|axis| {
        let taps = taps(from, to, axis, position[axis] as u32);
        taps[(taps.len() - 1) / 2].0 as u32
    }))
}

fn reduce_bytes<const N: usize>(texels: &[u8], from: &ImageShape, to: &ImageShape, reduced: &mut [u8]) {
    let (texels, reduced) = (texels.as_chunks::<N>().0, reduced.as_chunks_mut::<N>().0);
    let load = |source: usize| Vec4::from([0, 1, 2, 3].map(|channel| f32::from(texels[source][channel % N])));
    filter(from, to, load, |index, mean| {
        reduced[index] = std::array::from_fn(|channel| (mean[channel] + 0.5) as u8);
    });
}

pub(super) fn to_linear(color: DVec4) -> DVec4 {
    color.map(|c| if c <= 0.04045 { c / 12.92 } else { ((c + 0.055) / 1.055).powf(2.4) }).with_w(color.w)
}

fn to_srgb(color: DVec4) -> DVec4 {
    color.map(|c| if c <= 0.0031308 { c * 12.92 } else { 1.055 * c.powf(1.0 / 2.4) - 0.055 }).with_w(color.w)
}

/// Conversions between sRGB bytes and linear light, with no power to compute.
struct SrgbTables {
    to_linear: [f32; 256],
    /// By linear value, in steps far finer than the darkest bytes' are.
    to_byte: Vec<u8>,
}

const LINEAR_STEPS: f32 = u16::MAX as f32;

static SRGB: LazyLock<SrgbTables> = LazyLock::new(|| SrgbTables {
    to_linear: std::array::from_fn(|byte| to_linear(DVec4::X * byte as f64 / 255.0).x as f32),
    to_byte: (0..=u16::MAX)
        .map(|step| (to_srgb(DVec4::X * f64::from(step) / f64::from(LINEAR_STEPS)).x * 255.0).round() as u8)
        .collect(),
});

fn reduce_srgb(texels: &[u8], from: &ImageShape, to: &ImageShape, reduced: &mut [u8]) {
    let texels = texels.as_chunks::<4>().0;
    let reduced = reduced.as_chunks_mut::<4>().0;
    let SrgbTables { to_linear, to_byte } = &*SRGB;
    let load = |source: usize| {
        let [r, g, b, a] = texels[source];
        Vec4::new(to_linear[usize::from(r)], to_linear[usize::from(g)], to_linear[usize::from(b)], a.into())
    };
    filter(from, to, load, |index, mean| {
        let byte = |linear: f32| to_byte[usize::from((linear * LINEAR_STEPS + 0.5) as u16)];
        reduced[index] = [byte(mean.x), byte(mean.y), byte(mean.z), (mean.w + 0.5) as u8];
    });
}

fn reduce(texels: &Texels, from: &ImageShape, to: &ImageShape) -> Outcome<Texels> {
    let format = texels.format();
    let mut reduced = Texels::zeroed(texels.format(), to.texels())?;
    let is_srgb = format.precision == Precision::Srgb;
    // DXT1 makes transparent texels black, which must not darken the opaque ones beside them.
    let is_cutout = matches!(from.format, InternalFormat::RgbaDxt1 | InternalFormat::SrgbAlphaDxt1);
    let load = |source: usize| {
        let texel = if is_srgb { to_linear(texels.get(source)) } else { texels.get(source) }.as_vec4();
        if is_cutout { (texel * texel.w).with_w(texel.w) } else { texel }
    };
    let finish = |index: usize, mean: Vec4| {
        let mean = if is_cutout && mean.w > 0.0 { (mean / mean.w).with_w(mean.w) } else { mean }.as_dvec4();
        match format.base.has_stencil() {
            true => mean.with_y(texels.get(nearest(from, to, index)).y),
            false if is_srgb => to_srgb(mean),
            false => mean,
        }
    };
    match (format.precision, format.components()) {
        // Indices have no mean.
        _ if from.format.is_paletted() => {
            (0..to.texels()).for_each(|index| reduced.set(index, texels.get(nearest(from, to, index))))
        }
        (Precision::Byte, 1) => reduce_bytes::<1>(texels.bytes(), from, to, reduced.bytes_mut()),
        (Precision::Byte, 2) => reduce_bytes::<2>(texels.bytes(), from, to, reduced.bytes_mut()),
        (Precision::Byte, _) if !is_cutout => reduce_bytes::<4>(texels.bytes(), from, to, reduced.bytes_mut()),
        (Precision::Srgb, _) if !is_cutout => reduce_srgb(texels.bytes(), from, to, reduced.bytes_mut()),
        _ => filter(from, to, load, |index, mean| reduced.set(index, finish(index, mean))),
    }
    Ok(reduced)
}

impl Image {
    /// Whether the image has been drawn to, and a blit filters its texels as [`reduce`] does.
    fn can_be_reduced_on_device(&self) -> bool {
        let ImageShape { size, border, .. } = self.shape;
        let format = self.shape.format.texel_format();
        !self.rendered.is_empty()
            && size[2] == 1
            && border == [0; 3]
            && format.base.is_color()
            && format.precision != Precision::Srgb
    }
}

impl Texture {
    /// Draws each level from the one above, with no wait for the device.
    fn draw_mipmaps(&mut self, batcher: &mut Batcher, face: usize, base: ImageShape) -> Outcome {
        let (levels, mut larger) = (self.mipmap_levels(&base), None);
        for (number, level) in levels.enumerate() {
            let shape = base.reduced(number);
            if self.image(face, level).is_none_or(|image| image.shape != shape || image.rendered.is_empty()) {
                self.define(batcher, face, level, Image::new(shape, None)?)?;
            }
            let target = self.image_mut(face, level).expect("the level is defined").attachment(batcher, 0)?;
            if let Some(source) = larger.replace(target.clone()) {
                let region = BlitRegion::of_mipmap(source.size(), target.size());
                let aspects = Aspects::Color(Channels::RGBA);
                batcher.blit(&source, &target, region, aspects)?;
            }
        }
        Ok(())
    }

    /// Replaces the levels below the base level of one face.
    pub fn generate_mipmaps(&mut self, batcher: &mut Batcher, face: usize) -> Outcome {
        let first = self.params.base_level as usize;
        let Some(base) = self.image(face, first).map(|image| image.shape).filter(|base| !base.inner().contains(&0))
        else {
            return Ok(());
        };
        if self.image(face, first).is_some_and(Image::can_be_reduced_on_device) {
            return self.draw_mipmaps(batcher, face, base);
        }
        // Each level comes from the one above before that was compressed, so that losses do not add up.
        let mut uncompressed: Option<Texels> = None;
        for level in self.mipmap_levels(&base).skip(1) {
            let Some(larger) = self.image_mut(face, level - 1) else { break };
            let (from, to) = (larger.shape, base.reduced(level - first));
            let texels = match &uncompressed {
                Some(texels) => reduce(texels, &from, &to)?,
                None => reduce(&*larger.read(batcher)?, &from, &to)?,
            };
            uncompressed = base.format.is_s3tc().then(|| texels.clone());
            self.define(batcher, face, level, Image::new(to, Some(texels))?)?;
        }
        Ok(())
    }
}
