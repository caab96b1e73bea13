//! Gathers the vertices between `glBegin` and `glEnd`, in chunks of bounded size.

use glam::Vec4;
use smallvec::SmallVec;

use super::{Geometry, Run};
use crate::gl::attribute::{Attribute, Attributes, Layout};
use crate::gl::enums::Mode;
use crate::state::Materials;

/// The vertices in a chunk. A multiple of 12 leaves no line, triangle or quad open, and keeps a strip's winding.
const CHUNK_VERTICES: u32 = 12 * 256;
/// Most vertices have no more attributes than this, and copying a fixed number takes no loop.
const QUICK_VECTORS: usize = 4;

#[derive(Debug)]
pub struct Block {
    pub is_open: bool,
    layout: Layout,
    run: Run,
    /// Long enough for a full chunk, and for [`QUICK_VECTORS`] more.
    vectors: Vec<Vec4>,
    stride: u32,
    /// The attributes that follow the position in a vertex. Unused entries name any attribute.
    sources: [Attribute; QUICK_VECTORS - 1],
    /// [`Self::try_push`] takes a vertex while there are fewer than this.
    quick_limit: u32,
    materials: Vec<(u32, Materials)>,
}

impl Default for Block {
    fn default() -> Self {
        Self {
            is_open: false,
            layout: Layout::EMPTY,
            run: Run::whole(Mode::Points, 0, 0),
            vectors: Vec::new(),
            stride: 0,
            sources: [Attribute::POSITION; QUICK_VECTORS - 1],
            quick_limit: 0,
            materials: Vec::new(),
        }
    }
}

impl Block {
    /// `layout` includes the position.
    #[inline]
    pub fn open(&mut self, mode: Mode, layout: Layout) {
        if self.layout != layout {
            self.set_layout(layout);
        }
        self.is_open = true;
        self.run = Run { is_last_chunk: false, ..Run::whole(mode, 0, 0) };
        self.quick_limit = if self.stride as usize <= QUICK_VECTORS { CHUNK_VERTICES - 1 } else { 0 };
        self.materials.clear();
    }

    fn set_layout(&mut self, layout: Layout) {
        (self.layout, self.stride) = (layout, layout.stride() as u32);
        self.sources.iter_mut().zip(layout.iter().skip(1)).for_each(|(source, attribute)| *source = attribute);
        self.vectors.resize(self.vectors.len().max(self.start_of(CHUNK_VERTICES) + QUICK_VECTORS), Vec4::ZERO);
    }

    #[inline]
    pub fn close(&mut self) {
        (self.is_open, self.quick_limit) = (false, 0);
        self.run.is_last_chunk = true;
    }

    /// Makes [`Self::try_push`] refuse the rest of the block's vertices.
    pub fn refuse_quick_vertices(&mut self) {
        self.quick_limit = 0;
    }

    #[inline]
    fn start_of(&self, vertex: u32) -> usize {
        vertex as usize * self.stride as usize
    }

    /// How many more vertices fit in this chunk.
    #[inline]
    pub fn room(&self) -> u32 {
        CHUNK_VERTICES - self.run.count
    }

    /// Adds a vertex, if the block is open, its vertices are small, and the vertex does not fill the chunk.
    #[inline(always)]
    pub fn try_push(&mut self, position: Vec4, current: &Attributes) -> bool {
        let start = self.start_of(self.run.count);
        let next = self.vectors.get_mut(start..start + QUICK_VECTORS);
        let Some(next) = next.filter(|_| self.run.count < self.quick_limit) else { return false };
        let [a, b, c] = self.sources;
        next.copy_from_slice(&[position, current[a], current[b], current[c]]);
        self.run.count += 1;
        true
    }

    /// Adds a vertex, for which there must be room.
    pub fn push(&mut self, position: Vec4, current: &Attributes) {
        let (attributes, vectors) = (self.layout.iter(), self.extend(1));
        vectors.iter_mut().zip(attributes).for_each(|(vector, attribute)| *vector = current[attribute]);
        vectors[0] = position;
    }

    /// Adds `count` vertices, for which there must be room, for the caller to fill in.
    pub fn extend(&mut self, count: u32) -> &mut [Vec4] {
        let range = self.start_of(self.run.count)..self.start_of(self.run.count + count);
        self.run.count += count;
        &mut self.vectors[range]
    }

    /// Notes that the material changes before the next vertex.
    pub fn change_material(&mut self, old: Materials, new: Materials) {
        if self.materials.is_empty() {
            self.materials.push((0, old));
        }
        self.materials.pop_if(|(first, _)| *first == self.run.count);
        self.materials.push((self.run.count, new));
    }

    #[inline]
    pub fn run(&self) -> Run {
        self.run
    }

    #[inline]
    pub fn geometry(&self) -> Geometry<'_> {
        let runs = std::slice::from_ref(&self.run);
        Geometry {
            layout: self.layout,
            vectors: &self.vectors[..self.start_of(self.run.count)],
            runs,
            elements: None,
            materials: &self.materials,
            cached_extent: None,
        }
    }

    /// After a full chunk has been drawn, starts the next with the vertices that the two share.
    pub fn start_next_chunk(&mut self) {
        let (shared, stride) = (self.run.shared_with_next(), self.stride as usize);
        for (to, &from) in shared.iter().enumerate() {
            self.vectors.copy_within(from as usize * stride..(from as usize + 1) * stride, to * stride);
        }
        let material_at = |vertex| self.materials.iter().rfind(|(first, _)| *first <= vertex).map(|entry| entry.1);
        let kept: SmallVec<[_; 3]> =
            (0..).zip(shared.iter().copied().chain([CHUNK_VERTICES]).filter_map(material_at)).collect();
        self.materials.splice(.., kept);
        self.run.count = shared.len() as u32;
        self.run.is_first_chunk = false;
    }
}
