//! Keeps the device's copy of a texture's sampled levels current.

use std::sync::Arc;

use super::{BaseFormat, Chain, Image, ImageShape, Params, Texture};
use crate::frame::Frame;
use crate::gl::enums::{DepthTextureMode, TextureTarget};
use crate::gl::fault::Outcome;
use crate::gl::limits;
use crate::gl::rect::Rect;
use crate::gpu::{Slot, SlotShape};

/// A texture with no more texels than this is sent again whole when it changes under pending draws. That costs less
/// than submitting them first.
const RENAMED_TEXELS: usize = 128 * 128;

#[derive(Debug)]
pub(super) struct Residence {
    slot: Arc<Slot>,
    shape: SlotShape,
    first_level: usize,
    /// The border that is left out of each image.
    trim: [u32; 3],
}

/// A complete texture, ready to be sampled.
#[derive(Debug)]
pub struct Sampled {
    pub slot: Arc<Slot>,
    pub target: TextureTarget,
    pub params: Params,
    pub base: ImageShape,
    pub levels: u32,
    pub has_border: bool,
}

impl Sampled {
    /// The format that the texture environment sees.
    pub fn format(&self) -> BaseFormat {
        match (self.base.format.base(), self.params.depth_mode) {
            (color, _) if color.is_color() => color,
            (_, DepthTextureMode::Luminance) => BaseFormat::Luminance,
            (_, DepthTextureMode::Intensity) => BaseFormat::Intensity,
            (_, DepthTextureMode::Alpha) => BaseFormat::Alpha,
        }
    }

    /// Whether the two differ in nothing but their layer.
    pub fn is_like(&self, other: &Self) -> bool {
        self.slot.view() == other.slot.view()
            && self.target == other.target
            && self.params == other.params
            && self.base == other.base
    }
}

impl Texture {
    /// wgpu halves each level, border and all, so a texture with a border needs a larger one to hold its levels. One
    /// that would then be too large loses its border.
    fn slot_shape(&self, chain: &Chain) -> (SlotShape, [u32; 3]) {
        let (inner, levels) = (chain.base.inner(), (chain.levels.end() - chain.levels.start() + 1) as u32);
        let padded = [0, 1, 2]
            .map(|axis| inner[axis].max(chain.base.border[axis] << (levels - 1)) + (chain.base.border[axis] << levels));
        let is_3d = self.target == TextureTarget::Texture3D;
        let limit = if is_3d { limits::TEXTURE_3D_SIZE + 2 } else { limits::SIZE };
        let (mut size, trim) =
            if padded.iter().all(|&side| side <= limit) { (padded, [0; 3]) } else { (inner, chain.base.border) };
        size[2] *= self.target.faces() as u32;
        (SlotShape { size, levels, is_3d }, trim)
    }

    /// Brings the device's copy up to date, if the texture is complete. This may submit the frame's batch.
    #[inline]
    pub fn sampled(&mut self, frame: &mut Frame) -> Outcome<Option<Arc<Sampled>>> {
        match &self.ready {
            Some(ready) if !self.is_drawn && !ready.slot.is_outgrown() => Ok(Some(ready.clone())),
            _ => self.refresh(frame),
        }
    }

    fn refresh(&mut self, frame: &mut Frame) -> Outcome<Option<Arc<Sampled>>> {
        let before = self.ready.take();
        let needs_mipmaps = self.params.min_filter.uses_mipmaps();
        let Some(chain) = self.chain().filter(|chain| chain.is_whole || !needs_mipmaps).cloned() else {
            return Ok(None);
        };
        let ((shape, trim), first_level, faces) = (self.slot_shape(&chain), *chain.levels.start(), self.target.faces());
        let images = &mut self.images[first_level * faces..(chain.levels.end() + 1) * faces];

        if images.iter().flatten().any(|image| image.is_pending_in(frame)) {
            frame.submit();
        }
        let has_changed = images.iter().flatten().any(Image::has_changed);
        let mut kept = self.residence.take().filter(|old| {
            (old.shape, old.first_level, old.trim) == (shape, first_level, trim) && !old.slot.is_outgrown()
        });
        if has_changed && kept.as_ref().is_some_and(|old| frame.holds(&old.slot)) {
            // Uploads run before the whole next submission, and so before the draws that must not see them.
            if chain.base.texels() <= RENAMED_TEXELS { kept = None } else { frame.submit() }
        }
        let is_new = kept.is_none();
        let residence = match kept {
            Some(residence) => residence,
            None => Residence { slot: Arc::new(Slot::new(&frame.gpu, shape)?), shape, first_level, trim },
        };
        if is_new || has_changed {
            for (index, image) in images.iter_mut().flatten().enumerate() {
                residence.refresh(frame, image, (index / faces) as u32, (index % faces) as u32, is_new)?;
            }
        }
        let slot = self.residence.insert(residence).slot.clone();
        let has_border = chain.base.border != trim;
        let (target, params, base, levels) = (self.target, self.params, chain.base, shape.levels);
        let sampled = before
            .filter(|before| Arc::ptr_eq(&before.slot, &slot))
            .unwrap_or_else(|| Arc::new(Sampled { slot, target, params, base, levels, has_border }));
        self.is_drawn = images.iter().flatten().any(|image| !image.drawn.is_empty());
        Ok(Some(self.ready.insert(sampled).clone()))
    }
}

impl Image {
    fn has_changed(&self) -> bool {
        self.stale.is_some() || self.drawn.iter().any(|drawn| drawn.copied != drawn.attachment.version())
    }

    /// Whether pending draws write it.
    pub fn is_pending_in(&self, frame: &Frame) -> bool {
        self.drawn.iter().any(|drawn| frame.has_work_for(&drawn.attachment))
    }
}

impl Residence {
    fn refresh(&self, frame: &mut Frame, image: &mut Image, level: u32, face: u32, whole: bool) -> Outcome {
        let ([trim_x, trim_y, trim_z], [width, height, depth]) = (self.trim, image.shape.size);
        let kept = Rect::new(trim_x as i32, trim_y as i32, width - 2 * trim_x, height - 2 * trim_y);
        let is_kept = |slice: &u32| (trim_z..depth - trim_z).contains(slice);
        if let Some(stale) = image.stale.take().filter(|_| !whole).or(whole.then(|| image.shape.whole())) {
            let rect = stale.rect().intersect(kept);
            let (x, y) = (rect.left as u32, rect.bottom as u32);
            let is_on_host = |slice: &u32| !rect.is_empty() && image.drawn.iter().all(|drawn| drawn.slice != *slice);
            for slice in stale.slices().filter(is_kept).filter(is_on_host) {
                let (origin, texels) =
                    ([x - trim_x, y - trim_y, slice - trim_z + face], &image.texels[image.offset([x, y, slice])..]);
                self.slot.write(&frame.gpu, level, origin, rect.size(), texels, width as usize)?;
                frame.count_upload(4 * rect.area());
            }
        }
        for drawn in image.drawn.iter_mut().filter(|drawn| is_kept(&drawn.slice)) {
            let version = drawn.attachment.version();
            if std::mem::replace(&mut drawn.copied, version) != version || whole {
                self.slot.copy_from(&frame.gpu, level, drawn.slice - trim_z + face, &drawn.attachment, kept)?;
            }
        }
        Ok(())
    }
}
