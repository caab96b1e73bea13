//! The state and scratch memory that drawing keeps between commands.

use std::sync::Arc;

use glam::Vec3;

use super::pixels::BitmapRun;
use super::software::{CpuCuller, EarlyBatches};
use super::state::{DerivedState, DerivedStateCache, Resolved};
use crate::batch::{Batcher, StreamPosition};
use crate::geometry::position_pass::ClipPosition;
use crate::gpu::{Gpu, Target};
use crate::state::{Material, Materials};
use crate::vertex::indices::SequentialIndices;

bitflags::bitflags! {
    /// What has changed since the last draw.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Dirty: u8 {
        /// The buffers that are drawn to. This flag implies all the others.
        const TARGET = 1;
        /// Anything that no other flag names. This flag implies the ones below.
        const STATE = 1 << 1;
        /// A texture's binding, image or parameters.
        const TEXTURES = 1 << 2;
        /// The modelview or the projection matrix.
        const TRANSFORM = 1 << 3;
        const MATERIAL = 1 << 4;
        /// State that the [`StateKey`](crate::state::StateKey) holds. `glPopAttrib` also sets this flag for the
        /// textures, matrices and materials that it restores.
        const STATE_KEY = 1 << 5;
        /// The values that a program reads, but not which textures.
        const PARAMETERS = 1 << 6;
        /// Which programs are in use, or which units their samplers name.
        const PROGRAMS = 1 << 7;
    }
}

/// Detects a mesh that is drawn many times in a row: its address, where it ended in the streams, and how many of its
/// vertices have been drawn.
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
    /// The first vertex and the table row of each material within a `glBegin` block.
    pub material_rows: Vec<(u32, u16)>,
    pub clip_positions: Vec<ClipPosition>,
    /// The line stipple's counter, and its value before each quad of the geometry that is being drawn.
    pub stipple_counter: f32,
    pub stipple_counts: Vec<f32>,
    pub bitmap_run: Option<Box<BitmapRun>>,
    pub repeated_mesh: RepeatedMesh,
    /// The indices of a draw from arrays, as the program gave them.
    pub elements: Vec<u32>,
    pub sequential_indices: SequentialIndices,
}

pub struct Engine {
    pub(super) dirty: Dirty,
    epoch: u64,
    pub(super) resolved: Resolved,
    pub(super) derived: Box<DerivedState>,
    pub(super) derived_cache: DerivedStateCache,
    pub(super) scratch: Scratch,
    pub(super) early_batches: EarlyBatches,
    /// The context adds its own commands here too: copies, reads, fences and the like.
    pub batcher: Batcher,
}

impl Engine {
    pub fn new(batcher: Batcher) -> Self {
        let (resolved, derived, derived_cache, scratch, early_batches) = Default::default();
        Self { dirty: Dirty::all(), epoch: 0, resolved, derived, derived_cache, scratch, early_batches, batcher }
    }

    pub fn gpu(&self) -> &Arc<Gpu> {
        &self.batcher.gpu
    }

    #[inline]
    pub fn mark_dirty(&mut self, change: Dirty) {
        self.dirty |= change;
        self.epoch += u64::from(change.intersects(Dirty::TARGET | Dirty::STATE | Dirty::PROGRAMS));
    }

    /// A number that stays the same while nothing changes but the state key, matrices, materials, textures and
    /// parameters.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    /// Must be called for each new material, even one that a later vertex of the same block replaces.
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

    /// Lets go of the textures that earlier draws sampled, since some have been deleted.
    pub fn release_textures(&mut self) {
        self.derived_cache.clear();
        self.derived.textures.clear();
        self.mark_dirty(Dirty::STATE);
    }

    /// Lets go of the buffers that are drawn to.
    pub fn release_target(&mut self) {
        self.batcher.set_target(Target::default());
        self.mark_dirty(Dirty::TARGET);
    }
}
