//! Any text is refused as an ARB program, or translates to a shader that naga finds valid.

#![no_main]

use glbegin::{ProgramTarget, check_program};

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    check_program(ProgramTarget::Vertex, text);
    check_program(ProgramTarget::Fragment, text);
});
