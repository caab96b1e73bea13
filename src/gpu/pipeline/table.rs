//! Arrays on the device that shaders read by index.

use wgpu::BufferUsages as Usage;

use crate::gl::fault::Outcome;
use crate::gpu::device::{Buffer, Device, Storage, TableForm};
use crate::gpu::software::DataTexture;

/// The tables of the vertex stage have four words to an element.
const VERTEX_STAGE_ELEMENT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;

impl TableForm {
    pub(super) fn binding_type(self) -> wgpu::BindingType {
        match self {
            Self::Buffer => wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: true },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            Self::DataTexture => DataTexture::binding_type(VERTEX_STAGE_ELEMENT),
        }
    }
}

#[derive(Debug)]
pub enum Table {
    Buffer(Buffer),
    Texture(DataTexture),
}

impl Table {
    /// A table for the vertex stage, in the form that the device prefers.
    pub fn new(device: &Device, label: &'static str, bytes: usize) -> Outcome<Self> {
        match device.tuning.table_form {
            TableForm::Buffer => device.buffer(label, bytes as u64, Usage::STORAGE | Usage::COPY_DST).map(Self::Buffer),
            TableForm::DataTexture => DataTexture::new(device, label, bytes, VERTEX_STAGE_ELEMENT).map(Self::Texture),
        }
    }

    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::Texture(texture) => texture.binding(),
        }
    }
}

impl Storage for Table {
    fn capacity(&self) -> usize {
        match self {
            Self::Buffer(buffer) => buffer.capacity(),
            Self::Texture(texture) => texture.capacity(),
        }
    }

    fn another(&self, device: &Device, bytes: usize) -> Outcome<Self> {
        match self {
            Self::Buffer(buffer) => buffer.another(device, bytes).map(Self::Buffer),
            Self::Texture(texture) => texture.another(device, bytes).map(Self::Texture),
        }
    }

    fn write_parts<'a>(
        &self,
        device: &Device,
        start: usize,
        size: usize,
        parts: impl Iterator<Item = &'a [u8]>,
    ) -> Outcome {
        match self {
            Self::Buffer(buffer) => buffer.write_parts(device, start, size, parts),
            Self::Texture(texture) => texture.write_parts(device, start, size, parts),
        }
    }
}
