//! The device's copies of a batch's streams. The buffers are reused: the queue orders each write after earlier draws.

use bytemuck::{Pod, cast_slice};
use wgpu::BufferUsages as Usage;

use crate::gl::fault::Outcome;
use crate::gpu::batch::{Batch, Draw, Stream};
use crate::gpu::device::{Buffer, LONGEST_STRIDE, Storage, TableForm};
use crate::gpu::pipeline::data::{QUAD_CORNERS, Uniform};
use crate::gpu::pipeline::key::ShaderKey;
use crate::gpu::pipeline::{IMAGE_WORD, ProgramCode, ROW_TABLES, Table, VECTOR_BYTES};
use crate::gpu::shared::Gpu;
use crate::gpu::software::DataTexture;

const MIN_BYTES: usize = 16 << 10;
/// Most programs fit a binding of this size, so batches with different programs can share a bind group.
const LEAST_PARAMETER_BYTES: usize = 256;
/// The most quads with no indices of their own in one of wgpu's draws. Their corners fit 16 bits, short of the restart index.
pub const QUADS_AT_ONCE: u32 = (1 << 14) - 1;

/// Fills the tables of one batch, and notes whether any had to grow.
struct StreamUploader<'a> {
    gpu: &'a Gpu,
    batch: &'a Batch,
    has_replaced: bool,
}

impl StreamUploader<'_> {
    fn reserve(&mut self, table: &mut impl Storage, bytes: usize) -> Outcome {
        table.reserve(self.gpu, bytes).map(|is_new| self.has_replaced |= is_new)
    }

    fn fill<T: Pod>(&mut self, table: &mut impl Storage, contents: &[T]) -> Outcome {
        self.reserve(table, size_of_val(contents))?;
        table.write(self.gpu, 0, cast_slice(contents))
    }

    /// Like [`Self::fill`] for a stream, whose ranges are written in draw order.
    fn arrange<T: Pod>(&mut self, table: &mut impl Storage, stream: &[T], which: Stream) -> Outcome {
        self.reserve(table, size_of_val(stream))?;
        let parts = self.batch.ranges.iter().map(|range| cast_slice(&stream[range.range(which)]));
        if stream.is_empty() { Ok(()) } else { table.write_parts(self.gpu, 0, size_of_val(stream), parts) }
    }
}

pub struct Streams {
    vertices: Buffer,
    rows: Buffer,
    /// Copies of the vertices and the rows, for a device whose shaders read textures faster than buffers.
    data_textures: Option<[Table; 2]>,
    arrays: Buffer,
    quads: Table,
    stipple_counts: Buffer,
    indices: Buffer,
    /// The corners of [`QUADS_AT_ONCE`] quads, once a draw has needed them.
    quad_indices: Option<Buffer>,
    uniforms: Buffer,
    /// In the order of their bindings.
    row_tables: [Table; ROW_TABLES],
    /// The words of bitmaps and pixel rectangles.
    images: DataTexture,
    inline_uploads: Buffer,
    /// The bind group that every draw uses, and the one for shaders that fetch their own vertices.
    groups: Option<[wgpu::BindGroup; 2]>,
    /// The bound size of each uniform block.
    block_sizes: [usize; Uniform::COUNT],
}

/// The buffers that hold one batch.
pub struct Uploaded<'a> {
    pub vertices: &'a wgpu::Buffer,
    pub rows: &'a wgpu::Buffer,
    pub arrays: &'a wgpu::Buffer,
    pub indices: &'a wgpu::Buffer,
    pub inline_uploads: &'a wgpu::Buffer,
    pub quad_indices: Option<&'a wgpu::Buffer>,
    pub group: &'a wgpu::BindGroup,
    pub geometry: &'a wgpu::BindGroup,
}

impl Streams {
    pub fn new(gpu: &Gpu) -> Outcome<Self> {
        let buffer = |label, usage| gpu.buffer(label, MIN_BYTES as u64, usage | Usage::COPY_DST);
        let table = |label| Table::new(gpu, label, MIN_BYTES);
        Ok(Self {
            vertices: buffer("vertices", Usage::STORAGE | Usage::VERTEX)?,
            rows: buffer("rows", Usage::STORAGE | Usage::VERTEX)?,
            data_textures: if gpu.tuning.table_form == TableForm::DataTexture {
                Some([table("vertices")?, table("rows")?])
            } else {
                None
            },
            arrays: buffer("vertex arrays", Usage::VERTEX)?,
            quads: table("quads")?,
            stipple_counts: buffer("stipple counts", Usage::STORAGE)?,
            quad_indices: None,
            indices: buffer("indices", Usage::INDEX)?,
            uniforms: buffer("uniforms", Usage::UNIFORM)?,
            row_tables: [table("clip transforms")?, table("eye transforms")?, table("materials")?],
            images: DataTexture::new(gpu, "pixel rectangles", MIN_BYTES, IMAGE_WORD)?,
            inline_uploads: buffer("inline uploads", Usage::COPY_SRC)?,
            groups: None,
            block_sizes: Uniform::SIZES,
        })
    }

