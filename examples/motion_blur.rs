//! Motion blur: the mean of many moments, gathered in the accumulation buffer.

mod common;

use glbegin::{AccumOp, BufferMask, Context};

fn main() -> common::Outcome {
    const MOMENTS: u8 = 16;
    let mut gl = Context::headless(480, 360)?;
    let gears = common::gears::Gears::new(&mut gl);
    gl.clear(BufferMask::ACCUM);
    for moment in 0..MOMENTS {
        gears.draw(&mut gl, [480, 360], 20.0 + 0.3 * f32::from(moment));
        gl.accum(AccumOp::Accum, 1.0 / f32::from(MOMENTS));
    }
    gl.accum(AccumOp::Return, 1.0);
    common::save(&mut gl, "motion_blur")
}
