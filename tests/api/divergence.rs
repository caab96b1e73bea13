//! Derivatives and lookups where neighbouring fragments go different ways.

use glbegin::*;

use crate::canvas::*;
use crate::shaders::{set, use_shaders};

/// A texture whose levels are red, green and blue.
fn with_three_levels(width: u32) -> Context {
    let mut gl = canvas(width, 2);
    for (level, color) in (0..).zip([RED, GREEN, BLUE]) {
        gl.texture(level, 4 >> level, &vec![color; 4 >> level]);
    }
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::NearestMipmapNearest));
    gl
}

/// Looks up the green level.
const HEAD: &str =
    "uniform sampler2D image; uniform int turns; vec4 look(vec2 at) { return texture2D(image, at / 2.0); }";

fn shade(gl: &mut Context, statements: &str) -> String {
    use_shaders(gl, "", &format!("{HEAD} void main() {{ vec2 at = gl_FragCoord.xy; {statements} }}"));
    gl.clear(BufferMask::COLOR);
    gl.rect(0, 0, 4, 2);
    gl.art()
}

#[test]
fn stipple_leaves_a_shader_its_derivatives() {
    let mut gl = with_three_levels(4);
    gl.polygon_stipple(&[0xaa_u8; 128]);
    gl.enable(Capability::PolygonStipple);
    assert_eq!(shade(&mut gl, "gl_FragColor = look(at);"), "G.G. G.G.");
}

#[test]
fn a_discarded_fragment_still_gives_its_neighbours_their_derivatives() {
    let mut gl = with_three_levels(4);
    let odd = "mod(at.x, 2.0) > 1.0";
    assert_eq!(shade(&mut gl, &format!("if ({odd}) discard; at *= 1.01; gl_FragColor = look(at);")), "G.G. G.G.");
    let endless = format!("while (true) {{ if ({odd}) discard; else break; }} gl_FragColor = look(at);");
    assert_eq!(shade(&mut gl, &endless), "G.G. G.G.");
}

#[test]
fn a_loop_of_the_same_length_everywhere_keeps_its_level_of_detail() {
    let mut gl = with_three_levels(4);
    shade(&mut gl, "for (int i = 0; i < 99; i++) { if (i == turns) break; gl_FragColor = look(at + float(i)); }");
    set(&mut gl, "turns", [3]);
    gl.rect(0, 0, 4, 2);
    assert_eq!(gl.art(), "GGGG GGGG");
}

/// FXC refuses these as they are written, or takes minutes.
#[test]
fn loops_whose_length_varies_may_hold_lookups() {
    let mut gl = canvas(4, 2);
    gl.texture(0, 1, &[GREEN]);
    for statements in [
        "float z = 0.0; while (z < look(at).g) { at -= 0.01; z += 0.05; } gl_FragColor = look(at);",
        "for (int i = 0; i <= int(at.x * 50.0); i++) gl_FragColor = texture2D(image, at + float(i), 1.0);",
        "vec4 sum = vec4(0); for (int i = 0; i < 256; i++) { sum += look(at + float(i)); if (sum.a > 0.9) break; } gl_FragColor = sum;",
        "int n = 0; if (at.x > 2.0) n = 70; for (int i = -1; i < n; i++) gl_FragColor = look(at + fwidth(at * float(i)));",
        "for (int i = 0; i < 300; i++) { gl_FragColor = look(at * float(i)); if (float(i) > at.x) return; }",
    ] {
        assert_eq!(shade(&mut gl, statements), "GGGG GGGG", "{statements}");
    }
}

#[test]
fn large_arrays_reach_functions_by_value_though_they_are_not_copied() {
    let mut gl = canvas(4, 1);
    let table = Vec::from_iter((0..200).map(|number| number.to_string())).join(", ");
    let source = format!(
        "uniform float given[200] = float[]({table}); const float known[200] = float[]({table}); float changing[200];
         float pick(float all[200], int at) {{ changing[at] = -1.0; return all[at]; }}
         float pass(out float spare, float all[200], int at) {{ spare = 0.0; return pick(all, at); }}
         float spoil(float all[200], int at) {{ all[at] += 1.0; return all[at]; }}
         void main() {{
             int at = int(gl_FragCoord.x) + 7;
             float spare, own[200] = known;
             changing = known;
             vec4 got = vec4(pass(spare, given, at) + pick(own, at), spoil(known, at) + pick(known, at), given[at], own[at]);
             changing = known;
             bool is_right = got == vec4(2 * at, 2 * at + 1, at, at) && pick(changing, at) == float(at);
             gl_FragColor = vec4(!is_right, is_right, 0, 1);
         }}"
    );
    use_shaders(&mut gl, "", &source);
    gl.rect(0, 0, 4, 1);
    assert_eq!(gl.art(), "GGGG");
}
