//! One level of one face of a texture.

use std::borrow::Cow;
use std::sync::Arc;

use super::contents::{Contents, Home};
use super::s3tc::Blocks;
use super::{ImageShape, Region};
use crate::batch::Batcher;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::{Aspects, Attachment, BlitRegion, ReadMode, TextureLayer, Version};
use crate::pixel::{ClientImage, Kind, Transfer};
use crate::texel::{BaseFormat, Channels, Texels};

/// A slice that the device has drawn into. From then on, the attachment holds the slice's true contents.
#[derive(Debug)]
pub(super) struct RenderedSlice {
    pub slice: u32,
    pub attachment: Attachment,
    /// The attachment itself, as a layer to sample from.
    pub layer: Arc<TextureLayer>,
    /// The attachment's version when it was last copied to where the texture's other images are sampled.
    pub copied: Version,
    /// A later version, and the only rectangle in which it differs from that one.
    pub patched: Option<(Version, Rect)>,
}

impl RenderedSlice {
    /// The rectangle in which `version` differs from the one that was copied, if that is known.
    pub fn patch_of(&self, version: Version) -> Option<Rect> {
        self.patched.filter(|(patched, _)| *patched == version).map(|(_, rect)| rect)
    }
}

#[derive(Debug)]
pub struct Image {
    pub shape: ImageShape,
    /// The host's copy is dropped once the device has an exact one. See `eviction.rs`.
    pub(super) home: Home,
    pub(super) rendered: Vec<RenderedSlice>,
}

/// The rows of a region that is not empty.
fn rows_of<'a>(texels: &'a mut Texels, shape: &ImageShape, region: Region) -> impl Iterator<Item = &'a mut [u8]> {
    let size = texels.format().bytes();
    let [width, height, _] = shape.size.map(|side| side as usize);
    let [columns, rows, slices] =
        [0, 1, 2].map(|axis| region.origin[axis] as usize..(region.origin[axis] + region.size[axis]) as usize);
    let slices = texels.bytes_mut().chunks_mut(size * width * height).take(slices.end).skip(slices.start);
    let rows = slices.flat_map(move |slice| slice.chunks_mut(size * width).take(rows.end).skip(rows.start));
    rows.map(move |row| &mut row[size * columns.start..size * columns.end])
}

impl Image {
    /// `texels` are of the whole image, in its own texel format. Without them it is black.
    pub fn new(shape: ImageShape, texels: Option<Texels>) -> Outcome<Self> {
        let contents = match (Blocks::new(shape).transpose()?, texels) {
            (Some(mut blocks), texels) => {
                if let Some(texels) = texels {
                    blocks.encode(shape.whole(), &texels);
                }
                Contents::Blocks(blocks)
            }
            (None, Some(texels)) => Contents::Texels(texels),
            (None, None) => Contents::Texels(Texels::zeroed(shape.format.texel_format(), shape.texels())?),
        };
        Ok(Self { shape, home: Home::Host(contents), rendered: Vec::new() })
    }

    pub fn base(&self) -> BaseFormat {
        self.shape.format.base()
    }

    /// The blocks of a compressed image.
    pub fn blocks(&mut self, batcher: &mut Batcher) -> Outcome<Option<&[u8]>> {
        self.restore(batcher)?;
        Ok(if let Contents::Blocks(blocks) = self.home.host() { Some(&blocks.bytes) } else { None })
    }

    /// Replaces the blocks of `region` of a compressed image with `data`, which holds as many.
    pub fn write_blocks(&mut self, region: Region, data: &[u8]) {
        if let Contents::Blocks(blocks) = self.home.host_mut() {
            blocks.write(region, data);
        }
    }

    /// Like [`Self::store`], from the program's memory, with no copy on the way.
    pub fn unpack(&mut self, region: Region, given: &ClientImage, transfer: Transfer, kind: Kind) -> Outcome {
        let format = self.shape.format.texel_format();
        match self.home.host_mut() {
            Contents::Blocks(blocks) => blocks.encode(region, &given.unpack(transfer, kind, format)?),
            Contents::Texels(texels) => given.unpack_into(transfer, kind, format, rows_of(texels, &self.shape, region)),
        }
        Ok(())
    }

    /// Copies a region that has changed on the host to the slices that the device has drawn into.
    pub(super) fn update_rendered(&self, batcher: &mut Batcher, region: Region) -> Outcome {
        let mut rendered = self.rendered.iter().filter(|rendered| region.slices().contains(&rendered.slice));
        rendered.try_for_each(|rendered| self.upload(batcher, region.rect(), rendered.slice, &rendered.attachment))
    }

