//! `glbegin::glu`, where tests/c/glu.rs does not hold it against the system's libraries.

use glbegin::glu::{self, Quadric, Style, WindingRule};
use glbegin::*;

use crate::canvas::*;

fn area<const N: usize>(triangles: &[[[f64; N]; 3]]) -> f64 {
    triangles.iter().map(|[a, b, c]| ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2.0).sum()
}

#[test]
fn triangles_cover_what_the_winding_rule_says_and_keep_the_polygons_side() {
    let square = |at: f64, side: f64| [[at, at], [at + side, at], [at + side, at + side], [at, at + side]];
    let nested = [square(1e9, 4.0), square(1e9 + 1.0, 1.0)];
    assert_eq!(
        [WindingRule::Odd, WindingRule::NonZero].map(|rule| area(&glu::tessellate(&nested, rule).unwrap())),
        [15.0, 16.0]
    );
    let mut clockwise = square(0.0, 1e-6);
    clockwise.reverse();
    assert_eq!(area(&glu::tessellate(&[clockwise], WindingRule::Odd).unwrap()), -1e-12);
    assert_eq!(glu::tessellate(&[&[[0.0; 2]; 3][..], &[]], WindingRule::Odd), Ok(vec![]));
    assert_eq!(glu::tessellate(&[square(f64::NAN, 1.0)], WindingRule::Odd), Err(GlError::InvalidValue));
}

#[test]
fn a_crossing_in_any_plane_gets_a_vertex_with_interpolated_numbers() {
    let bow = [[5.0, 0.0, 0.0, 0.0], [5.0, 2.0, 2.0, 8.0], [5.0, 2.0, 0.0, 8.0], [5.0, 0.0, 2.0, 0.0]];
    let triangles = glu::tessellate(&[bow], WindingRule::Odd).unwrap();
    assert!(
        triangles.len() == 2 && triangles.iter().all(|triangle| triangle.contains(&[5.0, 1.0, 1.0, 4.0])),
        "{triangles:?}"
    );
}

#[test]
fn mipmaps_of_any_size_complete_a_texture_and_leave_its_parameters() {
    let (mut gl, target) = (canvas(1, 1), ImageTarget::Texture2D);
    glu::build_2d_mipmaps(
        &mut gl,
        target,
        InternalFormat::Rgba,
        5,
        3,
        PixelFormat::Rgba,
        PixelType::Float,
        &[GREEN; 15],
    );
    gl.enable(Capability::Texture2D);
    gl.dot(0);
    assert_eq!(gl.art(), "G");
    assert_eq!(gl.get_tex_parameter(TextureTarget::Texture2D, TexQuery::GenerateMipmap).unwrap().booleans(), [false]);
}

#[test]
fn text_scales_and_breaks_lines_whatever_the_unpacking_modes() {
    let draw = |text: &str, scale, row_length| {
        let mut gl = canvas(64, 64);
        gl.pixel_store(PixelStoreParam::UnpackRowLength(row_length));
        gl.window_pos([0, 12 * scale as i32]);
        gl.list(1, |gl| glu::text(gl, text, scale));
        gl.call_list(1);
        let picture = gl.picture().unwrap();
        move |x, y| picture.pixel(x, y).unwrap()[0] > 0
    };
    let (small, large) = (draw("Lé\nL", 1, 0), draw("Lé\r\nL", 3, 99));
    assert!((0..64).all(|x| (0..64).all(|y| large(x, y) == small(x / 3, y / 3))));
    // The foot of each L lies on its baseline, and its stem is on the left.
    assert!(
        [12, 2]
            .into_iter()
            .all(|y| (0..6).all(|x| small(x, y) && !small(x, y - 1)) && small(1, y + 5) && !small(5, y + 5))
    );
    assert_eq!(glu::text_size("Lé\nL", 3), [48, 60]);
}

#[test]
fn bad_input_raises_an_error_and_changes_nothing() {
    let mistakes: [fn(&mut Context); 6] = [
        |gl| glu::perspective(gl, 60.0, 0.0, 1.0, 2.0),
        |gl| glu::look_at(gl, [0.0; 3], [0.0, 1.0, 0.0], [0.0, 1.0, 0.0]),
        |gl| glu::pick_matrix(gl, [0.0; 2], [0.0; 2], [0, 0, 1, 1]),
        |gl| glu::sphere(gl, Style::Fill, -1.0, 8, 8),
        |gl| Quadric::default().disk(gl, 2.0, 1.0, 8, 1),
        |gl| glu::text(gl, "a", 0),
    ];
    for mistake in mistakes {
        let mut gl = canvas(1, 1);
        let before = glu::View::current(&mut gl);
        mistake(&mut gl);
        assert_eq!((gl.get_error(), glu::View::current(&mut gl)), (Some(GlError::InvalidValue), before));
    }
}
