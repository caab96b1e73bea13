//! The buffers that the host reads results from. The last few are kept for the next readbacks.

use super::Device;
use crate::gl::fault::Outcome;

/// A larger buffer is not kept.
const LARGEST_KEPT: u64 = 64 << 20;
/// One frame is sent to its window while the next is read.
const MOST_KEPT: usize = 2;

impl Device {
    pub(in crate::gpu) fn readback_buffer(&self, size: u64) -> Outcome<wgpu::Buffer> {
        self.buffer("readback", size, wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ)
            .map(|buffer| buffer.clone())
    }

    /// A kept buffer of at least `size` bytes, or else a new one with room for a somewhat larger readback.
    pub(in crate::gpu) fn reusable_readback_buffer(&self, size: u64) -> Outcome<wgpu::Buffer> {
        let kept = self.spare_readbacks.lock().extract_if(.., |buffer| buffer.size() >= size).next();
        kept.map_or_else(|| self.readback_buffer(size.next_power_of_two().min(size.max(LARGEST_KEPT))), Ok)
    }

    /// Keeps `buffer`, which is not mapped, for a later readback.
    pub(in crate::gpu) fn recycle_readback_buffer(&self, buffer: wgpu::Buffer) {
        if buffer.size() <= LARGEST_KEPT {
            let mut kept = self.spare_readbacks.lock();
            kept.push(buffer);
            kept.sort_by_key(wgpu::Buffer::size);
            let excess = kept.len().saturating_sub(MOST_KEPT);
            kept.drain(..excess);
        }
    }
}
