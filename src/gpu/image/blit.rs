//! Draws one image onto another, with shaders/blit.wgsl.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use glam::{IVec2, UVec2, Vec2, Vec4};
use parking_lot::Mutex;
use smallvec::SmallVec;

use super::formats::Depth24;
use super::pass::{Clear, Pass, set_scissor};
use crate::gl::enums::{Compare, StencilOp};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::{Device, Encoder, Storage, bind_group_layout};
use crate::gpu::pipeline::key::{RenderState, StencilKey};
use crate::gpu::pipeline::{Modules, data, depth_stencil, shaders};
use crate::texel::Channels;

/// A linear sample would leave out a fifth or more of an odd axis this short, so its mipmap is filtered by area.
pub const LONGEST_BY_AREA: u32 = 5;

/// How a scaled copy finds a pixel's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BlitFilter {
    Nearest,
    Linear,
    /// Linear, but by area on an axis of the source that is no longer than [`LONGEST_BY_AREA`].
    Area,
}

/// Which pixels a copy writes, and where in the source each comes from.
#[derive(Clone, Copy, Debug)]
pub struct BlitRegion {
    /// Lies inside the target.
    pub rect: Rect,
    pub scale: Vec2,
    pub offset: Vec2,
    pub filter: BlitFilter,
}

impl BlitRegion {
    /// Pixel for pixel, with the source's `from` landing on the lower left corner of `rect`.
    pub fn shifted(rect: Rect, from: [i32; 2]) -> Self {
        let offset = Vec2::new((from[0] - rect.left) as f32, (from[1] - rect.bottom) as f32);
        Self { rect, scale: Vec2::ONE, offset, filter: BlitFilter::Nearest }
    }

    /// From a mipmap level to the next.
    pub fn of_mipmap(source: [u32; 2], target: [u32; 2]) -> Self {
        let has_short_axis = source.iter().any(|side| (3..=LONGEST_BY_AREA).contains(side));
        Self {
            rect: Rect::of_size(target),
            scale: UVec2::from(source).as_vec2() / UVec2::from(target).as_vec2(),
            offset: Vec2::ZERO,
            filter: if has_short_axis { BlitFilter::Area } else { BlitFilter::Linear },
        }
    }

    /// Turns a whole image upside down, between GL's row order and that of windows and files.
    pub fn flipped(size: [u32; 2]) -> Self {
        Self {
            scale: Vec2::new(1.0, -1.0),
            offset: Vec2::new(0.0, size[1] as f32),
            ..Self::shifted(Rect::of_size(size), [0, 0])
        }
    }

    /// The pixels of the source that are read, and one more all round unless it is a plain shift.
    pub fn source_rect(&self) -> Rect {
        let Rect { left, bottom, right, top } = self.rect;
        let [a, b] =
            [[left, bottom], [right, top]].map(|corner| IVec2::from(corner).as_vec2() * self.scale + self.offset);
        let margin = f32::from(!self.is_shift());
        Rect::covered_by([a.min(b) - margin, a.max(b) + margin].map(|corner| corner.as_dvec2()))
    }

