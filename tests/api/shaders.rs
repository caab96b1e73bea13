//! Shaders at work, with all that the fixed function has around them.

use glbegin::*;

use crate::canvas::*;

/// Links a program and uses it. An empty source leaves its stage to the fixed function.
#[track_caller]
pub fn use_shaders(gl: &mut Context, vertex: &str, fragment: &str) -> u32 {
    let program = gl.create_program().unwrap();
    for (stage, source) in [(ShaderType::Vertex, vertex), (ShaderType::Fragment, fragment)] {
        if !source.is_empty() {
            let shader = gl.create_shader(stage).unwrap();
            gl.shader_source(shader, format!("#version 120\n{source}"));
            gl.compile_shader(shader);
            assert_eq!(gl.get_shader_info_log(shader).unwrap(), "");
            gl.attach_shader(program, shader);
        }
    }
    gl.link_program(program);
    assert_eq!(gl.get_program_info_log(program).unwrap(), "");
    gl.use_program(program);
    program
}

#[track_caller]
pub fn set<T: Component, const N: usize>(gl: &mut Context, name: &str, value: [T; N]) {
    let program = gl.integer(StateVariable::CurrentProgram) as u32;
    let location = gl.get_uniform_location(program, name).unwrap();
    assert!(location >= 0);
    gl.uniform(location, value);
}

/// A vertex shader that leaves the position to the matrices.
fn colored(declarations: &str, statements: &str) -> String {
    format!("{declarations} void main() {{ gl_Position = ftransform(); {statements} }}")
}

/// The colour that the vertex shader gives: on the device, and on the CPU.
fn both_ways(gl: &mut Context) -> [Vec<f32>; 2] {
    gl.dot(0);
    gl.raster_pos([0.5, 0.5]);
    [gl.pixel(0, 0).map(|byte| f32::from(byte) / 255.0).into(), gl.floats(StateVariable::CurrentRasterColor)]
}

