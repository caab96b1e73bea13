// What a vertex stage takes and gives, and the way from clip coordinates to the target (sections 2.11 and 2.12).
//
// A vertex stage is two functions of a vertex and its transform: `locate` gives its Location, and `shade` that and its
// other values. vertex.wgsl and vertex_program.wgsl are such stages; triangles.wgsl and quads.wgsl call them.

struct Vertex {
    $: vec4f, // for each attribute
    // Which row of each table the vertex uses, and its textures' layers.
    rows: vec4u,
}

struct Location {
    clip: vec4f,
    eye: vec4f,
    point_size: f32,
}

struct Shaded {
    location: Location,
    values: Varyings,
}

// Where the fixed function puts a vertex.
fn transformed(in: Vertex, transform: Transform) -> Location {
    var location = Location(transform.clip_from_object * in.position, vec4f(0.0, 0.0, 0.0, 1.0), 0.0);
    if USES_EYE { location.eye = transform.eye.modelview * in.position; }
    return location;
}

// wgpu's viewport covers at least the target; GL's is applied here, and its edges by the scissor.
fn to_target(clip: vec4f) -> vec4f {
    return (clip * raster.clip_scale + raster.clip_offset * clip.w) * raster.guard_scale;
}

// A position whose x, y and z are all between -w and w inside the view volume.
fn in_view_terms(clip: vec4f) -> vec4f {
    return vec4f(clip.xy, dot(clip.zw, raster.view_depth), clip.w);
}

fn is_in_view(clip: vec4f) -> bool {
    return all(abs(in_view_terms(clip).xyz) <= clip.www);
}

// Section 3.5.5, for a position in the target. `side` is a SIDE word.
fn with_offset(position: vec4f, side: u32, by_slope: f32) -> vec4f {
    if field(side, SIDE_OFFSET) == 0 { return position; }
    let offset = position.z * raster.offset_share + (by_slope + raster.offset_constant) * position.w;
    return vec4f(position.xy, position.z + offset, position.w);
}

// The place in the target of a filled polygon's corner. An offset does not take it out of the view volume.
fn filled_corner(clip: vec4f, side: u32, by_slope: f32) -> vec4f {
    let position = with_offset(to_target(clip), side, by_slope);
    if field(side, SIDE_OFFSET) == 0 || DEPTH_CLAMP || abs(in_view_terms(clip).z) > clip.w { return position; }
    return vec4f(position.xy, clamp(position.z, 0.0, position.w), position.w);
}

fn to_window(clip: vec4f) -> vec2f {
    return clip.xy / clip.w * raster.viewport.xy + raster.viewport.zw;
}

// Moves a position in the target to other window coordinates. Its z and w stay as they are, and so does its depth.
fn moved(position: vec4f, window: vec2f) -> vec4f {
    let xy = window * raster.from_window.xy + raster.from_window.zw;
    return vec4f(xy * position.w, select(clamp(position.z, 0.0, position.w), position.z, DEPTH_CLAMP), position.w);
}

// The lower left corner of the square of whole pixels that a point covers (section 3.3). The small step keeps a point
// that lies on a pixel's edge from falling short of it by rounding.
fn square_corner(window: vec2f, side: f32) -> vec2f {
    return floor(window + 1.0 / 512.0 - (side - 1.0) / 2.0);
}

// Section 2.12. A plane that is not enabled is all zeros, and clips nothing.
fn set_distances(out: ptr<function, Varyings>, eye: vec4f) {
    if !CLIPPED { return; }
    let planes = raster.clip_planes;
    (*out).distances_0 = eye * mat4x4f(planes[0], planes[1], planes[2], planes[3]);
    (*out).distances_1 = vec4f(eye * mat2x4f(planes[4], planes[5]), 0.0, 0.0);
}

// The colours of one side.
struct Lit {
    primary: vec4f,
    secondary: vec4f,
}

// Clamps the colours (section 2.14.6).
fn set_colors(out: ptr<function, Varyings>, front: Lit, back: Lit, fog: f32) {
    (*out).color = select(saturate(front.primary), front.primary, INDEXED || UNCLAMPED_VERTICES || IN_WINDOW && UNCLAMPED);
    (*out).secondary = select(saturate(front.secondary), front.secondary, UNCLAMPED_VERTICES);
    (*out).extras.y = fog;
    (*out).back_color = select(saturate(back.primary), back.primary, INDEXED || UNCLAMPED_VERTICES);
    (*out).back_secondary = select(saturate(back.secondary), back.secondary, UNCLAMPED_VERTICES);
}
