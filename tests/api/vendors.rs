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
fn a_unit_is_passed_over_if_any_of_its_four_arguments_names_one_with_no_texture() {
    use TexEnvParam::*;
    for source in [Src0Rgb, Src1Rgb, Src2Rgb, Src3Rgb, Src0Alpha, Src1Alpha, Src2Alpha, Src3Alpha] {
        let mut gl = canvas(1, 1);
        gl.texture(0, 1, &[[0.4; 4]]);
        gl.color([0.2; 4]);
        let missing = source(CombineSource::Texture1);
        let params = [Mode(TexEnvMode::Combine4), CombineRgb(Combine::Add), CombineAlpha(Combine::Add), missing];
        params.into_iter().for_each(|param| gl.tex_env(param));
        gl.dot(0);
        assert_eq!(gl.pixel(0, 0), [51; 4], "{missing:?}");
    }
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

fn paletted(internal: InternalFormat, indices: [u16; 2]) -> Context {
    let mut gl = canvas(2, 1);
    gl.texture(0, 1, &[WHITE]);
    gl.enable(Capability::TextureGenS);
    gl.tex_gen(Coord::S, TexGenParam::EyePlane([0.5, 0.0, 0.0, 0.0]));
    gl.tex_image_2d(
        ImageTarget::Texture2D,
        0,
        internal,
        2,
        1,
        0,
        PixelFormat::ColorIndex,
        PixelType::UnsignedShort,
        &indices,
    );
    gl
}

fn set_palette(gl: &mut Context, target: PaletteTarget, entries: &[[f32; 4]]) {
    gl.color_table(target, InternalFormat::Rgb8, entries.len() as u32, PixelFormat::Rgba, PixelType::Float, entries);
}

fn drawn(gl: &mut Context) -> String {
    gl.rect(0, 0, 2, 1);
    gl.art()
}

#[test]
fn indices_take_their_colours_from_the_textures_palette_or_the_shared_one() {
    let mut gl = paletted(InternalFormat::ColorIndex8, [1, 2]);
    assert_eq!(drawn(&mut gl), "WW", "there is no palette yet");
    set_palette(&mut gl, PaletteTarget::Texture2D, &[RED, GREEN]);
    assert_eq!(drawn(&mut gl), "GR");
    gl.color_sub_table(PaletteTarget::Texture2D, 0, 1, PixelFormat::Rgba, PixelType::Float, &BLUE);
    gl.dot(1);
    set_palette(&mut gl, PaletteTarget::Shared, &[WHITE, RED, GREEN, WHITE]);
    gl.enable(Capability::SharedTexturePalette);
    gl.dot(0);
    assert_eq!(gl.art(), "RB");
}

#[test]
fn a_paletted_image_is_filtered_as_colours_and_read_as_either() {
    let mut gl = paletted(InternalFormat::ColorIndex16, [0x101, 1]);
    let mut entries = [RED; 512];
    entries[0x101] = BLUE;
    set_palette(&mut gl, PaletteTarget::Texture2D, &entries);
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MagFilter(Filter::Linear));
    gl.disable(Capability::TextureGenS);
    gl.dot(0);
    assert_color(gl.pixel(0, 0), [0.5, 0.0, 0.5, 1.0]);

    let (mut indices, mut colors) = ([0u16; 2], [[0.0f32; 4]; 2]);
    gl.get_tex_image(ImageTarget::Texture2D, 0, PixelFormat::ColorIndex, PixelType::UnsignedShort, &mut indices);
    gl.get_tex_image(ImageTarget::Texture2D, 0, PixelFormat::Rgba, PixelType::Float, &mut colors);
    assert_eq!((indices, colors), ([0x101, 1], [BLUE, RED]));
    let mut read = [[0.0f32; 4]; 512];
    gl.get_color_table(PaletteTarget::Texture2D, PixelFormat::Rgba, PixelType::Float, &mut read);
    assert_eq!(read, entries);
    assert_eq!(gl.get_color_table_parameter(PaletteTarget::Texture2D, PaletteQuery::Width).unwrap().integers(), [512]);
    set_palette(&mut gl, PaletteTarget::Texture2D, &[RED; 3]);
    assert_eq!(gl.get_error(), Some(GlError::InvalidValue));
}
