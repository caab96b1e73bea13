// The entry point for lines, sized points and polygons that are not simply filled. Each segment or point is a quad, as
// src/vertex/quads.rs lists them. A corner fetches and locates the quad's vertices, and corners.wgsl places it.

struct Given {
    @builtin(vertex_index) index: u32,
    // A mesh's Instance, or the Starts of a draw from the streams.
    @location(0) header: vec4u,
    @location(#) $: vec4f, // for each inherited input
}

@group(0) @binding(10) var<storage> stipple_counts: array<f32>;

fn rows_of(given: Given, vertex: u32) -> vec4u {
    var pairs = vec2u(given.header[INSTANCE_ROWS], given.header[INSTANCE_ROWS + 1]);
    if !RESIDENT {
        let number = given.header[STARTS_ROW] + vertex;
        let two = in_streamed_rows(number / 2);
        pairs = select(two.xy, two.zw, number % 2 == 1);
    }
    return (pairs.xxyy >> vec4u(0, 16, 0, 16)) & vec4u(0xffff);
}

fn fetch(given: Given, vertex: u32) -> Vertex {
    let start = select(given.header[STARTS_SLOT], 0, RESIDENT) + vertex * STRIDE;
    var in: Vertex;
    in.$ = bitcast<vec4f>(in_slots(start + #)); // for each stored input
    in.$ = given.$; // for each inherited input
    in.rows = rows_of(given, vertex);
    return in;
}

fn quad_of(given: Given) -> Quad {
    if HAS_VERTICES && given.index < FIRST_CORNER {
        return Quad(QUAD_VERTEX, vec3u(given.index), given.index, 0, 0, 0.0, 0.0);
    }
    let number = (given.index - select(FIRST_CORNER, 0, RESIDENT)) / 4;
    let stored = in_quads(select(given.header[STARTS_QUAD], 0, RESIDENT) + number);
    var quad = Quad(field(stored.w, QUAD_KIND), stored.xyz, stored.y, 0, given.index % 4, 0.0, 0.0);
    quad.size = bitcast<f32>(select(stored.z, given.header[INSTANCE_SIZE], RESIDENT));
    if HAS_OUTLINES {
        quad.provoking = field(stored.w, QUAD_PROVOKING);
        quad.word = stored.w;
    }
    let first_count = given.header[select(STARTS_COUNT, INSTANCE_COUNT, RESIDENT)];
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

// Most corners have the values of one vertex, and only one that clipping has made goes round again. Each turn strikes a
// vertex off, so that the loop ends even if a weight is NaN.
fn values_at(given: Given, quad: Quad, transform: Transform, weights: vec3f) -> Varyings {
    var sum: Varyings;
    var is_left = weights != vec3f();
    loop {
        let is_next = vec3(is_left.x, !is_left.x && is_left.y, !any(is_left.xy));
        let vertex = select(select(quad.vertices.z, quad.vertices.y, is_next.y), quad.vertices.x, is_next.x);
        add_share(&sum, shade(fetch(given, vertex), transform).values, dot(weights, vec3f(is_next)));
        is_left &= !is_next;
        if !(HAS_SEGMENTS || HAS_OUTLINES) || !any(is_left) { break; }
    }
    return sum;
}

@vertex
fn main(given: Given) -> Sent {
    let quad = quad_of(given);
    // No matrix or texture changes between the vertices of a block.
    let rows = rows_of(given, quad.vertices.x);
    let transform = transform_of(rows);

    let a = End(locate(fetch(given, quad.vertices.x), transform), vec3f(1.0, 0.0, 0.0));
    var b = a;
    var c = a;
    if (HAS_SEGMENTS || HAS_OUTLINES) && quad.kind != QUAD_VERTEX {
        b = End(locate(fetch(given, quad.vertices.y), transform), vec3f(0.0, 1.0, 0.0));
    }
    if SIDED { c = End(locate(fetch(given, quad.vertices.z), transform), vec3f(0.0, 0.0, 1.0)); }
    let corner = corner_of(quad, a, b, c);

    var out = values_at(given, quad, transform, corner.weights);
    if FLAT {
        let provoking = shade(fetch(given, quad.provoking), transform).values;
        out.color = provoking.color;
        out.secondary = provoking.secondary;
        out.back_color = provoking.back_color;
        out.back_secondary = provoking.back_secondary;
    }
    if corner.is_back { take_back_colors(&out); } // if two-sided outlines
    if corner.is_point { out.tex_coord_# = vec4f(sprite_coord(corner.unit), 0.0, 1.0); } // for each replaced coordinate
    out.position = corner.position;
    out.shape = corner.shape;
    out.extras.x = corner.dash;
    out.layer = rows[ROW_LAYER];
    set_distances(&out, corner.eye);
    return send(out);
}
