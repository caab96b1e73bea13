//! The textures that a batch samples, and changes to them in its midst.

use std::sync::Arc;

use super::Frame;
use crate::gl::fault::Outcome;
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
        let row_bytes = slot.unit_bytes() * size[0] as usize;
        let mut rows = Vec::with_capacity(row_bytes * size[1] as usize);
        (0..size[1] as usize).for_each(|row| rows.extend_from_slice(&bytes[row * stride..][..row_bytes]));
        self.work.patches.push(Patch {
            draw: self.work.draws.len(),
            slot: slot.clone(),
            level,
            origin,
            size,
            bytes: rows,
        });
        // Nothing may join a draw from before it.
        self.latest.fill(None);
        Ok(())
    }
}
