//! A context's command stream, and the rules for merging draws in it.
//!
//! Clears and primitives collect in the open batch. A primitive joins a draw whose [`DrawState`] equals its own: the last
//! draw, or an earlier one if the primitive shares no pixel with anything since. What changes from object to object is not
//! in that state but in tables, of which each vertex names a row.
//!
//! Everything else is a [`GpuCommand`](crate::gpu::GpuCommand), given to [`Batcher::record`]. Only this module ends a
//! batch: `stream.rs` has the rules.

mod append;
mod arrange;
mod arrays;
mod bindings;
mod budget;
mod coverage;
mod history;
mod inline_uploads;
mod merge;
mod overlap;
mod requests;
mod stream;
mod tables;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::HashMap;

pub use self::append::{MeshRange, StreamWriter};
pub use self::arrays::{ArrayDraw, ArrayIndices};
pub use self::bindings::SlotTexture;
use self::bindings::TextureSetKey;
use self::coverage::CoverageGrid;
pub use self::merge::ScreenBounds;
use self::merge::{LastDraws, MergeState};
use self::overlap::OverlapTracker;
use self::tables::RecentUniforms;
use crate::gl::fault::Fault;
use crate::gpu::{
    Batch, Bindings, DeviceExecutor, DrawState, Executor, Gpu, Offsets, StreamRange, Target, TextureLayer, Version,
};

/// Counts of the work that a context has done since it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Draw calls given to wgpu, after merging.
    pub draws: u64,
    /// The pieces of geometry that went into those draws: a block, a draw from arrays or a display list's mesh each.
    pub unmerged_draws: u64,
    /// Batches of draws submitted to the device.
    pub batches: u64,
    /// Vertices copied to the device for one use. Meshes that stay on the device do not count.
    pub streamed_vertices: u64,
    /// Render pipelines that this context was the first to need.
    pub pipelines_created: u64,
}

impl Statistics {
    pub(crate) const ZERO: Self =
        Self { draws: 0, unmerged_draws: 0, batches: 0, streamed_vertices: 0, pipelines_created: 0 };

    /// Combines each count with its like in `other`.
    pub(crate) fn zip(self, other: Self, combine: fn(u64, u64) -> u64) -> Self {
        Self {
            draws: combine(self.draws, other.draws),
            unmerged_draws: combine(self.unmerged_draws, other.unmerged_draws),
            batches: combine(self.batches, other.batches),
            streamed_vertices: combine(self.streamed_vertices, other.streamed_vertices),
            pipelines_created: combine(self.pipelines_created, other.pipelines_created),
        }
    }
}

/// A draw state with its number in the batch, which equal states share.
#[derive(Clone, Debug)]
pub struct InternedState {
    number: u32,
    state: Arc<DrawState>,
}

impl std::ops::Deref for InternedState {
    type Target = DrawState;

    fn deref(&self) -> &DrawState {
        &self.state
    }
}

/// A position in the streams. Two positions are equal if nothing was added or sent between them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct StreamPosition {
    batches: u64,
    vectors: usize,
    image_words: usize,
    inline_uploads: usize,
}

pub struct Batcher {
    pub gpu: Arc<Gpu>,
    pub merging: bool,
    executor: Box<dyn Executor>,
    /// The open batch, whose memory is reused.
    batch: Batch,
    /// The version that the open batch gives to the images that it writes.
    batch_version: Version,
    /// Whether the open batch clears or writes depth or stencil.
    writes_depth_stencil: bool,
    /// The number of the first occlusion query that the open batch counts for.
    first_query: Option<u64>,
    batch_number: u64,
    /// The number of each state and of each texture set that the batch has.
    states: HashMap<Arc<DrawState>, u32>,
    texture_sets: HashMap<TextureSetKey, u32>,
    /// What the next draws are bound to.
    bindings: Bindings,
    last_draws: LastDraws,
    /// One for each draw of the batch.
    merge_states: Vec<MergeState>,
    coverage: CoverageGrid,
    /// How many primitives in a row have merged into the last draw.
    consecutive_merges: u32,
    /// Where the last range's draw would start in each stream, if all its ranges were contiguous.
    origin: Offsets,
    recent_uniforms: RecentUniforms,
    overlap: OverlapTracker,
    /// Textures that the batch samples, whose layers no other texture may take meanwhile.
    sampled_layers: HashMap<usize, Arc<TextureLayer>>,
    /// Bytes uploaded for the batch, outside its streams.
    uploaded: usize,
    /// How many of the last inline uploads no draw has needed yet.
    unplaced_uploads: usize,
    fault: Option<Fault>,
    statistics: Statistics,
}

