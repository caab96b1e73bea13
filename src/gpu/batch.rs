//! A batch of draws as plain data, which the batcher builds and the renderer runs.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use glam::{Mat4, Vec4};
use smallvec::SmallVec;

use super::image::ViewKind;
use super::image::{Clear, TextureLayer};
use super::mesh::{DeviceBuffer, DeviceMesh};
use super::pipeline::data::{EyeTransform, Material, Rows, Uniform};
use super::pipeline::key::{PipelineKey, VertexSource};
use super::pipeline::{ArrayInputs, Features, PrimitiveKinds, SamplerKey, ScreenQuad};
use super::query::OcclusionQuery;
use super::target::Target;
use crate::gl::rect::Rect;

/// How a draw reads the texture in one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SamplerBinding {
    pub slot: usize,
    pub view: ViewKind,
    pub sampler: Option<SamplerKey>,
}

/// The textures that are bound for a draw.
#[derive(Debug, Default)]
pub struct TextureSet {
    /// Each slot in use, with any layer of the array that is bound there.
    pub arrays: SmallVec<[(usize, Arc<TextureLayer>); 2]>,
    /// The offset of the [`Uniform::Layers`] block that says which layers are sampled.
    pub layers: u32,
}

/// What programs change from one draw to the next. It is kept out of [`DrawState`], so that a change costs no interning.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bindings {
    /// An index into [`Tables::texture_sets`].
    pub textures: u32,
    /// The offsets of the vertex program's and the fragment program's uniform blocks.
    pub parameters: [u32; 2],
}

/// With its [`Bindings`], everything that two primitives must have in common to be one draw.
#[derive(Clone, Debug, Default)]
pub struct DrawState {
    pub key: PipelineKey,
    /// Byte offsets into the uniform stream, for the blocks that derive from the state.
    pub uniforms: [u32; Uniform::COUNT],
    pub samplers: SmallVec<[SamplerBinding; 4]>,
    pub depth_range: [f32; 2],
    pub blend_constant: Vec4,
    pub stencil_reference: u8,
    pub query: Option<OcclusionQuery>,
}

impl DrawState {
    /// Every field, with floats as their bits so that they can be hashed.
    fn identity(&self) -> impl Eq + Hash {
        let Self { key, uniforms, samplers, depth_range, blend_constant, stencil_reference, query } = self;
        let numbers = (depth_range.map(f32::to_bits), blend_constant.to_array().map(f32::to_bits));
        (key, uniforms, samplers, numbers, stencil_reference, query.as_ref().map(OcclusionQuery::id))
    }
}

impl PartialEq for DrawState {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for DrawState {}

impl Hash for DrawState {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity().hash(hasher);
    }
}

/// Where one vertex buffer of a draw from arrays has the draw's lowest element.
#[derive(Clone, Debug)]
pub struct VertexBinding {
    /// Absent for [`Batch::array_bytes`].
    pub buffer: Option<Arc<DeviceBuffer>>,
    pub offset: usize,
    pub stride: usize,
}

/// Vertices that the device fetches from arrays.
#[derive(Debug)]
pub struct ArrayMesh {
    /// A range of [`Batch::vertex_bindings`].
    pub bindings: Range<usize>,
    /// The index that names the element at which the bindings start.
    pub lowest_index: i32,
    /// Absent if the indices are in the draw's part of the stream.
    pub indices: Option<Arc<DeviceBuffer>>,
}

#[derive(Debug)]
pub enum MeshSource {
    Device(Arc<DeviceMesh>),
    Arrays(ArrayMesh),
}

/// Instances of a mesh. The vertex stream holds each instance's attributes.
#[derive(Debug)]
pub struct InstancedDraw {
    pub mesh: MeshSource,
    /// A range of the mesh's indices, or of its quads.
    pub range: Range<u32>,
    pub count: u32,
}

#[derive(Clone, Copy)]
pub enum Stream {
    Vertices,
    Rows,
    Quads,
    Indices,
    InstancedDraws,
}

/// An offset in each [`Stream`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offsets([u32; 5]);

impl std::ops::Index<Stream> for Offsets {
    type Output = u32;

    #[inline]
    fn index(&self, stream: Stream) -> &u32 {
        &self.0[stream as usize]
    }
}

impl std::ops::Add for Offsets {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|stream| self.0[stream] + other.0[stream]))
    }
}

impl std::ops::Sub for Offsets {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|stream| self.0[stream] - other.0[stream]))
    }
}

/// A contiguous part of the streams that belongs to one draw.
#[derive(Clone, Copy, Debug)]
pub struct StreamRange {
    pub draw: usize,
    pub start: Offsets,
    pub end: Offsets,
}

impl StreamRange {
    #[inline]
    pub fn range(&self, stream: Stream) -> Range<usize> {
        self.start[stream] as usize..self.end[stream] as usize
    }
}

/// What a draw's contents add to the key of its state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DrawContents {
    pub kinds: PrimitiveKinds,
    pub vertex_source: VertexSource,
    /// For a draw from arrays, an index into [`Tables::array_inputs`].
    pub arrays: Option<u16>,
    /// The features that say where the table rows are read from.
    pub features: Features,
}

