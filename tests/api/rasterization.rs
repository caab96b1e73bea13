use glbegin::*;

use crate::canvas::*;

const SQUARE: [[f32; 2]; 4] = [[0.5, 0.5], [3.5, 0.5], [3.5, 3.5], [0.5, 3.5]];

/// The sum of coverage over the picture, in pixels.
fn covered_area(gl: &mut Context) -> f32 {
    gl.picture().unwrap().pixels().iter().map(|pixel| f32::from(pixel[3]) / 255.0).sum()
}

#[test]
fn points_cover_the_pixels_of_section_3_3() {
    for (size, at, expected) in [
        (1.0, [1.0, 2.0], ".... .W.. .... ...."),
        (2.0, [1.4, 1.6], ".... WW.. WW.. ...."),
        (3.0, [2.9, 1.0], ".... .WWW .WWW .WWW"),
        (9.0, [-0.1, 1.0], ".... .... .... ...."),
    ] {
        let mut gl = canvas(4, 4);
        gl.point_size(size);
        gl.shape(Mode::Points, &[at]);
        assert_eq!(gl.art(), expected);
    }
}

#[test]
fn points_shrink_with_distance_within_their_limits() {
    let mut gl = canvas(16, 16);
    gl.point_size(4.0);
    gl.point_parameter(PointParam::DistanceAttenuation([0.0, 0.0, 16.0]));
    gl.point_parameter(PointParam::SizeMax(3.0));
    gl.shape(Mode::Points, &[[4.0, 4.0, -0.5], [12.0, 12.0, -0.1]]);
    assert_eq!(covered_area(&mut gl), 4.0 + 9.0);
}

#[test]
fn a_sprite_has_t_zero_at_the_top() {
    let mut gl = canvas(2, 2);
    gl.texture(0, 2, &[RED, GREEN, BLUE, WHITE]);
    gl.tex_env(TexEnvParam::CoordReplace(true));
    gl.enable(Capability::PointSprite);
    gl.point_size(2.0);
    gl.shape(Mode::Points, &[[1.0, 1.0]]);
    assert_eq!(gl.art(), "RG BW");
}

#[test]
fn smooth_primitives_cover_their_true_area() {
    let cases: [(Capability, Mode, &[[f32; 2]], f32); 3] = [
        (Capability::PointSmooth, Mode::Points, &[[16.3, 16.7]], 25.0 * std::f32::consts::PI),
        (Capability::LineSmooth, Mode::Lines, &[[4.0, 5.0], [20.0, 17.0]], 20.0 * 2.5),
        (Capability::PolygonSmooth, Mode::Quads, &[[10.0, 2.0], [26.0, 14.0], [20.0, 22.0], [4.0, 10.0]], 200.0),
    ];
    for (capability, mode, corners, area) in cases {
        let mut gl = canvas(32, 32);
        gl.point_size(10.0);
        gl.line_width(2.5);
        gl.enable(capability);
        gl.shape(mode, corners);
        assert_near(&[covered_area(&mut gl)], &[area], 0.02 * area);
        assert!(gl.picture().unwrap().pixels().iter().any(|pixel| (30..220).contains(&pixel[3])));
    }
}

#[test]
fn a_smooth_line_covers_the_same_pixels_however_steep_its_perspective() {
    for w in [1.0, 8.0] {
        let mut gl = canvas(8, 64);
        gl.enable(Capability::LineSmooth);
        gl.line_width(4.0);
        gl.shape(Mode::Lines, &[[4.25, 0.0, 0.0, 1.0], [4.25 * w, 64.0 * w, 0.0, w]]);
        let row: Vec<f32> = (1..8).map(|x| f32::from(gl.pixel(x, 32)[3]) / 255.0).collect();
        assert_near(&row, &[0.0, 0.75, 1.0, 1.0, 1.0, 0.25, 0.0], 0.01);
    }
}

