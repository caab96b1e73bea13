// Texture coordinate generation and the texture matrix (section 2.11.4).

struct TexGenInput {
    object: vec4f,
    eye: vec4f,
    normal: vec3f,
}

fn tex_coord(coords: u32, unit: u32, given: vec4f, source: TexGenInput) -> vec4f {
    let modes = items(coords, COORDS_MODE);
    let reflection = reflect(unit_vector(source.eye.xyz), source.normal);
    let sphere = unit_vector(reflection + vec3f(0.0, 0.0, 1.0)) * 0.5 + 0.5;
    var coord = select(given, source.object * units[unit].planes, modes == vec4u(GEN_OBJECT_LINEAR));
    coord = select(coord, source.eye * units[unit].planes, modes == vec4u(GEN_EYE_LINEAR));
    coord = select(coord, sphere.xyzz, modes == vec4u(GEN_SPHERE_MAP));
    coord = select(coord, reflection.xyzz, modes == vec4u(GEN_REFLECTION_MAP));
    coord = select(coord, source.normal.xyzz, modes == vec4u(GEN_NORMAL_MAP));
    if field(coords, COORDS_USE_MATRIX) != 0 { return units[unit].matrix * coord; }
    return coord;
}
