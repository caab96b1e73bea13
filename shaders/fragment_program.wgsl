// The fragment stage around a translated ARB program or fragment shader, which supplies `run`.

@group(0) @binding(3) var<uniform> parameters: array<vec4u, #>; // for each block of parameters

// In the order of src/shader/outputs.rs.
alias Results = array<vec4f, 9>;

fn unwritten(fragment: Fragment) -> Results {
    var results: Results;
    results[8] = vec4f(fragment.depth);
    return results;
}

fn window_position(in: Varyings, fragment: Fragment) -> vec4f {
    return vec4f(in.position.xy, fragment.depth, in.position.w);
}

// The fog coordinate that the fixed function gives.
fn fog_distance(in: Varyings) -> f32 {
    return select(abs(in.extras.y), in.extras.y, SIGNED_FOG || FOG_FROM_COORD);
}

// A point's shape holds the way from its centre, and its radius.
fn point_coord(in: Varyings) -> vec2f {
    return sprite_coord(in.shape.xy / max(in.shape.z, 1e-30) * 0.5 + 0.5);
}

// `is_divergent` says whether this is inside a loop whose length may vary between fragments. GLSL promises no derivatives
// there. Where a compiler cannot give them, they are zero, and a lookup takes the base level.
fn can_derive(is_divergent: bool) -> bool {
    return !(UNROLLS_DERIVATIVES && is_divergent);
}

fn sample_biased_#(at: vec3f, bias: f32, is_divergent: bool) -> vec4f { if can_derive(is_divergent) { return sample_#(probe(at, bias), layer_in_slot(#)); } return sample_explicit_#(probe_at_level(at, bias), layer_in_slot(#)); } // for each lookup
fn sample_implicit_#(at: vec3f, is_divergent: bool) -> vec4f { return sample_biased_#(at, 0.0, is_divergent); } // for each lookup

// Set by a shader's `discard`, if the fragment must run on to give its neighbours their derivatives.
var<private> is_discarded: bool;

@fragment
fn main(input: FragmentInput) -> Output {
    let in = from_input(input);
    var fragment = rasterize(in);
    is_discarded = false;
    let results = run(in, fragment);
    // Only now: derivatives are undefined once a neighbour is discarded.
    if fragment.is_outside | is_discarded { discard; }
    fragment.color = limited(results[0]);
    fragment.depth = saturate(results[8].z);
    fragment.colors = array(results[0], results[1], results[2], results[3], results[4], results[5], results[6], results[7]);
    return output(fragment, in);
}
