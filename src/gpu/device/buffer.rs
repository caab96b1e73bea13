//! Buffers, and writing to any array of bytes on the device.

use super::Device;
use super::staging::CHUNK_BYTES;
use crate::gl::fault::Outcome;

/// A wgpu buffer that remembers its label, for the larger buffer that may replace it.
#[derive(Debug)]
pub struct Buffer {
    raw: wgpu::Buffer,
    label: &'static str,
}

impl std::ops::Deref for Buffer {
    type Target = wgpu::Buffer;

    fn deref(&self) -> &wgpu::Buffer {
        &self.raw
    }
}

impl Device {
    pub(in crate::gpu) fn buffer(&self, label: &'static str, size: u64, usage: wgpu::BufferUsages) -> Outcome<Buffer> {
        let descriptor = wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
        self.allocate(|device| Buffer { raw: device.create_buffer(&descriptor), label })
    }
}

/// An array of bytes on the device.
pub trait Storage: Sized {
    fn capacity(&self) -> usize;

    /// An empty array of the same kind, with room for `bytes`.
    fn another(&self, device: &Device, bytes: usize) -> Outcome<Self>;

    /// Writes the parts end to end. Their sizes add up to `size`, which is not zero.
    fn write_parts<'a>(
        &self,
        device: &Device,
        start: usize,
        size: usize,
        parts: impl Iterator<Item = &'a [u8]>,
    ) -> Outcome;

    fn write(&self, device: &Device, start: usize, bytes: &[u8]) -> Outcome {
        let mut chunks = (start..).step_by(CHUNK_BYTES).zip(bytes.chunks(CHUNK_BYTES));
        chunks.try_for_each(|(start, chunk)| self.write_parts(device, start, chunk.len(), [chunk].into_iter()))
    }

    /// Makes room for `bytes`. Returns whether that replaced the array, which loses its contents.
    fn reserve(&mut self, device: &Device, bytes: usize) -> Outcome<bool> {
        let is_short = bytes > self.capacity();
        if is_short {
            *self = self.another(device, bytes.next_power_of_two())?;
        }
        Ok(is_short)
    }
}

impl Storage for Buffer {
    fn capacity(&self) -> usize {
        self.size() as usize
    }

    fn another(&self, device: &Device, bytes: usize) -> Outcome<Self> {
        device.buffer(self.label, bytes as u64, self.usage())
    }

    fn write_parts<'a>(
        &self,
        device: &Device,
        start: usize,
        size: usize,
        parts: impl Iterator<Item = &'a [u8]>,
    ) -> Outcome {
        // A copy is of whole words.
        let size = size.next_multiple_of(wgpu::COPY_BUFFER_ALIGNMENT as usize);
        device.stage_parts(size, parts, |encoder, from, offset| {
            encoder.copy_buffer_to_buffer(from, offset, self, start as u64, size as u64)
        })
    }
}
