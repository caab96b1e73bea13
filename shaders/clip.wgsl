// User clip planes (section 2.12), on a device that has clip distances. Elsewhere the CPU clips.

struct ClippedVaryings {
    @builtin(position) @invariant position: vec4f,
    @builtin(clip_distances) clip_distances: array<f32, 6>,
    @location(0) color: vec4f,
    @location(1) @interpolate(flat) flat: vec4u,
    @location(2) tex_coord_0: vec4f,
    @location(3) tex_coord_1: vec4f,
    @location(4) secondary_and_fog: vec4f,
    @location(5) back_color: vec4f,
    @location(6) back_secondary: vec3f,
    @location(7) shape: vec4f,
}

// A plane that is not enabled is all zeros, and clips nothing.
fn clip_distance(plane: u32, place: Place) -> f32 {
    return dot(raster.clip_planes[plane], place.eye);
}

@vertex
fn clipped(in: Vertex) -> ClippedVaryings {
    let place = locate(in);
    let out = process_common(in, place);
    let distances = array(
        clip_distance(0, place), clip_distance(1, place), clip_distance(2, place),
        clip_distance(3, place), clip_distance(4, place), clip_distance(5, place),
    );
    return ClippedVaryings(
        out.position, distances, out.color, out.flat, out.tex_coord_0, out.tex_coord_1, out.secondary_and_fog,
        out.back_color, out.back_secondary, out.shape,
    );
}