#[test]
fn lines_follow_the_diamond_exit_rule() {
    let cases = [
        ([[0.5, 0.5], [3.5, 0.5]], ".... .... .... WWW."),
        ([[3.5, 0.5], [0.5, 0.5]], ".... .... .... .WWW"),
        ([[0.5, 0.5], [3.5, 3.5]], ".... ..W. .W.. W..."),
        ([[1.5, 3.5], [2.5, 0.5]], ".W.. .W.. ..W. ...."),
        ([[0.0, 1.2], [4.0, 3.0]], ".... ..WW WW.. ...."),
        ([[1.4, 1.5], [1.6, 1.5]], ".... .... .... ...."),
    ];
    for (ends, expected) in cases {
        let mut gl = canvas(4, 4);
        gl.shape(Mode::Lines, &ends);
        assert_eq!(gl.art(), expected, "{ends:?}");
    }
}

#[test]
fn a_line_loop_touches_each_pixel_once() {
    let mut gl = canvas(4, 4);
    gl.enable(Capability::Blend);
    gl.blend_func(BlendFactor::OneMinusDstColor, BlendFactor::Zero);
    gl.shape(Mode::LineLoop, &SQUARE);
    assert_eq!(gl.art(), "WWWW W..W W..W WWWW");
}

#[test]
fn a_wide_line_grows_along_its_minor_axis() {
    let mut gl = canvas(4, 5);
    gl.line_width(3.0);
    gl.shape(Mode::Lines, &[[0.5, 1.5], [3.5, 3.5]]);
    assert_eq!(gl.art(), ".... .WW. WWW. WWW. W...");
}

#[test]
fn the_stipple_runs_on_along_a_strip_and_restarts_for_separate_lines() {
    for (mode, xs, expected) in [
        (Mode::LineStrip, &[0.5, 3.5, 11.5][..], "WW..WWWW..W."),
        (Mode::Lines, &[0.5, 3.5, 3.5, 11.5], "WW.WW..WWWW."),
    ] {
        let mut gl = canvas(12, 1);
        gl.enable(Capability::LineStipple);
        gl.line_stipple(2, 0b10_1101);
        gl.shape(mode, &Vec::from_iter(xs.iter().map(|&x| [x, 0.5])));
        assert_eq!(gl.art(), expected);
    }
}

#[test]
fn polygon_mode_is_per_face_honours_edge_flags_and_shows_no_inner_edge() {
    let mut gl = canvas(4, 4);
    gl.polygon_mode(Face::Front, PolygonMode::Line);
    gl.polygon_mode(Face::Back, PolygonMode::Point);
    gl.shape(Mode::Quads, &SQUARE);
    assert_eq!(gl.art(), "WWWW W..W W..W WWWW");
    gl.clear(BufferMask::COLOR);
    gl.draw(Mode::Polygon, |block| {
        SQUARE.iter().zip([true, false, true, false]).for_each(|(&at, flag)| {
            block.edge_flag(flag);
            block.vertex(at);
        })
    });
    assert_eq!(gl.art(), ".WWW .... .... WWW.");
    gl.clear(BufferMask::COLOR);
    gl.edge_flag(true);
    gl.front_face(Winding::Cw);
    gl.shape(Mode::Quads, &SQUARE);
    assert_eq!(gl.art(), "W..W .... .... W..W");
}

#[test]
fn culling_discards_the_chosen_faces_and_never_lines() {
    for (face, expected) in [(Face::Back, "W.W."), (Face::Front, ".WW."), (Face::FrontAndBack, "..W.")] {
        let mut gl = canvas(4, 1);
        gl.enable(Capability::CullFace);
        gl.cull_face(face);
        gl.rect(0, 0, 1, 1);
        gl.rect(2, 0, 1, 1);
        gl.shape(Mode::Lines, &[[2.5, 0.5], [3.5, 0.5]]);
        assert_eq!(gl.art(), expected);
    }
}

