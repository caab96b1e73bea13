//! Runs a batch: uploads its streams, and records its draws in render passes.

use std::ops::Range;

use glam::{UVec2, Vec2};

use super::data::{EyeTransform, Instance, QUAD_CORNERS, Rows};
use super::feed::SLOT;
use super::key::{ColorKey, Features, TargetKey};
use super::pass::{Pass, set_scissor, wgpu_color};
use super::pipeline::{destination_layout, texture_layout};
use super::query::{Counting, Queries};
use super::queue::Encoder;
use super::streams::{QUADS_AT_ONCE, Streams, Uploaded};
use super::tally::sharing_a_pass;
use super::target::Bound;
use super::{Attachment, Clear, ColorTarget, Draw, DrawState, Gpu, Instances, TextureBindings, Work};
use crate::cache::Cache;
use crate::gl::fault::{OutOfMemory, Outcome, require};

/// Bind groups keep their textures alive, so one that goes unused for twice this many batches is dropped.
const BATCHES_PER_GENERATION: u64 = 8;

/// How far each of a pixel's four samples lies from its centre, on every device that wgpu runs on.
const SAMPLE_OFFSETS: [Vec2; 4] =
    [Vec2::new(-0.125, -0.375), Vec2::new(0.375, -0.125), Vec2::new(-0.375, 0.125), Vec2::new(0.125, 0.375)];

/// What one context needs on the device in order to draw.
pub struct Renderer {
    streams: Streams,
    textures: TextureGroups,
    batches: u64,
    pub pipelines_created: u64,
}

type TextureGroups = Cache<TextureBindings, wgpu::BindGroup>;

impl Renderer {
    pub fn new(gpu: &Gpu) -> Outcome<Self> {
        Ok(Self { streams: Streams::new(gpu)?, textures: Cache::new(1024), batches: 0, pipelines_created: 0 })
    }

    pub fn run(&mut self, gpu: &Gpu, work: &Work) -> Outcome {
        require(!gpu.is_lost(), OutOfMemory, "the device is lost")?;
        self.batches += 1;
        if self.batches.is_multiple_of(BATCHES_PER_GENERATION) {
            self.textures.age();
        }
        let mut recorder = Recorder {
            gpu,
            work,
            buffers: self.streams.upload(gpu, work)?,
            textures: &mut self.textures,
            pipelines_created: &mut self.pipelines_created,
        };
        gpu.run(|encoder| {
            let bound = Bound::new(gpu, encoder, work)?;
            let depth_stencil = bound.depth_stencil.as_ref();
            let mut queries =
                Queries::new(gpu, work, depth_stencil.or(bound.colors.first().map(|color| &color.image)))?;
            let mut groups = bound.groups(gpu, queries.as_ref().and_then(Queries::tally));
            let last = groups.next_back().unwrap_or_default();
            // The batch runs once for each group of colour buffers, all but the last on a copy of depth and stencil.
            for colors in groups {
                let copy = depth_stencil.map(|image| image.take_snapshot(gpu, encoder, image.whole())).transpose()?;
                recorder.passes(encoder, colors, copy.as_ref(), None)?;
            }
            recorder.passes(encoder, last, depth_stencil, queries.as_mut())?;
            queries.into_iter().for_each(|queries| queries.collect(encoder));
            bound.finish(gpu, encoder)
        })?;
        if gpu.tuning.submits_batches {
            gpu.submit();
        }
        Ok(())
    }
}

struct Recorder<'a> {
    gpu: &'a Gpu,
    work: &'a Work,
    buffers: Uploaded<'a>,
    textures: &'a mut TextureGroups,
    pipelines_created: &'a mut u64,
}

