//! What the library exports, and what it links.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::common::run;
use crate::harness::dist;

const NAMES: [&str; 5] = ["libGL.so.1", "libOpenGL.so.0", "libGLX.so.0", "libEGL.so.1", "libOSMesa.so.8"];

fn exports(library: &Path) -> BTreeSet<String> {
    let (symbols, _) = run(Command::new("nm").args(["--dynamic", "--defined-only", "--just-symbols"]).arg(library));
    symbols.lines().filter(|name| !name.starts_with(['_', 'm'])).map(String::from).collect()
}

#[test]
fn every_symbol_of_the_systems_libraries_resolves() {
    let ours = exports(&dist().join("lib/libglbegin.so"));
    for name in NAMES {
        let theirs = exports(&Path::new(&format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH)).join(name));
        assert!(theirs.len() > 30);
        assert_eq!(Vec::from_iter(theirs.difference(&ours)), [""; 0], "of {name}");
    }
}

#[test]
fn all_names_are_one_file_that_links_no_other_opengl() {
    let file = dist().join("lib/libglbegin.so").canonicalize().unwrap();
    assert!(NAMES.iter().all(|name| dist().join("lib").join(name).canonicalize().unwrap() == file));
    let (dynamic, _) = run(Command::new("readelf").arg("--dynamic").arg(file));
    assert!(!dynamic.lines().any(|line| line.contains("NEEDED") && line.contains("GL")), "{dynamic}");
}
