// What a vertex is given, the tables of per-object values, and the way from clip coordinates to the target
// (sections 2.11 and 2.12).

struct Given {
    @location(#) $: vec4f, // for each input
    // Which row of each table the vertex uses, and unit 0's layer.
    @location(#) rows: vec4u, // if rows
    @location(#) column_#: vec4f, // for each column
}

struct EyeTransform {
    modelview: mat4x4f,
    normal: mat3x4f,
}

struct Material {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    emission: vec3f,
    shininess: f32,
}

// The rows of a draw's first vertex. Uniforms are much cheaper to read than table rows on some devices.
struct FirstRows {
    clip_from_object: mat4x4f,
    eye: EyeTransform,
    materials: array<Material, 2>,
}

@group(0) @binding(3) var<uniform> first: FirstRows;
@group(0) @binding(6) var<storage> clip_transforms: array<mat4x4f>;
@group(0) @binding(7) var<storage> eye_transforms: array<EyeTransform>;
@group(0) @binding(8) var<storage> materials: array<array<Material, 2>>;

struct Transform {
    clip_from_object: mat4x4f,
    eye: EyeTransform,
}

// Instances whose rows follow one another take the tables as vertex buffers, a column at a time.
fn transform_of(given: Given) -> Transform {
    var transform = Transform(first.clip_from_object, first.eye);
    transform = Transform(clip_transforms[given.rows[ROW_CLIP]], eye_transforms[given.rows[ROW_EYE]]); // if transform in rows
    transform.$ = given.column_#; // for each column
    return transform;
}

fn material_of(row: u32, side: u32) -> Material {
    if ONE_MATERIAL { return first.materials[side]; }
    return materials[row][side];
}

// wgpu's viewport covers at least the target; GL's is applied here, and its edges by the scissor.
fn to_target(clip: vec4f) -> vec4f {
    var position = clip * raster.clip_scale + raster.clip_offset * clip.w;
    if SNAP_TO_PIXEL {
        // A point on the edge between two pixels belongs to the upper right one (section 3.3).
        let half_size = raster.target_size * vec2f(0.5, -0.5);
        let window = position.xy / position.w * half_size + abs(half_size);
        let center = floor(window + 1.0 / 512.0) + 0.5;
        position = vec4f((center - abs(half_size)) / half_size * position.w, position.zw);
    }
    return position * raster.guard_scale;
}

// The colours of one side.
struct Lit {
    primary: vec4f,
    secondary: vec3f,
}

// Clamps the colours (section 2.14.6), and keeps a copy that is not interpolated.
fn set_colors(out: ptr<function, Varyings>, front: Lit, back: Lit, fog: f32) {
    (*out).color = select(saturate(front.primary), front.primary, INDEXED);
    (*out).secondary_and_fog = vec4f(saturate(front.secondary), fog);
    (*out).back_color = saturate(back.primary);
    (*out).back_secondary = vec4f(saturate(back.secondary), 0.0);
    if FLAT {
        (*out).flat = vec4u(
            pack4x8unorm((*out).color),
            pack4x8unorm((*out).secondary_and_fog),
            pack4x8unorm((*out).back_color),
            pack4x8unorm((*out).back_secondary),
        );
    }
}
