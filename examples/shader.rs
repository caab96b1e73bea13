//! Tori from `glBegin` and `glEnd`, with the fixed function on the left, and a GLSL program that shades in bands.

mod common;

use glbegin::*;

const VERTEX: &str = "
    varying vec3 normal;

    void main() {
        normal = gl_NormalMatrix * gl_Normal;
        gl_FrontColor = gl_Color;
        gl_Position = ftransform();
    }";

const FRAGMENT: &str = "
    uniform float bands;
    varying vec3 normal;

    void main() {
        float light = max(dot(normalize(normal), normalize(gl_LightSource[0].position.xyz)), 0.0);
        gl_FragColor = vec4(gl_Color.rgb * (0.2 + 0.8 * ceil(light * bands) / bands), 1.0);
    }";

fn main() -> common::Outcome {
    let mut gl = Context::builder(600, 220).multisample(true).build()?;
    let program = gl.build_program(&[(ShaderType::Vertex, VERTEX), (ShaderType::Fragment, FRAGMENT)])?;
    let location = gl.get_uniform_location(program, "bands")?;

    gl.clear(BufferMask::COLOR | BufferMask::DEPTH);
    common::set_up_view(&mut gl, [600, 220], 8.0);
    gl.color([1.0, 0.6, 0.2]);
    for (x, bands) in [(-4.0, None), (0.0, Some(3.0)), (4.0, Some(6.0))] {
        if let Some(bands) = bands {
            gl.use_program(program);
            gl.uniform(location, [bands]);
        }
        gl.push_matrix();
        gl.translate(x, 0.0, 0.0);
        gl.rotate(-45.0, 1.0, 0.0, 0.0);
        glu::torus(&mut gl, glu::Style::Fill, 0.55, 1.2, 32, 32);
        gl.pop_matrix();
    }
    common::save(&mut gl, "shader")
}
