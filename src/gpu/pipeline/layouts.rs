//! The layouts of a draw's bind groups.

use super::data::Uniform;
use super::key::{ShaderKey, TargetKey};
use super::program::FIRST_VERTEX_SLOT;
use crate::gpu::device::{TableForm, bind_group_layout};
use crate::gpu::software::DataTexture;

/// The tables of clip transforms, eye transforms and materials.
pub const ROW_TABLES: usize = 3;
/// lavapipe's fragments read a storage texture faster than a sampled one, and either faster than a buffer.
pub const IMAGE_WORD: wgpu::TextureFormat = wgpu::TextureFormat::R32Uint;

pub fn shared_layout(device: &wgpu::Device, form: TableForm) -> wgpu::BindGroupLayout {
    use wgpu::ShaderStages as Stages;
    let buffer = |ty, has_dynamic_offset| wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None };
    let (vertex, fragment, both) = (Stages::VERTEX, Stages::FRAGMENT, Stages::VERTEX_FRAGMENT);
    let uniforms: [Stages; Uniform::COUNT] = [both, vertex, vertex, fragment, both, vertex, both];
    let uniforms = uniforms.map(|stages| (stages, buffer(wgpu::BufferBindingType::Uniform, true)));
    let tables = [(vertex, form.binding_type()); ROW_TABLES];
    let others = [(fragment, DataTexture::binding_type(IMAGE_WORD)), (vertex, TableForm::Buffer.binding_type())];
    bind_group_layout(device, "batch", (0..).zip(uniforms.into_iter().chain(tables).chain(others)))
}

/// Binds the image of each texture slot in use, and then its sampler if it has one.
pub fn texture_layout(device: &wgpu::Device, shader: &ShaderKey) -> wgpu::BindGroupLayout {
    let bindings = shader.units.iter().filter_map(|(slot, key)| {
        let stage = if slot < FIRST_VERTEX_SLOT { wgpu::ShaderStages::FRAGMENT } else { wgpu::ShaderStages::VERTEX };
        let both = [key.method?.texture_type()].into_iter().chain(key.method?.sampler_type());
        Some((2 * slot as u32..).zip(both.map(move |(_, ty)| (stage, ty))))
    });
    bind_group_layout(device, "textures", bindings.flatten())
}

pub fn unfiltered_texture(samples: u32) -> wgpu::BindingType {
    wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: false },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: samples > 1,
    }
}

/// The snapshots of the colour buffers, for a logic op.
pub fn destination_layout(device: &wgpu::Device, target: &TargetKey) -> wgpu::BindGroupLayout {
    let snapshot = unfiltered_texture(target.samples);
    bind_group_layout(
        device,
        "logic op snapshots",
        (0..).zip(target.colors.iter().map(|_| (wgpu::ShaderStages::FRAGMENT, snapshot))),
    )
}
