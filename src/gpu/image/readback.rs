//! Copies from images to the host.

use std::sync::{Arc, mpsc};

use super::attachment::{Attachment, AttachmentKind, ReadMode, Reads};
use super::blit::Blitter;
use super::texture_array::TextureLayer;
use crate::gl::fault::{OutOfMemory, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::device::{CHUNK_BYTES, Device, Encoder, ReadbackBuffer, copy_shape, padded_row};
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
    submission: Option<wgpu::SubmissionIndex>,
    /// Gives the buffer once it is mapped.
    mapped: mpsc::Receiver<Option<ReadbackBuffer>>,
}

fn bytes(row_bytes: u32, rows: u32) -> u64 {
    u64::from(padded_row(row_bytes)) * u64::from(rows)
}

/// Fills `bytes` with rows, a bounded number at a time. `start` takes the first row and the number of rows.
fn read_in_bands(bytes: &mut [u8], row_bytes: usize, start: impl Fn(u32, u32) -> Outcome<Readback>) -> Outcome {
    let band_rows = CHUNK_BYTES / padded_row(row_bytes as u32) as usize;
    for (index, band) in bytes.chunks_mut(band_rows * row_bytes).enumerate() {
        start((index * band_rows) as u32, (band.len() / row_bytes) as u32)?
            .finish(|y, row| band[y * row_bytes..][..row_bytes].copy_from_slice(row))?;
    }
    Ok(())
}

impl TextureLayer {
    /// Fills `bytes` with whole rows of `columns` texels or blocks, from the corner `origin` of a level.
    pub(in crate::gpu) fn read(
        &self,
        blitter: &Blitter,
        level: u32,
        [x, y, z]: [u32; 3],
        columns: u32,
        bytes: &mut [u8],
    ) -> Outcome {
        read_in_bands(bytes, self.unit_bytes() * columns as usize, |first, rows| {
            let from = self.at(level, [x, y + first * self.unit_side(), z]);
            Readback::start(&blitter.device, blitter.device.encoder("readback"), from, [columns, rows])
        })
    }
}

impl Readback {
    /// Adds a copy of texels or blocks to `encoder`, and submits that. `size` is not empty.
    fn start(
        device: &Arc<Device>,
        mut encoder: Encoder,
        from: wgpu::TexelCopyTextureInfo,
        size: [u32; 2],
    ) -> Outcome<Self> {
        let (row_bytes, extent) = copy_shape(from.texture.format(), size);
        let len = bytes(row_bytes, size[1]);
        let buffer = match device.reusable_readback_buffer(len) {
            Ok(buffer) => buffer,
            Err(fault) => {
                // A resolve that the encoder holds already counts as done.
                device.enqueue(encoder);
                return Err(fault);
            }
        };
        let layout = wgpu::TexelCopyBufferLayout {
            offset: ReadbackBuffer::START,
            bytes_per_row: Some(padded_row(row_bytes)),
            rows_per_image: None,
        };
        encoder.copy_texture_to_buffer(from, wgpu::TexelCopyBufferInfo { buffer: &buffer.raw, layout }, extent);
        let (done, mapped) = mpsc::channel();
        buffer.map_after(device, &mut encoder, len, move |buffer| drop(done.send(buffer)));
        device.enqueue(encoder);
        Ok(Self { device: device.clone(), size, row_bytes, submission: device.submit(), mapped })
    }

    /// Waits for the copy, and lends each row with its number, from the bottom up. Fails if the device is lost.
    pub fn finish(self, mut visit: impl FnMut(usize, &[u8])) -> Outcome {
        let Self { device, size, row_bytes, submission, mapped } = self;
        let is_submitted = submission.is_some();
        device.wait_for(submission);
        // Another thread's poll may be the one that runs the callback.
        let buffer = (is_submitted && !device.is_lost()).then(|| mapped.recv().ok()?).flatten();
        let Some((view, buffer)) = buffer.and_then(|buffer| Some((buffer.data(bytes(row_bytes, size[1]))?, buffer)))
        else {
            device.lost.set();
            return Err(OutOfMemory.because("the device is lost"));
        };
        for (y, row) in view.chunks(padded_row(row_bytes) as usize).enumerate() {
            visit(y, &row[..row_bytes as usize]);
        }
        drop(view);
        device.recycle_readback_buffer(buffer);
        Ok(())
    }
}

impl Attachment {
    pub(in crate::gpu) fn read_format(&self, mode: ReadMode) -> TexelFormat {
        match self.kind() {
            AttachmentKind::Texels(format) => format,
            AttachmentKind::Depth { .. } if mode == ReadMode::WithStencil => TexelFormat::DEPTH_STENCIL,
            AttachmentKind::Depth { .. } => TexelFormat::DEPTH,
        }
    }

    /// `rect` lies inside the image, and is not empty.
    pub(in crate::gpu) fn start_reading(&self, blitter: &Blitter, rect: Rect, mode: ReadMode) -> Outcome<Readback> {
        let mut encoder = blitter.device.encoder("readback");
        let resolved = self.resolve(blitter, &mut encoder, rect, mode)?;
        Readback::start(&blitter.device, encoder, resolved.at(rect), rect.size())
    }

    /// The texels of `rect`, which lies inside the image, from the bottom row up.
    pub(in crate::gpu) fn read(&self, blitter: &Blitter, rect: Rect, mode: ReadMode) -> Outcome<Texels> {
        let (format, [width, _]) = (self.read_format(mode), rect.size());
        let mut texels = Texels::zeroed(format, rect.area())?;
        read_in_bands(texels.bytes_mut(), format.bytes() * width.max(1) as usize, |first, rows| {
            self.start_reading(blitter, Rect::new(rect.left, rect.bottom + first as i32, width, rows), mode)
        })?;
        Ok(texels)
    }

    /// Like [`Self::read`], for a program that may read many small rectangles in a row. Once they have cost as much as
    /// the whole image would, the whole is read, and answers later reads until the image changes.
    pub(in crate::gpu) fn read_cached(&self, blitter: &Blitter, rect: Rect, mode: ReadMode) -> Outcome<Texels> {
        let mut reads = self.reads().lock();
        let of = (self.generation(), mode);
        let area = self.whole().area();
        if reads.of != of {
            *reads = Reads { of, ..Reads::default() };
        }
        let is_due = reads.cost >= area && area <= MOST_KEPT_PIXELS && rect.area() < area / 4;
        if is_due && reads.whole.is_none() {
            reads.whole = self.read(blitter, self.whole(), mode).ok();
        }
        reads.cost = reads.cost.saturating_add(PIXELS_PER_WAIT + rect.area());
        let Some(whole) = reads.whole.as_ref().filter(|_| !rect.is_empty() && !blitter.device.is_lost()) else {
            return self.read(blitter, rect, mode);
        };
        whole.part(self.size()[0], [rect.left as usize, rect.bottom as usize], rect.size())
    }
}
