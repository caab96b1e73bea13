//! Finishes a batch: sorts its stream ranges into draw order, and chooses where each draw reads its table rows from.

use super::Batcher;
use super::tables::add_block;
use crate::gpu::data::{FirstRows, Instance, QUAD_CORNERS, Rows, StreamStarts};
use crate::gpu::key::{Features, PrimitiveKinds, VertexSource};
use crate::gpu::{Batch, Draw, Offsets, Stream, Tables};

/// A draw with fewer triangle corners than this is not worth a pipeline that reads its rows from a uniform block.
const FEWEST_HOISTED: u64 = 1 << 14;

impl Batcher {
    pub(super) fn arrange(&mut self) {
        self.place_inline_uploads();
        for draw in 0..self.batch.draws.len() {
            if self.batch.draws[draw].contents.kinds.contains(PrimitiveKinds::HAS_VERTICES) {
                self.index_quads(draw);
            }
        }
        self.end_range();
        let Batch { draws, ranges, vertices, .. } = &mut self.batch;
        ranges.sort_unstable_by_key(|range| (range.draw, range.start[Stream::Vertices]));
        let (mut end, mut first_range) = (Offsets::default(), 0);
        for (draw, own) in draws.iter_mut().zip(ranges.chunk_by(|a, b| a.draw == b.draw)) {
            (draw.start, draw.ranges) = (end, first_range..first_range + own.len());
            if draw.contents.vertex_source == VertexSource::Stream {
                let starts: &mut StreamStarts = bytemuck::cast_mut(&mut vertices[own[0].range(Stream::Vertices).start]);
                (starts.vector, starts.row, starts.quad) =
                    (end[Stream::Vertices] + 1, end[Stream::Rows], end[Stream::Quads]);
            }
            (end, first_range) = (end + draw.length, draw.ranges.end);
        }
        (0..self.batch.draws.len()).for_each(|index| self.hoist_rows(index));
    }

    /// Moves the rows that all the vertices of a large draw share into a uniform block, which is cheaper to read.
    fn hoist_rows(&mut self, index: usize) {
        let (batch, draw) = (&self.batch, &self.batch.draws[index]);
        let found = match draw.contents.vertex_source {
            _ if corners(batch, draw) < FEWEST_HOISTED => None,
            VertexSource::Stream => shared_rows(batch.slices_of(draw, &batch.rows, Stream::Rows).flatten().copied()),
            VertexSource::Instances(layout) => {
                let stride = 1 + draw.state.key.inputs.without(layout).stride();
                let firsts = batch
                    .slices_of(draw, &batch.vertices, Stream::Vertices)
                    .flat_map(|vectors| vectors.iter().step_by(stride));
                shared_rows(firsts.map(|&vector| bytemuck::cast::<_, Instance>(vector).rows))
            }
        };
        let Some((first, mut features)) = found else { return };
        let Batch { draws, tables, .. } = &mut self.batch;
        let draw = &mut draws[index];
        if !draw.state.key.shader.features.contains(Features::LIGHTING) {
            features -= Features::ONE_MATERIAL;
        }
        if !features.is_empty() {
            let block = first_rows(tables, first);
            draw.first_rows =
                add_block(&mut tables.uniforms, bytemuck::bytes_of(&block), self.gpu.limits.uniform_alignment);
        }
        draw.contents.features = features;
    }
}

/// The number of triangle corners that a draw rasterizes.
fn corners(batch: &Batch, draw: &Draw) -> u64 {
    let instanced_draws = batch.slices_of(draw, &batch.instanced_draws, Stream::InstancedDraws).flatten();
    let each = if draw.contents.kinds.is_empty() { 1 } else { QUAD_CORNERS.len() as u64 };
    u64::from(draw.length[Stream::Indices]).max(each * u64::from(draw.length[Stream::Quads]))
        + instanced_draws.map(|instanced| each * instanced.range.len() as u64 * u64::from(instanced.count)).sum::<u64>()
}

/// The rows of the first vertex, and flags for those of them that every other vertex shares.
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
