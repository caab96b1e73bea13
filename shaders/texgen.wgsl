// Texture coordinate generation and the texture matrix (section 2.11.4).
// A unit's COORDS word has three bits for how each of s, t, r and q is made, then a bit for the matrix.

const GEN_OBJECT_LINEAR = 1u;
const GEN_EYE_LINEAR = 2u;
const GEN_SPHERE_MAP = 3u;
const GEN_REFLECTION_MAP = 4u;
const GEN_NORMAL_MAP = 5u;
const COORDS_USE_MATRIX = 4096u;

struct Place {
    object: vec4f,
    eye: vec4f,
    normal: vec3f,
}

fn tex_coord(coords: u32, unit: u32, given: vec4f, place: Place) -> vec4f {
    let modes = (vec4u(coords) >> vec4u(0, 3, 6, 9)) & vec4u(7);
    let reflection = reflect(unit_vector(place.eye.xyz), place.normal);
    let sphere = unit_vector(reflection + vec3f(0.0, 0.0, 1.0)) * 0.5 + 0.5;
    var coord = select(given, place.object * units[unit].planes, modes == vec4u(GEN_OBJECT_LINEAR));
    coord = select(coord, place.eye * units[unit].planes, modes == vec4u(GEN_EYE_LINEAR));
    coord = select(coord, sphere.xyzz, modes == vec4u(GEN_SPHERE_MAP));
    coord = select(coord, reflection.xyzz, modes == vec4u(GEN_REFLECTION_MAP));
    coord = select(coord, place.normal.xyzz, modes == vec4u(GEN_NORMAL_MAP));
    if (coords & COORDS_USE_MATRIX) != 0 { return units[unit].matrix * coord; }
    return coord;
}
