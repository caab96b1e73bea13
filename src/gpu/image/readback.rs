//! Copies from images to the host.

use std::sync::mpsc;

use super::attachment::{Attachment, AttachmentKind, Reads, extent};
use crate::gl::fault::{OutOfMemory, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::device::{CHUNK_BYTES, Gpu};
use crate::gpu::pipeline::data::padded_row;
use crate::texel::{Rgba8, TexelFormat, Texels};

/// A larger buffer is not kept for the next readback.
const SPARE_BYTES: u64 = 64 << 20;
/// One frame is sent to its window while the next is read.
const SPARE_BUFFERS: usize = 2;

/// A wait for the device costs about as much as reading this many pixels.
const PIXELS_PER_WAIT: usize = 1 << 16;
/// No larger image is kept on the host for reading.
const MOST_KEPT_PIXELS: usize = 4 << 20;

/// A copy that has been submitted. Later drawing does not change it.
pub struct Readback {
    size: [u32; 2],
    row_bytes: u32,
    buffer: wgpu::Buffer,
    submission: Option<wgpu::SubmissionIndex>,
    mapped: mpsc::Receiver<Result<(), wgpu::BufferAsyncError>>,
}

fn bytes(row_bytes: u32, rows: u32) -> u64 {
    u64::from(padded_row(row_bytes)) * u64::from(rows)
}

impl Readback {
    /// Waits for the copy, and lends each row with its number, from the bottom up. Fails if the device is lost.
    pub fn finish(self, gpu: &Gpu, mut visit: impl FnMut(usize, &[u8])) -> Outcome {
        let Self { size, row_bytes, buffer, submission, mapped } = self;
        let is_submitted = submission.is_some();
        gpu.wait_for(submission);
        // Another thread's poll may be the one that runs the callback.
        let is_mapped = is_submitted && !gpu.is_lost() && matches!(mapped.recv(), Ok(Ok(())));
        let Some(view) = is_mapped.then(|| buffer.get_mapped_range(..bytes(row_bytes, size[1])).ok()).flatten() else {
            gpu.mark_lost();
            return Err(OutOfMemory.because("the device is lost"));
        };
        for (y, row) in view.chunks(padded_row(row_bytes) as usize).enumerate() {
            visit(y, &row[..row_bytes as usize]);
        }
        drop(view);
        buffer.unmap();
        if buffer.size() <= SPARE_BYTES {
            let mut spare = gpu.spare_readbacks.lock();
            spare.push(buffer);
            spare.sort_by_key(wgpu::Buffer::size);
            let excess = spare.len().saturating_sub(SPARE_BUFFERS);
            spare.drain(..excess);
        }
        Ok(())
    }
}

impl Attachment {
    pub(in crate::gpu) fn read_format(&self, with_stencil: bool) -> TexelFormat {
        match self.kind() {
            AttachmentKind::Texels(format) => format,
            AttachmentKind::Depth { .. } if with_stencil => TexelFormat::DEPTH_STENCIL,
            AttachmentKind::Depth { .. } => TexelFormat::DEPTH,
        }
    }

    /// `rect` lies inside the image, and is not empty.
    pub fn start_reading(&self, gpu: &Gpu, rect: Rect, with_stencil: bool) -> Outcome<Readback> {
        let size = rect.size();
        let row_bytes = size[0] * self.read_format(with_stencil).bytes() as u32;
        let len = bytes(row_bytes, size[1]);
        let spare = gpu.spare_readbacks.lock().extract_if(.., |buffer| buffer.size() >= len).next();
        // With room for a somewhat larger one.
        let buffer =
            spare.map_or_else(|| gpu.readback_buffer(len.next_power_of_two().min(len.max(SPARE_BYTES))), Ok)?;
        let mut encoder = gpu.encoder();
        let resolved = self.resolve(gpu, &mut encoder, rect, with_stencil)?;
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(padded_row(row_bytes)), rows_per_image: None };
        encoder.copy_texture_to_buffer(
            resolved.at(rect),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            extent(rect),
        );
        let (done, mapped) = mpsc::channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..len, move |result| drop(done.send(result)));
        gpu.enqueue(encoder);
        Ok(Readback { size, row_bytes, buffer, submission: gpu.submit(), mapped })
    }

    /// The texels of `rect`, which lies inside the image, from the bottom row up.
    pub fn read(&self, gpu: &Gpu, rect: Rect, with_stencil: bool) -> Outcome<Texels> {
        let (format, width) = (self.read_format(with_stencil), rect.size()[0].max(1));
        let (mut texels, row_bytes) = (Texels::zeroed(format, rect.area())?, format.bytes() * width as usize);
        let band_rows = CHUNK_BYTES / padded_row(row_bytes as u32) as usize;
        for (index, band) in texels.bytes_mut().chunks_mut(band_rows * row_bytes).enumerate() {
            let part =
                Rect::new(rect.left, rect.bottom + (index * band_rows) as i32, width, (band.len() / row_bytes) as u32);
            self.start_reading(gpu, part, with_stencil)?
                .finish(gpu, |y, row| band[y * row_bytes..][..row_bytes].copy_from_slice(row))?;
        }
        Ok(texels)
    }

    /// The same for a program, which may read many pieces in a row. Once those have cost as much as the whole image
    /// would, that is read, and serves until the image changes.
    pub fn read_cached(&self, gpu: &Gpu, rect: Rect, with_stencil: bool) -> Outcome<Texels> {
        let (mut reads, of, area) = (self.reads().lock(), (self.version(), with_stencil), self.whole().area());
        if reads.of != of {
            *reads = Reads { of, ..Reads::default() };
        }
        let is_due = reads.cost >= area && area <= MOST_KEPT_PIXELS && rect.area() < area / 4;
        if is_due && reads.whole.is_none() {
            reads.whole = self.read(gpu, self.whole(), with_stencil).ok();
        }
        reads.cost = reads.cost.saturating_add(PIXELS_PER_WAIT + rect.area());
        let Some(whole) = reads.whole.as_ref().filter(|_| !rect.is_empty() && !gpu.is_lost()) else {
            return self.read(gpu, rect, with_stencil);
        };
        whole.part(self.size()[0], [rect.left as usize, rect.bottom as usize], rect.size())
    }

    /// All of a colour buffer, as a window system takes it.
    pub fn read_rgba8(&self, gpu: &Gpu) -> Outcome<Vec<Rgba8>> {
        self.read(gpu, self.whole(), false)?.into_rgba8()
    }
}

impl Gpu {
    pub(in crate::gpu) fn readback_buffer(&self, size: u64) -> Outcome<wgpu::Buffer> {
        self.buffer(size, wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ)
    }
}
