// The vertex stage around a translated ARB program or vertex shader, which supplies `run`.

@group(0) @binding(2) var<uniform> parameters: array<vec4u, #>; // for each block of parameters

// An element of the array at `first`; zero outside it.
fn relative(first: i32, length: i32, index: i32) -> vec4f {
    return select(vec4f(), parameter(first + clamp(index, 0, length - 1)), index >= 0 && index < length);
}

fn normal_matrix(transform: Transform) -> mat3x3f {
    return mat3x3f(transform.eye.normal[0].xyz, transform.eye.normal[1].xyz, transform.eye.normal[2].xyz);
}

// In the order of src/shader/outputs.rs, and then a shader's own varyings.
alias Results = array<vec4f, 32>;

fn unwritten() -> Results {
    let w = vec4f(0.0, 0.0, 0.0, 1.0);
    return Results(w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w, w);
}

fn shade(in: Vertex, transform: Transform) -> Shaded {
    let results = run(in, transform);
    var location = Location(results[0], results[15], 0.0);
    location = transformed(in, transform); // if position is fixed
    location.point_size = results[6].x;
    var out: Varyings;
    set_colors(&out, Lit(results[1], results[2]), Lit(results[3], results[4]), results[5].x);
    out.tex_coord_# = results[7 + #]; // for each coordinate
    out.varying_# = results[16 + #]; // for each own varying
    return Shaded(location, out);
}

fn locate(in: Vertex, transform: Transform) -> Location {
    return shade(in, transform).location;
}
