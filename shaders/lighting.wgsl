// Lighting (section 2.14.1). src/geometry/lighting.rs does the same on the CPU.

struct Light {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    // A position, or the unit vector toward a directional light.
    position_or_direction: vec3f,
    spot_exponent: f32,
    spot_direction: vec3f,
    spot_cutoff_cosine: f32,
    attenuation: vec4f,
}

// A distance whose square is still finite, so that a zero attenuation factor cancels it.
const FARTHEST = 1e19;

struct Lights {
    scene_ambient: vec4f,
    sources: array<Light, 8>,
}

@group(0) @binding(5) var<uniform> lights: Lights;

// The light that reaches one side of a vertex, to be weighed by its material.
struct Incident {
    ambient: vec3f,
    diffuse: vec3f,
    specular: vec3f,
}

struct Surface {
    position: vec3f,
    normal: vec3f,
    to_viewer: vec3f,
    shininess: f32,
}

fn add_light(sum: ptr<function, Incident>, index: u32, surface: Surface) {
    let light = lights.sources[index];
    var to_light = light.position_or_direction;
    var strength = 1.0;
    if item(LIGHT_KINDS, LIGHT_POSITIONAL, index) != 0 {
        let offset = light.position_or_direction - surface.position;
        let distance = min(length(offset), FARTHEST);
        to_light = unit_vector(offset);
        strength = 1.0 / dot(light.attenuation.xyz, vec3f(1.0, distance, distance * distance));
    }
    if item(LIGHT_KINDS, LIGHT_SPOT, index) != 0 {
        let cosine = dot(-to_light, light.spot_direction);
        strength *= select(0.0, power(cosine, light.spot_exponent), cosine >= light.spot_cutoff_cosine);
    }
    let facing = max(dot(surface.normal, to_light), 0.0);
    (*sum).ambient += strength * light.ambient.rgb;
    (*sum).diffuse += strength * facing * light.diffuse.rgb;
    if SPECULAR {
        let highlight = power(dot(surface.normal, unit_vector(to_light + surface.to_viewer)), surface.shininess);
        (*sum).specular += select(0.0, strength * highlight, facing > 0.0) * light.specular.rgb;
    }
}

// Section 2.14.5. The material's three indices are the reds of its colours.
fn lit_index(material: Material, sum: Incident) -> f32 {
    let intensity = vec3f(0.30, 0.59, 0.11);
    let specular = min(dot(sum.specular, intensity), 1.0);
    let diffuse = dot(sum.diffuse, intensity) * (1.0 - specular);
    let lowest = material.ambient.r;
    return min(lowest + diffuse * (material.diffuse.r - lowest) + specular * (material.specular.r - lowest), material.specular.r);
}

fn light_side(side: u32, row: u32, color: vec4f, eye: vec4f, normal: vec3f) -> Lit {
    var material = material_of(row, side);
    let tracked = TRACKED >> (4 * side);
    if (tracked & TRACKS_AMBIENT) != 0 { material.ambient = color; }
    if (tracked & TRACKS_DIFFUSE) != 0 { material.diffuse = color; }
    if (tracked & TRACKS_SPECULAR) != 0 { material.specular = color; }
    if (tracked & TRACKS_EMISSION) != 0 { material.emission = color; }

    var surface = Surface(eye.xyz / select(eye.w, 1.0, eye.w == 0.0), normal, vec3f(0.0, 0.0, 1.0), material.shininess.x);
    if LOCAL_VIEWER { surface.to_viewer = -unit_vector(surface.position); }
    var sum = Incident(lights.scene_ambient.rgb, vec3f(), vec3f());
    add_light(&sum, #, surface); // for each light

    let black = vec4f(0.0, 0.0, 0.0, 1.0);
    if INDEXED { return Lit(vec4f(lit_index(material, sum), 0.0, 0.0, 1.0), black); }
    let base = material.emission.rgb + sum.ambient * material.ambient.rgb + sum.diffuse * material.diffuse.rgb;
    if !SPECULAR { return Lit(vec4f(base, material.diffuse.a), black); }
    let specular = sum.specular * material.specular.rgb;
    if SEPARATE_SPECULAR { return Lit(vec4f(base, material.diffuse.a), vec4f(specular, 1.0)); }
    return Lit(vec4f(base + specular, material.diffuse.a), black);
}
