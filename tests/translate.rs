//! Translates the shader variants that other tests have left in `GLBEGIN_SHADERS`, as wgpu would for DX12 and Metal.

#[path = "../src/gpu/specialize/mod.rs"]
mod specialize;

use std::collections::HashMap;

use naga::back::{hlsl, msl, pipeline_constants};
use naga::valid::{Capabilities, ValidationFlags, Validator};

#[test]
fn every_variant_translates_to_hlsl_and_msl() {
    let folder = std::env::var_os("GLBEGIN_SHADERS").expect("`cargo xtask test` runs this");
    let (mut modules, mut count) = (HashMap::new(), 0);
    for file in std::fs::read_dir(folder).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let (header, source) = text.split_once('\n').unwrap();
        let parsed = modules.entry(source.to_owned()).or_insert_with(|| naga::front::wgsl::parse_str(source).unwrap());
        let words = header.split(' ').flat_map(|word| word.split_once('='));
        let constants = Vec::from_iter(words.map(|(name, value)| (name, value.parse().unwrap())));
        let module = specialize::specialize(parsed, &constants);
        let info = Validator::new(ValidationFlags::all(), Capabilities::all()).validate(&module).expect(header);
        let (module, info) = pipeline_constants::process_overrides(&module, &info, None, &Default::default()).unwrap();

        let options = msl::Options { lang_version: (2, 1), ..Default::default() };
        let (text, translated) = msl::write_string(&module, &info, &options, &Default::default()).expect(header);
        assert!(!text.is_empty() && translated.entry_point_names.iter().all(Result::is_ok), "{header}");
        // A backend without clip distances is never given the shader that has them.
        if !source.contains("enable clip_distances")
            || hlsl::supported_capabilities().contains(Capabilities::CLIP_DISTANCES)
        {
            let (mut text, options, stage) = (String::new(), Default::default(), Default::default());
            let translated = hlsl::Writer::new(&mut text, &options, &stage).write(&module, &info, None).expect(header);
            assert!(!text.is_empty() && translated.entry_point_names.iter().all(Result::is_ok), "{header}");
        }
        count += 1;
    }
    println!("{count} shader variants");
    assert!(count > 0);
}
