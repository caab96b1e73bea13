//! The compiler by itself, with no device. Expected results come from the GLSL 1.20 specification.

use std::sync::Arc;

use super::fuzzing::check_shaders;
use super::ir::Initializer;
use super::limits::*;
use super::linked::link;
use super::*;

const EVERYTHING: &str = include_str!("../../tests/shaders/everything.glsl");

const PEDANTIC: Options =
    Options { strictness: Strictness::Pedantic, has_abs_sqrt: false, varying_vectors: 8, block_words: 4096 };

/// Nothing if it compiles as a vertex shader.
fn log_of(strings: &[impl AsRef<[u8]>]) -> String {
    let mut log = String::new();
    let error = compile(ShaderType::Vertex, strings, PEDANTIC, &mut log).err();
    log + &error.map(|error| error.to_string()).unwrap_or_default()
}

/// The components of the constant `x`.
#[track_caller]
fn x_of(strings: &[impl AsRef<[u8]>]) -> Vec<f64> {
    let unit = compile(ShaderType::Vertex, strings, PEDANTIC, &mut String::new()).unwrap();
    match unit.globals.into_iter().find(|global| &*global.name == "x").and_then(|x| x.initializer) {
        Some(Initializer::Constant(value)) => value.numbers().unwrap().to_vec(),
        other => panic!("{other:?}"),
    }
}

/// Nothing if they link.
#[track_caller]
fn link_log(vertex: &[&str], fragment: &[&str]) -> String {
    let all = vertex
        .iter()
        .map(|source| (ShaderType::Vertex, source))
        .chain(fragment.iter().map(|source| (ShaderType::Fragment, source)));
    let units = Vec::from_iter(
        all.map(|(stage, source)| Arc::new(compile(stage, &[source], PEDANTIC, &mut String::new()).unwrap())),
    );
    link(&units, &Default::default(), PEDANTIC).err().map(|error| error.reason).unwrap_or_default()
}

/// A thread of the size that Windows gives a program's first.
fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

#[test]
fn source_compiles_however_it_was_saved() {
    let sources: [&[&[u8]]; 9] = [
        &[b"#define A 1\r\n#define B \\\r\n 2\r\nconst int x = A + B;\r\n"],
        &[b"#define A 3\rconst int x = A;\r"],
        &[b"\xef\xbb\xbf#version 120\nconst int x = 3;"],
        &[b"// caf\xe9 \xff\xfe\n/* \x80 ' \" $ */ const int x = 3; // no newline"],
        &[b"// Shift JIS ends some characters in a backslash: \x95\x5c\nconst int x = 3;"],
        &[b"const int x = 3;\0"],
        &[b"const int x = 3;\r\n\x1a"],
        &[b"const in", b"", b"t x = /* *", b"/ 3;"],
        &[b"\t\x0b\n  #  if 1\nconst int x = 3;\n#else\n@ \xe9 it's skipped\n#endif"],
    ];
    sources.into_iter().for_each(|strings| assert_eq!(x_of(strings), [3.0], "{strings:?}"));
    assert!(log_of(&[b"\xff\xfev\0o\0"]).contains("UTF-16"));
    assert_eq!(log_of(&["int\u{a0}x;"]), "0:1: error: the byte \\xc2 may stand only in a comment\n");
}

#[test]
fn macros_expand_as_in_cpp() {
    for (source, value) in [
        ("#define F(a, b) a * b\nconst int x = F((1 + 2),\nF(2, 3) + 1);", 19.0),
        ("const int y = 2;\n#define y y * 3\nconst int x = y;", 6.0),
        ("const int F = 5;\n#define F(a) a\n#define G F\nconst int x = G(1) + G;", 6.0),
        ("#define JOIN(a, b) a ## b\n#define AB 7\nconst int x = JOIN(A, B) + JOIN(, 1) + JOIN(1, 0);", 18.0),
        (
            "#if 1 || 1 / 0\n#if defined A || UNSET\n#error\n#elif (3 << 2) % 5 == 2\nconst int x = 1;\n#endif\n#endif",
            1.0,
        ),
        ("#line 40 7\nconst int x = __LINE__ + __FILE__ + __VERSION__;", 158.0),
        ("#define A 1\n#undef A\n#ifndef A\nconst int x = GL_ARB_texture_rectangle;\n#endif", 1.0),
    ] {
        assert_eq!(x_of(&[source]), [value], "{source}");
    }
}