impl Batcher {
    pub fn new(gpu: Arc<Gpu>) -> Self {
        Self::with_executor(gpu.clone(), Box::new(DeviceExecutor::new(gpu)))
    }

    pub fn with_executor(gpu: Arc<Gpu>, executor: Box<dyn Executor>) -> Self {
        let mut batcher = Self {
            executor,
            batch_version: Version::unique(),
            writes_depth_stencil: false,
            first_query: None,
            unplaced_uploads: 0,
            gpu,
            merging: crate::settings::now().merging.unwrap_or(true),
            batch: Batch::default(),
            batch_number: 1,
            states: HashMap::default(),
            texture_sets: HashMap::default(),
            bindings: Bindings::default(),
            last_draws: LastDraws::default(),
            merge_states: Vec::new(),
            coverage: CoverageGrid::default(),
            consecutive_merges: 0,
            origin: Offsets::default(),
            recent_uniforms: RecentUniforms::default(),
            overlap: OverlapTracker::default(),
            sampled_layers: HashMap::default(),
            uploaded: 0,
            fault: None,
            statistics: Statistics::default(),
        };
        batcher.reset_tables();
        batcher
    }

    /// The number of the open batch. Table rows and uniform offsets are valid until the number changes.
    #[inline]
    pub fn batch_number(&self) -> u64 {
        self.batch_number
    }

    /// The counts so far, with the draws of the open batch.
    pub fn statistics(&self) -> Statistics {
        Statistics { pipelines_created: self.executor.pipelines_created(), ..self.statistics }
    }

    /// The first error in running a batch since this was last called.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    pub fn target(&self) -> &Target {
        &self.batch.target
    }

    /// The bytes in the open batch's streams.
    #[inline]
    pub fn stream_bytes(&self) -> usize {
        self.batch.stream_bytes()
    }

    pub fn intern(&mut self, state: DrawState) -> InternedState {
        self.first_query = self.first_query.or(state.query.as_ref().map(|query| query.number()));
        let next_number = self.states.len() as u32;
        let (state, number) = match self.states.entry(Arc::new(state)) {
            Entry::Occupied(known) => (known.key().clone(), *known.get()),
            Entry::Vacant(new) => (new.key().clone(), *new.insert(next_number)),
        };
        InternedState { number, state }
    }

    #[inline]
    pub fn position(&self) -> StreamPosition {
        let Batch { vertices, image_words, inline_uploads, .. } = &self.batch;
        StreamPosition {
            batches: self.statistics.batches,
            vectors: vertices.len(),
            image_words: image_words.len(),
            inline_uploads: inline_uploads.len(),
        }
    }

    /// Whether the streams still end at `end`, and more geometry of this state would merge into the last draw.
    #[inline]
    pub fn can_take_back(&self, state: &InternedState, end: StreamPosition) -> bool {
        let is_last = |range: &StreamRange| self.merge_states[range.draw].key == self.merge_key(state);
        self.merging
            && self.batch.ranges.last().is_some_and(is_last)
            && self.position() == end
            && state.key.shader.logic_op.is_none()
    }

    /// Removes the last vertices and indices.
    pub fn take_back(&mut self, state: &InternedState, vertices: usize, indices: usize) {
        let batch = &mut self.batch;
        batch.vertices.truncate(batch.vertices.len() - vertices * state.key.inputs.stride());
        batch.rows.truncate(batch.rows.len() - vertices);
        batch.indices.truncate(batch.indices.len() - indices);
    }

    /// The word at which the next bitmap or pixel rectangle starts.
    pub fn start_image(&self) -> u32 {
        self.batch.image_words.len() as u32
    }

    /// Pads the last image, which starts at `start`, with zeros to `length` words, and returns its words.
    #[inline]
    pub fn grow_image(&mut self, start: u32, length: u32) -> &mut [u32] {
        self.batch.image_words.resize((start + length) as usize, 0);
        &mut self.batch.image_words[start as usize..]
    }
}
