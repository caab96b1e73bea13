// What passes from the vertex stage to the fragment stage. Only the values that the state uses are declared, since a
// device pays for each. src/gpu/shaders.rs repeats or drops the lines that end in `for each` and `if`.

struct Varyings {
    position: vec4f,
    color: vec4f,
    secondary_and_fog: vec4f,
    back_color: vec4f,
    back_secondary: vec4f,
    shape: vec4f,
    tex_coord_#: vec4f, // for each coordinate
    // The four colours of flat shading, packed; for an image, its place in `image_words`.
    flat: vec4u,
    is_back: bool,
}

struct Sent {
    @builtin(position) @invariant position: vec4f,
    @builtin(clip_distances) clip_distances: array<f32, 6>, // if clipped
    @location(#) $: vec4f, // for each varying
    @location(#) @interpolate(flat) flat: vec4u, // if flat
}

fn send(out: Varyings) -> Sent {
    var sent: Sent;
    sent.position = out.position;
    sent.$ = out.$; // for each varying
    sent.flat = out.flat; // if flat
    return sent;
}

struct Received {
    @builtin(position) @invariant position: vec4f,
    @location(#) $: vec4f, // for each varying
    @location(#) @interpolate(flat) flat: vec4u, // if flat
    @builtin(front_facing) is_front: bool, // if two-sided
}

fn receive(received: Received) -> Varyings {
    var in: Varyings;
    in.position = received.position;
    in.$ = received.$; // for each varying
    in.flat = received.flat; // if flat
    in.is_back = !received.is_front; // if two-sided
    return in;
}
