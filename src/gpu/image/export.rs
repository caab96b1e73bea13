//! Copies to and from textures that are not ours, whose rows run from the top.

use super::attachment::Attachment;
use super::blit::{BlitRegion, Blitter, Operation, Source, image_view};
use crate::error::Error;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::texel::Channels;

impl Blitter {
    /// Fails unless [`Self::export`] and, if the usage allows it, [`Self::import`] can work on the caller's texture.
    pub fn check_exportable(&self, texture: &wgpu::Texture) -> Result<(), Error> {
        let problem = match () {
            () if self.device.origin.is_some() => "the context was not built on the caller's device",
            () if !texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT) => {
                "it lacks RENDER_ATTACHMENT usage"
            }
            () if texture.dimension() != wgpu::TextureDimension::D2 || texture.sample_count() != 1 => {
                "it is not 2D with one sample"
            }
            () if !self.device.can_filter(texture.format()) => "its format is not of filterable colours",
            () => return Ok(()),
        };
        Err(Error::Texture(problem))
    }

    /// Copies `source` to the first level and layer of a texture of the same size, and submits that.
    pub fn export(&self, source: &Attachment, target: &wgpu::Texture, channels: Channels) -> Outcome {
        let mut region = BlitRegion::flipped(source.size());
        region.rect = region.rect.intersect(Rect::of_size([target.width(), target.height()]));
        let target = image_view(target, 0, 0, wgpu::TextureAspect::All);
        self.device.run("external texture", |encoder| {
            let resolved = source.resolve(self, encoder, source.whole(), false)?;
            self.blit(encoder, &Source::new(resolved.texture(), false), &target, region, [Operation::color(channels)])
        })?;
        self.device.submit();
        Ok(())
    }

    /// The reverse of [`Self::export`].
    pub fn import(&self, source: &wgpu::Texture, target: &Attachment) -> Outcome {
        let (source, region) = (Source::new(source, false), BlitRegion::flipped(target.size()));
        self.device.run("external texture", |encoder| {
            self.blit(encoder, &source, target.view_for_writing(), region, [Operation::color(Channels::RGBA)])
        })
    }
}
