//! Records the draws of one pass, and sets only what differs from each to the next.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use glam::UVec2;

use super::queries::Queries;
use super::streams::{QUADS_AT_ONCE, Uploaded};
use super::texture_groups::TextureGroups;
use crate::gl::attribute::Layout;
use crate::gl::limits::VERTEX_ATTRIBS;
use crate::gpu::batch::{ArrayMesh, Batch, Draw, DrawContents, InstancedDraw, MeshSource, Stream};
use crate::gpu::image::{Depth24, set_scissor, wgpu_color};
use crate::gpu::mesh::{IndexedStorage, MeshStorage};
use crate::gpu::pipeline::data::{FIRST_CORNER, QUAD_CORNERS, Rows, StreamStarts, Uniform};
use crate::gpu::pipeline::key::{PipelineKey, TargetKey, VertexSource};
use crate::gpu::pipeline::{Features, VECTOR_BYTES};
use crate::gpu::shared::Gpu;

/// wgpu cannot turn multisampling off. So the draw is repeated for each sample, which the vertex stage shifts to put
/// that sample at the pixel's centre.
fn sample_passes(draw: &Draw, target: &TargetKey) -> &'static [Option<u8>] {
    match target.samples > 1 && draw.state.key.shader.features.contains(Features::AT_CENTERS) {
        true => &[Some(0), Some(1), Some(2), Some(3)],
        false => &[None],
    }
}

/// What a context keeps from pass to pass.
#[derive(Default)]
pub struct Caches {
    pub texture_groups: TextureGroups,
    pub pipelines_created: u64,
    /// Whether the device has refused the pipeline of a draw in this batch.
    pub has_skipped_draws: bool,
    /// These two last for one pass. They know a state by its address, which is cheaper to hash than its contents.
    pass_pipelines: HashMap<(usize, DrawContents, Option<u8>), Option<wgpu::RenderPipeline>>,
    pass_texture_groups: HashMap<(usize, u32), wgpu::BindGroup>,
}

