//! One level of one face of a texture.

use super::BaseFormat;
use crate::gl::enums::InternalFormat;
use crate::gl::fault::{Outcome, zeroed};
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, AttachmentKind, Channels, Gpu, Mapping, Texel};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImageShape {
    /// With the border.
    pub size: [u32; 3],
    /// On each axis: 0 on those that the texture lacks.
    pub border: [u32; 3],
    pub format: InternalFormat,
}

impl ImageShape {
    pub fn inner(&self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.size[axis] - 2 * self.border[axis])
    }

    /// The shape of the mipmap that many levels down.
    pub fn reduced(&self, levels: usize) -> Self {
        Self { size: [0, 1, 2].map(|axis| (self.inner()[axis] >> levels).max(1) + 2 * self.border[axis]), ..*self }
    }

    /// Whether two levels or faces go together. Programs mix names such as `3` and `GL_RGB`, and drivers let them.
    pub fn matches(&self, other: &Self) -> bool {
        self.size == other.size && self.border == other.border && self.format.base() == other.format.base()
    }

    pub fn whole(&self) -> Region {
        Region { origin: [0; 3], size: self.size }
    }

    pub fn texels(&self) -> usize {
        self.size.iter().map(|&side| side as usize).product()
    }
}

/// A box of texels, counted from the corner of the border.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    pub fn rect(&self) -> Rect {
        Rect::new(self.origin[0] as i32, self.origin[1] as i32, self.size[0], self.size[1])
    }

    pub fn slices(&self) -> std::ops::Range<u32> {
        self.origin[2]..self.origin[2] + self.size[2]
    }

    fn union(self, other: Self) -> Self {
        let origin = [0, 1, 2].map(|axis| self.origin[axis].min(other.origin[axis]));
        let end = |region: Self, axis: usize| region.origin[axis] + region.size[axis];
        Self { origin, size: [0, 1, 2].map(|axis| end(self, axis).max(end(other, axis)) - origin[axis]) }
    }
}

/// A slice that the device has drawn into. From then on it holds the slice's true contents.
#[derive(Debug)]
pub(super) struct Drawn {
    pub slice: u32,
    pub attachment: Attachment,
    /// The attachment's version when it was last copied to where the texture is sampled.
    pub copied: u64,
}

#[derive(Debug)]
pub struct Image {
    pub shape: ImageShape,
    pub(super) texels: Vec<Texel>,
    /// For an S3TC format, what the texels were decoded from.
    pub(super) blocks: Vec<u8>,
    pub(super) drawn: Vec<Drawn>,
    /// What has changed on the host since the texture was last sampled.
    pub(super) stale: Option<Region>,
}

impl Image {
    /// `texels` are colours or depths, of the whole image. Without them it is black.
    pub fn new(shape: ImageShape, texels: Option<Vec<Texel>>) -> Outcome<Self> {
        let blocks = zeroed(shape.format.compressed_size([shape.size[0], shape.size[1]]).unwrap_or(0))?;
        let mut image = Self { shape, texels: Vec::new(), blocks, drawn: Vec::new(), stale: Some(shape.whole()) };
        match texels {
            Some(texels) => {
                image.texels = image.stored(texels);
                image.compress(shape.whole());
            }
            None => image.texels = zeroed(shape.texels())?,
        }
        Ok(image)
    }

    fn stored(&self, mut texels: Vec<Texel>) -> Vec<Texel> {
        self.base().stored().apply_to_all(&mut texels);
        texels
    }

    pub fn base(&self) -> BaseFormat {
        self.shape.format.base()
    }

    pub fn blocks(&self) -> &[u8] {
        &self.blocks
    }

    pub(super) fn mark_stale(&mut self, region: Region) {
        self.stale = Some(self.stale.map_or(region, |stale| stale.union(region)));
    }

    pub(super) fn offset(&self, [x, y, z]: [u32; 3]) -> usize {
        (z as usize * self.shape.size[1] as usize + y as usize) * self.shape.size[0] as usize + x as usize
    }

    /// Replaces `region`, which is inside the image and not empty, with these colours or depths.
    pub fn write(&mut self, gpu: &Gpu, region: Region, texels: Vec<Texel>) -> Outcome {
        let (texels, [x, y, _], [width, height, _]) = (self.stored(texels), region.origin, region.size);
        for (z, slice) in region.slices().zip(texels.chunks(width as usize * height as usize)) {
            if let Some(drawn) = self.drawn.iter().find(|drawn| drawn.slice == z) {
                upload(gpu, slice, &drawn.attachment, region.rect())?;
            }
            for (y, row) in (y..).zip(slice.chunks(width as usize)) {
                let start = self.offset([x, y, z]);
                self.texels[start..][..row.len()].copy_from_slice(row);
            }
        }
        self.compress(region);
        self.mark_stale(region);
        Ok(())
    }

    /// All the stored texels, with what the device has drawn read back.
    pub fn read(&mut self, gpu: &Gpu) -> Outcome<&[Texel]> {
        for index in 0..self.drawn.len() {
            let Drawn { slice, attachment, .. } = &self.drawn[index];
            let (texels, start) = (attachment.read(gpu, self.shape.whole().rect())?, self.offset([0, 0, *slice]));
            self.texels[start..][..texels.len()].copy_from_slice(&texels);
        }
        Ok(&self.texels)
    }

    /// Where to draw into one slice of an image that is not empty or compressed.
    pub fn attachment(&mut self, gpu: &Gpu, slice: u32) -> Outcome<Attachment> {
        if let Some(drawn) = self.drawn.iter().find(|drawn| drawn.slice == slice) {
            return Ok(drawn.attachment.clone());
        }
        let rect = self.shape.whole().rect();
        let attachment = Attachment::new(gpu, self.base().attachment_kind(), rect.size(), 1)?;
        let texels = &self.texels[self.offset([0, 0, slice])..][..rect.area()];
        if texels.iter().any(|texel| *texel != [0; 4]) {
            upload(gpu, texels, &attachment, rect)?;
        }
        self.drawn.push(Drawn { slice, attachment: attachment.clone(), copied: 0 });
        Ok(attachment)
    }
}

fn upload(gpu: &Gpu, texels: &[Texel], target: &Attachment, rect: Rect) -> Outcome {
    let (source, mapping) = (Attachment::with_texels(gpu, rect.size(), texels)?, Mapping::shifted(rect, [0, 0]));
    match target.kind() {
        AttachmentKind::Color => gpu.copy_color(&source, target, mapping, Channels::RGBA),
        AttachmentKind::DepthStencil => gpu.copy_depth_stencil(&source, target, mapping, true, 0xff),
    }
}
