//! Keeps the device's copy of a texture's sampled levels current.

use std::ops::Range;
use std::sync::Arc;

use super::image::Contents;
use super::{Image, ImageShape, MipChain, Palette, Region, SampledTexture, Texture, s3tc};
use crate::batch::Batcher;
use crate::gl::enums::TextureTarget;
use crate::gl::fault::Outcome;
use crate::gl::limits;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Gpu, LayerFormat, LayerShape, TextureLayer};
use crate::texel::{Channels, Precision};

/// A texture with no more texels than this is sent again whole when it changes under pending draws. That costs less
/// than ending their batch, and its pass.
const RENAMED_TEXELS: usize = 128 * 128;
/// A change of no more to a larger one waits in the batch, and ends only the pass.
const INLINE_TEXELS: usize = 256 * 256;

/// Present if a context's own palette, or its lack of one, takes the place of every texture's.
pub type SharedPalette<'a> = Option<&'a Option<Arc<Palette>>>;

#[derive(Debug)]
pub(super) struct DeviceImage {
    layer: Arc<TextureLayer>,
    shape: LayerShape,
    first_level: usize,
    /// The border that is left out of each image.
    trim: [u32; 3],
    /// What the images' indices were looked up in.
    palette: Option<Arc<Palette>>,
}

impl Texture {
    /// wgpu halves each level, border and all, so a texture with a border needs a larger one to hold its levels. One
    /// that would then be too large loses its border.
    fn layer_shape(&self, gpu: &Gpu, chain: &MipChain, format: LayerFormat) -> (LayerShape, [u32; 3]) {
        let (inner, levels) = (chain.base.inner(), (chain.levels.end() - chain.levels.start() + 1) as u32);
        let padded = [0, 1, 2]
            .map(|axis| inner[axis].max(chain.base.border[axis] << (levels - 1)) + (chain.base.border[axis] << levels));
        let is_3d = self.target == TextureTarget::Texture3D;
        let limit = if is_3d { limits::TEXTURE_3D_SIZE + 2 } else { gpu.limits.size };
        let (mut size, trim) =
            if padded.iter().all(|&side| side <= limit) { (padded, [0; 3]) } else { (inner, chain.base.border) };
        size[2] *= self.target.faces() as u32;
        (LayerShape { size, levels, is_3d, format }, trim)
    }

    /// Brings the device's copy up to date, if the texture is complete. This may end the frame's batch.
    #[inline]
    pub fn sampled(&mut self, batcher: &mut Batcher, shared: SharedPalette) -> Outcome<Option<Arc<SampledTexture>>> {
        match &self.ready {
            Some(ready) if !self.is_changeable && !ready.layer.is_outgrown() => Ok(Some(ready.clone())),
            _ => self.refresh(batcher, shared),
        }
    }

    fn refresh(&mut self, batcher: &mut Batcher, shared: SharedPalette) -> Outcome<Option<Arc<SampledTexture>>> {
        let before = self.ready.take();
        let needs_mipmaps = self.params.min_filter.uses_mipmaps();
        let Some(chain) = self.chain().filter(|chain| chain.is_whole || !needs_mipmaps).cloned() else {
            return Ok(None);
        };
        let palette = match shared.unwrap_or(&self.palette) {
            _ if !chain.base.format.is_paletted() => None,
            None => return Ok(None),
            palette => palette.clone(),
        };
        let faces = self.target.faces();
        let images = *chain.levels.start() * faces..(chain.levels.end() + 1) * faces;
        let all = || self.images[images.clone()].iter().flatten();
        self.is_changeable = palette.is_some() || all().any(|image| !image.rendered.is_empty());
        let (layer, trim) = match &self.images[images.clone()] {
            [Some(only)] if self.target != TextureTarget::Texture3D && only.can_be_sampled_in_place(batcher) => {
                (only.rendered[0].layer.clone(), [0; 3])
            }
            _ => {
                let format = match &palette {
                    Some(palette) => LayerFormat::Texels(palette.texel_format()),
                    None => layer_format(&batcher.gpu, &chain, all()),
                };
                self.gather(batcher, &chain, format, palette.as_ref(), images)?
            }
        };
        let base = ImageShape { format: palette.map_or(chain.base.format, |palette| palette.format), ..chain.base };
        let (target, params, levels) = (self.target, self.params, chain.levels.count() as u32);
        let sampled =
            before.filter(|before| Arc::ptr_eq(&before.layer, &layer) && before.base == base).unwrap_or_else(|| {
                let is_filterable = layer.is_filterable(&batcher.gpu);
                Arc::new(SampledTexture {
                    layer,
                    target,
                    params,
                    base,
                    levels,
                    has_border: base.border != trim,
                    is_filterable,
                })
            });
        Ok(Some(self.ready.insert(sampled).clone()))
    }

