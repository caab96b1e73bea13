// The tables of per-object values, and the way from clip coordinates to the target (sections 2.11 and 2.12).

// Which row of each table a vertex uses.
struct Rows {
    clip: u32,
    eye: u32,
    material: u32,
    layer: u32,
}

struct EyeTransform {
    modelview: mat4x4f,
    normal: mat3x3f,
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

fn to_clip(rows: Rows, position: vec4f) -> vec4f {
    if ONE_TRANSFORM { return first.clip_from_object * position; }
    return clip_transforms[rows.clip] * position;
}

fn to_eye(rows: Rows, position: vec4f) -> vec4f {
    if ONE_TRANSFORM { return first.eye.modelview * position; }
    return eye_transforms[rows.eye].modelview * position;
}

fn normal_to_eye(rows: Rows, normal: vec3f) -> vec3f {
    if ONE_TRANSFORM { return first.eye.normal * normal; }
    return eye_transforms[rows.eye].normal * normal;
}

fn material_of(rows: Rows, side: u32) -> Material {
    if ONE_MATERIAL { return first.materials[side]; }
    return materials[rows.material][side];
}

// wgpu's viewport always covers the target; GL's is applied here, and its edges by the scissor.
fn to_target(clip: vec4f) -> vec4f {
    var position = clip * raster.clip_scale + raster.clip_offset * clip.w;
    if SNAP_TO_PIXEL {
        // A point on the edge between two pixels belongs to the upper right one (section 3.3).
        let half_size = raster.target_size * vec2f(0.5, -0.5);
        let window = position.xy / position.w * half_size + abs(half_size);
        let center = floor(window + 1.0 / 512.0) + 0.5;
        position = vec4f((center - abs(half_size)) / half_size * position.w, position.zw);
    }
    return position;
}

// Clamps the colours (section 2.14.6), and keeps a copy that is not interpolated.
fn finish_colors(out: ptr<function, Varyings>) {
    if INDEXED { return; }
    (*out).color = saturate((*out).color);
    (*out).back_color = saturate((*out).back_color);
    (*out).secondary_and_fog = vec4f(saturate((*out).secondary_and_fog.rgb), (*out).secondary_and_fog.w);
    (*out).back_secondary = saturate((*out).back_secondary);
    if FLAT {
        (*out).flat = vec4u(
            pack4x8unorm((*out).color),
            pack4x8unorm((*out).secondary_and_fog),
            pack4x8unorm((*out).back_color),
            pack4x8unorm(vec4f((*out).back_secondary, 0.0)),
        );
    }
}
