// The entry point for lines, sized points and polygons that are not simply filled. Each segment or point is a quad, as
// src/vertex/quads.rs lists them. A corner fetches and locates the quad's vertices, and corners.wgsl places it.

struct VertexInput {
    @builtin(vertex_index) index: u32,
    // The Instance of a device mesh, or the StreamStarts of a streamed draw.
    @location(0) header: vec4u,
    @location(#) $: vec4f, // for each inherited input
}

@group(0) @binding(11) var<storage> stipple_counts: array<f32>;

fn rows_of(input: VertexInput, vertex: u32) -> vec4u {
    var pairs = vec2u(input.header[INSTANCE_ROWS], input.header[INSTANCE_ROWS + 1]);
    if !DEVICE_MESH {
        let number = input.header[STARTS_ROW] + vertex;
        let two = in_streamed_rows(number / 2);
        pairs = select(two.xy, two.zw, number % 2 == 1);
    }
    return (pairs.xxyy >> vec4u(0, 16, 0, 16)) & vec4u(0xffff);
}

fn fetch(input: VertexInput, vertex: u32) -> Vertex {
    let start = select(input.header[STARTS_VECTOR], 0, DEVICE_MESH) + vertex * STRIDE;
    var in: Vertex;
    in.$ = bitcast<vec4f>(in_vectors(start + #)); // for each stored input
    in.$ = input.$; // for each inherited input
    in.rows = rows_of(input, vertex);
    return in;
}

fn quad_of(input: VertexInput) -> ScreenQuad {
    if HAS_VERTICES && input.index < FIRST_CORNER {
        return ScreenQuad(QUAD_VERTEX, vec3u(input.index), input.index, 0, 0, 0.0, 0.0);
    }
    let number = (input.index - select(FIRST_CORNER, 0, DEVICE_MESH)) / 4;
    let stored = in_quads(select(input.header[STARTS_QUAD], 0, DEVICE_MESH) + number);
    var quad = ScreenQuad(field(stored.w, QUAD_KIND), stored.xyz, select(stored.y, stored.x, FIRST_PROVOKES), 0, input.index % 4, 0.0, 0.0);
    quad.size = bitcast<f32>(select(stored.z, input.header[INSTANCE_SIZE], DEVICE_MESH));
    if HAS_OUTLINES {
        quad.provoking = field(stored.w, QUAD_PROVOKING);
        quad.word = stored.w;
    }
    let first_count = input.header[select(STARTS_COUNT, INSTANCE_COUNT, DEVICE_MESH)];
    let is_stippled = field(FRONT, SIDE_STIPPLE) == STIPPLE_LINE || field(BACK, SIDE_STIPPLE) == STIPPLE_LINE;
    if is_stippled && first_count != NO_COUNTS { quad.count = stipple_counts[first_count + number]; }
    return quad;
}

fn add_share(sum: ptr<function, Varyings>, values: Varyings, weight: f32) {
    (*sum).color += weight * values.color;
    (*sum).secondary += weight * values.secondary;
    (*sum).extras += weight * values.extras;
    (*sum).back_color += weight * values.back_color;
    (*sum).back_secondary += weight * values.back_secondary;
    (*sum).tex_coord_# += weight * values.tex_coord_#; // for each coordinate
    (*sum).varying_# += weight * values.varying_#; // for each own varying
}

// Most corners have the values of one vertex. Only a corner that clipping has made mixes in the others.
fn values_at(input: VertexInput, quad: ScreenQuad, transform: Transform, weights: vec3f) -> Varyings {
    var sum: Varyings;
    let has = weights != vec3f();
    let is_first = vec3(has.x, !has.x && has.y, !any(has.xy));
    let vertex = select(select(quad.vertices.z, quad.vertices.y, is_first.y), quad.vertices.x, is_first.x);
    add_share(&sum, shade(fetch(input, vertex), transform).values, dot(weights, vec3f(is_first)));
    if (HAS_SEGMENTS || HAS_OUTLINES) && has.x && has.y {
        add_share(&sum, shade(fetch(input, quad.vertices.y), transform).values, weights.y);
    }
    // Only the edge that a clip plane cuts across a triangle lies between all three.
    if HAS_OUTLINES && CLIPPED && has.z && !is_first.z {
        add_share(&sum, shade(fetch(input, quad.vertices.z), transform).values, weights.z);
    }
    return sum;
}

@vertex
fn main(input: VertexInput) -> VertexOutput {
    let quad = quad_of(input);
    // No matrix or texture changes between the vertices of a block.
    let rows = rows_of(input, quad.vertices.x);
    let transform = transform_of(rows);

    let a = Endpoint(locate(fetch(input, quad.vertices.x), transform), vec3f(1.0, 0.0, 0.0));
    var b = a;
    var c = a;
    if (HAS_SEGMENTS || HAS_OUTLINES) && quad.kind != QUAD_VERTEX {
        b = Endpoint(locate(fetch(input, quad.vertices.y), transform), vec3f(0.0, 1.0, 0.0));
    }
    if SIDED { c = Endpoint(locate(fetch(input, quad.vertices.z), transform), vec3f(0.0, 0.0, 1.0)); }
    let corner = corner_of(quad, a, b, c);

    var out = values_at(input, quad, transform, corner.weights);
    if FLAT {
        let provoking = shade(fetch(input, quad.provoking), transform).values;
        out.color = provoking.color;
        out.secondary = provoking.secondary;
        out.back_color = provoking.back_color;
        out.back_secondary = provoking.back_secondary;
    }
    let flat_values = shade(fetch(input, quad.provoking), transform).values; // if flat varyings
    out.varying_# = flat_values.varying_#; // for each own flat varying
    if corner.is_back { take_back_colors(&out); } // if two-sided outlines
    if corner.is_point { out.tex_coord_# = vec4f(sprite_coord(corner.unit), 0.0, 1.0); } // for each replaced coordinate
    out.position = corner.position;
    out.shape = corner.shape;
    out.extras.x = corner.dash;
    out.layer = rows[ROW_LAYER];
    set_distances(&out, corner.eye);
    return to_output(out);
}
