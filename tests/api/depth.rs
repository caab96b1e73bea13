//! The same vertices give the same depth, however they are drawn (section 2.11.1 and appendix A).

use glbegin::*;

use crate::canvas::*;
use crate::programs::load;

const SIDE: u32 = 48;

fn count(gl: &mut Context, letter: char) -> usize {
    gl.art().matches(letter).count()
}

/// A wavy sheet, seen in perspective.
fn sheet(gl: &mut Context) {
    for row in 0..6 {
        let corners = (0..14).map(|step| [step / 2, row + 1 - step % 2].map(|cell| cell as f32 / 3.0 - 1.0));
        gl.shape(
            Mode::QuadStrip,
            &Vec::from_iter(corners.map(|[x, y]| [x, y, 0.1 * (3.0 * x).sin() * (4.0 * y).cos()])),
        );
    }
}

fn project(gl: &mut Context, projection: impl FnOnce(&mut Context)) {
    gl.matrix_mode(MatrixMode::Projection);
    gl.load_identity();
    projection(gl);
    gl.matrix_mode(MatrixMode::Modelview);
    gl.load_identity();
}

#[test]
fn what_lies_at_the_z_of_a_facing_polygon_has_its_very_depth() {
    type View = (fn(&mut Context), [f64; 2], f32, f32);
    let views: [View; 6] = [
        (|gl| gl.ortho(-1.0, 1.0, -1.0, 1.0, -1.0, 1.0), [0.0, 1.0], -0.5, 0.03),
        (|gl| gl.ortho(-1.0, 1.0, -1.0, 1.0, -100.0, 100.0), [0.0, 1.0], -50.0, 3.0),
        (|gl| gl.ortho(-1.0, 1.0, -1.0, 1.0, 1000.0, 3000.0), [0.0, 1.0], -2000.0, 3.0),
        (|gl| gl.frustum(-0.05, 0.05, -0.05, 0.05, 0.1, 100.0), [0.0, 1.0], -2.0, -0.07),
        (|gl| gl.ortho(-1.0, 1.0, -1.0, 1.0, -1.0, 1.0), [0.1, 0.9], -0.5, 0.03),
        (|gl| gl.ortho(-1.0, 1.0, -1.0, 1.0, -1.0, 1.0), [1.0, 0.0], -0.5, 0.03),
    ];
    let mut gl = canvas(SIDE, SIDE);
    gl.enable(Capability::DepthTest);
    for (view, (projection, [near, far], first, step)) in views.into_iter().enumerate() {
        for z in (0..30).map(|index| first + step * index as f32) {
            project(&mut gl, projection);
            gl.translate(0.0, 0.0, z);
            gl.depth_range(near, far);
            gl.clear(BufferMask::all());
            gl.depth_func(Compare::Always);
            gl.color([0.0; 3]);
            gl.rect(-0.9, -0.9, 0.9, 0.9);
            gl.depth_func(Compare::Equal);
            gl.color(RED);
            gl.shape(Mode::Lines, &[[-0.8, 0.1], [80.0, 0.1]]);
            for (color, size, x) in [(GREEN, 3.0, -0.4), (BLUE, 1.0, 0.4)] {
                gl.color(color);
                gl.point_size(size);
                gl.shape(Mode::Points, &[[x, -0.4]]);
            }
            gl.color([1.0, 1.0, 0.0]);
            gl.polygon_mode(Face::Front, PolygonMode::Line);
            gl.rect(-0.8, -0.8, 0.8, -0.1);
            gl.polygon_mode(Face::Front, PolygonMode::Fill);
            gl.color(WHITE);
            gl.raster_pos([0.0, 0.4]);
            // The raster position keeps its depth, whatever changes afterwards.
            gl.translate(0.0, 0.0, 5.0);
            gl.depth_range(0.3, 0.4);
            gl.bitmap(1, 1, 0.0, 0.0, 1.0, 0.0, &[0xff_u8]);
            gl.draw_pixels(1, 1, PixelFormat::Rgb, PixelType::UnsignedByte, &[0_u8, 255, 255]);
            let art = gl.art();
            assert!("RGBYWC".chars().all(|letter| art.contains(letter)), "view {view}, z {z}: {art}");
        }
    }
}

