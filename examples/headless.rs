//! Renders the gears to a PNG file, with no window and no display.

mod common;

use glbegin::Context;

fn main() -> common::Outcome {
    let mut gl = Context::builder(640, 400).multisample(true).build()?;
    common::gears::Gears::new(&mut gl).draw(&mut gl, [640, 400], 20.0);
    common::save(&mut gl, "headless")
}
