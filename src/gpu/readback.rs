//! Copies from images to the host.

use std::sync::mpsc;

use super::data::row_bytes;
use super::upload::CHUNK_BYTES;
use super::{Attachment, Gpu, Texel};
use crate::gl::fault::{Outcome, zeroed};
use crate::gl::rect::Rect;

/// A larger buffer is not kept for the next readback.
const SPARE_BYTES: u64 = 64 << 20;

/// A copy that has been submitted. Later drawing does not change it.
pub struct Readback {
    pub size: [u32; 2],
    buffer: wgpu::Buffer,
    submission: Option<wgpu::SubmissionIndex>,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

fn bytes([width, height]: [u32; 2]) -> u64 {
    u64::from(row_bytes(width)) * u64::from(height)
}

impl Readback {
    /// Waits for the copy, and lends each row with its number, from the bottom up. A lost device gives none.
    pub fn finish(self, gpu: &Gpu, mut visit: impl FnMut(usize, &[Texel])) {
        let Self { size, buffer, submission, mapped } = self;
        let is_submitted = submission.is_some();
        gpu.wait_for(submission);
        // Another thread's poll may be the one that runs the callback.
        let is_mapped = is_submitted && !gpu.is_lost() && matches!(mapped.recv(), Ok(Ok(())));
        let Some(view) = is_mapped.then(|| buffer.get_mapped_range(..bytes(size)).ok()).flatten() else {
            return gpu.mark_lost();
        };
        for (y, row) in view.chunks(row_bytes(size[0]) as usize).enumerate() {
            visit(y, &row.as_chunks().0[..size[0] as usize]);
        }
        drop(view);
        buffer.unmap();
        *gpu.spare_readback.lock() = Some(buffer).filter(|buffer| buffer.size() <= SPARE_BYTES);
    }
}

impl Attachment {
    /// `rect` lies inside the image, and is not empty.
    pub fn start_reading(&self, gpu: &Gpu, rect: Rect) -> Outcome<Readback> {
        let size = rect.size();
        let spare = gpu.spare_readback.lock().take().filter(|buffer| buffer.size() >= bytes(size));
        let buffer = spare.map_or_else(|| gpu.readback_buffer(bytes(size)), Ok)?;
        let mut encoder = gpu.encoder();
        self.flatten(gpu, &mut encoder, rect)?.copy_to_buffer(&mut encoder, rect, &buffer, 0, row_bytes(size[0]));
        let (done, mapped) = mpsc::channel();
        encoder
            .map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..bytes(size), move |result| drop(done.send(result)));
        Ok(Readback { size, buffer, submission: gpu.submit(encoder), mapped })
    }

    /// The texels of `rect`, which lies inside the image, from the bottom row up. A lost device gives zeros.
    pub fn read(&self, gpu: &Gpu, rect: Rect) -> Outcome<Vec<Texel>> {
        let (mut texels, width) = (zeroed(rect.area())?, rect.size()[0].max(1));
        let band_rows = CHUNK_BYTES / row_bytes(width) as usize;
        for (index, band) in texels.chunks_mut(band_rows * width as usize).enumerate() {
            let part = Rect::new(rect.left, rect.bottom + (index * band_rows) as i32, width, band.len() as u32 / width);
            self.start_reading(gpu, part)?
                .finish(gpu, |y, row| band[y * row.len()..][..row.len()].copy_from_slice(row));
        }
        Ok(texels)
    }
}

impl Gpu {
    pub(super) fn readback_buffer(&self, size: u64) -> Outcome<wgpu::Buffer> {
        self.buffer(size, wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ)
    }
}
