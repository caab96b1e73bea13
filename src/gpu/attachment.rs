//! Images that can be drawn to.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::Gpu;
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;

pub const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

/// Red, green, blue and alpha; or a 24-bit depth, least significant byte first, and then stencil.
pub type Texel = [u8; 4];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AttachmentKind {
    Color,
    DepthStencil,
}

/// A colour buffer, or a depth and stencil buffer. It starts as zeros. Clones are the same image.
#[derive(Clone, Debug)]
pub struct Attachment(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    texture: wgpu::Texture,
    view: wgpu::TextureView,
    version: AtomicU64,
    /// Until it is set, every stencil value is zero.
    has_stencil_values: AtomicBool,
    /// Where a multisampled or depth image is turned into plain texels.
    flattened: OnceLock<Attachment>,
}

impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Attachment {
    pub fn new(gpu: &Gpu, kind: AttachmentKind, [width, height]: [u32; 2], samples: u32) -> Outcome<Self> {
        use wgpu::TextureUsages as Usage;
        gpu.allocate(|device| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: samples,
                dimension: wgpu::TextureDimension::D2,
                format: if kind == AttachmentKind::Color { COLOR_FORMAT } else { DEPTH_FORMAT },
                usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            let view = texture.create_view(&wgpu::TextureViewDescriptor::default());
            Self(Arc::new(Inner {
                texture,
                view,
                version: AtomicU64::new(1),
                has_stencil_values: AtomicBool::new(false),
                flattened: OnceLock::new(),
            }))
        })
    }

    /// A colour image with these contents.
    pub fn with_texels(gpu: &Gpu, size: [u32; 2], texels: &[Texel]) -> Outcome<Self> {
        let image = Self::new(gpu, AttachmentKind::Color, size, 1)?;
        gpu.write_texture(image.texture().as_image_copy(), size, texels, size[0] as usize)?;
        Ok(image)
    }

    pub fn size(&self) -> [u32; 2] {
        [self.0.texture.width(), self.0.texture.height()]
    }

    pub fn samples(&self) -> u32 {
        self.0.texture.sample_count()
    }

    pub fn kind(&self) -> AttachmentKind {
        if self.0.texture.format() == COLOR_FORMAT { AttachmentKind::Color } else { AttachmentKind::DepthStencil }
    }

    /// Grows with every submitted write.
    pub fn version(&self) -> u64 {
        self.0.version.load(Ordering::Relaxed)
    }

    pub(super) fn texture(&self) -> &wgpu::Texture {
        &self.0.texture
    }

    pub(super) fn view(&self) -> &wgpu::TextureView {
        &self.0.view
    }

    pub(super) fn view_for_writing(&self) -> &wgpu::TextureView {
        self.0.version.fetch_add(1, Ordering::Relaxed);
        &self.0.view
    }

    /// Notes whether stencil is about to be written, and returns whether it ever has been.
    pub(super) fn uses_stencil(&self, is_written: bool) -> bool {
        self.0.has_stencil_values.fetch_or(is_written, Ordering::Relaxed) || is_written
    }

    /// An image whose `rect` will hold this one's texels, with a single sample, once `encoder` has run.
    pub(super) fn flatten(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, rect: Rect) -> Outcome<&Self> {
        if self.kind() == AttachmentKind::Color && self.samples() == 1 {
            return Ok(self);
        }
        let flat = match self.0.flattened.get() {
            Some(flat) => flat,
            None => {
                let flat = Self::new(gpu, AttachmentKind::Color, self.size(), 1)?;
                self.0.flattened.get_or_init(|| flat)
            }
        };
        match self.kind() {
            AttachmentKind::Color => drop(begin_pass(encoder, Some((self.view(), Some(flat.view()))), None)),
            AttachmentKind::DepthStencil => gpu.pack_depth_stencil(encoder, self, flat, rect),
        }
        Ok(flat)
    }

    /// Copies the whole image to another of the same kind, size and sample count.
    pub fn copy_to(&self, gpu: &Gpu, other: &Self) {
        let mut encoder = gpu.encoder();
        self.encode_copy(&mut encoder, other);
        gpu.submit(encoder);
    }

    pub(super) fn encode_copy(&self, encoder: &mut wgpu::CommandEncoder, other: &Self) {
        other.view_for_writing();
        other.uses_stencil(self.uses_stencil(false));
        encoder.copy_texture_to_texture(
            self.texture().as_image_copy(),
            other.texture().as_image_copy(),
            self.texture().size(),
        );
    }

    pub(super) fn copy_to_buffer(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        rect: Rect,
        buffer: &wgpu::Buffer,
        offset: u64,
        stride: u32,
    ) {
        let [width, height] = rect.size();
        let origin = wgpu::Origin3d { x: rect.left as u32, y: rect.bottom as u32, z: 0 };
        let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(stride), rows_per_image: None };
        encoder.copy_texture_to_buffer(
            wgpu::TexelCopyTextureInfo { origin, ..self.texture().as_image_copy() },
            wgpu::TexelCopyBufferInfo { buffer, layout },
            wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        );
    }
}

/// A pass that keeps its attachments' contents. The colour comes with what it resolves to.
pub(super) fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: Option<(&wgpu::TextureView, Option<&wgpu::TextureView>)>,
    depth_stencil: Option<&wgpu::TextureView>,
) -> wgpu::RenderPass<'a> {
    begin_clearing_pass(encoder, color, depth_stencil, super::Clear::default(), None)
}

pub(super) fn begin_clearing_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: Option<(&wgpu::TextureView, Option<&wgpu::TextureView>)>,
    depth_stencil: Option<&wgpu::TextureView>,
    clear: super::Clear,
    occlusion_query_set: Option<&wgpu::QuerySet>,
) -> wgpu::RenderPass<'a> {
    fn ops<T>(clear: Option<T>) -> wgpu::Operations<T> {
        wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store: wgpu::StoreOp::Store }
    }
    let color = color.map(|(view, resolve_target)| wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target,
        ops: ops(clear.color.map(wgpu_color)),
    });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: if color.is_some() { std::slice::from_ref(&color) } else { &[] },
        depth_stencil_attachment: depth_stencil.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(ops(clear.depth)),
            stencil_ops: Some(ops(clear.stencil.map(u32::from))),
        }),
        occlusion_query_set,
        ..Default::default()
    })
}

pub(super) fn wgpu_color(color: glam::Vec4) -> wgpu::Color {
    let [r, g, b, a] = color.as_dvec4().to_array();
    wgpu::Color { r, g, b, a }
}

pub(super) fn set_scissor(pass: &mut wgpu::RenderPass, rect: Rect) {
    let [width, height] = rect.size();
    pass.set_scissor_rect(rect.left as u32, rect.bottom as u32, width, height);
}

impl Gpu {
    pub(super) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> Outcome<wgpu::Buffer> {
        self.allocate(|device| {
            device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
        })
    }
}
