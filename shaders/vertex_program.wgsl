// The vertex stage around a translated ARB program, which supplies `run`.

@group(0) @binding(2) var<uniform> parameters: array<vec4f, 256>;

// An element of the array at `first`; zero outside it.
fn relative(first: i32, length: i32, index: i32) -> vec4f {
    return select(vec4f(), parameters[first + clamp(index, 0, length - 1)], index >= 0 && index < length);
}

// In the order of src/program/code.rs.
alias Results = array<vec4f, 15>;

fn shade(in: Vertex, transform: Transform) -> Shaded {
    let results = run(in);
    var location = Location(results[0], vec4f(), 0.0);
    location = transformed(in, transform); // if position is fixed
    location.point_size = results[6].x;
    var out: Varyings;
    set_colors(&out, Lit(results[1], results[2].rgb), Lit(results[3], results[4].rgb), results[5].x);
    out.tex_coord_# = results[7 + #]; // for each coordinate
    return Shaded(location, out);
}

fn locate(in: Vertex, transform: Transform) -> Location {
    return shade(in, transform).location;
}
