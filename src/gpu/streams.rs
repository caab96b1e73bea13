//! The device's copies of a batch's streams. The buffers are reused: the queue orders each write after earlier draws.

use bytemuck::{Pod, cast_slice};
use wgpu::BufferUsages as Usage;

use super::data::{QUAD_CORNERS, Uniform};
use super::key::Feed;
use super::pipeline::STORAGE_BUFFERS;
use super::{Draw, Gpu, Stream, Work};
use crate::gl::fault::Outcome;

const MIN_BYTES: u64 = 16 << 10;
/// The most quads of a resident mesh in one of wgpu's draws. Their corners fit 16 bits, short of the restart index.
pub const QUADS_AT_ONCE: u32 = (1 << 14) - 1;

/// A buffer that grows to fit.
struct Growing {
    buffer: wgpu::Buffer,
}

impl Growing {
    fn new(gpu: &Gpu, usage: Usage) -> Outcome<Self> {
        Ok(Self { buffer: gpu.buffer(MIN_BYTES, usage | Usage::COPY_DST)? })
    }

    /// Returns whether the buffer was replaced.
    fn reserve(&mut self, gpu: &Gpu, bytes: u64) -> Outcome<bool> {
        let is_short = bytes > self.buffer.size();
        if is_short {
            self.buffer = gpu.buffer(bytes.next_power_of_two(), self.buffer.usage())?;
        }
        Ok(is_short)
    }

    fn fill(&mut self, gpu: &Gpu, bytes: &[u8], slack: usize) -> Outcome<bool> {
        let is_replaced = self.reserve(gpu, (bytes.len() + slack) as u64)?;
        gpu.write_buffer(&self.buffer, 0, bytes)?;
        Ok(is_replaced)
    }

    /// The same with a stream, in the order of the draws.
    fn arrange<T: Pod>(&mut self, gpu: &Gpu, work: &Work, stream: &[T], which: Stream) -> Outcome<bool> {
        let is_replaced = self.reserve(gpu, size_of_val(stream) as u64)?;
        if !stream.is_empty() {
            let parts = work.pieces.iter().map(|piece| cast_slice(&stream[piece.range(which)]));
            gpu.write_parts(&self.buffer, 0, size_of_val(stream), parts)?;
        }
        Ok(is_replaced)
    }
}

/// The words of bitmaps and pixel rectangles. lavapipe's fragments read a storage texture faster than a sampled one, and
/// either faster than a buffer.
struct Images(wgpu::TextureView);

impl Images {
    const WIDTH: usize = 1024;

    fn new(gpu: &Gpu, height: u32) -> Outcome<Self> {
        gpu.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width: Self::WIDTH as u32, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::R32Uint,
                usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            Self(texture.create_view(&wgpu::TextureViewDescriptor::default()))
        })
    }

    /// Returns whether the texture was replaced.
    fn fill(&mut self, gpu: &Gpu, words: &[u32]) -> Outcome<bool> {
        let height = words.len().div_ceil(Self::WIDTH) as u32;
        let is_short = height > self.0.texture().height();
        if is_short {
            *self = Self::new(gpu, height.next_power_of_two())?;
        }
        let (rows, rest) = words.split_at(words.len() - words.len() % Self::WIDTH);
        for (y, part) in [(0, rows), (rows.len() / Self::WIDTH, rest)].into_iter().filter(|(_, part)| !part.is_empty())
        {
            let mut to = self.0.texture().as_image_copy();
            to.origin.y = y as u32;
            let width = part.len().min(Self::WIDTH);
            gpu.write_texture(to, [width as u32, (part.len() / width) as u32], cast_slice(part), 4 * width)?;
        }
        Ok(is_short)
    }
}

pub struct Streams {
    vertices: Growing,
    rows: Growing,
    quads: Growing,
    stipple_counts: Growing,
    indices: Growing,
    /// The corners of [`QUADS_AT_ONCE`] quads, once a resident mesh has needed them.
    quad_indices: Option<wgpu::Buffer>,
    uniforms: Growing,
    /// In the order of their bindings.
    storage: [Growing; STORAGE_BUFFERS],
    images: Images,
    /// The shared one, and the one for shaders that fetch their vertices.
    groups: Option<[wgpu::BindGroup; 2]>,
}

/// The buffers that hold one batch.
pub struct Uploaded<'a> {
    pub vertices: &'a wgpu::Buffer,
    pub rows: &'a wgpu::Buffer,
    pub indices: &'a wgpu::Buffer,
    pub quad_indices: Option<&'a wgpu::Buffer>,
    pub group: &'a wgpu::BindGroup,
    pub geometry: &'a wgpu::BindGroup,
}

