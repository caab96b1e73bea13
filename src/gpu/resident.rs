//! Geometry that stays on the device. Small meshes share buffers, so that going from one to another binds nothing.

use std::ops::Range;
use std::sync::{Arc, Weak};

use bytemuck::cast_slice;
use glam::Vec4;
use parking_lot::Mutex;
use range_alloc::RangeAllocator;
use wgpu::BufferUsages as Usage;

use super::feed::SLOT;
use super::table::Table;
use super::upload::Storage;
use super::{Gpu, Quad};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;

/// The slots of a buffer that meshes share. One that would take more than a quarter has its own.
const SHARED_SLOTS: usize = (2 << 20) / SLOT;

#[derive(Debug)]
struct Store {
    buffer: wgpu::Buffer,
    slots: Mutex<RangeAllocator<usize>>,
}

impl Store {
    fn new(gpu: &Gpu, slots: usize) -> Outcome<Arc<Self>> {
        let buffer = gpu.buffer((slots * SLOT) as u64, Usage::VERTEX | Usage::INDEX | Usage::COPY_DST)?;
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
    fn new(gpu: &Gpu, count: usize, stride: usize) -> Outcome<Self> {
        if count > SHARED_SLOTS / 4 {
            return Ok(Store::new(gpu, count)?.take(count, 1).expect("a new store has room"));
        }
        let stores = &mut gpu.stores.lock().0;
        if let Some(place) = stores.iter().rev().find_map(|store| store.upgrade()?.take(count, stride)) {
            return Ok(place);
        }
        let store = Store::new(gpu, SHARED_SLOTS)?;
        stores.retain(|store| store.strong_count() > 0);
        stores.push(Arc::downgrade(&store));
        Ok(store.take(count, stride).expect("a new store has room"))
    }
}

/// Some vertices, and after them their indices.
#[derive(Debug)]
pub(super) struct Indexed {
    place: Place,
    /// Counted from the start of the buffer.
    pub first_vertex: u32,
    pub first_index: u32,
}

impl Indexed {
    pub fn buffer(&self) -> &wgpu::Buffer {
        &self.place.store.buffer
    }
}

#[derive(Debug)]
pub(super) enum Stored {
    Indexed(Indexed),
    /// Tables of the vertices and the quads.
    Quads(wgpu::BindGroup),
}

/// Some vertices, and the indices or the quads, of which there is at least one.
#[derive(Debug)]
pub struct Resident {
    pub(super) stored: Stored,
    /// Of the indices or the quads.
    pub count: u32,
    pub layout: Layout,
    pub bytes: usize,
}

impl Resident {
    pub fn of_indices(gpu: &Gpu, layout: Layout, vertices: &[Vec4], indices: &[u32]) -> Outcome<Self> {
        let place = Place::new(gpu, vertices.len() + size_of_val(indices).div_ceil(SLOT), layout.stride())?;
        let (start, bytes) = (place.slots.start * SLOT, place.slots.len() * SLOT);
        let middle = start + size_of_val(vertices);
        place.store.buffer.write(gpu, start, cast_slice(vertices))?;
        place.store.buffer.write(gpu, middle, cast_slice(indices))?;
        let (first_vertex, first_index) = (place.slots.start / layout.stride(), middle / size_of::<u32>());
        let indexed = Indexed { place, first_vertex: first_vertex as u32, first_index: first_index as u32 };
        Ok(Self { stored: Stored::Indexed(indexed), count: indices.len() as u32, layout, bytes })
    }

    pub fn of_quads(gpu: &Gpu, layout: Layout, vertices: &[Vec4], quads: &[Quad]) -> Outcome<Self> {
        let (count, bytes) = (quads.len() as u32, size_of_val(vertices) + size_of_val(quads));
        let (vertices, quads) = (Table::holding(gpu, cast_slice(vertices))?, Table::holding(gpu, cast_slice(quads))?);
        // An instance brings its rows, so the last binding is never read.
        let group = gpu.allocate(|_| gpu.geometry_group([&vertices, &quads, &quads].map(Table::binding)))?;
        Ok(Self { stored: Stored::Quads(group), count, layout, bytes })
    }
}
