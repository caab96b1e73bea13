//! ARB_clip_control and ARB_depth_clamp.

use glbegin::*;

use crate::canvas::*;

fn untransformed(mut gl: Context) -> Context {
    gl.matrix_mode(MatrixMode::Projection);
    gl.load_identity();
    gl.enable(Capability::DepthTest);
    gl.depth_func(Compare::Always);
    gl
}

/// A polygon, a line, a point and a bitmap at this z, each on a row of a picture of 1 by 4.
fn four_kinds(gl: &mut Context, z: f32) {
    gl.clear(BufferMask::all());
    gl.shape(Mode::Quads, &[[-1.0, -1.0, z], [1.0, -1.0, z], [1.0, -0.5, z], [-1.0, -0.5, z]]);
    gl.shape(Mode::Lines, &[[-1.0, -0.25, z], [2.0, -0.25, z]]);
    gl.shape(Mode::Points, &[[0.0, 0.25, z]]);
    gl.raster_pos([-0.5, 0.6, z]);
    gl.bitmap(1, 1, 0.0, 0.0, 0.0, 0.0, &[0x80u8]);
}

#[test]
fn depths_from_zero_to_one_are_clipped_at_zero_and_not_halved() {
    let mut gl = untransformed(canvas(1, 4));
    gl.clip_control(ClipOrigin::LowerLeft, ClipDepth::ZeroToOne);
    four_kinds(&mut gl, -0.25);
    assert_eq!(gl.art(), ". . . .");
    four_kinds(&mut gl, 0.25);
    assert_near(&gl.depths(1, 4), &[0.25; 4], 1e-6);
    gl.depth_range(1.0, 0.5);
    four_kinds(&mut gl, 0.25);
    assert_near(&gl.depths(1, 4), &[0.875; 4], 1e-6);
}

#[test]
fn an_upper_left_origin_turns_the_picture_over_and_keeps_each_polygons_side() {
    for mode in [PolygonMode::Fill, PolygonMode::Point] {
        let mut gl = canvas(2, 4);
        gl.clip_control(ClipOrigin::UpperLeft, ClipDepth::NegativeOneToOne);
        gl.enable(Capability::CullFace);
        gl.polygon_mode(Face::FrontAndBack, mode);
        gl.rect(0.25, 0.25, 1.75, 0.75);
        gl.rect(1.75, 1.25, 0.25, 1.75);
        gl.shape(Mode::Lines, &[[0.0, 2.5], [1.25, 2.5]]);
        assert_eq!(gl.art(), "WW .. W. ..", "{mode:?}");
    }
}

#[test]
fn clamped_depths_pass_the_near_and_far_planes_on_any_device() {
    for mut gl in [canvas(1, 4), on_plain_device(1, 4).0].map(untransformed) {
        gl.enable(Capability::DepthClamp);
        gl.depth_range(0.25, 0.75);
        for (z, depth) in [(-3.0, 0.25), (0.5, 0.625), (3.0, 0.75)] {
            four_kinds(&mut gl, z);
            assert_near(&gl.depths(1, 4), &[depth; 4], 1e-6);
        }
        // It is each fragment that is clamped, not the vertices.
        gl.shape(Mode::Quads, &[[-1.0, -1.0, -2.0], [1.0, -1.0, -2.0], [1.0, 1.0, 2.0], [-1.0, 1.0, 2.0]]);
        assert_near(&gl.depths(1, 4), &[0.25, 0.375, 0.625, 0.75], 1e-5);
    }
}

#[test]
fn the_viewport_cuts_a_filled_polygon_however_it_is_drawn() {
    let ways: [fn(&mut Context); 4] = [
        |gl| gl.polygon_mode(Face::Back, PolygonMode::Line),
        |gl| gl.polygon_mode(Face::Back, PolygonMode::Point),
        |gl| gl.enable(Capability::PolygonSmooth),
        |gl| gl.enable_all(&[Capability::DepthTest, Capability::PolygonOffsetFill]),
    ];
    for (way, has_logic_op) in ways.into_iter().flat_map(|way| [(way, false), (way, true)]) {
        let mut gl = canvas(4, 4);
        gl.viewport(1, 1, 2, 2);
        gl.color([0.5, 1.0, 1.0]);
        gl.color_mask(false, true, true, true);
        gl.logic_op(LogicOp::Xor);
        gl.enable_all(if has_logic_op { &[Capability::ColorLogicOp] } else { &[] });
        way(&mut gl);
        // Past the first two factors, the device no longer fills polygons as they are.
        for factor in [1.0, 2.0, 3.0] {
            gl.clear(BufferMask::all());
            gl.polygon_offset(factor, 1.0);
            gl.shape(Mode::Triangles, &[[-8.0, -8.0], [32.0, -8.0], [-8.0, 32.0]]);
            assert_eq!(gl.art(), ".... .CC. .CC. ....");
        }
    }
}
