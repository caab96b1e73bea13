//! What happens to fragments, and the buffers that they go to (section 3.10, and chapter 4).

use glbegin::*;

use super::Scene;
use super::canvas::*;

pub const SCENES: &[Scene] = &[
    ("fog", fog),
    ("scissor box and write masks", masks),
    ("alpha and depth tests", tests),
    ("stencil on two sides", stencil),
    ("blending", blending),
    ("logic ops", logic_ops),
    ("occlusion queries", queries),
    ("occlusion queries between draws", queries_between_draws),
    ("edges with multisampling off", edges_without_multisampling),
    ("multisampling, on and off", multisampling),
    ("resolving colour and depth", resolve),
    ("deep colour buffers", deep_colors),
    ("float depths", float_depths),
    ("colour indices", indices),
    ("the accumulation buffer", accumulation),
];

fn fog(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::Fog);
    gl.fog(FogParam::Color(BLUE));
    gl.cover(RED, -0.5);
    let left = (-0.5_f32).exp();
    gl.shows(3, 3, [left, 0.0, 1.0 - left, 1.0])
}

fn masks(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::ScissorTest);
    gl.scissor(1, 0, 4, 8);
    gl.cover(BLUE, 0.0);
    gl.scissor(3, 0, 4, 8);
    gl.color_mask(true, false, false, true);
    gl.clear_color(1.0, 1.0, 0.0, 1.0);
    gl.clear(BufferMask::COLOR);
    gl.looks(".BBMMRR.")
}

fn tests(gl: &mut Canvas) -> Verdict {
    gl.enable_all(&[Capability::AlphaTest, Capability::DepthTest]);
    gl.alpha_func(Compare::Greater, 0.5);
    gl.cover(GREEN, 0.5);
    gl.cover(RED, 0.0);
    gl.cover([0.0, 0.0, 1.0, 0.25], 0.75);
    gl.looks("GGGGGGGG")?;
    gl.has_depth(0.25, 1e-6)
}

fn stencil(gl: &mut Canvas) -> Verdict {
    gl.enable(Capability::StencilTest);
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace);
    gl.stencil_func_separate(Face::Front, Compare::Always, 5, 255);
    gl.stencil_func_separate(Face::Back, Compare::Always, 9, 255);
    gl.color(BLACK);
    gl.rect(0, 0, 3, 1);
    gl.rect(6, 0, 3, 1);
    gl.stencil_func(Compare::Equal, 9, 255);
    gl.cover(GREEN, 0.0);
    gl.looks("...GGG..")?;
    near("the stencil value", &gl.read::<1>(1, 0, PixelFormat::StencilIndex), &[5.0], 0.0)
}

fn blending(gl: &mut Canvas) -> Verdict {
    gl.cover(RED, 0.0);
    gl.enable(Capability::Blend);
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
    gl.cover([0.0, 0.0, 1.0, 0.25], 0.0);
    gl.shows(3, 3, [0.75, 0.0, 0.25, 0.25 * 0.25 + 0.75])?;
    gl.blend_color(0.5, 0.5, 0.5, 0.5);
    gl.blend_func(BlendFactor::ConstantColor, BlendFactor::Zero);
    gl.cover(GREEN, 0.0);
    gl.shows(3, 3, [0.0, 0.5, 0.0, 0.5])
}

fn logic_ops(gl: &mut Canvas) -> Verdict {
    let bytes = |color: [u8; 4]| color.map(|byte| f32::from(byte) / 255.0);
    gl.cover(bytes([0xf0, 0x0f, 0x33, 0]), 0.0);
    gl.enable(Capability::ColorLogicOp);
    gl.logic_op(LogicOp::Xor);
    gl.cover(bytes([0x3c, 0x3c, 0x3c, 0]), 0.0);
    gl.shows(3, 3, bytes([0xcc, 0x33, 0x0f, 0]))?;
    gl.cover(WHITE, 0.0);
    gl.shows(3, 3, bytes([0x33, 0xcc, 0xf0, 0xff]))
}

fn queries(gl: &mut Canvas) -> Verdict {
    for (name, width) in [(1, 3), (2, 7)] {
        gl.begin_query(QueryTarget::SamplesPassed, name);
        gl.rect(0, 0, width, 5);
        gl.rect(0, 0, 1, 1);
        gl.end_query(QueryTarget::SamplesPassed);
    }
    near("the first count", &gl.get_query_object(1, QueryObjectQuery::Result)?.floats(), &[16.0], 0.0)?;
    near("the second count", &gl.get_query_object(2, QueryObjectQuery::Result)?.floats(), &[36.0], 0.0)
}

