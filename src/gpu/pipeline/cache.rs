//! Turns keys into wgpu's pipelines, samplers and layouts.

use std::sync::OnceLock;

use parking_lot::Mutex;

use super::data::Uniform;
use super::key::{Clipping, PipelineKey, ShaderKey, TargetKey};
use super::modules::Modules;
use super::program::{FIRST_VERTEX_SLOT, ProgramCode};
use super::render_state::{color_target, compare, depth_stencil};
use super::sampling::SamplerKey;
use super::shaders;
use super::vertex_input::VertexBuffers;
use crate::cache::Cache;
use crate::gl::enums::{Face, Wrap};
use crate::gpu::device::{Device, TableForm, Tuning, bind_group_layout, workers};
use crate::gpu::software::DataTexture;

/// The tables of clip transforms, eye transforms and materials.
pub const ROW_TABLES: usize = 3;
/// lavapipe's fragments read a storage texture faster than a sampled one, and either faster than a buffer.
pub const IMAGE_WORD: wgpu::TextureFormat = wgpu::TextureFormat::R32Uint;

/// The most pipelines that are made at once. The cache holds far more, so none is dropped before its draw.
const MOST_AT_ONCE: usize = 64;

/// The most pipelines that are kept for deleted programs, in case they are linked again with the same source.
const MOST_RETIRED: usize = 16;

fn has_retired_program((key, _): &(PipelineKey, TargetKey)) -> bool {
    key.shader.vertex_program.iter().chain(&key.shader.fragment_program).any(ProgramCode::is_retired)
}

pub struct Pipelines {
    tuning: Tuning,
    pub shared_layout: wgpu::BindGroupLayout,
    /// For a shader that fetches its own vertices: the vertex vectors, the quads, and the streamed rows.
    geometry_layout: wgpu::BindGroupLayout,
    modules: Modules,
    pipelines: Mutex<Cache<(PipelineKey, TargetKey), wgpu::RenderPipeline>>,
    samplers: Mutex<Cache<SamplerKey, wgpu::Sampler>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, tuning: Tuning) -> Self {
        let table_form = tuning.table_form;
        let table = (wgpu::ShaderStages::VERTEX, table_form.binding_type());
        Self {
            tuning,
            shared_layout: shared_layout(device, table_form),
            geometry_layout: bind_group_layout(device, "geometry", (0..3).map(|binding| (binding, table))),
            modules: Modules::default(),
            pipelines: Mutex::new(Cache::new(2048)),
            samplers: Mutex::new(Cache::new(256)),
        }
    }

    /// The pipeline for `key`. If it has to be made, any new pipelines for the `next` draws are made in parallel. Adds
    /// the number made to `created`.
    pub fn get(
        &self,
        device: &wgpu::Device,
        key: &(PipelineKey, TargetKey),
        next: impl Iterator<Item = PipelineKey>,
        created: &mut u64,
    ) -> wgpu::RenderPipeline {
        let mut cache = self.pipelines.lock();
        if let Some(pipeline) = cache.get(key) {
            return pipeline;
        }
        if cache.keys().filter(|key| has_retired_program(key)).count() > MOST_RETIRED {
            cache.retain(|key, _| !has_retired_program(key));
        }
        let mut jobs = vec![(key.clone(), OnceLock::new())];
        for other in next.map(|other| (other, key.1.clone())) {
            if cache.get(&other).is_none() && jobs.iter().all(|job| job.0 != other) {
                jobs.push((other, OnceLock::new()));
            }
            if jobs.len() == MOST_AT_ONCE {
                break;
            }
        }
        drop(cache);
        *created += jobs.len() as u64;
        workers::for_each(&jobs, |(key, made)| {
            let pipeline = made.get_or_init(|| self.create(device, &key.0, &key.1));
            self.pipelines.lock().insert(key.clone(), pipeline.clone());
        });
        jobs.swap_remove(0).1.into_inner().expect("every job is done")
    }

    fn create(&self, device: &wgpu::Device, key: &PipelineKey, target: &TargetKey) -> wgpu::RenderPipeline {
        let (shader, render_state) = (&key.shader, &key.render_state);
        let mut constants = key.constants();
        constants.extend(self.tuning.hides_uniforms.then(|| ("HIDES_UNIFORMS".to_owned(), 1)));
        let sources =
            [("vertex", shaders::vertex(key, self.tuning.table_form)), ("fragment", shaders::fragment(key, target))];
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
            colors.push(Some(wgpu::ColorTargetState { blend, ..format.into() }));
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
            cache: None,
        })
    }

    /// Binds the tables of a shader that fetches its own vertices: the vectors, the quads and the rows.
    pub fn geometry_group(&self, device: &Device, tables: [wgpu::BindingResource; 3]) -> wgpu::BindGroup {
        device.bind_group("geometry", &self.geometry_layout, (0..).zip(tables))
    }

    pub fn sampler(&self, device: &wgpu::Device, key: SamplerKey) -> wgpu::Sampler {
        let [address_mode_u, address_mode_v, address_mode_w] = key.wrap.map(|wrap| match wrap {
            Wrap::Repeat => wgpu::AddressMode::Repeat,
            Wrap::MirroredRepeat => wgpu::AddressMode::MirrorRepeat,
            Wrap::ClampToEdge | Wrap::Clamp | Wrap::ClampToBorder => wgpu::AddressMode::ClampToEdge,
        });
        let filter = |linear| if linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
        self.samplers.lock().get_or_insert_with(&key, || {
            device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("sampler"),
                address_mode_u,
                address_mode_v,
                address_mode_w,
                mag_filter: filter(key.mag_filter.is_linear()),
                min_filter: filter(key.min_filter.is_linear()),
                mipmap_filter: match key.min_filter.mixes_levels() {
                    true => wgpu::MipmapFilterMode::Linear,
                    false => wgpu::MipmapFilterMode::Nearest,
                },
                lod_min_clamp: f32::from_bits(key.lod_range[0]),
                lod_max_clamp: f32::from_bits(key.lod_range[1]),
                anisotropy_clamp: key.anisotropy,
                compare: key.compare.map(compare),
                ..Default::default()
            })
        })
    }
}

fn shared_layout(device: &wgpu::Device, form: TableForm) -> wgpu::BindGroupLayout {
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
