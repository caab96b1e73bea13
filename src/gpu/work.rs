//! A batch of drawing as plain data: what the frame builds and the renderer runs.

use std::sync::Arc;

use glam::{Mat4, Vec4};
use smallvec::SmallVec;

use super::data::{EyeTransform, Material, Rows, Uniform};
use super::key::{PipelineKey, SamplerKey};
use super::{Attachment, Counter, Gpu};
use crate::gl::attribute::Layout;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;

/// The buffers that are drawn to. All have this size, and one sample count.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Target {
    pub size: [u32; 2],
    pub colors: SmallVec<[Attachment; 2]>,
    pub depth_stencil: Option<Attachment>,
}

impl Target {
    pub fn samples(&self) -> u32 {
        self.colors.first().or(self.depth_stencil.as_ref()).map_or(1, Attachment::samples)
    }
}

/// Values that fill whole buffers before the first draw.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub color: Option<Vec4>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextureBinding {
    pub unit: usize,
    pub view: wgpu::TextureView,
    pub sampler: SamplerKey,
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

/// Geometry that stays on the device.
#[derive(Debug)]
pub struct Resident {
    pub(super) buffer: wgpu::Buffer,
    pub(super) indices_start: u64,
    pub(super) index_count: u32,
    pub layout: Layout,
}

impl Resident {
    pub fn new(gpu: &Gpu, layout: Layout, vertices: &[Vec4], indices: &[u32]) -> Outcome<Self> {
        use wgpu::BufferUsages as Usage;
        let indices_start = size_of_val(vertices) as u64;
        let buffer =
            gpu.buffer(indices_start + size_of_val(indices) as u64, Usage::VERTEX | Usage::INDEX | Usage::COPY_DST)?;
        gpu.write_buffer(&buffer, 0, bytemuck::cast_slice(vertices))?;
        gpu.write_buffer(&buffer, indices_start, bytemuck::cast_slice(indices))?;
        Ok(Self { buffer, indices_start, index_count: indices.len() as u32, layout })
    }

    pub fn bytes(&self) -> usize {
        self.buffer.size() as usize
    }
}

#[derive(Debug)]
pub struct Draw {
    pub state: DrawState,
    /// Where its part of each stream starts. Its indices end where the next draw's start.
    pub first_slot: usize,
    pub first_row: usize,
    pub first_index: u32,
    /// Geometry to draw in place of the streams', and how many times. The vertex stream then holds the instances.
    pub instances: Option<(Arc<Resident>, u32)>,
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
    pub indices: Vec<u32>,
    pub image_words: Vec<u32>,
    pub tables: Tables,
}

impl Work {
    pub fn is_empty(&self) -> bool {
        self.draws.is_empty() && self.clear == Clear::default()
    }
}