#[test]
fn a_second_pass_has_the_depths_of_the_first_whatever_else_is_enabled() {
    let invariant = |gl: &mut Context| {
        load(gl, ProgramTarget::Vertex, "OPTION ARB_position_invariant; MOV result.color, {0, 1, 0, 1};")
    };
    let with_every_attribute = |gl: &mut Context| {
        let reads: String = (1..16).map(|index| format!("MAD t, vertex.attrib[{index}], 0, t;")).collect();
        let body =
            format!("OPTION ARB_position_invariant; TEMP t; MOV t, {{0, 1, 0, 1}}; {reads} MOV result.color, t;");
        load(gl, ProgramTarget::Vertex, &body);
    };
    let logic_op = |gl: &mut Context| {
        gl.enable(Capability::ColorLogicOp);
        gl.logic_op(LogicOp::Nand);
    };
    let two_stencils = |gl: &mut Context| {
        gl.enable_all(&[Capability::StencilTest, Capability::StencilTestTwoSide]);
        for (face, reference) in [(Face::Front, 1), (Face::Back, 2)] {
            gl.active_stencil_face(face);
            gl.stencil_func(Compare::Gequal, reference, 3);
        }
    };
    let other_side = |gl: &mut Context| gl.polygon_mode(Face::Back, PolygonMode::Line);
    let changes: [fn(&mut Context); 5] = [invariant, with_every_attribute, logic_op, two_stencils, other_side];
    for (is_clipped, is_plain) in [(false, false), (true, false), (true, true)] {
        for (index, change) in changes.into_iter().enumerate() {
            let mut gl = if is_plain { on_plain_device(SIDE, SIDE).0 } else { canvas(SIDE, SIDE) };
            project(&mut gl, |gl| gl.frustum(-0.4, 0.4, -0.4, 0.4, 1.0, 50.0));
            gl.translate(0.0, 0.0, -3.0);
            gl.rotate(-40.0, 1.0, 0.2, 0.0);
            gl.clip_plane(ClipPlane::Plane0, [1.0, 0.0, 0.0, 0.5]);
            gl.enable(Capability::DepthTest);
            gl.enable_all(&[Capability::ClipPlane0][..usize::from(is_clipped)]);
            gl.color(RED);
            sheet(&mut gl);
            assert!(count(&mut gl, 'R') > 500);
            change(&mut gl);
            gl.depth_func(Compare::Equal);
            gl.color(GREEN);
            sheet(&mut gl);
            assert_eq!(count(&mut gl, 'R'), 0, "change {index}, clipped: {is_clipped}, plain device: {is_plain}");
        }
    }
}

#[test]
fn a_unit_or_two_of_offset_part_a_surface_from_itself() {
    let mut gl = canvas(128, 128);
    gl.enable(Capability::DepthTest);
    for view in 0..90 {
        project(&mut gl, |gl| gl.frustum(-0.04, 0.04, -0.04, 0.04, 0.1, 3.0 + f64::from(view * view)));
        gl.translate(0.0, 0.0, -2.5 - view as f32 / 50.0);
        gl.rotate(view as f32 * 17.0, 1.0, 0.7, 0.3);
        gl.depth_range(f64::from(view % 3) / 4.0, 1.0 - f64::from(view % 2) / 4.0);
        gl.clear(BufferMask::all());
        gl.disable(Capability::PolygonOffsetFill);
        for (color, units) in [(RED, 0.0), (GREEN, -1.0 - (view / 6 % 2) as f32)] {
            gl.color(color);
            gl.polygon_offset(0.0, units);
            sheet(&mut gl);
            gl.enable(Capability::PolygonOffsetFill);
        }
        assert_eq!(count(&mut gl, 'R'), 0, "view {view}");
    }
}

#[test]
fn every_offset_follows_the_formula_and_few_need_a_pipeline() {
    for is_clamped in [false, true] {
        let mut gl = on_plain_device(4, 1).0;
        gl.enable_all(&[Capability::DepthTest, Capability::PolygonOffsetFill]);
        gl.enable_all(&[Capability::DepthClamp][..usize::from(is_clamped)]);
        for step in -20..20 {
            let (factor, units) = (step as f32 / 7.0, step as f32 * 4096.0);
            gl.clear(BufferMask::DEPTH);
            gl.polygon_offset(factor, units);
            // Depths from 0.4 to 0.6, which is a slope of 0.05.
            gl.shape(Mode::Quads, &[[0.0, 0.0, 0.2], [4.0, 0.0, -0.2], [4.0, 1.0, -0.2], [0.0, 1.0, 0.2]]);
            let offset = 0.05 * factor + units / (1 << 23) as f32;
            assert_near(&gl.depths(4, 1), &[0.425, 0.475, 0.525, 0.575].map(|depth| depth + offset), 1e-5);
        }
        assert!(gl.statistics().pipelines_created <= 4, "{:?}", gl.statistics());
    }
}

