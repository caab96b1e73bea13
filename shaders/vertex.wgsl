// The fixed-function vertex stage (chapter 2).

struct Vertex {
    position: vec4f,
    normal: vec4f,
    color: vec4f,
    secondary: vec4f,
    fog: vec4f,
    shape: vec4f,
    tex_coord_#: vec4f, // for each coordinate
}

fn locate(in: Vertex, transform: EyeTransform) -> Place {
    var place = Place(in.position, vec4f(0.0, 0.0, 0.0, 1.0), vec3f());
    if USES_EYE { place.eye = transform.modelview * in.position; }
    if USES_NORMAL { place.normal = (transform.normal * in.normal.xyz).xyz; }
    if NORMALIZE {
        // Brought near 1 first, since its square may be out of range.
        let size = abs(place.normal);
        place.normal = unit_vector(place.normal * (1.0 / max(max(size.x, size.y), max(size.z, 1e-37))));
    }
    return place;
}

@vertex
fn main(given: Given) -> Sent {
    var in: Vertex;
    in.$ = given.$; // for each input
    let transform = transform_of(given);
    let place = locate(in, transform.eye);

    var front = Lit(in.color, in.secondary.rgb);
    var back: Lit;
    front = light_side(0, given.rows[ROW_MATERIAL], in.color, place.eye, place.normal); // if lit
    back = light_side(1, given.rows[ROW_MATERIAL], in.color, place.eye, -place.normal); // if two-sided

    var out: Varyings;
    out.position = to_target(transform.clip_from_object * in.position);
    set_colors(&out, front, back, select(place.eye.z, in.fog.x, FOG_FROM_COORD));
    out.shape = in.shape;
    if SHAPE >= SHAPE_BITMAP { out.flat = vec4u(in.shape.zwzw); }
    out.tex_coord_# = in.tex_coord_#; // for each coordinate
    out.tex_coord_# = tex_coord(COORDS_#, #, in.tex_coord_#, place); // for each derived coordinate
    out.tex_coord_0.z = f32(given.rows[ROW_LAYER]); // if layer in rows

    var sent = send(out);
    // Section 2.12. A plane that is not enabled is all zeros, and clips nothing.
    sent.clip_distances[#] = dot(raster.clip_planes[#], place.eye); // for each clip plane
    return sent;
}
