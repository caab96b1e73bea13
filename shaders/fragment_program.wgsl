// What a translated ARB fragment program stands on.

@group(0) @binding(5) var<uniform> parameters: array<vec4f, 256>;

// In the order of src/program/code.rs.
alias Results = array<vec4f, 2>;

fn finish_program(results: ptr<function, Results>, fragment: Fragment, in: Varyings) -> ColorAndDepth {
    var out = fragment;
    out.color = saturate((*results)[0]);
    return ColorAndDepth(finish(out, in), saturate((*results)[1].z));
}
