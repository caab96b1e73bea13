use glbegin::*;

use crate::canvas::*;

const OUTCOMES: [&str; 8] = ["...", "W..", ".W.", "WW.", "..W", "W.W", ".WW", "WWW"];

fn cleared_to(width: u32, [r, g, b, a]: [f32; 4]) -> Context {
    let mut gl = canvas(width, 1);
    gl.clear_color(r, g, b, a);
    gl.clear(BufferMask::COLOR);
    gl
}

#[test]
fn the_alpha_depth_and_stencil_tests_take_every_comparison() {
    for (&func, expected) in Compare::ALL.iter().zip(OUTCOMES) {
        for test in [Capability::AlphaTest, Capability::DepthTest, Capability::StencilTest] {
            let mut gl = canvas(3, 1);
            gl.clear_depth(0.5);
            gl.clear_stencil(1);
            gl.clear(BufferMask::DEPTH | BufferMask::STENCIL);
            gl.enable(test);
            gl.alpha_func(func, 0.4);
            gl.depth_func(func);
            for step in 0..3 {
                gl.stencil_func(func, step, !0);
                gl.color([1.0, 1.0, 1.0, 0.2 + 0.2 * step as f32]);
                gl.shape(Mode::Points, &[[step as f32 + 0.5, 0.5, 0.5 - 0.5 * step as f32]]);
            }
            assert_eq!(gl.art(), expected, "{test:?} {func:?}");
        }
    }
}

#[test]
fn stencil_operations_clamp_wrap_and_honour_the_mask() {
    let mut gl = canvas(1, 1);
    gl.enable(Capability::StencilTest);
    gl.stencil_func(Compare::Always, 0x12, !0);
    gl.clear_stencil(255);
    for (&op, expected) in StencilOp::ALL.iter().zip([255, 0x80, 0x92, 255, 254, 0x80, 0x80, 254]) {
        gl.stencil_mask(!0);
        gl.clear(BufferMask::STENCIL);
        gl.stencil_mask(0x7f);
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, op);
        gl.dot(0);
        assert_eq!(gl.stencils(1), [expected], "{op:?}");
    }
}

#[test]
fn two_sided_stencil_has_a_reference_and_operations_for_each_side() {
    let mut gl = canvas(2, 1);
    gl.enable_all(&[Capability::StencilTest, Capability::StencilTestTwoSide]);
    for references in [[7, 7], [3, 9]] {
        for ((face, op), reference) in
            [(Face::Front, StencilOp::Incr), (Face::Back, StencilOp::Replace)].into_iter().zip(references)
        {
            gl.active_stencil_face(face);
            gl.stencil_func(Compare::Always, reference, !0);
            gl.stencil_op(op, op, op);
        }
        gl.clear(BufferMask::STENCIL);
        gl.rect(0, 0, 1, 1);
        gl.rect(2, 0, 1, 1);
        assert_eq!(gl.stencils(2), [1, references[1] as u8]);
    }
}

#[test]
fn blending_follows_tables_4_1_and_4_2() {
    let (s, d, c): ([f32; 4], [f32; 4], [f32; 4]) = ([0.6, 0.2, 0.4, 0.8], [0.2, 0.4, 0.6, 0.4], [0.1, 0.3, 0.5, 0.7]);
    let weight = |factor: BlendFactor, i: usize| {
        let plain = [0.0, s[i], d[i], s[3], d[3], c[i], c[3], if i == 3 { 1.0 } else { s[3].min(1.0 - d[3]) }]
            [factor as usize / 2];
        if factor as usize % 2 == 1 { 1.0 - plain } else { plain }
    };
    let mut gl = cleared_to(1, d);
    gl.enable(Capability::Blend);
    gl.blend_color(c[0], c[1], c[2], c[3]);
    gl.color(s);
    let mut check = |source, destination, equation| {
        gl.clear(BufferMask::COLOR);
        gl.blend_func(source, destination);
        gl.blend_equation(equation);
        gl.dot(0);
        let blend = |i: usize| {
            let (a, b) = (s[i] * weight(source, i), d[i] * weight(destination, i));
            [a + b, a - b, b - a, s[i].min(d[i]), s[i].max(d[i])][equation as usize].clamp(0.0, 1.0)
        };
        assert_color(gl.pixel(0, 0), std::array::from_fn(blend));
    };
    for (index, &source) in BlendFactor::ALL.iter().enumerate() {
        check(source, BlendFactor::ALL[(index + 2) % 14], BlendEquation::Add);
    }
    BlendEquation::ALL.iter().for_each(|&equation| check(BlendFactor::SrcAlpha, BlendFactor::One, equation));
}

#[test]
fn all_16_logic_ops_work_where_primitives_of_one_block_overlap() {
    for (table, &op) in (0_u8..).zip(LogicOp::ALL) {
        let apply = |s: u8, d: u8| {
            [s & d, s & !d, !s & d, !s & !d]
                .into_iter()
                .enumerate()
                .fold(0, |sum, (bit, term)| sum | (term * (table >> bit & 1)))
        };
        let mut gl = cleared_to(2, [0.2; 4]);
        gl.enable(Capability::ColorLogicOp);
        gl.logic_op(op);
        gl.draw(Mode::Points, |block| {
            [(0x0f_u8, 0.5), (0x0f, 1.5), (0x55, 1.5)].into_iter().for_each(|(bits, x)| {
                block.color([bits; 4]);
                block.vertex([x, 0.5]);
            })
        });
        assert_eq!(
            [gl.pixel(0, 0), gl.pixel(1, 0)],
            [[apply(0x0f, 0x33); 4], [apply(0x55, apply(0x0f, 0x33)); 4]],
            "{op:?}"
        );
    }
}

