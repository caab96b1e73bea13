//! `cargo xtask dist`: builds the C library and the command, and lays them out for installing.

mod debian;
mod glibc;
pub mod kit;
mod macos;
pub mod wheel;
pub mod windows;

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cross::{self, LINUX_32, LINUX_ARM, MACOS, WINDOWS};
use crate::packaging::{
    AUXILIARY, BUILD, BUILD_COMMAND, BUILD_STEADY, EGL_MANIFEST, FILE, FOLDER_32, LINK, NAMES, STEADY_FILE,
    VENDOR_NAMES, rename_for_libglvnd,
};
use crate::system;

/// Each pkg-config package, with the library that it links.
const PACKAGES: [(&str, &str); 5] =
    [("gl", "GL"), ("opengl", "OpenGL"), ("glx", "GLX"), ("egl", "EGL"), ("osmesa", "OSMesa")];

const MANIFESTS: &str = "share/glvnd/egl_vendor.d";
const MANIFEST_TEXT: &str =
    "{\n    \"file_format_version\": \"1.0.0\",\n    \"ICD\": { \"library_path\": \"libEGL_glbegin.so.0\" }\n}\n";
const SUMMARY: &str = "OpenGL up to 2.1, glBegin and glEnd included, on Vulkan";
const LICENSES: [&str; 2] = ["LICENSE-MIT", "LICENSE-APACHE"];

pub fn target_dir(sh: &Shell) -> PathBuf {
    sh.current_dir().join(sh.var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// A script that is a C compiler and linker for one of zig's targets.
fn zig_linker(sh: &Shell, target: &str) -> Result<PathBuf> {
    let tools = system::packing_tools(sh)?;
    let script = tools.join(format!("cc-{target}"));
    let text = format!("#!/bin/sh\nPATH=${{0%/*}}:$PATH exec cargo-zigbuild zig cc -- -target {target} \"$@\"\n");
    if sh.read_file(&script).ok().as_ref() != Some(&text) {
        sh.write_file(&script, text)?;
        cmd!(sh, "chmod +x {script}").quiet().run()?;
    }
    Ok(script)
}

/// What follows `cargo rustc --`, to link the library for Linux on one of zig's architectures.
fn library_flags(sh: &Shell, architecture: &str) -> Result<Vec<String>> {
    Ok(vec![linker_flag(sh, architecture)?, format!("{LINK},-rpath,{AUXILIARY}")])
}

fn linker_flag(sh: &Shell, architecture: &str) -> Result<String> {
    Ok(format!("-Clinker={}", glibc::linker(sh, architecture)?.display()))
}

/// Builds the library for this machine, which runs Linux, into `target/dist`. Returns that folder.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    let built = target_dir(sh).join("release");
    let dist = target_dir(sh).join("dist");
    let flags = library_flags(sh, ARCH)?;
    // With the features of the command, so that the two share their dependencies' builds.
    cmd!(sh, "cargo rustc {BUILD...} --features=cli -- {flags...}").env("GLBEGIN_LIBRARY", "").run()?;
    cmd!(sh, "cargo rustc {BUILD_STEADY...} --").arg(linker_flag(sh, ARCH)?).run()?;
    lay_out_library(sh, &built.join(FILE), &dist.join("lib"))?;
    sh.write_file(dist.join(MANIFESTS).join(EGL_MANIFEST), MANIFEST_TEXT)?;
    Ok(dist)
}

/// Builds the library for Linux on another of zig's architectures, into the folder `lib`.
fn cross_build(sh: &Shell, target: &str, architecture: &str, lib: &Path) -> Result<()> {
    let (cargo, folder) = cross::cargo(sh, "rustc", target)?;
    cargo.args(BUILD).arg("--").args(library_flags(sh, architecture)?).run()?;
    cross::cargo(sh, "rustc", target)?.0.args(BUILD_STEADY).arg("--").arg(linker_flag(sh, architecture)?).run()?;
    lay_out_library(sh, &folder.join(target).join("release").join(FILE), lib)
}

/// Builds the library for 32-bit x86 Linux, beside the other.
pub fn build_32(sh: &Shell) -> Result<()> {
    cross_build(sh, LINUX_32, "x86", &target_dir(sh).join("dist").join(FOLDER_32))
}

fn install_command(sh: &Shell, built: &Path, dist: &Path) -> Result<()> {
    glibc::check(sh, built)?;
    install(sh, built, &dist.join("bin/glbegin"))
}

/// Like [`build`], and adds the command.
pub fn build_with_command(sh: &Shell) -> Result<PathBuf> {
    let (dist, flag) = (build(sh)?, linker_flag(sh, ARCH)?);
    cmd!(sh, "cargo rustc {BUILD_COMMAND...} --features=capi -- {flag}").env("GLBEGIN_LIBRARY", "").run()?;
    install_command(sh, &target_dir(sh).join("release/glbegin"), &dist).map(|()| dist)
}

/// The target that this machine's own packages are for, unless it runs Linux.
pub fn native_target() -> Option<&'static str> {
    [(cfg!(windows), WINDOWS[0]), (cfg!(target_os = "macos"), MACOS)]
        .into_iter()
        .find_map(|(is_ours, target)| is_ours.then_some(target))
}

