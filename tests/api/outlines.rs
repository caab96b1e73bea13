//! Lines and polygon modes where they meet clipping, facing and the per-fragment operations.

use glbegin::*;

use crate::canvas::*;
use crate::programs::load;

fn outlined(width: u32, height: u32, mode: PolygonMode) -> Context {
    let mut gl = canvas(width, height);
    gl.polygon_mode(Face::FrontAndBack, mode);
    gl
}

/// Section 3.4.1, word for word: the pixels whose diamonds the segment leaves, once it is moved by (e, e * e).
fn by_the_diamond_rule([a, b]: [[f64; 2]; 2], side: usize) -> Vec<bool> {
    let [a, b] = [a, b].map(|[x, y]| [x - 1e-4, y - 1e-8]);
    let is_drawn = |center: [f64; 2]| {
        let distance =
            |t: f64| (0..2).map(|axis| (a[axis] + (b[axis] - a[axis]) * t - center[axis]).abs()).sum::<f64>();
        let crossings = [0, 1].map(|axis| (center[axis] - a[axis]) / (b[axis] - a[axis]));
        let mut nearest = crossings.into_iter().filter(|t| (0.0..=1.0).contains(t)).chain([0.0]);
        nearest.any(|t| distance(t) < 0.5) && distance(1.0) >= 0.5
    };
    (0..side * side).map(|at| is_drawn([at % side, side - 1 - at / side].map(|cell| cell as f64 + 0.5))).collect()
}

#[test]
fn lines_in_every_direction_cover_the_pixels_of_section_3_4_1() {
    let (mut gl, mut seed) = (canvas(16, 16), 1_u32);
    let mut coordinate = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(seed >> 16 & 0x3ff) * 14.0 / 1024.0 + 1.0
    };
    let mut wrong = 0;
    for _ in 0..300 {
        let ends = [(); 2].map(|()| [(); 2].map(|()| (coordinate() * 256.0).round() / 256.0));
        gl.clear(BufferMask::COLOR);
        gl.shape(Mode::Lines, &ends.map(|end| end.map(|value| value as f32)));
        let (drawn, expected) = (gl.art().replace(' ', ""), by_the_diamond_rule(ends, 16));
        assert_eq!(drawn.matches('W').count(), expected.iter().filter(|&&is_on| is_on).count(), "{ends:?}");
        wrong += usize::from(drawn.chars().map(|letter| letter == 'W').ne(expected));
    }
    // Where a line passes within the rasterizer's precision of a diamond's corner, it may take the other row.
    assert!(wrong <= 10, "{wrong}");
}

/// Here devices and Mesa depart from the ideal rule, as section 3.4.1 allows, and programs are laid out for that.
#[test]
fn a_line_between_whole_columns_covers_those_whichever_way_it_runs() {
    for (width, y, expected) in [(1.0, 0.5, ".... .WW."), (2.0, 1.0, ".WW. .WW.")] {
        for [from, to] in [[1.0, 3.0], [3.0, 1.0]] {
            let mut gl = canvas(4, 2);
            gl.line_width(width);
            gl.shape(Mode::Lines, &[[from, y], [to, y]]);
            assert_eq!(gl.art(), expected);
        }
    }
}

#[test]
fn a_line_from_behind_the_eye_is_cut_and_keeps_its_colours() {
    let mut gl = Context::headless(8, 1).unwrap();
    gl.draw(Mode::Lines, |block| {
        block.color(RED);
        block.vertex([0.125, 0.0, 0.0, 1.0]);
        block.color(BLUE);
        block.vertex([2.0, 0.0, 0.0, -1.0]);
    });
    assert_eq!(&gl.art()[..4], "....");
    // At x / w = 0.625, the weight of the second end is 0.5 / 3.125.
    assert_color(gl.pixel(6, 0), [0.84, 0.0, 0.16, 1.0]);
}

#[test]
fn a_cut_by_the_view_volume_draws_no_edge_and_no_corner() {
    for mode in [PolygonMode::Line, PolygonMode::Point] {
        let mut gl = outlined(4, 4, mode);
        gl.rect(-100, -100, 200, 200);
        gl.shape(Mode::Triangles, &[[-9.0, -9.0, 0.0], [30.0, -9.0, 0.0], [-9.0, 30.0, 3.5]]);
        assert_eq!(gl.art(), ".... .... .... ....");
    }
    let mut gl = outlined(4, 4, PolygonMode::Line);
    gl.rect(1.5, 1.5, 200.0, 200.0);
    assert_eq!(gl.art(), ".W.. .W.. .WWW ....");
}

