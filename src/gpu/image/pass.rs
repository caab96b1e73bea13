//! Beginning render passes.

use glam::Vec4;
use smallvec::SmallVec;

use crate::gl::rect::Rect;
use crate::gpu::device::Encoder;

/// Values that fill whole buffers before the first draw.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub color: Option<Vec4>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

/// The attachments of a render pass. Their contents are kept, unless they are cleared.
#[derive(Default)]
pub struct Pass<'a> {
    pub colors: SmallVec<[&'a wgpu::TextureView; 4]>,
    /// The image that the pass's single colour buffer is resolved to.
    pub resolve_target: Option<&'a wgpu::TextureView>,
    pub depth_stencil: Option<&'a wgpu::TextureView>,
    pub clear: Clear,
    pub queries: Option<&'a wgpu::QuerySet>,
    /// The count target of emulated queries. It follows the colour buffers, is never the first, and is cleared to zero.
    pub count_target: Option<&'a wgpu::TextureView>,
}

impl<'a> Pass<'a> {
    pub fn onto(view: &'a wgpu::TextureView) -> Self {
        match view.texture().format().is_depth_stencil_format() {
            true => Self { depth_stencil: Some(view), ..Self::default() },
            false => Self { colors: [view].into_iter().collect(), ..Self::default() },
        }
    }

    pub fn begin<'e>(self, encoder: &'e mut Encoder, label: &str) -> wgpu::RenderPass<'e> {
        fn ops<T>(clear: Option<T>) -> wgpu::Operations<T> {
            wgpu::Operations {
                load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: wgpu::StoreOp::Store,
            }
        }
        let Self { colors, resolve_target, depth_stencil, clear, queries, count_target } = self;
        let color = |view, resolve_target, clear: Option<Vec4>| {
            let ops = ops(clear.map(wgpu_color));
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops })
        };
        let mut colors =
            SmallVec::<[_; 4]>::from_iter(colors.into_iter().map(|view| color(view, resolve_target, clear.color)));
        if let Some(view) = count_target {
            colors.resize(colors.len().max(1), None);
            colors.push(color(view, None, Some(Vec4::ZERO)));
        }
        encoder.passes += 1;
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(label),
            color_attachments: &colors,
            depth_stencil_attachment: depth_stencil.map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(ops(clear.depth)),
                stencil_ops: view.texture().format().has_stencil_aspect().then(|| ops(clear.stencil.map(u32::from))),
            }),
            occlusion_query_set: queries,
            ..Default::default()
        })
    }
}

pub fn wgpu_color(color: Vec4) -> wgpu::Color {
    let [r, g, b, a] = color.as_dvec4().to_array();
    wgpu::Color { r, g, b, a }
}

pub fn set_scissor(pass: &mut wgpu::RenderPass, rect: Rect) {
    let [width, height] = rect.size();
    pass.set_scissor_rect(rect.left as u32, rect.bottom as u32, width, height);
}
