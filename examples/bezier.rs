//! A bicubic Bézier patch by evaluators: lit, with its grid drawn over it.

mod common;

use glbegin::{BufferMask, Capability, Context, MapTarget, PolygonMode};

fn main() -> common::Outcome {
    const HEIGHTS: [[f32; 4]; 4] =
        [[0.0, 1.5, -1.0, 0.5], [1.0, 2.5, -1.0, 0.0], [-0.5, 0.0, 2.5, 1.0], [0.5, -1.5, 1.0, -0.5]];
    let points: Vec<f32> = (0..16_u8)
        .flat_map(|at| [f32::from(at / 4) - 1.5, f32::from(at % 4) - 1.5, HEIGHTS.as_flattened()[usize::from(at)]])
        .collect();

    let mut gl = Context::builder(480, 360).multisample(true).build()?;
    gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
    common::set_up_view(&mut gl, [480, 360], 6.5);
    gl.rotate(-50.0, 1.0, 0.0, 0.0);
    gl.rotate(25.0, 0.0, 0.0, 1.0);

    gl.map2(MapTarget::Map2Vertex3, 0.0, 1.0, 12, 4, 0.0, 1.0, 3, 4, &points);
    gl.map_grid2(20, 0.0, 1.0, 20, 0.0, 1.0);
    for capability in [Capability::Map2Vertex3, Capability::AutoNormal, Capability::PolygonOffsetFill] {
        gl.enable(capability);
    }
    gl.polygon_offset(1.0, 1.0);
    gl.color([0.3, 0.8, 0.5]);
    gl.eval_mesh2(PolygonMode::Fill, 0, 20, 0, 20);
    gl.disable(Capability::Lighting);
    gl.color([0.0, 0.2, 0.1]);
    gl.eval_mesh2(PolygonMode::Line, 0, 20, 0, 20);
    common::save(&mut gl, "bezier")
}
