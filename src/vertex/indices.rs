//! Index lists on the device. wgpu has no quads, fans or byte indices, and takes flat values from a triangle's first vertex,
//! so it is never given a program's own list. The lists that derive from a buffer object are kept with that buffer.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::Run;
use crate::batch::Batcher;
use crate::gl::enums::{DataType, GlEnum, Mode};
use crate::gl::fault::{Outcome, Refusable};
use crate::gl::memory;
use crate::gpu::DeviceBuffer;

/// Fails unless indices can have this type.
#[inline]
pub fn check_type(data_type: DataType) -> Outcome {
    match data_type {
        DataType::UnsignedByte | DataType::UnsignedShort | DataType::UnsignedInt => Ok(()),
        _ => Err(data_type.refused("indices are unsigned integers")),
    }
}

/// Replaces `elements` with the indices in `bytes`.
pub fn widen(data_type: DataType, bytes: &[u8], elements: &mut Vec<u32>) -> Outcome {
    elements.clear();
    memory::reserve(elements, bytes.len() / data_type.size())?;
    match data_type.size() {
        1 => elements.extend(bytes.iter().map(|&index| u32::from(index))),
        2 => elements.extend(bytes.as_chunks().0.iter().map(|&index| u32::from(u16::from_ne_bytes(index)))),
        _ => elements.extend(bytes.as_chunks().0.iter().map(|&index| u32::from_ne_bytes(index))),
    }
    Ok(())
}

/// A new device buffer with the list of a run, which is not empty.
pub fn upload(batcher: &mut Batcher, run: Run, elements: Option<&[u32]>) -> Outcome<Arc<DeviceBuffer>> {
    let mut indices = Vec::new();
    memory::reserve(&mut indices, run.index_count() as usize)?;
    match elements {
        Some(elements) => run.append_elements(elements, 0, &mut indices),
        None => run.append_indices(0, &mut indices),
    }
    batcher.upload_buffer(bytemuck::cast_slice(&indices), size_of::<u32>())
}

/// For each mode, the list of the longest `glDrawArrays` so far, and its number of vertices. A shorter draw of points or
/// polygons takes the start of that list.
#[derive(Default)]
pub struct SequentialIndices([Option<(Arc<DeviceBuffer>, u32)>; Mode::ALL.len()]);

impl SequentialIndices {
    #[inline]
    pub fn get(&mut self, batcher: &mut Batcher, run: Run) -> Outcome<Arc<DeviceBuffer>> {
        let known = &mut self.0[run.mode as usize];
        if let Some((buffer, _)) = known.as_ref().filter(|(_, count)| *count >= run.count) {
            return Ok(buffer.clone());
        }
        let count = (run.count + run.count / 2).max(1024);
        Ok(known.insert((upload(batcher, Run { count, ..run }, None)?, count)).0.clone())
    }
}

/// The indices of one `glDrawElements`, in a buffer object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IndexRange {
    pub offset: usize,
    pub count: u32,
    pub mode: Mode,
    pub data_type: DataType,
}

impl IndexRange {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.count as usize * self.data_type.size()
    }
}

/// A list on the device, and the lowest and the highest element that it names.
pub type DeviceIndices = (Arc<DeviceBuffer>, (u32, u32));

/// The lists that derive from one buffer object.
#[derive(Debug, Default)]
pub struct IndexCache {
    /// A range that has been drawn only once has no list yet, since it may never be drawn again.
    lists: HashMap<IndexRange, Option<DeviceIndices>>,
    /// Covers all the ranges.
    span: Range<usize>,
    /// The size of all the ranges together.
    bytes: usize,
}

impl IndexCache {
    #[inline]
    pub fn get(&self, range: &IndexRange) -> Option<&Option<DeviceIndices>> {
        self.lists.get(range)
    }

    /// `buffer_bytes` bounds the cache, against a program that draws ever new ranges.
    pub fn insert(&mut self, range: IndexRange, list: Option<DeviceIndices>, buffer_bytes: usize) {
        const ENTRY_BYTES: usize = 64;
        if self.bytes > 8 * buffer_bytes + (64 << 10) {
            self.lists.clear();
        }
        let own = range.offset..range.offset + range.bytes();
        if self.lists.is_empty() {
            (self.span, self.bytes) = (own.clone(), 0);
        }
        self.span = self.span.start.min(own.start)..self.span.end.max(own.end);
        self.bytes += if list.is_some() { own.len() } else { ENTRY_BYTES };
        self.lists.insert(range, list);
    }

    /// Drops the lists if any may derive from these bytes.
    #[inline]
    pub fn invalidate(&mut self, written: &Range<usize>) {
        if written.start < self.span.end && self.span.start < written.end {
            self.lists.clear();
        }
    }
}
