//! Geometry that stays on the device.

use bytemuck::cast_slice;
use glam::Vec4;

use super::device::{Allocation, Buffer, Storage};
use super::pipeline::{ScreenQuad, Table, VECTOR_BYTES};
use super::shared::Gpu;
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;

/// Some vertices, and after them their indices.
#[derive(Debug)]
pub struct Indexed {
    allocation: Allocation,
    /// Counted from the start of the buffer.
    pub first_vertex: u32,
    pub first_index: u32,
}

impl Indexed {
    pub fn buffer(&self) -> &Buffer {
        self.allocation.buffer()
    }
}

#[derive(Debug)]
pub enum Stored {
    Indexed(Indexed),
    /// Tables of the vertices and the quads.
    Quads(wgpu::BindGroup),
}

/// Some vertices, and the indices or the quads, of which there is at least one.
#[derive(Debug)]
pub struct DeviceMesh {
    pub(super) stored: Stored,
    /// Of the indices or the quads.
    pub count: u32,
    pub layout: Layout,
    pub bytes: usize,
}

impl DeviceMesh {
    pub fn of_indices(gpu: &Gpu, layout: Layout, vertices: &[Vec4], indices: &[u32]) -> Outcome<Self> {
        let stride = layout.stride() * VECTOR_BYTES;
        let bytes = size_of_val(vertices) + size_of_val(indices).next_multiple_of(VECTOR_BYTES);
        let allocation = gpu.mesh_arenas.allocate(gpu, bytes, stride)?;
        let (start, middle) = (allocation.range.start, allocation.range.start + size_of_val(vertices));
        allocation.buffer().write(gpu, start, cast_slice(vertices))?;
        allocation.buffer().write(gpu, middle, cast_slice(indices))?;
        let (first_vertex, first_index) = (start / stride, middle / size_of::<u32>());
        let indexed = Indexed { allocation, first_vertex: first_vertex as u32, first_index: first_index as u32 };
        Ok(Self { stored: Stored::Indexed(indexed), count: indices.len() as u32, layout, bytes })
    }

    pub fn of_quads(gpu: &Gpu, layout: Layout, vertices: &[Vec4], quads: &[ScreenQuad]) -> Outcome<Self> {
        let (count, bytes) = (quads.len() as u32, size_of_val(vertices) + size_of_val(quads));
        let (vertices, quads) = (
            Table::holding(gpu, "mesh vertices", cast_slice(vertices))?,
            Table::holding(gpu, "mesh quads", cast_slice(quads))?,
        );
        // An instance brings its rows, so the last binding is never read.
        let group =
            gpu.allocate(|_| gpu.pipelines.geometry_group(gpu, [&vertices, &quads, &quads].map(Table::binding)))?;
        Ok(Self { stored: Stored::Quads(group), count, layout, bytes })
    }
}
