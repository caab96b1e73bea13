//! Copies to and from textures that are not ours, whose rows run from the top.

use super::attachment::{Attachment, ReadMode};
use super::blit::{BlitRegion, Blitter, Operation, Source, image_view};
use crate::error::Error;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::Device;
use crate::texel::Channels;

/// A texture that belongs to the Rust caller or to a swapchain.
#[derive(Clone, Copy)]
pub struct ExternalTexture<'a>(pub &'a wgpu::Texture);

impl ExternalTexture<'_> {
    pub fn size(self) -> [u32; 2] {
        [self.0.width(), self.0.height()]
    }

    pub fn can_be_imported(self) -> bool {
        self.0.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING)
    }

    /// Fails unless an attachment can be exported to the caller's texture.
    pub fn check(self, device: &Device) -> Result<(), Error> {
        let Self(texture) = self;
        let problem = match () {
            () if device.origin.is_some() => "the context was not built on the caller's device",
            () if !texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT) => {
                "it lacks RENDER_ATTACHMENT usage"
            }
            () if texture.dimension() != wgpu::TextureDimension::D2 || texture.sample_count() != 1 => {
                "it is not 2D with one sample"
            }
            () if !device.can_filter(texture.format()) => "its format is not of filterable colours",
            () => return Ok(()),
        };
        Err(Error::Texture(problem))
    }
}

impl Blitter {
    /// Copies `source` to the first level and layer of a texture of the same size, and submits that.
    pub(in crate::gpu) fn export(&self, source: &Attachment, target: ExternalTexture, channels: Channels) -> Outcome {
        let mut region = BlitRegion::flipped(source.size());
        region.rect = region.rect.intersect(Rect::of_size(target.size()));
        let target = image_view(target.0, 0, 0, wgpu::TextureAspect::All);
        self.device.run("external texture", |encoder| {
            let resolved = source.resolve(self, encoder, source.whole(), ReadMode::Resolved)?;
            self.blit(encoder, &Source::new(resolved.texture(), false), &target, region, [Operation::color(channels)])
        })?;
        self.device.submit();
        Ok(())
    }

    /// The reverse of [`Self::export`].
    pub(in crate::gpu) fn import(&self, source: ExternalTexture, target: &Attachment) -> Outcome {
        let (source, region) = (Source::new(source.0, false), BlitRegion::flipped(target.size()));
        self.device.run("external texture", |encoder| {
            self.blit(encoder, &source, target.view_for_writing(), region, [Operation::color(Channels::RGBA)])
        })
    }
}
