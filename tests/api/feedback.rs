use glbegin::*;

use crate::canvas::*;
use crate::shaders::{set, use_shaders};

fn feed(gl: &mut Context, capacity: u32, kind: FeedbackType, draw: impl FnOnce(&mut Context)) -> (Vec<f32>, bool) {
    gl.feedback_buffer(capacity, kind).unwrap();
    gl.render_mode(RenderMode::Feedback).unwrap();
    draw(gl);
    let Ok(Rendered::Feedback { values, overflowed, .. }) = gl.render_mode(RenderMode::Render) else { panic!() };
    (values, overflowed)
}

fn select(gl: &mut Context, capacity: u32, draw: impl FnOnce(&mut Context)) -> (Option<u32>, Vec<u32>) {
    gl.select_buffer(capacity).unwrap();
    gl.render_mode(RenderMode::Select).unwrap();
    draw(gl);
    let Ok(Rendered::Selection { hits, records, .. }) = gl.render_mode(RenderMode::Render) else { panic!() };
    (hits, records)
}

#[test]
fn each_type_reports_the_values_of_table_5_2_and_nothing_is_drawn() {
    let mut gl = canvas(4, 1);
    gl.color(GREEN);
    gl.tex_coord([7, 8]);
    let xyz = &[1793.0, 1.0, 0.5, 0.25][..];
    let color = &GREEN[..];
    let texture = &[7.0, 8.0, 0.0, 1.0][..];
    let expected = [
        xyz[..3].to_vec(),
        xyz.to_vec(),
        [xyz, color].concat(),
        [xyz, color, texture].concat(),
        [xyz, &[2.0], color, texture].concat(),
    ];
    for (&kind, expected) in FeedbackType::ALL.iter().zip(expected) {
        assert_eq!(feed(&mut gl, 99, kind, |gl| gl.shape(Mode::Points, &[[2.0, 1.0, 1.0, 2.0]])), (expected, false));
    }
    assert_eq!(gl.art(), "....");
}

#[test]
fn feedback_is_clipped_culled_and_marked() {
    let mut gl = canvas(4, 4);
    gl.enable(Capability::CullFace);
    let (values, _) = feed(&mut gl, 99, FeedbackType::Xy, |gl| {
        gl.shape(Mode::LineStrip, &[[-4.0, 0.0], [4.0, 2.0], [3.0, 3.0]]);
        gl.pass_through(42.0);
        gl.rect(2, 1, 1, 2);
        gl.shape(Mode::Triangles, &[[2.0, 0.0], [6.0, 0.0], [2.0, 4.0]]);
        gl.bitmap(0, 0, 0.0, 0.0, 1.0, 0.0, Data::NONE);
    });
    let expected: [&[f32]; 5] = [
        &[1799., 0., 1., 4., 2.],
        &[1794., 4., 2., 3., 3.],
        &[1792., 42.],
        &[1795., 4., 2., 0., 4., 0., 4., 2., 2., 4.],
        &[1796., 0., 0.],
    ];
    assert_eq!(values, expected.concat());
}

#[test]
fn overflow_keeps_what_fits() {
    let mut gl = canvas(4, 4);
    assert_eq!(
        feed(&mut gl, 2, FeedbackType::Xy, |gl| gl.shape(Mode::Points, &[[1.0, 2.0]])),
        (vec![1793.0, 1.0], true)
    );
    assert_eq!(select(&mut gl, 1, |gl| gl.dot(0)), (None, vec![0]));
}

#[test]
fn selection_records_the_names_and_the_depths_of_what_survives_clipping() {
    let mut gl = canvas(4, 4);
    let found = select(&mut gl, 99, |gl| {
        gl.push_name(1);
        gl.push_name(2);
        gl.shape(Mode::Lines, &[[1.0, 1.0, 0.0], [1.0, 1.0, -5.0]]);
        gl.load_name(3);
        gl.shape(Mode::Triangles, &[[3.0, 6.0], [6.0, 3.0], [6.0, 6.0]]);
        gl.pop_name();
        gl.raster_pos([1, 1, 1]);
    });
    assert_eq!(found, (Some(2), vec![2, 1 << 31, u32::MAX, 1, 2, 1, 0, 0, 1]));
}

