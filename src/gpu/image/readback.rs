//! Copies from images to the host.

use std::sync::{Arc, mpsc};

use super::attachment::{Attachment, AttachmentKind, Reads, extent};
use super::blit::Blitter;
use crate::gl::fault::{OutOfMemory, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::device::{CHUNK_BYTES, Device, padded_row};
use crate::texel::{TexelFormat, Texels};

/// A wait for the device costs about as much as reading this many pixels.
const PIXELS_PER_WAIT: usize = 1 << 16;
/// No larger image is kept on the host for reading.
const MOST_KEPT_PIXELS: usize = 4 << 20;

/// A copy to the host that has been submitted. Later drawing does not change the result.
pub struct Readback {
    device: Arc<Device>,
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
    pub fn finish(self, mut visit: impl FnMut(usize, &[u8])) -> Outcome {
        let Self { device, size, row_bytes, buffer, submission, mapped } = self;
        let is_submitted = submission.is_some();
        device.wait_for(submission);
        // Another thread's poll may be the one that runs the callback.
        let is_mapped = is_submitted && !device.is_lost() && matches!(mapped.recv(), Ok(Ok(())));
        let Some(view) = is_mapped.then(|| buffer.get_mapped_range(..bytes(row_bytes, size[1])).ok()).flatten() else {
            device.mark_lost();
            return Err(OutOfMemory.because("the device is lost"));
        };
        for (y, row) in view.chunks(padded_row(row_bytes) as usize).enumerate() {
            visit(y, &row[..row_bytes as usize]);
        }
        drop(view);
        buffer.unmap();
        device.recycle_readback_buffer(buffer);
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
    pub(in crate::gpu) fn start_reading(&self, blitter: &Blitter, rect: Rect, with_stencil: bool) -> Outcome<Readback> {
        let size = rect.size();
        let row_bytes = size[0] * self.read_format(with_stencil).bytes() as u32;
        let len = bytes(row_bytes, size[1]);
        let buffer = blitter.device.reusable_readback_buffer(len)?;
        let mut encoder = blitter.device.encoder("readback");
        let resolved = self.resolve(blitter, &mut encoder, rect, with_stencil)?;
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(padded_row(row_bytes)), rows_per_image: None };
        encoder.copy_texture_to_buffer(
            resolved.at(rect),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            extent(rect),
        );
        let (done, mapped) = mpsc::channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..len, move |result| drop(done.send(result)));
        blitter.device.enqueue(encoder);
        Ok(Readback {
            device: blitter.device.clone(),
            size,
            row_bytes,
            buffer,
            submission: blitter.device.submit(),
            mapped,
        })
    }

    /// The texels of `rect`, which lies inside the image, from the bottom row up.
    pub(in crate::gpu) fn read(&self, blitter: &Blitter, rect: Rect, with_stencil: bool) -> Outcome<Texels> {
        let (format, width) = (self.read_format(with_stencil), rect.size()[0].max(1));
        let (mut texels, row_bytes) = (Texels::zeroed(format, rect.area())?, format.bytes() * width as usize);
        let band_rows = CHUNK_BYTES / padded_row(row_bytes as u32) as usize;
        for (index, band) in texels.bytes_mut().chunks_mut(band_rows * row_bytes).enumerate() {
            let part =
                Rect::new(rect.left, rect.bottom + (index * band_rows) as i32, width, (band.len() / row_bytes) as u32);
            self.start_reading(blitter, part, with_stencil)?
                .finish(|y, row| band[y * row_bytes..][..row_bytes].copy_from_slice(row))?;
        }
        Ok(texels)
    }

    /// Like [`Self::read`], for a program that may read many small rectangles in a row. Once they have cost as much as
    /// the whole image would, the whole is read, and answers later reads until the image changes.
    pub(in crate::gpu) fn read_cached(&self, blitter: &Blitter, rect: Rect, with_stencil: bool) -> Outcome<Texels> {
        let (mut reads, of, area) = (self.reads().lock(), (self.generation(), with_stencil), self.whole().area());
        if reads.of != of {
            *reads = Reads { of, ..Reads::default() };
        }
        let is_due = reads.cost >= area && area <= MOST_KEPT_PIXELS && rect.area() < area / 4;
        if is_due && reads.whole.is_none() {
            reads.whole = self.read(blitter, self.whole(), with_stencil).ok();
        }
        reads.cost = reads.cost.saturating_add(PIXELS_PER_WAIT + rect.area());
        let Some(whole) = reads.whole.as_ref().filter(|_| !rect.is_empty() && !blitter.device.is_lost()) else {
            return self.read(blitter, rect, with_stencil);
        };
        whole.part(self.size()[0], [rect.left as usize, rect.bottom as usize], rect.size())
    }
}
