//! The vendors' extensions that games leaned on.

use glbegin::*;

use crate::canvas::*;

#[test]
fn three_and_four_arguments_combine() {
    use {CombineSource::*, TexEnvParam::*};
    let mut gl = canvas(1, 1);
    gl.texture(0, 1, &[[0.4; 4]]);
    gl.color([0.2; 4]);
    [Color([0.8; 4]), Operand2Rgb(Operand::SrcColor)].into_iter().for_each(|param| gl.tex_env(param));
    let mut red = |params: &[TexEnvParam]| {
        params.iter().for_each(|&param| gl.tex_env(param));
        gl.dot(0);
        f32::from(gl.pixel(0, 0)[0]) / 255.0
    };
    let results = [
        red(&[Mode(TexEnvMode::Combine), CombineRgb(Combine::ModulateAdd)]),
        red(&[CombineRgb(Combine::ModulateSignedAdd)]),
        red(&[CombineRgb(Combine::ModulateSubtract)]),
        red(&[Src0Rgb(One)]),
        red(&[Src1Rgb(Zero)]),
        red(&[Mode(TexEnvMode::Combine4), CombineRgb(Combine::Add), Src1Rgb(Previous), Src3Rgb(Texture)]),
        red(&[CombineRgb(Combine::AddSigned)]),
    ];
    assert_near(&results, &[0.52, 0.02, 0.12, 0.6, 0.8, 0.68, 0.18], 0.01);
}

#[test]
fn fog_measures_along_the_axis_or_from_the_eye() {
    let mut gl = canvas(1, 1);
    gl.enable(Capability::Fog);
    [FogParam::Mode(FogMode::Linear), FogParam::Start(-1.0)].into_iter().for_each(|param| gl.fog(param));
    let distances =
        [(FogDistance::EyePlaneAbsolute, 0.25), (FogDistance::EyePlane, -0.25), (FogDistance::EyeRadial, 0.75)];
    for (mode, distance) in distances {
        gl.fog(FogParam::DistanceMode(mode));
        gl.shape(Mode::Points, &[[0.5, 0.5, -0.25]]);
        let clear = (1.0 - distance) / 2.0;
        assert_color(gl.pixel(0, 0), [clear, clear, clear, 1.0]);
    }
}

#[test]
fn each_side_has_its_own_stencil_function_and_operation() {
    let mut gl = canvas(2, 1);
    let both_sides = |gl: &mut Context| [[0, 1], [2, 1]].into_iter().for_each(|[from, to]| gl.rect(from, 0, to, 1));
    gl.enable(Capability::StencilTest);
    gl.stencil_op_separate(Face::Front, StencilOp::Keep, StencilOp::Keep, StencilOp::IncrWrap);
    gl.stencil_op_separate(Face::Back, StencilOp::Replace, StencilOp::Keep, StencilOp::DecrWrap);
    both_sides(&mut gl);
    assert_eq!(gl.stencils(2), [1, 255]);
    gl.stencil_funcs(Compare::Always, Compare::Never, 7, 0xff);
    both_sides(&mut gl);
    assert_eq!(gl.stencils(2), [2, 7]);
    gl.stencil_op(StencilOp::Invert, StencilOp::Invert, StencilOp::Invert);
    both_sides(&mut gl);
    assert_eq!(gl.stencils(2), [!2, !7]);
}