#[test]
fn vertex_shaders_agree_with_the_spec_on_the_device_and_on_the_cpu() {
    const DECLARATIONS: &str = "
        struct Pair { vec2 a; float b[2]; };
        uniform Pair pairs[2] = Pair[](Pair(vec2(0.1, 0.2), float[](0.3, 0.4)), Pair(vec2(0.5, 0.6), float[](0.7, 0.8)));
        uniform int one = 1;
        uniform vec2 rows[3] = vec2[](vec2(0.0), vec2(0.25, 0.5), vec2(0.75, 1.0));
        float calls = float(one) - 1.0;
        bool counted() { calls += 0.25; return true; }
        float swap(inout float a, out float b, float c) { b = a; a = c; c = 0.0; if (a > 0.0) return 1.0; return 0.0; }
        float band(float x) { if (x < 0.5) return 0.2; float y = 0.4; if (x < 1.5) { return y; } else { y += 0.2; } return y; }
        float tally(float x) { float sum = 0.0; if (x > 0.0) sum += x; return sum; }
        int find(inout Pair p, float x) { for (int i = 0; i < 2; i++) { if (p.b[i] > x) return i; p.a[i] = 1.0; } return 2; }";
    let mut gl = canvas(1, 1);
    for (statements, expected) in [
        ("c = vec4(pairs[one].a, pairs[one].b[one], pairs[0].b[one]);", [0.5, 0.6, 0.8, 0.4]),
        ("c = vec4(rows[one], rows[one + 1]);", [0.25, 0.5, 0.75, 1.0]),
        ("c.wx = vec2(0.2, 0.4); c.zyx[one] = 0.6;", [0.4, 0.6, 0.0, 0.2]),
        (
            "mat2 m = mat2(0.2); m[one][one - 1] = 0.4; m[one - 1] = vec2(0.6); c = vec4(m[0], m[1]);",
            [0.6, 0.6, 0.4, 0.2],
        ),
        (
            "Pair p[2] = pairs; p[one].b[one] = 1.0; p[one].a[one] = 0.0; c = vec4(p[1].a, p[1].b[0], p[1].b[1]);",
            [0.5, 0.0, 0.7, 1.0],
        ),
        ("c.x = 0.2; c.z = swap(c.x, c.y, 0.6);", [0.6, 0.2, 1.0, 0.0]),
        ("c.xyz = vec3(band(one - 1), band(one), band(one + 1));", [0.2, 0.4, 0.6, 0.0]),
        ("for (int i = 0; i < 4; i++) c[i] = tally(0.4 * (one + 1 - i));", [0.8, 0.4, 0.0, 0.0]),
        ("Pair p = pairs[0]; p.a.y = 0.6; c.z = 0.2 * find(p, 0.35); c.xy = p.a;", [1.0, 0.6, 0.2, 0.0]),
        ("int zero = 0, far = 9; c.x = 0.4; if (one > 1) c[far] = one / zero;", [0.4, 0.0, 0.0, 0.0]),
        ("c.y = float(one > 1 && counted() || counted() || counted()); c.x = calls;", [0.25, 1.0, 0.0, 0.0]),
        (
            "for (int i = 0; i < 9; i++) { if (i == one) continue; if (i > 3) break; c[i] = 0.2 * i; }",
            [0.0, 0.0, 0.4, 0.6],
        ),
        ("int i = one; do { c[i] = 1.0; if (i > 0) continue; c.w = 0.2; } while (i-- > 0);", [1.0, 1.0, 0.0, 0.2]),
        ("int i = one; c[i++] = float(i) / 4; c.w = -7 / (one + 1) / -5.0;", [0.0, 0.5, 0.0, 0.6]),
        (
            "mat3x2 m = mat3x2(rows[1], rows[2], 0, one); c.xyz = vec2(0.4, 0.2) * m; c.w = (m / 2)[one].y;",
            [0.2, 0.5, 0.2, 0.5],
        ),
        (
            "Pair p = pairs[0]; c.x = float(p == pairs[0]); p.b[one] = 0.0; c.y = float(p == pairs[0]);",
            [1.0, 0.0, 0.0, 0.0],
        ),
        (
            "c = vec4(refract(vec2(0.6, -0.8), vec2(0, one), 0.5).x, mod(-0.2, one), atan(one, 1.0), fract(-0.1 * one));",
            [0.3, 0.8, 0.785, 0.9],
        ),
        (
            "c = vec4(gl_FrontMaterial.diffuse.r, gl_FrontLightModelProduct.sceneColor.g, gl_Fog.end, gl_NormalScale);",
            [0.8, 0.04, 1.0, 1.0],
        ),
    ] {
        use_shaders(
            &mut gl,
            &colored(DECLARATIONS, &format!("vec4 c = vec4(0.0); {statements} gl_FrontColor = c;")),
            "",
        );
        both_ways(&mut gl).iter().for_each(|color| assert_near(color, &expected, 0.01));
    }
}

#[test]
fn noise_is_smooth_stays_in_range_and_averages_zero() {
    let mut gl = canvas(256, 256);
    use_shaders(&mut gl, "", "void main() { gl_FragColor = noise4(gl_FragCoord.xy / 16.0 - 8.0) * 0.49 + 0.5; }");
    gl.rect(0, 0, 256, 256);
    let reds = Vec::from_iter(gl.picture().unwrap().pixels().iter().map(|pixel| f32::from(pixel[0]) / 127.5 - 1.0));
    let (low, high) = reds.iter().fold((1f32, -1f32), |(low, high), &red| (low.min(red), high.max(red)));
    assert!((-0.99..-0.6).contains(&low) && (0.6..0.99).contains(&high), "{low} {high}");
    assert!(reds.iter().sum::<f32>().abs() / 65536.0 < 0.1);
    assert!(reds.chunks(256).flat_map(|row| row.windows(2)).all(|pair| (pair[0] - pair[1]).abs() < 0.21));
}

