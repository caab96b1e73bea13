// The entry point for what the device rasterizes as GL does: filled polygons, square points, and rectangles of
// pixels. The device fetches each vertex.

struct VertexInput {
    @location(#) $: vec4f, // for each vec4f input
    @location(#) $: vec4i, // for each vec4i input
    @location(#) $: vec4u, // for each vec4u input
    @location(#) rows: vec4u, // if rows
}

@vertex
fn main(input: VertexInput) -> VertexOutput {
    var in: Vertex;
    in.$ = vec4f(input.$); // for each input
    in.$ = (2.0 * in.$ + 1.0) / #.0; // for each signed normalized input
    in.$ = select(vec4f(0.0, 0.0, 0.0, 1.0), in.$, vec4u(0, 1, 2, 3) < vec4u(#)); // for each input with default components
    in.rows = input.rows; // if rows
    let shaded = shade(in, transform_of(in.rows));
    var out = shaded.values;
    out.position = filled_corner(shaded.location.clip, FRONT, 0.0);
    out.layer = in.rows[ROW_LAYER];
    set_distances(&out, shaded.location.eye);
    if SNAP_TO_PIXEL && is_in_view(shaded.location.clip) {
        let side = select(1.0, whole_size(raster.point_size), SIZED_POINTS);
        out.position = moved(out.position, square_corner(to_window(shaded.location.clip), side) + side / 2.0);
    }
    // The device would show the part of a point that reaches into the view.
    if SIZED_POINTS && !(is_in_view(shaded.location.clip) && shaded.location.clip.w > 0.0) {
        out.position = moved(vec4f(0.0, 0.0, 0.0, 1.0), vec2f(-whole_size(raster.point_size)));
    }
    if IN_WINDOW {
        out.position = moved(out.position, in.window.xy);
        out.shape = in.shape;
        out.image = vec2u(in.shape.zw);
    }
    return to_output(out);
}
