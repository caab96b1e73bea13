//! Buffer objects (section 2.9). Their bytes live on the host; what is drawn from them is converted like any array.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::gl::enums::{BufferAccess, BufferUsage};
use crate::gl::fault::{InvalidOperation, OutOfMemory, Outcome, require, zeroed};
use crate::gl::limits;

#[derive(Debug)]
pub struct Buffer {
    /// In units that are aligned as a mapping is expected to be.
    storage: Vec<glam::Vec4>,
    len: usize,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    pub is_mapped: bool,
    version: u64,
}

impl Default for Buffer {
    fn default() -> Self {
        Self {
            storage: Vec::new(),
            len: 0,
            usage: BufferUsage::StaticDraw,
            access: BufferAccess::ReadWrite,
            is_mapped: false,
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
        (!self.is_mapped).then_some(self.version)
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
        require(!self.is_mapped, InvalidOperation, "the buffer is mapped already")?;
        (self.is_mapped, self.access) = (true, access);
        Ok(self.bytes_mut())
    }

    pub fn unmap(&mut self) -> Outcome {
        require(std::mem::take(&mut self.is_mapped), InvalidOperation, "the buffer is not mapped")
    }

    /// The range that a draw or a pixel transfer may use.
    pub fn usable(&self, offset: usize, len: usize) -> Outcome<Range<usize>> {
        require(!self.is_mapped, InvalidOperation, "the buffer is mapped")?;
        let end = offset.checked_add(len).filter(|&end| end <= self.len);
        Ok(offset..end.ok_or(InvalidOperation.because("the data reaches past the buffer's end"))?)
    }
}
