//! The library and the command for macOS. From another system they are linked by zig, with no part of Apple's SDK.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use goblin::mach::MachO;
use xshell::{Shell, cmd};

use super::{install, target_dir, zig_linker};
use crate::cross::{self, MACOS};
use crate::packaging::{BUILD, BUILD_COMMAND};

/// The oldest macOS that has run on ARM.
pub const OLDEST: &str = "11.0";
/// The name that SDL and GLFW look for. The library has OpenGL and OSMesa too.
pub const FILE: &str = "libEGL.dylib";
const OTHER_NAMES: [&str; 3] = ["libGL.dylib", "libOSMesa.dylib", "libglbegin.dylib"];
/// Each with the folder of its current version.
const FRAMEWORKS: [(&str, &str); 5] =
    [("CoreFoundation", "A"), ("CoreGraphics", "A"), ("Foundation", "C"), ("Metal", "A"), ("QuartzCore", "A")];

/// Each of the system's libraries is stood in for by a file that gives only its path. Symbols are looked up at load time.
fn cross_flags(sh: &Shell) -> Result<Vec<String>> {
    let stubs = target_dir(sh).join("stubs");
    let stub = |path: String| {
        format!("--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]\ninstall-name: '{path}'\n...\n")
    };
    for (name, version) in FRAMEWORKS {
        let path = format!("/System/Library/Frameworks/{name}.framework/Versions/{version}/{name}");
        sh.write_file(stubs.join(format!("{name}.framework/{name}.tbd")), stub(path))?;
    }
    sh.write_file(stubs.join("libobjc.tbd"), stub("/usr/lib/libobjc.A.dylib".to_owned()))?;
    let linker = format!("-Clinker={}", zig_linker(sh, &format!("aarch64-macos.{OLDEST}"))?.display());
    let search = ["-F", "-L"].map(|flag| format!("{flag}{}", stubs.display()));
    let arguments = search.into_iter().chain(["-Wl,-undefined,dynamic_lookup".to_owned()]);
    // Stripping needs a tool that Debian's Rust lacks, and there is no debugging information to strip.
    Ok([linker, "-Cstrip=none".to_owned()]
        .into_iter()
        .chain(arguments.map(|argument| format!("-Clink-arg={argument}")))
        .collect())
}

/// Returns the folder that has `bin` and `lib`.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    let dist = target_dir(sh).join("dist").join(MACOS);
    let flags = if cfg!(target_os = "macos") { Vec::new() } else { cross_flags(sh)? };
    let name = format!("-Clink-arg=-Wl,-install_name,@rpath/{FILE}");
    for (arguments, name, built, file) in [
        (&BUILD[..], Some(name), "libglbegin.dylib", format!("lib/{FILE}")),
        (&BUILD_COMMAND, None, "glbegin", "bin/glbegin".to_owned()),
    ] {
        let (cargo, folder) = cross::cargo(sh, "rustc", MACOS)?;
        cargo.args(arguments).arg("--").args(&flags).args(name).env("MACOSX_DEPLOYMENT_TARGET", OLDEST).run()?;
        install(sh, &folder.join(MACOS).join("release").join(built), &dist.join(&file))?;
        let bytes = sh.read_binary_file(dist.join(&file))?;
        let loaded = MachO::parse(&bytes, 0)?.libs;
        ensure!(
            ["/Metal", "/libobjc"].iter().all(|name| loaded.iter().any(|path| path.contains(name))),
            "{file} loads only {loaded:?}"
        );
    }
    for name in OTHER_NAMES {
        cmd!(sh, "ln -sf {FILE} {dist}/lib/{name}").quiet().run()?;
    }
    Ok(dist)
}
