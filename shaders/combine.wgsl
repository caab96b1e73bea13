// The texture environment (section 3.8.13). The CPU rewrites the classic modes as GL_COMBINE.
//
// A unit's RGB and ALPHA words, from the lowest bit: 3 the function (0 leaves the colour as it is), 2 the scale's
// logarithm, then for each of three arguments 4 the source and 2 the operand.

const COMBINE_REPLACE = 1u;
const COMBINE_MODULATE = 2u;
const COMBINE_ADD = 3u;
const COMBINE_ADD_SIGNED = 4u;
const COMBINE_INTERPOLATE = 5u;
const COMBINE_SUBTRACT = 6u;
const COMBINE_DOT3 = 7u;

// Sources 0 to 7 are the units' textures.
const SOURCE_CONSTANT = 9u;
const SOURCE_PRIMARY = 10u;
const SOURCE_PREVIOUS = 11u;

alias Sources = array<vec4f, 12>;

fn argument(sources: ptr<function, Sources>, word: u32, index: u32) -> vec4f {
    let source = (*sources)[field(word, 5 + 6 * index, 4)];
    let operand = field(word, 9 + 6 * index, 2);
    let value = select(source, source.aaaa, operand >= 2);
    return select(value, 1.0 - value, (operand & 1) == 1);
}

fn combine(sources: ptr<function, Sources>, word: u32) -> vec4f {
    let a = argument(sources, word, 0);
    let b = argument(sources, word, 1);
    let operation = field(word, 0, 3);
    let scale = f32(1u << field(word, 3, 2));
    if operation == 0 { return (*sources)[SOURCE_PREVIOUS]; }
    var result = a;
    if operation == COMBINE_MODULATE { result = a * b; }
    if operation == COMBINE_ADD { result = a + b; }
    if operation == COMBINE_ADD_SIGNED { result = a + b - 0.5; }
    if operation == COMBINE_INTERPOLATE { result = mix(b, a, argument(sources, word, 2)); }
    if operation == COMBINE_SUBTRACT { result = a - b; }
    if operation == COMBINE_DOT3 { result = vec4f(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5)); }
    if operation <= COMBINE_MODULATE && scale == 1.0 { return result; }
    return saturate(result * scale);
}

fn apply_unit(sources: ptr<function, Sources>, unit: u32, rgb: u32, alpha: u32) {
    if rgb == 0 && alpha == 0 { return; }
    (*sources)[SOURCE_CONSTANT] = units[unit].color;
    (*sources)[SOURCE_PREVIOUS] = vec4f(combine(sources, rgb).rgb, combine(sources, alpha).a);
}
