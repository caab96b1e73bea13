// The fixed-function vertex stage (chapter 2).
// An attribute that the state does not use reads another's bytes, and is compiled away.

struct Vertex {
    @location(0) position: vec4f,
    @location(1) rows: vec4u,
    @location(2) normal: vec4f,
    @location(3) color: vec4f,
    @location(4) secondary: vec4f,
    @location(5) fog: vec4f,
    @location(6) shape: vec4f,
    @location(8) tex_coord_0: vec4f,
    @location(9) tex_coord_1: vec4f,
    @location(10) tex_coord_2: vec4f,
    @location(11) tex_coord_3: vec4f,
    @location(12) tex_coord_4: vec4f,
    @location(13) tex_coord_5: vec4f,
    @location(14) tex_coord_6: vec4f,
    @location(15) tex_coord_7: vec4f,
}

// The part of Vertex that the two leanest entry points can need.
struct LeanVertex {
    @location(0) position: vec4f,
    @location(1) rows: vec4u,
    @location(2) normal: vec4f,
    @location(3) color: vec4f,
    @location(8) tex_coord_0: vec4f,
}

fn widen(in: LeanVertex) -> Vertex {
    var vertex: Vertex;
    vertex.position = in.position;
    vertex.rows = in.rows;
    vertex.normal = in.normal;
    vertex.color = in.color;
    vertex.tex_coord_0 = in.tex_coord_0;
    return vertex;
}

fn locate(in: Vertex) -> Place {
    let rows = Rows(in.rows.x, in.rows.y, in.rows.z, in.rows.w);
    var place = Place(in.position, vec4f(0.0, 0.0, 0.0, 1.0), vec3f());
    if USES_EYE { place.eye = to_eye(rows, in.position); }
    if USES_NORMAL { place.normal = normal_to_eye(rows, in.normal.xyz); }
    if NORMALIZE { place.normal = unit_vector(place.normal); }
    return place;
}

// Everything but the texture coordinates of units 1 to 7.
fn process(in: Vertex, place: Place) -> Varyings {
    let rows = Rows(in.rows.x, in.rows.y, in.rows.z, in.rows.w);
    var out: Varyings;
    out.position = to_target(to_clip(rows, in.position));
    let fog = select(place.eye.z, in.fog.x, FOG_FROM_COORD);
    out.color = in.color;
    out.secondary_and_fog = vec4f(in.secondary.rgb, fog);
    if LIGHTING {
        let front = light_side(0, rows, in.color, place.eye, place.normal);
        out.color = front.primary;
        out.secondary_and_fog = vec4f(front.secondary, fog);
    }
    if TWO_SIDED {
        let back = light_side(1, rows, in.color, place.eye, -place.normal);
        out.back_color = back.primary;
        out.back_secondary = back.secondary;
    }
    finish_colors(&out);
    if SHAPE != 0 { out.shape = in.shape; }
    if SHAPE >= SHAPE_BITMAP { out.flat = vec4u(in.shape.zwzw); }
    out.tex_coord_0 = tex_coord(COORDS_0, 0, in.tex_coord_0, place);
    if LAYER_IN_ROWS { out.tex_coord_0.z = f32(rows.layer); }
    return out;
}

@vertex
fn plain(in: LeanVertex) -> PlainVaryings {
    let out = process(widen(in), locate(widen(in)));
    return PlainVaryings(out.position, out.color, out.flat);
}

@vertex
fn textured(in: LeanVertex) -> TexturedVaryings {
    let out = process(widen(in), locate(widen(in)));
    return TexturedVaryings(out.position, out.color, out.flat, out.tex_coord_0);
}

fn process_common(in: Vertex, place: Place) -> CommonVaryings {
    let out = process(in, place);
    return CommonVaryings(
        out.position, out.color, out.flat, out.tex_coord_0, tex_coord(COORDS_1, 1, in.tex_coord_1, place),
        out.secondary_and_fog, out.back_color, out.back_secondary, out.shape,
    );
}

@vertex
fn common_case(in: Vertex) -> CommonVaryings {
    return process_common(in, locate(in));
}

@vertex
fn full(in: Vertex) -> Varyings {
    let place = locate(in);
    var out = process(in, place);
    out.tex_coord_1 = tex_coord(COORDS_1, 1, in.tex_coord_1, place);
    out.tex_coord_2 = tex_coord(COORDS_2, 2, in.tex_coord_2, place);
    out.tex_coord_3 = tex_coord(COORDS_3, 3, in.tex_coord_3, place);
    out.tex_coord_4 = tex_coord(COORDS_4, 4, in.tex_coord_4, place);
    out.tex_coord_5 = tex_coord(COORDS_5, 5, in.tex_coord_5, place);
    out.tex_coord_6 = tex_coord(COORDS_6, 6, in.tex_coord_6, place);
    out.tex_coord_7 = tex_coord(COORDS_7, 7, in.tex_coord_7, place);
    return out;
}
