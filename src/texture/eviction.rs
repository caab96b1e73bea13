//! Most textures are loaded once and then only sampled. So once the device has an exact copy of an image, the host drops its
//! own. If the program then reads or changes the image, it is read back once and stays.

use super::contents::{Contents, Home, LayerImage};
use super::{Image, s3tc};
use crate::batch::Batcher;
use crate::gl::fault::Outcome;
use crate::gpu::{GpuCommand, LayerFormat};

impl Image {
    /// Whether a layer of this format holds the image's texels or blocks bit for bit.
    pub(super) fn is_exact_in(&self, format: LayerFormat) -> bool {
        let own = self.shape.format;
        let exact = if own.is_s3tc() { LayerFormat::Blocks(own) } else { LayerFormat::Texels(own.texel_format()) };
        format == exact && !own.is_paletted() && self.shape.border == [0; 3] && self.rendered.is_empty()
    }

    /// The columns and the rows of texels or blocks in one slice.
    fn units(&self) -> [u32; 2] {
        let whole = self.shape.whole();
        if self.shape.format.is_s3tc() { s3tc::span(whole).map(|span| span.end) } else { whole.rect().size() }
    }

    /// If only the device has the image, copies it to `target`, which then holds it. Returns whether it did.
    pub(super) fn try_to_move(&mut self, batcher: &mut Batcher, target: &LayerImage) -> Outcome<bool> {
        let Home::Device(source) = &self.home else { return Ok(false) };
        if source.layer.format() != target.layer.format() {
            return self.restore(batcher).map(|()| false);
        }
        for slice in 0..self.shape.size[2] {
            batcher.record(GpuCommand::CopyLayer {
                source: source.slice(slice),
                target: target.slice(slice),
                size: self.units(),
            })?;
        }
        self.home = Home::Device(target.clone());
        Ok(true)
    }

    /// Makes sure that the host has the image, which may wait for the device.
    pub(super) fn restore(&mut self, batcher: &mut Batcher) -> Outcome {
        let Home::Device(source) = &self.home else { return Ok(()) };
        let mut restored = Self::new(self.shape, None)?;
        let bytes = match restored.home.host_mut() {
            Contents::Texels(texels) => texels.bytes_mut(),
            Contents::Blocks(blocks) => &mut blocks.bytes,
        };
        let slice_bytes = bytes.len() / self.shape.size[2] as usize;
        for (slice, bytes) in (0..).zip(bytes.chunks_mut(slice_bytes)) {
            batcher.record(GpuCommand::ReadLayer { source: source.slice(slice), columns: self.units()[0], bytes })?;
        }
        *self = restored;
        Ok(())
    }
}