/// Builds the library and the command for Windows, macOS or Linux on ARM, into `target/dist/TARGET`. Returns that folder.
pub fn build_for(sh: &Shell, target: &str) -> Result<PathBuf> {
    let dist = target_dir(sh).join("dist").join(target);
    match target {
        MACOS => macos::build(sh),
        LINUX_ARM => {
            cross_build(sh, target, "aarch64", &dist.join("lib"))?;
            sh.write_file(dist.join(MANIFESTS).join(EGL_MANIFEST), MANIFEST_TEXT)?;
            let (cargo, folder) = cross::cargo(sh, "rustc", target)?;
            cargo.args(BUILD_COMMAND).arg("--").arg(linker_flag(sh, "aarch64")?).env("GLBEGIN_LIBRARY", "").run()?;
            install_command(sh, &folder.join(target).join("release/glbegin"), &dist).map(|()| dist)
        }
        windows => cross::build_command(sh, windows).and_then(|_| cross::build_dll(sh, windows)).map(|_| dist),
    }
}

/// Like [`build_with_command`], and packs a tarball and a Debian package. They hold the 32-bit library if it is there.
pub fn pack(sh: &Shell) -> Result<PathBuf> {
    let dist = build_with_command(sh)?;
    let name = format!("glbegin-{}-{ARCH}-linux", version(sh)?);
    let tarball = dist.join(format!("{name}.tar.gz"));
    let folders = ["bin", "lib", FOLDER_32, "share"].into_iter().filter(|folder| sh.path_exists(dist.join(folder)));
    let options = ["--create", "--use-compress-program=gzip", "--owner=0", "--group=0"];
    cmd!(sh, "tar {options...} --file {tarball} --directory {dist} --transform s,^,{name}/,S {folders...}").run()?;
    debian::pack(sh, &dist).map(|()| dist)
}

fn version(sh: &Shell) -> Result<String> {
    let id = cmd!(sh, "cargo pkgid --package glbegin").read()?;
    Ok(id.rsplit(['@', '#']).next().unwrap_or_default().to_owned())
}

/// The old file is removed first, since a program may have it mapped.
pub fn install(sh: &Shell, from: &Path, to: &Path) -> Result<()> {
    sh.create_dir(to.parent().unwrap_or(to))?;
    sh.remove_path(to)?;
    Ok(sh.copy_file(from, to)?)
}

/// Puts the library for Linux in the folder `lib`, under all its names.
fn lay_out_library(sh: &Shell, built: &Path, lib: &Path) -> Result<()> {
    glibc::check(sh, built)?;
    // A vendor is looked up with the system's own libraries in use, so its names are kept apart from theirs.
    let (vendors, mut bytes) = (lib.join("glvnd"), sh.read_binary_file(built)?);
    glibc::make_run_path_auxiliary(&mut bytes)?;
    // A program may have the old files mapped.
    sh.remove_path(lib)?;
    sh.write_file(lib.join(FILE), &bytes)?;
    install(sh, &built.with_file_name(STEADY_FILE), &lib.join(STEADY_FILE))?;
    glibc::check(sh, &lib.join(STEADY_FILE))?;
    rename_for_libglvnd(&mut bytes);
    sh.write_file(vendors.join(FILE), bytes)?;
    for link in NAMES.map(|name| lib.join(name)).into_iter().chain(VENDOR_NAMES.map(|name| vendors.join(name))) {
        cmd!(sh, "ln -s {FILE} {link}").quiet().run()?;
    }
    let version = version(sh)?;
    for (package, library) in PACKAGES {
        let text = format!(
            "libdir=${{pcfiledir}}/..\n\nName: {package}\nDescription: lib{library} from glbegin {version}\nVersion: 2.1\n\
             Libs: -L${{libdir}} -l{library}\n"
        );
        sh.write_file(lib.join("pkgconfig").join(format!("{package}.pc")), text)?;
    }
    Ok(())
}
