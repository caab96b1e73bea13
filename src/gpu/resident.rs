//! Geometry that stays on the device. Small meshes share buffers, so that going from one to another binds nothing.

use std::ops::Range;
use std::sync::{Arc, Weak};

use bytemuck::cast_slice;
use glam::Vec4;
use parking_lot::Mutex;
use range_alloc::RangeAllocator;
use wgpu::BufferUsages as Usage;

use super::data::STORAGE_ALIGNMENT;
use super::feed::SLOT;
use super::{Gpu, Quad};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;

/// The slots of a buffer that meshes share. One that would take more than a quarter has its own.
const SHARED_SLOTS: usize = (2 << 20) / SLOT;

#[derive(Debug)]
pub(super) struct Store {
    pub buffer: wgpu::Buffer,
    slots: Mutex<RangeAllocator<usize>>,
}

impl Store {
    fn new(gpu: &Gpu, slots: usize, usage: Usage) -> Outcome<Arc<Self>> {
        let buffer = gpu.buffer((slots * SLOT) as u64, usage | Usage::COPY_DST)?;
        Ok(Arc::new(Self { buffer, slots: Mutex::new(RangeAllocator::new(0..slots)) }))
    }

    fn take(self: Arc<Self>, count: usize, alignment: usize) -> Option<Place> {
        let slots = self.slots.lock().allocate_range_aligned(count, alignment).ok()?;
        Some(Place { store: self, slots })
    }
}

#[derive(Default)]
pub struct SharedStores(Vec<Weak<Store>>);

#[derive(Debug)]
struct Place {
    store: Arc<Store>,
    slots: Range<usize>,
}

impl Drop for Place {
    fn drop(&mut self) {
        self.store.slots.lock().free_range(self.slots.clone());
    }
}

impl Place {
    fn alone(gpu: &Gpu, count: usize, usage: Usage) -> Outcome<Self> {
        Ok(Store::new(gpu, count, usage)?.take(count, 1).expect("a new store has room"))
    }

    fn for_indexed(gpu: &Gpu, count: usize, stride: usize) -> Outcome<Self> {
        let usage = Usage::VERTEX | Usage::INDEX;
        if count > SHARED_SLOTS / 4 {
            return Self::alone(gpu, count, usage);
        }
        let stores = &mut gpu.stores.lock().0;
        if let Some(place) = stores.iter().rev().find_map(|store| store.upgrade()?.take(count, stride)) {
            return Ok(place);
        }
        let store = Store::new(gpu, SHARED_SLOTS, usage)?;
        stores.retain(|store| store.strong_count() > 0);
        stores.push(Arc::downgrade(&store));
        Ok(store.take(count, stride).expect("a new store has room"))
    }

    /// Writes the vertices, and the primitives from so many bytes on.
    fn fill(&self, gpu: &Gpu, vertices: &[Vec4], start: usize, primitives: &[u8]) -> Outcome {
        let first = self.slots.start * SLOT;
        gpu.write_buffer(&self.store.buffer, first as u64, cast_slice(vertices))?;
        gpu.write_buffer(&self.store.buffer, (first + start) as u64, primitives)
    }
}

/// Some vertices, and then the indices or the quads, of which there is at least one.
#[derive(Debug)]
pub struct Resident {
    place: Place,
    /// Counted from the start of the buffer.
    pub(super) first_vertex: u32,
    pub(super) first_index: u32,
    /// Present for quads.
    pub(super) group: Option<wgpu::BindGroup>,
    /// Of the indices or the quads.
    pub count: u32,
    pub layout: Layout,
}

impl Resident {
    pub fn of_indices(gpu: &Gpu, layout: Layout, vertices: &[Vec4], indices: &[u32]) -> Outcome<Self> {
        let place = Place::for_indexed(gpu, vertices.len() + size_of_val(indices).div_ceil(SLOT), layout.stride())?;
        place.fill(gpu, vertices, size_of_val(vertices), cast_slice(indices))?;
        let first_vertex = (place.slots.start / layout.stride()) as u32;
        let first_index = ((place.slots.start + vertices.len()) * SLOT / size_of::<u32>()) as u32;
        Ok(Self { place, first_vertex, first_index, group: None, count: indices.len() as u32, layout })
    }

    pub fn of_quads(gpu: &Gpu, layout: Layout, vertices: &[Vec4], quads: &[Quad]) -> Outcome<Self> {
        let start = size_of_val(vertices).next_multiple_of(STORAGE_ALIGNMENT);
        let place = Place::alone(gpu, (start + size_of_val(quads)) / SLOT, Usage::STORAGE)?;
        place.fill(gpu, vertices, start, cast_slice(quads))?;
        let (buffer, start) = (&place.store.buffer, start as u64);
        // An instance brings its rows, so the last binding is never read.
        let group = gpu
            .allocate(|_| gpu.geometry_group([buffer.slice(..start), buffer.slice(start..), buffer.slice(..start)]))?;
        Ok(Self { place, first_vertex: 0, first_index: 0, group: Some(group), count: quads.len() as u32, layout })
    }

    pub(super) fn store(&self) -> &Store {
        &self.place.store
    }

    pub fn bytes(&self) -> usize {
        self.place.slots.len() * SLOT
    }
}
