//! A clear leaves nothing of the frames before it, though a software device clears only where those drew.

use glbegin::*;

use crate::canvas::*;

/// Large enough for that.
const SIDE: u32 = 300;
const BOTH: BufferMask = BufferMask::COLOR.union(BufferMask::DEPTH);

/// A name, and what draws near the origin.
type Mark = (&'static str, fn(&mut Context));

const MARKS: [Mark; 9] = [
    ("a polygon", |gl| gl.rect(0.3, 0.3, 20.6, 9.6)),
    ("a wide line", |gl| {
        gl.line_width(9.0);
        gl.shape(Mode::Lines, &[[0.0, 0.0], [30.0, 11.0]]);
    }),
    ("a smooth point", |gl| {
        gl.enable(Capability::PointSmooth);
        gl.point_size(21.0);
        gl.dot(0);
    }),
    ("an outline", |gl| {
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
        gl.line_width(7.0);
        gl.rect(0.0, 0.0, 20.0, 20.0);
    }),
    ("a mesh on the device", |gl| {
        gl.list(1, |gl| {
            gl.shape(Mode::TriangleStrip, &Vec::from_iter((0..600).map(|at| [at as f32 / 20.0, (at % 2 * 9) as f32])))
        });
        gl.call_list(1);
    }),
    ("a bitmap", |gl| {
        gl.raster_pos([0.0, 0.0]);
        gl.bitmap(32, 2, 4.0, 4.0, 0.0, 0.0, &[0xff_u8; 8]);
    }),
    ("a copy on the device", |gl| {
        gl.rect(0.0, 0.0, 9.0, 9.0);
        gl.disable(Capability::DepthTest);
        gl.window_pos([200.0, 10.0]);
        gl.copy_pixels(20, 20, 80, 80, CopyType::Color);
    }),
    ("a clear of a part", |gl| {
        gl.enable(Capability::ScissorTest);
        gl.scissor(250, 250, 9, 9);
        gl.clear_color(1.0, 0.0, 0.0, 1.0);
        gl.clear_depth(0.0);
        gl.clear(BOTH);
    }),
    ("no depths", |gl| {
        gl.disable(Capability::DepthTest);
        gl.rect(0.0, 0.0, 9.0, 9.0);
    }),
];

#[track_caller]
fn assert_clear(gl: &mut Context, color: [u8; 4], depth: f32, what: &str) {
    assert!(gl.picture().unwrap().pixels().iter().all(|pixel| *pixel == color), "colours after {what}");
    assert!(gl.depths(SIDE, SIDE).iter().all(|each| *each == depth), "depths after {what}");
}

#[test]
fn a_clear_removes_whatever_was_drawn() {
    for samples in [false, true] {
        let mut gl = set_up(Context::builder(SIDE, SIDE).multisample(samples).build().unwrap());
        gl.enable(Capability::DepthTest);
        gl.clear_color(0.2, 0.4, 0.6, 0.8);
        gl.clear(BOTH);
        for (index, (what, draw)) in MARKS.into_iter().enumerate() {
            gl.push_attrib(AttribMask::all());
            gl.load_identity();
            gl.translate(30.0 + 7.0 * index as f32, 40.0, 0.0);
            draw(&mut gl);
            gl.pop_attrib();
            assert!(gl.picture().unwrap().pixels().iter().any(|pixel| *pixel != [51, 102, 153, 204]), "{what}");
            let before = gl.statistics().draws;
            gl.clear(BOTH);
            // Only a clear of the damage is a draw. The damage of an outline or of a copy is not known.
            let is_known = !["an outline", "a copy on the device"].contains(&what);
            assert!(!is_known || gl.statistics().draws - before == u64::from(has_software_tuning()), "{what}");
            assert_clear(&mut gl, [51, 102, 153, 204], 1.0, what);
        }
    }
}

#[test]
fn each_buffer_is_cleared_at_its_own_time_and_to_its_own_value() {
    let mut gl = canvas(SIDE, SIDE);
    gl.enable(Capability::DepthTest);
    gl.rect(0.0, 0.0, 9.0, 9.0);
    gl.clear(BufferMask::COLOR);
    gl.rect(50.0, 50.0, 59.0, 59.0);
    gl.clear(BufferMask::DEPTH);
    assert_eq!([gl.pixel(5, 5), gl.pixel(55, 55)], [[0; 4], [255; 4]]);
    gl.clear(BufferMask::COLOR);
    assert_clear(&mut gl, [0; 4], 1.0, "one at a time");
    gl.clear_color(1.0, 0.0, 0.0, 1.0);
    gl.clear(BOTH);
    assert_clear(&mut gl, [255, 0, 0, 255], 1.0, "a new colour");
    gl.clear_depth(0.0);
    gl.clear(BOTH);
    assert_clear(&mut gl, [255, 0, 0, 255], 0.0, "a new depth");
}
