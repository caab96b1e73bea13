//! Adding draws whose vertices the device fetches from arrays.

use std::sync::Arc;

use glam::Vec4;

use super::merge::Payload;
use super::{Batcher, InternedState, ScreenBounds};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;
use crate::gpu::data::{Instance, NO_COUNTS, Rows};
use crate::gpu::key::VertexSource;
use crate::gpu::{
    ArrayInputs, ArrayMesh, DeviceBuffer, DrawContents, GpuCommand, InstancedDraw, MeshSource, Stream, VertexBinding,
};

/// How many of the batch's latest array formats are searched for an equal one.
const SEARCHED_FORMATS: usize = 16;

pub enum ArrayIndices<F> {
    /// The first so many indices of a buffer.
    Device(Arc<DeviceBuffer>, u32),
    /// A function that appends the indices to the stream.
    Streamed(F),
}

pub struct ArrayDraw<'a, F> {
    /// The attributes that the arrays supply, and the format of each.
    pub stored: Layout,
    pub inputs: &'a ArrayInputs,
    pub lowest_index: i32,
    pub indices: ArrayIndices<F>,
    pub rows: Rows,
}

fn address(buffer: &Option<Arc<DeviceBuffer>>) -> Option<*const DeviceBuffer> {
    buffer.as_ref().map(Arc::as_ptr)
}

impl Batcher {
    /// A new device buffer that holds `bytes`.
    pub fn upload_buffer(&mut self, bytes: &[u8], stride: usize) -> Outcome<Arc<DeviceBuffer>> {
        let target = Arc::new(DeviceBuffer::new(&self.gpu, bytes.len(), stride)?);
        self.record(GpuCommand::UploadBuffer { target: &target, offset: 0, bytes }).map(|()| target)
    }

    /// How many references to a buffer of vertices the open batch holds.
    pub fn reads_of(&self, buffer: &Arc<DeviceBuffer>) -> usize {
        let is_read = |binding: &&VertexBinding| address(&binding.buffer) == Some(Arc::as_ptr(buffer));
        if Arc::strong_count(buffer) == 1 { 0 } else { self.batch.vertex_bindings.iter().filter(is_read).count() }
    }

    /// Copies elements of an array for the next draw, and returns their offset. No command may come in between.
    #[inline]
    pub fn stream_array(&mut self, bytes: &[u8], stride: usize) -> usize {
        let stream = &mut self.batch.array_bytes;
        let offset = (stream.len() as u32).next_multiple_of(stride as u32) as usize;
        stream.resize(offset, 0);
        stream.extend_from_slice(bytes);
        offset
    }

    pub fn count_streamed_vertices(&mut self, count: usize) {
        self.statistics.streamed_vertices += count as u64;
    }

    #[inline]
    fn intern_inputs(&mut self, inputs: &ArrayInputs) -> u16 {
        let known = &mut self.batch.tables.array_inputs;
        let age = known.iter().rev().take(SEARCHED_FORMATS).position(|known| **known == *inputs);
        let age = age.unwrap_or_else(|| {
            known.push(Arc::new(inputs.clone()));
            0
        });
        (known.len() - 1 - age) as u16
    }

    /// Adds a draw from arrays. `inherited` are the current values of the shader's inputs that have no array.
    #[inline]
    pub fn append_arrays(
        &mut self,
        state: &InternedState,
        draw: ArrayDraw<impl FnOnce(&mut Vec<u32>)>,
        bindings: impl Iterator<Item = VertexBinding>,
        inherited: impl Iterator<Item = Vec4>,
        screen_bounds: ScreenBounds,
    ) {
        let ArrayDraw { stored, inputs, lowest_index, indices, rows } = draw;
        let vertex_source = VertexSource::Instances(stored);
        let arrays = Some(self.intern_inputs(inputs));
        let contents = DrawContents { vertex_source, arrays, ..DrawContents::default() };
        let follows = self.merge(state, Payload::Instance(contents), screen_bounds);

        let batch = &mut self.batch;
        batch.vertices.push(bytemuck::cast(Instance { rows, size: 1.0, count: NO_COUNTS }));
        batch.vertices.extend(inherited);
        let (indices, range) = match indices {
            ArrayIndices::Device(buffer, count) => (Some(buffer), 0..count),
            ArrayIndices::Streamed(append) => {
                let start = batch.indices.len() as u32 - self.origin[Stream::Indices];
                append(&mut batch.indices);
                (None, start..batch.indices.len() as u32 - self.origin[Stream::Indices])
            }
        };
        let first_binding = batch.vertex_bindings.len();
        batch.vertex_bindings.extend(bindings);
        let mesh = ArrayMesh { bindings: first_binding..batch.vertex_bindings.len(), lowest_index, indices };

        if let Some(last) = batch.instanced_draws.last_mut().filter(|last| follows && last.range == range)
            && let MeshSource::Arrays(last_mesh) = &last.mesh
            && is_same_mesh([last_mesh, &mesh], &batch.vertex_bindings)
        {
            last.count += 1;
            return batch.vertex_bindings.truncate(first_binding);
        }
        batch.instanced_draws.push(InstancedDraw { mesh: MeshSource::Arrays(mesh), range, count: 1 });
        self.statistics.draws += 1;
    }
}

fn is_same_mesh([a, b]: [&ArrayMesh; 2], bindings: &[VertexBinding]) -> bool {
    let starts =
        |mesh: &ArrayMesh| bindings[mesh.bindings.clone()].iter().map(|each| (address(&each.buffer), each.offset));
    (address(&a.indices), a.lowest_index) == (address(&b.indices), b.lowest_index) && starts(a).eq(starts(b))
}
