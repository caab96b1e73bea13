//! Copies from the host to buffers and textures. Each runs after all that is queued, and before what is still being
//! recorded.
//!
//! wgpu's own `write_buffer` and `write_texture` lose the device when there is no memory to stage their bytes in,
//! where GL must raise an error and go on. So the staging buffers are ours, and are used again.

use std::sync::Arc;

use parking_lot::Mutex;

use super::Device;
use crate::gl::fault::{OutOfMemory, Outcome, require};

/// The most bytes that one upload or readback stages.
pub const CHUNK_BYTES: usize = 16 << 20;
const LEAST_STAGING_BYTES: u64 = 256 << 10;
/// The most bytes of idle staging buffers.
const SPARE_BYTES: u64 = 32 << 20;

/// An offset in a buffer that suits every kind of copy on every backend.
pub const COPY_ALIGNMENT: usize = 512;

/// Bytes from one row to the next, in a buffer that rows of this many bytes are copied to or from.
pub fn padded_row(bytes: u32) -> u32 {
    bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

#[derive(Default)]
pub struct Staging {
    /// The mapped buffers that queued commands copy from, each with its bytes in use.
    filling: Vec<(wgpu::Buffer, u64)>,
    /// Buffers that the device has finished with, mapped again.
    spare: Arc<Mutex<Vec<wgpu::Buffer>>>,
}

impl Staging {
    /// A buffer with room for `size` bytes, and where that starts.
    fn reserve(&mut self, device: &Device, size: u64) -> Outcome<(wgpu::Buffer, u64)> {
        let fitting = self.filling.iter().position(|(buffer, used)| used + size <= buffer.size());
        let (buffer, used) = match fitting {
            Some(index) => &mut self.filling[index],
            None => {
                let spare = self.spare.lock().extract_if(.., |buffer| buffer.size() >= size).next();
                let descriptor = wgpu::BufferDescriptor {
                    label: Some("staging"),
                    size: size.next_power_of_two().max(LEAST_STAGING_BYTES),
                    usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
                    mapped_at_creation: true,
                };
                let buffer = spare.map_or_else(|| device.allocate(|device| device.create_buffer(&descriptor)), Ok)?;
                self.filling.push_mut((buffer, 0))
            }
        };
        let start = *used;
        *used = (start + size).next_multiple_of(COPY_ALIGNMENT as u64);
        Ok((buffer.clone(), start))
    }

    pub fn bytes(&self) -> u64 {
        self.filling.iter().map(|(_, used)| used).sum()
    }

    /// Unmaps the buffers for a submission. They are mapped and reused once the submission has finished.
    pub fn lend<T>(&mut self, submit: impl FnOnce() -> T) -> T {
        self.filling.iter().for_each(|(buffer, _)| buffer.unmap());
        let submitted = submit();
        for (buffer, _) in self.filling.drain(..) {
            // The device holds this callback, so a strong reference to the buffers would keep the device alive.
            let (spare, mapped) = (Arc::downgrade(&self.spare), buffer.clone());
            buffer.map_async(wgpu::MapMode::Write, .., move |result| {
                let Some(spare) = spare.upgrade().filter(|_| result.is_ok()) else { return };
                let mut spare = spare.lock();
                spare.push(mapped);
                spare.sort_by_key(wgpu::Buffer::size);
                while spare.iter().map(wgpu::Buffer::size).sum::<u64>() > SPARE_BYTES {
                    spare.remove(0);
                }
            });
        }
        submitted
    }
}

impl Device {
    /// Copies texels or blocks between two textures of one format, after all that is queued.
    pub(in crate::gpu) fn copy_texture(
        &self,
        from: wgpu::TexelCopyTextureInfo,
        to: wgpu::TexelCopyTextureInfo,
        size: [u32; 2],
    ) {
        self.queue.lock().end(self).copy_texture_to_texture(from, to, copy_shape(to.texture.format(), size).1);
    }

    /// Copies each part to its offset in staging memory. `copy` records the copy from that buffer and offset to the
    /// destination.
    fn stage<'a>(
        &self,
        size: usize,
        parts: impl Iterator<Item = (usize, &'a [u8])>,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer, u64),
    ) -> Outcome {
        require(!self.is_lost(), OutOfMemory, "the device is lost")?;
        let (mut queue, size) = (self.queue.lock(), size as u64);
        let (buffer, start) = queue.staging.reserve(self, size)?;
        let mut staged =
            buffer.get_mapped_range_mut(start..start + size).map_err(|_| OutOfMemory.because("the device is lost"))?;
        parts.for_each(|(offset, part)| staged.slice(offset..offset + part.len()).copy_from_slice(part));
        drop(staged);
        copy(queue.end(self), &buffer, start);
        Ok(())
    }

    /// Like [`Self::stage`], with the parts end to end. They may be shorter than `size` in all.
    pub(in crate::gpu) fn stage_parts<'a>(
        &self,
        size: usize,
        parts: impl Iterator<Item = &'a [u8]>,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer, u64),
    ) -> Outcome {
        self.stage(size, parts.scan(0, |end, part| Some((std::mem::replace(end, *end + part.len()), part))), copy)
    }

    /// Writes rows of texels, or of compressed blocks, that lie `stride` bytes apart.
    pub(in crate::gpu) fn write_texture(
        &self,
        mut to: wgpu::TexelCopyTextureInfo,
        [columns, rows]: [u32; 2],
        bytes: &[u8],
        stride: usize,
    ) -> Outcome {
        let format = to.texture.format();
        let (side, _) = format.block_dimensions();
        let row_bytes = columns * format.block_copy_size(None).unwrap_or(0);
        let band_rows = CHUNK_BYTES as u32 / padded_row(row_bytes);
        for first in (0..rows).step_by(band_rows as usize) {
            self.submit_if_due();
            let band = first..rows.min(first + band_rows);
            let size = [columns, band.len() as u32];
            let band = band.map(|y| &bytes[y as usize * stride..][..row_bytes as usize]);
            let padded = padded_row(row_bytes) as usize;
            self.stage(band.len() * padded, (0..).step_by(padded).zip(band), |encoder, buffer, offset| {
                copy_rows(encoder, buffer, offset, to, size)
            })?;
            to.origin.y += side * size[1];
        }
        Ok(())
    }
}

/// For a copy of so many texels or compressed blocks: the bytes of a row, and the extent in texels.
pub fn copy_shape(format: wgpu::TextureFormat, [columns, rows]: [u32; 2]) -> (u32, wgpu::Extent3d) {
    let (side, _) = format.block_dimensions();
    let extent = wgpu::Extent3d { width: side * columns, height: side * rows, depth_or_array_layers: 1 };
    (columns * format.block_copy_size(None).unwrap_or(0), extent)
}

/// Records a copy of padded rows of texels, or of compressed blocks.
pub fn copy_rows(
    encoder: &mut wgpu::CommandEncoder,
    buffer: &wgpu::Buffer,
    offset: u64,
    to: wgpu::TexelCopyTextureInfo,
    size: [u32; 2],
) {
    let (row_bytes, extent) = copy_shape(to.texture.format(), size);
    let layout =
        wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(padded_row(row_bytes)), rows_per_image: None };
    encoder.copy_buffer_to_texture(wgpu::TexelCopyBufferInfo { buffer, layout }, to, extent);
}
