//! The device's copy of the levels of a texture that are sampled, and the commands that keep it current.

use std::ops::Range;
use std::sync::Arc;

use super::contents::{Contents, Home, LayerImage};
use super::{Image, Palette, Region, s3tc};
use crate::batch::Batcher;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::{Gpu, GpuCommand, LayerFormat, LayerPosition, LayerShape, LayerUpload, TextureLayer, Version};
use crate::texel::Channels;

/// Which of a texture's images a layer holds, and how.
#[derive(Debug, PartialEq)]
pub(super) struct LayerLayout {
    pub shape: LayerShape,
    /// The border that is left out of each image.
    pub trim: [u32; 3],
    /// Indices into the texture's images.
    pub images: Range<usize>,
    pub faces: usize,
}

#[derive(Debug)]
pub(super) struct DeviceImage {
    pub layer: Arc<TextureLayer>,
    layout: LayerLayout,
    /// The palette that the images' indices are looked up in.
    palette: Option<Arc<Palette>>,
    /// For each image, the box that has changed on the host and is not uploaded. Every texel in it has changed, so an
    /// upload cannot reveal a change that still waits in its own context's batch.
    stale: Vec<Option<Region>>,
}

/// Adds an upload to a command stream.
type Record = fn(&mut Batcher, LayerUpload) -> Outcome;

impl DeviceImage {
    /// A new layer, for which all of the layout's part of `images` is stale.
    pub fn new(
        gpu: &Gpu,
        layout: LayerLayout,
        palette: Option<Arc<Palette>>,
        images: &mut [Option<Image>],
    ) -> Outcome<Self> {
        let layer = Arc::new(gpu.allocate_layer(layout.shape)?);
        let images = &mut images[layout.images.clone()];
        let stale = images.iter().map(|image| Some(image.as_ref()?.shape.whole())).collect();
        for rendered in images.iter_mut().flatten().flat_map(|image| &mut image.rendered) {
            (rendered.copied, rendered.patched) = (Version::default(), None);
        }
        Ok(Self { layer, layout, palette, stale })
    }

    pub fn suits(&self, layout: &LayerLayout, palette: Option<&Arc<Palette>>) -> bool {
        self.layout == *layout
            && self.palette.as_ref().map(Arc::as_ptr) == palette.map(Arc::as_ptr)
            && !self.layer.is_retired()
    }

    /// Whether the layer holds the texture's image of this index.
    pub fn holds(&self, index: usize) -> bool {
        self.layout.images.contains(&index)
    }

    /// The texels in one face of the first level.
    pub fn texels(&self) -> u32 {
        self.layout.shape.size.into_iter().fold(1, u32::saturating_mul) / self.layout.faces as u32
    }

    fn stale(&mut self, index: usize) -> &mut Option<Region> {
        &mut self.stale[index - self.layout.images.start]
    }

    /// Whether an image's stale box and `region` together are a box, as neighbouring rows are.
    pub fn can_extend_stale(&mut self, index: usize, region: Region) -> bool {
        self.stale(index).is_none_or(|stale| stale.has_exact_union(region))
    }

    pub fn mark_stale(&mut self, index: usize, region: Region) {
        let stale = self.stale(index);
        *stale = Some(stale.map_or(region, |stale| stale.union(region)));
    }

    fn place_of(&self, index: usize) -> LayerImage {
        let (number, faces) = (index - self.layout.images.start, self.layout.faces);
        LayerImage { layer: self.layer.clone(), level: (number / faces) as u32, face: (number % faces) as u32 }
    }

    pub fn upload_stale(&mut self, batcher: &mut Batcher, index: usize, image: &mut Image) -> Outcome {
        let Some(stale) = self.stale(index).take() else { return Ok(()) };
        if image.try_to_move(batcher, &self.place_of(index))? {
            return Ok(());
        }
        self.upload(batcher, index, image, stale, |batcher, upload| batcher.record(GpuCommand::UploadLayer(upload)))
    }

    /// Drops the host's copy of an image that has just been uploaded, if the layer holds it exactly.
    pub fn evict(&self, index: usize, image: &mut Image) {
        if image.is_exact_in(self.layout.shape.format) {
            image.home = Home::Device(self.place_of(index));
        }
    }

