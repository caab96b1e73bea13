//! Draws from unchanged buffer objects that the device does not fetch as they are: lines, outlines, and formats that wgpu
//! lacks. Each is converted once, and kept on the device.

use std::sync::Arc;

use smallvec::SmallVec;

use super::draw_arrays::Elements;
use crate::cache::Cache;
use crate::context::Context;
use crate::draw::ArrayNeeds;
use crate::gl::attribute::{Attribute, Layout};
use crate::gl::enums::{BufferTarget, Mode};
use crate::gl::fault::Outcome;
use crate::vertex::Mesh;
use crate::vertex::array::Format;

/// A shorter draw is cheaper to convert again and merge with its neighbours.
const FEWEST_ELEMENTS: u32 = 512;
const BYTES_PER_GENERATION: usize = 128 << 20;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Key {
    mode: Mode,
    layout: Layout,
    first: u32,
    count: u32,
    /// The bits of the current position, which serves where the positions have no array.
    position: [u32; 4],
    /// For each array and then for the indices: the version of its buffer, its offset and its format.
    sources: SmallVec<[(u64, usize, Format); 4]>,
}

/// A draw is converted for keeping the second time that it is seen, so that data which changes for every draw is not.
struct MeshCache {
    meshes: Cache<Key, Option<Arc<Mesh>>>,
    young_bytes: usize,
}

impl Default for MeshCache {
    fn default() -> Self {
        Self { meshes: Cache::new(4096), young_bytes: 0 }
    }
}

/// What draws from arrays keep from one to the next.
#[derive(Default)]
pub struct ArrayCaches {
    pub(super) indices: Vec<u32>,
    pub(super) mesh: Option<Box<Mesh>>,
    mesh_cache: MeshCache,
}

impl Context {
    /// Names the draw, if all that it reads is in buffer objects.
    fn mesh_key(&self, mode: Mode, layout: Layout, count: u32, elements: Elements) -> Option<Key> {
        let arrays = layout.iter().filter_map(|attribute| self.client.arrays.source(attribute));
        let sources = arrays
            .map(|array| Some((array.memory.buffer()?.lock().version()?, array.offset, array.format)))
            .collect::<Option<_>>()?;
        let position = self
            .client
            .arrays
            .source(Attribute::POSITION)
            .map_or(bytemuck::cast(self.current[Attribute::POSITION]), |_| [0; 4]);
        let mut key = Key { mode, layout, first: 0, count, position, sources };
        match elements {
            Elements::From(first) => key.first = first,
            Elements::Indices(data_type, indices) => {
                let (buffer, offset) = indices.in_buffer(self.bound_buffer(BufferTarget::ElementArray))?;
                key.sources.push((buffer.lock().version()?, offset, Format::plain(1, data_type)));
            }
        }
        Some(key)
    }

    pub(super) fn cached_mesh(
        &mut self,
        mode: Mode,
        needs: ArrayNeeds,
        count: u32,
        elements: Elements,
    ) -> Outcome<Option<Arc<Mesh>>> {
        let layout = needs.layout.intersect(self.drawn_layout());
        let most_bytes =
            (count as usize).saturating_mul((layout.stride() + needs.most_quads.max(1)) * size_of::<glam::Vec4>());
        let is_eligible = count >= FEWEST_ELEMENTS
            && most_bytes <= BYTES_PER_GENERATION
            && layout.contains(Attribute::POSITION)
            && needs.reaches_device;
        let Some(key) = is_eligible.then(|| self.mesh_key(mode, layout, count, elements)).flatten() else {
            return Ok(None);
        };
        let mesh = match self.array_caches.mesh_cache.meshes.get(&key) {
            Some(Some(mesh)) => return Ok(Some(mesh)),
            Some(None) => {
                let mut mesh = Mesh::new(layout);
                self.with_selection(count, elements, |gl, selection| {
                    mesh.fill(
                        mode,
                        layout,
                        &gl.client.arrays,
                        selection,
                        selection.bounds().unwrap_or_default(),
                        &gl.current,
                    )
                })?;
                self.array_caches.mesh_cache.young_bytes += most_bytes;
                Some(Arc::new(mesh))
            }
            None => None,
        };
        let mesh_cache = &mut self.array_caches.mesh_cache;
        if mesh_cache.young_bytes > BYTES_PER_GENERATION {
            mesh_cache.meshes.age();
            mesh_cache.young_bytes = 0;
        }
        mesh_cache.meshes.insert(key, mesh.clone());
        Ok(mesh)
    }
}