#[test]
fn the_name_stack_and_the_modes_raise_their_errors() {
    let mut gl = canvas(1, 1);
    assert_eq!(
        (gl.render_mode(RenderMode::Select), gl.get_error()),
        (Err(GlError::InvalidOperation), Some(GlError::InvalidOperation))
    );
    select(&mut gl, 9, |gl| {
        gl.pop_name();
        assert_eq!(gl.get_error(), Some(GlError::StackUnderflow));
        gl.load_name(1);
        assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
        (0..65).for_each(|name| gl.push_name(name));
        assert_eq!(gl.get_error(), Some(GlError::StackOverflow));
    });
}

#[test]
fn the_polygon_offset_is_not_added_to_what_is_selected_or_fed_back() {
    let mut gl = Context::headless(64, 64).unwrap();
    gl.rotate(60.0, 1.0, 0.0, 0.0);
    gl.polygon_offset(2.0, 100.0);
    let draw = |gl: &mut Context| gl.rect(-0.5, -0.5, 0.5, 0.5);
    for mode in [PolygonMode::Fill, PolygonMode::Line, PolygonMode::Point] {
        gl.push_attrib(AttribMask::POLYGON);
        gl.polygon_mode(Face::Front, mode);
        let plain = (select(&mut gl, 8, draw), feed(&mut gl, 64, FeedbackType::Xyz, draw));
        gl.enable_all(&[Capability::PolygonOffsetFill, Capability::PolygonOffsetLine, Capability::PolygonOffsetPoint]);
        assert_eq!(plain.0.0, Some(1));
        assert_eq!((select(&mut gl, 8, draw), feed(&mut gl, 64, FeedbackType::Xyz, draw)), plain);
        gl.pop_attrib();
    }
}

#[test]
fn an_outline_around_the_view_is_selected_and_feeds_back_no_edge() {
    let mut gl = Context::headless(4, 4).unwrap();
    gl.polygon_mode(Face::Front, PolygonMode::Line);
    assert_eq!(select(&mut gl, 8, |gl| gl.rect(-2, -2, 2, 2)).0, Some(1));
    assert_eq!(feed(&mut gl, 64, FeedbackType::Xy, |gl| gl.rect(-2, -2, 2, 2)), (Vec::new(), false));
}

#[test]
fn a_list_is_selected_only_where_its_primitives_reach_the_view() {
    let mut gl = canvas(4, 4);
    // An L, whose box is mostly empty.
    let corners = [[0.0, 0.0], [20.0, 0.0], [0.0, 1.0], [0.0, 0.0], [1.0, 0.0], [0.0, 20.0]];
    gl.list(1, |gl| gl.shape(Mode::Triangles, &corners.repeat(20)));
    for ([x, y], hits) in [([-10.0, -10.0], 0), ([-10.0, 1.0], 1), ([3.9, 3.9], 1), ([4.1, 0.0], 0), ([-19.9, 0.0], 1)]
    {
        gl.load_identity();
        gl.translate(x, y, 0.0);
        assert_eq!(select(&mut gl, 8, |gl| gl.call_list(1)).0, Some(hits), "at {x}, {y}");
    }
}

#[test]
fn a_vertex_shader_that_is_too_long_for_the_cpu_raises_an_error_and_reports_nothing() {
    let mut gl = canvas(4, 1);
    let slow =
        "uniform int turns; void main() { vec4 at = gl_Vertex; for (int i = 0; i < turns; i++) at.x += 1.0 / 1048576.0;
        gl_Position = gl_ModelViewProjectionMatrix * at; }";
    use_shaders(&mut gl, slow, "");
    let point = |gl: &mut Context| gl.shape(Mode::Points, &[[0.5, 0.5]]);
    set(&mut gl, "turns", [1024]);
    assert_near(&feed(&mut gl, 9, FeedbackType::Xy, point).0, &[1793.0, 0.501, 0.5], 1e-4);
    assert_eq!(gl.get_error(), None);

    set(&mut gl, "turns", [1 << 21]);
    assert_eq!((feed(&mut gl, 9, FeedbackType::Xy, point).0, gl.get_error()), (vec![], Some(GlError::OutOfMemory)));
    assert_eq!((select(&mut gl, 9, point).0, gl.get_error()), (Some(0), Some(GlError::OutOfMemory)));
    gl.raster_pos([0.5, 0.5]);
    assert_eq!((gl.get_error(), gl.floats(StateVariable::CurrentRasterPosition)[0]), (Some(GlError::OutOfMemory), 0.0));
    gl.enable(Capability::LineStipple);
    gl.shape(Mode::LineStrip, &[[0.5, 0.5], [1.5, 0.5], [2.5, 0.5]]);
    assert_eq!(gl.get_error(), Some(GlError::OutOfMemory));
}
