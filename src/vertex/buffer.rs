//! Buffer objects (section 2.9). The true bytes are on the host. The device has a copy of those that it fetches vertices
//! from, and lists that derive from those that hold indices.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::device_copy::DeviceCopy;
use super::indices::IndexCache;
use crate::batch::Batcher;
use crate::gl::enums::{BufferAccess, BufferUsage, MapMask};
use crate::gl::fault::{InvalidOperation, InvalidValue, OutOfMemory, Outcome, require};
use crate::gl::limits;
use crate::gl::memory::zeroed;
use crate::gl::scalar::Scalar;
use crate::gpu::DeviceBuffer;

#[derive(Debug)]
pub struct Buffer {
    /// In units that are aligned as a mapping is expected to be.
    storage: Vec<glam::Vec4>,
    len: usize,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    /// The range that is mapped, and what for.
    pub mapping: Option<(Range<usize>, MapMask)>,
    /// The type of all its numbers, if they came from Rust in one slice.
    pub scalar: Option<Scalar>,
    version: u64,
    device_copy: DeviceCopy,
    pub index_cache: IndexCache,
}

impl Default for Buffer {
    fn default() -> Self {
        Self {
            storage: Vec::new(),
            len: 0,
            usage: BufferUsage::StaticDraw,
            access: BufferAccess::ReadWrite,
            mapping: None,
            scalar: None,
            version: 0,
            device_copy: DeviceCopy::default(),
            index_cache: IndexCache::default(),
        }
    }
}

impl Buffer {
    pub fn zeroed(len: usize, usage: BufferUsage) -> Outcome<Self> {
        require(len <= limits::BYTES, OutOfMemory, "the buffer is larger than 1 GiB")?;
        let device_copy = DeviceCopy::new(usage == BufferUsage::StaticDraw);
        let mut buffer = Self { storage: zeroed(len.div_ceil(16))?, len, usage, device_copy, ..Self::default() };
        buffer.write(0..0);
        Ok(buffer)
    }

    /// Names these contents, uniquely in the process. While the buffer is mapped they have no name.
    pub fn version(&self) -> Option<u64> {
        self.mapping.is_none().then_some(self.version)
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.storage)[..self.len]
    }

    /// A range that lies inside the buffer, for the caller to change.
    pub fn write(&mut self, range: Range<usize>) -> &mut [u8] {
        self.scalar = None;
        static VERSIONS: AtomicU64 = AtomicU64::new(1);
        self.version = VERSIONS.fetch_add(1, Ordering::Relaxed);
        self.index_cache.invalidate(&range);
        self.device_copy.mark_stale(range.clone());
        &mut bytemuck::cast_slice_mut(&mut self.storage)[range]
    }

    /// Whether the program has said that it will draw these contents many times.
    pub fn is_static(&self) -> bool {
        self.usage == BufferUsage::StaticDraw
    }

    /// The bytes that are mapped, if any are.
    pub fn mapped(&mut self) -> Option<&mut [u8]> {
        self.mapping.clone().map(|(range, _)| &mut bytemuck::cast_slice_mut(&mut self.storage)[range])
    }

    /// The device's copy, for a draw that fetches `needed`. Returns `None` if the draw had better stream those bytes.
    #[inline]
    pub fn on_device(
        &mut self,
        batcher: &mut Batcher,
        needed: Range<usize>,
        stride: usize,
        own_references: impl FnOnce(&Arc<DeviceBuffer>) -> usize,
    ) -> Outcome<Option<Arc<DeviceBuffer>>> {
        let needed = self.usable(needed.start, needed.len())?;
        let words = &bytemuck::cast_slice(&self.storage)[..self.len.next_multiple_of(4)];
        self.device_copy.for_draw(batcher, words, needed, stride, own_references)
    }

    pub fn map(&mut self, access: BufferAccess) -> Outcome<&mut [u8]> {
        let mut mask = MapMask::empty();
        mask.set(MapMask::READ, access != BufferAccess::WriteOnly);
        mask.set(MapMask::WRITE, access != BufferAccess::ReadOnly);
        self.start_mapping(0..self.len, mask)
    }

    pub fn map_range(&mut self, offset: usize, len: usize, mask: MapMask) -> Outcome<&mut [u8]> {
        let discards = MapMask::INVALIDATE_RANGE | MapMask::INVALIDATE_BUFFER | MapMask::UNSYNCHRONIZED;
        let makes_sense = match (mask.contains(MapMask::READ), mask.contains(MapMask::WRITE)) {
            (true, true) => !mask.intersects(discards),
            (true, false) => mask == MapMask::READ,
            (false, writes) => writes,
        };
        require(makes_sense, InvalidOperation, "the bits of the access contradict each other")?;
        require(len > 0, InvalidOperation, "the range is empty")?;
        require(offset.saturating_add(len) <= self.len, InvalidValue, "the range passes the buffer's end")?;
        self.start_mapping(offset..offset + len, mask)
    }

    fn start_mapping(&mut self, range: Range<usize>, mask: MapMask) -> Outcome<&mut [u8]> {
        require(self.mapping.is_none(), InvalidOperation, "the buffer is mapped already")?;
        self.access = match (mask.contains(MapMask::READ), mask.contains(MapMask::WRITE)) {
            (true, true) => BufferAccess::ReadWrite,
            (true, false) => BufferAccess::ReadOnly,
            (false, _) => BufferAccess::WriteOnly,
        };
        if mask.contains(MapMask::WRITE) {
            self.write(range.clone());
        }
        self.mapping = Some((range, mask));
        Ok(self.mapped().unwrap_or_default())
    }

    /// A mapping is the bytes themselves, so there is only the range to check.
    pub fn flush_range(&self, offset: usize, len: usize) -> Outcome {
        let explicit = self.mapping.as_ref().filter(|(_, mask)| mask.contains(MapMask::FLUSH_EXPLICIT));
        let (range, _) = explicit.ok_or(InvalidOperation.because("the buffer is not mapped for explicit flushes"))?;
        require(offset.saturating_add(len) <= range.len(), InvalidValue, "the range passes the mapping's end")
    }

    pub fn unmap(&mut self) -> Outcome {
        require(self.mapping.take().is_some(), InvalidOperation, "the buffer is not mapped")
    }

    /// The range that a draw or a pixel transfer may use.
    #[inline]
    pub fn usable(&self, offset: usize, len: usize) -> Outcome<Range<usize>> {
        require(self.mapping.is_none(), InvalidOperation, "the buffer is mapped")?;
        let end = offset.checked_add(len).filter(|&end| end <= self.len);
        Ok(offset..end.ok_or(InvalidOperation.because("the data reaches past the buffer's end"))?)
    }
}
