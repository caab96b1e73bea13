//! A golden-image test, as a project's CI would have it: draw headless, and compare with a picture that is checked in.
//!
//! With `UPDATE_GOLDEN=1` it writes the picture in place of comparing. In a project, `main` would be a `#[test]`.

use glbegin::{BufferMask, Context, Mode, Tolerance};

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

fn main() -> Result<(), glbegin::Error> {
    let mut gl = Context::headless(128, 128)?;
    draw(&mut gl);
    let picture = gl.picture()?;
    match std::env::var_os("UPDATE_GOLDEN") {
        Some(_) => picture.save_png(GOLDEN),
        None => picture.compare_with_png(GOLDEN, Tolerance::default()),
    }
}
