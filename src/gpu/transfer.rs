//! Copies between images, by drawing with shaders/transfer.wgsl. Each is submitted at once.

use std::sync::OnceLock;

use foldhash::HashMap;
use glam::Vec2;
use parking_lot::Mutex;

use super::attachment::{COLOR_FORMAT, begin_pass, set_scissor};
use super::key::{FixedKey, SamplerKey, StencilKey};
use super::{Attachment, Gpu, data, pipeline, shaders};
use crate::error::Error;
use crate::gl::enums::{Compare, Filter, StencilOp, Wrap};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;

/// Which pixels a copy writes, and where in the source each comes from.
#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    /// Inside the target.
    pub rect: Rect,
    pub scale: Vec2,
    pub offset: Vec2,
    pub filter: Filter,
}

impl Mapping {
    /// Pixel for pixel, with the source's `from` landing on the lower left corner of `rect`.
    pub fn shifted(rect: Rect, from: [i32; 2]) -> Self {
        let offset = Vec2::new((from[0] - rect.left) as f32, (from[1] - rect.bottom) as f32);
        Self { rect, scale: Vec2::ONE, offset, filter: Filter::Nearest }
    }

    /// Between GL's row order and everyone else's.
    pub fn flipped(size: [u32; 2]) -> Self {
        Self {
            scale: Vec2::new(1.0, -1.0),
            offset: Vec2::new(0.0, size[1] as f32),
            ..Self::shifted(Rect::of_size(size), [0, 0])
        }
    }
}

/// For each channel of the result, the source's channel that it takes, or [`Self::ZERO`] or [`Self::ONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Channels(pub [usize; 4]);

impl Channels {
    pub const ZERO: usize = 4;
    pub const ONE: usize = 5;
    pub const RGBA: Self = Self([0, 1, 2, 3]);
    pub const OPAQUE: Self = Self([0, 1, 2, Self::ONE]);

    #[inline]
    pub fn apply(self, [r, g, b, a]: super::Texel) -> super::Texel {
        let sources = [r, g, b, a, 0, 255];
        self.0.map(|channel| sources[channel])
    }

    pub fn apply_to_all(self, texels: &mut [super::Texel]) {
        match self {
            Self::RGBA => {}
            Self::OPAQUE => texels.iter_mut().for_each(|texel| texel[3] = 255),
            _ => texels.iter_mut().for_each(|texel| *texel = self.apply(*texel)),
        }
    }