    pub fn upload(&mut self, gpu: &Gpu, batch: &Batch) -> Outcome<Uploaded<'_>> {
        let groups = self.groups.take();
        let mut uploader = StreamUploader { gpu, batch, has_replaced: false };
        uploader.arrange(&mut self.vertices, &batch.vertices, Stream::Vertices)?;
        uploader.arrange(&mut self.rows, &batch.rows, Stream::Rows)?;
        if let Some([vertices, rows]) = self.data_textures.as_mut().filter(|_| !batch.quads.is_empty()) {
            uploader.arrange(vertices, &batch.vertices, Stream::Vertices)?;
            uploader.arrange(rows, &batch.rows, Stream::Rows)?;
        }
        uploader.arrange(&mut self.quads, &batch.quads, Stream::Quads)?;
        uploader.fill(&mut self.stipple_counts, &batch.stipple_counts)?;
        uploader.arrange(&mut self.indices, &batch.indices, Stream::Indices)?;
        // A block holds only the part in use, so its binding may reach past the stream's end.
        let slack = Uniform::SIZES.into_iter().max().unwrap_or(0);
        uploader.reserve(&mut self.uniforms, batch.tables.uniforms.len() + slack)?;
        self.uniforms.write(gpu, 0, &batch.tables.uniforms)?;
        let [clip_transforms, eye_transforms, materials] = &mut self.row_tables;
        uploader.fill(clip_transforms, &batch.tables.clip_transforms)?;
        uploader.fill(eye_transforms, &batch.tables.eye_transforms)?;
        uploader.fill(materials, &batch.tables.materials)?;
        uploader.fill(&mut self.images, &batch.image_words)?;
        self.arrays.reserve(gpu, batch.array_bytes.len() + LONGEST_STRIDE)?;
        self.arrays.write(gpu, 0, &batch.array_bytes)?;
        self.inline_uploads.reserve(gpu, batch.inline_bytes.len())?;
        self.inline_uploads.write(gpu, 0, &batch.inline_bytes)?;
        if self.quad_indices.is_none() && batch.draws.iter().any(Draw::has_only_quads) {
            self.quad_indices = Some(quad_indices(gpu)?);
        }
        let sizes_before = std::mem::replace(&mut self.block_sizes, block_sizes(batch));
        let groups = groups
            .filter(|_| !uploader.has_replaced && sizes_before == self.block_sizes)
            .unwrap_or_else(|| self.bind(gpu));
        let [group, geometry] = self.groups.insert(groups);
        Ok(Uploaded {
            vertices: &self.vertices,
            rows: &self.rows,
            arrays: &self.arrays,
            indices: &self.indices,
            inline_uploads: &self.inline_uploads,
            quad_indices: self.quad_indices.as_deref(),
            group,
            geometry,
        })
    }

    fn bind(&self, gpu: &Gpu) -> [wgpu::BindGroup; 2] {
        let block = |size| self.uniforms.slice(..size as u64).try_into().expect("no block is empty");
        let tables = self.row_tables.iter().map(Table::binding).chain([self.images.binding()]);
        let shared =
            self.block_sizes.map(block).into_iter().chain(tables).chain([self.stipple_counts.as_entire_binding()]);
        let [vertices, rows] = match &self.data_textures {
            Some(data_textures) => data_textures.each_ref().map(Table::binding),
            None => [&self.vertices, &self.rows].map(|buffer| buffer.as_entire_binding()),
        };
        [
            gpu.bind_group("batch", gpu.pipelines.shared_layout(), (0..).zip(shared)),
            gpu.pipelines.geometry_group(gpu, [vertices, self.quads.binding(), rows]),
        ]
    }
}

/// Parameters are bound no larger than the batch needs. lavapipe copies all that is bound, for each new value.
fn block_sizes(batch: &Batch) -> [usize; Uniform::COUNT] {
    let size = |program: fn(&ShaderKey) -> &Option<ProgramCode>| {
        let programs = batch.draws.iter().filter_map(|draw| program(&draw.state.key.shader).as_ref());
        programs.map(|code| code.parameters * VECTOR_BYTES).fold(LEAST_PARAMETER_BYTES, usize::max).next_power_of_two()
    };
    let mut sizes = Uniform::SIZES;
    sizes[Uniform::VertexParameters as usize] = size(|shader| &shader.vertex_program);
    sizes[Uniform::FragmentParameters as usize] = size(|shader| &shader.fragment_program);
    sizes
}

fn quad_indices(gpu: &Gpu) -> Outcome<Buffer> {
    let corners = (0..QUADS_AT_ONCE).flat_map(|quad| QUAD_CORNERS.map(|corner| (4 * quad + corner) as u16));
    let indices = Vec::from_iter(corners);
    let buffer = gpu.buffer("quad indices", size_of_val(&indices[..]) as u64, Usage::INDEX | Usage::COPY_DST)?;
    buffer.write(gpu, 0, cast_slice(&indices)).map(|()| buffer)
}
