//! The textures that the open batch samples, and changes to them between its draws.

use std::sync::Arc;

use super::Batcher;
use crate::gl::fault::Outcome;
use crate::gpu::{COPY_ALIGNMENT, GpuCommand, InlineUpload, LayerPosition, LayerUpload, TextureLayer, padded_row};

/// An inline upload is copied once more than others are, so a larger one ends the batch.
const MOST_INLINE_UNITS: u32 = 256 * 256;
/// After this many inline uploads with no draw between them, the program is loading textures, and the batch ends.
const MOST_UNPLACED: usize = 32;

impl Batcher {
    /// Notes that the next draws sample `layer`. No other texture can take the layer until the batch has ended.
    #[inline]
    pub(super) fn mark_sampled(&mut self, layer: &Arc<TextureLayer>) {
        self.sampled_layers.entry(layer.id()).or_insert_with(|| layer.clone());
        let mut unplaced = self.batch.inline_uploads.iter().rev().take(self.unplaced_uploads);
        if unplaced.any(|upload| Arc::ptr_eq(&upload.layer, layer)) {
            self.place_inline_uploads();
        }
    }

    /// Like recording the upload, but a small one that the draws so far must not see stays in the open batch. Other
    /// contexts then see it only after a flush, so it must be a change that this context has made.
    pub fn record_own_change(&mut self, upload: LayerUpload) -> Outcome {
        let LayerUpload { target: LayerPosition { layer, level, origin }, size, bytes, stride } = upload;
        // A batch may run once for each group of its colour buffers.
        let is_inline = self.samples(layer)
            && size[0] * size[1] <= MOST_INLINE_UNITS
            && self.unplaced_uploads < MOST_UNPLACED
            && self.batch.target.colors.len() <= 1
            && self.merging;
        if !is_inline {
            return self.record(GpuCommand::UploadLayer(upload));
        }
        let (row_bytes, stream) = (upload.row_bytes(), &mut self.batch.inline_bytes);
        let start = stream.len().next_multiple_of(COPY_ALIGNMENT);
        let padded = padded_row(row_bytes as u32) as usize;
        stream.resize(start + padded * size[1] as usize, 0);
        for (to, from) in stream[start..].chunks_mut(padded).zip(bytes.chunks(stride)) {
            to[..row_bytes].copy_from_slice(&from[..row_bytes]);
        }
        self.uploaded += padded * size[1] as usize;
        self.batch.inline_uploads.push(InlineUpload { draw: 0, layer: layer.clone(), level, origin, size, start });
        self.unplaced_uploads += 1;
        Ok(())
    }

    /// Places the latest inline uploads after the draws so far. Doing so splits the pass, so it is put off until a draw
    /// samples one of the uploads.
    pub(super) fn place_inline_uploads(&mut self) {
        let count = std::mem::take(&mut self.unplaced_uploads);
        let next_draw = self.batch.draws.len();
        if count > 0 {
            self.batch.inline_uploads.iter_mut().rev().take(count).for_each(|upload| upload.draw = next_draw);
            // No primitive may join a draw from before the uploads.
            self.last_draws.clear();
        }
    }
}
