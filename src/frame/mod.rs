//! Pending work, and the rules for merging it.
//!
//! Primitives join a draw whose [`DrawState`] equals their own: the last, or an earlier one if they share no pixel with
//! anything since. What changes from object to object is not in that state but in tables, of which each vertex names a
//! row.

mod append;
mod arrange;
mod budget;
mod clear;
mod merge;
mod order;
mod overlap;
mod tables;
mod textures;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use foldhash::HashMap;

pub use self::append::{Part, Tail};
use self::budget::Budget;
pub use self::clear::Clearing;
use self::merge::Open;
pub use self::merge::Reach;
use self::order::Order;
use self::overlap::Overlap;
use self::tables::RecentUniforms;
use crate::gl::fault::{Fault, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, Clear, DrawState, Gpu, Offsets, Piece, Renderer, Slot, Target, Work};

/// Counts of the work that a context has done since it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Draw calls given to wgpu, after merging.
    pub draws: u64,
    /// Batches of draws submitted to the device.
    pub batches: u64,
    /// Vertices copied to the device for one use; resident meshes do not count.
    pub streamed_vertices: u64,
    /// Render pipelines that this context was the first to need.
    pub pipelines_created: u64,
}

/// A draw state with its number in the batch, which equal states share.
#[derive(Clone, Debug)]
pub struct Stamped {
    number: usize,
    state: Arc<DrawState>,
}

impl std::ops::Deref for Stamped {
    type Target = DrawState;

    fn deref(&self) -> &DrawState {
        &self.state
    }
}

/// A place in the streams. Two are equal if nothing was added or queued between them.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Mark {
    batches: u64,
    slots: usize,
    image_words: usize,
    patches: usize,
}

pub struct Frame {
    pub gpu: Arc<Gpu>,
    pub merging: bool,
    renderer: Renderer,
    work: Work,
    budget: Budget,
    batch: u64,
    states: HashMap<Arc<DrawState>, usize>,
    /// By the number of a state, its last draw.
    latest: Vec<Option<usize>>,
    /// By draw.
    open: Vec<Open>,
    order: Order,
    /// Primitives that have joined the last draw since one did not.
    in_a_row: u32,
    /// Where the draw of the last piece would start, if it were all one piece.
    origin: Offsets,
    recent_uniforms: RecentUniforms,
    overlap: Overlap,
    /// Textures that the batch samples, whose layers no other texture may take meanwhile.
    held: HashMap<usize, Arc<Slot>>,
    /// Bytes uploaded for the batch, outside its streams.
    uploaded: usize,
    fault: Option<Fault>,
    statistics: Statistics,
}

impl Frame {
    pub fn new(gpu: Arc<Gpu>) -> Outcome<Self> {
        let mut frame = Self {
            renderer: Renderer::new(&gpu)?,
            budget: Budget::new(&gpu.tuning),
            gpu,
            merging: crate::settings::switch("GLBEGIN_MERGING").unwrap_or(true),
            work: Work::default(),
            batch: 1,
            states: HashMap::default(),
            latest: Vec::new(),
            open: Vec::new(),
            order: Order::default(),
            in_a_row: 0,
            origin: Offsets::default(),
            recent_uniforms: RecentUniforms::default(),
            overlap: Overlap::default(),
            held: HashMap::default(),
            uploaded: 0,
            fault: None,
            statistics: Statistics::default(),
        };
        frame.reset_tables();
        Ok(frame)
    }

    /// The number of the pending batch. Rows and uniform offsets are good until it changes.
    #[inline]
    pub fn batch(&self) -> u64 {
        self.batch
    }

    /// The counts, pending draws included.
    pub fn statistics(&self) -> Statistics {
        Statistics { pipelines_created: self.renderer.pipelines_created(), ..self.statistics }
    }

    /// What went wrong in a batch, if anything has since this was last asked.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    pub fn target(&self) -> &Target {
        &self.work.target
    }

    pub fn set_target(&mut self, target: Target) {
        if self.work.target != target {
            self.end_batch();
            self.work.target = target;
        }
    }

    /// Whether pending work writes `attachment`.
    pub fn has_work_for(&self, attachment: &Attachment) -> bool {
        !self.work.is_empty() && self.work.target.has(attachment)
    }

    pub fn stamp(&mut self, state: DrawState) -> Stamped {
        let (state, number) = match self.states.entry(Arc::new(state)) {
            Entry::Occupied(known) => (known.key().clone(), *known.get()),
            Entry::Vacant(new) => {
                self.latest.push(None);
                (new.key().clone(), *new.insert(self.latest.len() - 1))
            }
        };
        Stamped { number, state }
    }

    pub fn count_upload(&mut self, bytes: usize) {
        self.uploaded += bytes;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        let Work { vertices, image_words, patches, .. } = &self.work;
        Mark {
            batches: self.statistics.batches,
            slots: vertices.len(),
            image_words: image_words.len(),
            patches: patches.len(),
        }
    }

    /// Whether the streams still end at `end`, and more of this state would merge with what is there.
    #[inline]
    pub fn can_take_back(&self, state: &Stamped, end: Mark) -> bool {
        let is_last = |piece: &Piece| Arc::ptr_eq(&self.work.draws[piece.draw].state, &state.state);
        self.merging
            && self.work.pieces.last().is_some_and(is_last)
            && self.mark() == end
            && state.key.shader.logic_op.is_none()
    }

    /// Removes the last vertices and indices.
    pub fn take_back(&mut self, state: &Stamped, vertices: usize, indices: usize) {
        let work = &mut self.work;
        work.vertices.truncate(work.vertices.len() - vertices * state.key.inputs.stride());
        work.rows.truncate(work.rows.len() - vertices);
        work.indices.truncate(work.indices.len() - indices);
    }

    /// Where an image for the next primitive to read starts.
    pub fn start_image(&self) -> u32 {
        self.work.image_words.len() as u32
    }

    /// The last image, which starts at `start`, with zeros added to make it `length` words long.
    #[inline]
    pub fn grow_image(&mut self, start: u32, length: u32) -> &mut [u32] {
        self.work.image_words.resize((start + length) as usize, 0);
        &mut self.work.image_words[start as usize..]
    }

    /// Queues all pending work for the device, which may start on it while the next batch is recorded.
    pub fn end_batch(&mut self) {
        let has_work = !self.work.is_empty();
        self.queue_batch();
        if has_work {
            self.gpu.submit_batch();
        }
    }

    /// The same with no submission, before a copy or a read that is to share one.
    pub fn queue_batch(&mut self) {
        self.run();
        self.reset_tables();
        self.held.clear();
        self.uploaded = 0;
        self.batch += 1;
    }

    fn run(&mut self) {
        if !self.work.is_empty() {
            self.arrange();
            self.budget.restart();
            self.statistics.batches += 1;
            self.statistics.streamed_vertices += self.work.rows.len() as u64;
            self.fault = self.fault.or(self.renderer.run(&self.gpu, &self.work).err());
        }
        self.work.clear = Clear::default();
        self.work.touched = Rect::default();
        self.work.draws.clear();
        self.work.pieces.clear();
        self.work.calls.clear();
        self.open.clear();
        self.latest.fill(None);
        self.order.restart();
        self.work.vertices.clear();
        self.work.rows.clear();
        self.work.quads.clear();
        self.work.stipple_counts.clear();
        self.work.indices.clear();
        self.work.image_words.clear();
        self.work.patches.clear();
        self.work.patch_bytes.clear();
    }
}
