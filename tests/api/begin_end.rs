use glbegin::*;

use crate::canvas::*;
use crate::primitives::primitives;

/// Places at which every polygon of the mode is convex and counter-clockwise.
fn place(mode: Mode, vertex: usize) -> [f32; 2] {
    let step = (vertex - 1) as f32;
    match mode {
        Mode::TriangleStrip | Mode::QuadStrip => [4.3 + 6.5 * step, if vertex % 2 == 1 { 50.3 } else { 10.3 }],
        _ => [32.3 + 28.0 * (step * 0.68).cos(), 32.3 + 28.0 * (step * 0.68).sin()],
    }
}

#[test]
fn each_mode_with_0_to_9_vertices_draws_the_specs_primitives_with_their_winding_and_flat_colour() {
    let mut gl = canvas(64, 64);
    gl.shade_model(ShadeModel::Flat);
    gl.enable(Capability::CullFace);
    let color = |vertex: usize| [25 * vertex as u8, 255 - 25 * vertex as u8, 255, 255];
    for (&mode, count) in Mode::ALL.iter().flat_map(|mode| (0..=9).map(move |count| (mode, count))) {
        gl.clear(BufferMask::COLOR);
        gl.begin(mode);
        for vertex in 1..=count {
            gl.color(color(vertex));
            gl.vertex(place(mode, vertex));
        }
        gl.end();
        let drawn = gl.picture().unwrap();
        assert_eq!(gl.get_error(), None);

        gl.clear(BufferMask::COLOR);
        for (corners, provoking) in primitives(mode, count) {
            let corners: Vec<_> = corners.into_iter().map(|vertex| place(mode, vertex)).collect();
            if corners.len() != 2 {
                let [x, y] = [0, 1]
                    .map(|axis| (corners.iter().map(|corner| corner[axis]).sum::<f32>() / corners.len() as f32) as u32);
                assert_eq!(
                    drawn.pixel(x, y),
                    Some(color(provoking)),
                    "the middle of a primitive of {mode:?} with {count}"
                );
            }
            gl.color(color(provoking));
            gl.shape([Mode::Points, Mode::Lines].get(corners.len() - 1).copied().unwrap_or(Mode::Polygon), &corners);
        }
        assert!(drawn == gl.picture().unwrap(), "{mode:?} with {count} vertices");
        assert_eq!(drawn.pixels().iter().any(|pixel| pixel[2] != 0), !primitives(mode, count).is_empty());
    }
}

#[test]
fn a_spare_vertex_never_joins_the_next_block() {
    let mut gl = canvas(4, 1);
    gl.shape(Mode::Triangles, &[[0.0, 0.0], [1.0, 0.0], [0.5, 2.0], [9.0, 9.0]]);
    gl.shape(Mode::Triangles, &[[1.0, -9.0], [9.0, -9.0]]);
    assert_eq!(gl.art(), "W...");
}

#[test]
fn begin_in_a_block_and_end_outside_one_are_invalid_operations() {
    let mut gl = canvas(2, 1);
    gl.end();
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
    gl.begin(Mode::Points);
    gl.begin(Mode::Lines);
    gl.vertex([0.5, 0.5]);
    gl.end();
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
    assert_eq!(gl.art(), "W.");
}

#[test]
fn an_illegal_command_in_a_block_is_ignored_whether_direct_or_from_a_list() {
    let mut gl = canvas(2, 1);
    gl.list(1, |gl| gl.translate(1.0, 0.0, 0.0));
    let illegal: [fn(&mut Context); 3] =
        [|gl| gl.translate(1.0, 0.0, 0.0), |gl| gl.call_list(1), |gl| assert_eq!(gl.get_error(), None)];
    for command in illegal {
        gl.begin(Mode::Points);
        command(&mut gl);
        gl.vertex([0.5, 0.5]);
        gl.end();
        assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
        assert_eq!(gl.art(), "W.");
    }
}

#[test]
fn the_error_flag_keeps_the_first_error_until_it_is_read() {
    let mut gl = canvas(1, 1);
    gl.pop_matrix();
    gl.line_width(0.0);
    assert_eq!([gl.get_error(), gl.get_error()], [Some(GlError::StackUnderflow), None]);
}