#[test]
fn constant_expressions_have_their_values() {
    for (ty, expression, value) in [
        ("int", "-7 / 2 + 010 + 0x10", &[21.0][..]),
        ("float", "1 / 2 + 1 / 2.0", &[0.5]),
        ("vec3", "vec4(1, 2, 3, 4).wzy * 2", &[8.0, 6.0, 4.0]),
        ("vec2", "mat3x2(1, 2, 3, 4, 5, 6) * vec3(1, 10, 100)", &[531.0, 642.0]),
        ("vec3", "vec2(1, 10) * mat3x2(1, 2, 3, 4, 5, 6)", &[21.0, 43.0, 65.0]),
        ("mat3x2", "mat3x2(transpose(mat2(1, 2, 3, 4)))", &[1.0, 3.0, 2.0, 4.0, 0.0, 0.0]),
        ("bvec2", "bvec2(float[](1.0, 2.0) == float[2](1, 2), int[](1, 2, 3).length() < 3)", &[1.0, 0.0]),
        ("vec2", "vec2(mod(-1.0, 4.0), smoothstep(0.0, 2.0, 1.0))", &[3.0, 0.5]),
        ("ivec2", "ivec2(-1.9, true ? 3 : 4)", &[-1.0, 3.0]),
    ] {
        assert_eq!(x_of(&[format!("#version 120\nconst {ty} x = {expression};")]), value, "{expression}");
    }
}

#[test]
fn a_log_gives_the_string_the_line_and_the_reason() {
    for (source, log) in [
        ("void main() {\r\n  float a;\r\n  a = colour;\r\n}", "0:3: error: `colour` is not declared"),
        ("/* two\nlines */ float a = 1;", "0:2: error: expected `float`, but found `int`"),
        ("void main() {\n  float a\n}", "0:3: error: expected `;`, but found `}`"),
        ("#define BAD vec2(1.0) * vec3(1.0)\n\nvec2 a = BAD;", "0:3: error: there is no `vec2 * vec3`"),
        ("\nfloat a = dot(1.0, true);", "0:2: error: no function matches `dot(float, bool)`"),
        ("\n#if 1\n", "0:2: error: the `#if` has no `#endif`"),
        ("#version 330 core", "0:1: error: `#version 330 core` is not supported; the versions are 110 and 120"),
        ("uniform float u;\nvoid main() { u = 1.0; }", "0:2: error: the variable is read-only"),
        ("float a[2];\nfloat b = a[2];", "0:2: error: `float[2]` has no part 2"),
        ("int a = 5 % 2;", "0:1: error: `%` is reserved for later versions"),
        ("#extension GL_NONE : enable", "0:1: warning: the extension `GL_NONE` is not supported"),
    ] {
        assert_eq!(log_of(&[source]), format!("{log}\n"));
    }
    assert_eq!(
        log_of(&["#version 120\n", "\nvoid f() { discard; }"]),
        "1:2: error: only a fragment shader can `discard`\n"
    );
}

#[test]
fn tables_that_overfill_the_block_do_not_link() {
    let shader = |length: usize| {
        let table = format!("const float table[{length}] = float[]({}1.0);", "0.0, ".repeat(length - 1));
        format!(
            "#version 120\nuniform int at; {table} void main() {{ gl_FragColor = vec4(table[at], table[at + 1], 0, 1); }}"
        )
    };
    assert_eq!(link_log(&[], &[&shader(4092)]), "");
    assert_eq!(link_log(&[], &[&shader(4096)]), "a stage has more than 4096 components of uniforms and tables");
}

