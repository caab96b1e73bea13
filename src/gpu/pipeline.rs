//! Turns keys into wgpu's pipelines, samplers and layouts.

use std::sync::OnceLock;

use parking_lot::Mutex;

use super::attachment::{COLOR_FORMAT, DEPTH_FORMAT};
use super::data::{Rows, Uniform};
use super::key::*;
use super::shaders;
use crate::cache::Cache;
use crate::gl::attribute::Layout;
use crate::gl::enums::{BlendEquation, BlendFactor, Compare, Face, StencilOp, Wrap};

const SLOT: u64 = size_of::<glam::Vec4>() as u64;
/// Where the fixed-function vertex shader takes its rows.
const ROWS_LOCATION: u32 = 1;
/// The tables of the vertex stage, then the two buffers of the fragment stage.
pub const STORAGE_BUFFERS: usize = 5;

pub struct Pipelines {
    pub shared_layout: wgpu::BindGroupLayout,
    /// By interface.
    pub texture_layouts: [wgpu::BindGroupLayout; 4],
    vertex: OnceLock<wgpu::ShaderModule>,
    clipped_vertex: OnceLock<wgpu::ShaderModule>,
    fragment: OnceLock<wgpu::ShaderModule>,
    pipelines: Mutex<Cache<(PipelineKey, Feed, TargetKey), wgpu::RenderPipeline>>,
    samplers: Mutex<Cache<SamplerKey, wgpu::Sampler>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            shared_layout: shared_layout(device),
            texture_layouts: Interface::ALL.map(|interface| texture_layout(device, interface)),
            vertex: OnceLock::new(),
            clipped_vertex: OnceLock::new(),
            fragment: OnceLock::new(),
            pipelines: Mutex::new(Cache::new(256)),
            samplers: Mutex::new(Cache::new(256)),
        }
    }

    /// Also adds 1 to `created` if the pipeline is new.
    pub fn get(
        &self,
        device: &wgpu::Device,
        key: &(PipelineKey, Feed, TargetKey),
        created: &mut u64,
    ) -> wgpu::RenderPipeline {
        self.pipelines.lock().get_or_insert_with(key, || {
            *created += 1;
            self.create(device, &key.0, key.1, key.2)
        })
    }

    fn create(&self, device: &wgpu::Device, key: &PipelineKey, feed: Feed, target: TargetKey) -> wgpu::RenderPipeline {
        let (shader, fixed) = (&key.shader, &key.fixed);
        let interface = shader.interface();
        let constants = shader.constants();
        let constants: Vec<(&str, f64)> = constants.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        let module = |program: &Option<ProgramCode>, prelude, (cell, fixed): (&OnceLock<_>, _), entry_point| {
            let (cell, source) = match program {
                Some(ProgramCode(code)) => (&code.module, [prelude, code.wgsl.as_str()]),
                None => (cell, [fixed, ""]),
            };
            shaders::dump(&source, entry_point, &constants);
            cell.get_or_init(|| shaders::compile(device, &source.concat())).clone()
        };
        let (fixed_vertex, vertex_entry) = match shader.clipped {
            true => ((&self.clipped_vertex, shaders::CLIPPED_VERTEX), "clipped"),
            false => ((&self.vertex, shaders::VERTEX), interface.entry_point()),
        };
        let writes_depth = shader.writes_depth() && target.depth_stencil;
        let fragment_entry = if writes_depth { "full_with_depth" } else { interface.entry_point() };
        let vertex = module(&shader.vertex_program, shaders::VERTEX_PRELUDE, fixed_vertex, vertex_entry);
        let fixed_fragment = (&self.fragment, shaders::FRAGMENT);
        let fragment = module(&shader.fragment_program, shaders::FRAGMENT_PRELUDE, fixed_fragment, fragment_entry);

        let options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let buffers = VertexBuffers::new(key, feed);
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: None,
            bind_group_layouts: &[Some(&self.shared_layout), Some(&self.texture_layouts[interface as usize])],
            immediate_size: 0,
        });
        let color = target.color.then(|| color_target(fixed));
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &vertex,
                entry_point: Some(vertex_entry),
                compilation_options: options.clone(),
                buffers: &buffers.layouts(),
            },
            primitive: wgpu::PrimitiveState {
                topology: if fixed.points {
                    wgpu::PrimitiveTopology::PointList
                } else {
                    wgpu::PrimitiveTopology::TriangleList
                },
                // The picture is upside down to wgpu, which reverses every winding.
                front_face: if fixed.clockwise_is_front { wgpu::FrontFace::Ccw } else { wgpu::FrontFace::Cw },
                cull_mode: fixed
                    .cull
                    .map(|face| if face == Face::Front { wgpu::Face::Front } else { wgpu::Face::Back }),
                ..Default::default()
            },
            depth_stencil: target.depth_stencil.then(|| depth_stencil(fixed)),
            multisample: wgpu::MultisampleState {
                count: target.samples,
                mask: !u64::from(fixed.masked_samples),
                alpha_to_coverage_enabled: fixed.alpha_to_coverage && target.color,
            },
            fragment: Some(wgpu::FragmentState {
                module: &fragment,
                entry_point: Some(fragment_entry),
                compilation_options: options,
                targets: if target.color { std::slice::from_ref(&color) } else { &[] },
            }),
            multiview_mask: None,
            cache: None,
        })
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
                ..Default::default()
            })
        })
    }
}

