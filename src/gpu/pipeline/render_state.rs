//! Translates the [`RenderState`] of a key to wgpu's blend, depth and stencil state.

use super::key::{BlendHalf, ColorKey, RenderState};
use crate::gl::enums::{BlendEquation, BlendFactor, Compare, StencilOp};
use crate::texel::BaseFormat;

pub fn color_target(render_state: &RenderState, color: &ColorKey) -> wgpu::ColorTargetState {
    let component = |(source, destination, equation): BlendHalf| wgpu::BlendComponent {
        src_factor: blend_factor(source, color.seen.base),
        dst_factor: blend_factor(destination, color.seen.base),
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
        format: color.format,
        blend: render_state
            .blend
            .filter(|_| render_state.unblended >> color.output & 1 == 0)
            .map(|[color, alpha]| wgpu::BlendState { color: component(color), alpha: component(alpha) }),
        write_mask: channels
            .into_iter()
            .zip(render_state.write_mask.of(color.output.into()))
            .filter_map(|(channel, on)| on.then_some(channel))
            .collect(),
    }
}

/// The draw's blend constant holds the alpha in every channel when GL's factor asks for that.
fn blend_factor(factor: BlendFactor, base: BaseFormat) -> wgpu::BlendFactor {
    use wgpu::BlendFactor as To;
    match factor {
        // A buffer with no alpha acts as if it held 1, and one of intensities has its alpha in red.
        BlendFactor::DstAlpha if !base.has_alpha() => To::One,
        BlendFactor::OneMinusDstAlpha | BlendFactor::SrcAlphaSaturate if !base.has_alpha() => To::Zero,
        BlendFactor::DstAlpha if base == BaseFormat::Intensity => To::Dst,
        BlendFactor::OneMinusDstAlpha if base == BaseFormat::Intensity => To::OneMinusDst,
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

pub fn depth_stencil(render_state: &RenderState, format: wgpu::TextureFormat) -> wgpu::DepthStencilState {
    let stencil = render_state.stencil.map(|key| {
        let [front, back] = key.sides.map(|(func, ops)| {
            let [mut fail_op, depth_fail_op, mut pass_op] = ops.map(stencil_operation);
            // Vulkan needs a reference for every stencil test, but wgpu sets it only if the state seems to use it. So
            // an outcome that cannot happen is given an operation that uses it.
            match func {
                Compare::Always => fail_op = wgpu::StencilOperation::Replace,
                Compare::Never => pass_op = wgpu::StencilOperation::Replace,
                _ => {}
            }
            wgpu::StencilFaceState { compare: compare(func), fail_op, depth_fail_op, pass_op }
        });
        wgpu::StencilState { front, back, read_mask: key.read_mask.into(), write_mask: key.write_mask.into() }
    });
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(render_state.depth_write),
        depth_compare: Some(compare(render_state.depth_test.unwrap_or(Compare::Always))),
        stencil: stencil.unwrap_or_default(),
        bias: wgpu::DepthBiasState {
            constant: render_state.offset_unit.into(),
            slope_scale: f32::from_bits(render_state.slope_factor),
            clamp: 0.0,
        },
    }
}

pub fn compare(func: Compare) -> wgpu::CompareFunction {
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
