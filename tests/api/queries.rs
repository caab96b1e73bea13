//! Occlusion queries. With `GLBEGIN_BASELINE` these test the library's own counting.

use glbegin::*;

use crate::canvas::*;

fn counted(gl: &mut Context, name: u32, draw: impl FnOnce(&mut Context)) {
    gl.begin_query(QueryTarget::SamplesPassed, name);
    draw(gl);
    gl.end_query(QueryTarget::SamplesPassed);
}

fn count(gl: &mut Context, name: u32) -> i32 {
    gl.get_query_object(name, QueryObjectQuery::Result).unwrap().integers()[0]
}

#[test]
fn a_query_counts_samples_across_batches_and_leaves_out_clears() {
    let mut gl = canvas(8, 1);
    gl.dot(0);
    gl.begin_query(QueryTarget::SamplesPassed, 1);
    gl.rect(0, 0, 3, 1);
    gl.clear(BufferMask::COLOR);
    gl.flush();
    gl.rect(0, 0, 4, 1);
    assert_eq!(gl.get_query_object(1, QueryObjectQuery::Result), Err(GlError::InvalidOperation));
    gl.end_query(QueryTarget::SamplesPassed);
    gl.dot(0);
    assert_eq!(gl.get_query_object(1, QueryObjectQuery::Result).unwrap().integers(), [7]);
}

#[test]
fn an_empty_query_is_not_available_before_an_earlier_one() {
    let mut gl = canvas(1024, 1024);
    for (name, draws) in [(1, 50), (2, 0)] {
        gl.begin_query(QueryTarget::SamplesPassed, name);
        (0..draws).for_each(|_| gl.rect(0, 0, 1024, 1024));
        gl.end_query(QueryTarget::SamplesPassed);
    }
    assert_eq!(gl.get_query_object(2, QueryObjectQuery::Result).unwrap().integers(), [0]);
    assert_eq!(gl.get_query_object(1, QueryObjectQuery::ResultAvailable).unwrap().integers(), [1]);
}

#[test]
fn many_queries_of_one_batch_each_have_their_own_count() {
    let mut gl = canvas(200, 150);
    for name in 1..=40 {
        let side = name as i32 * 3;
        counted(&mut gl, name, |gl| (0..name % 3).for_each(|_| gl.rect(70, 20, 70 + side, 20 + side)));
        if name % 7 == 0 {
            gl.dot(0);
        }
    }
    (1..=40).for_each(|name| assert_eq!(count(&mut gl, name) as u32, name % 3 * 9 * name * name, "query {name}"));
}

#[test]
fn only_samples_that_pass_every_test_are_counted_even_if_nothing_is_written() {
    for samples in [1, 4] {
        let mut gl = set_up(Context::builder(10, 1).multisample(samples > 1).build().unwrap());
        gl.enable_all(&[
            Capability::DepthTest,
            Capability::StencilTest,
            Capability::AlphaTest,
            Capability::ScissorTest,
        ]);
        gl.shape(Mode::Quads, &[[0.0, 0.0, 0.5], [1.0, 0.0, 0.5], [1.0, 1.0, 0.5], [0.0, 1.0, 0.5]]);
        gl.scissor(1, 0, 2, 1);
        gl.clear_stencil(1);
        gl.clear(BufferMask::STENCIL);
        gl.scissor(0, 0, 9, 1);
        gl.stencil_func(Compare::Equal, 0, 1);
        gl.alpha_func(Compare::Greater, 0.5);
        gl.draw_buffer(ColorBuffer::None);
        counted(&mut gl, 1, |gl| {
            gl.rect(0, 0, 8, 1);
            // This one meets the depths of the last.
            gl.rect(7, 0, 10, 1);
        });
        gl.depth_func(Compare::Always);
        gl.color([1.0, 1.0, 1.0, 0.25]);
        counted(&mut gl, 2, |gl| gl.rect(0, 0, 10, 1));
        assert_eq!([count(&mut gl, 1), count(&mut gl, 2)], [6 * samples, 0]);
    }
}

#[test]
fn every_kind_of_primitive_is_counted() {
    let mut gl = canvas(100, 100);
    gl.point_size(3.0);
    counted(&mut gl, 1, |gl| gl.shape(Mode::Points, &[[90.5, 90.5]]));
    counted(&mut gl, 2, |gl| gl.shape(Mode::Lines, &[[0.5, 70.5], [80.5, 70.5]]));
    gl.raster_pos([80.0, 5.0]);
    counted(&mut gl, 3, |gl| gl.bitmap(8, 1, 0.0, 0.0, 0.0, 0.0, &[0xb0_u8]));
    gl.list(1, |gl| (0..2500).for_each(|at| gl.rect(at % 50, at / 50, at % 50 + 1, at / 50 + 1)));
    counted(&mut gl, 4, |gl| gl.call_list(1));
    // One corner is behind the eye.
    counted(&mut gl, 5, |gl| {
        gl.matrix_mode(MatrixMode::Projection);
        gl.load_identity();
        gl.shape(Mode::Triangles, &[[-9.0, 0.0, 0.0, 1.0], [9.0, 0.0, 0.0, 1.0], [0.0, 9.0, 0.0, -1.0]]);
    });
    assert_eq!([1, 2, 3, 4, 5].map(|name| count(&mut gl, name)), [9, 80, 3, 2500, 5000]);
}

#[test]
fn masked_samples_are_not_counted() {
    let mut gl = set_up(Context::builder(4, 1).multisample(true).build().unwrap());
    gl.enable(Capability::SampleCoverage);
    gl.sample_coverage(0.25, false);
    counted(&mut gl, 1, |gl| gl.rect(0, 0, 4, 1));
    gl.disable(Capability::Multisample);
    counted(&mut gl, 2, |gl| gl.rect(0, 0, 3, 1));
    assert_eq!([count(&mut gl, 1), count(&mut gl, 2)], [4, 12]);
}
