//! Chooses the draw that a primitive joins: the last one, an earlier one where the order allows, or a new one.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Batcher, InternedState};
use crate::gl::rect::Rect;
use crate::gpu::data::{FIRST_CORNER, QUAD_CORNERS, StreamStarts};
use crate::gpu::key::{PrimitiveKinds, VertexSource};
use crate::gpu::{Bindings, Draw, DrawContents, Offsets, Stream, StreamRange};

/// Screen bounds are worth computing once a batch has this many draws, and until [`LONGEST_RUN`] primitives in a row
/// have merged into the last draw.
const FEWEST_DRAWS: usize = 6;
const LONGEST_RUN: u32 = 24;
/// The most earlier draws of the same state that are tried for one primitive.
const MOST_CANDIDATES: usize = 24;

/// The pixels that a primitive may touch. Each rectangle is inside the target, and not empty.
#[derive(Clone, Copy)]
pub struct ScreenBounds {
    /// Absent if the bounds are known and the scissor would cut nothing off.
    scissor: Option<Rect>,
    bounds: Option<Rect>,
}

impl ScreenBounds {
    #[inline]
    pub fn anywhere_in(scissor: Rect) -> Self {
        Self { scissor: Some(scissor), bounds: None }
    }

    #[inline]
    pub fn exactly(bounds: Rect) -> Self {
        Self { scissor: None, bounds: Some(bounds) }
    }

    /// Returns `None` if the scissor cuts off all of `bounds`.
    #[inline]
    pub fn within(bounds: Rect, scissor: Rect) -> Option<Self> {
        let left = Some(bounds.intersect(scissor)).filter(|left| !left.is_empty())?;
        Some(Self { scissor: (left != bounds).then_some(scissor), bounds: Some(left) })
    }
}

/// The geometry that is being added to a draw.
#[derive(Clone, Copy)]
pub(super) enum Payload {
    /// Indexed triangles or points, with about this many vertices.
    Vertices(usize),
    Quads(PrimitiveKinds),
    /// An instance of a device mesh, or of a mesh in arrays.
    Instance(DrawContents),
}

/// Primitives can share a draw only if they have the same interned state and the same bindings.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct MergeKey {
    state: u32,
    bindings: Bindings,
}

/// The last draw that has each hash of a [`MergeKey`]. A collision only adds a candidate that is then refused.
pub(super) struct LastDraws(Box<[Option<u16>; Self::SLOTS]>);

impl Default for LastDraws {
    fn default() -> Self {
        Self(Box::new([None; Self::SLOTS]))
    }
}

impl LastDraws {
    const SLOTS: usize = 512;

    pub fn clear(&mut self) {
        self.0.fill(None);
    }

    #[inline]
    fn of(&mut self, MergeKey { state, bindings: Bindings { textures, parameters } }: MergeKey) -> &mut Option<u16> {
        let mixed = (state << 20 ^ textures << 10 ^ parameters[0] ^ parameters[1] << 3).wrapping_mul(0x9e37_79b9);
        &mut self.0[mixed as usize >> (u32::BITS - Self::SLOTS.ilog2())]
    }
}

/// What merging needs to know of a draw.
pub(super) struct MergeState {
    pub key: MergeKey,
    /// The previous draw whose key has the same hash.
    earlier: Option<usize>,
    /// The bounds of the whole draw, as long as none of its primitives needs a scissor.
    unscissored_bounds: Option<Rect>,
    /// How many vertices of filled polygons have been added since the last quad.
    plain_vertices: usize,
    /// How many expanded lines and points have indices. They need them only in a draw that also has triangles.
    indexed_quads: u32,
}

impl Batcher {
    /// Whether knowing where the next primitive falls is likely to save a draw.
    #[inline]
    pub fn wants_bounds(&self) -> bool {
        self.batch.draws.len() >= FEWEST_DRAWS && self.consecutive_merges < LONGEST_RUN && self.merging
    }

    #[inline]
    pub(super) fn merge_key(&self, state: &InternedState) -> MergeKey {
        MergeKey { state: state.number, bindings: self.bindings }
    }

