//! A steady frame allocates nothing for each vertex or block. This has a binary of its own, for its allocator.

use std::alloc::System;

use glbegin::*;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;
/// The allocator counts for all threads, so the tests take turns.
static ALONE: parking_lot::Mutex<()> = parking_lot::Mutex::new(());

/// Draws each kind of block under the state that `set_up` gives, with what changes from object to object.
#[track_caller]
fn assert_steady(many: u16, corners: u8, set_up: fn(&mut Context)) {
    let mut gl = Context::headless(64, 64).unwrap();
    gl.new_list(1, ListMode::Compile);
    gl.rect(0.0, 0.0, 0.1, 0.1);
    gl.end_list();
    gl.vertex_pointer(2, DataType::Float, 0, &[[0.0f32, 0.0], [0.1, 0.0], [0.0, 0.1]]);
    gl.enable_client_state(ClientArray::Vertex);
    set_up(&mut gl);
    let mut frame = |objects: u16| {
        let region = Region::new(ALLOCATOR);
        for object in 0..objects {
            gl.push_matrix();
            gl.rotate(f32::from(object), 0.0, 0.0, 1.0);
            gl.material(Face::Front, MaterialParam::Diffuse([f32::from(object), 0.0, 0.0, 1.0]));
            gl.bind_texture(TextureTarget::Texture2D, 1 + u32::from(object % 2));
            for &mode in Mode::ALL {
                gl.draw(mode, |block| {
                    (0..corners)
                        .map(|n| (f32::from(n) / 4.0).sin_cos())
                        .for_each(|(y, x)| block.vertex([x / 9.0, y / 9.0]))
                });
            }
            gl.draw_arrays(Mode::Triangles, 0, 3);
            gl.draw_elements(Mode::Triangles, 6, DataType::UnsignedByte, &[0u8, 1, 2, 2, 1, 0]);
            gl.draw(Mode::Points, |block| block.array_element(1));
            gl.call_list(1);
            gl.bitmap(2, 1, 0.0, 0.0, 0.0, 0.0, &[0xffu8]);
            gl.pop_matrix();
        }
        let change = region.change();
        gl.finish();
        change.allocations + change.reallocations
    };
    frame(many);
    assert_eq!(frame(many), frame(3));
    assert_eq!(gl.statistics().batches, 3);
    assert_eq!(gl.get_error(), None);
}

fn light_eight(gl: &mut Context) {
    use Capability::*;
    [Lighting, Light0, Light1, Light2, Light3, Light4, Light5, Light6, Light7].into_iter().for_each(|on| gl.enable(on));
}

/// One that is given, and one that is copied from the framebuffer.
fn two_textures(gl: &mut Context) {
    let (image, target) = (ImageTarget::Texture2D, TextureTarget::Texture2D);
    gl.enable(Capability::Texture2D);
    gl.bind_texture(target, 1);
    gl.tex_image_2d(image, 0, InternalFormat::Rgba, 1, 1, 0, PixelFormat::Rgba, PixelType::UnsignedByte, &[9u8; 4]);
    gl.bind_texture(target, 2);
    gl.copy_tex_image_2d(image, 0, InternalFormat::Rgba, 0, 0, 1, 1, 0);
}

#[test]
fn recording_a_steady_frame_allocates_nothing_for_each_object() {
    let _alone = ALONE.lock();
    assert_steady(300, 6, light_eight);
    assert_steady(300, 6, two_textures);
    assert_steady(300, 6, |gl| gl.enable(Capability::CullFace));
    // Polygons of many corners as quads, and as many as fit in one batch.
    assert_steady(20, 24, |gl| gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line));
    assert_steady(20, 24, |gl| gl.polygon_mode(Face::Back, PolygonMode::Point));
}

fn tinted_program(gl: &mut Context) -> u32 {
    let program = gl.create_program().unwrap();
    let vertex = "uniform mat4 model; void main() { gl_Position = gl_ModelViewMatrixInverse * model * gl_Vertex; }";
    let fragment =
        "uniform sampler2D image; uniform vec4 tint; void main() { gl_FragColor = tint * texture2D(image, tint.xy); }";
    for (kind, source) in [(ShaderType::Vertex, vertex), (ShaderType::Fragment, fragment)] {
        let shader = gl.create_shader(kind).unwrap();
        gl.shader_source(shader, source);
        gl.compile_shader(shader);
        gl.attach_shader(program, shader);
    }
    gl.link_program(program);
    program
}

#[test]
fn a_steady_frame_of_buffer_objects_and_changing_uniforms_allocates_nothing_for_each_draw_and_copies_no_vertex() {
    const COUNT: u32 = 3 << 13;
    let _alone = ALONE.lock();
    let mut gl = Context::headless(64, 64).unwrap();
    let programs = [(); 2].map(|()| tinted_program(&mut gl));
    let [model, tint] = ["model", "tint"].map(|name| gl.get_uniform_location(programs[0], name).unwrap());
    two_textures(&mut gl);
    gl.enable_client_state(ClientArray::Vertex);
    for (target, name) in [(BufferTarget::Array, 1), (BufferTarget::Array, 2), (BufferTarget::ElementArray, 3)] {
        gl.bind_buffer(target, name);
        gl.buffer_data(target, 2 * COUNT as usize, Data::NONE, BufferUsage::StaticDraw);
    }
    let mut frame = |objects: u16| {
        let region = Region::new(ALLOCATOR);
        for object in 0..objects {
            gl.use_program(programs[usize::from(object / 2 % 2)]);
            gl.bind_texture(TextureTarget::Texture2D, 1 + u32::from(object % 2));
            gl.translate(0.001, 0.0, 0.0);
            gl.uniform_matrix(model, false, &[[[f32::from(object); 4]; 4]]);
            gl.uniform(tint, [f32::from(object); 4]);
            gl.bind_buffer(BufferTarget::Array, 1 + u32::from(object % 2));
            gl.vertex_pointer(2, DataType::Short, 0, Data::offset(0));
            gl.draw_elements(Mode::Triangles, COUNT, DataType::UnsignedShort, Data::offset(0));
        }
        let change = region.change();
        gl.finish();
        change.allocations + change.reallocations
    };
    frame(200);
    frame(200);
    assert_eq!(frame(200), frame(4));
    assert_eq!((gl.statistics().streamed_vertices, gl.statistics().draws, gl.get_error()), (0, 604, None));
}
