//! Whatever the parser accepts must translate to valid WGSL.

use super::{Program, check_program};
use crate::gl::enums::ProgramTarget;

const VERTEX: &str = include_str!("../../tests/programs/vertex.txt");
const FRAGMENT: &str = include_str!("../../tests/programs/fragment.txt");

#[test]
fn mutated_programs_are_refused_or_translate_to_valid_shaders() {
    let (mut seed, mut accepted) = (1_u64, 0);
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % below
    };
    for (target, text) in [(ProgramTarget::Vertex, VERTEX), (ProgramTarget::Fragment, FRAGMENT)] {
        let words: Vec<&str> = text.split_whitespace().collect();
        for round in 0..600 {
            let mut mutant = words.clone();
            if round > 0 {
                mutant[random(words.len())] = words[random(words.len())];
            }
            match check_program(target, mutant.join(" ").as_bytes()) {
                true => accepted += 1,
                false => assert!(round > 0, "{:?}", Program::new(target).load(text.as_bytes(), Default::default())),
            }
        }
    }
    assert!(accepted > 20);
}