#[test]
fn vertex_shaders_sample_textures_on_the_device_and_on_the_cpu() {
    let mut gl = canvas(1, 1);
    gl.active_image_unit(15);
    gl.bind_texture(TextureTarget::Texture2D, 1);
    gl.texture(0, 2, &[RED, GREEN]);
    gl.texture(1, 1, &[BLUE]);
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::LinearMipmapLinear));
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MagFilter(Filter::Linear));
    use_shaders(
        &mut gl,
        &colored("uniform sampler2D map; uniform vec3 at;", "gl_FrontColor = texture2DLod(map, at.xy, at.z);"),
        "",
    );
    both_ways(&mut gl).iter().for_each(|color| assert_near(color, &[0.0, 0.0, 0.0, 1.0], 0.0));
    set(&mut gl, "map", [15]);
    for (at, expected) in
        [([0.25, 0.5, 0.0], RED), ([1.0, 0.5, 0.0], [0.5, 0.5, 0.0, 1.0]), ([0.75, 0.5, 0.5], [0.0, 0.5, 0.5, 1.0])]
    {
        set(&mut gl, "at", at);
        both_ways(&mut gl).iter().for_each(|color| assert_near(color, &expected, 0.01));
    }
}

#[test]
fn vertex_shaders_sample_textures_for_every_kind_of_primitive() {
    let corners = [[0.5, 0.5], [4.5, 0.5], [4.5, 4.5]];
    let kinds = [Mode::Points, Mode::Lines, Mode::Triangles].map(|mode| (mode, PolygonMode::Fill));
    let outlines = [PolygonMode::Line, PolygonMode::Point].map(|outline| (Mode::Triangles, outline));
    for (mode, polygon_mode) in kinds.into_iter().chain(outlines) {
        let mut gl = canvas(5, 5);
        gl.texture(0, 1, &[GREEN]);
        gl.point_size(3.0);
        gl.polygon_mode(Face::FrontAndBack, polygon_mode);
        use_shaders(&mut gl, &colored("uniform sampler2D map;", "gl_FrontColor = texture2D(map, vec2(0.5));"), "");
        gl.shape(mode, &corners);
        let drawn = gl.art();
        assert!(drawn.contains('G') && !drawn.contains('W'), "{mode:?} as {polygon_mode:?}: {drawn}");
    }
}

#[test]
fn generic_and_conventional_attributes_travel_together_in_blocks_and_lists() {
    let mut gl = canvas(3, 1);
    let program =
        use_shaders(&mut gl, &colored("attribute vec2 more;", "gl_FrontColor = gl_Color + vec4(0.0, more, 0.0);"), "");
    // The number that ARB programs pair with the colour.
    gl.bind_attrib_location(program, 3, "more");
    gl.link_program(program);
    let dot = |gl: &mut Context, x: f32, more: [f32; 2]| {
        gl.draw(Mode::Points, |block| {
            block.vertex_attrib(3, more);
            block.vertex([x, 0.5]);
        });
    };
    gl.color(RED);
    dot(&mut gl, 0.5, [1.0, 0.0]);
    gl.list(1, |gl| dot(gl, 1.5, [0.0, 1.0]));
    gl.call_list(1);
    gl.dot(2);
    assert_eq!(gl.art(), "YMM");
}

