//! Adding primitives to the streams: to the last draw where the rules allow, and otherwise to a new one.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;

use super::{Frame, Stamped};
use crate::gl::rect::Rect;
use crate::gpu::data::{FIRST_CORNER, Instance, NO_COUNTS, QUAD_CORNERS, Rows, Starts};
use crate::gpu::key::Parts;
use crate::gpu::{Draw, Instances, Quad, Resident, Work};

/// The ends of the streams. Vertices count from the draw's first, so a new one's number starts at `base`.
pub struct Tail<'a> {
    pub base: u32,
    pub vertices: &'a mut Vec<Vec4>,
    pub rows: &'a mut Vec<Rows>,
    pub indices: &'a mut Vec<u32>,
    /// One for each quad, if the state has a line stipple.
    pub stipple_counts: &'a mut Vec<f32>,
    quads: &'a mut Vec<Quad>,
    first_quad: usize,
}

impl Tail<'_> {
    #[inline]
    pub fn push_quad(&mut self, quad: Quad) {
        let first = FIRST_CORNER + 4 * (self.quads.len() - self.first_quad) as u32;
        self.indices.extend_from_slice(&QUAD_CORNERS.map(|corner| first + corner));
        self.quads.push(quad);
    }
}

/// Some of a resident mesh, drawn once more.
pub struct Part<'a> {
    pub mesh: &'a Arc<Resident>,
    /// Empty for indices, and otherwise what the quads are.
    pub parts: Parts,
    pub range: Range<u32>,
    pub rows: Rows,
    /// Of its points or lines.
    pub size: f32,
    /// For each quad of the range; or none, if each starts its stipple afresh.
    pub stipple_counts: &'a [f32],
}

impl Frame {
    /// The last draw, if it has this state and merging is on. A logic op reads the colour buffer as it was before the
    /// draw, so under one the primitives' `bounds` must also be clear of the draw's others.
    #[inline]
    fn mergeable(&mut self, state: &Stamped, bounds: Option<Rect>) -> Option<&mut Draw> {
        let is_known = std::mem::replace(&mut self.last_stamp, state.stamp) == state.stamp;
        let draw = self.work.draws.last_mut().filter(|draw| self.merging && (is_known || draw.state == state.state))?;
        if let (Some(snapshot), Some(bounds)) = (&mut draw.snapshot, bounds) {
            *snapshot = self.overlap.try_add(bounds).then(|| snapshot.union(bounds))?;
        }
        Some(draw)
    }

    fn start_draw(&mut self, state: &Stamped, parts: Parts, instances: Option<Instances>, bounds: Option<Rect>) {
        let Work { draws, vertices, rows, quads, stipple_counts, indices, .. } = &mut self.work;
        let (first_slot, first_row, first_quad) = (vertices.len(), rows.len(), quads.len());
        if instances.is_none() {
            let [slot, row, quad, count] =
                [first_slot + 1, first_row, first_quad, stipple_counts.len()].map(|at| at as u32);
            vertices.push(bytemuck::cast(Starts { slot, row, quad, count }));
        }
        let snapshot = bounds.filter(|_| state.key.shader.logic_op.is_some());
        snapshot.into_iter().for_each(|bounds| self.overlap.restart(bounds));
        let (state, first_index) = (state.state.clone(), indices.len() as u32);
        draws.push(Draw { state, parts, first_slot, first_row, first_quad, first_index, instances, snapshot });
        self.plain_vertices = 0;
        self.statistics.draws += 1;
    }

    /// Where to add about this many `vertices`, and indices that name them. The caller must add at least one primitive.
    /// Under a logic op it must be only one, inside `bounds`, which lie inside the target.
    #[inline]
    pub fn append(&mut self, state: &Stamped, vertices: usize, bounds: Option<Rect>) -> Tail<'_> {
        let may_mix = self.plain_vertices + vertices <= self.gpu.tuning.mixed_vertices;
        match self.mergeable(state, bounds).filter(|draw| draw.instances.is_none()) {
            Some(draw) if draw.parts.is_empty() => {}
            Some(draw) if may_mix => draw.parts |= Parts::HAS_VERTICES,
            _ => self.start_draw(state, Parts::empty(), None, bounds),
        }
        self.plain_vertices += vertices;
        self.tail()
    }

    /// Like [`Self::append`], for quads of this kind.
    #[inline]
    pub fn append_quads(&mut self, state: &Stamped, kind: Parts, bounds: Option<Rect>) -> Tail<'_> {
        let may_mix = std::mem::take(&mut self.plain_vertices) <= self.gpu.tuning.mixed_vertices;
        match self.mergeable(state, bounds).filter(|draw| draw.instances.is_none()) {
            Some(draw) if !draw.parts.is_empty() => draw.parts |= kind,
            Some(draw) if may_mix => draw.parts = Parts::HAS_VERTICES | kind,
            _ => self.start_draw(state, kind, None, bounds),
        }
        self.tail()
    }

    #[inline]
    fn tail(&mut self) -> Tail<'_> {
        let Work { draws, vertices, rows, quads, stipple_counts, indices, .. } = &mut self.work;
        let (first_row, first_quad) = draws.last().map_or((0, 0), |draw| (draw.first_row, draw.first_quad));
        Tail { base: (rows.len() - first_row) as u32, vertices, rows, indices, stipple_counts, quads, first_quad }
    }

    /// `inherited` are the values of the shader's inputs that the mesh lacks. `bounds` are as for [`Self::append`].
    pub fn append_instance(
        &mut self,
        state: &Stamped,
        part: Part,
        inherited: impl Iterator<Item = Vec4>,
        bounds: Option<Rect>,
    ) {
        let Part { mesh, parts, range, rows, size, stipple_counts } = part;
        match self.mergeable(state, bounds).and_then(|draw| draw.instances.as_mut()) {
            Some(last) if Arc::ptr_eq(&last.mesh, mesh) && last.range == range => last.count += 1,
            _ => self.start_draw(
                state,
                parts,
                Some(Instances { mesh: mesh.clone(), range: range.clone(), count: 1 }),
                bounds,
            ),
        }
        let first_count = (self.work.stipple_counts.len() as u32).wrapping_sub(range.start);
        let count = if stipple_counts.is_empty() { NO_COUNTS } else { first_count };
        self.work.stipple_counts.extend_from_slice(stipple_counts);
        self.work.vertices.push(bytemuck::cast(Instance { rows, size, count }));
        self.work.vertices.extend(inherited);
    }

    /// Lengthens the instance that was appended last by the next part of its mesh. Returns whether it could.
    pub fn try_to_extend_instance(&mut self, state: &Stamped, part: &Part, bounds: Option<Rect>) -> bool {
        let follows = |last: &&mut Instances| last.count == 1 && last.range.end == part.range.start;
        let Some(last) = self.mergeable(state, bounds).and_then(|draw| draw.instances.as_mut()).filter(follows) else {
            return false;
        };
        last.range.end = part.range.end;
        self.work.stipple_counts.extend_from_slice(part.stipple_counts);
        true
    }
}