    /// Copies what has changed of some images to their slot. Returns that, and the border that they lose there.
    fn gather(
        &mut self,
        batcher: &mut Batcher,
        chain: &MipChain,
        format: LayerFormat,
        palette: Option<&Arc<Palette>>,
        images: Range<usize>,
    ) -> Outcome<(Arc<TextureLayer>, [u32; 3])> {
        let ((shape, trim), first_level) = (self.layer_shape(&batcher.gpu, chain, format), *chain.levels.start());
        let (images, faces) = (&mut self.images[images], self.target.faces());
        if images
            .iter()
            .flatten()
            .flat_map(|image| &image.rendered)
            .any(|rendered| batcher.has_work_for(&rendered.attachment))
        {
            batcher.end_batch();
        }
        let has_changed = images.iter().flatten().any(Image::has_changed);
        let mut kept = self.device_image.take().filter(|old| {
            (old.shape, old.first_level, old.trim) == (shape, first_level, trim)
                && !old.layer.is_outgrown()
                && old.palette.as_ref().map(Arc::as_ptr) == palette.map(Arc::as_ptr)
        });
        if has_changed && kept.as_ref().is_some_and(|old| batcher.samples_layer(&old.layer)) {
            // Uploads run before the whole pending batch, and so before the draws that must not see them.
            let is_inline = |image: &Image| {
                let texels = |stale: Region| stale.rect().area() * stale.slices().len();
                image.rendered.is_empty() && image.stale.map_or(0, texels) <= INLINE_TEXELS
            };
            if chain.base.texels() <= RENAMED_TEXELS {
                kept = None;
            } else if format == LayerFormat::Depth
                || !batcher.takes_inline_uploads()
                || !images.iter().flatten().all(is_inline)
            {
                batcher.queue_batch();
            }
        }
        let is_new = kept.is_none();
        let device_image = match kept {
            Some(device_image) => device_image,
            None => DeviceImage {
                layer: Arc::new(batcher.gpu.allocate_layer(shape)?),
                shape,
                first_level,
                trim,
                palette: palette.cloned(),
            },
        };
        if is_new || has_changed {
            for (index, image) in images.iter_mut().flatten().enumerate() {
                device_image.refresh(batcher, image, (index / faces) as u32, (index % faces) as u32, is_new)?;
            }
        }
        Ok((self.device_image.insert(device_image).layer.clone(), trim))
    }
}

/// That of the base level. wgpu takes blocks only if that is made of whole ones.
fn layer_format<'a>(gpu: &Gpu, chain: &MipChain, mut images: impl Iterator<Item = &'a Image>) -> LayerFormat {
    let (format, [width, height, _]) = (chain.base.format, chain.base.size);
    let texels = format.texel_format();
    let keeps_blocks =
        gpu.has_s3tc() && width % 4 == 0 && height % 4 == 0 && images.all(|image| image.shape.format == format);
    match s3tc::codec(format).filter(|_| keeps_blocks) {
        Some(_) => LayerFormat::Blocks(format),
        None if texels.base.has_depth() => LayerFormat::Depth,
        None => LayerFormat::Texels(gpu.held_as(texels)),
    }
}

impl Image {
    fn has_changed(&self) -> bool {
        self.stale.is_some() || self.rendered.iter().any(|rendered| rendered.copied != rendered.attachment.version())
    }

