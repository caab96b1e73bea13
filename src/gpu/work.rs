//! A batch of drawing as plain data: what the frame builds and the renderer runs.

use std::ops::Range;
use std::sync::Arc;

use glam::{Mat4, Vec4};
use smallvec::SmallVec;

use super::data::{EyeTransform, Material, Rows, Uniform};
use super::key::{Parts, PipelineKey, SamplerKey};
use super::{Counter, Quad, Resident, Target};
use crate::gl::rect::Rect;

/// Values that fill whole buffers before the first draw.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub color: Option<Vec4>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextureBinding {
    pub slot: usize,
    pub view: wgpu::TextureView,
    pub sampler: Option<SamplerKey>,
}

pub type TextureBindings = SmallVec<[TextureBinding; 2]>;

/// Everything that two primitives must have in common to be one draw.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DrawState {
    pub key: PipelineKey,
    /// Byte offsets into the uniform stream.
    pub uniforms: [u32; Uniform::COUNT],
    pub textures: TextureBindings,
    /// Inside the target.
    pub scissor: Rect,
    pub depth_range: [f32; 2],
    pub blend_constant: Vec4,
    pub stencil_reference: u8,
    pub counter: Option<Counter>,
}

/// Geometry to draw in place of the streams'. The vertex stream holds the instances.
#[derive(Debug)]
pub struct Instances {
    pub mesh: Arc<Resident>,
    /// Of the mesh's indices, or of its quads.
    pub range: Range<u32>,
    pub count: u32,
}

#[derive(Debug)]
pub struct Draw {
    pub state: DrawState,
    pub parts: Parts,
    /// Where its part of each stream starts. Its indices end where the next draw's start. Unless it has instances, its
    /// first slot holds its [`Starts`](super::data::Starts).
    pub first_slot: usize,
    pub first_row: usize,
    pub first_quad: usize,
    pub first_index: u32,
    pub instances: Option<Instances>,
    /// The part of the colour buffer to copy first, for a logic op to read.
    pub snapshot: Option<Rect>,
}

/// What the draws of a batch refer to by number.
#[derive(Debug, Default)]
pub struct Tables {
    pub uniforms: Vec<u8>,
    pub clip_transforms: Vec<Mat4>,
    pub eye_transforms: Vec<EyeTransform>,
    pub materials: Vec<[Material; 2]>,
}

#[derive(Debug, Default)]
pub struct Work {
    pub target: Target,
    pub clear: Clear,
    pub draws: Vec<Draw>,
    pub vertices: Vec<Vec4>,
    pub rows: Vec<Rows>,
    pub quads: Vec<Quad>,
    /// For each stippled quad, the fragments of its line before it.
    pub stipple_counts: Vec<f32>,
    pub indices: Vec<u32>,
    pub image_words: Vec<u32>,
    pub tables: Tables,
}

impl Work {
    pub fn is_empty(&self) -> bool {
        self.draws.is_empty() && self.clear == Clear::default()
    }
}