#[test]
fn varyings_reach_wide_lines_sprites_and_outlines() {
    let mut gl = canvas(4, 4);
    let vertex = colored("varying float side;", "side = gl_Vertex.x; gl_PointSize = 2.0;");
    use_shaders(
        &mut gl,
        &vertex,
        "varying float side; void main() { gl_FragColor = vec4(side < 2.0, side > 2.0, 0, 1); }",
    );
    gl.line_width(2.0);
    gl.shape(Mode::Lines, &[[0.0, 2.0], [4.0, 2.0]]);
    assert_eq!(gl.art(), ".... RRGG RRGG ....");

    gl.clear(BufferMask::COLOR);
    gl.line_width(1.0);
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line);
    gl.rect(0.5, 0.5, 3.5, 3.5);
    assert_eq!(gl.art(), "RRGG R..G R..G RRGG");

    gl.clear(BufferMask::COLOR);
    use_shaders(&mut gl, &vertex, "void main() { gl_FragColor = vec4(step(0.5, gl_PointCoord), 1, 1); }");
    gl.enable_all(&[Capability::PointSprite, Capability::VertexProgramPointSize]);
    gl.shape(Mode::Points, &[[1.0, 3.0]]);
    gl.point_parameter(PointParam::SpriteCoordOrigin(ClipOrigin::LowerLeft));
    gl.shape(Mode::Points, &[[3.0, 1.0]]);
    assert_eq!(gl.art(), "BM.. CW.. ..CW ..BM");
}

#[test]
fn each_side_has_its_colour_and_its_facing() {
    let mut gl = canvas(3, 1);
    let vertex = colored("", "gl_FrontColor = vec4(1, 0, 0, 1); gl_BackColor = vec4(0, 1, 0, 1);");
    use_shaders(&mut gl, &vertex, "void main() { gl_FragColor = vec4(gl_Color.rg, gl_FrontFacing, 1); }");
    for (winding, is_two_sided, expected) in
        [(Winding::Ccw, false, "MRM"), (Winding::Ccw, true, "MGM"), (Winding::Cw, true, "GMM")]
    {
        if is_two_sided {
            gl.enable(Capability::VertexProgramTwoSide);
        }
        gl.front_face(winding);
        gl.dot(0);
        gl.rect(2, 0, 1, 1);
        gl.shape(Mode::Lines, &[[2.7, 0.5], [1.6, 0.5]]);
        assert_eq!(gl.art(), expected);
    }
}

#[test]
fn under_a_vertex_shader_only_its_own_switch_turns_the_colour_sum_on() {
    let mut gl = canvas(6, 1);
    let colors = "gl_FrontColor = vec4(1.0, 0.0, 0.0, 1.0); gl_FrontSecondaryColor = vec4(0.0, 1.0, 0.0, 1.0);";
    use_shaders(&mut gl, &colored("", colors), "");
    let dot_and_bitmap = |gl: &mut Context, x: i32| {
        gl.dot(x);
        gl.raster_pos([x + 1, 0]);
        gl.bitmap(1, 1, 0.0, 0.0, 0.0, 0.0, &[0x80_u8]);
    };
    dot_and_bitmap(&mut gl, 0);
    gl.enable(Capability::Lighting);
    gl.light_model(LightModelParam::ColorControl(ColorControl::SeparateSpecularColor));
    dot_and_bitmap(&mut gl, 2);
    gl.enable(Capability::ColorSum);
    dot_and_bitmap(&mut gl, 4);
    assert_eq!(gl.art(), "RRRRYY");
}

#[test]
fn the_clip_vertex_meets_the_planes_in_drawing_and_in_selection() {
    let mut gl = canvas(4, 2);
    use_shaders(
        &mut gl,
        &colored("", "gl_FrontColor = gl_Color; gl_ClipVertex = vec4(2.0 - gl_Vertex.x, 0, 0, 1);"),
        "",
    );
    gl.clip_plane(ClipPlane::Plane0, [1.0, 0.0, 0.0, 0.0]);
    gl.enable(Capability::ClipPlane0);
    gl.rect(0, 0, 4, 1);
    gl.shape(Mode::Points, &[[0.5, 1.5], [3.5, 1.5]]);
    assert_eq!(gl.art(), "W... WW..");

    gl.select_buffer(16).unwrap();
    for (x, expected) in [(0, 1), (3, 0)] {
        gl.render_mode(RenderMode::Select).unwrap();
        gl.dot(x);
        assert!(
            matches!(gl.render_mode(RenderMode::Render), Ok(Rendered::Selection { hits, .. }) if hits == Some(expected))
        );
    }
}

