//! Translates the shader variants that other tests have left in `GLBEGIN_SHADERS`, as wgpu would for each backend.

#[path = "../src/gpu/pipeline/specialize/mod.rs"]
mod specialize;

use std::collections::HashMap;
use std::process::Command;

use naga::back::{hlsl, msl, pipeline_constants, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};

/// lavapipe takes SPIR-V that other drivers get wrong, so Khronos's validator has the say.
fn check_spirv(words: &[u32], header: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytemuck::cast_slice(words)).unwrap();
    let output = Command::new("spirv-val").args(["--target-env", "vulkan1.1"]).arg(file.path()).output().unwrap();
    assert!(output.status.success(), "{header}: {}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn every_variant_translates_to_spirv_hlsl_and_msl() {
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

        check_spirv(&spv::write_vec(&module, &info, &Default::default(), None).expect(header), header);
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
