//! Adding primitives to the streams.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;

use super::merge::Payload;
use super::{Batcher, InternedState, ScreenBounds};
use crate::gpu::data::{Instance, NO_COUNTS, Rows};
use crate::gpu::key::{PrimitiveKinds, VertexSource};
use crate::gpu::{Batch, DeviceMesh, DrawContents, InstancedDraw, MeshSource, ScreenQuad, Stream};

/// The ends of the batch's streams. A draw numbers its vertices from zero, and the next vertex added has number `base`.
pub struct StreamWriter<'a> {
    pub base: u32,
    pub vertices: &'a mut Vec<Vec4>,
    pub rows: &'a mut Vec<Rows>,
    pub indices: &'a mut Vec<u32>,
    /// One count for each quad, if the state has a line stipple.
    pub stipple_counts: &'a mut Vec<f32>,
    pub quads: &'a mut Vec<ScreenQuad>,
}

/// One instance of a range of a device mesh.
pub struct MeshRange<'a> {
    pub mesh: &'a Arc<DeviceMesh>,
    /// Empty if `range` is of indices. Otherwise `range` is of quads, and these are their kinds.
    pub kinds: PrimitiveKinds,
    pub range: Range<u32>,
    pub rows: Rows,
    /// The point size or the line width.
    pub size: f32,
    /// One count for each quad of the range. Empty if every quad restarts its stipple.
    pub stipple_counts: &'a [f32],
    /// Whether this range continues the instance that was added last.
    pub continues: bool,
}

impl Batcher {
    /// Opens the streams for about this many `vertices`, and for their indices. The caller must add at least one
    /// primitive. Under a logic op it must add exactly one, with known bounds.
    #[inline]
    pub fn append(&mut self, state: &InternedState, vertices: usize, screen_bounds: ScreenBounds) -> StreamWriter<'_> {
        self.merge(state, Payload::Vertices(vertices), screen_bounds);
        self.writer()
    }

    /// Like [`Self::append`], for quads of this kind.
    #[inline]
    pub fn append_quads(
        &mut self,
        state: &InternedState,
        kind: PrimitiveKinds,
        screen_bounds: ScreenBounds,
    ) -> StreamWriter<'_> {
        self.merge(state, Payload::Quads(kind), screen_bounds);
        self.writer()
    }

    #[inline]
    fn writer(&mut self) -> StreamWriter<'_> {
        let Batch { vertices, rows, quads, stipple_counts, indices, .. } = &mut self.batch;
        let base = rows.len() as u32 - self.origin[Stream::Rows];
        StreamWriter { base, vertices, rows, indices, stipple_counts, quads }
    }

    /// Adds an instance of a device mesh. `inherited` are the current values of the shader's inputs that the mesh
    /// lacks.
    #[inline]
    pub fn append_instance(
        &mut self,
        state: &InternedState,
        mesh_range: MeshRange,
        inherited: impl Iterator<Item = Vec4>,
        screen_bounds: ScreenBounds,
    ) {
        let MeshRange { mesh, kinds, range, rows, size, stipple_counts, continues } = mesh_range;
        let contents =
            DrawContents { kinds, vertex_source: VertexSource::Instances(mesh.layout), ..DrawContents::default() };
        let follows = self.merge(state, Payload::Instance(contents), screen_bounds);
        let is_same = |last: &InstancedDraw| matches!(&last.mesh, MeshSource::Device(last) if Arc::ptr_eq(last, mesh));
        let first_count = (self.batch.stipple_counts.len() as u32).wrapping_sub(range.start);
        self.batch.stipple_counts.extend_from_slice(stipple_counts);
        match self.batch.instanced_draws.last_mut().filter(|last| follows && is_same(last)) {
            Some(last) if continues && last.count == 1 && last.range.end == range.start => {
                return last.range.end = range.end;
            }
            Some(last) if last.range == range => last.count += 1,
            _ => {
                self.batch.instanced_draws.push(InstancedDraw {
                    mesh: MeshSource::Device(mesh.clone()),
                    range,
                    count: 1,
                });
                self.statistics.draws += 1;
            }
        }
        let count = if stipple_counts.is_empty() { NO_COUNTS } else { first_count };
        self.batch.vertices.push(bytemuck::cast(Instance { rows, size, count }));
        self.batch.vertices.extend(inherited);
    }
}
