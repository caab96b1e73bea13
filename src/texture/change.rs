//! Changes to a texture's images, and how each reaches the device.
//!
//! As a rule a change is only noted, and uploaded by the next context to sample the texture. But draws that the changing
//! context has recorded must see the old texels. If its open batch samples the texture, that context deals with the change
//! at once. So a change never waits in the batch of a context that did not make it.

use super::contents::Home;
use super::{Image, Region, Texture};
use crate::batch::Batcher;
use crate::gl::fault::Outcome;

/// A texture with no more texels than this moves to a fresh layer when it changes under recorded draws. Uploading it whole
/// costs less than ending their pass.
const MOST_RENAMED_TEXELS: u32 = 128 * 128;

impl Texture {
    /// Gives one face and level a new image.
    pub fn define(&mut self, batcher: &mut Batcher, face: usize, level: usize, image: Image) -> Outcome {
        let (index, shape) = (level * self.target.faces() + face, image.shape);
        self.images.resize_with(self.images.len().max(index + 1), || None);
        self.checked = None;
        if self.images[index].as_ref().is_some_and(|old| old.shape == shape) {
            return self.change(batcher, index, shape.whole(), |old, _| {
                *old = image;
                Ok(())
            });
        }
        self.device_image.take_if(|device_image| device_image.holds(index));
        (self.images[index], self.ready) = (Some(image), None);
        Ok(())
    }

    /// Lets `write` change the host's copy of `region`, which is not empty, of an image that exists.
    pub fn update(
        &mut self,
        batcher: &mut Batcher,
        face: usize,
        level: usize,
        region: Region,
        write: impl FnOnce(&mut Image) -> Outcome,
    ) -> Outcome {
        self.change(batcher, level * self.target.faces() + face, region, |image, batcher| {
            if region == image.shape.whole() && matches!(image.home, Home::Device(_)) {
                *image = Image::new(image.shape, None)?;
            }
            image.restore(batcher)?;
            write(image)?;
            image.update_rendered(batcher, region)
        })
    }

    fn change(
        &mut self,
        batcher: &mut Batcher,
        index: usize,
        region: Region,
        write: impl FnOnce(&mut Image, &mut Batcher) -> Outcome,
    ) -> Outcome {
        self.ready = None;
        let Some(image) = self.images.get_mut(index).and_then(Option::as_mut) else { return Ok(()) };
        // The device image is put back only if all goes well. Otherwise the next draw makes a new one from the host's
        // copy.
        let Some(mut device_image) = self.device_image.take_if(|device_image| device_image.holds(index)) else {
            return write(image, batcher);
        };
        self.is_dynamic = true;
        let is_sampled = batcher.samples(&device_image.layer);
        if is_sampled && device_image.texels() <= MOST_RENAMED_TEXELS {
            return write(image, batcher);
        }
        if is_sampled || !device_image.can_extend_stale(index, region) {
            device_image.upload_stale(batcher, index, image)?;
        }
        write(image, batcher)?;
        match batcher.samples(&device_image.layer) {
            true => device_image.upload_own_change(batcher, index, image, region)?,
            false => device_image.mark_stale(index, region),
        }
        self.device_image = Some(device_image);
        Ok(())
    }
}
