//! Chooses the draw that a primitive joins: the last one, an earlier one where the order allows, or a new one.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Frame, Stamped};
use crate::gl::attribute::Layout;
use crate::gl::rect::Rect;
use crate::gpu::data::{FIRST_CORNER, QUAD_CORNERS, Starts};
use crate::gpu::key::{Feed, Parts};
use crate::gpu::{Contents, Draw, Offsets, Piece, Stream};

/// Bounds are worth finding once a batch has this many draws, and until so many primitives in a row have joined the last.
const FEWEST_DRAWS: usize = 6;
const LONGEST_RUN: u32 = 24;
/// The most draws of its own state that a primitive looks at.
const MOST_CANDIDATES: usize = 24;

/// Which pixels a primitive may touch. Each rectangle is inside the target, and not empty.
#[derive(Clone, Copy)]
pub struct Reach {
    /// Absent if the bounds are known, and it would cut nothing off.
    scissor: Option<Rect>,
    bounds: Option<Rect>,
}

impl Reach {
    #[inline]
    pub fn anywhere_in(scissor: Rect) -> Self {
        Self { scissor: Some(scissor), bounds: None }
    }

    #[inline]
    pub fn exactly(bounds: Rect) -> Self {
        Self { scissor: None, bounds: Some(bounds) }
    }

    /// None, if the scissor leaves nothing.
    #[inline]
    pub fn within(bounds: Rect, scissor: Rect) -> Option<Self> {
        let left = Some(bounds.intersect(scissor)).filter(|left| !left.is_empty())?;
        Some(Self { scissor: (left != bounds).then_some(scissor), bounds: Some(left) })
    }
}

/// What is added to a draw.
#[derive(Clone, Copy)]
pub(super) enum Load {
    /// Indices, and about so many vertices.
    Vertices(usize),
    Quads(Parts),
    /// A resident mesh.
    Call(Layout, Parts),
}

/// What merging needs to know of a draw.
pub(super) struct Open {
    /// The draw before it that has the same state.
    earlier: Option<usize>,
    /// While nothing in it needs a scissor, the bounds of it all.
    loose: Option<Rect>,
    /// Vertices of filled polygons since the last quad.
    plain_vertices: usize,
    /// Quads need indices only to keep their places among such vertices. So many have them.
    indexed_quads: u32,
}

impl Frame {
    /// Whether knowing where the next primitive falls is likely to save a draw.
    #[inline]
    pub fn wants_bounds(&self) -> bool {
        self.work.draws.len() >= FEWEST_DRAWS && self.in_a_row < LONGEST_RUN && self.merging
    }

    #[inline]
    fn takes(&self, index: usize, load: Load, reach: Reach) -> bool {
        let (Draw { contents, scissor, .. }, open) = (&self.work.draws[index], &self.open[index]);
        let may_mix = |more: usize| open.plain_vertices + more <= self.gpu.tuning.mixed_vertices;
        let is_alike = match load {
            Load::Vertices(count) => contents.feed == Feed::Stream && (contents.parts.is_empty() || may_mix(count)),
            Load::Quads(_) => contents.feed == Feed::Stream && (!contents.parts.is_empty() || may_mix(0)),
            Load::Call(layout, parts) => (contents.feed, contents.parts) == (Feed::Resident(layout), parts),
        };
        is_alike
            && match (reach.scissor, open.loose) {
                (Some(needed), None) => needed == *scissor,
                (Some(needed), Some(all)) => needed.contains(all),
                (None, _) => reach.bounds.is_some_and(|bounds| scissor.contains(bounds)),
            }
    }

    /// Makes a draw that takes the load the one that the streams go on with. Returns whether it was that already.
    #[inline]
    pub(super) fn merge(&mut self, state: &Stamped, load: Load, reach: Reach) -> bool {
        let count = self.work.draws.len();
        let is_last = |index: &usize| index + 1 == count && self.merging;
        let latest = self.latest[state.number];
        let index = match (reach.bounds, state.key.shader.logic_op) {
            (Some(bounds), None) if self.wants_bounds() => self.merge_in_order(state, load, reach, bounds),
            (bounds, logic_op) => {
                let last = latest.filter(|index| is_last(index) && self.takes(*index, load, reach));
                let index = match bounds.filter(|_| logic_op.is_some()) {
                    Some(bounds) => self.merge_with_snapshot(state, load, last, bounds),
                    None => last.unwrap_or_else(|| self.start_draw(state, load)),
                };
                self.order.bar(index);
                index
            }
        };
        self.in_a_row = if index + 1 == count { self.in_a_row.saturating_add(1) } else { 0 };

        self.work.touched = self.work.touched.joined(reach.bounds.or(reach.scissor).unwrap_or_default());
        let (draw, open) = (&mut self.work.draws[index], &mut self.open[index]);
        match (reach.scissor, reach.bounds) {
            (Some(scissor), _) => (draw.scissor, open.loose) = (scissor, None),
            (None, bounds) => open.loose = open.loose.zip(bounds).map(|(all, bounds)| all.joined(bounds)),
        }
        let parts = &mut draw.contents.parts;
        match load {
            Load::Vertices(count) => {
                parts.set(Parts::HAS_VERTICES, !parts.is_empty());
                open.plain_vertices += count;
            }
            Load::Quads(kind) if std::mem::take(&mut open.plain_vertices) > 0 => *parts |= kind | Parts::HAS_VERTICES,
            Load::Quads(kind) | Load::Call(_, kind) => *parts |= kind,
        }
        let is_mixed = parts.contains(Parts::HAS_VERTICES);
        let follows = !self.go_on_with(index) && index < count;
        if is_mixed && matches!(load, Load::Vertices(_)) {
            self.index_quads(index);
        }
        follows
    }