#[test]
fn feedback_gives_what_the_vertex_shader_made() {
    let mut gl = canvas(4, 4);
    use_shaders(
        &mut gl,
        "uniform vec2 to; void main() { gl_Position = vec4(to, 0, 1); gl_FrontColor = gl_Vertex; }",
        "",
    );
    set(&mut gl, "to", [0.5, -0.5]);
    gl.feedback_buffer(16, FeedbackType::XyzColor).unwrap();
    gl.render_mode(RenderMode::Feedback).unwrap();
    gl.shape(Mode::Points, &[[0.25, 0.5]]);
    let Ok(Rendered::Feedback { values, .. }) = gl.render_mode(RenderMode::Render) else { panic!() };
    assert_eq!(values[1..], [3.0, 1.0, 0.5, 0.25, 0.5, 0.0, 1.0]);
}

#[test]
fn images_and_bitmaps_go_through_the_fragment_shader() {
    let mut gl = canvas(3, 1);
    gl.texture(0, 1, &[RED]);
    let vertex = colored("uniform sampler2D map;", "gl_FrontColor = texture2D(map, vec2(0.5));");
    use_shaders(&mut gl, &vertex, "void main() { gl_FragColor = 1.0 - gl_Color; }");
    gl.raster_pos([0, 0]);
    gl.draw_pixels(2, 1, PixelFormat::Rgba, PixelType::Float, &[GREEN, BLUE]);
    gl.bitmap(1, 1, -2.0, 0.0, 0.0, 0.0, &[0x80u8]);
    assert_eq!(gl.art(), "MYC");
}

#[test]
fn ftransform_gives_the_very_depths_of_the_fixed_function() {
    let mut gl = canvas(32, 32);
    gl.translate(3.3, -1.7, 0.1);
    gl.rotate(1.7, 0.3, 0.9, 0.2);
    gl.enable(Capability::DepthTest);
    let corners = [[-9.1, -8.3, 0.13], [91.7, -7.9, 0.27], [-8.7, 93.1, -0.21]];
    gl.shape(Mode::Triangles, &corners);
    let before = gl.art();
    gl.depth_func(Compare::Equal);
    use_shaders(&mut gl, &colored("", "gl_FrontColor = vec4(0, 1, 0, 1);"), "");
    gl.shape(Mode::Triangles, &corners);
    assert!(before.matches('W').count() > 500);
    assert_eq!(gl.art(), before.replace('W', "G"));
}

#[test]
fn blocks_under_one_program_merge_across_matrices_and_materials() {
    let mut gl = canvas(3, 1);
    let vertex = colored(
        "",
        "gl_FrontColor = gl_FrontMaterial.diffuse * (gl_NormalMatrix * gl_Normal).z * gl_ModelViewMatrix[3].w;",
    );
    use_shaders(&mut gl, &vertex, "uniform float gain; void main() { gl_FragColor = gain * gl_Color; }");
    let before = gl.statistics().draws;
    for color in [RED, GREEN, BLUE] {
        set(&mut gl, "gain", [1.0]);
        gl.material(Face::Front, MaterialParam::Diffuse(color));
        gl.dot(0);
        gl.translate(1.0, 0.0, 0.0);
    }
    assert_eq!((gl.art().as_str(), gl.statistics().draws - before), ("RGB", 1));
}

