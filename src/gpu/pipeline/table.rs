//! Arrays on the device that shaders read by index: in a buffer, or in the rows of a texture.

use wgpu::BufferUsages as Usage;

use super::data::DATA_TEXTURE_WIDTH;
use crate::gl::fault::Outcome;
use crate::gpu::device::{Gpu, Storage, copy_rows};

/// What holds the tables of the vertex stage, whose elements are four words each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableForm {
    Buffer,
    /// A storage texture, with the elements in rows. lavapipe reads a buffer a word and a lane at a time, which takes
    /// several times as long.
    DataTexture,
}

impl TableForm {
    /// The most tables of one shader.
    pub const MOST: u32 = 6;
    const ELEMENT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;

    pub(in crate::gpu) fn binding_type(self) -> wgpu::BindingType {
        match self {
            Self::Buffer => wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: true },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            Self::DataTexture => data_texture_type(Self::ELEMENT),
        }
    }
}

pub fn data_texture_type(format: wgpu::TextureFormat) -> wgpu::BindingType {
    let (access, view_dimension) = (wgpu::StorageTextureAccess::ReadOnly, wgpu::TextureViewDimension::D2);
    wgpu::BindingType::StorageTexture { access, format, view_dimension }
}

#[derive(Debug)]
pub enum Table {
    Buffer(wgpu::Buffer),
    DataTexture(wgpu::TextureView),
}

fn element_bytes(format: wgpu::TextureFormat) -> usize {
    format.block_copy_size(None).expect("a data texture has a colour format") as usize
}

/// Of the rows that hold so many bytes: whole ones, or a part of the first.
fn extent(format: wgpu::TextureFormat, bytes: usize) -> wgpu::Extent3d {
    let elements = bytes.div_ceil(element_bytes(format)) as u32;
    let (width, height) = (elements.min(DATA_TEXTURE_WIDTH), elements.div_ceil(DATA_TEXTURE_WIDTH));
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

impl Table {
    /// One for the vertex stage, in the form that the device prefers.
    pub fn new(gpu: &Gpu, bytes: usize) -> Outcome<Self> {
        match gpu.tuning.table_form {
            TableForm::Buffer => gpu.buffer(bytes as u64, Usage::STORAGE | Usage::COPY_DST).map(Self::Buffer),
            TableForm::DataTexture => Self::data_texture(gpu, bytes, TableForm::ELEMENT),
        }
    }

    /// `contents` are not empty.
    pub fn holding(gpu: &Gpu, contents: &[u8]) -> Outcome<Self> {
        let table = Self::new(gpu, contents.len())?;
        table.write(gpu, 0, contents).map(|()| table)
    }

    pub fn data_texture(gpu: &Gpu, bytes: usize, format: wgpu::TextureFormat) -> Outcome<Self> {
        gpu.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: extent(format, bytes),
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            Self::DataTexture(texture.create_view(&wgpu::TextureViewDescriptor::default()))
        })
    }

    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::DataTexture(view) => wgpu::BindingResource::TextureView(view),
        }
    }
}

impl Storage for Table {
    fn capacity(&self) -> usize {
        match self {
            Self::Buffer(buffer) => buffer.capacity(),
            Self::DataTexture(view) => {
                let texture = view.texture();
                texture.width() as usize * texture.height() as usize * element_bytes(texture.format())
            }
        }
    }

    fn another(&self, gpu: &Gpu, bytes: usize) -> Outcome<Self> {
        match self {
            Self::Buffer(buffer) => buffer.another(gpu, bytes).map(Self::Buffer),
            Self::DataTexture(view) => Self::data_texture(gpu, bytes, view.texture().format()),
        }
    }

    /// In a sheet, `start` is that of a row.
    fn write_parts<'a>(&self, gpu: &Gpu, start: usize, size: usize, parts: impl Iterator<Item = &'a [u8]>) -> Outcome {
        let texture = match self {
            Self::Buffer(buffer) => return buffer.write_parts(gpu, start, size, parts),
            Self::DataTexture(view) => view.texture(),
        };
        // The last row is copied whole. A second copy would need a barrier, at which lavapipe finishes all it has.
        let (extent, element) = (extent(texture.format(), size), element_bytes(texture.format()));
        let mut to = texture.as_image_copy();
        to.origin.y = (start / element) as u32 / DATA_TEXTURE_WIDTH;
        gpu.stage_parts((extent.width * extent.height) as usize * element, parts, |encoder, buffer, offset| {
            copy_rows(encoder, buffer, offset, to, [extent.width, extent.height])
        })
    }
}
