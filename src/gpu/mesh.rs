//! Geometry that stays on the device. Small meshes share buffers, so that going from one to another binds nothing.

use std::ops::Range;
use std::sync::{Arc, Weak};

use bytemuck::cast_slice;
use glam::Vec4;
use parking_lot::Mutex;
use range_alloc::RangeAllocator;
use wgpu::BufferUsages as Usage;

use super::device::{Gpu, Storage};
use super::pipeline::{ScreenQuad, Table, VECTOR_BYTES};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;

/// The slots of a buffer that meshes share. One that would take more than a quarter has its own.
const SHARED_VECTORS: usize = (2 << 20) / VECTOR_BYTES;

#[derive(Debug)]
struct Arena {
    buffer: wgpu::Buffer,
    vectors: Mutex<RangeAllocator<usize>>,
}

impl Arena {
    fn new(gpu: &Gpu, vectors: usize) -> Outcome<Arc<Self>> {
        let buffer = gpu.buffer((vectors * VECTOR_BYTES) as u64, Usage::VERTEX | Usage::INDEX | Usage::COPY_DST)?;
        Ok(Arc::new(Self { buffer, vectors: Mutex::new(RangeAllocator::new(0..vectors)) }))
    }

    fn take(self: Arc<Self>, count: usize, alignment: usize) -> Option<Allocation> {
        let vectors = self.vectors.lock().allocate_range_aligned(count, alignment).ok()?;
        Some(Allocation { arena: self, vectors })
    }
}

#[derive(Default)]
pub struct MeshArenas(Vec<Weak<Arena>>);

#[derive(Debug)]
struct Allocation {
    arena: Arc<Arena>,
    vectors: Range<usize>,
}

impl Drop for Allocation {
    fn drop(&mut self) {
        self.arena.vectors.lock().free_range(self.vectors.clone());
    }
}

impl Allocation {
    fn new(gpu: &Gpu, count: usize, stride: usize) -> Outcome<Self> {
        if count > SHARED_VECTORS / 4 {
            return Ok(Arena::new(gpu, count)?.take(count, 1).expect("a new store has room"));
        }
        let mesh_arenas = &mut gpu.mesh_arenas.lock().0;
        if let Some(allocation) = mesh_arenas.iter().rev().find_map(|arena| arena.upgrade()?.take(count, stride)) {
            return Ok(allocation);
        }
        let arena = Arena::new(gpu, SHARED_VECTORS)?;
        mesh_arenas.retain(|arena| arena.strong_count() > 0);
        mesh_arenas.push(Arc::downgrade(&arena));
        Ok(arena.take(count, stride).expect("a new store has room"))
    }
}

/// Some vertices, and after them their indices.
#[derive(Debug)]
pub struct Indexed {
    allocation: Allocation,
    /// Counted from the start of the buffer.
    pub first_vertex: u32,
    pub first_index: u32,
}

impl Indexed {
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.allocation.arena.buffer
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
        let allocation =
            Allocation::new(gpu, vertices.len() + size_of_val(indices).div_ceil(VECTOR_BYTES), layout.stride())?;
        let (start, bytes) = (allocation.vectors.start * VECTOR_BYTES, allocation.vectors.len() * VECTOR_BYTES);
        let middle = start + size_of_val(vertices);
        allocation.arena.buffer.write(gpu, start, cast_slice(vertices))?;
        allocation.arena.buffer.write(gpu, middle, cast_slice(indices))?;
        let (first_vertex, first_index) = (allocation.vectors.start / layout.stride(), middle / size_of::<u32>());
        let indexed = Indexed { allocation, first_vertex: first_vertex as u32, first_index: first_index as u32 };
        Ok(Self { stored: Stored::Indexed(indexed), count: indices.len() as u32, layout, bytes })
    }

    pub fn of_quads(gpu: &Gpu, layout: Layout, vertices: &[Vec4], quads: &[ScreenQuad]) -> Outcome<Self> {
        let (count, bytes) = (quads.len() as u32, size_of_val(vertices) + size_of_val(quads));
        let (vertices, quads) = (Table::holding(gpu, cast_slice(vertices))?, Table::holding(gpu, cast_slice(quads))?);
        // An instance brings its rows, so the last binding is never read.
        let group = gpu.allocate(|_| gpu.geometry_group([&vertices, &quads, &quads].map(Table::binding)))?;
        Ok(Self { stored: Stored::Quads(group), count, layout, bytes })
    }
}