#[test]
fn each_draw_sees_the_uniforms_and_the_state_of_its_time_through_one_pipeline() {
    let mut gl = canvas(4, 1);
    let fragment = "uniform float red; void main() { gl_FragColor = vec4(red, gl_FrontMaterial.diffuse.g, gl_ModelViewMatrix[3].z, 1); }";
    let program = use_shaders(&mut gl, "", fragment);
    let red = gl.get_uniform_location(program, "red").unwrap();
    gl.list(1, |gl| gl.uniform(red, [1.0]));
    gl.enable(Capability::ColorMaterial);
    gl.color(GREEN);
    gl.dot(0);
    gl.call_list(1);
    gl.dot(1);
    gl.color(RED);
    gl.dot(2);
    gl.translate(0.0, 0.0, 1.0);
    gl.rect(3, 0, 4, 1);
    assert_eq!((gl.art().as_str(), gl.statistics().pipelines_created), ("GYRM", 1));
}

#[test]
fn the_colors_in_a_list_reach_the_material_that_a_shader_reads() {
    let vertex = colored("", "gl_FrontColor = gl_FrontMaterial.diffuse;");
    let fragment = "void main() { gl_FragColor = gl_FrontMaterial.diffuse; }";
    for (vertex, fragment) in [(vertex.as_str(), ""), ("", fragment)] {
        let mut gl = canvas(2, 1);
        use_shaders(&mut gl, vertex, fragment);
        gl.enable(Capability::ColorMaterial);
        gl.list(1, |gl| {
            for (x, color) in [(0, RED), (1, GREEN)] {
                gl.color(color);
                gl.dot(x);
            }
        });
        gl.call_list(1);
        assert_eq!(gl.art(), "RG");
    }
}

#[test]
fn a_stage_with_no_shader_may_be_an_arb_program() {
    let mut gl = canvas(1, 1);
    crate::programs::load(&mut gl, ProgramTarget::Fragment, "MOV result.color, fragment.texcoord[2].zyxw;");
    use_shaders(&mut gl, &colored("", "gl_TexCoord[2] = vec4(1, 0, 0, 1);"), "");
    gl.dot(0);
    assert_eq!(gl.art(), "B");
}

#[test]
fn a_vertex_shader_needs_no_array_of_positions_even_in_a_list() {
    let mut gl = canvas(1, 1);
    use_shaders(&mut gl, "void main() { gl_Position = vec4(0, 0, 0, 1); gl_FrontColor = gl_Color; }", "");
    gl.list(1, |gl| gl.draw_arrays(Mode::Points, 0, 1));
    gl.draw_arrays(Mode::Points, 0, 1);
    assert_eq!(gl.art(), "W");
    gl.color(RED);
    gl.call_list(1);
    assert_eq!(gl.art(), "R");
}

#[test]
fn rescaling_gives_the_normal_along_z_a_length_of_one() {
    let mut gl = canvas(1, 1);
    gl.rotate(60.0, 1.0, 0.0, 0.0);
    gl.scale(1.0, 1.0, 4.0);
    gl.enable_all(&[Capability::RescaleNormal, Capability::Lighting, Capability::Light0]);
    gl.raster_pos([0.5, 0.5]);
    assert_near(&gl.floats(StateVariable::CurrentRasterColor)[..1], &[0.04 + 0.8 * 0.5], 1e-3);
    use_shaders(&mut gl, &colored("", "gl_FrontColor = vec4(gl_NormalScale / 8.0);"), "");
    gl.raster_pos([0.5, 0.5]);
    assert_near(&gl.floats(StateVariable::CurrentRasterColor), &[0.5; 4], 1e-3);
}

#[test]
fn one_element_of_an_array_of_vec3_is_set_without_touching_its_neighbours() {
    let mut gl = canvas(3, 1);
    let fragment = "uniform vec3 colors[3]; void main() { gl_FragColor = vec4(colors[int(gl_FragCoord.x)], 1); }";
    use_shaders(&mut gl, "", fragment);
    set(&mut gl, "colors[2]", [0.0_f32, 0.0, 1.0]);
    set(&mut gl, "colors[0]", [1.0_f32, 0.0, 0.0]);
    set(&mut gl, "colors[1]", [0.0_f32, 1.0, 1.0]);
    gl.rect(0, 0, 3, 1);
    assert_eq!(gl.art(), "RCB");
}