#[test]
fn an_offset_takes_no_polygon_out_of_the_view() {
    let mut gl = canvas(2, 1);
    gl.enable_all(&[Capability::DepthTest, Capability::PolygonOffsetFill]);
    gl.depth_func(Compare::Always);
    for (x, z, units) in [(0.0, 1.0, -100.0), (1.0, -1.0, 100.0)] {
        gl.polygon_offset(0.0, units);
        gl.shape(Mode::Quads, &[[x, 0.0, z], [x + 1.0, 0.0, z], [x + 1.0, 1.0, z], [x, 1.0, z]]);
    }
    assert_eq!((gl.art().as_str(), gl.depths(2, 1)), ("WW", vec![0.0, 1.0]));
}

#[test]
fn no_fragment_of_a_line_has_a_depth_outside_its_ends() {
    for (is_multisampled, is_smooth) in [(false, false), (false, true), (true, false)] {
        let mut gl = set_up(Context::builder(SIDE, SIDE).multisample(is_multisampled).build().unwrap());
        gl.enable(Capability::DepthTest);
        gl.enable_all(&[Capability::LineSmooth][..usize::from(is_smooth)]);
        for (length, width) in [(0.001, 1.0), (0.016, 3.0), (0.25, 1.0), (1.1, 3.0), (4.0, 1.0)] {
            gl.line_width(width);
            for index in 0..64 {
                let [x, y] = [index % 8, index / 8].map(|cell| 5.0 + cell as f32 * 5.07);
                let (sin, cos) = (index as f32).sin_cos();
                gl.shape(Mode::Lines, &[[x, y, -0.1], [x + length * cos, y + length * sin, -0.3]]);
            }
        }
        let drawn = Vec::from_iter(gl.depths(SIDE, SIDE).into_iter().filter(|&depth| depth != 1.0));
        assert!(
            drawn.len() > 100 && drawn.iter().all(|depth| (0.55 - 1e-6..=0.65 + 1e-6).contains(depth)),
            "{drawn:?}"
        );
    }
}

#[test]
fn depths_that_are_read_and_drawn_back_or_copied_are_unchanged() {
    const SIDE: u32 = 128;
    let mut gl = canvas(SIDE, SIDE);
    let side = SIDE as f32;
    gl.enable(Capability::DepthTest);
    gl.depth_func(Compare::Always);
    gl.shape(Mode::Quads, &[[0.0, 0.0, 1.0], [side, 0.0, 0.99], [side, side, -1.0], [0.0, side, -0.99]]);
    let drawn = gl.depths(SIDE, SIDE);
    let changes = |gl: &mut Context| gl.depths(SIDE, SIDE).iter().zip(&drawn).filter(|(a, b)| a != b).count();
    assert!(drawn[0] < 0.01 && drawn[drawn.len() - 1] > 0.99);
    gl.window_pos([0, 0]);
    gl.copy_pixels(0, 0, SIDE, SIDE, CopyType::Depth);
    assert_eq!(changes(&mut gl), 0);
    gl.copy_pixels(0, 0, SIDE, SIDE, CopyType::DepthStencil);
    assert_eq!(changes(&mut gl), 0);
    gl.clear(BufferMask::DEPTH);
    gl.draw_pixels(SIDE, SIDE, PixelFormat::DepthComponent, PixelType::Float, &drawn);
    assert_eq!(changes(&mut gl), 0);
    // What was drawn back equals what is drawn again.
    gl.depth_func(Compare::Equal);
    gl.color(GREEN);
    gl.shape(Mode::Quads, &[[0.0, 0.0, 1.0], [side, 0.0, 0.99], [side, side, -1.0], [0.0, side, -0.99]]);
    assert_eq!(gl.art().matches('G').count(), drawn.len());
}