#[test]
fn a_logic_op_of_a_pure_colour_is_exact_and_mostly_needs_no_draw_of_its_own() {
    let before = [0x33_u8, 0xa5, 0x01, 0x80];
    for (table, &op) in (0..).zip(LogicOp::ALL) {
        let apply = |s: u8, d: u8| {
            let terms = [s & d, s & !d, !s & d, !s & !d];
            (0..4).filter(|term| table >> term & 1 == 1).fold(0, |sum, term| sum | terms[term])
        };
        let mut gl = cleared_to(2, before.map(|channel| f32::from(channel) / 255.0));
        gl.enable(Capability::ColorLogicOp);
        gl.logic_op(op);
        let source = [255_u8, 0, 255, 0];
        gl.color(source);
        gl.rect(0, 0, 2, 1);
        gl.dot(1);
        let once = [0, 1, 2, 3].map(|channel| apply(source[channel], before[channel]));
        let twice = [0, 1, 2, 3].map(|channel| apply(source[channel], once[channel]));
        assert_eq!([gl.pixel(0, 0), gl.pixel(1, 0)], [once, twice], "{op:?}");
        let needs_snapshot = matches!(op, LogicOp::OrReverse | LogicOp::Nand);
        assert_eq!(gl.statistics().draws, 1 + u64::from(needs_snapshot), "{op:?}");
    }
}

#[test]
fn a_logic_op_is_exact_over_more_passes_than_a_submission_holds() {
    let mut gl = canvas(1, 1);
    gl.enable(Capability::ColorLogicOp);
    gl.logic_op(LogicOp::Xor);
    gl.begin_query(QueryTarget::SamplesPassed, 1);
    let sources = (1..700_u32).map(|number| (number * number / 7) as u8);
    for source in sources.clone() {
        gl.color([source; 4]);
        gl.dot(0);
    }
    gl.end_query(QueryTarget::SamplesPassed);
    assert_eq!(gl.pixel(0, 0), [sources.fold(0, |sum, source| sum ^ source); 4]);
    assert_eq!(gl.get_query_object(1, QueryObjectQuery::Result).unwrap().integers(), [699]);
}

#[test]
fn clears_honour_the_scissor_and_the_masks_and_keep_their_place_in_order() {
    let mut gl = canvas(4, 1);
    gl.rect(0, 0, 3, 1);
    gl.enable(Capability::ScissorTest);
    gl.scissor(1, -5, 90, 90);
    gl.color_mask(true, false, false, true);
    gl.clear_depth(0.25);
    gl.clear_stencil(0xff);
    gl.stencil_mask(0x0f);
    gl.clear(BufferMask::all());
    gl.dot(2);
    assert_eq!((gl.art().as_str(), gl.stencils(4)), ("WCW.", vec![0, 15, 15, 15]));
    assert_near(&gl.depths(4, 1), &[1.0, 0.25, 0.25, 0.25], 1e-6);
}

#[test]
fn multisampling_gives_edges_their_share_and_coverage_masks_samples() {
    let mut gl = set_up(Context::builder(2, 1).multisample(true).build().unwrap());
    gl.rect(0.0, 0.0, 0.5, 1.0);
    gl.enable(Capability::SampleCoverage);
    gl.sample_coverage(0.25, true);
    gl.dot(1);
    assert_color(gl.pixel(0, 0), [0.5; 4]);
    assert_color(gl.pixel(1, 0), [0.75; 4]);
}

#[test]
fn the_accumulation_buffer_does_its_five_operations() {
    let mut gl = cleared_to(1, [0.8, 0.4, 0.0, 1.0]);
    for (op, value) in [
        (AccumOp::Load, 0.5),
        (AccumOp::Accum, 0.25),
        (AccumOp::Add, -0.2),
        (AccumOp::Mult, 0.5),
        (AccumOp::Return, 2.0),
    ] {
        gl.accum(op, value);
    }
    assert_color(gl.pixel(0, 0), [0.4, 0.1, 0.0, 0.55]);
}

#[test]
fn clearing_depth_keeps_stencil_however_it_was_written() {
    let writers: [fn(&mut Context); 2] = [
        |gl| {
            gl.enable(Capability::StencilTest);
            gl.stencil_op(StencilOp::Incr, StencilOp::Incr, StencilOp::Incr);
            gl.dot(0);
        },
        |gl| gl.draw_pixels(1, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &[1u8]),
    ];
    for write in writers {
        let mut gl = Context::headless(1, 1).unwrap();
        gl.clear(BufferMask::DEPTH);
        write(&mut gl);
        gl.flush();
        gl.clear(BufferMask::DEPTH);
        assert_eq!(gl.stencils(1), [1]);
    }
}

#[test]
fn a_clear_between_draws_changes_only_its_buffers_whatever_their_size() {
    for side in [4, 400] {
        let mut gl = canvas(side, side);
        gl.enable_all(&[Capability::DepthTest, Capability::StencilTest]);
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr);
        gl.color(RED);
        gl.rect(0, 0, 3, 1);
        gl.clear(BufferMask::DEPTH);
        gl.color(GREEN);
        gl.rect(1, 0, 2, 1);
        gl.clear(BufferMask::STENCIL);
        gl.color(BLUE);
        gl.rect(1, 0, 3, 1);
        [RED, GREEN, BLUE].into_iter().zip(0..).for_each(|(color, x)| assert_color(gl.pixel(x, 0), color));
        assert_eq!(gl.stencils(3), [0, 0, 1]);
        assert_near(&gl.depths(3, 1), &[1.0, 0.5, 0.5], 1e-6);
    }
}
