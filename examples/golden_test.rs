//! A golden-image test, as a project's CI would have it: draw headless, and compare with a picture that is checked in.
//!
//! With `UPDATE_GOLDEN=1` it writes the picture in place of comparing. In a project, `main` would be a `#[test]`.

use std::io::BufReader;

use glbegin::{BufferMask, Context, Mode};

const GOLDEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/golden_test.png");

fn draw(gl: &mut Context) {
    gl.clear(BufferMask::COLOR);
    gl.draw(Mode::Triangles, |block| {
        for (color, corner) in
            [([1.0, 0.0, 0.0], [-0.9, -0.8]), ([0.0, 1.0, 0.0], [0.9, -0.8]), ([0.0, 0.0, 1.0], [0.0, 0.9])]
        {
            block.color(color);
            block.vertex(corner);
        }
    });
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut gl = Context::headless(128, 128)?;
    draw(&mut gl);
    let picture = gl.picture()?;
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        return Ok(picture.save_png(GOLDEN)?);
    }

    let mut golden = vec![0; 3 * picture.pixels().len()];
    png::Decoder::new(BufReader::new(std::fs::File::open(GOLDEN)?)).read_info()?.next_frame(&mut golden)?;
    // Devices differ in their last bit, and in a few pixels along edges.
    let differs = |(pixel, expected): &(&[u8; 4], &[u8])| pixel.iter().zip(*expected).any(|(a, b)| a.abs_diff(*b) > 2);
    let different = picture.pixels().iter().zip(golden.chunks(3)).filter(differs).count();
    assert!(different <= picture.pixels().len() / 200, "{different} pixels differ from {GOLDEN}");
    Ok(())
}
