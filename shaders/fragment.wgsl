// The fixed-function fragment stage: texturing and the colour sum (sections 3.8 and 3.9).

fn layer_of(unit: u32, in: Varyings) -> u32 {
    if unit < 2 && LAYER_IN_ROWS { return (in.layer >> (8 * unit)) & 255; }
    return layer_in_slot(unit);
}

@fragment
fn main(input: FragmentInput) -> Output {
    let in = from_input(input);
    // Sampling comes first: derivatives are undefined once a neighbour is discarded.
    var sources: Sources;
    sources[#] = sample_#(probe(project(SAMPLING_#, in.tex_coord_#), 0.0), layer_of(#, in)); // for each texture
    var fragment = rasterize(in);
    if fragment.is_outside { discard; }
    sources[SOURCE_PRIMARY_COLOR] = fragment.color;
    sources[SOURCE_PREVIOUS] = fragment.color;
    sources[SOURCE_ONE] = vec4f(1.0);
    apply_unit(&sources, #, RGB_#, ALPHA_#); // for each texture
    fragment.color = sources[SOURCE_PREVIOUS];
    if field(SAMPLING_#, SAMPLING_CLAMPED) != 0 { fragment.color = limited(fragment.color); } // for each texture
    if COLOR_SUM { fragment.color = limited(fragment.color + vec4f(fragment.secondary.rgb, 0.0)); }
    return output(fragment, in);
}