    /// Whether it has been drawn to, is not being drawn to now, and needs no conversion.
    fn can_be_sampled_in_place(&self, batcher: &Batcher) -> bool {
        let format = self.shape.format.texel_format();
        let is_as_drawn = format.base.has_depth() || format.components() == 4 && format.precision != Precision::Srgb;
        is_as_drawn
            && self.shape.border == [0; 3]
            && self.rendered.first().is_some_and(|rendered| !batcher.target().has(&rendered.attachment))
    }

    /// Whether pending draws write it, or read what was drawn into it.
    pub fn is_pending_in(&self, batcher: &Batcher) -> bool {
        self.rendered
            .iter()
            .any(|rendered| batcher.has_work_for(&rendered.attachment) || batcher.samples_layer(&rendered.layer))
    }
}

impl DeviceImage {
    fn refresh(&self, batcher: &mut Batcher, image: &mut Image, level: u32, face: u32, whole: bool) -> Outcome {
        let ([trim_x, trim_y, trim_z], [width, height, depth]) = (self.trim, image.shape.size);
        let kept = Rect::new(trim_x as i32, trim_y as i32, width - 2 * trim_x, height - 2 * trim_y);
        let is_kept = |slice: &u32| (trim_z..depth - trim_z).contains(slice);
        if let Some(stale) = image.stale.take().filter(|_| !whole).or(whole.then(|| image.shape.whole())) {
            let rect = stale.rect().intersect(kept);
            let is_on_host =
                |slice: &u32| !rect.is_empty() && image.rendered.iter().all(|rendered| rendered.slice != *slice);
            for slice in stale.slices().filter(is_kept).filter(is_on_host) {
                let origin = [rect.left as u32 - trim_x, rect.bottom as u32 - trim_y, slice - trim_z + face];
                self.send(batcher, image, Region::of_slice(rect, slice), level, origin)?;
                batcher.count_upload(image.shape.format.texel_format().bytes() * rect.area());
            }
        }
        for rendered in image.rendered.iter_mut().filter(|rendered| is_kept(&rendered.slice)) {
            let version = rendered.attachment.version();
            if std::mem::replace(&mut rendered.copied, version) != version || whole {
                self.layer.copy_from(
                    &batcher.gpu.blitter,
                    level,
                    [0, 0, rendered.slice - trim_z + face],
                    &rendered.attachment,
                    kept,
                )?;
            }
        }
        Ok(())
    }

    /// Sends a region of one slice from the host.
    fn send(&self, batcher: &mut Batcher, image: &Image, region: Region, level: u32, origin: [u32; 3]) -> Outcome {
        let (rect, slice) = (region.rect(), region.origin[2]);
        match (self.shape.format, &image.contents) {
            (LayerFormat::Blocks(_), Contents::Blocks(blocks)) => {
                let [columns, rows] = s3tc::span(region);
                let (origin, size) = ([4 * columns.start, 4 * rows.start, origin[2]], [columns.len(), rows.len()]);
                let bytes = &blocks.bytes[blocks.offset(columns.start, rows.start)..];
                batcher.write_texture(
                    &self.layer,
                    level,
                    origin,
                    size.map(|count| count as u32),
                    bytes,
                    blocks.offset(0, 1),
                )
            }
            (LayerFormat::Texels(format), Contents::Texels(texels))
                if texels.format() == format && self.palette.is_none() =>
            {
                let bytes = &texels.bytes()[format.bytes() * image.shape.index(region.origin)..];
                batcher.write_texture(
                    &self.layer,
                    level,
                    origin,
                    rect.size(),
                    bytes,
                    format.bytes() * image.shape.size[0] as usize,
                )
            }
            (LayerFormat::Texels(format), _) => {
                let texels = image.crop(rect, slice)?;
                let colors = self.palette.as_ref().map(|palette| palette.expand(&texels)).transpose()?;
                let texels = colors.unwrap_or(texels).converted(Channels::RGBA, format)?;
                let stride = format.bytes() * region.size[0] as usize;
                batcher.write_texture(&self.layer, level, origin, rect.size(), texels.bytes(), stride)
            }
            _ => {
                let depths = Attachment::with_texels(&batcher.gpu, rect.size(), image.crop(rect, slice)?)?;
                self.layer.copy_from(&batcher.gpu.blitter, level, origin, &depths, Rect::of_size(rect.size()))
            }
        }
    }
}
