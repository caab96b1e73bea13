//! Any text is refused as GLSL, or links to a program that naga finds valid and translates.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    glbegin::check_shaders(text);
});
