//! Where vertices come from (blocks, arrays and evaluators), and how they form primitives.

pub mod array;
mod assembly;
mod block;
pub mod buffer;
mod device_copy;
pub mod evaluator;
mod extent;
pub mod fetch;
pub mod indices;
mod mesh;
mod quads;

use std::sync::OnceLock;

use glam::Vec4;

pub use self::assembly::{Class, Run};
pub use self::block::Block;
pub use self::device_copy::UPLOAD_COST;
pub use self::extent::Extent;
pub use self::mesh::Mesh;
pub use self::quads::{ExpansionPlan, Outline};
use crate::gl::attribute::{Attributes, Layout};
use crate::state::Materials;

/// Vertices, and the primitives of one class that they form. Attributes outside the layout have their current values.
#[derive(Clone, Copy)]
pub struct Geometry<'a> {
    pub layout: Layout,
    pub vectors: &'a [Vec4],
    pub runs: &'a [Run],
    /// If present, the runs index these elements, and the elements index the vertices.
    pub elements: Option<&'a [u32]>,
    /// If the material changes between vertices: each material, with the first vertex that has it.
    pub materials: &'a [(u32, Materials)],
    /// Where a mesh keeps its extent.
    cached_extent: Option<&'a OnceLock<Extent>>,
}

impl Geometry<'_> {
    #[inline]
    pub fn vertex_count(&self) -> usize {
        // A 32-bit division is several times quicker.
        (self.vectors.len() as u32 / self.layout.stride() as u32) as usize
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.runs.iter().all(|run| run.is_empty())
    }

    #[inline]
    pub fn class(&self) -> Class {
        self.runs.first().map_or(Class::Polygons, |run| Class::of(run.mode))
    }

    /// Whether this is a mesh's geometry, whose extent is computed only once.
    #[inline]
    pub fn has_cached_extent(&self) -> bool {
        self.cached_extent.is_some()
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        let find = || Extent::of(self.vectors.iter().step_by(self.layout.stride()).copied());
        self.cached_extent.map_or_else(find, |kept| *kept.get_or_init(find))
    }

    /// Calls `body` with the same geometry under the first-vertex convention.
    pub fn provoked_by_first<T>(&self, body: impl FnOnce(&Geometry) -> T) -> T {
        let runs =
            smallvec::SmallVec::<[_; 4]>::from_iter(self.runs.iter().map(|&run| Run { provokes_first: true, ..run }));
        body(&Geometry { runs: &runs, ..*self })
    }

    /// The vertex that a run means by this number.
    #[inline]
    pub fn vertex(&self, number: u32) -> u32 {
        self.elements.map_or(number, |elements| elements[number as usize])
    }

    /// Appends the `chosen` vertices in the layout `inputs`.
    #[inline]
    pub fn gather(
        &self,
        chosen: impl ExactSizeIterator<Item = u32> + Clone,
        inputs: Layout,
        current: &Attributes,
        stream: &mut Vec<Vec4>,
    ) {
        let (start, stride, given_stride) = (stream.len(), inputs.stride(), self.layout.stride());
        stream.resize(start + chosen.len() * stride, Vec4::ZERO);
        for (offset, attribute) in inputs.iter().enumerate() {
            let column = stream[start + offset..].iter_mut().step_by(stride);
            match self.layout.offset(attribute) {
                Some(stored) => column
                    .zip(chosen.clone())
                    .for_each(|(vector, vertex)| *vector = self.vectors[vertex as usize * given_stride + stored]),
                None => column.for_each(|vector| *vector = current[attribute]),
            }
        }
    }

    /// Appends the list of points, lines or triangles, with `base` added to each index.
    #[inline]
    pub fn append_indices(&self, base: u32, indices: &mut Vec<u32>) {
        match self.elements {
            Some(elements) => self.runs.iter().for_each(|run| run.append_elements(elements, base, indices)),
            None => self.runs.iter().for_each(|run| run.append_indices(base, indices)),
        }
    }
}
