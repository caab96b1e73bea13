//! What the examples have in common.

#![allow(dead_code, reason = "each example uses a part")]

pub mod gears;

use glbegin::{Capability, Context, Light, LightParam, MatrixMode, glu};

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Saves the picture to the file that the command line names, or else to `NAME.png`.
pub fn save(gl: &mut Context, name: &str) -> Outcome {
    if let Some(error) = gl.get_error() {
        return Err(error.into());
    }
    let path = std::env::args().nth(1).unwrap_or_else(|| format!("{name}.png"));
    gl.picture()?.save_png(&path)?;
    println!("Wrote {path}");
    Ok(())
}

/// Looks at the origin from `distance` away, with one light over the viewer's shoulder.
pub fn set_up_view(gl: &mut Context, size: [u32; 2], distance: f32) {
    gl.matrix_mode(MatrixMode::Projection);
    gl.load_identity();
    project(gl, size);
    gl.matrix_mode(MatrixMode::Modelview);
    gl.load_identity();
    gl.light(Light::Light0, LightParam::Position([0.4, 0.8, 1.0, 0.0]));
    gl.translate(0.0, 0.0, -distance);
    for capability in [
        Capability::DepthTest,
        Capability::Lighting,
        Capability::Light0,
        Capability::ColorMaterial,
        Capability::Normalize,
    ] {
        gl.enable(capability);
    }
}

pub fn project(gl: &mut Context, [width, height]: [u32; 2]) {
    glu::perspective(gl, 33.4, f64::from(width) / f64::from(height), 1.0, 100.0);
}
