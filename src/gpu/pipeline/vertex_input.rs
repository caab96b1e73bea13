//! The vertex buffers of a pipeline.

use wgpu::VertexFormat::{Float32x4, Uint16x4, Uint32x4};
use wgpu::VertexStepMode::{Instance, Vertex};

use super::data::Rows;
use super::key::{PipelineKey, VertexSource};
use crate::gl::attribute::Layout;

pub const VECTOR_BYTES: usize = size_of::<glam::Vec4>();

/// A buffer's stride, step and attributes.
type BufferLayout = (usize, wgpu::VertexStepMode, Vec<wgpu::VertexAttribute>);

pub struct VertexBuffers(Vec<BufferLayout>);

fn array_buffers(key: &PipelineKey) -> Vec<BufferLayout> {
    let mut buffers = Vec::new();
    for (input, array) in key.array_inputs() {
        // Slots are numbered in the order of their first attributes.
        if usize::from(array.slot) == buffers.len() {
            buffers.push((usize::from(array.stride), Vertex, Vec::new()));
        }
        let format = array.format();
        let offset = array.offset.into();
        let shader_location = key.location(input);
        buffers[usize::from(array.slot)].2.push(wgpu::VertexAttribute { format, offset, shader_location });
    }
    buffers
}

fn attribute(format: wgpu::VertexFormat, vector: usize, shader_location: u32) -> wgpu::VertexAttribute {
    wgpu::VertexAttribute { format, offset: (vector * VECTOR_BYTES) as u64, shader_location }
}

impl VertexBuffers {
    /// The vertex buffers, and then a buffer of rows or of instances. A shader that fetches its own vertices has only the last, which for a streamed draw is the draw's first vector.
    pub fn new(key: &PipelineKey) -> Self {
        let (stored, inherited) = (key.stored(), key.inputs.without(key.stored()));
        let inputs_in = |layout: Layout, first_vector: usize| {
            let placed = move |input| Some((first_vector + layout.offset(input)?, input));
            key.inputs
                .iter()
                .filter_map(placed)
                .map(|(vector, input)| attribute(Float32x4, vector, key.location(input)))
        };
        let instance_bytes = (1 + inherited.stride()) * VECTOR_BYTES;
        if !key.kinds.is_empty() {
            let header = attribute(Uint32x4, 0, 0);
            return Self(vec![(instance_bytes, Instance, inputs_in(inherited, 1).chain([header]).collect())]);
        }
        let rows = key.rows_location().map(|location| attribute(Uint16x4, 0, location));
        let (bytes, step) = if key.vertex_source == VertexSource::Stream {
            (size_of::<Rows>(), Vertex)
        } else {
            (instance_bytes, Instance)
        };
        let mut buffers = match key.arrays {
            Some(_) => array_buffers(key),
            None => vec![(stored.stride() * VECTOR_BYTES, Vertex, Vec::from_iter(inputs_in(stored, 0)))],
        };
        buffers.push((bytes, step, inputs_in(inherited, 1).chain(rows).collect()));
        while buffers.pop_if(|(.., attributes)| attributes.is_empty()).is_some() {}
        Self(buffers)
    }

    pub fn layouts(&self) -> Vec<Option<wgpu::VertexBufferLayout<'_>>> {
        let each = self.0.iter().map(|(bytes, step_mode, attributes)| wgpu::VertexBufferLayout {
            array_stride: *bytes as u64,
            step_mode: *step_mode,
            attributes,
        });
        each.map(Some).collect()
    }
}