#[test]
fn a_block_of_5_million_vertices_is_drawn_whole() {
    let mut gl = canvas(4, 1);
    gl.draw(Mode::TriangleFan, |block| {
        block.vertex([0.0, 0.0]);
        (0..4_999_995).for_each(|_| block.vertex([4.0, 0.0]));
        [[4.0, 0.0], [4.0, 1.0], [2.0, 1.0], [0.0, 1.0]].into_iter().for_each(|corner| block.vertex(corner));
    });
    assert_eq!(gl.art(), "WWWW");
    assert!(gl.statistics().batches > 2, "pending work is bounded");
}

#[test]
fn long_blocks_lose_and_repeat_nothing_where_they_are_split() {
    const COUNT: usize = 7001;
    let mut gl = canvas(64, 64);
    gl.feedback_buffer(1 << 20, FeedbackType::Xy).unwrap();
    for (&mode, style) in
        Mode::ALL.iter().flat_map(|mode| [PolygonMode::Fill, PolygonMode::Line].map(|style| (mode, style)))
    {
        let at = |vertex: usize| [(vertex % 128) as f32 / 2.0, (vertex / 128) as f32];
        gl.polygon_mode(Face::FrontAndBack, style);
        gl.render_mode(RenderMode::Feedback).unwrap();
        gl.shape(mode, &Vec::from_iter((1..=COUNT).map(at)));
        let Ok(Rendered::Feedback { values, .. }) = gl.render_mode(RenderMode::Render) else { panic!() };
        let (mut fed, mut rest) = (Vec::new(), &values[..]);
        while let [token, tail @ ..] = rest {
            let (count, tail) = match *token as u32 {
                0x701 => (1, tail),
                0x703 => (tail[0] as usize, &tail[1..]),
                _ => (2, tail),
            };
            fed.push(Vec::from_iter(
                tail[..2 * count].chunks(2).map(|xy| (xy[0] * 2.0 + xy[1] * 128.0).round() as usize),
            ));
            rest = &tail[2 * count..];
        }
        let mut expected: Vec<_> = primitives(mode, COUNT).into_iter().map(|(corners, _)| corners).collect();
        if expected[0].len() > 2 && style == PolygonMode::Line {
            expected = expected
                .iter()
                .flat_map(|all| (0..all.len()).map(|i| vec![all[i], all[(i + 1) % all.len()]]))
                .collect();
        } else if mode == Mode::Polygon {
            let fans = |polygons: &[Vec<usize>]| {
                Vec::from_iter(
                    polygons.iter().flat_map(|all| all[1..].windows(2).map(|pair| vec![all[0], pair[0], pair[1]])),
                )
            };
            (fed, expected) = (fans(&fed), fans(&expected));
        }
        assert!(fed == expected, "{mode:?} as {style:?}");
    }
}

#[test]
fn current_values_set_outside_a_block_reach_later_blocks() {
    let mut gl = canvas(2, 1);
    gl.color(RED);
    gl.dot(0);
    gl.draw(Mode::Points, |block| block.color(GREEN));
    gl.dot(1);
    assert_eq!(gl.art(), "RG");
}

#[test]
fn integers_convert_by_table_2_9() {
    let mut gl = canvas(1, 1);
    gl.color([255_u8, 51, 0]);
    assert_eq!(gl.floats(StateVariable::CurrentColor), [1.0, 0.2, 0.0, 1.0]);
    gl.color([127_i8, -128, 0, 25]);
    assert_eq!(gl.floats(StateVariable::CurrentColor), [1.0, -1.0, 1.0 / 255.0, 0.2]);
    gl.secondary_color([u16::MAX, 13107, 0]);
    assert_eq!(gl.floats(StateVariable::CurrentSecondaryColor), [1.0, 0.2, 0.0, 1.0]);
    gl.normal([i16::MAX, i16::MIN, 6553]);
    assert_eq!(gl.floats(StateVariable::CurrentNormal), [1.0, -1.0, 0.2]);
    gl.normal([i32::MAX, i32::MIN, 429_496_729].map(Scaled));
    assert_eq!(gl.floats(StateVariable::CurrentNormal), [1.0, -1.0, 0.2]);
    gl.color([u32::MAX, 0, u32::MAX / 5]);
    assert_eq!(gl.floats(StateVariable::CurrentColor), [1.0, 0.0, 0.2, 1.0]);
    gl.multi_tex_coord(TextureUnit::Texture7, [300_i16, -2]);
    gl.active_texture(TextureUnit::Texture7);
    assert_eq!(gl.floats(StateVariable::CurrentTextureCoords), [300.0, -2.0, 0.0, 1.0]);
}