fn bind_group_layout(
    device: &wgpu::Device,
    bindings: impl Iterator<Item = (wgpu::ShaderStages, wgpu::BindingType)>,
) -> wgpu::BindGroupLayout {
    let entries: Vec<_> = (0..)
        .zip(bindings)
        .map(|(binding, (visibility, ty))| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
        .collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

fn shared_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    use wgpu::ShaderStages as Stages;
    let buffer = |ty, has_dynamic_offset| wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None };
    let (vertex, fragment, both) = (Stages::VERTEX, Stages::FRAGMENT, Stages::VERTEX_FRAGMENT);
    let uniforms: [Stages; Uniform::COUNT] = [both, vertex, both, vertex, vertex, fragment];
    let storage: [Stages; STORAGE_BUFFERS] = [vertex, vertex, vertex, fragment, fragment];
    let uniforms = uniforms.map(|stages| (stages, buffer(wgpu::BufferBindingType::Uniform, true)));
    let storage = storage.map(|stages| (stages, buffer(wgpu::BufferBindingType::Storage { read_only: true }, false)));
    bind_group_layout(device, uniforms.into_iter().chain(storage))
}

/// For each unit a sampler, a 2D array and a 3D texture; the lean interface has no 3D texture.
fn texture_layout(device: &wgpu::Device, interface: Interface) -> wgpu::BindGroupLayout {
    let texture = |view_dimension| wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: true },
        view_dimension,
        multisampled: false,
    };
    let unit = [
        wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
        texture(wgpu::TextureViewDimension::D2Array),
        texture(wgpu::TextureViewDimension::D3),
    ];
    let bindings = unit.into_iter().cycle().take(texture_bindings(interface));
    bind_group_layout(device, bindings.map(|ty| (wgpu::ShaderStages::FRAGMENT, ty)))
}

pub fn texture_bindings(interface: Interface) -> usize {
    if interface == Interface::Textured { 2 } else { 3 * interface.units() }
}

struct VertexBuffers {
    stored: Layout,
    attributes: [Vec<wgpu::VertexAttribute>; 2],
    second_stride: u64,
    second_step: wgpu::VertexStepMode,
}

impl VertexBuffers {
    fn new(key: &PipelineKey, feed: Feed) -> Self {
        let (stored, second_step) = match feed {
            Feed::Stream => (key.inputs, wgpu::VertexStepMode::Vertex),
            Feed::Resident(layout) => (layout, wgpu::VertexStepMode::Instance),
        };
        let inherited = key.inputs.without(stored);
        let float4 = |slot: usize, shader_location| wgpu::VertexAttribute {
            format: wgpu::VertexFormat::Float32x4,
            offset: slot as u64 * SLOT,
            shader_location,
        };
        let mut attributes = [Vec::new(), Vec::new()];
        for input in key.inputs.iter() {
            attributes[0].extend(stored.offset(input).map(|slot| float4(slot, input.location())));
            attributes[1].extend(inherited.offset(input).map(|slot| float4(slot + 1, input.location())));
        }
        let program = key.shader.vertex_program.as_ref();
        if let Some(shader_location) = program.map_or(Some(ROWS_LOCATION), |code| code.0.rows_location) {
            attributes[1].push(wgpu::VertexAttribute {
                format: wgpu::VertexFormat::Uint16x4,
                offset: 0,
                shader_location,
            });
        }
        if program.is_none() {
            // Inputs that the entry point declares and the state leaves unused.
            let declared: &[u32] = match key.shader.interface() {
                Interface::Plain | Interface::Textured => &[2, 3, 8],
                Interface::Common | Interface::Full => &[2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15],
            };
            let unused =
                declared.iter().filter(|&&location| key.inputs.iter().all(|input| input.location() != location));
            attributes[0].extend(unused.map(|&location| float4(0, location)));
        }
        let second_stride = match feed {
            Feed::Stream => size_of::<Rows>() as u64,
            Feed::Resident(_) => (1 + inherited.stride() as u64) * SLOT,
        };
        Self { stored, attributes, second_stride, second_step }
    }

