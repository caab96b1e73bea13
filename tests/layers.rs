//! The rules of docs/architecture.md that the compiler's privacy does not hold.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The library's modules. Each may import those on later lines, and those on its own line if that makes no circle.
const LAYERS: [&[&str]; 8] = [
    &["ffi", "window", "glu"],
    &["context"],
    &["draw"],
    &["geometry", "list", "stage", "vertex", "pixel", "texture", "arb", "glsl", "shader", "picture"],
    &["batch"],
    &["gpu"],
    &["state", "texel", "object", "cache", "settings", "events", "error", "font"],
    &["gl"],
];

/// The same for what is inside `gpu`.
const GPU_LAYERS: [&[&str]; 5] = [
    &["adapters", "executor", "command", "present", "render"],
    &["batch", "mesh", "target", "shared"],
    &["query", "image", "pipeline"],
    &["software"],
    &["device"],
];

/// The code of each Rust file under `folder`, without comments, by its path from there.
fn sources(folder: &Path) -> BTreeMap<String, String> {
    let mut found = BTreeMap::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            found.extend(sources(&path).into_iter().map(|(file, code)| (format!("{name}/{file}"), code)));
        } else {
            let text = std::fs::read_to_string(&path).unwrap();
            found.insert(name.to_owned(), text.lines().map(|line| line.split("//").next().unwrap()).collect());
        }
    }
    found
}

fn library() -> BTreeMap<String, String> {
    let mut all = sources(Path::new("src"));
    all.retain(|file, _| !file.starts_with("bin/") && !file.ends_with("tests.rs") && file != "lib.rs");
    all
}

/// The name after each `prefix` in `code`.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix).skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next())
}

/// `prefix` is the path of the folder that `files` are in.
fn assert_layered(files: &BTreeMap<String, String>, prefix: &str, layers: &[&[&str]]) {
    let layer = |module: &str| layers.iter().position(|layer| layer.contains(&module));
    let mut imports = BTreeSet::new();
    for (file, code) in files.iter().filter(|(file, _)| *file != "mod.rs") {
        let module = file.split(['/', '.']).next().unwrap();
        assert!(layer(module).is_some(), "{module} is in no layer");
        let siblings = names_after(code, "super::").filter(|_| !file.contains('/'));
        for other in
            names_after(code, prefix).chain(siblings).filter(|other| layer(other).is_some() && *other != module)
        {
            assert!(layer(other) >= layer(module), "{file} imports {other}");
            imports.insert((module, other));
        }
    }
    // Only a circle is left once the modules that import nothing have gone, again and again.
    while let Some(&leaf) = imports.iter().find(|(_, to)| imports.iter().all(|(from, _)| from != to)) {
        imports.remove(&leaf);
    }
    assert_eq!(imports, BTreeSet::new(), "these imports run in a circle");
}

#[test]
fn imports_run_down_the_layers() {
    assert_layered(&library(), "crate::", &LAYERS);
    assert_layered(&sources(Path::new("src/gpu")), "crate::gpu::", &GPU_LAYERS);
}

#[test]
fn only_gpu_calls_wgpu() {
    // The Rust API takes these from its caller, and passes them on.
    let passed_on = [
        ("context/builder.rs", "Device"),
        ("context/builder.rs", "Queue"),
        ("context/framebuffer/picture.rs", "Texture"),
    ];
    for (file, code) in library().iter().filter(|(file, _)| !file.starts_with("gpu/")) {
        names_after(code, "wgpu::")
            .for_each(|name| assert!(passed_on.contains(&(file, name)), "{file} uses wgpu::{name}"));
    }
}

#[test]
fn only_the_batcher_runs_commands() {
    for (file, code) in library().iter().filter(|(file, _)| !file.starts_with("gpu/") && !file.starts_with("batch/")) {
        assert!(!code.contains("Executor"), "{file}");
    }
}

#[test]
fn every_wgpu_object_has_a_label() {
    for (file, code) in sources(Path::new("src/gpu")) {
        assert!(!code.contains("label: None") && !code.contains("Descriptor::default()"), "{file}");
        assert!(!code.contains("(&Default::default())"), "{file}");
    }
}
