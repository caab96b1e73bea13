//! Finds the nearest ball under a cursor by selection, and draws it in orange.

mod common;

use glbegin::{BufferMask, Context, MatrixMode, RenderMode, Rendered, glu};

const SIZE: [u32; 2] = [480, 360];
/// In pixels, from the bottom left.
const CURSOR: [f64; 2] = [264.0, 189.0];

fn balls(gl: &mut Context, picked: Option<u32>) {
    for (name, place) in (0..).zip([-2.0, -1.0, 0.0, 1.0, 2.0]) {
        gl.push_name(name);
        gl.push_matrix();
        gl.translate(place, 0.3 * place, -place);
        gl.color(if picked == Some(name) { [1.0, 0.55, 0.1] } else { [0.4, 0.5, 0.7] });
        glu::sphere(gl, glu::Style::Fill, 0.9, 32, 32);
        gl.pop_matrix();
        gl.pop_name();
    }
}

fn main() -> common::Outcome {
    let mut gl = Context::builder(SIZE[0], SIZE[1]).multisample(true).build()?;
    common::set_up_view(&mut gl, SIZE, 10.0);

    let viewport = glu::View::current(&mut gl)?.viewport;
    gl.matrix_mode(MatrixMode::Projection);
    gl.load_identity();
    glu::pick_matrix(&mut gl, CURSOR, [4.0, 4.0], viewport);
    common::project(&mut gl, SIZE);
    gl.matrix_mode(MatrixMode::Modelview);

    gl.select_buffer(64)?;
    gl.render_mode(RenderMode::Select)?;
    balls(&mut gl, None);
    let Rendered::Selection { records, .. } = gl.render_mode(RenderMode::Render)? else {
        unreachable!("the mode was Select")
    };
    // With one name on the stack, each record is: 1, the least depth, the greatest depth, the name.
    let picked = records.chunks(4).min_by_key(|record| record[1]).map(|record| record[3]);
    println!("Picked {picked:?} of {} hits", records.len() / 4);

    gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
    common::set_up_view(&mut gl, SIZE, 10.0);
    balls(&mut gl, picked);
    common::save(&mut gl, "picking")
}
