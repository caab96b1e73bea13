//! What is dropped, and what must stay.

use wgpu::naga::{self, valid};

use super::specialize;

const PRELUDE: &str = "
    override ON = false;
    override WORD = 0u;
    var<private> sink: f32;
    @group(0) @binding(0) var<uniform> unknown: u32;
    fn yes() { sink += 1.0; }
    fn no() { sink += 2.0; }
    fn nibble(word: u32, index: u32) -> u32 { return (word >> (4 * index)) & 15; }
    fn noisy() -> u32 { yes(); return 1; }
    fn choose(is_yes: bool) { if is_yes { yes(); return; } no(); }
    fn turn_on(switch_: ptr<function, bool>) { *switch_ = unknown == 1; }
    struct Pair { known: u32, other: u32 }
";

/// Which of `yes` and `no` may still be called from `body`, with ON set and WORD as 0x21.
fn reached(body: &str) -> [bool; 2] {
    let source = format!("{PRELUDE} @fragment fn main() {{ {body} }}");
    let module = specialize(&naga::front::wgsl::parse_str(&source).unwrap(), &[("ON", 1), ("WORD", 0x21)]);
    valid::Validator::new(valid::ValidationFlags::all(), Default::default()).validate(&module).unwrap();
    ["yes", "no"].map(|name| module.functions.iter().any(|(_, function)| function.name.as_deref() == Some(name)))
}

#[test]
fn a_branch_that_the_constants_rule_out_is_dropped() {
    for body in [
        "if ON { yes(); } else { no(); }",
        "choose(ON);",
        "choose(nibble(WORD, 1) == 2);",
        "choose(nibble(WORD, 0) == 1 || unknown == 1);",
        "choose(Pair(WORD, unknown).known >= 0x21);",
        "choose(any(vec2(unknown, WORD) != vec2u(3)));",
        "choose(select(WORD, 0x21, unknown == 1) == 0x21);",
        "var on = false; if unknown == 1 { return; } else { on = ON; } choose(on);",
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
        "var pair: Pair; pair = Pair(WORD, 0); pair.known = unknown; choose(pair.known == 0x21);",
    ] {
        assert_eq!(reached(body), [true, true], "{body}");
    }
}

#[test]
fn a_call_whose_result_is_known_keeps_its_effects() {
    assert_eq!(reached("if noisy() == 0 { no(); }"), [true, false]);
}
