//! Runs a batch: uploads its streams, and records its draws in render passes.

use super::bound_target::BoundTarget;
use super::pass_encoder::{Caches, PassEncoder};
use super::queries::{Counting, Queries, sharing_a_pass};
use super::streams::{Streams, Uploaded};
use crate::gl::fault::{OutOfMemory, Outcome, require};
use crate::gpu::batch::{Batch, Draw, InlineUpload};
use crate::gpu::device::{Encoder, copy_rows};
use crate::gpu::image::{Attachment, Clear, Pass};
use crate::gpu::pipeline::destination_layout;
use crate::gpu::pipeline::key::{ColorKey, TargetKey};
use crate::gpu::shared::Gpu;
use crate::gpu::target::ColorTarget;

/// The batches between two searches for texture arrays that have become too large.
const BATCHES_PER_TRIM: u64 = 128;

/// What one context needs on the device in order to draw.
pub struct Renderer {
    streams: Streams,
    caches: Caches,
    batches: u64,
}

impl Renderer {
    pub fn new(gpu: &Gpu) -> Outcome<Self> {
        Ok(Self { streams: Streams::new(gpu)?, caches: Caches::default(), batches: 0 })
    }

    pub fn pipelines_created(&self) -> u64 {
        self.caches.pipelines_created
    }

    pub fn release_dead_textures(&mut self) {
        self.caches.texture_groups.release_dead();
    }

    pub fn run(&mut self, gpu: &Gpu, batch: &Batch) -> Outcome {
        require(!gpu.is_lost(), OutOfMemory, "the device is lost")?;
        gpu.submit_if_due();
        self.batches += 1;
        if self.batches.is_multiple_of(BATCHES_PER_TRIM) {
            gpu.trim_texture_arrays();
        }
        let buffers = self.streams.upload(gpu, batch)?;
        gpu.run("batch", |encoder| {
            let bound = BoundTarget::new(gpu, encoder, batch)?;
            let mut batch_encoder =
                BatchEncoder { gpu, batch, samples: bound.samples, buffers, caches: &mut self.caches };
            let depth_stencil = bound.depth_stencil.as_ref();
            let mut queries =
                Queries::new(gpu, batch, depth_stencil.or(bound.colors.first().map(|color| &color.image)))?;
            let mut groups = bound.groups(gpu, queries.as_ref().and_then(Queries::count_target));
            let last = groups.next_back().unwrap_or_default();
            // The batch runs once for each group of colour buffers, all but the last on a copy of depth and stencil.
            for colors in groups {
                let copy =
                    depth_stencil.map(|image| image.take_snapshot(&gpu.blitter, encoder, image.whole())).transpose()?;
                batch_encoder.passes(encoder, colors, copy.as_ref(), None)?;
            }
            batch_encoder.passes(encoder, last, depth_stencil, queries.as_mut())?;
            if let Some(queries) = queries {
                queries.collect(gpu, encoder);
            }
            bound.finish(gpu, encoder)
        })?;
        if std::mem::take(&mut self.caches.has_skipped_draws) { Err(gpu.refuse_draw()) } else { Ok(()) }
    }
}

struct BatchEncoder<'a> {
    gpu: &'a Gpu,
    batch: &'a Batch,
    samples: u32,
    buffers: Uploaded<'a>,
    caches: &'a mut Caches,
}

