//! Geometry that stays on the device.

use bytemuck::cast_slice;
use glam::Vec4;
use wgpu::BufferUsages as Usage;

use super::{Gpu, Quad};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;

/// wgpu's default limit on the alignment of a storage buffer's binding.
const ALIGNMENT: u64 = 256;

/// What the vertices form. There is at least one.
#[derive(Clone, Copy)]
pub enum Primitives<'a> {
    Indices(&'a [u32]),
    Quads(&'a [Quad]),
}

#[derive(Debug)]
pub struct Resident {
    /// The vertices, and then the indices or the quads.
    pub(super) buffer: wgpu::Buffer,
    pub(super) primitives_start: u64,
    /// Present for quads.
    pub(super) group: Option<wgpu::BindGroup>,
    /// Of the indices or the quads.
    pub count: u32,
    pub layout: Layout,
}

impl Resident {
    pub fn new(gpu: &Gpu, layout: Layout, vertices: &[Vec4], primitives: Primitives) -> Outcome<Self> {
        let (bytes, count, usage): (&[u8], _, _) = match primitives {
            Primitives::Indices(indices) => (cast_slice(indices), indices.len(), Usage::VERTEX | Usage::INDEX),
            Primitives::Quads(quads) => (cast_slice(quads), quads.len(), Usage::STORAGE),
        };
        let start = (size_of_val(vertices) as u64).next_multiple_of(ALIGNMENT);
        let buffer = gpu.buffer(start + bytes.len() as u64, usage | Usage::COPY_DST)?;
        gpu.write_buffer(&buffer, 0, cast_slice(vertices))?;
        gpu.write_buffer(&buffer, start, bytes)?;
        // An instance brings its rows, so the last binding is never read.
        let bind = |_: &_| gpu.geometry_group([buffer.slice(..start), buffer.slice(start..), buffer.slice(..start)]);
        let group = usage.contains(Usage::STORAGE).then(|| gpu.allocate(bind)).transpose()?;
        Ok(Self { buffer, primitives_start: start, group, count: count as u32, layout })
    }

    pub fn bytes(&self) -> usize {
        self.buffer.size() as usize
    }
}
