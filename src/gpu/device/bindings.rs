//! Bind groups and their layouts, from iterators of bindings.

use super::Device;

pub fn bind_group_layout(
    device: &wgpu::Device,
    label: &str,
    bindings: impl Iterator<Item = (u32, (wgpu::ShaderStages, wgpu::BindingType))>,
) -> wgpu::BindGroupLayout {
    let entries: Vec<_> = bindings
        .map(|(binding, (visibility, ty))| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
        .collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries: &entries })
}

impl Device {
    pub(in crate::gpu) fn bind_group<'a>(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: impl Iterator<Item = (u32, wgpu::BindingResource<'a>)>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = resources.map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.raw.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(label), layout, entries: &entries })
    }
}
