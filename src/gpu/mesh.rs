//! Geometry that stays on the device.

use bytemuck::cast_slice;
use glam::Vec4;

use super::device::{Allocation, Buffer, Device, Storage};
use super::pipeline::{ScreenQuad, Table, VECTOR_BYTES};
use super::shared::Gpu;
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;

/// Vertex arrays as a program laid them out, or 32-bit indices. The contents are undefined until they are uploaded.
#[derive(Debug)]
pub struct DeviceBuffer(Allocation);

impl DeviceBuffer {
    /// No device refuses a buffer of this size for its size alone.
    pub const MOST_BYTES: usize = 255 << 20;

    /// `stride` is a multiple of 4. Draws from buffers of one stride need only a base vertex to go from one to another.
    pub fn new(gpu: &Gpu, bytes: usize, stride: usize) -> Outcome<Self> {
        gpu.mesh_arenas.allocate(gpu, bytes.next_multiple_of(4), stride).map(Self)
    }

    /// The wgpu buffer that holds the bytes, and where they start in it.
    #[inline]
    pub(super) fn location(&self) -> (&wgpu::Buffer, usize) {
        (self.0.buffer(), self.0.range.start)
    }

    /// `offset` is a multiple of 4. The rest of the last word that `bytes` reach becomes undefined.
    pub(super) fn write(&self, device: &Device, offset: usize, bytes: &[u8]) -> Outcome {
        self.0.buffer().write(device, self.0.range.start + offset, bytes)
    }
}

/// Vertices, followed in the same buffer by their indices.
#[derive(Debug)]
pub struct IndexedStorage {
    allocation: Allocation,
    /// The first vertex and the first index both count from the start of the buffer.
    pub first_vertex: u32,
    pub first_index: u32,
}

impl IndexedStorage {
    pub fn buffer(&self) -> &Buffer {
        self.allocation.buffer()
    }
}

#[derive(Debug)]
pub enum MeshStorage {
    Indexed(IndexedStorage),
    /// Tables for a shader that fetches its own vertices, and the group that binds them.
    Quads {
        vertices: Table,
        quads: Table,
        group: wgpu::BindGroup,
    },
}

/// Vertices with at least one index or quad. The contents are undefined until they are uploaded.
#[derive(Debug)]
pub struct DeviceMesh {
    pub(super) storage: MeshStorage,
    /// The number of indices or quads.
    pub count: u32,
    pub layout: Layout,
}

impl DeviceMesh {
    pub fn for_indices(gpu: &Gpu, layout: Layout, vertex_count: usize, count: usize) -> Outcome<Self> {
        let (stride, index_bytes) = (layout.stride() * VECTOR_BYTES, count * size_of::<u32>());
        let bytes = vertex_count * stride + index_bytes.next_multiple_of(VECTOR_BYTES);
        let allocation = gpu.mesh_arenas.allocate(gpu, bytes, stride)?;
        let first_vertex = (allocation.range.start / stride) as u32;
        let first_index = ((allocation.range.start + vertex_count * stride) / size_of::<u32>()) as u32;
        let storage = MeshStorage::Indexed(IndexedStorage { allocation, first_vertex, first_index });
        Ok(Self { storage, count: count as u32, layout })
    }

    pub fn for_quads(gpu: &Gpu, layout: Layout, vertex_count: usize, count: usize) -> Outcome<Self> {
        let vertices = Table::new(gpu, "mesh vertices", vertex_count * layout.stride() * VECTOR_BYTES)?;
        let quads = Table::new(gpu, "mesh quads", count * size_of::<ScreenQuad>())?;
        // Each instance has its rows as attributes, so the last binding is never read.
        let tables = [&vertices, &quads, &quads].map(Table::binding);
        let group = gpu.allocate(|_| gpu.pipelines.geometry_group(gpu, tables))?;
        Ok(Self { storage: MeshStorage::Quads { vertices, quads, group }, count: count as u32, layout })
    }

    pub(super) fn write(&self, device: &Device, vertices: &[Vec4], elements: &[u8]) -> Outcome {
        match &self.storage {
            MeshStorage::Indexed(indexed) => {
                let start = indexed.allocation.range.start;
                indexed.buffer().write(device, start, cast_slice(vertices))?;
                indexed.buffer().write(device, start + size_of_val(vertices), elements)
            }
            MeshStorage::Quads { vertices: table, quads, .. } => {
                table.write(device, 0, cast_slice(vertices))?;
                quads.write(device, 0, elements)
            }
        }
    }
}