    pub fn is_shift(&self) -> bool {
        self.scale == Vec2::ONE && self.offset.fract() == Vec2::ZERO
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// With `averages`, the source's samples are averaged. Otherwise each is copied to the same sample, or only the
    /// first is taken.
    Color {
        channels: Channels,
        write_mask: wgpu::ColorWrites,
        averages: bool,
    },
    /// See [`Aspects::LinearColor`](super::Aspects::LinearColor).
    LinearColor {
        channels: Channels,
        decodes: bool,
        encodes: bool,
    },
    Depth,
    /// Zeros the bits of a mask.
    ZeroStencil(u8),
    /// Sets one bit where the source has it.
    StencilBit(u8),
}

impl Operation {
    pub fn color(channels: Channels) -> Self {
        Self::Color { channels, write_mask: wgpu::ColorWrites::ALL, averages: false }
    }
}

/// The aspect of an image that a blit reads.
pub struct Source {
    pub view: wgpu::TextureView,
    pub is_stencil: bool,
    /// Whether the depths need correcting: see [`Depth24::FixedReadHigh`](super::Depth24::FixedReadHigh).
    pub is_read_high: bool,
}

impl Source {
    /// The first level and layer of a texture; and of a depth buffer, either its stencil or its depths.
    pub fn new(texture: &wgpu::Texture, stencil: bool) -> Self {
        let aspect = match (texture.format().is_depth_stencil_format(), stencil) {
            (false, _) => wgpu::TextureAspect::All,
            (true, false) => wgpu::TextureAspect::DepthOnly,
            (true, true) => wgpu::TextureAspect::StencilOnly,
        };
        let is_stencil = aspect == wgpu::TextureAspect::StencilOnly;
        Self { view: image_view(texture, 0, 0, aspect), is_stencil, is_read_high: false }
    }
}

pub fn image_view(texture: &wgpu::Texture, level: u32, layer: u32, aspect: wgpu::TextureAspect) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        label: Some("one image"),
        dimension: Some(wgpu::TextureViewDimension::D2),
        aspect,
        base_mip_level: level,
        mip_level_count: Some(1),
        base_array_layer: layer,
        array_layer_count: Some(1),
        ..Default::default()
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    operation: Operation,
    filter: BlitFilter,
    /// These four describe the source.
    is_stencil: bool,
    is_read_high: bool,
    is_multisampled: bool,
    is_srgb: bool,
    /// These two describe the target.
    format: wgpu::TextureFormat,
    samples: u32,
}

/// Copies between images, by drawing where wgpu has no such copy.
pub struct Blitter {
    pub(super) device: Arc<Device>,
    modules: Modules,
    /// The few operations and formats bound the size of this cache.
    pipelines: Mutex<HashMap<Key, wgpu::RenderPipeline>>,
    pub(super) depth_24: OnceLock<Depth24>,
}

fn source_layout(device: &wgpu::Device, key: Key) -> wgpu::BindGroupLayout {
    use wgpu::TextureSampleType::{Float, Uint};
    let uniforms = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let source = wgpu::BindingType::Texture {
        sample_type: if key.is_stencil { Uint } else { Float { filterable: false } },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: key.is_multisampled,
    };
    bind_group_layout(device, "blit", (0..).zip([uniforms, source].map(|ty| (wgpu::ShaderStages::FRAGMENT, ty))))
}

fn create_pipeline(device: &wgpu::Device, modules: &Modules, key: Key) -> wgpu::RenderPipeline {
    let stencil = |op, write_mask| RenderState {
        stencil: Some(StencilKey { sides: [(Compare::Always, [op; 3]); 2], read_mask: 0xff, write_mask }),
        ..RenderState::default()
    };
    let packed = |channels: Channels| u32::from_le_bytes(channels.0.map(|channel| channel as u8));
    let mut constants = vec![("FROM_STENCIL", key.is_stencil.into()), ("READ_HIGH", key.is_read_high.into())];
    let (entry_point, color, render_state) = match key.operation {
        Operation::Color { channels, write_mask, averages } => {
            constants.extend([
                ("CHANNELS", packed(channels)),
                ("AVERAGES", averages.into()),
                ("LINEAR", (key.filter == BlitFilter::Linear).into()),
                ("LONGEST_BY_AREA", if key.filter == BlitFilter::Area { LONGEST_BY_AREA } else { 0 }),
                // An sRGB view converts on access, which is undone: GL's values must pass through unchanged.
                ("ENCODES", key.is_srgb.into()),
                ("DECODES", key.format.has_srgb_suffix().into()),
            ]);
            ("copy_color", Some(wgpu::ColorTargetState { write_mask, ..key.format.into() }), None)
        }
        Operation::LinearColor { channels, decodes, encodes } => {
            constants.extend([
                ("CHANNELS", packed(channels)),
                ("AVERAGES", (key.is_multisampled && key.samples == 1).into()),
                ("LINEAR", (key.filter == BlitFilter::Linear && !key.is_multisampled).into()),
                ("DECODES_TEXELS", decodes.into()),
                ("ENCODES", encodes.into()),
            ]);
            ("copy_color", Some(key.format.into()), None)
        }
        Operation::Depth => ("write_depth", None, Some(RenderState { depth_write: true, ..RenderState::default() })),
        Operation::ZeroStencil(mask) => ("keep_all", None, Some(stencil(StencilOp::Zero, mask))),
        Operation::StencilBit(bit) => {
            constants.push(("BIT", bit.into()));
            ("keep_stencil_bit", None, Some(stencil(StencilOp::Replace, 1 << bit)))
        }
    };
    let source = shaders::blit(key.is_stencil, key.is_multisampled, key.samples > 1);
    let module = &modules.make(device, "blit", source, &constants);
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some("blit"),
        bind_group_layouts: &[Some(&source_layout(device, key))],
        immediate_size: 0,
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(entry_point),
        layout: Some(&layout),
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        primitive: wgpu::PrimitiveState::default(),
        depth_stencil: render_state.map(|render_state| depth_stencil(&render_state, key.format)),
        multisample: wgpu::MultisampleState { count: key.samples, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(entry_point),
            compilation_options: Default::default(),
            targets: if color.is_some() { std::slice::from_ref(&color) } else { &[] },
        }),
        multiview_mask: None,
        cache: None,
    })
}