#[test]
fn shaders_that_disagree_do_not_link() {
    const MAIN: &str = "void main() { gl_Position = vec4(0.0); }";
    const READS: &str = "varying vec4 v; void main() { gl_FragColor = v; }";
    for (vertex, fragment, reason) in [
        (&["void f() {}"][..], &[][..], "no shader of the stage defines `main()`"),
        (&[MAIN, MAIN], &[], "`main()` is defined in two shaders"),
        (&["void main() {}"], &[], "the vertex shader does not write `gl_Position`"),
        (&[MAIN, "void g(); void f() { g(); }", "void f(); void g() { f(); }"], &[], "`f()` is recursive"),
        (
            &[MAIN, "uniform int u;"],
            &["uniform float u; void main() {}"],
            "`u` is `int` in one shader, and `float` in another",
        ),
        (
            &[MAIN, "float a[2];", "float a[]; float b = a[2];"],
            &[],
            "`a` is `float[2]` in one shader, and has the index 2 in another",
        ),
        (&[MAIN], &[READS], "the fragment shader reads `v`, which the vertex shader does not declare"),
        (&[MAIN, "varying vec3 v;"], &[READS], "`v` is `vec3` in the vertex shader, and `vec4` in the fragment shader"),
        (
            &[],
            &["varying vec4 v[9]; void main() { gl_FragColor = v[0]; }"],
            "the varyings take 36 components, and the limit is 32",
        ),
        (
            &[],
            &["uniform vec4 u[1025]; void main() { gl_FragColor = u[1024]; }"],
            "a stage has more than 4096 components of uniforms",
        ),
        (&["vec4 f(); void main() { gl_Position = f(); }", "vec4 f() { return gl_Vertex; }"], &[], ""),
    ] {
        assert_eq!(link_log(vertex, fragment), reason);
    }
}

fn in_main(body: &str) -> String {
    format!(
        "#version 120\nuniform float u; float f(float a) {{ return a; }} void main() {{ float a = u; {body} gl_Position = vec4(a); }}"
    )
}

/// Each way to nest, this deep.
fn nestings(depth: usize) -> [String; 9] {
    let around =
        |open: &str, middle: &str, close: &str| format!("{}{middle}{}", open.repeat(depth), close.repeat(depth));
    [
        format!("a = {};", around("(", "a", ")")),
        format!("a = {};", around("f(", "a", ")")),
        format!("a = {};", around("float(", "a", ")")),
        format!("a = {};", around("- ", "a", "")),
        format!("{};", around("a = ", "u", "")),
        around("{", "a++;", "}"),
        format!("a = {};", around("a > u ? a : ", "u", "")),
        around("if (a < u) ", "a++;", ""),
        around("while (a < u) ", "a++;", ""),
    ]
    .map(|body| in_main(&body))
}

