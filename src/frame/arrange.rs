//! Finishes a batch: puts its pieces in the order of its draws, and chooses where each draw reads its rows from.

use super::Frame;
use super::tables::add_block;
use crate::gpu::data::{FirstRows, Instance, QUAD_CORNERS, Rows, Starts};
use crate::gpu::key::{Features, Feed, Parts};
use crate::gpu::{Draw, Offsets, Stream, Tables, Work};

/// A draw of fewer corners is not worth a pipeline that reads their rows from a uniform block.
const FEWEST_HOISTED: u64 = 1 << 14;

impl Frame {
    pub(super) fn arrange(&mut self) {
        for draw in 0..self.work.draws.len() {
            if self.work.draws[draw].contents.parts.contains(Parts::HAS_VERTICES) {
                self.index_quads(draw);
            }
        }
        self.end_piece();
        let Work { draws, pieces, vertices, .. } = &mut self.work;
        pieces.sort_unstable_by_key(|piece| (piece.draw, piece.start[Stream::Slots]));
        let (mut end, mut first_piece) = (Offsets::default(), 0);
        for (draw, own) in draws.iter_mut().zip(pieces.chunk_by(|a, b| a.draw == b.draw)) {
            (draw.start, draw.pieces) = (end, first_piece..first_piece + own.len());
            if draw.contents.feed == Feed::Stream {
                let starts: &mut Starts = bytemuck::cast_mut(&mut vertices[own[0].range(Stream::Slots).start]);
                (starts.slot, starts.row, starts.quad) =
                    (end[Stream::Slots] + 1, end[Stream::Rows], end[Stream::Quads]);
            }
            (end, first_piece) = (end + draw.length, draw.pieces.end);
        }
        (0..self.work.draws.len()).for_each(|index| self.hoist_rows(index));
    }

    /// A large draw reads from a uniform block the rows that all its vertices share.
    fn hoist_rows(&mut self, index: usize) {
        let (work, draw) = (&self.work, &self.work.draws[index]);
        let found = match draw.contents.feed {
            _ if corners(work, draw) < FEWEST_HOISTED => None,
            Feed::Stream => shared_rows(work.parts_of(draw, &work.rows, Stream::Rows).flatten().copied()),
            Feed::Resident(layout) => {
                let stride = 1 + draw.state.key.inputs.without(layout).stride();
                let firsts =
                    work.parts_of(draw, &work.vertices, Stream::Slots).flat_map(|slots| slots.iter().step_by(stride));
                shared_rows(firsts.map(|&slot| bytemuck::cast::<_, Instance>(slot).rows))
            }
        };
        let Some((first, mut features)) = found else { return };
        let Work { draws, tables, .. } = &mut self.work;
        let draw = &mut draws[index];
        if !draw.state.key.shader.features.contains(Features::LIGHTING) {
            features -= Features::ONE_MATERIAL;
        }
        if !features.is_empty() {
            let block = first_rows(tables, first);
            draw.first_rows = add_block(&mut tables.uniforms, bytemuck::bytes_of(&block));
        }
        draw.contents.features = features;
    }
}

/// Of all a draw's triangles.
fn corners(work: &Work, draw: &Draw) -> u64 {
    let calls = work.parts_of(draw, &work.calls, Stream::Calls).flatten();
    let each = if draw.contents.parts.is_empty() { 1 } else { QUAD_CORNERS.len() as u64 };
    u64::from(draw.length[Stream::Indices]).max(each * u64::from(draw.length[Stream::Quads]))
        + calls.map(|call| each * call.range.len() as u64 * u64::from(call.count)).sum::<u64>()
}

/// The first rows, and which of them all the others repeat.
fn shared_rows(mut all: impl Iterator<Item = Rows> + Clone) -> Option<(Rows, Features)> {
    let first = all.next()?;
    let mut features = Features::empty();
    features.set(Features::ONE_TRANSFORM, all.clone().all(|rows| (rows.clip, rows.eye) == (first.clip, first.eye)));
    features.set(Features::ONE_MATERIAL, all.all(|rows| rows.material == first.material));
    Some((first, features))
}

fn first_rows(tables: &Tables, rows: Rows) -> FirstRows {
    FirstRows {
        clip_from_object: tables.clip_transforms[usize::from(rows.clip)],
        eye: tables.eye_transforms[usize::from(rows.eye)],
        materials: tables.materials[usize::from(rows.material)],
    }
}
