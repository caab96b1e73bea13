use glbegin::*;

use crate::canvas::*;

fn multisampled(multisample: bool) -> Context {
    set_up(Context::builder(32, 32).multisample(multisample).build().unwrap())
}

/// Slanted things of every class, which cut through each other.
fn scene(gl: &mut Context) {
    gl.color(RED);
    gl.shape(Mode::Triangles, &[[2.2, 3.3, -0.5], [29.3, 7.7, 0.5], [12.6, 29.9, 0.0]]);
    gl.color(GREEN);
    gl.shape(Mode::Triangles, &[[-5.0, 1.0, 0.4], [40.0, 12.0, -0.4], [20.0, 40.0, 0.1]]);
    gl.color(BLUE);
    gl.shape(Mode::LineLoop, &[[2.0, 3.0, 0.9], [29.0, 12.7, 0.9], [3.1, 30.0, 0.9]]);
    gl.point_size(5.0);
    gl.shape(Mode::Points, &[[25.3, 25.7, 0.9]]);
}

#[test]
fn with_multisampling_off_the_picture_is_that_of_one_sample() {
    let pictures = [false, true].map(|multisample| {
        let mut gl = multisampled(multisample);
        gl.disable(Capability::Multisample);
        gl.enable(Capability::DepthTest);
        scene(&mut gl);
        let plain = gl.art();
        gl.texture(0, 2, &[RED, GREEN, BLUE, WHITE]);
        gl.enable_all(&[Capability::TextureGenS, Capability::TextureGenT]);
        gl.tex_gen(Coord::S, TexGenParam::EyePlane([0.137, 0.041, 0.0, 0.0]));
        gl.tex_gen(Coord::T, TexGenParam::EyePlane([0.029, 0.113, 0.0, 0.0]));
        gl.clear(BufferMask::all());
        scene(&mut gl);
        (plain, gl.art())
    });
    assert!(!pictures[0].0.contains('?'));
    assert_eq!(pictures[0], pictures[1]);
}

#[test]
fn drawing_twice_by_xor_leaves_every_sample_as_it_was() {
    for is_on in [true, false] {
        let mut gl = multisampled(true);
        scene(&mut gl);
        let before = gl.picture().unwrap();
        assert!(gl.art().contains('?'));
        if !is_on {
            gl.disable(Capability::Multisample);
        }
        gl.enable(Capability::ColorLogicOp);
        gl.logic_op(LogicOp::Xor);
        gl.translate(0.3, 0.6, 0.0);
        scene(&mut gl);
        assert!(gl.picture().unwrap() != before);
        scene(&mut gl);
        assert!(gl.picture().unwrap() == before);
    }
}

#[test]
fn a_read_sees_what_has_changed_since_the_last_and_only_that() {
    let mut gl = multisampled(true);
    assert_eq!(gl.pixel(0, 0), [0; 4]);
    gl.rect(0.0, 0.0, 1.5, 1.0);
    assert_eq!(gl.pixel(0, 0), [255; 4]);
    assert_color(gl.pixel(1, 0), [0.5; 4]);
    assert_eq!(gl.picture().unwrap().pixel(0, 0), Some([255; 4]));
    assert_color(gl.pixel(1, 0), [0.5; 4]);
}

#[test]
fn alpha_and_the_coverage_value_both_mask_samples_and_alpha_is_then_one() {
    let mut gl = multisampled(true);
    gl.enable_all(&[Capability::SampleAlphaToCoverage, Capability::SampleAlphaToOne]);
    gl.color([1.0, 1.0, 1.0, 0.5]);
    gl.dot(0);
    gl.enable(Capability::SampleCoverage);
    for (x, coverage, alpha) in [(1, 0.25, 1.0), (2, 1.0, 0.75), (3, 0.0, 1.0)] {
        gl.sample_coverage(coverage, false);
        gl.color([1.0, 1.0, 1.0, alpha]);
        gl.dot(x);
    }
    (0..).zip([0.5, 0.25, 0.75, 0.0]).for_each(|(x, share)| assert_color(gl.pixel(x, 0), [share; 4]));
}

#[test]
fn a_line_is_at_least_a_pixel_wide_as_the_range_of_widths_says() {
    let mut gl = set_up(Context::builder(4, 3).multisample(true).build().unwrap());
    gl.line_width(0.3);
    gl.shape(Mode::Lines, &[[0.0, 1.5], [4.0, 1.5]]);
    assert_eq!((gl.art().as_str(), gl.floats(StateVariable::SmoothLineWidthRange)[0]), (".... WWWW ....", 1.0));
}

#[test]
fn with_multisampling_off_a_cleared_frame_is_drawn_once_and_not_for_each_sample() {
    let [mut plain, mut gl] = [false, true].map(multisampled);
    for gl in [&mut plain, &mut gl] {
        gl.disable(Capability::Multisample);
        gl.enable_all(&[Capability::DepthTest, Capability::Blend]);
        // No other test has this state, so its pipelines are new.
        gl.blend_func_separate(BlendFactor::One, BlendFactor::Zero, BlendFactor::ConstantAlpha, BlendFactor::DstColor);
        gl.clear(BufferMask::all());
        for depth in [0.0, -0.3, 0.3] {
            gl.color([0.5 + depth, 0.2, 0.7]);
            gl.shape(Mode::Triangles, &[[2.2, 3.3, depth], [29.3, 7.7 + 9.0 * depth, -depth], [12.6, 29.9, 0.1]]);
            gl.flush();
        }
    }
    assert!(gl.picture().unwrap() == plain.picture().unwrap());
    assert!(gl.statistics().pipelines_created <= 1);

    // Once samples differ, a draw with multisampling off must leave the edges that it does not cover.
    gl.disable(Capability::Blend);
    gl.enable(Capability::Multisample);
    scene(&mut gl);
    let smooth = gl.picture().unwrap();
    gl.disable(Capability::Multisample);
    gl.rect(40, 40, 50, 50);
    assert!(gl.picture().unwrap() == smooth);
}
