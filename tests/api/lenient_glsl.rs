//! Shaders that the specification refuses, and that one of Mesa's switches or a vendor's compiler takes.

use glbegin::*;

use crate::canvas::*;

/// Links the shaders and uses them, or returns their logs. An empty source leaves its stage to the fixed function.
fn try_shaders(gl: &mut Context, vertex: &[u8], fragment: &[u8]) -> Result<(), String> {
    let (program, mut log) = (gl.create_program().unwrap(), String::new());
    for (stage, source) in [(ShaderType::Vertex, vertex), (ShaderType::Fragment, fragment)] {
        if !source.is_empty() {
            let shader = gl.create_shader(stage).unwrap();
            gl.shader_source(shader, source);
            gl.compile_shader(shader);
            log += &gl.get_shader_info_log(shader).unwrap();
            gl.attach_shader(program, shader);
        }
    }
    gl.link_program(program);
    let is_linked = gl.get_program_object(program, ProgramObjectQuery::LinkStatus).unwrap().booleans()[0];
    is_linked.then(|| gl.use_program(program)).ok_or_else(|| log + &gl.get_program_info_log(program).unwrap())
}

/// Each pair draws green, with a green texture bound; and a pedantic context refuses it.
#[track_caller]
fn assert_only_lenient<S: AsRef<[u8]>>(pairs: impl IntoIterator<Item = (S, S)>) {
    let mut gl = canvas(1, 1);
    gl.texture(0, 1, &[GREEN]);
    gl.disable(Capability::Texture2D);
    for (vertex, fragment) in pairs {
        let (vertex, fragment) = (vertex.as_ref(), fragment.as_ref());
        let shown = [vertex, fragment].map(String::from_utf8_lossy).concat();
        gl.set_pedantic(true);
        assert!(try_shaders(&mut gl, vertex, fragment).is_err(), "{shown}");
        gl.set_pedantic(false);
        assert_eq!(try_shaders(&mut gl, vertex, fragment), Ok(()), "{shown}");
        gl.clear(BufferMask::COLOR);
        gl.dot(0);
        assert_eq!(gl.art(), "G", "{shown}");
    }
}

/// Each has what stands before `main`, and statements that leave 1 in `g`.
#[track_caller]
fn assert_give_one(cases: &[(&str, &str)]) {
    let source = |(before, inside): &(&str, &str)| {
        format!("{before}\nvoid main() {{ float g = 0.0; {inside}; gl_FragColor = vec4(0.0, g, 0.0, 1.0); }}")
    };
    assert_only_lenient(cases.iter().map(|case| (String::new(), source(case))));
}

#[test]
fn stray_bytes_and_continued_words_are_passed_over() {
    let sources: [&[u8]; 4] = [
        b"void main() { gl_FragColor = vec4(0, 1, 0, 1); }\n\xff",
        b"void\xc2\xa0main() { gl_FragColor = vec4(0, 1, 0, 1); }\xcd\xcd\x01",
        b"void main() { gl_Frag\\\r\nColor = vec4(0, 1, 0, 1); }",
        b"void main() { gl_FragColor = vec4(0, 1, 0, 1); } /* old code",
    ];
    assert_only_lenient(sources.map(|source| (&b""[..], source)));
}

#[test]
fn directives_may_be_loose() {
    assert_give_one(&[
        ("#ifndef FOG ;\n#define G 1.0\n#endif", "g = G"),
        ("#ifdef FOG && SUN\n#else if defined G\n#define G 1.0\n#endif FOG", "g = G"),
        ("#if 1;\n#define G 1.0\n#endif", "g = G"),
        ("#define G 0.0\n#define G 1.0", "g = G"),
        ("#define GL_GREEN 1.0", "g = GL_GREEN"),
        ("#define G 1.0\n#version 120", "g = G"),
        ("#version 100\nprecision mediump float;", "lowp float h = 1.0; precision highp int; g = h"),
        ("#version 120 compatibility", "\n#pragma optimize(off)\ng = 1.0"),
        ("#extension GL_ATI_shader_texture_lod : require\nuniform sampler2D s;", "g = texture2DLod(s, vec2(0), 0.0).g"),
        ("uniform sampler2D s;", "g = texelFetch2D(s, ivec2(7 % 7), 0).g"),
    ]);
}

#[test]
fn the_versions_and_other_languages_may_be_mixed() {
    assert_give_one(&[
        ("", "g = clamp(pow(gl_FragCoord.x * 4, 2), 0, 1)"),
        ("const float ONE = cos(0.0); const float ALL[2] = float[2](0.0, ONE);", "g = ALL[1]"),
        ("#version 120\nstruct Outer { struct Inner { float g; } inner; };", "g = Outer(Inner(1.0)).inner.g"),
        ("struct Pair { int a; vec2 b; }; Pair pairs[] = {{1, {0, 0}}, {2, {0, 1}},};", "g = pairs[1].b.y"),
        ("", "g = (1.0).xxx.y; g.x *= 1f"),
        ("uniform sampler2D s;", "g = trunc(texture(s, vec2(0)).g)"),
        ("float one(in const float x) { return x; }", "g = one(1.0)"),
        ("uniform sampler2D s; static inline half f(half3 c) { return c.g; }", "g = f(tex2D(s, float2(0, 0)).rgb)"),
        ("", "g = saturate(lerp(0.0, (float)4, frac(1.5)))"),
        ("", "vec4 input = vec4(1), output = input, half = output; float flat = half.g, float2 = flat; g = float2"),
        ("", "float far = 10000000000; g = float(far > 9e9)"),
    ]);
}

