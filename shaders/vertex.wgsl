// The fixed-function vertex stage (chapter 2).

fn locate(in: Vertex, transform: Transform) -> Location {
    return transformed(in, transform);
}

fn normal_of(in: Vertex, transform: EyeTransform) -> vec3f {
    if !USES_NORMAL { return vec3f(); }
    let normal = (transform.normal * in.normal.xyz).xyz;
    if !NORMALIZE { return normal; }
    // Scale the normal to about 1 first, since its square may be out of range.
    let size = abs(normal);
    return unit_vector(normal * (1.0 / max(max(size.x, size.y), max(size.z, 1e-37))));
}

fn shade(in: Vertex, transform: Transform) -> Shaded {
    let location = locate(in, transform);
    let source = TexGenInput(in.position, location.eye, normal_of(in, transform.eye));

    var front = Lit(select(in.color, in.index, INDEXED), in.secondary);
    var back: Lit;
    front = light_side(0, in.rows[ROW_MATERIAL], in.color, source.eye, source.normal); // if lit
    back = light_side(1, in.rows[ROW_MATERIAL], in.color, source.eye, -source.normal); // if two-sided

    var out: Varyings;
    let distance = select(source.eye.z, length(source.eye.xyz), RADIAL_FOG);
    set_colors(&out, front, back, select(distance, in.fog.x, FOG_FROM_COORD));
    out.tex_coord_# = in.tex_coord_#; // for each coordinate
    out.tex_coord_# = tex_coord(COORDS_#, #, in.tex_coord_#, source); // for each derived coordinate
    return Shaded(location, out);
}