fn multisampling(gl: &mut Canvas) -> Verdict {
    *gl = Canvas::new(|builder| builder.multisample(true))?;
    gl.rect(0.0, 0.0, 2.5, 1.0);
    gl.shows(2, 0, [0.5; 4])?;
    gl.disable(Capability::Multisample);
    gl.rect(0.0, 0.0, 5.7, 1.0);
    gl.looks("WWWWWW..")
}

/// Some of these queries share a pixel, and some a channel of the count target.
fn queries_between_draws(gl: &mut Canvas) -> Verdict {
    let boxes = (1..=12).map(|name: i32| (name as u32, name % 6, 1 + name % 5));
    for (name, x, height) in boxes.clone() {
        gl.begin_query(QueryTarget::SamplesPassed, name);
        gl.rect(x, 0, x + 1, height);
        gl.end_query(QueryTarget::SamplesPassed);
        gl.rect(0, 0, 8, 8);
    }
    boxes.into_iter().try_for_each(|(name, _, height)| {
        near("a count", &gl.get_query_object(name, QueryObjectQuery::Result)?.floats(), &[height as f32], 0.0)
    })
}

/// The samples differ first, so that each has to be drawn by itself.
fn edges_without_multisampling(gl: &mut Canvas) -> Verdict {
    *gl = Canvas::new(|builder| builder.multisample(true))?;
    gl.shape(Mode::Triangles, &[[0.0, 0.0], [8.0, 1.0], [7.0, 8.0]]);
    gl.disable(Capability::Multisample);
    gl.cover(BLUE, 0.0);
    gl.looks(&["BBBBBBBB"; 8].join(" "))
}

fn resolve(gl: &mut Canvas) -> Verdict {
    let buffers = [
        (AttachmentPoint::Color0, InternalFormat::Rgba8),
        (AttachmentPoint::DepthStencil, InternalFormat::Depth24Stencil8),
    ];
    gl.offscreen(1, 4, &buffers);
    gl.enable(Capability::DepthTest);
    gl.cover(GREEN, 0.5);
    gl.bind_framebuffer(FramebufferTarget::Draw, 0);
    gl.blit_framebuffer(0, 0, 8, 8, 0, 0, 8, 8, BufferMask::COLOR | BufferMask::DEPTH, Filter::Nearest);
    gl.bind_framebuffer(FramebufferTarget::Read, 0);
    gl.looks("GGGGGGGG")?;
    gl.has_depth(0.25, 1e-6)
}

fn deep_colors(gl: &mut Canvas) -> Verdict {
    // Some devices blend with the precision of halves. With 8 bits the sum would be 0.294.
    gl.blend_func(BlendFactor::One, BlendFactor::One);
    gl.enable(Capability::Blend);
    for (name, format) in (1..).zip([InternalFormat::Rgba16, InternalFormat::Rgba16F, InternalFormat::Rgba32F]) {
        gl.offscreen(name, 0, &[(AttachmentPoint::Color0, format)]);
        gl.cover([0.0999; 4], 0.0);
        gl.cover([0.1979; 4], 0.0);
        near(&format!("the sum in {format:?}"), &gl.read::<4>(3, 3, PixelFormat::Rgba), &[0.2978; 4], 1e-3)?;
    }
    Ok(())
}

fn float_depths(gl: &mut Canvas) -> Verdict {
    gl.offscreen(1, 0, &[(AttachmentPoint::DepthStencil, InternalFormat::Depth32FStencil8)]);
    gl.enable(Capability::DepthTest);
    gl.cover(WHITE, 0.75);
    gl.has_depth(0.125, 1e-6)
}

fn indices(gl: &mut Canvas) -> Verdict {
    *gl = Canvas::new(|builder| builder.color_index(true))?;
    gl.index_mask(0x3f);
    gl.index(f32::from(0xe5_u8));
    gl.rect(0, 0, 8, 8);
    near("the index", &gl.read::<1>(3, 3, PixelFormat::ColorIndex), &[f32::from(0x25_u8)], 0.0)
}

fn accumulation(gl: &mut Canvas) -> Verdict {
    gl.cover(RED, 0.0);
    gl.accum(AccumOp::Load, 0.25);
    gl.cover(BLUE, 0.0);
    gl.accum(AccumOp::Accum, 0.75);
    gl.accum(AccumOp::Return, 1.0);
    gl.shows(3, 3, [0.25, 0.0, 0.75, 1.0])
}
