//! Bounds the memory of the open batch.

use super::Batcher;

/// The batch ends when it passes any of these limits.
const MOST_BYTES: usize = 8 << 20;
const MOST_DRAWS: usize = 2048;
/// Rows are numbered in 16 bits, and one block may still add a material for each of its vertices.
const MOST_ROWS: usize = 60_000;

impl Batcher {
    #[inline]
    fn streams_are_full(&self) -> bool {
        self.batch.stream_bytes() > self.gpu.tuning.stream_bytes || self.batch.draws.len() >= MOST_DRAWS
    }

    /// Makes sure that the batch has room for one more GL command's rows, uniforms and vertices.
    #[inline]
    pub fn reserve(&mut self) {
        let tables = &self.batch.tables;
        let rows = tables.clip_transforms.len().max(tables.eye_transforms.len()).max(tables.materials.len());
        if rows > MOST_ROWS
            || self.states.len().max(tables.texture_sets.len()).max(tables.array_inputs.len()) > MOST_DRAWS
            || tables.uniforms.len() + self.uploaded > MOST_BYTES
            || self.streams_are_full()
        {
            self.end_batch(true);
        }
    }

    /// Makes sure that the streams have room for one more primitive or tile. Rows and uniform offsets stay valid.
    #[inline]
    pub fn reserve_in_streams(&mut self) {
        if self.streams_are_full() {
            self.send_draws(true);
        }
    }
}