#[test]
fn programs_of_one_source_share_a_pipeline_but_not_their_uniforms() {
    let mut gl = canvas(3, 1);
    for (x, color) in (0..).zip([RED, GREEN, BLUE]) {
        use_shaders(&mut gl, "", "uniform vec4 own; void main() { gl_FragColor = min(own, 1.25); }");
        set(&mut gl, "own", color);
        gl.dot(x);
    }
    assert_eq!((gl.art().as_str(), gl.statistics().pipelines_created), ("RGB", 1));
}

#[test]
fn the_normal_matrix_of_a_projective_modelview_is_part_of_its_whole_inverse() {
    let mut gl = canvas(1, 1);
    // It takes (z, w) to (z + w, z + 2w), so the inverse takes z to 2z - w.
    gl.load_matrix(&[1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 1.0, 2.0]);
    let statements = "gl_FrontColor = vec4(gl_NormalMatrix[2][2] / 2.5, gl_NormalScale, gl_NormalMatrix[0][0], 1.0);";
    use_shaders(&mut gl, &format!("void main() {{ gl_Position = gl_ProjectionMatrix * gl_Vertex; {statements} }}"), "");
    both_ways(&mut gl).iter().for_each(|color| assert_near(color, &[0.8, 0.5, 1.0, 1.0], 0.01));
}

/// An array of this many floats, of which the last differs.
fn long_array(length: usize, last: &str) -> String {
    format!("float[]({}{last})", "0.2, ".repeat(length - 1))
}

#[test]
fn long_constant_tables_are_indexed_in_either_stage() {
    let (short, long) = (long_array(2048, "0.8"), long_array(16_000, "0.8"));
    let pairs = format!("Pair[]({}Pair(vec3(0.8), 1))", "Pair(vec3(0.2), 0), ".repeat(99));
    for (declarations, first, last) in [
        (format!("const float table[16000] = {long};"), "table[one]", "table[15998 + one]"),
        (format!("float table[2048] = {short};"), "table[one]", "table[2046 + one]"),
        (format!("struct S {{ float m[2048]; }}; const S s = S({short});"), "s.m[one]", "s.m[2046 + one]"),
        (format!("struct Pair {{ vec3 v; int i; }}; const Pair p[100] = {pairs};"), "p[one].v.z", "p[98 + one].v[one]"),
    ] {
        let mut gl = canvas(1, 1);
        let declarations = format!("uniform int one = 1; {declarations}");
        let (color, expected) = (format!("vec4({first}, {last}, 0.0, 1.0)"), [0.2, 0.8, 0.0, 1.0]);
        use_shaders(&mut gl, &colored(&declarations, &format!("gl_FrontColor = {color};")), "");
        both_ways(&mut gl).iter().for_each(|color| assert_near(color, &expected, 0.01));
        gl.clear(BufferMask::COLOR);
        use_shaders(&mut gl, "", &format!("{declarations} void main() {{ gl_FragColor = {color}; }}"));
        gl.dot(0);
        assert_color(gl.pixel(0, 0), expected);
    }
}

#[test]
fn an_array_longer_than_a_constructor_of_wgsl_is_copied_whole() {
    let (constant, computed) = (long_array(2048, "0.8"), long_array(2048, "0.8 * one"));
    for value in [&constant, &computed, "given"] {
        let mut gl = canvas(1, 1);
        let declarations = format!("uniform float one = 1.0, given[2048] = {constant};");
        let statements = format!("float copy[2048] = {value}; gl_FragColor = vec4(copy[1], copy[2047], 0.0, one);");
        use_shaders(&mut gl, "", &format!("{declarations} void main() {{ {statements} }}"));
        gl.dot(0);
        assert_color(gl.pixel(0, 0), [0.2, 0.8, 0.0, 1.0]);
    }
}