impl BatchEncoder<'_> {
    /// Records the whole batch: one pass, and another wherever a snapshot, an inline upload or an emulated query needs
    /// one.
    fn passes(
        &mut self,
        encoder: &mut Encoder,
        colors: &[ColorTarget],
        depth_stencil: Option<&Attachment>,
        mut queries: Option<&mut Queries>,
    ) -> Outcome {
        let draws = &self.batch.draws;
        let mut target = TargetKey {
            colors: colors
                .iter()
                .map(|color| ColorKey { format: color.format(), seen: color.seen, output: color.output })
                .collect(),
            depth_stencil: depth_stencil.map(Attachment::format),
            samples: self.samples,
            has_sample_mask: self.gpu.limits.has_sample_mask,
            count_target: None,
        };
        let (mut clear, mut start) = (self.batch.clear, 0);
        // Clearing depth alone reads each value first. Stencil that is all zeros may as well be cleared with it.
        let writes_stencil = clear.stencil.is_some_and(|value| value != 0)
            || draws.iter().any(|draw| draw.state.key.render_state.stencil.is_some());
        if depth_stencil.is_some_and(|buffer| !buffer.uses_stencil(writes_stencil)) {
            clear.stencil = clear.depth.map(|_| 0);
        }
        let count_target = queries.as_ref().and_then(|queries| queries.count_target().cloned());
        let set = queries.as_ref().and_then(|queries| queries.set().cloned());
        let mut destinations: Option<wgpu::BindGroup> = None;
        let mut inline_uploads = &self.batch.inline_uploads[..];
        while start < draws.len() || clear != Clear::default() {
            self.gpu.keep_short(encoder);
            let end = inline_uploads.first().map_or(draws.len(), |upload| upload.draw);
            let range = start..start + pass_length(&draws[start..end], clear, count_target.is_some());
            let first = draws[range.clone()].first();
            if let Some(rect) = first.and_then(|draw| draw.snapshot) {
                let snapshots = colors.iter().map(|color| color.image.take_snapshot(&self.gpu.blitter, encoder, rect));
                let snapshots = snapshots.collect::<Outcome<Vec<_>>>()?;
                destinations.get_or_insert_with(|| {
                    let views = snapshots.iter().map(|snapshot| wgpu::BindingResource::TextureView(snapshot.view()));
                    self.gpu.bind_group(
                        "logic op snapshots",
                        &destination_layout(&self.gpu.raw, &target),
                        (0..).zip(views),
                    )
                });
            }
            let count_target =
                count_target.as_ref().filter(|_| draws[range.clone()].iter().any(|draw| draw.state.query.is_some()));
            target.count_target = count_target.map(Attachment::format);
            let views = colors.iter().map(ColorTarget::view_for_writing).collect();
            let resolved = match colors {
                [ColorTarget { image, encodes_srgb: false, .. }]
                    if self.batch.is_resolved_next && range.end == draws.len() =>
                {
                    image.resolve_target_of_pass(self.gpu)?
                }
                _ => None,
            };
            let mut pass = Pass {
                colors: views,
                resolve_target: resolved.as_ref().map(Attachment::view_for_writing),
                depth_stencil: depth_stencil.map(Attachment::view_for_writing),
                clear: std::mem::take(&mut clear),
                queries: set.as_ref(),
                count_target: count_target.map(Attachment::view),
            }
            .begin(encoder, "draws");
            if first.is_some_and(|draw| draw.snapshot.is_some()) {
                pass.set_bind_group(3, destinations.as_ref(), &[]);
            }
            PassEncoder::new(pass, self.gpu, self.batch, &self.buffers, &target, self.caches)
                .encode(&draws[range.clone()], queries.as_deref_mut().filter(|_| set.is_some()));
            if let Some(Queries { method: Counting::Emulated(sums), results }) =
                queries.as_mut().filter(|_| count_target.is_some())
            {
                let counted =
                    draws[range.clone()].iter().filter_map(|draw| Some((draw.state.query.as_ref()?, draw.scissor)));
                sums.add_up(self.gpu, &self.gpu.sum_pipelines, encoder, counted, results)?;
            }
            start = range.end;
            inline_uploads = self.upload(encoder, inline_uploads, start);
        }
        Ok(())
    }

    /// Records the inline uploads that `draw` is the first to see, and returns the later ones.
    fn upload<'a>(&self, encoder: &mut Encoder, inline_uploads: &'a [InlineUpload], draw: usize) -> &'a [InlineUpload] {
        let (due, rest) = inline_uploads.split_at(inline_uploads.partition_point(|upload| upload.draw <= draw));
        for InlineUpload { layer, level, origin, size, start, .. } in due {
            copy_rows(encoder, self.buffers.inline_uploads, *start as u64, layer.at(*level, *origin), *size);
        }
        rest
    }
}

/// How many of `draws` the next pass takes. A snapshot is taken between passes, and after the clear.
fn pass_length(draws: &[Draw], clear: Clear, has_count_target: bool) -> usize {
    let settled = usize::from(clear == Clear::default());
    let length = (settled..draws.len()).find(|&index| draws[index].snapshot.is_some()).unwrap_or(draws.len());
    if has_count_target { sharing_a_pass(&draws[..length]) } else { length }
}
