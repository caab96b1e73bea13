"""Random GLSL whose every result is defined, and changes little when its inputs are rounded."""

import re

from library import Last, Location, Source

FLOATS = ["float", "vec2", "vec3", "vec4"]
DECLARATIONS = """
struct Part { vec3 tint; float weights[2]; };
uniform Part parts[2];
uniform vec4 given;
uniform mat3 turn;
uniform int count;
uniform bool choice;
float bend(in vec2 at, inout vec4 sum, out float rest) {
    rest = at.x * sum.y;
    if (at.y > 0.4321) return at.y;
    sum.xz = sum.zx * 0.75;
    return 0.5;
}
"""
STATE = ["given", "vec4(parts[1].tint, parts[count / 2].weights[1])", "gl_FrontMaterial.ambient", "gl_LightSource[0].diffuse", "gl_Fog.color",
         "gl_TextureEnvColor[0]", "gl_ModelViewMatrix[1]", "gl_TextureMatrix[0] * given", "gl_BackLightProduct[1].ambient",
         "vec4(gl_NormalMatrix * given.xyz, gl_DepthRange.far)", "gl_ClipPlane[0]", "gl_LightModel.ambient"]
INPUTS = {"VERTEX": ["gl_Color", "gl_Vertex", "gl_MultiTexCoord0", "vec4(gl_Normal, gl_FogCoord)", "extra"],
          "FRAGMENT": ["gl_Color", "gl_Color", "gl_TexCoord[0]", "gl_FragCoord / 48.0", "vec4(gl_FrontFacing)"]}
# T stands for an expression of the same type, and F, B and V for a float, a bool and a vec4.
FORMS = ["(T + T)", "(T - T)", "T * T", "T * F", "T / (abs(T) + 1.0)", "-(T)", "abs(T)", "min(T, T)", "max(T, F)", "clamp(T, 0.1, 0.9)",
         "mix(T, T, 0.3)", "sin(T)", "cos(T)", "sqrt(abs(T) + 0.1)", "pow(abs(T) + 0.5, clamp(T, -1.0, 2.0))", "exp2(-abs(T))", "atan(T)",
         "smoothstep(-0.5, 1.5, T)", "step(0.4321, T)", "mod(T + 0.1234, 0.777)", "(B ? T : T)", "reflect(T, normalize(abs(T) + 0.2))"]
OWN_FORMS = {"float": ["dot(V, V) * 0.25", "length(V) * 0.5", "float(B)", "table[count]", "t[count]", "float(count * 3 / 2 - 1)"],
             "vec2": ["vec2(F, F)", "mat2(V) * T"], "vec3": ["turn * T", "T * turn", "cross(T, T)"], "vec4": ["vec4(F, vec3(V))", "vec4(F)"]}
CONDITIONS = ["choice", "F > 0.4321", "count != 1", "(F < 0.5678 && !choice)", "(choice || F > 0.1234)", "any(lessThan(V, vec4(0.1234)))"]
STATEMENTS = ["t = V;", "t.yw += vec2(V);", "t[count] *= F;", "table[count] = F;", "if (B) t = V; else t.x = F;",
              "for (int i = 0; i < count; i++) { if (B) continue; t = mix(t, V, table[i]); if (B) break; }",
              "{ float bent = bend(vec2(V), t, table[1]); t.z = bent; }", "{ int n = count; do t.wzyx = V; while (n-- > 1); }"]
LOOKUPS = {"1D": ["texture1D(map, at.s)", "texture1DProj(map, vec2(at.s, 0.7))"],
           "2D": ["texture2D(map, at.st)", "texture2DProj(map, vec3(at.st, 0.7))"],
           "3D": ["texture3D(map, at.sts)", "texture3DProj(map, vec4(at.sts, 1.5))"],
           "2DShadow": ["shadow2D(map, vec3(at.st, 0.4321))", "shadow2DProj(map, vec4(at.st, 0.7, 1.5))"],
           "2DRect": ["texture2DRect(map, at.st * 3.0)"], "Cube": ["textureCube(map, vec3(at.st, 0.4321))"]}


def fill(random, form, kind, depth, leaves):
    def part(found):
        if (letter := found[0]) == "B":
            return fill(random, random.choice(CONDITIONS), kind, depth - 1, leaves)
        return expression(random, {"T": kind, "F": "float", "V": "vec4"}[letter], depth - 1, leaves)
    return re.sub(r"\b[TFBV]\b", part, form)


def expression(random, kind, depth, leaves):
    if depth > 0 and random.random() < 0.7:
        return f"({fill(random, random.choice(FORMS + OWN_FORMS[kind] * 2), kind, depth, leaves)})"
    return f"({random.choice(leaves)}).{''.join(random.choices('xyzw', k=FLOATS.index(kind) + 1))}"


