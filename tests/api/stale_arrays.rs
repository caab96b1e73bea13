//! Programs leave arrays enabled on memory that they have freed. One that cannot affect the result is not read.
//! Here such an array is empty, so that reading it is an error.

use glbegin::*;

use crate::canvas::*;
use crate::programs::load;
use crate::shaders::use_shaders;

const ARRAYS: [ClientArray; 6] = [
    ClientArray::Color,
    ClientArray::Normal,
    ClientArray::TextureCoord,
    ClientArray::SecondaryColor,
    ClientArray::FogCoord,
    ClientArray::EdgeFlag,
];

/// Holds the arrays that a draw reads, of `ARRAYS`, against those that it should. Then it draws with all the others stale.
#[track_caller]
fn assert_reads(gl: &mut Context, expected: &[ClientArray]) {
    gl.set_pedantic(true);
    gl.vertex_pointer(2, DataType::Float, 0, &[[0.0_f32, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    gl.enable_client_state(ClientArray::Vertex);
    let mut fails_with = |stale: &[ClientArray]| {
        stale.iter().for_each(|&array| gl.enable_client_state(array));
        gl.draw_arrays(Mode::Quads, 0, 4);
        stale.iter().for_each(|&array| gl.disable_client_state(array));
        gl.get_error().is_some()
    };
    let (read, unread): (Vec<_>, Vec<_>) = ARRAYS.into_iter().partition(|&array| fails_with(&[array]));
    assert_eq!(read, expected);
    assert!(!fails_with(&unread));
}

fn replacing_texture(gl: &mut Context, unit: TextureUnit, color: [f32; 4]) {
    gl.active_texture(unit);
    gl.bind_texture(TextureTarget::Texture2D, 1 + unit as u32);
    gl.texture(0, 1, &[color]);
    gl.tex_env(TexEnvParam::Mode(TexEnvMode::Replace));
}

#[test]
fn what_a_texture_replaces_is_not_read() {
    let mut gl = canvas(1, 1);
    gl.enable_all(&[Capability::Lighting, Capability::ColorMaterial]);
    assert_reads(&mut gl, &[ClientArray::Color, ClientArray::Normal]);
    replacing_texture(&mut gl, TextureUnit::Texture0, RED);
    assert_reads(&mut gl, &[ClientArray::TextureCoord]);
    assert_eq!(gl.art(), "R");
    replacing_texture(&mut gl, TextureUnit::Texture1, GREEN);
    assert_reads(&mut gl, &[]);
    assert_eq!(gl.art(), "G");
    gl.light_model(LightModelParam::ColorControl(ColorControl::SeparateSpecularColor));
    assert_reads(&mut gl, &[ClientArray::Color, ClientArray::Normal]);
}

#[test]
fn a_colour_whose_alpha_outlasts_the_textures_is_read() {
    let mut gl = canvas(1, 1);
    replacing_texture(&mut gl, TextureUnit::Texture0, RED);
    gl.tex_env(TexEnvParam::Mode(TexEnvMode::Decal));
    assert_reads(&mut gl, &[ClientArray::Color, ClientArray::TextureCoord]);
}

#[test]
fn a_coordinate_that_is_all_generated_is_not_read() {
    let mut gl = canvas(1, 1);
    replacing_texture(&mut gl, TextureUnit::Texture0, RED);
    gl.enable_all(&[Capability::TextureGenS, Capability::TextureGenT, Capability::TextureGenR]);
    assert_reads(&mut gl, &[ClientArray::TextureCoord]);
    gl.enable(Capability::TextureGenQ);
    assert_reads(&mut gl, &[]);
}

#[test]
fn a_pass_that_only_writes_depth_reads_only_positions() {
    let mut gl = canvas(1, 1);
    gl.enable_all(&[Capability::DepthTest, Capability::ColorSum, Capability::Fog]);
    gl.fog(FogParam::CoordSrc(FogSource::FogCoord));
    gl.color_mask(false, false, false, false);
    assert_reads(&mut gl, &[]);
    assert_near(&gl.depths(1, 1), &[0.5], 1e-6);
    gl.enable(Capability::AlphaTest);
    assert_reads(&mut gl, &[ClientArray::Color, ClientArray::SecondaryColor, ClientArray::FogCoord]);
}

#[test]
fn what_a_fragment_stage_ignores_is_not_read() {
    let mut gl = canvas(1, 1);
    load(&mut gl, ProgramTarget::Fragment, "MOV result.color, {1, 0, 0, 1};");
    assert_reads(&mut gl, &[]);
    let vertex = "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color;
        gl_TexCoord[0] = gl_MultiTexCoord0; gl_TexCoord[1] = gl_Normal.xyzz; }";
    use_shaders(&mut gl, vertex, "void main() { gl_FragColor = gl_TexCoord[1]; }");
    assert_reads(&mut gl, &[ClientArray::Normal]);
    assert_eq!(gl.art(), "B");
}

#[test]
fn selection_and_feedback_read_only_what_they_report() {
    let mut gl = canvas(1, 1);
    gl.enable_all(&[Capability::Lighting, Capability::ColorMaterial]);
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
    for (kind, expected) in [
        (FeedbackType::Xyz, &[ClientArray::EdgeFlag][..]),
        (FeedbackType::XyzColor, &[ClientArray::Color, ClientArray::Normal, ClientArray::EdgeFlag]),
        (FeedbackType::XyzColorTexture, &[ARRAYS[0], ARRAYS[1], ClientArray::TextureCoord, ClientArray::EdgeFlag]),
    ] {
        gl.feedback_buffer(1, kind).unwrap();
        gl.render_mode(RenderMode::Feedback).unwrap();
        assert_reads(&mut gl, expected);
        gl.render_mode(RenderMode::Render).unwrap();
    }
    gl.select_buffer(9).unwrap();
    gl.render_mode(RenderMode::Select).unwrap();
    assert_reads(&mut gl, &[]);
    use_shaders(&mut gl, "void main() { gl_Position = ftransform() + gl_Normal.xyxy; gl_FrontColor = gl_Color; }", "");
    assert_reads(&mut gl, &[ClientArray::Normal]);
    assert!(matches!(gl.render_mode(RenderMode::Render), Ok(Rendered::Selection { hits: Some(1), .. })));
}
