// The tables that a vertex stage reads by index (src/gpu/pipeline/table.rs), and the per-object values in them.

@group(# / 10) @binding(# % 10) var<storage> $: array<vec4u>; // for each table in a buffer
fn in_$(index: u32) -> vec4u { return $[index]; } // for each table in a buffer

@group(# / 10) @binding(# % 10) var $: texture_storage_2d<rgba32uint, read>; // for each table in a texture
fn in_$(index: u32) -> vec4u { return textureLoad($, in_data_texture(index)); } // for each table in a texture

struct EyeTransform {
    modelview: mat4x4f,
    normal: mat3x4f,
}

struct Material {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    emission: vec4f,
    // In each component.
    shininess: vec4f,
}

// The rows of a draw's first vertex. Uniforms are cheaper to read than table rows.
struct FirstRows {
    clip_from_object: mat4x4f,
    eye: EyeTransform,
    materials: array<Material, 2>,
}

@group(0) @binding(1) var<uniform> first: FirstRows;

struct Transform {
    clip_from_object: mat4x4f,
    eye: EyeTransform,
}

fn clip_column(row: u32, column: u32) -> vec4f {
    return bitcast<vec4f>(in_clip_transforms(4 * row + column));
}

fn eye_column(row: u32, column: u32) -> vec4f {
    return bitcast<vec4f>(in_eye_transforms(7 * row + column));
}

fn material_color(row: u32, side: u32, color: u32) -> vec4f {
    return bitcast<vec4f>(in_materials(10 * row + 5 * side + color));
}

fn transform_in(clip: u32, eye: u32) -> Transform {
    var found: Transform;
    found.clip_from_object = mat4x4f(clip_column(clip, 0), clip_column(clip, 1), clip_column(clip, 2), clip_column(clip, 3));
    found.eye.modelview = mat4x4f(eye_column(eye, 0), eye_column(eye, 1), eye_column(eye, 2), eye_column(eye, 3));
    found.eye.normal = mat3x4f(eye_column(eye, 4), eye_column(eye, 5), eye_column(eye, 6));
    return found;
}

fn transform_of(rows: vec4u) -> Transform {
    var transform = Transform(first.clip_from_object, first.eye);
    transform = transform_in(rows[ROW_CLIP], rows[ROW_EYE]); // if transform in rows
    return transform;
}

fn material_of(row: u32, side: u32) -> Material {
    if ONE_MATERIAL { return first.materials[side]; }
    return Material(
        material_color(row, side, 0), material_color(row, side, 1), material_color(row, side, 2),
        material_color(row, side, 3), material_color(row, side, 4),
    );
}
