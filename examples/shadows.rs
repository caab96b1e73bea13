//! A planar shadow. The stencil buffer keeps it on the floor, and darkens each pixel only once.

mod common;

use glbegin::{BlendFactor, BufferMask, Capability, Compare, Context, StencilOp, glu};

fn object(gl: &mut Context) {
    gl.push_matrix();
    gl.translate(0.0, 0.0, 1.6);
    gl.rotate(35.0, 1.0, 0.5, 0.0);
    glu::torus(gl, glu::Style::Fill, 0.35, 1.1, 32, 32);
    gl.pop_matrix();
}

fn main() -> common::Outcome {
    let mut gl = Context::builder(480, 360).multisample(true).build()?;
    gl.clear(BufferMask::COLOR | BufferMask::DEPTH | BufferMask::STENCIL);
    common::set_up_view(&mut gl, [480, 360], 10.0);
    gl.rotate(-55.0, 1.0, 0.0, 0.0);

    gl.enable(Capability::StencilTest);
    gl.stencil_func(Compare::Always, 1, !0);
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace);
    gl.color([0.8, 0.8, 0.75]);
    gl.rect(-2.6, -2.6, 2.6, 2.0);

    gl.push_attrib(glbegin::AttribMask::ENABLE);
    gl.disable(Capability::Lighting);
    gl.disable(Capability::DepthTest);
    gl.enable(Capability::Blend);
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha);
    gl.stencil_func(Compare::Equal, 1, !0);
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Zero);
    gl.push_matrix();
    // Slides every point along the light's direction onto the plane z = 0.
    gl.mult_transpose_matrix(&[1.0, 0.0, -0.5, 0.0, 0.0, 1.0, -0.2, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    gl.color([0.0, 0.0, 0.0, 0.55]);
    object(&mut gl);
    gl.pop_matrix();
    gl.pop_attrib();

    gl.disable(Capability::StencilTest);
    gl.color([0.9, 0.3, 0.2]);
    object(&mut gl);
    common::save(&mut gl, "shadows")
}