    #[inline]
    fn accepts(&self, index: usize, key: MergeKey, payload: Payload, screen_bounds: ScreenBounds) -> bool {
        let Draw { contents, scissor, .. } = &self.batch.draws[index];
        let merge_state = &self.merge_states[index];
        let may_mix = |more: usize| merge_state.plain_vertices + more <= self.gpu.tuning.mixed_vertices;
        let is_alike = match payload {
            Payload::Vertices(count) => {
                contents.vertex_source == VertexSource::Stream && (contents.kinds.is_empty() || may_mix(count))
            }
            Payload::Quads(_) => {
                contents.vertex_source == VertexSource::Stream && (!contents.kinds.is_empty() || may_mix(0))
            }
            Payload::Instance(wanted) => *contents == wanted,
        };
        merge_state.key == key
            && is_alike
            && match (screen_bounds.scissor, merge_state.unscissored_bounds) {
                (Some(needed), None) => needed == *scissor,
                (Some(needed), Some(all)) => needed.contains(all),
                (None, _) => screen_bounds.bounds.is_some_and(|bounds| scissor.contains(bounds)),
            }
    }

    /// Finds or starts the draw that this geometry joins, and points the streams at it. Returns whether the streams
    /// already ended with that draw.
    #[inline]
    pub(super) fn merge(&mut self, state: &InternedState, payload: Payload, screen_bounds: ScreenBounds) -> bool {
        let (count, key) = (self.batch.draws.len(), self.merge_key(state));
        let index = match (screen_bounds.bounds, state.key.shader.logic_op) {
            (Some(bounds), None) if self.wants_bounds() => self.merge_in_order(state, payload, screen_bounds, bounds),
            (bounds, logic_op) => {
                let last = self.last_draws.of(key).map(usize::from).filter(|&index| index + 1 == count && self.merging);
                let last = last.filter(|&index| self.accepts(index, key, payload, screen_bounds));
                let index = match bounds.filter(|_| logic_op.is_some()) {
                    Some(bounds) => self.merge_with_snapshot(state, payload, last, bounds),
                    None => last.unwrap_or_else(|| self.start_draw(state, payload)),
                };
                self.coverage.add_barrier(index);
                index
            }
        };
        self.statistics.unmerged_draws += 1;
        self.consecutive_merges = if index + 1 == count { self.consecutive_merges.saturating_add(1) } else { 0 };

        self.batch.touched =
            self.batch.touched.joined(screen_bounds.bounds.or(screen_bounds.scissor).unwrap_or_default());
        let (draw, merge_state) = (&mut self.batch.draws[index], &mut self.merge_states[index]);
        match (screen_bounds.scissor, screen_bounds.bounds) {
            (Some(scissor), _) => (draw.scissor, merge_state.unscissored_bounds) = (scissor, None),
            (None, bounds) => {
                merge_state.unscissored_bounds =
                    merge_state.unscissored_bounds.zip(bounds).map(|(all, bounds)| all.joined(bounds))
            }
        }
        let kinds = &mut draw.contents.kinds;
        match payload {
            Payload::Vertices(count) => {
                kinds.set(PrimitiveKinds::HAS_VERTICES, !kinds.is_empty());
                merge_state.plain_vertices += count;
            }
            Payload::Quads(kind) if std::mem::take(&mut merge_state.plain_vertices) > 0 => {
                *kinds |= kind | PrimitiveKinds::HAS_VERTICES
            }
            Payload::Quads(kind) => *kinds |= kind,
            Payload::Instance(_) => {}
        }
        let is_mixed = kinds.contains(PrimitiveKinds::HAS_VERTICES);
        let follows = !self.continue_draw(index) && index < count;
        if is_mixed && matches!(payload, Payload::Vertices(_)) {
            self.index_quads(index);
        }
        follows
    }

