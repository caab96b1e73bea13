//! The ten modes of `glBegin` side by side, each given eight vertices.

mod common;

use glbegin::{BufferMask, Context, Face, GlEnum, Mode, PolygonMode};

fn shape(gl: &mut Context, mode: Mode, is_colored: bool) {
    gl.begin(mode);
    for step in 0..8_u8 {
        let angle = f32::from(step) * std::f32::consts::TAU / 8.0;
        if is_colored {
            gl.color([0.0, 2.0, 4.0].map(|phase: f32| 0.6 + 0.4 * (angle + phase).cos()));
        }
        match mode {
            Mode::TriangleStrip | Mode::QuadStrip => gl.vertex([
                f32::from(step / 2) * 0.5 - 0.85 + f32::from(step % 2) * 0.2,
                0.6 - f32::from(step % 2) * 1.2,
            ]),
            _ => gl.vertex([0.8 * angle.cos(), 0.8 * angle.sin()]),
        }
    }
    gl.end();
}

fn main() -> common::Outcome {
    let mut gl = Context::headless(800, 320)?;
    gl.clear(BufferMask::COLOR);
    gl.point_size(7.0);
    gl.line_width(2.0);
    for (cell, &mode) in (0..).zip(Mode::ALL) {
        gl.viewport(160 * (cell % 5), 160 - 160 * (cell / 5), 160, 160);
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Fill);
        shape(&mut gl, mode, true);
        gl.color([1.0, 1.0, 1.0]);
        gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
        shape(&mut gl, mode, false);
    }
    common::save(&mut gl, "modes")
}
