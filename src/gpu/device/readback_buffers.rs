//! The buffers that the host reads results from. The last few are kept for the next readbacks.
//!
//! On Metal, wgpu takes a command buffer that has failed for one that has run. So there the commands that fill a buffer
//! also change a mark in it, and old contents are never taken for a result. The other backends report such a failure.

use super::{Device, Encoder};
use crate::gl::fault::Outcome;

/// A larger buffer is not kept.
const LARGEST_KEPT: u64 = 64 << 20;
/// One frame is sent to its window while the next is read.
const MOST_KEPT: usize = 2;
/// A buffer's uses take these in turn. A new buffer holds zeros.
const MARKS: [u32; 2] = [1, 2];
const MARK_BYTES: u64 = size_of::<u32>() as u64;

pub struct ReadbackBuffer {
    pub raw: wgpu::Buffer,
    /// The index in [`MARKS`] of the last use, if that was marked.
    turn: Option<usize>,
}

impl ReadbackBuffer {
    /// Where the data starts, after the mark. DX12 copies from a texture only to a multiple of this.
    pub const START: u64 = 512;

    /// Follows the copy of `len` bytes in `encoder`. Once that has been submitted and has run, `then` is given the
    /// buffer if it could be mapped.
    pub fn map_after(
        mut self,
        device: &Device,
        encoder: &mut Encoder,
        len: u64,
        then: impl FnOnce(Option<Self>) + Send + 'static,
    ) {
        let raw = self.raw.clone();
        if let Some(marks) = &device.marks {
            let turn = *self.turn.insert(self.turn.map_or(0, |turn| (turn + 1) % MARKS.len()));
            encoder.copy_buffer_to_buffer(marks, turn as u64 * MARK_BYTES, &raw, 0, MARK_BYTES);
        }
        let range = ..Self::START + len;
        encoder.map_buffer_on_submit(&raw, wgpu::MapMode::Read, range, |result| then(result.ok().map(|()| self)));
    }

    /// The data of a mapped buffer, unless the device never ran the copy.
    pub fn data(&self, len: u64) -> Option<wgpu::BufferView> {
        let has_mark =
            |turn: usize| self.raw.get_mapped_range(..MARK_BYTES).is_ok_and(|mark| *mark == MARKS[turn].to_ne_bytes());
        let has_run = self.turn.is_none_or(has_mark);
        self.raw.get_mapped_range(Self::START..Self::START + len).ok().filter(|_| has_run)
    }

    fn capacity(&self) -> u64 {
        self.raw.size() - Self::START
    }
}

pub fn upload_marks(device: &wgpu::Device, queue: &wgpu::Queue) -> wgpu::Buffer {
    let marks = device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("readback marks"),
        size: size_of_val(&MARKS) as u64,
        usage: wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    queue.write_buffer(&marks, 0, bytemuck::bytes_of(&MARKS));
    marks
}

impl Device {
    pub(in crate::gpu) fn readback_buffer(&self, capacity: u64) -> Outcome<ReadbackBuffer> {
        let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
        Ok(ReadbackBuffer {
            raw: self.buffer("readback", ReadbackBuffer::START + capacity, usage)?.clone(),
            turn: None,
        })
    }

    /// A kept buffer for at least `size` bytes, or else a new one with room for a somewhat larger readback.
    pub(in crate::gpu) fn reusable_readback_buffer(&self, size: u64) -> Outcome<ReadbackBuffer> {
        let kept = self.spare_readbacks.lock().extract_if(.., |buffer| buffer.capacity() >= size).next();
        kept.map_or_else(|| self.readback_buffer(size.next_power_of_two().min(size.max(LARGEST_KEPT))), Ok)
    }

    /// Unmaps `buffer`, and keeps it for a later readback.
    pub(in crate::gpu) fn recycle_readback_buffer(&self, buffer: ReadbackBuffer) {
        buffer.raw.unmap();
        if buffer.capacity() <= LARGEST_KEPT {
            let mut kept = self.spare_readbacks.lock();
            kept.push(buffer);
            kept.sort_by_key(ReadbackBuffer::capacity);
            let excess = kept.len().saturating_sub(MOST_KEPT);
            kept.drain(..excess);
        }
    }
}