    /// Applies these channels and then `next`.
    pub fn then(self, next: Self) -> Self {
        Self(next.0.map(|channel| self.0.get(channel).copied().unwrap_or(channel)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Color {
        format: wgpu::TextureFormat,
        from_srgb: bool,
        channels: Channels,
    },
    PackDepth {
        multisampled: bool,
    },
    /// Writes depth if asked, and zeros the stencil bits of the mask.
    Depth {
        write: bool,
        stencil_mask: u8,
    },
    StencilBit(u8),
}

#[derive(Default)]
pub struct Transfers {
    module: OnceLock<wgpu::ShaderModule>,
    /// Bounded by the few operations there are.
    pipelines: Mutex<HashMap<(Operation, u32), wgpu::RenderPipeline>>,
}

impl Gpu {
    fn transfer_pipeline(&self, operation: Operation, samples: u32) -> wgpu::RenderPipeline {
        let create = || {
            let module = self.transfers.module.get_or_init(|| shaders::compile(&self.device, shaders::TRANSFER));
            let stencil = |depth_write, op, write_mask| FixedKey {
                depth_write,
                stencil: Some(StencilKey { sides: [(Compare::Always, [op; 3]); 2], read_mask: 0xff, write_mask }),
                ..FixedKey::default()
            };
            let (entry_point, format, fixed) = match operation {
                Operation::Color { format, .. } => ("copy_color", Some(format), None),
                Operation::PackDepth { multisampled: false } => ("pack_depth", Some(COLOR_FORMAT), None),
                Operation::PackDepth { multisampled: true } => ("pack_first_sample", Some(COLOR_FORMAT), None),
                Operation::Depth { write, stencil_mask } => {
                    ("write_depth", None, Some(stencil(write, StencilOp::Zero, stencil_mask)))
                }
                Operation::StencilBit(bit) => {
                    ("keep_stencil_bit", None, Some(stencil(false, StencilOp::Replace, 1 << bit)))
                }
            };
            let constants = match operation {
                Operation::Color { format, from_srgb, channels } => vec![
                    ("CHANNELS", u32::from_le_bytes(channels.0.map(|channel| channel as u8)).into()),
                    ("SOURCE_IS_SRGB", from_srgb.into()),
                    ("TARGET_IS_SRGB", format.has_srgb_suffix().into()),
                ],
                _ => Vec::new(),
            };
            let targets: Vec<_> = format.map(|format| Some(format.into())).into_iter().collect();
            self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(entry_point),
                layout: None,
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                primitive: wgpu::PrimitiveState::default(),
                depth_stencil: fixed.as_ref().map(pipeline::depth_stencil),
                multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(entry_point),
                    compilation_options: wgpu::PipelineCompilationOptions {
                        constants: &constants,
                        ..Default::default()
                    },
                    targets: &targets,
                }),
                multiview_mask: None,
                cache: None,
            })
        };
        self.transfers.pipelines.lock().entry((operation, samples)).or_insert_with(create).clone()
    }

    /// Covers the pass's scissor rectangle, with `resources` bound from `first_binding` on.
    fn draw_transfer(
        &self,
        pass: &mut wgpu::RenderPass,
        operation: Operation,
        samples: u32,
        first_binding: u32,
        resources: &[wgpu::BindingResource],
    ) {
        let pipeline = self.transfer_pipeline(operation, samples);
        let group =
            self.bind_group(&pipeline.get_bind_group_layout(0), (first_binding..).zip(resources.iter().cloned()));
        let instance = if let Operation::StencilBit(bit) = operation { bit.into() } else { 0 };
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..3, instance..instance + 1);
    }

    fn transfer_uniforms(&self, mapping: Mapping) -> Outcome<wgpu::Buffer> {
        let uniforms = data::Transfer { scale: mapping.scale.into(), offset: mapping.offset.into() };
        let buffer =
            self.buffer(size_of_val(&uniforms) as u64, wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST)?;
        self.write_buffer(&buffer, 0, bytemuck::bytes_of(&uniforms)).map(|()| buffer)
    }

    pub(super) fn pack_depth_stencil(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &Attachment,
        target: &Attachment,
        rect: Rect,
    ) {
        let views = [wgpu::TextureAspect::DepthOnly, wgpu::TextureAspect::StencilOnly]
            .map(|aspect| source.texture().create_view(&wgpu::TextureViewDescriptor { aspect, ..Default::default() }));
        let multisampled = source.samples() > 1;
        let mut pass = begin_pass(encoder, Some((target.view(), None)), None);
        set_scissor(&mut pass, rect);
        let resources = views.each_ref().map(wgpu::BindingResource::TextureView);
        self.draw_transfer(
            &mut pass,
            Operation::PackDepth { multisampled },
            1,
            if multisampled { 5 } else { 3 },
            &resources,
        );
    }

    fn encode_color_copy(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &wgpu::TextureView,
        target: &wgpu::TextureView,
        mapping: Mapping,
        channels: Channels,
    ) -> Outcome {
        let uniforms = self.transfer_uniforms(mapping)?;
        let filter = mapping.filter;
        let key = SamplerKey {
            wrap: [Wrap::ClampToEdge; 3],
            mag_filter: filter,
            min_filter: filter,
            lod_range: [0; 2],
            anisotropy: 1,
        };
        let sampler = self.pipelines.sampler(&self.device, key);
        let resources = [
            uniforms.as_entire_binding(),
            wgpu::BindingResource::TextureView(source),
            wgpu::BindingResource::Sampler(&sampler),
        ];
        let operation = Operation::Color {
            format: target.texture().format(),
            from_srgb: source.texture().format().has_srgb_suffix(),
            channels,
        };
        let mut pass = begin_pass(encoder, Some((target, None)), None);
        set_scissor(&mut pass, mapping.rect);
        self.draw_transfer(&mut pass, operation, target.texture().sample_count(), 0, &resources);
        Ok(())
    }

    /// Texels of `source` that can be sampled while `target` is written.
    fn readable(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &Attachment,
        target: &Attachment,
    ) -> Outcome<Attachment> {
        let flat = source.flatten(self, encoder, Rect::of_size(source.size()))?;
        if flat != target {
            return Ok(flat.clone());
        }
        let copy = Attachment::new(self, flat.kind(), flat.size(), 1)?;
        flat.encode_copy(encoder, &copy);
        Ok(copy)
    }

    pub fn copy_color(
        &self,
        source: &Attachment,
        target: &Attachment,
        mapping: Mapping,
        channels: Channels,
    ) -> Outcome {
        if !mapping.rect.is_empty() {
            let mut encoder = self.encoder();
            let source = self.readable(&mut encoder, source, target)?;
            self.encode_color_copy(&mut encoder, source.view(), target.view_for_writing(), mapping, channels)?;
            self.submit(encoder);
        }
        Ok(())
    }

    /// Writes depth and the stencil bits of `stencil_mask`, from a depth buffer or from texels that hold them.
    pub fn copy_depth_stencil(
        &self,
        source: &Attachment,
        target: &Attachment,
        mapping: Mapping,
        depth: bool,
        stencil_mask: u8,
    ) -> Outcome {
        if mapping.rect.is_empty() {
            return Ok(());
        }
        let mut encoder = self.encoder();
        let source = self.readable(&mut encoder, source, target)?;
        let uniforms = self.transfer_uniforms(mapping)?;
        let resources = [uniforms.as_entire_binding(), wgpu::BindingResource::TextureView(source.view())];
        target.uses_stencil(stencil_mask != 0);
        let mut pass = begin_pass(&mut encoder, None, Some(target.view_for_writing()));
        set_scissor(&mut pass, mapping.rect);
        pass.set_stencil_reference(0xff);
        let bits = (0..8).filter(|bit| stencil_mask >> bit & 1 == 1).map(Operation::StencilBit);
        for operation in [Operation::Depth { write: depth, stencil_mask }].into_iter().chain(bits) {
            self.draw_transfer(&mut pass, operation, target.samples(), 0, &resources);
        }
        drop(pass);
        self.submit(encoder);
        Ok(())
    }

    /// Fails unless [`Self::export`] and, if the usage allows it, [`Self::import`] can work on the caller's texture.
    pub fn check_exportable(&self, texture: &wgpu::Texture) -> Result<(), Error> {
        let sample_type = texture.format().sample_type(None, Some(self.device.features()));
        let problem = match () {
            () if self.origin.is_some() => "the context was not built on the caller's device",
            () if !texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT) => {
                "it lacks RENDER_ATTACHMENT usage"
            }
            () if texture.dimension() != wgpu::TextureDimension::D2 || texture.sample_count() != 1 => {
                "it is not 2D with one sample"
            }
            () if sample_type != Some(wgpu::TextureSampleType::Float { filterable: true }) => {
                "its format is not of filterable colours"
            }
            () => return Ok(()),
        };
        Err(Error::Texture(problem))
    }

    /// Copies `source` to the first level and layer of a texture of the same size in wgpu's row order.
    pub fn export(&self, source: &Attachment, target: &wgpu::Texture, channels: Channels) -> Outcome {
        let mut encoder = self.encoder();
        let flat = source.flatten(self, &mut encoder, Rect::of_size(source.size()))?;
        let mut mapping = Mapping::flipped(source.size());
        mapping.rect = mapping.rect.intersect(Rect::of_size([target.width(), target.height()]));
        self.encode_color_copy(&mut encoder, flat.view(), &first_image(target), mapping, channels)?;
        self.submit(encoder);
        Ok(())
    }

    /// The reverse of [`Self::export`].
    pub fn import(&self, source: &wgpu::Texture, target: &Attachment) -> Outcome {
        let mut encoder = self.encoder();
        let mapping = Mapping::flipped(target.size());
        self.encode_color_copy(&mut encoder, &first_image(source), target.view_for_writing(), mapping, Channels::RGBA)?;
        self.submit(encoder);
        Ok(())
    }
}

fn first_image(texture: &wgpu::Texture) -> wgpu::TextureView {
    texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(wgpu::TextureViewDimension::D2),
        mip_level_count: Some(1),
        array_layer_count: Some(1),
        ..Default::default()
    })
}
