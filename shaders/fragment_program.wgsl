// The fragment stage around a translated ARB program, which supplies `run`.

@group(0) @binding(3) var<uniform> parameters: array<vec4f, 256>;

// In the order of src/program/code.rs.
alias Results = array<vec4f, 9>;

fn sample_#(coord: vec3f, layer: u32, bias: f32) -> vec4f { return vec4f(0.0, 0.0, 0.0, 1.0); } // for each incomplete texture

@fragment
fn main(received: Received) -> Output {
    let in = receive(received);
    var fragment = rasterize(in);
    let results = run(in, fragment);
    fragment.color = limited(results[0]);
    fragment.depth = saturate(results[8].z);
    fragment.colors = array(results[0], results[1], results[2], results[3], results[4], results[5], results[6], results[7]);
    return output(fragment, in);
}
