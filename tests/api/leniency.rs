//! Commands that the specification refuses and other drivers allow. Each is an error in a pedantic context.

use glbegin::*;

use crate::canvas::*;
use crate::shaders::use_shaders;

/// What `draw` leaves on a row of two pixels, which it fails to draw when the context is pedantic.
#[track_caller]
fn lenient_art(draw: impl Fn(&mut Context)) -> String {
    let (mut lenient, mut pedantic) = (canvas(2, 1), canvas(2, 1));
    pedantic.set_pedantic(true);
    draw(&mut pedantic);
    assert_ne!(pedantic.get_error(), None);
    draw(&mut lenient);
    lenient.art()
}

/// A triangle that covers the first pixel, in a buffer object.
fn with_triangle(gl: &mut Context) {
    gl.bind_buffer(BufferTarget::Array, 1);
    gl.buffer_data(BufferTarget::Array, 24, &[[0.0_f32, 0.0], [1.0, 0.0], [0.5, 2.0]], BufferUsage::StaticDraw);
    gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    gl.enable_client_state(ClientArray::Vertex);
}

#[test]
fn a_draw_shows_what_lies_within_its_buffers() {
    let draws: [fn(&mut Context); 6] = [
        |gl| gl.draw_arrays(Mode::Triangles, 0, 6),
        |gl| gl.draw_elements(Mode::Triangles, 6, DataType::UnsignedInt, &[0, 1, 2, 3, 9, u32::MAX]),
        |gl| {
            gl.bind_buffer(BufferTarget::ElementArray, 2);
            gl.buffer_data(BufferTarget::ElementArray, 12, &[0_u32, 1, 2], BufferUsage::StaticDraw);
            gl.draw_elements(Mode::Triangles, 12, DataType::UnsignedInt, Data::offset(0));
        },
        |gl| {
            gl.color_pointer(3, DataType::Float, 0, Data::offset(999));
            gl.enable_client_state(ClientArray::Color);
            gl.enable(Capability::ColorSum);
            gl.secondary_color([1.0; 3]);
            gl.draw_arrays(Mode::Triangles, 0, 3);
        },
        |gl| {
            gl.enable_client_state(ClientArray::Color);
            gl.draw(Mode::Triangles, |block| (0..3).for_each(|element| block.array_element(element)));
        },
        |gl| {
            gl.enable_client_state(ClientArray::Color);
            gl.list(1, |gl| gl.draw_arrays(Mode::Triangles, 0, 6));
            gl.call_list(1);
        },
    ];
    for (number, draw) in draws.into_iter().enumerate() {
        let art = lenient_art(|gl| {
            with_triangle(gl);
            draw(gl);
        });
        assert_eq!(art, "W.", "draw {number}");
    }
}

#[test]
fn a_secondary_colour_may_have_four_components() {
    let art = lenient_art(|gl| {
        with_triangle(gl);
        gl.secondary_color_pointer(4, DataType::Float, 0, &[GREEN; 3]);
        gl.enable_client_state(ClientArray::SecondaryColor);
        gl.enable(Capability::ColorSum);
        gl.color(RED);
        gl.draw_arrays(Mode::Triangles, 0, 3);
    });
    assert_eq!(art, "Y.");
}

#[test]
fn the_back_buffer_is_the_only_one() {
    let art = lenient_art(|gl| {
        gl.draw_buffer(ColorBuffer::None);
        gl.dot(0);
        gl.draw_buffer(ColorBuffer::Back);
        gl.read_buffer(ColorBuffer::Back);
        gl.dot(1);
    });
    assert_eq!(art, ".W");
}

#[test]
fn a_copy_resolves_samples() {
    let art = lenient_art(|gl| {
        gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1);
        gl.bind_texture(TextureTarget::Multisample2D, 1);
        gl.tex_image_2d_multisample(TextureTarget::Multisample2D, 4, InternalFormat::Rgba8, 2, 1, true);
        gl.framebuffer_texture_2d(
            FramebufferTarget::Framebuffer,
            AttachmentPoint::Color0,
            ImageTarget::Multisample2D,
            1,
            0,
        );
        gl.color(GREEN);
        gl.dot(1);
        gl.texture(0, 1, &[RED]);
        gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 1, 0, 1, 1);
        gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0);
        gl.color(WHITE);
        gl.dot(0);
    });
    assert_eq!(art, "G.");
}

#[test]
fn samplers_of_two_types_may_share_a_unit() {
    let fragment = "uniform sampler2D s; uniform samplerCube c; uniform bool is_shiny;
        void main() { gl_FragColor = texture2D(s, vec2(0)); if (is_shiny) gl_FragColor += textureCube(c, vec3(1)); }";
    let art = lenient_art(|gl| {
        gl.texture(0, 1, &[GREEN]);
        use_shaders(gl, "", fragment);
        gl.dot(0);
    });
    assert_eq!(art, "G.");
}

#[test]
fn an_array_of_uniforms_keeps_its_locations() {
    let art = lenient_art(|gl| {
        let program = use_shaders(gl, "", "uniform vec4 c[32], d; void main() { gl_FragColor = c[1] + d; }");
        let first = gl.get_uniform_location(program, "c").unwrap();
        (0..32).for_each(|index| gl.uniform(first + index, if index == 1 { GREEN } else { RED }));
        gl.dot(0);
    });
    assert_eq!(art, "G.");
}

#[test]
fn an_arb_program_may_start_with_space_and_give_a_number_as_a_scalar() {
    for text in ["\n!!ARBfp1.0 MOV result.color, 1; END", "!!ARBfp1.0 COS result.color, 0; END"] {
        let art = lenient_art(|gl| {
            gl.program_string(ProgramTarget::Fragment, ProgramFormat::Ascii, text.as_bytes());
            gl.enable(Capability::FragmentProgram);
            gl.color(RED);
            gl.dot(0);
        });
        assert_eq!(art, "W.");
    }
}

#[test]
fn deleted_names_are_given_out_again() {
    let mut gl = canvas(1, 1);
    for _ in 0..3 {
        assert_eq!(gl.gen_textures(2).unwrap(), [1, 2]);
        gl.bind_texture(TextureTarget::Texture2D, 1);
        gl.delete_textures(&[1, 2]);
    }
}

#[test]
fn a_framebuffer_may_be_as_wide_as_the_device_allows() {
    let width = canvas(1, 1).integer(StateVariable::MaxViewportDims);
    assert!(width == 16384 || std::env::var_os("GLBEGIN_BASELINE").is_some() || adapter().name.contains("Swift"));
    let mut gl = canvas(width as u32, 1);
    gl.dot(width - 1);
    assert_eq!([width - 2, width - 1].map(|x| gl.pixel(x, 0)[0]), [0, 255]);
}