    /// Adds the indices that a draw's last quads lack.
    pub(super) fn index_quads(&mut self, draw: usize) {
        self.continue_draw(draw);
        let end = self.batch.quads.len() as u32 - self.origin[Stream::Quads];
        let quads = std::mem::replace(&mut self.merge_states[draw].indexed_quads, end)..end;
        self.batch.indices.extend(quads.flat_map(|quad| QUAD_CORNERS.map(|corner| FIRST_CORNER + 4 * quad + corner)));
    }

    #[inline(never)]
    fn merge_in_order(
        &mut self,
        state: &InternedState,
        payload: Payload,
        screen_bounds: ScreenBounds,
        bounds: Rect,
    ) -> usize {
        let first = self.coverage.first_joinable(bounds, self.batch.target.size);
        let key = self.merge_key(state);
        let alike =
            std::iter::successors(self.last_draws.of(key).map(usize::from), |&index| self.merge_states[index].earlier);
        let candidates = alike.take(MOST_CANDIDATES).take_while(|&index| index >= first);
        // Joining the earliest candidate leaves most room for later primitives.
        let candidates = SmallVec::<[usize; MOST_CANDIDATES]>::from_iter(candidates);
        let found = candidates.iter().copied().rfind(|&index| self.accepts(index, key, payload, screen_bounds));
        let index = found.unwrap_or_else(|| self.start_draw(state, payload));
        self.coverage.mark(bounds, index);
        index
    }

    /// A logic op reads a snapshot of the colour buffer from before the draw, so a draw's primitives must not overlap.
    #[inline(never)]
    fn merge_with_snapshot(
        &mut self,
        state: &InternedState,
        payload: Payload,
        last: Option<usize>,
        bounds: Rect,
    ) -> usize {
        let index = last.filter(|_| self.overlap.try_add(bounds)).unwrap_or_else(|| {
            self.overlap.restart(bounds);
            self.start_draw(state, payload)
        });
        let snapshot = &mut self.batch.draws[index].snapshot;
        *snapshot = Some(snapshot.unwrap_or(bounds).union(bounds));
        index
    }

    fn start_draw(&mut self, state: &InternedState, payload: Payload) -> usize {
        let (index, render_state) = (self.batch.draws.len(), &state.key.render_state);
        self.writes_depth_stencil |= render_state.depth_write || render_state.stencil.is_some();
        let contents = if let Payload::Instance(contents) = payload { contents } else { DrawContents::default() };
        self.batch.draws.push(Draw {
            state: Arc::clone(&state.state),
            bindings: self.bindings,
            contents,
            scissor: Rect::of_size(self.batch.target.size),
            first_rows: 0,
            start: Offsets::default(),
            length: Offsets::default(),
            ranges: 0..0,
            snapshot: None,
        });
        let key = self.merge_key(state);
        let earlier = self.last_draws.of(key).replace(index as u16).map(usize::from);
        self.merge_states.push(MergeState {
            key,
            earlier,
            unscissored_bounds: Some(Rect::default()),
            plain_vertices: 0,
            indexed_quads: 0,
        });
        self.continue_draw(index);
        if contents.vertex_source == VertexSource::Stream {
            // Stippled lines are never reordered, so their counts need no sorting.
            let count = self.batch.stipple_counts.len() as u32;
            self.batch.vertices.push(bytemuck::cast(StreamStarts { vector: 0, row: 0, quad: 0, count }));
            self.statistics.draws += 1;
        }
        index
    }

    /// Starts a new stream range for `draw`, unless the last range is already that draw's. Returns whether it did.
    #[inline]
    fn continue_draw(&mut self, draw: usize) -> bool {
        let is_new = self.batch.ranges.last().is_none_or(|range| range.draw != draw);
        if is_new {
            let end = self.end_range();
            self.batch.ranges.push(StreamRange { draw, start: end, end });
            self.origin = end - self.batch.draws[draw].length;
        }
        is_new
    }

    /// Closes the last stream range, and returns the end of the streams.
    pub(super) fn end_range(&mut self) -> Offsets {
        let end = self.batch.end();
        if let Some(range) = self.batch.ranges.last_mut() {
            (range.end, self.batch.draws[range.draw].length) = (end, end - self.origin);
        }
        end
    }
}
