//! Suballocates vertex and index buffers. Small meshes share a buffer, so that going from one to another binds nothing.

use std::ops::Range;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use range_alloc::RangeAllocator;
use wgpu::BufferUsages as Usage;

use super::Device;
use super::buffer::Buffer;
use super::limits::LONGEST_STRIDE;
use crate::gl::fault::Outcome;

/// The size of a shared buffer. An allocation of more than a quarter of this gets a buffer of its own.
const SHARED_BYTES: usize = 2 << 20;

#[derive(Debug)]
struct Arena {
    buffer: Buffer,
    free: Mutex<RangeAllocator<usize>>,
}

impl Arena {
    fn new(device: &Device, bytes: usize) -> Outcome<Arc<Self>> {
        // Some devices drop a last vertex whose whole stride is not inside the buffer.
        let buffer = device.buffer(
            "mesh arena",
            (bytes + LONGEST_STRIDE) as u64,
            Usage::VERTEX | Usage::INDEX | Usage::COPY_DST,
        )?;
        Ok(Arc::new(Self { buffer, free: Mutex::new(RangeAllocator::new(0..bytes)) }))
    }

    fn allocate(self: Arc<Self>, bytes: usize, alignment: usize) -> Option<Allocation> {
        let range = self.free.lock().allocate_range_aligned(bytes, alignment).ok()?;
        Some(Allocation { arena: self, range })
    }
}

/// A range of a buffer, which is freed when this is dropped.
#[derive(Debug)]
pub struct Allocation {
    arena: Arc<Arena>,
    pub range: Range<usize>,
}

impl Allocation {
    pub fn buffer(&self) -> &Buffer {
        &self.arena.buffer
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        self.arena.free.lock().free_range(self.range.clone());
    }
}

/// The shared buffers. Each lives as long as an allocation in it does.
#[derive(Default)]
pub struct Arenas(Mutex<Vec<Weak<Arena>>>);

impl Arenas {
    /// The allocation starts at a multiple of `alignment`, which need not be a power of two.
    pub fn allocate(&self, device: &Device, bytes: usize, alignment: usize) -> Outcome<Allocation> {
        if bytes > SHARED_BYTES / 4 {
            return Ok(Arena::new(device, bytes)?.allocate(bytes, 1).expect("a new arena has room"));
        }
        let mut arenas = self.0.lock();
        if let Some(allocation) = arenas.iter().rev().find_map(|arena| arena.upgrade()?.allocate(bytes, alignment)) {
            return Ok(allocation);
        }
        let arena = Arena::new(device, SHARED_BYTES)?;
        arenas.retain(|arena| arena.strong_count() > 0);
        arenas.push(Arc::downgrade(&arena));
        Ok(arena.allocate(bytes, alignment).expect("a new arena has room"))
    }
}
