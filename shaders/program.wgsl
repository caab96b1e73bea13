// What translated programs have in common, in either stage.

// Section 3.11.2.
fn sample_#(probe: Probe, layer: u32) -> vec4f { return vec4f(0.0, 0.0, 0.0, 1.0); } // for each incomplete texture
fn sample_explicit_#(probe: Probe, layer: u32) -> vec4f { return vec4f(0.0, 0.0, 0.0, 1.0); } // for each incomplete texture

// `texelFetch` and `textureSize` of EXT_gpu_shader4. An image's border is stored with it, and counts for neither.
// Sizes come from uniforms, since Wine's DX12 misreads `textureDimensions` in a stage with an invariant position.
fn border_of(word: u32) -> vec3i {
    let kind = field(word, SAMPLING_TARGET);
    return vec3i(vec3(true, kind != TARGET_TEXTURE1D, kind == TARGET_TEXTURE3D)) * i32(field(word, SAMPLING_BORDER));
}

fn texel_#(at: vec3f, level: f32, layer: u32) -> vec4f { let texel = vec3i(at) + border_of(SAMPLING_#); return swizzle(unpack_sampling(SAMPLING_#), vec4f(textureLoad(image_#, $, i32(level)))); } // for each fetched texture
fn size_#(at: vec3f, level: f32) -> vec4f { return vec4f(level_size(#, level), 0.0); } // for each measured texture
fn texel_#(at: vec3f, level: f32, layer: u32) -> vec4f { return vec4f(0.0, 0.0, 0.0, 1.0); } // for each incomplete texture
fn size_#(at: vec3f, level: f32) -> vec4f { return vec4f(); } // for each incomplete texture

// WGSL cannot write an infinity or a NaN, nor may it see that one is constant.
fn not_finite(bits: u32) -> f32 {
    return bitcast<f32>(bits | (raster.count_channel / 4));
}

fn parameter(index: i32) -> vec4f {
    return bitcast<vec4f>(parameters[index]);
}

// lavapipe compiles a large shader again for each draw if a branch depends on uniforms alone, and leaks every copy. It does
// not follow a value that comes from a variable index, so each row is joined with a zero that does.
fn branching_row(index: u32) -> vec4u {
    if !HIDES_UNIFORMS { return parameters[index]; }
    let zero = raster.stipple[raster.count_channel].x & (raster.count_channel / 4);
    return parameters[index] | vec4u(zero);
}

// The instructions of ARB programs that are more than an expression. src/arb/interpret.rs does the same on the CPU.

fn lit(v: vec4f) -> vec4f {
    let specular = power(v.y, clamp(v.w, -128.0, 128.0));
    return vec4f(1.0, max(v.x, 0.0), select(0.0, specular, v.x > 0.0), 1.0);
}

fn exp_parts(x: f32) -> vec4f {
    return vec4f(exp2(floor(x)), fract(x), exp2(x), 1.0);
}

fn log_parts(x: f32) -> vec4f {
    let exponent = floor(log2(abs(x)));
    return vec4f(exponent, abs(x) / exp2(exponent), log2(abs(x)), 1.0);
}
