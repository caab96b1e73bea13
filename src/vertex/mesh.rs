//! Geometry that is drawn many times, and may stay on the device.

use std::sync::{Arc, OnceLock};

use bytemuck::cast_slice;
use foldhash::{HashMap, HashMapExt};
use glam::Vec4;
use parking_lot::Mutex;

use super::array::{Arrays, Selection};
use super::{Class, ExpansionPlan, Extent, Geometry, Run};
use crate::batch::Batcher;
use crate::gl::attribute::{Attributes, Layout};
use crate::gl::enums::Mode;
use crate::gl::fault::Outcome;
use crate::gl::memory;
use crate::gpu::{DeviceMesh, GpuCommand};

/// A mesh with fewer vertices is copied into the stream, where it can merge with its neighbours.
const DEVICE_MESH_VERTICES: usize = 256;
/// A smaller mesh is drawn as instances once consecutive calls have copied this many vertices, which cost as much as a
/// draw.
const REPEATED_VERTICES: usize = 1024;
/// Devices shade the vertices of each instance apart, so tiny instances leave most of their lanes empty.
const INSTANCE_VERTICES: usize = 16;
/// Fewer vertices than this are not worth a search for duplicates.
const WELDED_VERTICES: usize = 16;
/// The most ways of outlining a mesh that stay on the device.
const PLANS: usize = 4;

#[derive(Debug)]
pub struct Mesh {
    pub layout: Layout,
    pub vectors: Vec<Vec4>,
    pub runs: Vec<Run>,
    /// Empty if the runs count vertices.
    elements: Vec<u32>,
    extent: OnceLock<Extent>,
    device_mesh: OnceLock<Arc<DeviceMesh>>,
    /// The copies for the latest plans, oldest first. A plan that leaves nothing to draw has none.
    as_quads: Mutex<Vec<(ExpansionPlan, Option<Arc<DeviceMesh>>)>>,
}

impl Mesh {
    pub fn new(layout: Layout) -> Self {
        Self {
            layout,
            vectors: Vec::new(),
            runs: Vec::new(),
            elements: Vec::new(),
            extent: OnceLock::new(),
            device_mesh: OnceLock::new(),
            as_quads: Mutex::default(),
        }
    }

    /// Replaces the contents of a mesh that has no device copy with one draw from the arrays. `low` and `high` bound
    /// the selection.
    pub fn fill(
        &mut self,
        mode: Mode,
        layout: Layout,
        arrays: &Arrays,
        selection: &Selection,
        (low, high): (u32, u32),
        current: &Attributes,
    ) -> Outcome {
        (self.layout, self.extent) = (layout, OnceLock::new());
        self.runs.splice(.., [Run::whole(mode, 0, selection.len() as u32)]);
        self.elements.clear();
        let converted = match selection {
            // Where elements repeat vertices, each vertex is converted once.
            Selection::Listed(listed) if high < u32::MAX && ((high - low) as usize) < listed.len() => {
                memory::reserve(&mut self.elements, listed.len())?;
                self.elements.extend(listed.iter().map(|element| element - low));
                &Selection::Range(low..high + 1)
            }
            _ => selection,
        };
        let (had, needed) = (self.vectors.len(), converted.len() * layout.stride());
        memory::reserve(&mut self.vectors, needed.saturating_sub(had))?;
        self.vectors.resize(needed, Vec4::ZERO);
        arrays.convert(layout, converted, current, &mut self.vectors)
    }

    /// Keeps equal vertices of polygons once, so that they are transformed once. Strips side by side have each twice.
    pub fn weld(&mut self) {
        let (count, stride) = (self.geometry().vertex_count(), self.layout.stride());
        if count < WELDED_VERTICES || self.geometry().class() != Class::Polygons {
            return;
        }
        let (mut numbers, mut vectors) = (HashMap::<&[u8], u32>::with_capacity(count), Vec::new());
        let elements = Vec::from_iter(self.vectors.chunks(stride).map(|vertex| {
            *numbers.entry(cast_slice(vertex)).or_insert_with(|| {
                vectors.extend_from_slice(vertex);
                (vectors.len() / stride - 1) as u32
            })
        }));
        if 4 * vectors.len() <= 3 * self.vectors.len() {
            vectors.shrink_to_fit();
            (self.vectors, self.elements) = (vectors, elements);
        }
    }

    #[inline]
    pub fn geometry(&self) -> Geometry<'_> {
        Geometry {
            layout: self.layout,
            vectors: &self.vectors,
            runs: &self.runs,
            elements: (!self.elements.is_empty()).then_some(&self.elements),
            materials: &[],
            cached_extent: Some(&self.extent),
        }
    }

    /// Whether to draw the device's copy, after consecutive calls that came to `repeated` vertices.
    #[inline]
    pub fn is_worth_a_draw(&self, repeated: usize) -> bool {
        // Four indices take as long to copy as a vertex.
        self.geometry().vertex_count().max(self.elements.len() / 4)
            >= if repeated < REPEATED_VERTICES { DEVICE_MESH_VERTICES } else { INSTANCE_VERTICES }
    }

    /// The copy on the device, made on first use.
    pub fn device_mesh(&self, batcher: &mut Batcher) -> Outcome<&Arc<DeviceMesh>> {
        if let Some(device_mesh) = self.device_mesh.get() {
            return Ok(device_mesh);
        }
        let mut indices = Vec::new();
        self.geometry().append_indices(0, &mut indices);
        let device_mesh =
            DeviceMesh::for_indices(&batcher.gpu, self.layout, self.geometry().vertex_count(), indices.len())?;
        batcher.record(GpuCommand::UploadMesh {
            mesh: &device_mesh,
            vertices: &self.vectors,
            elements: cast_slice(&indices),
        })?;
        Ok(self.device_mesh.get_or_init(|| Arc::new(device_mesh)))
    }

    /// Like [`Self::device_mesh`], with quads in place of indices. Each instance brings the size of points and lines.
    pub fn device_quads(&self, batcher: &mut Batcher, plan: ExpansionPlan) -> Outcome<Option<Arc<DeviceMesh>>> {
        let mut copies = self.as_quads.lock();
        if let Some((_, device_mesh)) = copies.iter().find(|(known, _)| *known == plan) {
            return Ok(device_mesh.clone());
        }
        let mut quads = Vec::new();
        self.geometry().for_each_quad(plan, 0.0, 0, |quad, _| quads.push(quad));
        let upload = || {
            let mesh = DeviceMesh::for_quads(&batcher.gpu, self.layout, self.geometry().vertex_count(), quads.len())?;
            batcher.record(GpuCommand::UploadMesh {
                mesh: &mesh,
                vertices: &self.vectors,
                elements: cast_slice(&quads),
            })?;
            Outcome::Ok(Arc::new(mesh))
        };
        let device_mesh = (!quads.is_empty()).then(upload).transpose()?;
        if copies.len() == PLANS {
            copies.remove(0);
        }
        copies.push((plan, device_mesh.clone()));
        Ok(device_mesh)
    }
}
