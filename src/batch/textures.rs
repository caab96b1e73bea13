//! The textures that a batch samples, and changes to them in its midst.

use std::sync::Arc;

use super::Batcher;
use crate::gl::fault::Outcome;
use crate::gpu::{COPY_ALIGNMENT, padded_row};
use crate::gpu::{InlineUpload, TextureLayer};

impl Batcher {
    /// Notes that the batch samples `layer`.
    pub fn mark_sampled(&mut self, layer: &Arc<TextureLayer>) {
        self.sampled_layers.entry(Arc::as_ptr(layer).addr()).or_insert_with(|| layer.clone());
    }

    pub fn samples_layer(&self, layer: &Arc<TextureLayer>) -> bool {
        self.sampled_layers.contains_key(&Arc::as_ptr(layer).addr())
    }

    /// Whether a slot that it holds may be written. With several colour buffers, a batch may have to run twice.
    pub fn takes_inline_uploads(&self) -> bool {
        self.batch.target.colors.len() <= 1 && self.merging
    }

    /// Like [`TextureLayer::write`], and after the pending draws if they may sample the slot.
    pub fn write_texture(
        &mut self,
        layer: &Arc<TextureLayer>,
        level: u32,
        origin: [u32; 3],
        size: [u32; 2],
        bytes: &[u8],
        stride: usize,
    ) -> Outcome {
        if self.batch.draws.is_empty() || !self.samples_layer(layer) {
            return layer.write(&self.gpu, level, origin, size, bytes, stride);
        }
        let (row_bytes, stream) = (layer.unit_bytes() * size[0] as usize, &mut self.batch.inline_bytes);
        let (start, padded) = (stream.len().next_multiple_of(COPY_ALIGNMENT), padded_row(row_bytes as u32) as usize);
        stream.resize(start + padded * size[1] as usize, 0);
        for (to, from) in stream[start..].chunks_mut(padded).zip(bytes.chunks(stride)) {
            to[..row_bytes].copy_from_slice(&from[..row_bytes]);
        }
        self.uploaded += (padded - row_bytes) * size[1] as usize;
        self.batch.inline_uploads.push(InlineUpload {
            draw: self.batch.draws.len(),
            layer: layer.clone(),
            level,
            origin,
            size,
            start,
        });
        // Nothing may join a draw from before it.
        self.last_draws.fill(None);
        Ok(())
    }
}