def source(random, stage, head, leaves, tail):
    leaves = [*INPUTS[stage] * 2, *random.sample(STATE, 3), "t", *leaves]
    body = [fill(random, form, "vec4", 3, leaves) for form in random.choices(STATEMENTS, k=random.randint(1, 3))]
    lines = [random.choice(["", "#version 120"]), DECLARATIONS, head, "void main() {", "vec4 t = gl_Color; float table[4];",
             "for (int i = 0; i < 4; i++) table[i] = given[i];", *body, tail, "}"]
    return random.choice(["\n", "\r\n"]).join(lines)


def vertex_shader(random, _has_partner):
    position = random.choice(["ftransform()", "gl_ProjectionMatrix * (gl_ModelViewMatrix * gl_Vertex) + vec4(given.xy * 0.2, 0.0, 0.0)"])
    tail = f"""gl_Position = {position}; gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex; gl_PointSize = float(count + 1);
        gl_FrontColor = t; gl_BackColor = t.bgra; gl_FogFragCoord = given.w; passed = t.xyz; pair = mat2(gl_Color);
        gl_FrontSecondaryColor = vec4(gl_Color.gbr * 0.5, 1.0); gl_BackSecondaryColor = vec4(gl_Color.brg * 0.5, 1.0);
        gl_TexCoord[0] = gl_MultiTexCoord0; gl_TexCoord[1] = gl_MultiTexCoord0.yxzw;"""
    return source(random, "VERTEX", "attribute vec4 extra; varying vec3 passed; varying mat2 pair;", [], tail)


def fragment_shader(random, has_partner):
    leaves = ["texture2D(image, gl_TexCoord[0].st)", *["vec4(passed, pair[1].x)"] * 2 * has_partner]
    ending = random.choice(["", "", "if (gl_Color.g > 0.6789) discard;", "gl_FragDepth = gl_FragCoord.z * 0.5;"])
    # The lookup comes first, since its derivatives are undefined inside a branch.
    head = f"uniform sampler2D image; {'varying vec3 passed; varying mat2 pair;' * has_partner}\nvec4 texel;"
    shader = source(random, "FRAGMENT", head, ["texel", *leaves[1:]], f"{random.choice(['gl_FragColor', 'gl_FragData[0]'])} = t; {ending}")
    return shader.replace("float table[4];", f"float table[4]; texel = {leaves[0]};")


def uniform(random):
    units = [random.randint(0, 64) / 64 for _ in range(9)]
    return random.choice([
        ("Uniform4fv", Location("given"), 1, units), ("Uniform3f", Location("parts[1].tint"), *units[:3]),
        ("Uniform1fv", Location("parts[0].weights"), 2, units), ("UniformMatrix3fv", Location("turn"), 1, random.randint(0, 1), units),
        ("Uniform1i", Location("count"), random.randint(0, 3)), ("Uniform1i", Location("choice"), random.randint(0, 2)),
        ("Uniform1i", Location("image"), random.randint(0, 1)), ("VertexAttrib4fv", 5, units),
    ])


def in_use(sources):
    """Makes a program of a source for each stage, and uses it."""
    program, shader = Last("CreateProgram"), Last("CreateShader")
    calls = [("CreateProgram",), ("BindAttribLocation", program, 5, b"extra")]
    for stage, text in sources.items():
        calls += [("CreateShader", f"{stage}_SHADER"), ("ShaderSource", shader, 1, Source(text), None),
                  ("CompileShader", shader), ("AttachShader", program, shader), ("DeleteShader", shader)]
    return [*calls, ("LinkProgram", program), ("UseProgram", program)]


def shader_program(random):
    makers = {"VERTEX": vertex_shader, "FRAGMENT": fragment_shader}
    stages = random.choice([["VERTEX"], ["FRAGMENT"], [*makers], [*makers]])
    sources = {stage: makers[stage](random, len(stages) == 2) for stage in stages}
    return [*in_use(sources), *[uniform(random) for _ in range(8)], ("IsProgram", Last("CreateProgram"))]


def lookup_program(random, kind):
    """One stage looks up a texture. There are two, since Mesa's fixed function passes over a unit that a vertex shader reads."""
    early, late = random.sample(["at", random.choice(LOOKUPS[kind])], 2)
    head = f"uniform sampler{kind} map; varying vec4 passed;"
    return in_use({
        "VERTEX": f"""{head} void main() {{ vec4 at = gl_MultiTexCoord0; passed = {early};
            gl_Position = ftransform(); gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex; gl_PointSize = 3.0; }}""",
        "FRAGMENT": f"{head} void main() {{ vec4 at = passed; gl_FragColor = {late}; }}",
    })
