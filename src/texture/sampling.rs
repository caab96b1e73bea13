//! Gets a texture ready to be sampled: finds its complete levels, and where on the device a draw reads them.

use std::ops::Range;
use std::sync::Arc;

use super::device_image::{DeviceImage, LayerLayout};
use super::{Image, ImageShape, MipChain, Palette, Params, SampledTexture, Texture, s3tc};
use crate::batch::Batcher;
use crate::gl::enums::TextureTarget;
use crate::gl::fault::Outcome;
use crate::gl::limits;
use crate::gpu::{Gpu, LayerFormat, LayerShape, TextureLayer};
use crate::object::Object;
use crate::texel::Precision;

/// The host keeps a smaller texture. It costs little memory, and reading it back would cost a wait.
const FEWEST_EVICTED_TEXELS: u32 = 64 * 64;

/// Present if a context's own palette, or its lack of one, takes the place of every texture's.
pub type SharedPalette<'a> = Option<&'a Option<Arc<Palette>>>;

impl Texture {
    /// The shape of the layer for a mip chain, and the border that is trimmed from each image.
    ///
    /// wgpu halves each level, border and all, so a texture with a border needs a larger layer to hold its levels. If
    /// that layer would be too large, the border is dropped.
    fn layer_shape(&self, gpu: &Gpu, chain: &MipChain, format: LayerFormat) -> (LayerShape, [u32; 3]) {
        let inner = chain.base.inner();
        let levels = (chain.levels.end() - chain.levels.start() + 1) as u32;
        let padded = [0, 1, 2]
            .map(|axis| inner[axis].max(chain.base.border[axis] << (levels - 1)) + (chain.base.border[axis] << levels));
        let is_3d = self.target == TextureTarget::Texture3D;
        let limit = if is_3d { limits::TEXTURE_3D_SIZE + 2 } else { gpu.limits.size };
        let (mut size, trim) =
            if padded.iter().all(|&side| side <= limit) { (padded, [0; 3]) } else { (inner, chain.base.border) };
        size[2] *= self.target.faces() as u32;
        (LayerShape { size, levels, is_3d, format }, trim)
    }

    /// Records the commands that bring the device's copy up to date. Returns `None` if the texture is not complete.
    #[inline]
    pub fn sampled(
        &mut self,
        batcher: &mut Batcher,
        shared: SharedPalette,
        sampler: Option<&Object<Params>>,
    ) -> Outcome<Option<Arc<SampledTexture>>> {
        let params = sampler.map(|sampler| self.params.sampled_by(&sampler.lock()));
        let has_params =
            |ready: &SampledTexture| params.as_ref().map_or(!self.is_ready_for_sampler, |it| *it == ready.params);
        match &self.ready {
            Some(ready) if !self.is_changeable && !ready.layer.is_retired() && has_params(ready) => {
                Ok(Some(ready.clone()))
            }
            _ => {
                self.is_ready_for_sampler = params.is_some();
                self.refresh(batcher, shared, params.unwrap_or(self.params))
            }
        }
    }

    /// Why [`Self::sampled`] has given nothing (section 3.8.10). A texture with no images at all gets no reason, since
    /// programs bind such a one to mean no texture.
    pub fn why_incomplete(&mut self, sampler: Option<&Object<Params>>) -> Option<String> {
        self.images.iter().flatten().next()?;
        let params = sampler.map_or(self.params, |sampler| self.params.sampled_by(&sampler.lock()));
        let (first, suits) = (self.params.base_level as usize, params.suit(self.target));
        Some(match (suits, self.base_shape()) {
            (Err(fault), _) => fault.reason.to_owned(),
            (_, None) if self.target.faces() > 1 => "its six faces do not all have one size and format".to_owned(),
            (_, None) => format!("it has no image at level {first}"),
            (_, Some(base)) => {
                let mut levels = self.mipmap_levels(&base).filter(|_| params.min_filter.uses_mipmaps());
                match levels.find(|&level| !self.has_level(level, &base.reduced(level - first))) {
                    Some(level) => format!(
                        "its minifying filter needs mipmaps, and level {level} is missing or of the wrong size or format; \
                         GL_LINEAR needs none"
                    ),
                    None if base.format.is_paletted() => "it has no palette".to_owned(),
                    None => "its greatest level is below its base level".to_owned(),
                }
            }
        })
    }

    fn refresh(
        &mut self,
        batcher: &mut Batcher,
        shared: SharedPalette,
        params: Params,
    ) -> Outcome<Option<Arc<SampledTexture>>> {
        let before = self.ready.take().filter(|before| before.params == params);
        let needs_mipmaps = params.min_filter.uses_mipmaps();
        if params.suit(self.target).is_err() {
            return Ok(None);
        }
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
                self.update_device_image(batcher, &chain, format, palette.as_ref(), images)?
            }
        };
        let base = ImageShape { format: palette.map_or(chain.base.format, |palette| palette.format), ..chain.base };
        let (target, levels) = (self.target, chain.levels.count() as u32);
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

    /// Returns the layer that holds the chain's `images`, and the border that they lose there.
    fn update_device_image(
        &mut self,
        batcher: &mut Batcher,
        chain: &MipChain,
        format: LayerFormat,
        palette: Option<&Arc<Palette>>,
        images: Range<usize>,
    ) -> Outcome<(Arc<TextureLayer>, [u32; 3])> {
        let (shape, trim) = self.layer_shape(&batcher.gpu, chain, format);
        let layout = LayerLayout { shape, trim, images: images.clone(), faces: self.target.faces() };
        let old = self.device_image.take().filter(|old| old.suits(&layout, palette));
        let is_evicted =
            old.is_none() && !self.is_dynamic && shape.size.iter().product::<u32>() >= FEWEST_EVICTED_TEXELS;
        let mut device_image = match old {
            Some(old) => old,
            None => DeviceImage::new(&batcher.gpu, layout, palette.cloned(), &mut self.images)?,
        };
        for (index, image) in images.clone().zip(self.images[images].iter_mut().flatten()) {
            device_image.upload_stale(batcher, index, image)?;
            device_image.copy_rendered(batcher, index, image)?;
            if is_evicted {
                device_image.evict(index, image);
            }
        }
        Ok((self.device_image.insert(device_image).layer.clone(), trim))
    }
}

/// The layer has the format of the base level. wgpu takes compressed blocks only if that level is made of whole blocks.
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
    /// Whether the image has been drawn to, is not being drawn to now, and needs no conversion.
    fn can_be_sampled_in_place(&self, batcher: &Batcher) -> bool {
        let format = self.shape.format.texel_format();
        let is_as_drawn = format.base.has_depth() || format.components() == 4 && format.precision != Precision::Srgb;
        is_as_drawn
            && self.shape.border == [0; 3]
            && self.rendered.first().is_some_and(|rendered| !batcher.target().has(&rendered.attachment))
    }
}