    /// Adds the indices that a draw's last quads lack.
    pub(super) fn index_quads(&mut self, draw: usize) {
        self.go_on_with(draw);
        let end = self.work.quads.len() as u32 - self.origin[Stream::Quads];
        let quads = std::mem::replace(&mut self.open[draw].indexed_quads, end)..end;
        self.work.indices.extend(quads.flat_map(|quad| QUAD_CORNERS.map(|corner| FIRST_CORNER + 4 * quad + corner)));
    }

    #[inline(never)]
    fn merge_in_order(&mut self, state: &Stamped, load: Load, reach: Reach, bounds: Rect) -> usize {
        let first = self.order.first_open(bounds, self.work.target.size);
        let alike = std::iter::successors(self.latest[state.number], |&index| self.open[index].earlier);
        let candidates = alike.take(MOST_CANDIDATES).take_while(|&index| index >= first);
        // The earliest leaves most room for what follows.
        let candidates = SmallVec::<[usize; MOST_CANDIDATES]>::from_iter(candidates);
        let found = candidates.iter().copied().rfind(|&index| self.takes(index, load, reach));
        let index = found.unwrap_or_else(|| self.start_draw(state, load));
        self.order.mark(bounds, index);
        index
    }

    /// A logic op reads the colour buffer as it was before the draw, so a primitive must be clear of the draw's others.
    #[inline(never)]
    fn merge_with_snapshot(&mut self, state: &Stamped, load: Load, last: Option<usize>, bounds: Rect) -> usize {
        let index = last.filter(|_| self.overlap.try_add(bounds)).unwrap_or_else(|| {
            self.overlap.restart(bounds);
            self.start_draw(state, load)
        });
        let snapshot = &mut self.work.draws[index].snapshot;
        *snapshot = Some(snapshot.unwrap_or(bounds).union(bounds));
        index
    }

    fn start_draw(&mut self, state: &Stamped, load: Load) -> usize {
        let index = self.work.draws.len();
        let feed = if let Load::Call(layout, _) = load { Feed::Resident(layout) } else { Feed::Stream };
        self.work.draws.push(Draw {
            state: Arc::clone(&state.state),
            contents: Contents { feed, ..Contents::default() },
            scissor: Rect::of_size(self.work.target.size),
            first_rows: 0,
            start: Offsets::default(),
            length: Offsets::default(),
            pieces: 0..0,
            snapshot: None,
        });
        let earlier = self.latest[state.number].replace(index);
        self.open.push(Open { earlier, loose: Some(Rect::default()), plain_vertices: 0, indexed_quads: 0 });
        self.go_on_with(index);
        if feed == Feed::Stream {
            // Stippled lines never change places, so their counts stay where they are.
            let count = self.work.stipple_counts.len() as u32;
            self.work.vertices.push(bytemuck::cast(Starts { slot: 0, row: 0, quad: 0, count }));
            self.statistics.draws += 1;
        }
        index
    }

    /// Starts a piece of the draw, unless the last is one. Returns whether it did.
    #[inline]
    fn go_on_with(&mut self, draw: usize) -> bool {
        let is_new = self.work.pieces.last().is_none_or(|piece| piece.draw != draw);
        if is_new {
            let end = self.end_piece();
            self.work.pieces.push(Piece { draw, start: end, end });
            self.origin = end - self.work.draws[draw].length;
        }
        is_new
    }

    /// Returns where it ends.
    pub(super) fn end_piece(&mut self) -> Offsets {
        let end = self.work.end();
        if let Some(piece) = self.work.pieces.last_mut() {
            (piece.end, self.work.draws[piece.draw].length) = (end, end - self.origin);
        }
        end
    }
}
