//! Adding primitives to the streams.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;

use super::merge::Payload;
use super::{Batcher, InternedState, ScreenBounds};
use crate::gpu::data::{Instance, NO_COUNTS, Rows};
use crate::gpu::key::PrimitiveKinds;
use crate::gpu::{Batch, DeviceMesh, InstancedDraw, ScreenQuad, Stream};

/// The ends of the streams. Vertices count from the draw's first, so a new one's number starts at `base`.
pub struct StreamWriter<'a> {
    pub base: u32,
    pub vertices: &'a mut Vec<Vec4>,
    pub rows: &'a mut Vec<Rows>,
    pub indices: &'a mut Vec<u32>,
    /// One for each quad, if the state has a line stipple.
    pub stipple_counts: &'a mut Vec<f32>,
    pub quads: &'a mut Vec<ScreenQuad>,
}

/// Some of a resident mesh, drawn once more.
pub struct MeshRange<'a> {
    pub mesh: &'a Arc<DeviceMesh>,
    /// Empty for indices, and otherwise what the quads are.
    pub kinds: PrimitiveKinds,
    pub range: Range<u32>,
    pub rows: Rows,
    /// Of its points or lines.
    pub size: f32,
    /// For each quad of the range; or none, if each starts its stipple afresh.
    pub stipple_counts: &'a [f32],
    /// Whether it belongs to the same instance as the part before it.
    pub continues: bool,
}

impl Batcher {
    /// Where to add about this many `vertices`, and indices that name them. The caller must add at least one primitive.
    /// Under a logic op it must be only one, whose bounds are known.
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

    /// `inherited` are the values of the shader's inputs that the mesh lacks. `screen_bounds` is as for [`Self::append`].
    #[inline]
    pub fn append_instance(
        &mut self,
        state: &InternedState,
        mesh_range: MeshRange,
        inherited: impl Iterator<Item = Vec4>,
        screen_bounds: ScreenBounds,
    ) {
        let MeshRange { mesh, kinds, range, rows, size, stipple_counts, continues } = mesh_range;
        let follows = self.merge(state, Payload::Mesh(mesh.layout, kinds), screen_bounds);
        let first_count = (self.batch.stipple_counts.len() as u32).wrapping_sub(range.start);
        self.batch.stipple_counts.extend_from_slice(stipple_counts);
        match self.batch.instanced_draws.last_mut().filter(|last| follows && Arc::ptr_eq(&last.mesh, mesh)) {
            Some(last) if continues && last.count == 1 && last.range.end == range.start => {
                return last.range.end = range.end;
            }
            Some(last) if last.range == range => last.count += 1,
            _ => {
                self.batch.instanced_draws.push(InstancedDraw { mesh: mesh.clone(), range, count: 1 });
                self.statistics.draws += 1;
            }
        }
        let count = if stipple_counts.is_empty() { NO_COUNTS } else { first_count };
        self.batch.vertices.push(bytemuck::cast(Instance { rows, size, count }));
        self.batch.vertices.extend(inherited);
    }
}
