use glbegin::*;

use crate::canvas::*;

pub fn load(gl: &mut Context, target: ProgramTarget, body: &str) {
    let header = if target == ProgramTarget::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    gl.program_string(target, ProgramFormat::Ascii, format!("{header} {body} END"));
    gl.enable(Capability::from_gl(target.to_gl()).unwrap());
}

const OPERANDS: &str = "PARAM a = {0.5, 0.25, -0.75, 2}; PARAM b = {0.2, 0.4, 0.8, 0.1}; TEMP t;";
const COMMON: [(&str, [f32; 4]); 23] = [
    ("ABS t, a", [0.5, 0.25, 0.75, 1.0]),
    ("ADD t, a, b", [0.7, 0.65, 0.05, 1.0]),
    ("DP3 t, b, b", [0.84; 4]),
    ("DP4 t, b, b", [0.85; 4]),
    ("DPH t, b, b", [0.94; 4]),
    ("DST t, a, b", [1.0, 0.1, 0.0, 0.1]),
    ("EX2 t, -a.w", [0.25; 4]),
    ("FLR t, -a.zzxx", [0.0; 4]),
    ("FRC t, a", [0.5, 0.25, 0.25, 0.0]),
    ("LG2 t, a.w", [1.0; 4]),
    ("LIT t, a", [1.0, 0.5, 0.0625, 1.0]),
    ("MAD t, a, b, b", [0.3, 0.5, 0.2, 0.3]),
    ("MAX t, a, b", [0.5, 0.4, 0.8, 1.0]),
    ("MIN t, a, b", [0.2, 0.25, 0.0, 0.1]),
    ("MOV t, b; MOV t.yw, a.x", [0.2, 0.5, 0.8, 0.5]),
    ("MUL t, a, b", [0.1, 0.1, 0.0, 0.2]),
    ("POW t, b.z, a.w", [0.64; 4]),
    ("RCP t, a.w", [0.5; 4]),
    ("RSQ t, -a.w", [0.707; 4]),
    ("SGE t, a, b; SLT t.y, a, b", [1.0, 1.0, 0.0, 1.0]),
    ("SUB t, a, b", [0.3, 0.0, 0.0, 1.0]),
    ("SWZ t, a, 1, -z, 0, y", [1.0, 0.75, 0.0, 0.25]),
    ("XPD t.xyz, a, b; MOV t.w, 1", [0.5, 0.0, 0.15, 1.0]),
];

#[test]
fn vertex_instructions_agree_with_the_spec_on_the_device_and_on_the_cpu() {
    let own = [
        ("EXP t, -a.x", [0.5, 0.5, 0.707, 1.0]),
        ("LOG t, a.w", [1.0; 4]),
        ("ADDRESS r; PARAM all[] = {0, 0.1, 0.3}; ARL r.x, a.z; MOV t, all[r.x + 3]", [0.3; 4]),
    ];
    let mut gl = canvas(1, 1);
    for (code, expected) in COMMON.into_iter().chain(own) {
        load(
            &mut gl,
            ProgramTarget::Vertex,
            &format!("OPTION ARB_position_invariant; {OPERANDS} {code}; MOV result.color, t;"),
        );
        gl.dot(0);
        assert_color(gl.pixel(0, 0), expected);
        gl.raster_pos([0, 0]);
        assert_near(&gl.floats(StateVariable::CurrentRasterColor), &expected, 1e-3);
    }
}

