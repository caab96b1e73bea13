//! An array that is laid out in the rows of a storage texture. lavapipe reads a storage buffer a word and a SIMD lane at a
//! time, which takes several times as long as reading a texel.

use crate::gl::fault::Outcome;
use crate::gpu::device::{Device, Storage, copy_rows};

/// The elements in each row.
pub const DATA_TEXTURE_WIDTH: u32 = 2048;

#[derive(Debug)]
pub struct DataTexture {
    view: wgpu::TextureView,
    label: &'static str,
}

fn element_bytes(format: wgpu::TextureFormat) -> usize {
    format.block_copy_size(None).expect("a data texture has a colour format") as usize
}

/// The size of the rows that hold `bytes`: whole rows, or a part of the first.
fn rows_holding(format: wgpu::TextureFormat, bytes: usize) -> wgpu::Extent3d {
    let elements = bytes.div_ceil(element_bytes(format)) as u32;
    let width = elements.min(DATA_TEXTURE_WIDTH);
    let height = elements.div_ceil(DATA_TEXTURE_WIDTH);
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

impl DataTexture {
    pub fn new(device: &Device, label: &'static str, bytes: usize, format: wgpu::TextureFormat) -> Outcome<Self> {
        device.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: Some(label),
                size: rows_holding(format, bytes),
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            Self {
                view: texture.create_view(&wgpu::TextureViewDescriptor { label: Some(label), ..Default::default() }),
                label,
            }
        })
    }

    pub fn binding_type(format: wgpu::TextureFormat) -> wgpu::BindingType {
        let access = wgpu::StorageTextureAccess::ReadOnly;
        let view_dimension = wgpu::TextureViewDimension::D2;
        wgpu::BindingType::StorageTexture { access, format, view_dimension }
    }

    pub fn binding(&self) -> wgpu::BindingResource<'_> {
        wgpu::BindingResource::TextureView(&self.view)
    }
}

impl Storage for DataTexture {
    fn capacity(&self) -> usize {
        let texture = self.view.texture();
        texture.width() as usize * texture.height() as usize * element_bytes(texture.format())
    }

    fn another(&self, device: &Device, bytes: usize) -> Outcome<Self> {
        Self::new(device, self.label, bytes, self.view.texture().format())
    }

    /// `start` is the start of a row.
    fn write_parts<'a>(
        &self,
        device: &Device,
        start: usize,
        size: usize,
        parts: impl Iterator<Item = &'a [u8]>,
    ) -> Outcome {
        let texture = self.view.texture();
        // The last row is copied whole. A second copy would need a barrier, at which lavapipe finishes all earlier
        // drawing.
        let rows = rows_holding(texture.format(), size);
        let element = element_bytes(texture.format());
        let mut to = texture.as_image_copy();
        to.origin.y = (start / element) as u32 / DATA_TEXTURE_WIDTH;
        device.stage_parts((rows.width * rows.height) as usize * element, parts, |encoder, buffer, offset| {
            copy_rows(encoder, buffer, offset, to, [rows.width, rows.height])
        })
    }
}
