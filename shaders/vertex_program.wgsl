// What a translated ARB vertex program stands on.

@group(0) @binding(4) var<uniform> parameters: array<vec4f, 256>;

// An element of the array at `first`; zero outside it.
fn relative(first: i32, length: i32, index: i32) -> vec4f {
    return select(vec4f(), parameters[first + clamp(index, 0, length - 1)], index >= 0 && index < length);
}

// In the order of src/program/code.rs.
alias Results = array<vec4f, 15>;

fn to_varyings(results: ptr<function, Results>) -> Varyings {
    let r = *results;
    var out = Varyings(
        to_target(r[0]), r[1], vec4u(), r[7], r[8], vec4f(r[2].rgb, r[5].x), r[3], r[4].rgb, vec4f(),
        r[9], r[10], r[11], r[12], r[13], r[14],
    );
    finish_colors(&out);
    return out;
}
