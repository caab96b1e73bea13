// The fixed-function fragment stage: texturing and the colour sum (sections 3.8 and 3.9).

fn begin_texturing(primary: vec4f) -> Sources {
    var sources: Sources;
    sources[SOURCE_PRIMARY] = primary;
    sources[SOURCE_PREVIOUS] = primary;
    return sources;
}

fn end_texturing(sources: ptr<function, Sources>, fragment: Fragment, in: Varyings) -> vec4f {
    var out = fragment;
    out.color = (*sources)[SOURCE_PREVIOUS];
    if COLOR_SUM { out.color = vec4f(saturate(out.color.rgb + out.secondary), out.color.a); }
    return finish(out, in);
}

fn first_layer(coord: vec4f) -> u32 {
    if LAYER_IN_ROWS { return u32(coord.z + 0.5); }
    return units[0].layer;
}

fn sample_unit(
    flat: texture_2d_array<f32>, solid: texture_3d<f32>, filters: sampler, word: u32, unit: u32, coord: vec4f,
) -> vec4f {
    let layer = select(units[unit].layer, first_layer(coord), unit == 0);
    return sample_any(flat, solid, filters, word, unit, project(word, coord), layer, 0.0);
}

fn widen(position: vec4f, color: vec4f, flat: vec4u) -> Varyings {
    var in: Varyings;
    in.position = position;
    in.color = color;
    in.flat = flat;
    return in;
}

@fragment
fn plain(given: PlainVaryings) -> @location(0) vec4f {
    let in = widen(given.position, given.color, given.flat);
    return finish(rasterize(in, true), in);
}

@fragment
fn textured(given: TexturedVaryings) -> @location(0) vec4f {
    let in = widen(given.position, given.color, given.flat);
    let mode = unpack_sampling(SAMPLING_0);
    let lookup = look_up(mode, 0, project(SAMPLING_0, given.tex_coord_0), first_layer(given.tex_coord_0), 0.0);
    let texel = sample_plain(flat_0, sampler_0, mode, 0, lookup);
    let fragment = rasterize(in, true);
    var sources = begin_texturing(fragment.color);
    sources[0] = texel;
    apply_unit(&sources, 0, RGB_0, ALPHA_0);
    return end_texturing(&sources, fragment, in);
}

@fragment
fn common_case(given: CommonVaryings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    var in = widen(given.position, given.color, given.flat);
    in.secondary_and_fog = given.secondary_and_fog;
    in.back_color = given.back_color;
    in.back_secondary = given.back_secondary;
    in.shape = given.shape;
    // Sampling comes first: derivatives are undefined once a neighbour is discarded.
    let texel_0 = sample_unit(flat_0, solid_0, sampler_0, SAMPLING_0, 0, given.tex_coord_0);
    let texel_1 = sample_unit(flat_1, solid_1, sampler_1, SAMPLING_1, 1, given.tex_coord_1);
    let fragment = rasterize(in, front);
    var sources = begin_texturing(fragment.color);
    sources[0] = texel_0;
    sources[1] = texel_1;
    apply_unit(&sources, 0, RGB_0, ALPHA_0);
    apply_unit(&sources, 1, RGB_1, ALPHA_1);
    return end_texturing(&sources, fragment, in);
}

fn shade(in: Varyings, front: bool) -> ColorAndDepth {
    var sources: Sources;
    sources[0] = sample_unit(flat_0, solid_0, sampler_0, SAMPLING_0, 0, in.tex_coord_0);
    sources[1] = sample_unit(flat_1, solid_1, sampler_1, SAMPLING_1, 1, in.tex_coord_1);
    sources[2] = sample_unit(flat_2, solid_2, sampler_2, SAMPLING_2, 2, in.tex_coord_2);
    sources[3] = sample_unit(flat_3, solid_3, sampler_3, SAMPLING_3, 3, in.tex_coord_3);
    sources[4] = sample_unit(flat_4, solid_4, sampler_4, SAMPLING_4, 4, in.tex_coord_4);
    sources[5] = sample_unit(flat_5, solid_5, sampler_5, SAMPLING_5, 5, in.tex_coord_5);
    sources[6] = sample_unit(flat_6, solid_6, sampler_6, SAMPLING_6, 6, in.tex_coord_6);
    sources[7] = sample_unit(flat_7, solid_7, sampler_7, SAMPLING_7, 7, in.tex_coord_7);
    let fragment = rasterize(in, front);
    sources[SOURCE_PRIMARY] = fragment.color;
    sources[SOURCE_PREVIOUS] = fragment.color;
    apply_unit(&sources, 0, RGB_0, ALPHA_0);
    apply_unit(&sources, 1, RGB_1, ALPHA_1);
    apply_unit(&sources, 2, RGB_2, ALPHA_2);
    apply_unit(&sources, 3, RGB_3, ALPHA_3);
    apply_unit(&sources, 4, RGB_4, ALPHA_4);
    apply_unit(&sources, 5, RGB_5, ALPHA_5);
    apply_unit(&sources, 6, RGB_6, ALPHA_6);
    apply_unit(&sources, 7, RGB_7, ALPHA_7);
    return ColorAndDepth(end_texturing(&sources, fragment, in), fragment.depth);
}

@fragment
fn full(in: Varyings, @builtin(front_facing) front: bool) -> @location(0) vec4f {
    return shade(in, front).color;
}

@fragment
fn full_with_depth(in: Varyings, @builtin(front_facing) front: bool) -> ColorAndDepth {
    return shade(in, front);
}
