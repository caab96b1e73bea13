// The texture environment (section 3.8.13). The CPU rewrites the classic modes as GL_COMBINE.

alias Sources = array<vec4f, SOURCE_ONE + 1>;

fn argument(sources: ptr<function, Sources>, word: u32, index: u32) -> vec4f {
    let source = (*sources)[item(word, COMBINER_SOURCE, index)];
    let operand = item(word, COMBINER_OPERAND, index);
    let value = select(source, source.aaaa, operand == OPERAND_SRC_ALPHA || operand == OPERAND_ONE_MINUS_SRC_ALPHA);
    return select(value, 1.0 - value, operand == OPERAND_ONE_MINUS_SRC_COLOR || operand == OPERAND_ONE_MINUS_SRC_ALPHA);
}

fn combine(sources: ptr<function, Sources>, word: u32) -> vec4f {
    let a = argument(sources, word, 0);
    let b = argument(sources, word, 1);
    let c = argument(sources, word, 2);
    let operation = field(word, COMBINER_FUNCTION);
    let scale = 1u << field(word, COMBINER_LOG_SCALE);
    if operation == 0 { return (*sources)[SOURCE_PREVIOUS]; }
    var result = a;
    if operation == COMBINE_MODULATE { result = a * b; }
    var sum = a + b;
    if field(word, COMBINER_SUMS_PRODUCTS) != 0 { sum = a * b + c * argument(sources, word, 3); }
    if operation == COMBINE_ADD { result = sum; }
    if operation == COMBINE_ADD_SIGNED { result = sum - 0.5; }
    if operation == COMBINE_INTERPOLATE { result = mix(b, a, c); }
    if operation == COMBINE_MODULATE_ADD { result = a * c + b; }
    if operation == COMBINE_MODULATE_SIGNED_ADD { result = a * c + b - 0.5; }
    if operation == COMBINE_MODULATE_SUBTRACT { result = a * c - b; }
    if operation == COMBINE_SUBTRACT { result = a - b; }
    if operation == COMBINE_DOT3_RGB { result = vec4f(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5)); }
    if (operation == COMBINE_REPLACE || operation == COMBINE_MODULATE) && scale == 1 { return result; }
    return limited(result * f32(scale));
}

fn apply_unit(sources: ptr<function, Sources>, unit: u32, rgb: u32, alpha: u32) {
    if rgb == 0 && alpha == 0 { return; }
    (*sources)[SOURCE_CONSTANT] = units[unit].color;
    (*sources)[SOURCE_PREVIOUS] = vec4f(combine(sources, rgb).rgb, combine(sources, alpha).a);
}
