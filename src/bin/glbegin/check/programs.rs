//! ARB programs and GLSL, which the driver has to compile.

use glbegin::*;

use super::Scene;
use super::canvas::*;

pub const SCENES: &[Scene] = &[
    ("ARB programs", assembly),
    ("varyings and uniforms", uniforms),
    ("loops, functions and discard", control_flow),
    ("lookups, derivatives and a shader's depth", lookups),
    ("lookups in a loop whose length varies", lookups_in_a_loop),
    ("derivatives beside discarded fragments", derivatives_after_discard),
    ("lines and points under a vertex shader", shaded_quads),
    ("several draw buffers", draw_buffers),
];

/// Links a program and uses it. An empty source leaves its stage to the fixed function.
fn use_shaders(gl: &mut Canvas, vertex: &str, fragment: &str) -> Result<u32, crate::Failure> {
    let program = gl.create_program()?;
    for (stage, source) in [(ShaderType::Vertex, vertex), (ShaderType::Fragment, fragment)] {
        if !source.is_empty() {
            let shader = gl.create_shader(stage)?;
            gl.shader_source(shader, format!("#version 120\n{source}"));
            gl.compile_shader(shader);
            gl.attach_shader(program, shader);
        }
    }
    gl.link_program(program);
    gl.use_program(program);
    Ok(program)
}

fn assembly(gl: &mut Canvas) -> Verdict {
    let vertex = "!!ARBvp1.0 OPTION ARB_position_invariant; MOV result.color, vertex.color.zyxw; END";
    let fragment = "!!ARBfp1.0 MUL result.color, fragment.color, program.local[0]; END";
    gl.program_string(ProgramTarget::Vertex, ProgramFormat::Ascii, vertex);
    gl.program_string(ProgramTarget::Fragment, ProgramFormat::Ascii, fragment);
    gl.program_local_parameter(ProgramTarget::Fragment, 0, grey(0.5));
    gl.enable_all(&[Capability::VertexProgram, Capability::FragmentProgram]);
    gl.cover(RED, 0.0);
    gl.shows(3, 3, [0.0, 0.0, 0.5, 1.0])
}

fn uniforms(gl: &mut Canvas) -> Verdict {
    let vertex = "varying float across; void main() { gl_Position = ftransform(); across = gl_Vertex.x; }";
    let fragment =
        "varying float across; uniform vec4 colors[2]; void main() { gl_FragColor = colors[int(across) / 4]; }";
    let program = use_shaders(gl, vertex, fragment)?;
    let location = gl.get_uniform_location(program, "colors")?;
    for (y, colors) in (0..).zip([[RED, GREEN], [BLUE, WHITE]]) {
        gl.uniform_array(location, &colors);
        gl.rect(0, y, 8, y + 1);
    }
    gl.looks("BBBBWWWW RRRRGGGG")
}

fn control_flow(gl: &mut Canvas) -> Verdict {
    let fragment = "int bits(int n) { int count = 0; while (n > 0) { count += n - n / 2 * 2; n /= 2; } return count; }
        void main() { if (bits(int(gl_FragCoord.x)) != 1) discard; gl_FragColor = gl_Color; }";
    use_shaders(gl, "", fragment)?;
    gl.cover(GREEN, 0.0);
    gl.looks(".GG.G...")
}

fn lookups(gl: &mut Canvas) -> Verdict {
    gl.texture(0, InternalFormat::Rgba8, Filter::Nearest, &[RED, GREEN]);
    let fragment = "uniform sampler2D image;
        void main() { gl_FragColor = texture2D(image, gl_TexCoord[0].st); gl_FragDepth = dFdy(gl_TexCoord[0].t); }";
    use_shaders(gl, "", fragment)?;
    gl.enable(Capability::DepthTest);
    gl.cover(WHITE, 0.0);
    gl.looks("RRRRGGGG")?;
    gl.has_depth(1.0 / 8.0, 1e-4)
}

fn lookups_in_a_loop(gl: &mut Canvas) -> Verdict {
    gl.texture(0, InternalFormat::Rgba8, Filter::Nearest, &[RED, GREEN]);
    let fragment = "uniform sampler2D image;
        void main() { for (float s = 0.0; s < gl_TexCoord[0].s; s += 0.01) gl_FragColor = texture2D(image, vec2(s)); }";
    use_shaders(gl, "", fragment)?;
    gl.cover(WHITE, 0.0);
    gl.looks("RRRRGGGG")
}

fn derivatives_after_discard(gl: &mut Canvas) -> Verdict {
    gl.polygon_stipple(&[0xa0_u8; 128]);
    gl.enable(Capability::PolygonStipple);
    let fragment = "void main() { if (gl_FragCoord.y > 1.0) discard; gl_FragColor = vec4(8.0 * fwidth(gl_TexCoord[0].st), 0, 1); }";
    use_shaders(gl, "", fragment)?;
    gl.cover(WHITE, 0.0);
    gl.looks("........ Y.Y.....")
}

fn shaded_quads(gl: &mut Canvas) -> Verdict {
    let vertex = "void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex.yxzw; gl_PointSize = 2.0; gl_FrontColor = gl_Color; }";
    use_shaders(gl, vertex, "")?;
    gl.enable(Capability::VertexProgramPointSize);
    gl.shape(Mode::Lines, &[[0.5, 0.5], [0.5, 3.5]]);
    gl.shape(Mode::Points, &[[1.0, 6.0]]);
    gl.looks(".....WW. WWW..WW.")
}

fn draw_buffers(gl: &mut Canvas) -> Verdict {
    gl.offscreen(1, 0, &[AttachmentPoint::Color0, AttachmentPoint::Color1].map(|point| (point, InternalFormat::Rgba8)));
    gl.draw_buffers(&[ColorBuffer::ColorAttachment0, ColorBuffer::ColorAttachment1]);
    use_shaders(gl, "", "void main() { gl_FragData[0] = gl_Color; gl_FragData[1] = gl_Color.bgra; }")?;
    gl.cover(RED, 0.0);
    gl.looks("RRRRRRRR")?;
    gl.read_buffer(ColorBuffer::ColorAttachment1);
    gl.looks("BBBBBBBB")
}