#[derive(Debug)]
pub struct Draw {
    pub state: Arc<DrawState>,
    pub bindings: Bindings,
    pub contents: DrawContents,
    /// Lies inside the target.
    pub scissor: Rect,
    /// The offset of the draw's [`Uniform::FirstRows`] block.
    pub first_rows: u32,
    /// Where the draw starts in each stream on the device. Unless it draws device meshes, its first vector holds its
    /// [`StreamStarts`](super::data::StreamStarts).
    pub start: Offsets,
    pub length: Offsets,
    pub ranges: Range<usize>,
    /// The part of the colour buffer to copy first, for a logic op to read.
    pub snapshot: Option<Rect>,
}

impl Draw {
    /// A draw of quads alone has no indices in the stream.
    pub fn has_only_quads(&self) -> bool {
        !self.contents.kinds.is_empty() && !self.contents.kinds.contains(PrimitiveKinds::HAS_VERTICES)
    }

    /// The key of the draw's pipeline.
    pub fn key(&self, tables: &Tables, only_sample: Option<u8>) -> PipelineKey {
        let mut key = PipelineKey {
            kinds: self.contents.kinds,
            vertex_source: self.contents.vertex_source,
            arrays: self.contents.arrays.map(|index| tables.array_inputs[usize::from(index)].clone()),
            ..self.state.key.clone()
        };
        key.shader.features |= self.contents.features;
        key.shader.only_sample = only_sample;
        key
    }
}

/// A change to a texture that the draws before it must not see.
#[derive(Debug)]
pub struct InlineUpload {
    /// The first draw that sees the change.
    pub draw: usize,
    pub layer: Arc<TextureLayer>,
    pub level: u32,
    pub origin: [u32; 3],
    /// In texels or blocks.
    pub size: [u32; 2],
    /// Where the rows start in [`Batch::inline_bytes`]. Each row is padded as a copy needs.
    pub start: usize,
}

/// What the draws of a batch refer to by number.
#[derive(Debug, Default)]
pub struct Tables {
    pub uniforms: Vec<u8>,
    pub clip_transforms: Vec<Mat4>,
    pub eye_transforms: Vec<EyeTransform>,
    pub materials: Vec<[Material; 2]>,
    pub texture_sets: Vec<TextureSet>,
    pub array_inputs: Vec<Arc<ArrayInputs>>,
}

#[derive(Debug, Default)]
pub struct Batch {
    pub target: Target,
    pub clear: Clear,
    /// The bounding box of all the draws, apart from those that repair [`Damage`](super::Damage).
    pub touched: Rect,
    /// Whether all of the colour buffer is read next, so that the last pass may as well resolve its samples.
    pub is_resolved_next: bool,
    pub draws: Vec<Draw>,
    pub vertices: Vec<Vec4>,
    pub rows: Vec<Rows>,
    pub quads: Vec<ScreenQuad>,
    /// For each stippled quad, how many fragments of its line come before it.
    pub stipple_counts: Vec<f32>,
    pub indices: Vec<u32>,
    pub instanced_draws: Vec<InstancedDraw>,
    /// The streams are in the order of recording. These ranges give the order of drawing.
    pub ranges: Vec<StreamRange>,
    pub vertex_bindings: Vec<VertexBinding>,
    /// Copies of the arrays that have no buffer on the device.
    pub array_bytes: Vec<u8>,
    pub image_words: Vec<u32>,
    pub inline_uploads: Vec<InlineUpload>,
    pub inline_bytes: Vec<u8>,
    pub tables: Tables,
}

impl Batch {
    pub fn is_empty(&self) -> bool {
        self.draws.is_empty() && self.clear == Clear::default()
    }

    /// Empties all but the target and the tables.
    pub fn clear_streams(&mut self) {
        (self.clear, self.touched, self.is_resolved_next) = Default::default();
        self.draws.clear();
        self.vertices.clear();
        self.rows.clear();
        self.quads.clear();
        self.stipple_counts.clear();
        self.indices.clear();
        self.instanced_draws.clear();
        self.ranges.clear();
        self.vertex_bindings.clear();
        self.array_bytes.clear();
        self.image_words.clear();
        self.inline_uploads.clear();
        self.inline_bytes.clear();
    }

    /// The approximate size of the streams.
    #[inline]
    pub fn stream_bytes(&self) -> usize {
        let Self { vertices, quads, stipple_counts, indices, image_words, array_bytes, .. } = self;
        16 * (vertices.len() + quads.len())
            + 4 * (indices.len() + stipple_counts.len() + image_words.len())
            + array_bytes.len()
    }

    /// Where the streams end.
    #[inline]
    pub fn end(&self) -> Offsets {
        Offsets(
            [self.vertices.len(), self.rows.len(), self.quads.len(), self.indices.len(), self.instanced_draws.len()]
                .map(|len| len as u32),
        )
    }

    /// The offset of each uniform block that a draw binds.
    #[inline]
    pub fn uniform_offsets(&self, draw: &Draw) -> [u32; Uniform::COUNT] {
        let mut offsets = draw.state.uniforms;
        offsets[Uniform::FirstRows as usize] = draw.first_rows;
        offsets[Uniform::VertexParameters as usize] = draw.bindings.parameters[0];
        offsets[Uniform::FragmentParameters as usize] = draw.bindings.parameters[1];
        offsets[Uniform::Layers as usize] = self.tables.texture_sets[draw.bindings.textures as usize].layers;
        offsets
    }

    /// The slices of one stream that belong to a draw.
    pub fn slices_of<'a, T>(
        &'a self,
        draw: &Draw,
        stream: &'a [T],
        which: Stream,
    ) -> impl Iterator<Item = &'a [T]> + Clone + use<'a, T> {
        self.ranges[draw.ranges.clone()].iter().map(move |range| &stream[range.range(which)])
    }
}
