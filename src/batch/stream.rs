//! The order of the command stream: when a command ends the open batch, and when it goes ahead of that.
//!
//! A command that touches nothing of the open batch goes ahead of it, so an upload splits no pass. A command that does, or
//! that the program waits for, follows the batch.
//!
//! Only the open batch ever waits in a context. Every other command reaches the device's queue as it is recorded. Any
//! context may be the first to need a shared texture or mesh on the device, and the others draw from that copy at once.

use super::Batcher;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Clear, GpuCommand, ReadMode, Target, TextureLayer, Version};

const SMALL_BATCH_BYTES: usize = 16 << 10;
const SMALL_BATCH_PIXELS: usize = 256 * 256;

impl Batcher {
    /// Adds a command to the stream. Its effect is that of following all the drawing so far.
    pub fn record(&mut self, command: GpuCommand) -> Outcome {
        if self.must_follow_batch(&command) {
            self.batch.is_resolved_next = read_whole(&command).is_some_and(|image| self.writes_color(image));
            match command {
                // A draw learns which buffers it reads only from its resolved state, which must stay valid.
                GpuCommand::UploadBuffer { .. } => self.send_draws(false),
                _ => self.end_batch(false),
            }
        }
        let written = match command {
            GpuCommand::Blit { target, .. } | GpuCommand::Import { target, .. } => Some(target),
            _ => None,
        };
        self.uploaded += uploaded_bytes(&command);
        let outcome = self.executor.execute(command);
        // Only now, or another thread could copy the old contents and take them for the new version.
        written.into_iter().for_each(Self::note_overwritten);
        outcome
    }

    fn must_follow_batch(&self, command: &GpuCommand) -> bool {
        match command {
            // No draw can have used a resource that is being filled for the first time.
            GpuCommand::UploadMesh { .. } | GpuCommand::UploadAttachment { .. } => false,
            GpuCommand::UploadBuffer { target, .. } => self.reads_of(target) > 0,
            GpuCommand::UploadLayer(upload) => self.samples(upload.target.layer),
            // The host keeps any image that an inline upload changes, so these never read one. A move is to a new layer.
            GpuCommand::CopyLayer { .. } | GpuCommand::ReadLayer { .. } => false,
            GpuCommand::CopyToLayer { source, target, .. } => self.writes(source) || self.samples(target.layer),
            GpuCommand::Blit { source, target, .. } => self.writes(source) || self.uses(target),
            GpuCommand::Import { target, .. } => self.uses(target),
            // Results become available in order, so an earlier query matters too.
            GpuCommand::QueryResult { query, .. } => self.first_query.is_some_and(|first| first <= query.number()),
            GpuCommand::Draw { .. }
            | GpuCommand::Export { .. }
            | GpuCommand::Readback { .. }
            | GpuCommand::Fence(_)
            | GpuCommand::Present { .. }
            | GpuCommand::Flush
            | GpuCommand::Finish => true,
        }
    }

    /// Whether a draw of the open batch may sample `layer`.
    pub fn samples(&self, layer: &TextureLayer) -> bool {
        self.samples_id(layer.id())
    }

    fn samples_id(&self, id: usize) -> bool {
        !self.batch.draws.is_empty() && self.sampled_layers.contains_key(&id)
    }

    /// Whether the open batch may change `image`.
    pub(super) fn writes(&self, image: &Attachment) -> bool {
        self.writes_color(image) || !self.batch.is_empty() && self.batch.target.has(image) && self.writes_depth_stencil
    }

    fn writes_color(&self, image: &Attachment) -> bool {
        !self.batch.is_empty() && self.batch.target.colors.iter().any(|color| color.image == *image)
    }

    /// Whether the open batch may change `image`, test against it or sample it.
    fn uses(&self, image: &Attachment) -> bool {
        !self.batch.is_empty() && self.batch.target.has(image) || self.samples_id(image.id())
    }

    /// Directs the clears and draws that follow to `target`.
    pub fn set_target(&mut self, target: Target) {
        if self.batch.target != target {
            // A little drawing to a small target costs the device less than a submission of its own would.
            self.end_batch(
                self.batch.stream_bytes() > SMALL_BATCH_BYTES
                    || Rect::of_size(self.batch.target.size).area() > SMALL_BATCH_PIXELS,
            );
            self.batch.target = target;
        }
    }

    /// Clears whole buffers as a pass begins. Returns false, having done nothing, if drawing the clear costs less.
    pub fn try_to_clear(&mut self, clear: Clear) -> bool {
        if !self.batch.draws.is_empty() {
            if self.has_small_target() {
                return false;
            }
            self.end_batch(true);
        }
        let pending = &mut self.batch.clear;
        pending.color = clear.color.or(pending.color);
        pending.depth = clear.depth.or(pending.depth);
        pending.stencil = clear.stencil.or(pending.stencil);
        self.writes_depth_stencil |= clear.depth.is_some() || clear.stencil.is_some();
        true
    }

    /// Whether drawing over the whole target costs less than a new pass.
    #[inline]
    pub fn has_small_target(&self) -> bool {
        Rect::of_size(self.batch.target.size).area() <= self.gpu.tuning.drawn_clear_pixels
    }

    /// Sends the open batch on, and starts another with empty tables.
    pub(super) fn end_batch(&mut self, may_submit: bool) {
        self.send_draws(may_submit);
        self.reset_tables();
        self.sampled_layers.clear();
        (self.uploaded, self.first_query) = (0, None);
        self.batch_number += 1;
    }

    /// Sends the clear and the draws so far. The tables, and so all resolved state, stay valid.
    pub(super) fn send_draws(&mut self, may_submit: bool) {
        if self.batch.is_empty() {
            // Arrays may have been copied for draws that came to nothing.
            return self.batch.array_bytes.clear();
        }
        self.arrange();
        self.statistics.batches += 1;
        self.statistics.streamed_vertices += self.batch.rows.len() as u64;
        let outcome = self.executor.execute(GpuCommand::Draw { batch: &self.batch, may_submit });
        self.note_drawn(outcome.is_ok());
        self.fault = self.fault.or(outcome.err());

        self.batch.clear_streams();
        self.merge_states.clear();
        self.last_draws.clear();
        self.coverage.restart();
        (self.batch_version, self.writes_depth_stencil) = (Version::unique(), false);
    }
}

/// The image that a command reads all of, with one sample to a pixel.
fn read_whole<'a>(command: &GpuCommand<'a>) -> Option<&'a Attachment> {
    match *command {
        GpuCommand::Present { frame, .. } => Some(frame.image),
        GpuCommand::Export { source, .. } => Some(source),
        GpuCommand::Readback { mode: ReadMode::FirstSample, .. } => None,
        GpuCommand::Readback { source, rect, .. } | GpuCommand::CopyToLayer { source, rect, .. } => {
            (rect == source.whole()).then_some(source)
        }
        _ => None,
    }
}

fn uploaded_bytes(command: &GpuCommand) -> usize {
    match command {
        GpuCommand::UploadMesh { vertices, elements, .. } => size_of_val(*vertices) + elements.len(),
        GpuCommand::UploadBuffer { bytes, .. } => bytes.len(),
        GpuCommand::UploadLayer(upload) => upload.row_bytes() * upload.size[1] as usize,
        _ => 0,
    }
}
