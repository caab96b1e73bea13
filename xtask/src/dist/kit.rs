//! `cargo xtask kit`: lays out `target/kit`, whose `run` is built from the `kit` crate.

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use kit::layout::{API_TESTS, BENCHMARK, COMMAND, EGL_TESTS, LOADERS, OSMESA_TESTS};
use xshell::{Shell, cmd};

use super::{LICENSES, glibc, install, linker_flag, target_dir};
use crate::bench;
use crate::cross::{JSON, built_program};
use crate::packaging::FILE;
use crate::system::{self, Need};

const MOST_BYTES: u64 = 50 << 20;
/// conda-forge builds these for glibc 2.17, and has them look for drivers where the system's own do.
const LOADER_PACKAGES: [&str; 4] = ["libvulkan-loader=1.4", "libegl=1.7", "libopengl=1.7", "xorg-libxext=1.3"];

pub fn pack(sh: &Shell) -> Result<PathBuf> {
    ensure!(cfg!(target_os = "linux"), "the kit is built on Linux, and for it");
    system::provide(sh, &[Need::Kit])?;
    let (dist, kit) = (super::build_with_command(sh)?, target_dir(sh).join("kit"));
    sh.remove_path(&kit)?;
    for file in [COMMAND, &format!("lib/{FILE}")] {
        install(sh, &dist.join(file), &kit.join(file))?;
    }
    add_loaders(sh, &kit)?;
    add_rust_programs(sh, &kit)?;
    add_c_programs(sh, &kit)?;

    let files = cmd!(sh, "find {kit} -type f").read()?;
    files.lines().try_for_each(|file| glibc::check(sh, Path::new(file)))?;
    add_licenses(sh, &kit)?;
    let size = cmd!(sh, "du --summarize --bytes {kit}").read()?;
    let bytes: u64 = size.split_whitespace().next().context("du gave no size")?.parse()?;
    ensure!(bytes <= MOST_BYTES, "the kit takes {} MiB, and may take {}", bytes >> 20, MOST_BYTES >> 20);
    Ok(kit)
}

fn loader_packages(sh: &Shell) -> Result<PathBuf> {
    system::conda_packages(sh, "loaders", &LOADER_PACKAGES)
}

fn add_loaders(sh: &Shell, kit: &Path) -> Result<()> {
    let installed = loader_packages(sh)?.join("lib");
    for loader in LOADERS {
        for name in loader.libraries {
            install(sh, &installed.join(name), &kit.join(loader.folder).join(name))?;
        }
    }
    Ok(())
}

fn add_rust_programs(sh: &Shell, kit: &Path) -> Result<()> {
    let linker = linker_flag(sh, ARCH)?;
    for (target, file) in [(["--package=glbegin", "--test=api"], API_TESTS), (["--package=kit", "--bin=run"], "run")] {
        let cargo =
            cmd!(sh, "cargo rustc --release --no-default-features {JSON} {target...} -- {linker} -Cstrip=symbols");
        install(sh, &built_program(cargo)?, &kit.join(file))?;
    }
    Ok(())
}

fn add_c_programs(sh: &Shell, kit: &Path) -> Result<()> {
    let cc = glibc::linker(sh, ARCH)?;
    let compile = |program: &str, sources: &[&str], libraries: [&str; 2]| -> Result<()> {
        let program = kit.join(program);
        sh.create_dir(program.parent().unwrap_or(kit))?;
        // zig has its own headers and libraries of the old glibc. Only those of OpenGL come from the system.
        let flags = ["-O2", "-s", "-Wall", "-Werror", "-idirafter", "/usr/include"];
        let [first, second] = libraries.map(|name| cmd!(sh, "gcc -print-file-name=lib{name}.so").read());
        let libraries = [first?, second?];
        Ok(cmd!(sh, "{cc} {flags...} {sources...} {libraries...} -lm -lpthread -o {program}").run()?)
    };
    let source = |program: &str| program.replace("tests/", "tests/c/") + ".c";
    for program in OSMESA_TESTS {
        compile(program, &[&source(program)], ["OSMesa", "GL"])?;
    }
    compile(EGL_TESTS, &[&source(EGL_TESTS)], ["EGL", "OpenGL"])?;
    compile(BENCHMARK, &[&bench::SOURCES[..], &["xtask/bench/egl.c"]].concat(), ["EGL", "OpenGL"])
}

/// Ours, and that of each package which one of the loaders' libraries comes from.
fn add_licenses(sh: &Shell, kit: &Path) -> Result<()> {
    LICENSES.into_iter().try_for_each(|name| sh.copy_file(name, kit))?;
    let records = sh.read_dir(loader_packages(sh)?.join("conda-meta"))?;
    for record in records.iter().filter(|file| file.extension().is_some_and(|kind| kind == "json")) {
        let package: serde_json::Value = serde_json::from_str(&sh.read_file(record)?)?;
        let files = package["files"].as_array().context("a package lists no files")?;
        if LOADERS.iter().flat_map(|loader| loader.libraries).any(|name| files.contains(&format!("lib/{name}").into()))
        {
            let [name, unpacked] =
                ["name", "extracted_package_dir"].map(|key| package[key].as_str().unwrap_or_default());
            let licenses = sh.create_dir(kit.join("loaders/licenses").join(name))?;
            cmd!(sh, "cp --recursive {unpacked}/info/licenses/. {licenses}").quiet().run()?;
        }
    }
    Ok(())
}
