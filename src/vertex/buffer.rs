//! Buffer objects (section 2.9). Their bytes live on the host; what is drawn from them is converted like any array.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::gl::enums::{BufferAccess, BufferUsage, MapMask};
use crate::gl::fault::{InvalidOperation, InvalidValue, OutOfMemory, Outcome, require};
use crate::gl::limits;
use crate::gl::memory::zeroed;

#[derive(Debug)]
pub struct Buffer {
    /// In units that are aligned as a mapping is expected to be.
    storage: Vec<glam::Vec4>,
    len: usize,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    /// The range that is mapped, and what for.
    pub mapping: Option<(Range<usize>, MapMask)>,
    version: u64,
}

impl Default for Buffer {
    fn default() -> Self {
        Self {
            storage: Vec::new(),
            len: 0,
            usage: BufferUsage::StaticDraw,
            access: BufferAccess::ReadWrite,
            mapping: None,
            version: 0,
        }
    }
}

impl Buffer {
    pub fn zeroed(len: usize, usage: BufferUsage) -> Outcome<Self> {
        require(len <= limits::BYTES, OutOfMemory, "the buffer is larger than 1 GiB")?;
        let mut buffer = Self { storage: zeroed(len.div_ceil(16))?, len, usage, ..Self::default() };
        buffer.bytes_mut();
        Ok(buffer)
    }

    /// Names these contents, uniquely in the process. While the buffer is mapped they have no name.
    pub fn version(&self) -> Option<u64> {
        self.mapping.is_none().then_some(self.version)
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.storage)[..self.len]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        static VERSIONS: AtomicU64 = AtomicU64::new(1);
        self.version = VERSIONS.fetch_add(1, Ordering::Relaxed);
        &mut bytemuck::cast_slice_mut(&mut self.storage)[..self.len]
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
        self.mapping = Some((range.clone(), mask));
        Ok(&mut self.bytes_mut()[range])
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
    pub fn usable(&self, offset: usize, len: usize) -> Outcome<Range<usize>> {
        require(self.mapping.is_none(), InvalidOperation, "the buffer is mapped")?;
        let end = offset.checked_add(len).filter(|&end| end <= self.len);
        Ok(offset..end.ok_or(InvalidOperation.because("the data reaches past the buffer's end"))?)
    }
}
