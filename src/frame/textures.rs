//! The textures that a batch samples, and changes to them in its midst.

use std::sync::Arc;

use super::Frame;
use crate::gl::fault::Outcome;
use crate::gpu::data::{COPY_ALIGNMENT, padded_row};
use crate::gpu::{Patch, Slot};

impl Frame {
    /// Notes that the batch samples `slot`.
    pub fn hold(&mut self, slot: &Arc<Slot>) {
        self.held.entry(Arc::as_ptr(slot).addr()).or_insert_with(|| slot.clone());
    }

    pub fn holds(&self, slot: &Arc<Slot>) -> bool {
        self.held.contains_key(&Arc::as_ptr(slot).addr())
    }

    /// Whether a slot that it holds may be written. With several colour buffers, a batch may have to run twice.
    pub fn takes_patches(&self) -> bool {
        self.work.target.colors.len() <= 1 && self.merging
    }

    /// Like [`Slot::write`], and after the pending draws if they may sample the slot.
    pub fn write_texture(
        &mut self,
        slot: &Arc<Slot>,
        level: u32,
        origin: [u32; 3],
        size: [u32; 2],
        bytes: &[u8],
        stride: usize,
    ) -> Outcome {
        if self.work.draws.is_empty() || !self.holds(slot) {
            return slot.write(&self.gpu, level, origin, size, bytes, stride);
        }
        let (row_bytes, stream) = (slot.unit_bytes() * size[0] as usize, &mut self.work.patch_bytes);
        let (start, padded) = (stream.len().next_multiple_of(COPY_ALIGNMENT), padded_row(row_bytes as u32) as usize);
        stream.resize(start + padded * size[1] as usize, 0);
        for (to, from) in stream[start..].chunks_mut(padded).zip(bytes.chunks(stride)) {
            to[..row_bytes].copy_from_slice(&from[..row_bytes]);
        }
        self.uploaded += (padded - row_bytes) * size[1] as usize;
        self.work.patches.push(Patch { draw: self.work.draws.len(), slot: slot.clone(), level, origin, size, start });
        // Nothing may join a draw from before it.
        self.latest.fill(None);
        Ok(())
    }
}
