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

#[test]
fn xlib_comes_with_the_library_and_is_not_missed() {
    let script = "import ctypes, sys; gl = ctypes.CDLL(sys.argv[1]); print(gl.OSMesaGetCurrentContext(), hasattr(gl, 'XOpenDisplay'))";
    let load = |library: &Path| run(Command::new("/usr/bin/python3").args(["-c", script]).arg(library)).0;
    let (library, folder) = (dist().join("lib/libglbegin.so"), tempfile::tempdir().unwrap());
    assert_eq!(load(&library), "0 True\n");
    // A copy that asks for a library which no system has.
    let (mut bytes, name) = (std::fs::read(library).unwrap(), b"libX11.so.6\0");
    let at = bytes.windows(name.len()).position(|window| window == name).unwrap();
    bytes[at + 3] = b'_';
    std::fs::write(folder.path().join("copy.so"), bytes).unwrap();
    assert_eq!(load(&folder.path().join("copy.so")), "0 False\n");
}
