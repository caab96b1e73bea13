//! What drawing owns, and what a context may ask of its pending work.

use std::sync::Arc;

use glam::Vec3;

use super::pixels::BitmapRun;
use super::software::CpuCuller;
use super::state::{DerivedState, DerivedStateCache, Resolved};
use super::view::BufferFormat;
use crate::batch::{Batcher, Statistics, StreamPosition};
use crate::geometry::position_pass::ClipPosition;
use crate::gl::fault::{Fault, Outcome};
use crate::gpu::{Gpu, Target};
use crate::state::{Material, Materials};
use crate::texture::Image;

bitflags::bitflags! {
    /// What has changed since the last draw.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Dirty: u8 {
        /// The buffers that are drawn to. It implies all the others.
        const TARGET = 1;
        /// Anything that no other flag names. It implies those below.
        const STATE = 1 << 1;
        /// A texture's binding, image or parameters.
        const TEXTURES = 1 << 2;
        /// The modelview or the projection matrix.
        const TRANSFORM = 1 << 3;
        const MATERIAL = 1 << 4;
        /// Some of the [`StateKey`](crate::state::StateKey), or what `glPopAttrib` restores of them and of the above.
        const STATE_KEY = 1 << 5;
        /// The values that a program reads, but not which textures.
        const PARAMETERS = 1 << 6;
    }
}

/// The mesh that was drawn last, by its address; where it ended; and its vertices so far in calls that came in a row.
#[derive(Default)]
pub(super) struct RepeatedMesh {
    pub mesh: usize,
    pub end: StreamPosition,
    pub vertices: usize,
}

/// Memory that is reused from draw to draw.
#[derive(Default)]
pub(super) struct Scratch {
    pub geometry: crate::geometry::Scratch,
    pub culler: CpuCuller,
    /// The first vertex and the row of each material of a block.
    pub material_rows: Vec<(u32, u16)>,
    pub clip_positions: Vec<ClipPosition>,
    /// Fragments so far along the stippled line, and before each quad of some geometry.
    pub stipple_counter: f32,
    pub stipple_counts: Vec<f32>,
    pub bitmap_run: Option<Box<BitmapRun>>,
    pub repeated_mesh: RepeatedMesh,
}

pub struct Engine {
    pub(super) dirty: Dirty,
    epoch: u64,
    pub(super) resolved: Resolved,
    pub(super) derived: Box<DerivedState>,
    pub(super) derived_cache: DerivedStateCache,
    pub(super) scratch: Scratch,
    pub(super) batcher: Batcher,
}

impl Engine {
    pub fn new(gpu: Arc<Gpu>) -> Outcome<Self> {
        let batcher = Batcher::new(gpu)?;
        let (resolved, derived, derived_cache, scratch) = Default::default();
        Ok(Self { dirty: Dirty::all(), epoch: 0, resolved, derived, derived_cache, scratch, batcher })
    }

    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.batcher.gpu
    }

    #[inline]
    pub fn mark_dirty(&mut self, change: Dirty) {
        self.dirty |= change;
        self.epoch += u64::from(change.intersects(Dirty::TARGET | Dirty::STATE));
    }

    /// It stays the same while nothing changes but modes, matrices, materials, textures and programs' values.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    /// Must be told of each new material, even one that a later vertex of its block replaces.
    #[inline]
    pub fn mark_materials_dirty(&mut self, materials: &Materials) {
        self.dirty |= Dirty::MATERIAL;
        if !self.resolved.has_seen_specular
            && materials.iter().any(|side| side.colors[Material::SPECULAR].truncate() != Vec3::ZERO)
        {
            self.resolved.has_seen_specular = true;
            self.dirty |= Dirty::STATE;
        }
    }

    /// The size and the format of what is drawn to, as they were last resolved.
    pub fn target(&self) -> ([u32; 2], BufferFormat) {
        (self.batcher.target().size, self.resolved.format)
    }

    /// Ends the batch, and lets go of the buffers that it draws to.
    pub fn release_target(&mut self) {
        self.batcher.set_target(Target::default());
        self.mark_dirty(Dirty::TARGET);
    }

    /// Queues all pending work, to be submitted with whatever follows it.
    pub fn queue_batch(&mut self) {
        self.batcher.queue_batch();
    }

    /// Notes that the program waits for the device in order to pace a window's frames.
    pub fn expect_waits(&mut self) {
        self.batcher.expect_waits();
    }

    /// Queues the batch if it draws into `image`.
    pub fn queue_batch_for(&mut self, image: &Image) {
        if image.is_pending_in(&self.batcher) {
            self.batcher.queue_batch();
        }
    }

    /// The number of the pending batch.
    pub fn batch_number(&self) -> u64 {
        self.batcher.batch_number()
    }

    /// What went wrong in a batch, if anything has since this was last asked.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.batcher.take_fault()
    }

    pub fn statistics(&self) -> Statistics {
        self.batcher.statistics()
    }

    pub fn set_merging(&mut self, merging: bool) {
        self.batcher.merging = merging;
    }
}
