//! The mistakes that come of writing old code in Rust are heard.

use std::process::Command;
use std::sync::{Arc, Mutex};

use glbegin::*;

use crate::canvas::*;

/// Runs a mistake, which must raise an error that names both types.
#[track_caller]
fn assert_refused(names: [&str; 2], mistake: impl FnOnce(&mut Context)) {
    let mut gl = Context::headless(4, 4).unwrap();
    let text = Arc::new(Mutex::new(String::new()));
    let heard = text.clone();
    gl.enable(Capability::DebugOutput);
    gl.debug_message_callback(Some(Box::new(move |message| *heard.lock().unwrap() += &message.text)));
    mistake(&mut gl);
    let (error, text) = (gl.get_error(), text.lock().unwrap());
    assert!(error == Some(GlError::InvalidOperation) && names.iter().all(|name| text.contains(name)), "{text}");
}

#[test]
fn numbers_of_another_type_than_is_given_are_refused() {
    use PixelFormat::{DepthComponent, Rgb, Rgba};
    let (corners, texture) = ([[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]], ImageTarget::Texture2D);
    assert_refused(["f64", "GL_FLOAT"], |gl| gl.vertex_pointer(2, DataType::Float, 0, &corners));
    assert_refused(["f64", "GL_FLOAT"], |gl| {
        gl.vertex_attrib_pointer(1, 2, DataType::Float, false, 0, &corners.to_vec())
    });
    assert_refused(["f64", "GL_FLOAT"], |gl| gl.interleaved_arrays(InterleavedFormat::V2f, 0, &corners));
    assert_refused(["i32", "GL_FLOAT"], |gl| gl.normal_pointer(DataType::Float, 0, &[0, 0, 1]));
    assert_refused(["f32", "GL_UNSIGNED_BYTE"], |gl| gl.color_pointer(4, DataType::UnsignedByte, 0, &[1.0_f32; 4]));
    assert_refused(["i32", "GL_UNSIGNED_SHORT"], |gl| {
        gl.draw_elements(Mode::Triangles, 3, DataType::UnsignedShort, &[0, 1, 2])
    });
    assert_refused(["usize", "GL_UNSIGNED_SHORT"], |gl| {
        gl.multi_draw_elements(Mode::Points, DataType::UnsignedShort, &[(1, (&[0_usize]).into())])
    });
    assert_refused(["i32", "GL_UNSIGNED_BYTE"], |gl| {
        gl.tex_image_2d(texture, 0, InternalFormat::Rgb, 4, 4, 0, Rgb, PixelType::UnsignedByte, &[[255, 0, 0]; 16])
    });
    assert_refused(["i32", "GL_UNSIGNED_BYTE"], |gl| {
        gl.draw_pixels(1, 1, Rgba, PixelType::UnsignedByte, &[255, 0, 0, 255])
    });
    assert_refused(["i32", "GL_BITMAP"], |gl| gl.polygon_stipple(&[0xaa; 128]));
    assert_refused(["f64", "GL_FLOAT"], |gl| gl.read_pixels(0, 0, 1, 1, DepthComponent, PixelType::Float, &mut [0.0]));
    assert_refused(["i32", "GL_UNSIGNED_BYTE"], |gl| {
        gl.read_pixels(0, 0, 1, 1, Rgba, PixelType::UnsignedByte, &mut [0; 4])
    });
    assert_refused(["f64", "GL_FLOAT"], |gl| {
        gl.bind_buffer(BufferTarget::Array, 1);
        gl.buffer_data(BufferTarget::Array, size_of_val(&corners), &corners, BufferUsage::StaticDraw);
        gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    });
}

#[test]
fn bytes_structures_and_packed_words_still_serve() {
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(C)]
    struct Vertex([f32; 2], [u8; 4]);
    let mut gl = canvas(1, 1);
    let vertices = [Vertex([0.5, 0.5], [0, 255, 0, 255])];
    let mut word = [0_u32];
    gl.vertex_pointer(2, DataType::Float, 12, &vertices);
    gl.color_pointer(4, DataType::UnsignedByte, 12, &bytemuck::cast_slice::<_, f32>(&vertices)[2..]);
    [ClientArray::Vertex, ClientArray::Color].into_iter().for_each(|array| gl.enable_client_state(array));
    gl.draw_elements(Mode::Points, 1, DataType::UnsignedInt, &[0]);
    gl.draw_elements(Mode::Points, 1, DataType::UnsignedShort, &[0_u8; 2]);
    gl.read_pixels(0, 0, 1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &mut word);
    assert_eq!((gl.get_error(), word[0].to_ne_bytes()), (None, [0, 255, 0, 255]));
}

/// Runs itself in a second process, to hear what that prints.
#[test]
fn with_no_logger_a_debug_build_prints_each_mistake_once() {
    if std::env::var_os("MAKES_MISTAKES").is_some() {
        let mut gl = Context::headless(1, 1).unwrap();
        (0..3).for_each(|_| gl.end());
        return gl.pop_matrix();
    }
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output =
        command.args(["with_no_logger_a_debug_build", "--nocapture"]).env("MAKES_MISTAKES", "1").output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    let counts = ["glbegin: glEnd: GL_INVALID_OPERATION", "glbegin: glPopMatrix: GL_STACK_UNDERFLOW"]
        .map(|line| log.matches(line).count());
    assert_eq!(counts, [usize::from(cfg!(debug_assertions)); 2], "{log}");
}

#[test]
fn one_call_gives_a_program_or_the_log() {
    let mut gl = canvas(1, 1);
    let program =
        gl.build_program(&[(ShaderType::Fragment, "void main() { gl_FragColor = vec4(0, 1, 0, 1); }")]).unwrap();
    gl.use_program(program);
    gl.dot(0);
    assert_eq!(gl.art(), "G");
    for (source, cause) in
        [("void main() { colour; }", "Vertex shader: 0:1: error: `colour` is not declared"), ("void f() {}", "main")]
    {
        let error = gl.build_program(&[(ShaderType::Vertex, source)]).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(
        (1..20).filter(|&name| gl.is_program_object(name) == Ok(true) || gl.is_shader(name) == Ok(true)).count(),
        2
    );
}