#[test]
fn values_are_converted_as_cg_converts_them() {
    assert_give_one(&[
        ("uniform sampler2D s;", "vec3 c = texture2D(s, vec3(0)); g = c.yx"),
        ("", "vec2 c = 1.0; int i = 1.7; g = c.y * i"),
        ("", "g = (vec3(0, 1, 0) * vec4(1)).y"),
        ("", "int i = 2; if (i && !0) g = (i > 1) + (i > 2)"),
        ("", "vec2 c = vec2(0, 1, 2); g = c[1.0]"),
        ("", "mat3 m = mat4(1); g = m[2].z"),
        ("float max(vec2 v) { return max(v.x, v.y); }", "g = max(vec2(0, 1))"),
        ("#version 120\nfloat f(float a, int b) { return a; } float f(int a, float b) { return b; }", "g = f(1, 1)"),
        ("#version 120\nfloat f() { return 1; } float nothing() {}", "nothing(); g = f()"),
    ]);
}

#[test]
fn declarations_and_assignments_may_break_the_rules_of_storage() {
    assert_give_one(&[
        ("#version 120\nuniform float k; const float h = k + 0.5;", "const float i = h + 0.5; g = i"),
        ("varying vec4 gl_Color; uniform float k; uniform float k;", "g = gl_Color.g + k"),
        ("", "float g = 1.0"),
        ("uniform float k;", "k = 5.0; gl_Color.g -= k; g = gl_Color.g"),
        ("uniform int unit;", "g = gl_TexCoord[unit].q"),
    ]);
}

#[test]
fn stages_link_though_they_disagree_where_it_cannot_matter() {
    let vertex =
        |before: &str, inside: &str| format!("{before} void main() {{ gl_Position = ftransform(); {inside}; }}");
    let fragment =
        |before: &str, green: &str| format!("{before} void main() {{ gl_FragColor = vec4(0, {green}, 0, 1); }}");
    assert_only_lenient([
        (vertex("uniform sampler2D s;", "gl_FrontColor = texture2D(s, vec2(0), 0.0)"), String::new()),
        (vertex("out float g;", "g = 1.0"), fragment("in float g;", "g")),
        (vertex("#version 120\ninvariant varying float g;", "g = 1.0"), fragment("varying float g;", "g")),
        (vertex("", ""), fragment("varying float g; float unused() { return g; }", "1")),
        (vertex("varying vec2 g;", "g = vec2(0)"), fragment("varying float g;", "1")),
        (vertex("uniform vec2 k; vec2 unused() { return k; }", ""), fragment("uniform float k;", "1.0 + k")),
        (String::new(), fragment("float unused() { return unused(); }", "1")),
        (String::new(), fragment("void unused() { gl_FragData[0] = vec4(1); }", "1")),
    ]);
    let conflict = [vertex("uniform vec2 k;", "gl_Position.xy += k"), fragment("uniform float k;", "k")];
    let log = try_shaders(&mut canvas(1, 1), conflict[0].as_bytes(), conflict[1].as_bytes()).unwrap_err();
    assert!(log.contains("`k` is `vec2` in one shader"), "{log}");
}

#[test]
fn a_true_mistake_is_the_one_that_is_logged() {
    let log = try_shaders(&mut canvas(1, 1), b"", b"void main() { float g = 1;\ngl_FragColor = colour; }").unwrap_err();
    assert!(log.starts_with("0:2: error: `colour` is not declared"), "{log}");
}

#[test]
fn a_weight_from_a_condition_chooses_and_a_constant_may_be_infinite() {
    let mut gl = canvas(1, 1);
    for green in [
        "mix(1.0, normalize(zero).x, float(k > 0.5))",
        "mix(vec2(1.0 / k), vec2(1), step(-0.5, zero.xy)).y",
        "float(1.0 / 0.0 * (k + 0.5) > 3e38)",
        "float(float[2](-1.0 / 0.0, 0.0)[int(k)] * (k + 0.5) < -3e38)",
    ] {
        let source = format!(
            "#version 120\nuniform vec3 zero; uniform float k; void main() {{ gl_FragColor = vec4(0, {green}, 0, 1); }}"
        );
        try_shaders(&mut gl, b"", source.as_bytes()).unwrap();
        gl.dot(0);
        assert_eq!(gl.art(), "G", "{green}");
    }
}