#[test]
fn shaders_past_a_limit_are_refused_on_a_small_stack() {
    on_a_small_stack(|| {
        let each = |count: usize, line: &dyn Fn(usize) -> String| String::from_iter((0..count).map(line));
        let doubling = each(40, &|n| format!("#define M{} M{n} M{n}\n", n + 1));
        let sources = [
            (" ".repeat(SOURCE_BYTES + 1), "longer than"),
            ("a".repeat(TOKEN_BYTES + 1), "longer than"),
            (format!("{doubling}M40"), "tokens"),
            (format!("#define M0\n{doubling}M40"), "tokens"),
            (format!("#define D(a) a a\n{}x{}", "D(".repeat(40), ")".repeat(40)), "tokens"),
            (format!("#define P(a) a##a\n#define Q(a) P(a)\n{}x{}", "Q(".repeat(25), ")".repeat(25)), "longer than"),
            (format!("#define I(a) a\n{}x{}", "I(".repeat(999), ")".repeat(999)), "nest"),
            (format!("#if {}1\n#endif", "(".repeat(9999)), "nests"),
            (format!("float a[{}];", ARRAY_LENGTH + 1), "elements"),
            ("float a[]; float b = a[2000000000];".to_owned(), "elements"),
            ("mat4 a[16000];".to_owned(), "components"),
            ("struct { ".repeat(9999), "nest"),
            ("struct S0 { int a; };".to_owned() + &each(99, &|n| format!("struct S{} {{ S{n} a; }};", n + 1)), "nest"),
            (each(999, &|n| format!("vec4 a{n}[16000];")), "operations"),
            (in_main(&"{ vec4 b[]; b[16000]; }".repeat(999)), "operations"),
            (in_main(&format!("float b[16000]; {}", "b == b;".repeat(99))), "operations"),
        ];
        for (source, reason) in sources.into_iter().chain(nestings(9999).map(|source| (source, "nest"))) {
            assert!(
                log_of(&[&source]).contains(reason),
                "{}: {}",
                &source[..source.len().min(200)],
                log_of(&[&source])
            );
        }
        let calls = |count, body: &str| {
            let functions = each(count, &|n| format!("void f{}() {{ {} }}", n + 1, body.replace('#', &n.to_string())));
            link_log(
                &[&format!("void f0() {{ gl_Position = gl_Vertex; }} {functions} void main() {{ f{count}(); }}")],
                &[],
            )
        };
        assert!(calls(5000, "f#();").contains("nest") && calls(60, "f#(); f#();").contains("operations"));
    });
}

#[test]
fn shaders_within_the_limits_compile_on_a_small_stack() {
    on_a_small_stack(|| {
        let (deep, branched) = (nestings(NESTING - 4), nestings(BRANCH_NESTING - 2));
        let long = [format!("a = a{};", " + u".repeat(5000)), format!("{} a--;", "if (a < u) a++; else ".repeat(500))];
        for source in deep[..6].iter().chain(&branched[6..]).cloned().chain(long.map(|body| in_main(&body))) {
            assert_eq!(link_log(&[&source], &[]), "");
            // Unoptimized, naga has frames many times the size of a release's.
            let check =
                std::thread::Builder::new().stack_size(64 << 20).spawn(move || check_shaders(source.as_bytes()));
            assert!(check.unwrap().join().unwrap());
        }
    });
}

#[test]
fn mutated_shaders_are_refused_or_translate_for_every_backend() {
    let (mut seed, words) = (1_u64, Vec::from_iter(EVERYTHING.split(' ')));
    let mut random = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % words.len()
    };
    assert!(check_shaders(EVERYTHING.as_bytes()), "{}", log_of(&[EVERYTHING.split('\x0c').next().unwrap()]));
    let mut mutant = || {
        let mut mutant = words.clone();
        mutant[random()] = words[random()];
        mutant.join(" ")
    };
    assert!((0..500).filter(|_| check_shaders(mutant().as_bytes())).count() > 10);
}

#[test]
fn an_array_that_never_changes_is_not_copied_to_a_function() {
    let source = "#version 120\nuniform mat4 bones[32]; attribute float joint;
        mat4 pick(mat4 all[32]) { return all[int(joint)]; } vec4 skin(mat4 all[32]) { return pick(all) * gl_Vertex; }
        void main() { mat4 own[32] = bones; gl_Position = skin(own); }";
    let unit = Arc::new(compile(ShaderType::Vertex, &[source], PEDANTIC, &mut String::new()).unwrap());
    let linked = link(&[unit], &Default::default(), PEDANTIC).unwrap();
    let wgsl = &linked.stages[0].as_ref().unwrap().shader.wgsl;
    assert!(!wgsl.contains(", 32>("), "{wgsl}");
}
