//! What is dropped, and what must stay.

use wgpu::naga::{self, Expression, valid};

use super::specialize;

const PRELUDE: &str = "
    override ON = false;
    override WORD = 0u;
    @group(0) @binding(1) var<storage, read_write> sink: f32;
    @group(0) @binding(0) var<uniform> unknown: u32;
    fn yes() { sink += 1.0; }
    fn no() { sink += 2.0; }
    fn nibble(word: u32, index: u32) -> u32 { return (word >> (4 * index)) & 15; }
    fn noisy() -> u32 { yes(); return 1; }
    fn choose(is_yes: bool) { if is_yes { yes(); return; } no(); }
    fn turn_on(switch_: ptr<function, bool>) { *switch_ = unknown == 1; }
    struct Pair { known: u32, other: u32 }
";

/// Specialises a shader with ON set and WORD as 0x21.
fn specialized(body: &str) -> naga::Module {
    let source = format!("{PRELUDE} @fragment fn main() {{ {body} }}");
    let module = specialize(&naga::front::wgsl::parse_str(&source).unwrap(), &[("ON", 1), ("WORD", 0x21)]);
    valid::Validator::new(valid::ValidationFlags::all(), Default::default()).validate(&module).expect(body);
    module
}

/// Whether anything is left of `yes`, and of `no`.
fn reached(body: &str) -> [bool; 2] {
    let module = specialized(body);
    let functions = || module.functions.iter().map(|(_, function)| function).chain([&module.entry_points[0].function]);
    let has = |literal| {
        functions().flat_map(|it| it.expressions.iter()).any(|(_, each)| *each == Expression::Literal(literal))
    };
    [1.0, 2.0].map(naga::Literal::F32).map(has)
}

#[test]
fn a_branch_that_the_constants_rule_out_is_dropped() {
    for body in [
        "if ON { yes(); } else { no(); }",
        "choose(ON);",
        "choose(nibble(WORD, 1) == 2);",
        "choose(nibble(WORD, 0) == 1 || unknown == 1);",
        "choose(Pair(WORD, unknown).known >= 0x21);",
        "choose(any(vec2(3, WORD) != vec2u(3)));",
        "var pair: Pair; pair.known = WORD; if unknown == 1 { pair.other = 1; } choose(pair.known == 0x21);",
        "var words: array<u32, 3>; words[nibble(WORD, 1)] = WORD; words[0] = unknown; choose(words[2] == 0x21);",
        "choose(noisy() == 1);",
    ] {
        assert_eq!(reached(body), [true, false], "{body}");
    }
}

#[test]
fn a_branch_that_may_be_taken_stays() {
    for body in [
        "choose(ON); choose(!ON);",
        "choose(ON && unknown == 1);",
        "choose(all(vec2(unknown, WORD) == vec2u(0x21)));",
        "choose(vec3(vec2(unknown), WORD).y == 0x21);",
        "var on = ON; if unknown == 1 { on = false; } choose(on);",
        "var on = false; on = !ON; turn_on(&on); choose(on);",
        "var on = false; on = ON; for (var i = 0u; i < unknown; i++) { choose(on); on = false; }",
        "var on = false; loop { on = ON; if unknown == 1 { break; } on = false; if unknown == 2 { break; } } choose(on);",
        "var words: array<u32, 3>; words[1] = WORD; words[unknown] = 0; choose(words[1] == 0x21);",
        "var pair: Pair; pair = Pair(WORD, 0); pair.known = unknown; choose(pair.known == 0x21);",
    ] {
        assert_eq!(reached(body), [true, true], "{body}");
    }
}

#[test]
fn a_call_whose_result_is_known_keeps_its_effects() {
    assert_eq!(reached("if noisy() == 0 { no(); }"), [true, false]);
}

#[test]
fn what_has_no_effect_leaves_no_variable_branch_or_function() {
    let module =
        specialized("var pair: Pair; if unknown == 1 { pair.other = nibble(unknown, 1); } sink = f32(pair.known);");
    let main = &module.entry_points[0].function;
    assert!(module.functions.is_empty() && module.overrides.is_empty() && main.local_variables.is_empty());
    assert!(!main.body.iter().any(|statement| matches!(statement, naga::Statement::If { .. })));
}

#[test]
fn a_constant_that_naga_would_refuse_is_kept_from_it() {
    for body in [
        "var zero = 0; sink = f32(i32(unknown) / zero);",
        "var zero = 0; sink = f32((vec2i(3, 4) % vec2(i32(unknown), zero)).x);",
        "sink = f32(unknown << WORD);",
        "var at = -1; var some: array<f32, 2>; sink = some[at];",
        "var some: vec2f; some[WORD] = 3.0; sink = some.x;",
    ] {
        assert!(specialized(body).overrides.is_empty(), "{body}");
    }
}

#[test]
fn a_shader_that_is_not_followed_keeps_its_constants() {
    let module = specialized("switch unknown { case 1 { choose(ON); } default {} }");
    let (_, on) = module.overrides.iter().next().unwrap();
    assert_eq!(module.global_expressions[on.init.unwrap()], Expression::Literal(naga::Literal::Bool(true)));
}

#[test]
fn a_long_chain_of_values_takes_little_stack_to_write_as_text() {
    let module = specialized(&format!("var sum = f32(unknown); {} sink = sum;", "sum = sum * 3.0;".repeat(20_000)));
    let info = valid::Validator::new(valid::ValidationFlags::all(), Default::default()).validate(&module).unwrap();
    let options = naga::back::msl::Options { lang_version: (2, 1), ..Default::default() };
    let (text, _) = naga::back::msl::write_string(&module, &info, &options, &Default::default()).unwrap();
    assert_eq!(text.matches("3.0").count(), 20_000);
}