impl Blitter {
    pub(in crate::gpu) fn new(device: Arc<Device>) -> Self {
        Self { device, modules: Modules::default(), pipelines: Mutex::default(), depth_24: OnceLock::new() }
    }

    /// Records a pass with a draw for each operation.
    pub(in crate::gpu) fn blit(
        &self,
        encoder: &mut Encoder,
        source: &Source,
        target: &wgpu::TextureView,
        region: BlitRegion,
        operations: impl IntoIterator<Item = Operation>,
    ) -> Outcome {
        let block = data::Blit { scale: region.scale.into(), offset: region.offset.into() };
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let uniforms = self.device.buffer("blit region", size_of_val(&block) as u64, usage)?;
        uniforms.write(&self.device, 0, bytemuck::bytes_of(&block))?;

        let operations = SmallVec::<[_; 1]>::from_iter(operations);
        let size = target.texture().size();
        // What is all replaced need not be loaded; nor, if it is new, be cleared by wgpu in a pass of its own.
        let replaces_all = matches!(operations[..], [Operation::Color { write_mask: wgpu::ColorWrites::ALL, .. }])
            && region.rect == Rect::of_size([size.width, size.height])
            && self.device.tuning.clears_before_blits;
        let clear = Clear { color: replaces_all.then_some(Vec4::ZERO), ..Clear::default() };
        let mut pass = Pass { clear, ..Pass::onto(target) }.begin(encoder, "blit");
        set_scissor(&mut pass, region.rect);
        pass.set_stencil_reference(0xff);
        for operation in operations {
            let key = Key {
                operation,
                filter: if region.is_shift() { BlitFilter::Nearest } else { region.filter },
                is_stencil: source.is_stencil,
                is_read_high: source.is_read_high,
                is_multisampled: source.view.texture().sample_count() > 1,
                is_srgb: source.view.texture().format().has_srgb_suffix(),
                format: target.texture().format(),
                samples: target.texture().sample_count(),
            };
            let pipeline = self
                .pipelines
                .lock()
                .entry(key)
                .or_insert_with(|| create_pipeline(&self.device.raw, &self.modules, key))
                .clone();
            let resources = [uniforms.as_entire_binding(), wgpu::BindingResource::TextureView(&source.view)];
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(
                0,
                &self.device.bind_group("blit", &pipeline.get_bind_group_layout(0), (0..).zip(resources)),
                &[],
            );
            pass.draw(0..3, 0..1);
        }
        Ok(())
    }
}