#[test]
fn the_polygon_stipple_is_fixed_to_the_window_and_reads_back() {
    let mut gl = canvas(4, 2);
    let (pattern, mut back): ([u8; 128], _) =
        (std::array::from_fn(|byte| if byte / 4 % 2 == 0 { 0xa0 } else { 0x30 }), [0_u8; 128]);
    gl.polygon_stipple(&pattern);
    gl.enable(Capability::PolygonStipple);
    gl.rect(-7, -3, 9, 9);
    gl.get_polygon_stipple(&mut back);
    assert_eq!((gl.art().as_str(), back), ("..WW W.W.", pattern));
}

#[test]
fn polygon_offset_adds_the_slope_times_the_factor() {
    for (style, capability) in
        [(PolygonMode::Fill, Capability::PolygonOffsetFill), (PolygonMode::Line, Capability::PolygonOffsetLine)]
    {
        let mut gl = canvas(4, 4);
        gl.enable_all(&[Capability::DepthTest, capability]);
        gl.polygon_mode(Face::Front, style);
        gl.polygon_offset(2.0, 0.0);
        gl.shape(Mode::Quads, &SQUARE.map(|[x, y]| [x, y - 0.1, -0.1 * x]));
        assert_near(&gl.depths(3, 1)[1..], &[0.575 + 0.1, 0.625 + 0.1], 1e-3);
    }
}

#[test]
fn smooth_shading_interpolates_in_perspective() {
    for mode in [Mode::Triangles, Mode::Lines] {
        let mut gl = Context::headless(33, 1).unwrap();
        let corners = [(RED, [-1.0, -0.1, 0.0, 1.0]), (BLUE, [3.0, -0.3, 0.0, 3.0]), (BLUE, [3.0, 9.0, 0.0, 3.0])];
        gl.draw(mode, |block| {
            corners.into_iter().for_each(|(color, at)| {
                block.color(color);
                block.vertex(at);
            })
        });
        assert_color(gl.pixel(16, 0), [0.75, 0.0, 0.25, 1.0]);
    }
}

#[test]
fn a_triangle_fills_the_same_pixels_however_far_it_reaches_past_the_framebuffer() {
    // Sizes with a wide guard band, a narrow one and none; reaches that end inside it, and beyond.
    for (width, reach) in [5, 1500, 4100].into_iter().flat_map(|width| [4, 1000, 20_000].map(|reach| (width, reach))) {
        let mut gl = canvas(width, 3);
        let (right, reach) = (width as f32, reach as f32);
        // Its long edge rises one row for each column, and crosses the bottom row's centre at right - 2.75.
        let (low, high) = ([right - 3.25 - reach, -reach], [right - 3.25 + reach, reach]);
        gl.shape(Mode::Triangles, &[low, [high[0], low[1]], high]);
        let rows = ["..W", ".WW", "WWW"].map(|end| ".".repeat(width as usize - 3) + end);
        assert!(gl.art() == rows.join(" "), "{width} wide, reaching {reach}");
    }
}

#[test]
fn points_land_in_the_corners_of_a_framebuffer_of_odd_size() {
    let mut gl = canvas(5, 3);
    gl.shape(Mode::Points, &[[0.0, 0.0], [4.9, 2.9], [-0.6, 1.5], [5.1, 1.5], [2.0, 1.0]]);
    assert_eq!(gl.art(), "....W ..W.. W....");
}

#[test]
fn a_polygon_of_many_corners_covers_each_pixel_once_when_its_other_side_is_outlined() {
    for count in [3, 16, 17, 30, 31, 100] {
        let corner = |n: u8| (f32::from(n) * std::f32::consts::TAU / f32::from(count)).sin_cos();
        let corners = Vec::from_iter((0..count).map(corner).map(|(y, x)| [20.0 + 18.0 * x, 20.0 + 18.0 * y]));
        let [plain, other] = [PolygonMode::Fill, PolygonMode::Line].map(|back| {
            let mut gl = canvas(40, 40);
            gl.polygon_mode(Face::Back, back);
            gl.enable(Capability::Blend);
            gl.blend_func(BlendFactor::OneMinusDstColor, BlendFactor::Zero);
            gl.shape(Mode::Polygon, &corners);
            gl.art()
        });
        assert!(plain.contains('W') && plain == other, "{count} corners");
    }
}