    fn layouts(&self) -> [Option<wgpu::VertexBufferLayout<'_>>; 2] {
        let layout = |array_stride, step_mode, attributes| {
            Some(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
        };
        [
            layout(self.stored.stride() as u64 * SLOT, wgpu::VertexStepMode::Vertex, &self.attributes[0]),
            layout(self.second_stride, self.second_step, &self.attributes[1]),
        ]
    }
}

fn color_target(fixed: &FixedKey) -> wgpu::ColorTargetState {
    let component = |(source, destination, equation): BlendHalf| wgpu::BlendComponent {
        src_factor: blend_factor(source),
        dst_factor: blend_factor(destination),
        operation: match equation {
            BlendEquation::Add => wgpu::BlendOperation::Add,
            BlendEquation::Subtract => wgpu::BlendOperation::Subtract,
            BlendEquation::ReverseSubtract => wgpu::BlendOperation::ReverseSubtract,
            BlendEquation::Min => wgpu::BlendOperation::Min,
            BlendEquation::Max => wgpu::BlendOperation::Max,
        },
    };
    let channels =
        [wgpu::ColorWrites::RED, wgpu::ColorWrites::GREEN, wgpu::ColorWrites::BLUE, wgpu::ColorWrites::ALPHA];
    wgpu::ColorTargetState {
        format: COLOR_FORMAT,
        blend: fixed.blend.map(|[color, alpha]| wgpu::BlendState { color: component(color), alpha: component(alpha) }),
        write_mask: channels
            .into_iter()
            .zip(fixed.write_mask)
            .filter_map(|(channel, on)| on.then_some(channel))
            .collect(),
    }
}

/// The draw's blend constant holds the alpha in every channel when GL's factor asks for that.
fn blend_factor(factor: BlendFactor) -> wgpu::BlendFactor {
    use wgpu::BlendFactor as To;
    match factor {
        BlendFactor::Zero => To::Zero,
        BlendFactor::One => To::One,
        BlendFactor::SrcColor => To::Src,
        BlendFactor::OneMinusSrcColor => To::OneMinusSrc,
        BlendFactor::DstColor => To::Dst,
        BlendFactor::OneMinusDstColor => To::OneMinusDst,
        BlendFactor::SrcAlpha => To::SrcAlpha,
        BlendFactor::OneMinusSrcAlpha => To::OneMinusSrcAlpha,
        BlendFactor::DstAlpha => To::DstAlpha,
        BlendFactor::OneMinusDstAlpha => To::OneMinusDstAlpha,
        BlendFactor::ConstantColor | BlendFactor::ConstantAlpha => To::Constant,
        BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha => To::OneMinusConstant,
        BlendFactor::SrcAlphaSaturate => To::SrcAlphaSaturated,
    }
}

pub fn depth_stencil(fixed: &FixedKey) -> wgpu::DepthStencilState {
    let stencil = fixed.stencil.map(|key| {
        let [front, back] = key.sides.map(|(func, ops)| {
            let [mut fail_op, depth_fail_op, mut pass_op] = ops.map(stencil_operation);
            // Vulkan wants a reference for every stencil test, but wgpu sets it only for one that seems to use it. So
            // an outcome that cannot happen does.
            match func {
                Compare::Always => fail_op = wgpu::StencilOperation::Replace,
                Compare::Never => pass_op = wgpu::StencilOperation::Replace,
                _ => {}
            }
            wgpu::StencilFaceState { compare: compare(func), fail_op, depth_fail_op, pass_op }
        });
        wgpu::StencilState { front, back, read_mask: key.read_mask.into(), write_mask: key.write_mask.into() }
    });
    let (constant, slope_scale) = (fixed.depth_bias.0, f32::from_bits(fixed.depth_bias.1));
    wgpu::DepthStencilState {
        format: DEPTH_FORMAT,
        depth_write_enabled: Some(fixed.depth_write),
        depth_compare: Some(compare(fixed.depth_test.unwrap_or(Compare::Always))),
        stencil: stencil.unwrap_or_default(),
        bias: wgpu::DepthBiasState { constant, slope_scale, clamp: 0.0 },
    }
}

fn compare(func: Compare) -> wgpu::CompareFunction {
    use wgpu::CompareFunction as To;
    match func {
        Compare::Never => To::Never,
        Compare::Less => To::Less,
        Compare::Equal => To::Equal,
        Compare::Lequal => To::LessEqual,
        Compare::Greater => To::Greater,
        Compare::NotEqual => To::NotEqual,
        Compare::Gequal => To::GreaterEqual,
        Compare::Always => To::Always,
    }
}

fn stencil_operation(op: StencilOp) -> wgpu::StencilOperation {
    use wgpu::StencilOperation as To;
    match op {
        StencilOp::Keep => To::Keep,
        StencilOp::Zero => To::Zero,
        StencilOp::Replace => To::Replace,
        StencilOp::Incr => To::IncrementClamp,
        StencilOp::Decr => To::DecrementClamp,
        StencilOp::Invert => To::Invert,
        StencilOp::IncrWrap => To::IncrementWrap,
        StencilOp::DecrWrap => To::DecrementWrap,
    }
}
