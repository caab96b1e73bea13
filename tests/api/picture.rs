//! Pictures' files, and comparing pictures.

use glbegin::*;

/// Black, with one row of a colour.
fn line(row: usize, color: [u8; 4]) -> Picture {
    Picture::from_pixels(8, 8, (0..64).map(|at| if at / 8 == row { color } else { [0, 0, 0, 255] }).collect()).unwrap()
}

#[test]
fn a_picture_may_differ_by_the_tolerance_and_no_more() {
    let (expected, usual) = (line(3, [100, 100, 100, 255]), Tolerance::default());
    let differing = |picture: Picture, tolerance| picture.compare(&expected, tolerance).map_err(|it| it.pixels);
    assert_eq!(differing(line(4, [108, 92, 100, 255]), usual), Ok(()));
    assert_eq!(differing(line(3, [109, 100, 100, 255]), usual), Err(8));
    assert_eq!(differing(line(5, [100, 100, 100, 255]), usual), Err(16));
    assert_eq!(differing(line(5, [100, 100, 100, 255]), Tolerance { share: 0.25, ..usual }), Ok(()));
    assert_eq!(differing(line(8, [0; 4]), usual), Err(8), "a thin line is missed");
    assert_eq!(differing(line(4, [100, 100, 100, 255]), Tolerance::EXACT), Err(16));
    let wide = Picture::from_pixels(16, 4, expected.pixels().to_vec()).unwrap();
    let difference = wide.compare(&expected, Tolerance { share: 1.0, ..usual }).unwrap_err();
    assert_eq!(difference.to_string(), "it is 16 by 4 pixels, where 8 by 8 were expected");
    assert!(Picture::from_pixels(2, 2, vec![[0; 4]; 3]).is_err());
}

#[test]
fn alpha_is_kept_and_counts_only_where_the_expected_picture_has_some() {
    let folder = tempfile::tempdir().unwrap();
    let clear = line(3, [9, 9, 9, 0]);
    let opaque = line(3, [9, 9, 9, 255]);
    let file = folder.path().join("a.png");
    clear.save_png_with_alpha(&file).unwrap();
    assert_eq!(Picture::load_png(&file).unwrap(), clear);
    assert!(opaque.compare(&clear, Tolerance::EXACT).is_err() && clear.compare(&opaque, Tolerance::EXACT).is_ok());
}

#[test]
fn a_file_reads_the_same_however_it_is_encoded() {
    use png::{BitDepth::*, ColorType::*};
    let (folder, expected) = (tempfile::tempdir().unwrap(), [[255; 4], [0, 0, 0, 255]]);
    let encodings: [(_, _, &[u8]); 7] = [
        (Grayscale, One, &[0x80]),
        (Grayscale, Sixteen, &[255, 255, 0, 0]),
        (GrayscaleAlpha, Eight, &[255, 255, 0, 255]),
        (Indexed, Two, &[0x40]),
        (Rgb, Eight, &[255, 255, 255, 0, 0, 0]),
        (Rgb, Sixteen, &[255, 255, 255, 255, 255, 255, 0, 0, 0, 0, 0, 0]),
        (Rgba, Eight, expected.as_flattened()),
    ];
    for (color, depth, samples) in encodings {
        let file = folder.path().join("a.png");
        let mut encoder = png::Encoder::new(std::fs::File::create(&file).unwrap(), 2, 1);
        encoder.set_color(color);
        encoder.set_depth(depth);
        if color == Indexed {
            encoder.set_palette(&[0, 0, 0, 255, 255, 255][..]);
        }
        encoder.write_header().unwrap().write_image_data(samples).unwrap();
        assert_eq!(Picture::load_png(&file).unwrap().pixels(), expected, "{color:?} {depth:?}");
    }
}

#[test]
fn a_difference_from_a_file_is_written_beside_it_and_a_bad_file_is_named() {
    let (folder, drawn) = (tempfile::tempdir().unwrap(), line(3, [255; 4]));
    let [file, actual, marked] = ["a.png", "a.actual.png", "a.diff.png"].map(|name| folder.path().join(name));
    let failure = || drawn.compare_with_png(&file, Tolerance::default()).unwrap_err().to_string();
    assert!(failure().contains("a.png was not read"));
    std::fs::write(&file, "version https://git-lfs").unwrap();
    assert!(failure().contains("not a whole PNG file"));
    line(6, [255; 4]).save_png(&file).unwrap();
    assert!(failure().contains("16 of 64 pixels differ (25.00%)"));
    assert_eq!(Picture::load_png(&actual).unwrap(), drawn);
    assert_eq!(Picture::load_png(&marked).unwrap().pixel(0, 1), Some([255, 0, 0, 255]));
    drawn.save_png(&file).unwrap();
    assert!(drawn.compare_with_png(&file, Tolerance::EXACT).is_ok() && !actual.exists() && !marked.exists());
}

#[test]
fn no_picture_is_taken_inside_a_block_or_a_list() {
    let mut gl = Context::headless(1, 1).unwrap();
    gl.begin(Mode::Points);
    assert!(gl.picture().unwrap_err().to_string().contains("a block is open"));
    gl.end();
    gl.new_list(1, ListMode::Compile);
    assert!(gl.picture().unwrap_err().to_string().contains("a display list is open"));
    gl.end_list();
    assert!(gl.picture().is_ok());
}
