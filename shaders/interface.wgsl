// What passes from the vertex stage to the fragment stage. Only the values that the state uses are declared, since a
// device pays for each. src/gpu/pipeline/shaders.rs repeats or drops the lines that end in `for each` and `if`.

struct Varyings {
    position: vec4f,
    color: vec4f,
    secondary: vec4f,
    back_color: vec4f,
    back_secondary: vec4f,
    tex_coord_#: vec4f, // for each coordinate
    varying_#: vec4f, // for each own varying
    // Where the fragment lies in a smooth primitive or an image.
    shape: vec4f,
    // In x, how far along a line's stipple; in y, the fog coordinate; and in z and w, those of the position, if the
    // fragments clamp their depths.
    extras: vec4f,
    // To each of the user's clip planes, for a device that cannot clip to them.
    distances_0: vec4f,
    distances_1: vec4f,
    // An image's first word in `image_words`, and its width.
    image: vec2u,
    layer: u32,
    sample: i32,
    is_back: bool,
}

struct VertexOutput {
    @builtin(position) @invariant position: vec4f,
    @builtin(clip_distances) clip_distances: array<f32, 6>, // if the device clips
    // src/gpu/software/point_size.rs makes this the built-in, which WGSL has no name for.
    @location(#) point_size: f32, // if the device sizes points
    @location(#) $: vec4f, // for each varying of the pixel
    @location(#) @interpolate(perspective, centroid) $: vec4f, // for each varying of the centroid
    @location(#) @interpolate(perspective, sample) $: vec4f, // for each varying of the sample
    @location(#) @interpolate(linear) $: vec4f, // for each varying without perspective
    @location(#) @interpolate(flat) $: vec4f, // for each flat varying
    @location(#) @interpolate(flat) image: vec2u, // if image
    @location(#) @interpolate(flat) layer: u32, // if layer in rows
}

// How far each of a pixel's four samples lies from its centre, on every device that wgpu runs on.
const SAMPLE_OFFSETS = array(vec2f(-0.125, -0.375), vec2f(0.375, -0.125), vec2f(-0.375, 0.125), vec2f(0.125, 0.375));

fn to_output(out: Varyings) -> VertexOutput {
    var output: VertexOutput;
    output.position = out.position;
    // A viewport could shift it too, but DX12 and Intel's driver would round that one's edges down.
    output.position += vec4f(SAMPLE_OFFSETS[#] * raster.from_window.xy * out.position.w, 0.0, 0.0); // if one sample is drawn
    output.clip_distances[#] = select(out.distances_0, out.distances_1, # >= 4)[# % 4]; // for each clip distance
    output.point_size = whole_size(raster.point_size); // if the device sizes points
    output.$ = out.$; // for each varying
    output.extras = vec4f(out.extras.xy, out.position.zw); // if fragments clamp depth
    output.position.z = 0.5 * out.position.w; // if fragments clamp depth
    output.image = out.image; // if image
    output.layer = out.layer; // if layer in rows
    return output;
}

struct FragmentInput {
    @builtin(position) @invariant position: vec4f,
    @location(#) $: vec4f, // for each varying of the pixel
    @location(#) @interpolate(perspective, centroid) $: vec4f, // for each varying of the centroid
    @location(#) @interpolate(perspective, sample) $: vec4f, // for each varying of the sample
    @location(#) @interpolate(linear) $: vec4f, // for each varying without perspective
    @location(#) @interpolate(flat) $: vec4f, // for each flat varying
    @location(#) @interpolate(flat) image: vec2u, // if image
    @location(#) @interpolate(flat) layer: u32, // if layer in rows
    @builtin(front_facing) is_front: bool, // if sides differ
    @builtin(sample_index) sample: u32, // if sample by sample
}

fn from_input(input: FragmentInput) -> Varyings {
    var in: Varyings;
    in.position = input.position;
    in.position = vec4f(floor(in.position.xy) + 0.5, in.position.zw); // if multisampled
    in.$ = input.$; // for each varying
    in.image = input.image; // if image
    in.sample = i32(input.sample); // if sample by sample
    in.layer = input.layer; // if layer in rows
    in.is_back = !input.is_front; // if sides differ
    if in.is_back { take_back_colors(&in); } // if back colours
    return in;
}

fn take_back_colors(values: ptr<function, Varyings>) {
    (*values).color = (*values).back_color;
    (*values).secondary = (*values).back_secondary;
}