#[test]
fn fragment_instructions_agree_with_the_spec() {
    let own = [
        ("CMP t, a, b, 0.5", [0.5, 0.5, 0.8, 0.5]),
        ("COS t, a.x; SIN t.y, a.x", [0.878, 0.479, 0.878, 0.878]),
        ("MOV t, 0; SCS t.rg, a.r", [0.878, 0.479, 0.0, 0.0]),
        ("LRP t, a.y, b, 1", [0.8, 0.85, 0.95, 0.775]),
        ("MOV_SAT t, a; MAD t, t, 0.5, 0.25", [0.5, 0.375, 0.25, 0.75]),
        ("TXP t, {1.5, 0, 0, 2}, texture[3], 2D", GREEN),
        ("TEX t, a, texture[1], CUBE", [0.0, 0.0, 0.0, 1.0]),
        ("KIL a; MOV t, 1", [0.0; 4]),
    ];
    let mut gl = canvas(1, 1);
    gl.active_texture(TextureUnit::Texture3);
    gl.texture(0, 2, &[RED, GREEN]);
    for (code, expected) in COMMON.into_iter().chain(own) {
        load(&mut gl, ProgramTarget::Fragment, &format!("{OPERANDS} {code}; MOV result.color, t;"));
        gl.clear(BufferMask::COLOR);
        gl.dot(0);
        assert_color(gl.pixel(0, 0), expected);
    }
}

#[test]
fn attribute_0_emits_a_vertex_and_parameters_follow_the_state_without_a_new_pipeline() {
    let mut gl = canvas(3, 1);
    let rows: String = (0..4)
        .map(|row| {
            format!("DP4 result.position.{}, state.matrix.mvp.row[{row}], vertex.attrib[0];", &"xyzw"[row..=row])
        })
        .collect();
    load(
        &mut gl,
        ProgramTarget::Vertex,
        &format!("{rows} MAD result.color, vertex.attrib[7], program.local[2], program.env[200];"),
    );
    gl.vertex_attrib(7, WHITE);
    for (local, env) in [(RED, [0.0; 4]), (GREEN, [0.0; 4]), (GREEN, BLUE)] {
        gl.program_local_parameter(ProgramTarget::Vertex, 2, local);
        gl.program_env_parameter(ProgramTarget::Vertex, 200, env);
        gl.draw(Mode::Points, |block| block.vertex_attrib(0, [0.5, 0.5]));
        gl.translate(1.0, 0.0, 0.0);
    }
    assert_eq!((gl.art().as_str(), gl.statistics().pipelines_created), ("RGC", 1));
}

#[test]
fn a_fragment_program_writes_depth_and_takes_fog_as_an_option() {
    let mut gl = canvas(1, 1);
    gl.enable(Capability::DepthTest);
    load(
        &mut gl,
        ProgramTarget::Fragment,
        "OPTION ARB_fog_linear; MOV result.color, fragment.color; MOV result.depth.z, 0.125;",
    );
    gl.shape(Mode::Points, &[[0.5, 0.5, -0.25]]);
    assert_color(gl.pixel(0, 0), [0.75, 0.75, 0.75, 1.0]);
    assert_near(&gl.depths(1, 1), &[0.125], 1e-6);
}

#[test]
fn a_refused_program_says_where_and_why_and_leaves_the_old_one() {
    let mut gl = canvas(1, 1);
    load(&mut gl, ProgramTarget::Fragment, "MOV result.color, {0, 1, 0};");
    load(&mut gl, ProgramTarget::Fragment, "MOV result.color, missing;");
    assert_eq!(gl.program_error(), Some((29, "expected a declared name, found `missing`")));
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
    load(&mut gl, ProgramTarget::Fragment, &"MOV result.color, 1;".repeat(5000));
    assert_eq!(
        (gl.get_error(), gl.program_error().unwrap().1),
        (Some(GlError::InvalidOperation), "too many instructions")
    );
    gl.dot(0);
    assert_eq!(gl.art(), "G");
    gl.enable(Capability::VertexProgram);
    gl.dot(0);
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
}

#[test]
fn an_invalid_vertex_program_stops_vertices_but_not_images() {
    let mut gl = canvas(3, 1);
    gl.enable(Capability::VertexProgram);
    gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::Float, &RED);
    gl.bitmap(1, 1, -1.0, 0.0, 0.0, 0.0, &[0x80u8]);
    assert_eq!(gl.get_error(), None);
    gl.dot(2);
    assert_eq!((gl.get_error(), gl.art().as_str()), (Some(GlError::InvalidOperation), "RW."));
}