impl Recorder<'_> {
    /// Records the whole batch: one pass, and another wherever a snapshot or a tally needs one.
    fn passes(
        &mut self,
        encoder: &mut Encoder,
        colors: &[ColorTarget],
        depth_stencil: Option<&Attachment>,
        mut queries: Option<&mut Queries>,
    ) -> Outcome {
        let draws = &self.work.draws;
        let mut target = TargetKey {
            colors: colors
                .iter()
                .map(|&ColorTarget { ref image, base, output }| ColorKey { format: image.format(), base, output })
                .collect(),
            depth_stencil: depth_stencil.map(Attachment::format),
            samples: self.work.target.samples(),
            tally: None,
        };
        let (mut clear, mut start) = (self.work.clear, 0);
        // Clearing depth alone reads each value first. Stencil that is all zeros may as well be cleared with it.
        let writes_stencil = clear.stencil.is_some() || draws.iter().any(|draw| draw.state.key.fixed.stencil.is_some());
        if depth_stencil.is_some_and(|buffer| !buffer.uses_stencil(writes_stencil)) {
            clear.stencil = clear.depth.map(|_| 0);
        }
        let tally = queries.as_ref().and_then(|queries| queries.tally().cloned());
        let set = queries.as_ref().and_then(|queries| queries.set().cloned());
        let mut destinations: Option<wgpu::BindGroup> = None;
        while start < draws.len() || clear != Clear::default() {
            self.gpu.keep_short(encoder);
            let range = start..start + pass_length(&draws[start..], clear, tally.is_some());
            let first = draws[range.clone()].first();
            if let Some(rect) = first.and_then(|draw| draw.snapshot) {
                let snapshots = colors.iter().map(|color| color.image.take_snapshot(self.gpu, encoder, rect));
                let snapshots = snapshots.collect::<Outcome<Vec<_>>>()?;
                destinations.get_or_insert_with(|| {
                    let views = snapshots.iter().map(|snapshot| wgpu::BindingResource::TextureView(snapshot.view()));
                    self.gpu.bind_group(&destination_layout(&self.gpu.device, &target), (0..).zip(views))
                });
            }
            let tally = tally.as_ref().filter(|_| first.is_some_and(|draw| draw.state.counter.is_some()));
            target.tally = tally.map(Attachment::format);
            let mut pass = Pass {
                colors: colors.iter().map(|color| color.image.view_for_writing()).collect(),
                depth_stencil: depth_stencil.map(Attachment::view_for_writing),
                clear: std::mem::take(&mut clear),
                queries: set.as_ref(),
                tally: tally.map(Attachment::view),
                ..Pass::default()
            }
            .begin(encoder);
            if first.is_some_and(|draw| draw.snapshot.is_some()) {
                pass.set_bind_group(3, destinations.as_ref(), &[]);
            }
            self.draws(&mut pass, range.clone(), &target, queries.as_deref_mut().filter(|_| set.is_some()));
            drop(pass);
            if let Some(Queries { method: Counting::Tally(sums), results }) =
                queries.as_mut().filter(|_| tally.is_some())
            {
                sums.add_up(self.gpu, encoder, &draws[range.clone()], results)?;
            }
            start = range.end;
        }
        Ok(())
    }

    fn draws(
        &mut self,
        pass: &mut wgpu::RenderPass,
        range: Range<usize>,
        target: &TargetKey,
        mut queries: Option<&mut Queries>,
    ) {
        let mut previous: Option<&Draw> = None;
        let mut counting = None;
        for index in range {
            let draw = &self.work.draws[index];
            if let Some(queries) = queries.as_deref_mut().filter(|_| counting != draw.state.counter.as_ref()) {
                if counting.is_some() {
                    pass.end_occlusion_query();
                }
                counting = draw.state.counter.as_ref().inspect(|counter| queries.begin(pass, counter));
            }
            // wgpu cannot turn multisampling off. So each sample gets a draw, shifted to put it at the pixel's centre.
            if draw.state.key.shader.features.contains(Features::AT_CENTERS) {
                for sample in 0..SAMPLE_OFFSETS.len() {
                    self.set_state(pass, draw, None, target, Some(sample));
                    self.draw(pass, index, None);
                }
                previous = None;
            } else {
                self.set_state(pass, draw, previous, target, None);
                self.draw(pass, index, previous.replace(draw));
            }
        }
        if counting.is_some() {
            pass.end_occlusion_query();
        }
    }

    fn draw(&self, pass: &mut wgpu::RenderPass, index: usize, previous: Option<&Draw>) {
        let draw = &self.work.draws[index];
        match &draw.instances {
            Some(instances) if draw.parts.is_empty() => self.draw_mesh(pass, draw, instances),
            Some(instances) => self.draw_quads(pass, draw, instances),
            None => {
                if previous.is_none_or(|previous| previous.instances.is_some()) {
                    pass.set_index_buffer(self.buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
                }
                let end =
                    self.work.draws.get(index + 1).map_or(self.work.indices.len() as u32, |next| next.first_index);
                self.draw_streams(pass, draw, end);
            }
        }
    }

    fn slots_from(&self, first: usize) -> wgpu::BufferSlice<'_> {
        self.buffers.vertices.slice((first * SLOT) as u64..)
    }

    fn draw_streams(&self, pass: &mut wgpu::RenderPass, draw: &Draw, end_index: u32) {
        if draw.parts.is_empty() {
            pass.set_vertex_buffer(0, self.slots_from(draw.first_slot + 1));
            pass.set_vertex_buffer(1, self.buffers.rows.slice((draw.first_row * size_of::<Rows>()) as u64..));
        } else {
            pass.set_vertex_buffer(0, self.slots_from(draw.first_slot));
            pass.set_bind_group(2, self.buffers.geometry, &[]);
        }
        pass.draw_indexed(draw.first_index..end_index, 0, 0..1);
    }

    fn draw_mesh(&self, pass: &mut wgpu::RenderPass, draw: &Draw, Instances { mesh, range, count }: &Instances) {
        pass.set_vertex_buffer(0, mesh.buffer.slice(..mesh.primitives_start));
        pass.set_vertex_buffer(1, self.slots_from(draw.first_slot));
        if draw.state.key.shader.features.contains(Features::TRANSFORM_PER_INSTANCE) {
            let Instance { rows, .. } = bytemuck::cast(self.work.vertices[draw.first_slot]);
            let start = |row: u16, size: usize| u64::from(row) * size as u64;
            pass.set_vertex_buffer(2, self.buffers.clip_transforms.slice(start(rows.clip, size_of::<glam::Mat4>())..));
            pass.set_vertex_buffer(3, self.buffers.eye_transforms.slice(start(rows.eye, size_of::<EyeTransform>())..));
        }
        pass.set_index_buffer(mesh.buffer.slice(mesh.primitives_start..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(range.clone(), 0, 0..*count);
    }

    fn draw_quads(&self, pass: &mut wgpu::RenderPass, draw: &Draw, Instances { mesh, range, count }: &Instances) {
        let indices = self.buffers.quad_indices.expect("the upload made them");
        pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint16);
        pass.set_vertex_buffer(0, self.slots_from(draw.first_slot));
        pass.set_bind_group(2, mesh.group.as_ref(), &[]);
        // Each instance is drawn whole before the next.
        let together = if range.len() <= QUADS_AT_ONCE as usize { *count } else { 1 };
        for instance in (0..*count).step_by(together as usize) {
            for first in range.clone().step_by(QUADS_AT_ONCE as usize) {
                let corners = QUAD_CORNERS.len() as u32 * QUADS_AT_ONCE.min(range.end - first);
                pass.draw_indexed(0..corners, 4 * first as i32, instance..instance + together);
            }
        }
    }

    /// Sets what differs from the previous draw.
    fn set_state(
        &mut self,
        pass: &mut wgpu::RenderPass,
        draw: &Draw,
        previous: Option<&Draw>,
        target: &TargetKey,
        only_sample: Option<usize>,
    ) {
        let state = &draw.state;
        macro_rules! differs {
            ($field:ident) => {
                previous.is_none_or(|previous| previous.state.$field != state.$field)
            };
        }
        if differs!(key) {
            let mut key = (state.key.clone(), target.clone());
            key.0.shader.only_sample = only_sample.map(|sample| sample as u8);
            pass.set_pipeline(&self.gpu.pipelines.get(&self.gpu.device, &key, self.pipelines_created));
        }
        if differs!(uniforms) {
            pass.set_bind_group(0, self.buffers.group, &state.uniforms);
        }
        if differs!(textures) {
            let group = self.textures.get_or_insert_with(&state.textures, || texture_group(self.gpu, state));
            pass.set_bind_group(1, &group, &[]);
        }
        if differs!(scissor) {
            set_scissor(pass, state.scissor);
        }
        if differs!(depth_range) {
            let size = UVec2::from(self.work.target.size).as_vec2();
            let extent = size * self.gpu.tuning.guard_scale(self.work.target.size);
            let shift = only_sample.map_or(Vec2::ZERO, |sample| SAMPLE_OFFSETS[sample]);
            let (corner, [near, far]) = ((size - extent) / 2.0 + shift, state.depth_range);
            pass.set_viewport(corner.x, corner.y, extent.x, extent.y, near, far);
        }
        if differs!(blend_constant) {
            pass.set_blend_constant(wgpu_color(state.blend_constant));
        }
        if differs!(stencil_reference) {
            pass.set_stencil_reference(state.stencil_reference.into());
        }
    }
}

/// How many of `draws` the next pass takes. A snapshot is taken between passes, and after the clear.
fn pass_length(draws: &[Draw], clear: Clear, has_tally: bool) -> usize {
    let settled = usize::from(clear == Clear::default());
    let length = (settled..draws.len()).find(|&index| draws[index].snapshot.is_some()).unwrap_or(draws.len());
    if has_tally { sharing_a_pass(&draws[..length]) } else { length }
}

fn texture_group(gpu: &Gpu, state: &DrawState) -> wgpu::BindGroup {
    let samplers =
        Vec::from_iter(state.textures.iter().map(|each| Some(gpu.pipelines.sampler(&gpu.device, each.sampler?))));
    let resources = state.textures.iter().zip(&samplers).flat_map(|(binding, sampler)| {
        let image = [wgpu::BindingResource::TextureView(&binding.view)];
        (2 * binding.slot as u32..).zip(image.into_iter().chain(sampler.iter().map(wgpu::BindingResource::Sampler)))
    });
    gpu.bind_group(&texture_layout(&gpu.device, &state.key.shader), resources)
}
