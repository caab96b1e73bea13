//! What the examples have in common.

#![allow(dead_code, reason = "each example uses a part")]

pub mod gears;

use std::f32::consts::{PI, TAU};

use glbegin::{Capability, Context, Light, LightParam, MatrixMode, Mode};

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
pub fn set_up_view(gl: &mut Context, [width, height]: [u32; 2], distance: f32) {
    let aspect = f64::from(width) / f64::from(height);
    gl.matrix_mode(MatrixMode::Projection);
    gl.load_identity();
    gl.frustum(-0.3 * aspect, 0.3 * aspect, -0.3, 0.3, 1.0, 100.0);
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

/// A torus about the z axis. With a `ring` of 0 it is a sphere.
pub fn torus(gl: &mut Context, ring: f32, tube: f32) {
    const STEPS: u16 = 32;
    let sweep = if ring == 0.0 { PI } else { TAU };
    for band in 0..STEPS {
        gl.draw(Mode::QuadStrip, |block| {
            for (around, across) in (0..=STEPS).flat_map(|step| [(step, band + 1), (step, band)]) {
                let [s, t] = [around, across].map(|step| f32::from(step) / f32::from(STEPS));
                let ((sin, cos), (up, out)) = ((s * TAU).sin_cos(), ((t - 0.5) * sweep).sin_cos());
                block.tex_coord([s, t]);
                block.normal([out * cos, out * sin, up]);
                block.vertex([(ring + tube * out) * cos, (ring + tube * out) * sin, tube * up]);
            }
        });
    }
}
