//! Draws filled polygons and small points from vertex arrays that the device fetches in the program's own formats.

use std::sync::Arc;

use glam::Vec4;
use smallvec::SmallVec;

use crate::batch::{ArrayDraw, ArrayIndices, ScreenBounds};
use crate::draw::engine::Engine;
use crate::draw::state::{Topology, Variant};
use crate::draw::view::View;
use crate::gl::attribute::Layout;
use crate::gl::enums::{DataType, Mode};
use crate::gl::fault::Outcome;
use crate::gl::limits::INDEXED_ELEMENTS;
use crate::gpu::{DeviceBuffer, VertexBinding};
use crate::object::Object;
use crate::vertex::array::{Arrays, Selection};
use crate::vertex::buffer::Buffer;
use crate::vertex::fetch::VertexFetch;
use crate::vertex::indices::{self, IndexRange};
use crate::vertex::{Class, Run, UPLOAD_COST};

/// A longer list of indices gets a buffer of its own, and so is not copied to the batch's stream first.
const MOST_STREAMED_INDICES: u64 = 1 << 16;
/// A draw with a longer list is converted in chunks, which takes less memory.
const MOST_INDICES: u64 = 32 << 20;

/// Which elements of the arrays a draw takes.
#[derive(Clone, Copy)]
pub enum ElementSource<'a> {
    /// Consecutive elements from this one.
    From(u32),
    Indices(DataType, &'a [u8]),
    /// Indices at an offset in a buffer object.
    Buffer(DataType, &'a Object<Buffer>, usize),
}

struct IndexList {
    /// Absent if the list has yet to be made from the engine's scratch elements.
    buffer: Option<Arc<DeviceBuffer>>,
    /// The lowest and the highest element of the arrays.
    bounds: (u32, u32),
    /// The index that names the lowest element.
    lowest_index: u32,
}

type VertexBindings = SmallVec<[VertexBinding; 4]>;

impl Engine {
    /// Whether the state and the size of a draw let the device fetch its arrays. The engine is prepared for the class.
    #[inline]
    pub fn may_fetch(&self, class: Class, count: u32) -> bool {
        let path = self.derived.paths[class as usize];
        path.topology == Topology::Direct
            && !path.is_per_primitive
            && !path.provokes_first
            && (count >= self.gpu().tuning.fetched_elements || !self.batcher.merging)
    }

    /// Draws from the arrays of the `stored` attributes, if [`Self::may_fetch`] holds. Returns false, having drawn nothing,
    /// if they must be converted on the CPU or cost less that way.
    pub fn try_to_fetch(
        &mut self,
        gl: &View,
        mode: Mode,
        (arrays, stored): (&Arrays, Layout),
        count: u32,
        elements: ElementSource,
    ) -> Outcome<bool> {
        let (run, mut fetch) = (Run::whole(mode, 0, count), VertexFetch::default());
        let may_stream = count >= self.gpu().tuning.streamed_elements || !self.batcher.merging;
        // The instances take a vertex buffer too.
        let is_fetchable = (1..=MOST_INDICES).contains(&run.index_count())
            && fetch.add(arrays, stored)
            && (1..self.gpu().limits.vertex_buffers).contains(&fetch.groups.len())
            && (may_stream || fetch.groups.iter().all(|group| group.memory.buffer().is_some()));
        if !is_fetchable {
            return Ok(false);
        }
        let Some(list) = self.index_list(run, elements, may_stream)? else { return Ok(false) };
        let mut bindings = VertexBindings::new();
        // Converting on the CPU takes only the elements that are named, which wins if they are far apart.
        let most_streamed =
            if may_stream { (count as usize).saturating_mul(2 * stored.stride() * size_of::<Vec4>()) } else { 0 };
        if list.lowest_index > i32::MAX as u32
            || !self.upload_arrays(&fetch, list.bounds, most_streamed, &mut bindings)?
        {
            return Ok(false);
        }

        // No command may come between the copies to the stream and the draw.
        for (group, binding) in fetch.groups.iter().zip(&mut bindings).filter(|(_, binding)| binding.buffer.is_none()) {
            let range = group.bytes(list.bounds);
            binding.offset =
                group.memory.read(range.start, range.len(), |bytes| self.batcher.stream_array(bytes, group.stride))?;
        }
        let variant = self.variant(gl, Variant::of(Class::of(mode)));
        let (scissor, state) = (self.scissor(gl, Class::of(mode)), self.derived.state(variant));
        if scissor.is_empty() {
            return Ok(true);
        }
        if let Some(query) = &state.query {
            query.extend_bounds(scissor);
        }
        let indices = match list.buffer {
            Some(buffer) => ArrayIndices::Device(buffer, run.index_count() as u32),
            None => ArrayIndices::Streamed(|stream: &mut _| run.append_elements(&self.scratch.elements, 0, stream)),
        };
        let inputs = &fetch.inputs;
        let lowest_index = list.lowest_index as i32;
        let rows = self.resolved.rows;
        let draw = ArrayDraw { stored, inputs, lowest_index, indices, rows };
        let inherited = state.key.inputs.without(stored).iter().map(|attribute| gl.current[attribute]);
        self.batcher.append_arrays(state, draw, bindings.drain(..), inherited, ScreenBounds::anywhere_in(scissor));
        Ok(true)
    }

    /// Returns `None` if the list would have to be streamed and may not be.
    #[inline]
    fn index_list(&mut self, run: Run, elements: ElementSource, may_stream: bool) -> Outcome<Option<IndexList>> {
        let (buffer, range) = match elements {
            ElementSource::From(first) => {
                let Some(last) = first.checked_add(run.count).map(|end| end - 1) else { return Ok(None) };
                let buffer = Some(self.scratch.sequential_indices.get(&mut self.batcher, run)?);
                return Ok(Some(IndexList { buffer, bounds: (first, last), lowest_index: 0 }));
            }
            ElementSource::Indices(data_type, bytes) => {
                return may_stream.then(|| self.read_indices(run, data_type, bytes, false)).transpose();
            }
            ElementSource::Buffer(data_type, buffer, offset) => {
                (buffer, IndexRange { offset, count: run.count, mode: run.mode, data_type })
            }
        };
        let mut buffer = buffer.lock();
        let bytes = buffer.usable(range.offset, range.bytes())?;
        let is_kept = match buffer.index_cache.get(&range) {
            Some(&Some((ref list, bounds))) => {
                return Ok(Some(IndexList { buffer: Some(list.clone()), bounds, lowest_index: bounds.0 }));
            }
            drawn_before => drawn_before.is_some() || buffer.is_static(),
        };
        let read = || self.read_indices(run, range.data_type, &buffer.bytes()[bytes], is_kept);
        let list = (is_kept || may_stream).then(read).transpose()?;
        let kept = list.as_ref().and_then(|list| Some((list.buffer.clone()?, list.bounds)));
        let size = buffer.bytes().len();
        buffer.index_cache.insert(range, kept, size);
        Ok(list)
    }

    /// Reads the program's indices into the scratch elements. Uploads their list if it is long or is to be kept.
    fn read_indices(&mut self, run: Run, data_type: DataType, bytes: &[u8], is_kept: bool) -> Outcome<IndexList> {
        let elements = &mut self.scratch.elements;
        indices::widen(data_type, bytes, elements)?;
        let bounds = Selection::Listed(elements).bounds().unwrap_or_default();
        let is_long = run.index_count() > MOST_STREAMED_INDICES;
        let buffer = (is_kept || is_long).then(|| indices::upload(&mut self.batcher, run, Some(elements))).transpose();
        if elements.len() > INDEXED_ELEMENTS {
            *elements = Vec::new();
        }
        Ok(IndexList { buffer: buffer?, bounds, lowest_index: bounds.0 })
    }

    /// Adds a binding for each group of arrays. One that has no buffer is still to be copied to the stream. Returns false if
    /// more than `most_streamed` bytes would be copied for this draw alone.
    #[inline]
    fn upload_arrays(
        &mut self,
        fetch: &VertexFetch,
        bounds: (u32, u32),
        most_streamed: usize,
        bindings: &mut VertexBindings,
    ) -> Outcome<bool> {
        let mut streamed = 0_usize;
        for group in &fetch.groups {
            let (range, mut buffer) = (group.bytes(bounds), None);
            if let Some(object) = group.memory.buffer() {
                let own_references = |buffer: &Arc<_>| {
                    bindings.iter().flat_map(|binding| &binding.buffer).filter(|own| Arc::ptr_eq(own, buffer)).count()
                };
                buffer = object.lock().on_device(&mut self.batcher, range.clone(), group.stride, own_references)?;
            }
            streamed = streamed.saturating_add(if buffer.is_some() { 0 } else { range.len().max(1) });
            bindings.push(VertexBinding { buffer, offset: range.start, stride: group.stride });
        }
        if streamed == 0 || streamed > most_streamed.min(DeviceBuffer::MOST_BYTES) {
            return Ok(streamed == 0);
        }
        self.batcher.count_streamed_vertices((bounds.1 - bounds.0) as usize + 1);
        for (group, binding) in fetch.groups.iter().zip(bindings).filter(|(_, binding)| binding.buffer.is_none()) {
            // A large array goes straight to staging memory, which saves a copy.
            let range = group.bytes(bounds);
            if range.len() >= UPLOAD_COST {
                let buffer = group
                    .memory
                    .read(range.start, range.len(), |bytes| self.batcher.upload_buffer(bytes, group.stride))??;
                (binding.buffer, binding.offset) = (Some(buffer), 0);
            }
        }
        Ok(true)
    }
}
