//! The objects of OpenGL 2.0, and its other commands (sections 2.15 and 6.1.14).

use glbegin::GlError::*;
use glbegin::*;

use crate::canvas::*;
use crate::shaders::{set, use_shaders};

const TINTED: &str = "uniform vec4 tint = vec4(1, 0, 0, 1); void main() { gl_FragColor = tint; }";

#[test]
fn deleted_objects_live_while_they_are_attached_or_in_use_in_any_context() {
    let mut gl = canvas(1, 1);
    let program = use_shaders(&mut gl, "", TINTED);
    let shader = gl.get_attached_shaders(program).unwrap()[0];
    let mut other = Context::builder(1, 1).share_with(&gl).build().unwrap();
    other.use_program(program);
    gl.delete_shader(shader);
    gl.delete_program(program);
    gl.dot(0);
    assert_eq!(
        (gl.art().as_str(), gl.get_shader(shader, ShaderQuery::DeleteStatus).unwrap().booleans()[0]),
        ("R", true)
    );
    gl.use_program(0);
    assert_eq!((gl.is_program_object(program), gl.is_shader(shader)), (Ok(true), Ok(true)));
    drop(other);
    assert_eq!((gl.is_program_object(program), gl.is_shader(shader)), (Ok(false), Ok(false)));
}

#[test]
fn a_failed_link_leaves_the_program_in_use_as_it_was_and_a_good_one_resets_its_uniforms() {
    let mut gl = canvas(2, 1);
    let program = use_shaders(&mut gl, "", TINTED);
    let shader = gl.get_attached_shaders(program).unwrap()[0];
    set(&mut gl, "tint", GREEN);
    for (x, source) in [(0, "oops".to_owned()), (1, format!("#version 120\n{TINTED}"))] {
        gl.shader_source(shader, source);
        gl.compile_shader(shader);
        gl.link_program(program);
        assert_eq!(gl.get_program_object(program, ProgramObjectQuery::LinkStatus).unwrap().integers(), [x]);
        gl.dot(x);
    }
    assert_eq!(gl.art(), "GR");
}

#[test]
fn active_variables_have_their_names_sizes_and_locations() {
    let mut gl = canvas(1, 1);
    gl.set_pedantic(true);
    let vertex = "
        struct Lamp { vec3 place; bool on[2]; };
        uniform Lamp lamps[2];
        uniform float weights[50], idle;
        attribute mat2 turn;
        attribute float unseen;
        varying float unread;
        void main() { unread = unseen * idle; gl_Position = vec4(lamps[0].place, weights[2]) + gl_Vertex * turn[1].x; }";
    let program = use_shaders(&mut gl, vertex, "void main() {}");
    let describe = |it: ActiveVariable| (it.name, it.size, it.kind);
    let uniforms = Vec::from_iter((0..).map_while(|index| gl.get_active_uniform(program, index).ok().map(describe)));
    let expected = [
        ("lamps[0].place", 1, VariableType::Vec3),
        ("lamps[0].on[0]", 2, VariableType::Bool),
        ("weights[0]", 3, VariableType::Float),
    ];
    assert_eq!(
        (uniforms, gl.get_error()),
        (expected.map(|(name, size, kind)| (name.to_owned(), size, kind)).into(), Some(InvalidValue))
    );

    let names =
        ["weights", "weights[0]", "weights[2]", "weights[3]", "weights[01]", "lamps[0]", "lamps[0].place[0]", "idle"];
    let [first, locations @ ..] = names.map(|name| gl.get_uniform_location(program, name).unwrap());
    assert_eq!(locations, [first, first + 2, -1, -1, -1, -1, -1]);
    let locations = ["turn", "unseen", "gl_Vertex"].map(|name| gl.get_attrib_location(program, name).unwrap());
    assert_eq!(locations, [Some(1), None, None]);
}

