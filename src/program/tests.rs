//! Whatever the parser accepts must translate to valid WGSL.

use super::Program;
use crate::gl::enums::ProgramTarget;
use crate::gpu::shaders::{FRAGMENT_PRELUDE, VERTEX_PRELUDE};

/// Returns whether the text was accepted.
fn check_program(target: ProgramTarget, text: &[u8]) -> bool {
    let mut program = Program::new(target);
    if let Err(error) = program.load(text) {
        assert!(error.position <= text.len());
    }
    program
        .loaded
        .inspect(|(_, code)| {
            let source =
                [if target == ProgramTarget::Vertex { VERTEX_PRELUDE } else { FRAGMENT_PRELUDE }, &code.0.wgsl]
                    .concat();
            let module = naga::front::wgsl::parse_str(&source)
                .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
            naga::valid::Validator::new(naga::valid::ValidationFlags::all(), Default::default())
                .validate(&module)
                .unwrap();
        })
        .is_some()
}

const VERTEX: &str = "!!ARBvp1.0 OPTION ARB_position_invariant ; ATTRIB n = vertex . normal ; ADDRESS a ; TEMP t , u ; \
    PARAM m [ ] = { state . matrix . modelview . invtrans , program . env [ 1 .. 3 ] , - 1.5e2 } ; ALIAS v = t ; \
    OUTPUT c = result . color . back . secondary ; ARL a . x , n . y ; DP3 v . xz , m [ a . x - 2 ] , - n . wzyx ; \
    SWZ u , vertex . attrib [ 9 ] , 0 , - 1 , z , + w ; LIT c , state . lightprod [ 2 ] . back . diffuse ; \
    POW result . texcoord [ 7 ] , t . x , state . texgen [ 1 ] . eye . q . y ; LOG result . pointsize , 3 ; END";
const FRAGMENT: &str = "!!ARBfp1.0 OPTION ARB_fog_exp2 ; TEMP t ; PARAM k = { 1 , 2 } ; \
    TXB_SAT t . rgb , fragment . texcoord [ 2 ] , texture [ 5 ] , CUBE ; TXP t , fragment . position , texture , RECT ; \
    KIL - t . a ; SCS t . xy , fragment . fogcoord . x ; CMP result . color , t , k , fragment . color . secondary ; \
    LRP result . depth . z , state . depth . range , state . texenv [ 3 ] . color , program . local [ 9 ] ; END";

#[test]
fn mutated_programs_are_refused_or_translate_to_valid_shaders() {
    let (mut seed, mut accepted) = (1_u64, 0);
    let mut random = |below: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % below
    };
    for (target, text) in [(ProgramTarget::Vertex, VERTEX), (ProgramTarget::Fragment, FRAGMENT)] {
        let words: Vec<&str> = text.split(' ').collect();
        for round in 0..600 {
            let mut mutant = words.clone();
            if round > 0 {
                mutant[random(words.len())] = words[random(words.len())];
            }
            match check_program(target, mutant.join(" ").as_bytes()) {
                true => accepted += 1,
                false => assert!(round > 0, "{:?}", Program::new(target).load(text.as_bytes())),
            }
        }
    }
    assert!(accepted > 20);
}