impl Streams {
    pub fn new(gpu: &Gpu) -> Outcome<Self> {
        let storage = || Growing::new(gpu, Usage::STORAGE | Usage::VERTEX);
        Ok(Self {
            vertices: storage()?,
            rows: storage()?,
            quads: storage()?,
            stipple_counts: storage()?,
            quad_indices: None,
            indices: Growing::new(gpu, Usage::INDEX)?,
            uniforms: Growing::new(gpu, Usage::UNIFORM)?,
            images: Images::new(gpu, 1)?,
            storage: [storage()?, storage()?, storage()?],
            groups: None,
        })
    }

    pub fn upload(&mut self, gpu: &Gpu, work: &Work) -> Outcome<Uploaded<'_>> {
        let groups = self.groups.take();
        let mut is_replaced = self.vertices.arrange(gpu, work, &work.vertices, Stream::Slots)?;
        is_replaced |= self.rows.arrange(gpu, work, &work.rows, Stream::Rows)?;
        is_replaced |= self.quads.arrange(gpu, work, &work.quads, Stream::Quads)?;
        is_replaced |= self.stipple_counts.fill(gpu, cast_slice(&work.stipple_counts), 0)?;
        self.indices.arrange(gpu, work, &work.indices, Stream::Indices)?;
        // A block holds only the part in use, so its binding may reach past the stream's end.
        let slack = Uniform::SIZES.into_iter().max().unwrap_or(0);
        is_replaced |= self.uniforms.fill(gpu, &work.tables.uniforms, slack)?;
        let contents: [&[u8]; STORAGE_BUFFERS] = [
            cast_slice(&work.tables.clip_transforms),
            cast_slice(&work.tables.eye_transforms),
            cast_slice(&work.tables.materials),
        ];
        for (stream, bytes) in self.storage.iter_mut().zip(contents) {
            is_replaced |= stream.fill(gpu, bytes, 0)?;
        }
        is_replaced |= self.images.fill(gpu, &work.image_words)?;
        let has_resident_quads = |draw: &Draw| draw.contents.feed != Feed::Stream && !draw.contents.parts.is_empty();
        if self.quad_indices.is_none() && work.draws.iter().any(has_resident_quads) {
            self.quad_indices = Some(quad_indices(gpu)?);
        }
        let groups = groups.filter(|_| !is_replaced).unwrap_or_else(|| self.bind(gpu));
        let [group, geometry] = self.groups.insert(groups);
        Ok(Uploaded {
            vertices: &self.vertices.buffer,
            rows: &self.rows.buffer,
            indices: &self.indices.buffer,
            quad_indices: self.quad_indices.as_ref(),
            group,
            geometry,
        })
    }

    fn bind(&self, gpu: &Gpu) -> [wgpu::BindGroup; 2] {
        let uniforms =
            Uniform::SIZES.map(|size| self.uniforms.buffer.slice(..size as u64).try_into().expect("no block is empty"));
        let storage = self.storage.iter().map(|stream| stream.buffer.as_entire_binding());
        let images = wgpu::BindingResource::TextureView(&self.images.0);
        let shared =
            uniforms.into_iter().chain(storage).chain([images, self.stipple_counts.buffer.as_entire_binding()]);
        let geometry = [&self.vertices, &self.quads, &self.rows].map(|stream| stream.buffer.slice(..));
        [gpu.bind_group(&gpu.pipelines.shared_layout, (0..).zip(shared)), gpu.geometry_group(geometry)]
    }
}

fn quad_indices(gpu: &Gpu) -> Outcome<wgpu::Buffer> {
    let corners = (0..QUADS_AT_ONCE).flat_map(|quad| QUAD_CORNERS.map(|corner| (4 * quad + corner) as u16));
    let indices = Vec::from_iter(corners);
    let buffer = gpu.buffer(size_of_val(&indices[..]) as u64, Usage::INDEX | Usage::COPY_DST)?;
    gpu.write_buffer(&buffer, 0, cast_slice(&indices)).map(|()| buffer)
}

impl Gpu {
    /// Binds the slots, the quads and the rows, none of which is empty.
    pub(super) fn geometry_group(&self, buffers: [wgpu::BufferSlice; 3]) -> wgpu::BindGroup {
        let resources = buffers.map(|slice| slice.try_into().expect("no buffer is empty"));
        self.bind_group(&self.pipelines.geometry_layout, (0..).zip(resources))
    }

    pub(super) fn bind_group<'a>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: impl Iterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = resources.map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}