#[test]
fn a_cut_by_a_clip_plane_draws_an_edge_and_its_corners() {
    for (mode, expected) in [
        (PolygonMode::Line, "...... WWWW.. W..W.. W..W.. W..W.. WWWW.."),
        (PolygonMode::Point, "...... W..W.. ...... ...... ...... W..W.."),
    ] {
        for mut gl in [canvas(6, 6), on_plain_device(6, 6).0] {
            gl.polygon_mode(Face::FrontAndBack, mode);
            gl.enable_all(&[Capability::ClipPlane1, Capability::ClipPlane4]);
            gl.clip_plane(ClipPlane::Plane1, [-1.0, 0.0, 0.0, 3.5]);
            gl.clip_plane(ClipPlane::Plane4, [0.0, -1.0, 0.0, 4.5]);
            gl.rect(0.5, 0.5, 5.5, 5.5);
            assert_eq!(gl.art(), expected);
        }
    }
}

#[test]
fn an_outline_faces_as_its_polygon_does_though_corners_lie_in_line() {
    let mut gl = outlined(5, 3, PolygonMode::Line);
    gl.enable(Capability::CullFace);
    let mut corners = [[0.5, 0.5], [2.5, 0.5], [4.5, 0.5], [4.5, 2.5], [4.5, 2.5], [0.5, 2.5]];
    gl.shape(Mode::Polygon, &corners);
    assert_eq!(gl.art(), "WWWWW W...W WWWWW");
    gl.clear(BufferMask::COLOR);
    corners.reverse();
    gl.shape(Mode::Polygon, &corners);
    assert_eq!(gl.art(), "..... ..... .....");
}

#[test]
fn a_flat_outline_has_its_polygons_colour_on_every_edge() {
    let mut gl = outlined(3, 3, PolygonMode::Line);
    gl.shade_model(ShadeModel::Flat);
    gl.draw(Mode::Quads, |block| {
        for (color, at) in [(RED, [0.5, 0.5]), (BLUE, [2.5, 0.5]), (WHITE, [2.5, 2.5]), (GREEN, [0.5, 2.5])] {
            block.color(color);
            block.vertex(at);
        }
    });
    assert_eq!(gl.art(), "GGG G.G GGG");
}

#[test]
fn each_side_has_its_own_stencil_reference_in_the_order_of_drawing() {
    for mode in [PolygonMode::Fill, PolygonMode::Line] {
        let mut gl = outlined(3, 2, mode);
        gl.enable_all(&[Capability::StencilTest, Capability::StencilTestTwoSide]);
        for (face, reference) in [(Face::Front, 5), (Face::Back, 9)] {
            gl.active_stencil_face(face);
            gl.stencil_func(Compare::Always, reference, 0xff);
            gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace);
        }
        let quad = |left: f32, right: f32| [[left, 0.3], [right, 0.3], [right, 1.7], [left, 1.7]];
        gl.shape(Mode::Quads, [quad(0.3, 2.7), quad(2.7, 1.3), quad(2.3, 2.7)].as_flattened());
        assert_eq!(gl.stencils(3), [5, 9, 5], "{mode:?}");
    }
}

#[test]
fn a_vertex_program_moves_lines_sizes_points_and_carries_the_stipple_on() {
    let mut gl = canvas(8, 3);
    let moves =
        "DP4 result.position.x, vertex.position, {0.25, 0, 0, -0.875}; MOV result.position.yzw, vertex.position;";
    load(&mut gl, ProgramTarget::Vertex, &format!("{moves} MOV result.color, 1; MOV result.pointsize, 2;"));
    gl.enable_all(&[Capability::LineStipple, Capability::VertexProgramPointSize]);
    gl.line_stipple(1, 0b101_1101);
    gl.shape(Mode::LineStrip, &[[0.0, 0.6], [3.0, 0.6], [7.0, 0.6]]);
    gl.shape(Mode::Points, &[[4.4, -0.3]]);
    assert_eq!(gl.art(), "W.WWW.W. ....WW.. ....WW..");
}

/// The place of such a cut is NaN. A shader that loops on that hangs here, unless the driver cuts loops short.
#[test]
fn a_plane_that_is_parallel_to_an_outline_or_has_no_normal_cuts_nothing() {
    for plane in [[0.0, 0.0, 1.0, 0.5], [0.0, 1.0, 0.0, 9.0], [0.0; 4]] {
        let mut gl = canvas(3, 3);
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
        gl.enable(Capability::ClipPlane0);
        gl.clip_plane(ClipPlane::Plane0, plane);
        gl.rect(0.5, 0.5, 2.5, 2.5);
        assert_eq!(gl.art(), "WWW W.W WWW", "{plane:?}");
    }
}