pub struct PassEncoder<'a> {
    pass: wgpu::RenderPass<'a>,
    gpu: &'a Gpu,
    batch: &'a Batch,
    buffers: &'a Uploaded<'a>,
    target: &'a TargetKey,
    caches: &'a mut Caches,
    previous: Option<&'a Draw>,
    /// The draw that is being encoded, and those after it.
    remaining: &'a [Draw],
    uniform_offsets: Option<[u32; Uniform::COUNT]>,
    indices: Option<&'a wgpu::Buffer>,
    /// The buffer and the offset in each slot.
    vertices: [Option<(&'a wgpu::Buffer, usize)>; VERTEX_ATTRIBS as usize],
}

impl<'a> PassEncoder<'a> {
    pub fn new(
        pass: wgpu::RenderPass<'a>,
        gpu: &'a Gpu,
        batch: &'a Batch,
        buffers: &'a Uploaded<'a>,
        target: &'a TargetKey,
        caches: &'a mut Caches,
    ) -> Self {
        Self {
            pass,
            gpu,
            batch,
            buffers,
            target,
            caches,
            previous: None,
            remaining: &[],
            uniform_offsets: None,
            indices: None,
            vertices: Default::default(),
        }
    }

    pub fn encode(mut self, draws: &'a [Draw], mut queries: Option<&mut Queries>) {
        let mut counting = None;
        for (index, draw) in draws.iter().enumerate() {
            self.remaining = &draws[index..];
            if let Some(queries) = queries.as_deref_mut().filter(|_| counting != draw.state.query.as_ref()) {
                if counting.is_some() {
                    self.pass.end_occlusion_query();
                }
                counting = draw.state.query.as_ref().inspect(|query| queries.begin(&mut self.pass, query));
            }
            for &only_sample in sample_passes(draw, self.target) {
                self.previous.take_if(|_| only_sample.is_some());
                let is_drawn = self.set_pipeline(draw, only_sample);
                if is_drawn {
                    self.draw(draw);
                }
                self.caches.has_skipped_draws |= !is_drawn;
                self.previous = (is_drawn && only_sample.is_none()).then_some(draw);
            }
        }
        if counting.is_some() {
            self.pass.end_occlusion_query();
        }
        self.caches.pass_pipelines.clear();
        self.caches.pass_texture_groups.clear();
    }

    fn draw(&mut self, draw: &'a Draw) {
        self.set_state(draw);
        match draw.contents.vertex_source {
            VertexSource::Stream => self.draw_streams(draw),
            VertexSource::Instances(stored) => self.draw_instances(draw, stored),
        }
    }

    fn set_vertices(&mut self, slot: usize, buffer: &'a wgpu::Buffer, offset: usize) {
        if !self.vertices[slot]
            .replace((buffer, offset))
            .is_some_and(|bound| std::ptr::eq(bound.0, buffer) && bound.1 == offset)
        {
            self.pass.set_vertex_buffer(slot as u32, buffer.slice(offset as u64..));
        }
    }

    /// Binds the elements that start at `offset`, and returns the number of the first. The binding starts as early as it
    /// can, so that later draws from the same buffer need none of their own.
    fn set_elements(&mut self, slot: usize, buffer: &'a wgpu::Buffer, offset: usize, stride: usize) -> u32 {
        let (first, remainder) = (offset as u32 / stride as u32, offset as u32 % stride as u32);
        self.set_vertices(slot, buffer, remainder as usize);
        first
    }

    fn set_indices(&mut self, buffer: &'a wgpu::Buffer, format: wgpu::IndexFormat) {
        if !self.indices.replace(buffer).is_some_and(|bound| std::ptr::eq(bound, buffer)) {
            self.pass.set_index_buffer(buffer.slice(..), format);
        }
    }

    fn draw_streams(&mut self, draw: &Draw) {
        let Draw { start, length, contents, .. } = draw;
        let first_vector = start[Stream::Vertices] as usize * VECTOR_BYTES;
        if contents.kinds.is_empty() {
            self.set_vertices(0, self.buffers.vertices, first_vector + size_of::<StreamStarts>());
            self.set_vertices(1, self.buffers.rows, start[Stream::Rows] as usize * size_of::<Rows>());
        } else {
            self.set_vertices(0, self.buffers.vertices, first_vector);
            self.pass.set_bind_group(2, self.buffers.geometry, &[]);
        }
        if draw.has_only_quads() {
            return self.draw_corners(FIRST_CORNER, 0..length[Stream::Quads], 0..1);
        }
        self.set_indices(self.buffers.indices, wgpu::IndexFormat::Uint32);
        self.pass.draw_indexed(start[Stream::Indices]..start[Stream::Indices] + length[Stream::Indices], 0, 0..1);
    }

    /// Draws quads that have no indices in the stream. Their corners are numbered from `first_corner`, four to a quad.
    fn draw_corners(&mut self, first_corner: u32, quads: Range<u32>, instances: Range<u32>) {
        self.set_indices(self.buffers.quad_indices.expect("the upload made them"), wgpu::IndexFormat::Uint16);
        for first in quads.clone().step_by(QUADS_AT_ONCE as usize) {
            let corners = QUAD_CORNERS.len() as u32 * QUADS_AT_ONCE.min(quads.end - first);
            self.pass.draw_indexed(0..corners, (first_corner + 4 * first) as i32, instances.clone());
        }
    }

    /// The draw's instanced draws, each with the number of its first instance.
    fn instanced_draws(&self, draw: &Draw) -> impl Iterator<Item = (&'a InstancedDraw, u32)> + use<'a> {
        let instanced_draws = self.batch.slices_of(draw, &self.batch.instanced_draws, Stream::InstancedDraws).flatten();
        instanced_draws.scan(0, |end, instanced| Some((instanced, std::mem::replace(end, *end + instanced.count))))
    }

    fn draw_instances(&mut self, draw: &Draw, stored: Layout) {
        let buffer = self.buffers.vertices;
        let offset = draw.start[Stream::Vertices] as usize * VECTOR_BYTES;
        let stride = (1 + draw.state.key.inputs.without(stored).stride()) * VECTOR_BYTES;
        for (InstancedDraw { mesh, range, count }, first) in self.instanced_draws(draw) {
            // The instances' buffer follows those of the vertices.
            let mut instances = |slot| {
                let first = first + self.set_elements(slot, buffer, offset, stride);
                first..first + count
            };
            match mesh {
                MeshSource::Arrays(arrays) => {
                    let instances = instances(arrays.bindings.len());
                    self.draw_arrays(arrays, draw.start[Stream::Indices], range, instances);
                }
                MeshSource::Device(mesh) => match &mesh.storage {
                    MeshStorage::Indexed(mesh) => {
                        let instances = instances(1);
                        self.draw_indexed(mesh, range, instances);
                    }
                    MeshStorage::Quads { group, .. } => {
                        let instances = instances(0);
                        self.draw_quads(group, range, instances);
                    }
                },
            }
        }
    }

    /// `first_streamed` is where the draw's part of the index stream starts.
    fn draw_arrays(&mut self, mesh: &'a ArrayMesh, first_streamed: u32, indices: &Range<u32>, instances: Range<u32>) {
        let (bindings, mut first_vertex) = (&self.batch.vertex_bindings[mesh.bindings.clone()], 0);
        for (slot, binding) in bindings.iter().enumerate() {
            let (buffer, start) = binding.buffer.as_ref().map_or((self.buffers.arrays, 0), |buffer| buffer.location());
            if bindings.len() == 1 {
                first_vertex = self.set_elements(slot, buffer, start + binding.offset, binding.stride);
            } else {
                self.set_vertices(slot, buffer, start + binding.offset);
            }
        }
        let (buffer, first_index) = match mesh.indices.as_ref().map(|indices| indices.location()) {
            Some((buffer, start)) => (buffer, (start / size_of::<u32>()) as u32),
            None => (self.buffers.indices, first_streamed),
        };
        self.set_indices(buffer, wgpu::IndexFormat::Uint32);
        let indices = first_index + indices.start..first_index + indices.end;
        self.pass.draw_indexed(indices, first_vertex as i32 - mesh.lowest_index, instances);
    }

    fn draw_indexed(&mut self, mesh: &'a IndexedStorage, indices: &Range<u32>, instances: Range<u32>) {
        self.set_indices(mesh.buffer(), wgpu::IndexFormat::Uint32);
        self.set_vertices(0, mesh.buffer(), 0);
        let indices = mesh.first_index + indices.start..mesh.first_index + indices.end;
        self.pass.draw_indexed(indices, mesh.first_vertex as i32, instances);
    }

    fn draw_quads(&mut self, tables: &wgpu::BindGroup, quads: &Range<u32>, instances: Range<u32>) {
        self.pass.set_bind_group(2, tables, &[]);
        // Each instance is drawn whole before the next.
        let together = if quads.len() <= QUADS_AT_ONCE as usize { instances.len() } else { 1 };
        for instance in instances.step_by(together) {
            self.draw_corners(0, quads.clone(), instance..instance + together as u32);
        }
    }

    /// Returns false if the device has refused the draw's pipeline.
    fn set_pipeline(&mut self, draw: &Draw, only_sample: Option<u8>) -> bool {
        let Self { gpu, batch, target, remaining, .. } = *self;
        if self.previous.is_some_and(|it| Arc::ptr_eq(&it.state, &draw.state) && it.contents == draw.contents) {
            return true;
        }
        let Caches { pass_pipelines, pipelines_created, .. } = self.caches;
        let find = || {
            let key = |draw, only_sample| pipeline_key(gpu, batch, target, draw, only_sample);
            let next = (remaining.iter())
                .flat_map(|draw| sample_passes(draw, target).iter().map(move |&only_sample| key(draw, only_sample)));
            gpu.pipelines.get(&(key(draw, only_sample), target.clone()), next, pipelines_created)
        };
        let pipeline = pass_pipelines.entry((Arc::as_ptr(&draw.state).addr(), draw.contents, only_sample));
        // wgpu itself passes over a pipeline or a group that is set already.
        pipeline.or_insert_with(find).as_ref().inspect(|pipeline| self.pass.set_pipeline(pipeline)).is_some()
    }

    fn set_state(&mut self, draw: &Draw) {
        let state = &*draw.state;
        let pass = &mut self.pass;
        let gpu = self.gpu;
        let previous = self.previous;
        let caches = &mut *self.caches;
        macro_rules! differs {
            ($($field:ident).*) => {
                previous.is_none_or(|previous| previous.$($field).* != draw.$($field).*)
            };
        }
        let (address, batch) = (std::ptr::from_ref(state).addr(), self.batch);
        let is_new_state = previous.is_none_or(|previous| !Arc::ptr_eq(&previous.state, &draw.state));
        if is_new_state || differs!(bindings.textures) {
            let group = caches.pass_texture_groups.entry((address, draw.bindings.textures)).or_insert_with(|| {
                caches.texture_groups.get(gpu, state, &batch.tables.texture_sets[draw.bindings.textures as usize])
            });
            pass.set_bind_group(1, &*group, &[]);
        }
        let offsets = batch.uniform_offsets(draw);
        if self.uniform_offsets.replace(offsets) != Some(offsets) {
            pass.set_bind_group(0, self.buffers.group, &offsets);
        }
        if differs!(scissor) {
            set_scissor(pass, draw.scissor);
        }
        if differs!(state.depth_range) {
            let size = UVec2::from(self.batch.target.size).as_vec2();
            let extent = size * gpu.tuning.guard_scale(self.batch.target.size);
            let (corner, [near, far]) = ((size - extent) / 2.0, state.depth_range);
            pass.set_viewport(corner.x, corner.y, extent.x, extent.y, near, far);
        }
        if differs!(state.blend_constant) {
            pass.set_blend_constant(wgpu_color(state.blend_constant));
        }
        if differs!(state.stencil_reference) {
            pass.set_stencil_reference(state.stencil_reference.into());
        }
    }
}

fn pipeline_key(gpu: &Gpu, batch: &Batch, target: &TargetKey, draw: &Draw, only_sample: Option<u8>) -> PipelineKey {
    use wgpu::TextureFormat::{Depth24Plus, Depth24PlusStencil8};
    let mut key = draw.key(&batch.tables, only_sample);
    key.shader.features.set(Features::AT_CENTERS, only_sample.is_some());
    key.shader.is_counted = target.count_target.is_some() && draw.state.query.is_some();
    // Where floats stand in for 24 bits, one unit of depth bias is their last bit, which the transform's rounding would
    // hide.
    let asks_for_24_bits = matches!(target.depth_stencil, Some(Depth24Plus | Depth24PlusStencil8));
    if key.render_state.offset_unit != 0 && asks_for_24_bits && gpu.blitter.depth_24() == Depth24::Float {
        key.render_state.offset_unit *= 2;
    }
    key
}
