//! Turns a key into a wgpu pipeline, on any thread.

use std::sync::Arc;

use super::key::{Clipping, FullKey};
use super::layouts::{destination_layout, shared_layout, texture_layout};
use super::modules::Modules;
use super::render_state::{color_target, depth_stencil};
use super::shaders;
use super::vertex_input::VertexBuffers;
use crate::gl::enums::Face;
use crate::gpu::device::{Device, bind_group_layout};

pub struct Compiler {
    pub device: Arc<Device>,
    pub shared_layout: wgpu::BindGroupLayout,
    /// For a shader that fetches its own vertices: the vertex vectors, the quads, and the streamed rows.
    pub geometry_layout: wgpu::BindGroupLayout,
    modules: Modules,
}

impl Compiler {
    pub fn new(device: Arc<Device>) -> Self {
        let table = (wgpu::ShaderStages::VERTEX, device.tuning.table_form.binding_type());
        Self {
            shared_layout: shared_layout(&device.raw, device.tuning.table_form),
            geometry_layout: bind_group_layout(&device.raw, "geometry", (0..3).map(|binding| (binding, table))),
            modules: Modules::default(),
            device,
        }
    }

    /// `cache` is the driver's own.
    pub fn compile(
        &self,
        key: &FullKey,
        cache: Option<&wgpu::PipelineCache>,
    ) -> Result<wgpu::RenderPipeline, wgpu::Error> {
        self.device.compile(|device| self.create(device, key, cache))
    }

    fn create(
        &self,
        device: &wgpu::Device,
        (key, target): &FullKey,
        cache: Option<&wgpu::PipelineCache>,
    ) -> wgpu::RenderPipeline {
        let (shader, render_state) = (&key.shader, &key.render_state);
        let mut constants = key.constants();
        constants.extend(self.device.tuning.hides_uniforms.then(|| ("HIDES_UNIFORMS".to_owned(), 1)));
        constants.extend(self.device.limits.unrolls_derivatives.then(|| ("UNROLLS_DERIVATIVES".to_owned(), 1)));
        let sources = [
            ("vertex", shaders::vertex(key, self.device.tuning.table_form)),
            ("fragment", shaders::fragment(key, target)),
        ];
        let [vertex, fragment] = sources.map(|(label, source)| self.modules.make(device, label, source, &constants));
        let buffers = VertexBuffers::new(key);
        let destinations = shader.logic_op.map(|_| destination_layout(device, target));
        let geometry = (!key.kinds.is_empty()).then_some(&self.geometry_layout);
        let groups =
            [Some(&self.shared_layout), Some(&texture_layout(device, shader)), geometry, destinations.as_ref()];
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("draw"),
            bind_group_layouts: &groups[..=groups.iter().rposition(Option::is_some).unwrap_or(0)],
            immediate_size: 0,
        });
        let mut colors = Vec::from_iter(target.colors.iter().map(|color| Some(color_target(render_state, color))));
        if let Some(format) = target.count_target {
            let sum = wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..wgpu::BlendComponent::REPLACE };
            let blend = Some(wgpu::BlendState { color: sum, alpha: sum });
            colors.resize(colors.len().max(1), None);
            let write_mask = if shader.is_counted { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
            colors.push(Some(wgpu::ColorTargetState { format, blend, write_mask }));
        }
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("draw"),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &vertex,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &buffers.layouts(),
            },
            primitive: wgpu::PrimitiveState {
                topology: if render_state.points {
                    wgpu::PrimitiveTopology::PointList
                } else {
                    wgpu::PrimitiveTopology::TriangleList
                },
                // The picture is upside down to wgpu, which reverses every winding.
                front_face: if render_state.clockwise_is_front { wgpu::FrontFace::Ccw } else { wgpu::FrontFace::Cw },
                cull_mode: render_state
                    .cull
                    .map(|face| if face == Face::Front { wgpu::Face::Front } else { wgpu::Face::Back }),
                unclipped_depth: shader.depth_clamp == Some(Clipping::Device),
                ..Default::default()
            },
            depth_stencil: target.depth_stencil.map(|format| depth_stencil(render_state, format)),
            multisample: wgpu::MultisampleState {
                count: target.samples,
                mask: u64::MAX,
                alpha_to_coverage_enabled: render_state.alpha_to_coverage && !target.colors.is_empty(),
            },
            fragment: Some(wgpu::FragmentState {
                module: &fragment,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &colors,
            }),
            multiview_mask: None,
            cache,
        })
    }
}