#[test]
fn uniforms_take_only_their_own_types_and_a_refused_value_changes_nothing() {
    let mut gl = canvas(1, 1);
    gl.uniform(-1, [1.0]);
    assert_eq!(gl.get_error(), Some(InvalidOperation));
    let fragment = "uniform bvec2 b; uniform float f[2]; uniform mat2x3 m; uniform sampler1D s[2];
        void main() { gl_FragColor = vec4(m * vec2(b), f[1]) + texture1D(s[1], 0.0); }";
    let program = use_shaders(&mut gl, "", fragment);
    let [b, f, m, s] = ["b", "f", "m", "s"].map(|name| gl.get_uniform_location(program, name).unwrap());
    gl.uniform(-1, [1.0]);
    gl.uniform(b, [0.0, -0.5]);
    gl.uniform_array(f + 1, &[[0.5], [0.75]]);
    gl.uniform_matrix(m, true, &[[[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]]);
    assert_eq!(gl.get_error(), None);

    let mut refuses = |error, set: &dyn Fn(&mut Context)| {
        set(&mut gl);
        assert_eq!(gl.get_error(), Some(error));
    };
    refuses(InvalidOperation, &|gl| gl.uniform(f, [1]));
    refuses(InvalidOperation, &|gl| gl.uniform(f, [1.0, 1.0]));
    refuses(InvalidOperation, &|gl| gl.uniform(s, [1.0]));
    refuses(InvalidOperation, &|gl| gl.uniform(999, [1.0]));
    refuses(InvalidOperation, &|gl| gl.uniform_array(b, &[[1, 1]; 2]));
    refuses(InvalidOperation, &|gl| gl.uniform_matrix(m, false, &[[[0.0; 2]; 3]]));
    refuses(InvalidValue, &|gl| gl.uniform_array(s, &[[1], [16]]));
    let values = [b, f, f + 1, m, s].map(|location| gl.get_uniform(program, location).unwrap().floats());
    assert_eq!(values, [&[0.0, 1.0][..], &[0.0], &[0.5], &[1.0, 3.0, 5.0, 2.0, 4.0, 6.0], &[0.0]]);
}

#[test]
fn samplers_of_two_types_on_one_unit_allow_no_drawing() {
    let mut gl = canvas(1, 1);
    gl.set_pedantic(true);
    let fragment = "uniform sampler1D a; uniform sampler2D b; void main() { gl_FragColor = texture1D(a, 0.0) + texture2D(b, vec2(0)); }";
    let program = use_shaders(&mut gl, "", fragment);
    gl.active_image_unit(9);
    gl.texture(0, 1, &[GREEN]);
    for (unit, error, art) in [(0, Some(InvalidOperation), "."), (9, None, "G")] {
        set(&mut gl, "b", [unit]);
        gl.validate_program(program);
        assert_eq!(
            gl.get_program_object(program, ProgramObjectQuery::ValidateStatus).unwrap().booleans(),
            [error.is_none()]
        );
        gl.dot(0);
        assert_eq!((gl.get_error(), gl.art().as_str()), (error, art));
    }
}

#[test]
fn the_units_past_the_eighth_have_no_coordinates() {
    let mut gl = canvas(1, 1);
    gl.active_image_unit(8);
    gl.matrix_mode(MatrixMode::Texture);
    type Command = fn(&mut Context);
    let commands: [(GlError, Command); 8] = [
        (InvalidOperation, |gl| gl.load_identity()),
        (InvalidOperation, |gl| gl.push_matrix()),
        (InvalidOperation, |gl| gl.enable(Capability::TextureGenS)),
        (InvalidOperation, |gl| gl.tex_gen(Coord::S, TexGenParam::Mode(TexGenMode::SphereMap))),
        (InvalidOperation, |gl| gl.tex_env(TexEnvParam::CoordReplace(true))),
        (InvalidOperation, |gl| drop(gl.get(StateVariable::CurrentRasterTextureCoords))),
        (InvalidOperation, |gl| drop(gl.get(StateVariable::CurrentMatrix))),
        (InvalidEnum, |gl| gl.active_image_unit(16)),
    ];
    for (error, command) in commands {
        command(&mut gl);
        assert_eq!(gl.get_error(), Some(error));
    }
}

#[test]
fn each_side_has_its_own_stencil_reference_and_masks() {
    let mut gl = canvas(2, 1);
    gl.enable(Capability::StencilTest);
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace);
    gl.stencil_func_separate(Face::Front, Compare::Always, 5, 0xff);
    gl.stencil_func_separate(Face::Back, Compare::Always, 0xfe, 0xff);
    gl.stencil_mask_separate(Face::Back, 0x0f);
    gl.dot(0);
    gl.rect(2, 0, 1, 1);
    assert_eq!(gl.stencils(2), [5, 0x0e]);
    assert_eq!(
        [StateVariable::StencilBackRef, StateVariable::StencilBackWritemask].map(|it| gl.integer(it)),
        [0xfe, 0x0f]
    );
}

#[test]
fn alpha_gives_the_coverage_though_the_first_colour_has_no_buffer() {
    let mut gl = canvas(1, 1);
    gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, 1);
    gl.renderbuffer_storage_multisample(RenderbufferTarget::Renderbuffer, 4, InternalFormat::Rgba8, 1, 1);
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1);
    gl.framebuffer_renderbuffer(
        FramebufferTarget::Framebuffer,
        AttachmentPoint::Color0,
        RenderbufferTarget::Renderbuffer,
        1,
    );
    gl.draw_buffers(&[ColorBuffer::None, ColorBuffer::ColorAttachment0]);
    gl.clear(BufferMask::COLOR);
    use_shaders(&mut gl, "", "void main() { gl_FragData[0] = vec4(0.5); gl_FragData[1] = vec4(1.0); }");
    gl.enable(Capability::SampleAlphaToCoverage);
    gl.dot(0);
    gl.bind_framebuffer(FramebufferTarget::Draw, 0);
    gl.blit_framebuffer(0, 0, 1, 1, 0, 0, 1, 1, BufferMask::COLOR, Filter::Nearest);
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0);
    assert_color(gl.pixel(0, 0), [0.5; 4]);
}
