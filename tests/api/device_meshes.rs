//! Lists and static buffer objects stay on the device however they are drawn, and draw what the commands would.

use glbegin::*;

use crate::canvas::*;
use crate::programs::load;

const SIDE: u32 = 64;

/// Colour, and then position. They wander to and fro, a little past the framebuffer.
fn vertices(count: usize) -> Vec<[f32; 6]> {
    let vertex = |index: usize| {
        let (step, wave) = (index as f32, |rate: f32| (index as f32 * rate).sin());
        let [x, y] = [32.0 + 36.0 * wave(0.021) + 3.0 * wave(1.9), step * 64.0 / count as f32 + 3.0 * wave(1.3)];
        [wave(0.3).abs(), wave(0.7).abs(), 1.0, x, y, wave(0.1) / 2.0]
    };
    (0..count).map(vertex).collect()
}

fn by_commands(gl: &mut Context, mode: Mode, vertices: &[[f32; 6]]) {
    gl.draw(mode, |block| {
        for &[r, g, b, x, y, z] in vertices {
            block.color([r, g, b]);
            block.vertex([x, y, z]);
        }
    });
}

#[track_caller]
fn assert_stays_on_device(mut gl: Context, mode: Mode, count: usize, set_up: impl Fn(&mut Context)) {
    let vertices = vertices(count);
    gl.list(1, |gl| by_commands(gl, mode, &vertices));
    gl.bind_buffer(BufferTarget::Array, 1);
    gl.buffer_data(BufferTarget::Array, size_of_val(&vertices[..]), &vertices, BufferUsage::StaticDraw);
    gl.interleaved_arrays(InterleavedFormat::C3fV3f, 0, Data::offset(0));
    set_up(&mut gl);
    let mut frame = |turn: f32, draw: &dyn Fn(&mut Context)| {
        gl.clear(BufferMask::all());
        gl.push_matrix();
        gl.rotate(turn, 0.0, 0.0, 1.0);
        let before = gl.statistics().streamed_vertices;
        draw(&mut gl);
        gl.pop_matrix();
        assert_eq!(gl.get_error(), None);
        (gl.picture().unwrap(), gl.statistics().streamed_vertices - before)
    };
    let (expected, _) = frame(3.0, &|gl| by_commands(gl, mode, &vertices));
    assert!(expected.pixels().iter().filter(|pixel| **pixel != [0; 4]).count() > 50);
    let draws: [&dyn Fn(&mut Context); 2] = [&|gl| gl.call_list(1), &|gl| gl.draw_arrays(mode, 0, count as u32)];
    for draw in draws {
        frame(0.0, draw);
        let (picture, streamed) = frame(3.0, draw);
        assert_eq!(streamed, 0, "{mode:?}");
        assert!(picture == expected, "{mode:?}");
    }
}

#[track_caller]
fn assert_stays_on_device_under(modes: &[Mode], set_up: impl Fn(&mut Context)) {
    modes.iter().for_each(|&mode| assert_stays_on_device(canvas(SIDE, SIDE), mode, 600, &set_up));
}

const LINES: [Mode; 3] = [Mode::Lines, Mode::LineStrip, Mode::LineLoop];
const EACH_CLASS: [Mode; 3] = [Mode::Points, Mode::LineStrip, Mode::QuadStrip];

#[test]
fn lines_of_every_kind() {
    assert_stays_on_device_under(&LINES, |_| {});
    assert_stays_on_device_under(&LINES, |gl| {
        gl.line_width(3.0);
        gl.line_stipple(2, 0x3f1d);
        gl.enable(Capability::LineStipple);
    });
    assert_stays_on_device_under(&LINES[..1], |gl| gl.enable(Capability::LineSmooth));
}

#[test]
fn points_of_every_kind() {
    for capability in [Capability::DepthTest, Capability::PointSmooth, Capability::PointSprite] {
        assert_stays_on_device_under(&[Mode::Points], |gl| {
            gl.point_size(2.0);
            gl.enable(capability);
        });
    }
    assert_stays_on_device_under(&[Mode::Points], |gl| {
        gl.point_parameter(PointParam::DistanceAttenuation([0.1, 0.5, 0.0]))
    });
}

#[test]
fn outlined_and_smooth_polygons() {
    use PolygonMode::*;
    for (front, back) in [(Line, Line), (Point, Line), (Fill, Line)] {
        assert_stays_on_device_under(&[Mode::Quads, Mode::TriangleStrip], |gl| {
            gl.polygon_mode(Face::Front, front);
            gl.polygon_mode(Face::Back, back);
            gl.enable_all(&[Capability::DepthTest, Capability::PolygonOffsetLine, Capability::LineStipple]);
            gl.line_stipple(1, 0xf3cf);
            gl.polygon_offset(1.0, 1.0);
        });
    }
    assert_stays_on_device_under(&[Mode::Triangles], |gl| gl.enable(Capability::PolygonSmooth));
}

#[test]
fn under_a_logic_op() {
    assert_stays_on_device_under(&EACH_CLASS, |gl| {
        gl.enable_all(&[Capability::ColorLogicOp, Capability::LineStipple]);
        gl.line_stipple(1, 0xf3cf);
        gl.logic_op(LogicOp::Xor);
    });
}

#[test]
fn under_two_stencil_states() {
    assert_stays_on_device_under(&[Mode::TriangleStrip], |gl| {
        gl.enable_all(&[Capability::StencilTest, Capability::StencilTestTwoSide]);
        for (face, reference) in [(Face::Front, 1), (Face::Back, 2)] {
            gl.active_stencil_face(face);
            gl.stencil_func(Compare::Greater, reference, 0xff);
            gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace);
        }
    });
}

#[test]
fn under_clip_planes_and_an_invariant_program_on_any_device() {
    for mode in EACH_CLASS {
        for gl in [canvas(SIDE, SIDE), on_plain_device(SIDE, SIDE).0] {
            assert_stays_on_device(gl, mode, 600, |gl| {
                gl.clip_plane(ClipPlane::Plane2, [1.0, 0.5, 0.0, -30.0]);
                gl.enable(Capability::ClipPlane2);
                load(gl, ProgramTarget::Vertex, "OPTION ARB_position_invariant; MOV result.color, vertex.color;");
            });
        }
    }
}

#[test]
fn a_block_too_long_for_one_mesh() {
    for mode in [Mode::LineLoop, Mode::TriangleStrip] {
        assert_stays_on_device(canvas(SIDE, SIDE), mode, 200_003, |gl| {
            gl.enable(Capability::LineStipple);
            gl.line_stipple(3, 0x0101);
        });
    }
}