    /// Uploads a region that the batcher's own context has just changed.
    pub fn upload_own_change(&self, batcher: &mut Batcher, index: usize, image: &Image, region: Region) -> Outcome {
        self.upload(batcher, index, image, region, Batcher::record_own_change)
    }

    /// Copies the slices of an image that the device has drawn into since they were last copied.
    pub fn copy_rendered(&self, batcher: &mut Batcher, index: usize, image: &mut Image) -> Outcome {
        let kept = self.untrimmed(image);
        for rendered in image.rendered.iter_mut().filter(|rendered| kept.slices().contains(&rendered.slice)) {
            let version = batcher.version(&rendered.attachment);
            let rect = rendered.patch_of(version).map_or(kept.rect(), |patch| patch.intersect(kept.rect()));
            if std::mem::replace(&mut rendered.copied, version) != version && !rect.is_empty() {
                let target = self.position(index, Region::of_slice(rect, rendered.slice));
                batcher.record(GpuCommand::CopyToLayer { source: &rendered.attachment, rect, target })?;
            }
        }
        Ok(())
    }

    /// The part of an image that the layer holds.
    fn untrimmed(&self, image: &Image) -> Region {
        Region {
            origin: self.layout.trim,
            size: [0, 1, 2].map(|axis| image.shape.size[axis] - 2 * self.layout.trim[axis]),
        }
    }

    /// Where in the layer a region of an image starts.
    fn position(&self, index: usize, region: Region) -> LayerPosition<'_> {
        let LayerLayout { trim, faces, .. } = &self.layout;
        let number = index - self.layout.images.start;
        let [x, y, z] = [0, 1, 2].map(|axis| region.origin[axis] - trim[axis]);
        LayerPosition {
            layer: &self.layer,
            level: (number / faces) as u32,
            origin: [x, y, z + (number % faces) as u32],
        }
    }

    /// Uploads the slices of `region` whose contents are the host's.
    fn upload(&self, batcher: &mut Batcher, index: usize, image: &Image, region: Region, record: Record) -> Outcome {
        let kept = self.untrimmed(image);
        let rect = region.rect().intersect(kept.rect());
        let is_on_host = |slice: &u32| image.rendered.iter().all(|rendered| rendered.slice != *slice);
        for slice in
            region.slices().filter(|slice| !rect.is_empty() && kept.slices().contains(slice)).filter(is_on_host)
        {
            let region = Region::of_slice(rect, slice);
            self.upload_slice(batcher, image, region, self.position(index, region), record)?;
        }
        Ok(())
    }

    fn upload_slice(
        &self,
        batcher: &mut Batcher,
        image: &Image,
        region: Region,
        mut target: LayerPosition,
        record: Record,
    ) -> Outcome {
        let (rect, slice, size) = (region.rect(), region.origin[2], region.rect().size());
        match (self.layout.shape.format, image.home.host()) {
            (LayerFormat::Blocks(_), Contents::Blocks(blocks)) => {
                let [columns, rows] = s3tc::span(region);
                target.origin = [4 * columns.start, 4 * rows.start, target.origin[2]];
                let bytes = &blocks.bytes[blocks.offset(columns.start, rows.start)..];
                let stride = blocks.offset(0, 1);
                record(batcher, LayerUpload { target, size: [columns.len() as u32, rows.len() as u32], bytes, stride })
            }
            (LayerFormat::Texels(format), Contents::Texels(texels))
                if texels.format() == format && self.palette.is_none() =>
            {
                let bytes = &texels.bytes()[format.bytes() * image.shape.index(region.origin)..];
                record(
                    batcher,
                    LayerUpload { target, size, bytes, stride: format.bytes() * image.shape.size[0] as usize },
                )
            }
            (LayerFormat::Texels(format), _) => {
                let texels = image.crop(rect, slice)?;
                let colors = self.palette.as_ref().map(|palette| palette.expand(&texels)).transpose()?;
                let texels = colors.unwrap_or(texels).converted(Channels::RGBA, format)?;
                record(
                    batcher,
                    LayerUpload { target, size, bytes: texels.bytes(), stride: format.bytes() * size[0] as usize },
                )
            }
            // wgpu cannot upload depths, so they are drawn.
            _ => {
                let source = &batcher.upload_attachment(size, image.crop(rect, slice)?)?;
                batcher.record(GpuCommand::CopyToLayer { source, rect: Rect::of_size(size), target })
            }
        }
    }
}