    /// Replaces the host's copy of `region`, which is inside the image and not empty, with texels of the image's own format.
    pub fn store(&mut self, region: Region, given: &Texels) {
        match self.home.host_mut() {
            Contents::Blocks(blocks) => blocks.encode(region, given),
            Contents::Texels(texels) => {
                let rows = given.bytes().chunks(given.format().bytes() * region.size[0] as usize);
                rows_of(texels, &self.shape, region).zip(rows).for_each(|(to, row)| to.copy_from_slice(row));
            }
        }
    }

    /// What the host holds of a rectangle of one slice, which is not empty.
    pub(super) fn crop(&self, rect: Rect, slice: u32) -> Outcome<Texels> {
        let region = Region::of_slice(rect, slice);
        match self.home.host() {
            Contents::Blocks(blocks) => blocks.decode(region),
            Contents::Texels(texels) => {
                let [width, height, _] = self.shape.size;
                let row = slice as usize * height as usize + rect.bottom as usize;
                texels.part(width, [rect.left as usize, row], rect.size())
            }
        }
    }

    /// All the texels, with what the device has drawn read back.
    pub fn read(&mut self, batcher: &mut Batcher) -> Outcome<Cow<'_, Texels>> {
        self.restore(batcher)?;
        let (rect, format) = (self.shape.whole().rect(), self.shape.format.texel_format());
        for index in 0..self.rendered.len() {
            let RenderedSlice { slice, attachment, .. } = &self.rendered[index];
            let texels = batcher
                .read(attachment, rect, ReadMode::with_stencil_if(format.base.has_stencil()))?
                .converted(Channels::RGBA, format)?;
            self.store(Region::of_slice(rect, *slice), &texels);
        }
        match self.home.host() {
            Contents::Blocks(blocks) => blocks.decode(self.shape.whole()).map(Cow::Owned),
            Contents::Texels(texels) => Ok(Cow::Borrowed(texels)),
        }
    }

    /// Where to draw into one slice of an image that is not empty or compressed.
    pub fn attachment(&mut self, batcher: &mut Batcher, slice: u32) -> Outcome<Attachment> {
        if let Some(rendered) = self.rendered.iter().find(|rendered| rendered.slice == slice) {
            return Ok(rendered.attachment.clone());
        }
        self.restore(batcher)?;
        let rect = self.shape.whole().rect();
        let attachment = Attachment::new(&batcher.gpu, self.shape.format.attachment_kind(), rect.size(), 1)?;
        let is_blank = |texels: &Texels| {
            let bytes = texels.bytes().chunks(texels.format().bytes() * rect.area()).nth(slice as usize);
            bytes.unwrap_or_default().chunks(4096).all(|page| page == &[0; 4096][..page.len()])
        };
        if !matches!(self.home.host(), Contents::Texels(texels) if is_blank(texels)) {
            self.upload(batcher, rect, slice, &attachment)?;
        }
        let layer = Arc::new(TextureLayer::of_attachment(&attachment));
        self.rendered.push(RenderedSlice {
            slice,
            attachment: attachment.clone(),
            layer,
            copied: Version::default(),
            patched: None,
        });
        Ok(attachment)
    }

    /// Blits to one slice of an image that is not empty or compressed.
    pub fn blit(
        &mut self,
        batcher: &mut Batcher,
        source: &Attachment,
        slice: u32,
        region: BlitRegion,
        aspects: Aspects,
    ) -> Outcome {
        let target = self.attachment(batcher, slice)?;
        let before = batcher.version(&target);
        batcher.blit(source, &target, region, aspects)?;
        for rendered in self.rendered.iter_mut().filter(|rendered| rendered.slice == slice) {
            let earlier = if rendered.copied == before { Some(Rect::default()) } else { rendered.patch_of(before) };
            rendered.patched = earlier.map(|earlier| (batcher.version(&target), earlier.joined(region.rect)));
        }
        Ok(())
    }

    fn upload(&self, batcher: &mut Batcher, rect: Rect, slice: u32, target: &Attachment) -> Outcome {
        let source = batcher.upload_attachment(rect.size(), self.crop(rect, slice)?)?;
        let format = self.shape.format.texel_format();
        batcher.blit(&source, target, BlitRegion::shifted(rect, [0, 0]), Aspects::all_of(format.base, format.swizzle()))
    }
}
