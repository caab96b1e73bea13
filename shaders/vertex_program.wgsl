// The vertex stage around a translated ARB program, which supplies `run`.

@group(0) @binding(4) var<uniform> parameters: array<vec4f, 256>;

// An element of the array at `first`; zero outside it.
fn relative(first: i32, length: i32, index: i32) -> vec4f {
    return select(vec4f(), parameters[first + clamp(index, 0, length - 1)], index >= 0 && index < length);
}

// In the order of src/program/code.rs.
alias Results = array<vec4f, 15>;

@vertex
fn main(given: Given) -> Sent {
    var results = run(given);
    // Only a position-invariant program is given its rows.
    results[0] = transform_of(given).clip_from_object * given.position; // if rows
    var out: Varyings;
    out.position = to_target(results[0]);
    set_colors(&out, Lit(results[1], results[2].rgb), Lit(results[3], results[4].rgb), results[5].x);
    out.tex_coord_# = results[7 + #]; // for each coordinate
    return send(out);
}
