//! `cargo xtask dist`: builds the C library and the command, and lays them out for installing.

mod debian;
mod glibc;
pub mod kit;
pub mod wheel;

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::cross::{self, LINUX_32};
use crate::packaging::{
    AUXILIARY, BUILD, BUILD_STEADY, EGL_MANIFEST, FILE, FOLDER_32, LINK, NAMES, STEADY_FILE, VENDOR_NAMES,
    rename_for_libglvnd,
};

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

/// What follows `cargo rustc --`, to link the library for Linux on one of zig's architectures.
fn library_flags(sh: &Shell, architecture: &str) -> Result<Vec<String>> {
    Ok(vec![linker_flag(sh, architecture)?, format!("{LINK},-rpath,{AUXILIARY}")])
}

fn linker_flag(sh: &Shell, architecture: &str) -> Result<String> {
    Ok(format!("-Clinker={}", glibc::linker(sh, architecture)?.display()))
}

/// Builds the library into `target/dist`, and returns that folder.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    let (built, dist) = (target_dir(sh).join("release"), target_dir(sh).join("dist"));
    let flags = if cfg!(target_os = "linux") { library_flags(sh, ARCH)? } else { Vec::new() };
    // With the features of the command, so that the two share their dependencies' builds.
    cmd!(sh, "cargo rustc {BUILD...} --features=cli -- {flags...}").env("GLBEGIN_LIBRARY", "").run()?;
    let file = format!("{}glbegin{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    if cfg!(target_os = "linux") {
        cmd!(sh, "cargo rustc {BUILD_STEADY...} --").arg(linker_flag(sh, ARCH)?).run()?;
        lay_out_library(sh, &built.join(file), &dist.join("lib"))?;
        sh.write_file(dist.join(MANIFESTS).join(EGL_MANIFEST), MANIFEST_TEXT)?;
    } else {
        install(sh, &built.join(&file), &dist.join("lib").join(if cfg!(windows) { "opengl32.dll" } else { &file }))?;
    }
    Ok(dist)
}

/// Builds the library for 32-bit x86 Linux, beside the other.
pub fn build_32(sh: &Shell) -> Result<()> {
    let (cargo, folder) = cross::cargo(sh, "rustc", LINUX_32)?;
    cargo.args(BUILD).arg("--").args(library_flags(sh, "x86")?).run()?;
    cross::cargo(sh, "rustc", LINUX_32)?.0.args(BUILD_STEADY).arg("--").arg(linker_flag(sh, "x86")?).run()?;
    lay_out_library(sh, &folder.join(LINUX_32).join("release").join(FILE), &target_dir(sh).join("dist").join(FOLDER_32))
}

/// Like [`build`], and adds the command.
pub fn build_with_command(sh: &Shell) -> Result<PathBuf> {
    let dist = build(sh)?;
    let flag = cfg!(target_os = "linux").then(|| linker_flag(sh, ARCH)).transpose()?;
    cmd!(sh, "cargo rustc --release --bin glbegin --no-default-features --features=capi,cli -- {flag...}")
        .env("GLBEGIN_LIBRARY", "")
        .run()?;
    let command = format!("glbegin{}", std::env::consts::EXE_SUFFIX);
    install(sh, &target_dir(sh).join("release").join(&command), &dist.join("bin").join(&command))?;
    if cfg!(target_os = "linux") {
        glibc::check(sh, &dist.join("bin").join(command))?;
    }
    Ok(dist)
}

/// Like [`build_with_command`], and packs a tarball and a Debian package. They hold the 32-bit library if it is there.
pub fn pack(sh: &Shell) -> Result<PathBuf> {
    let dist = build_with_command(sh)?;
    if cfg!(target_os = "linux") {
        let name = format!("glbegin-{}-{ARCH}-linux", version(sh)?);
        let tarball = dist.join(format!("{name}.tar.gz"));
        let folders = ["bin", "lib", FOLDER_32, "share"].into_iter().filter(|folder| sh.path_exists(dist.join(folder)));
        let options = ["--create", "--use-compress-program=gzip", "--owner=0", "--group=0"];
        cmd!(sh, "tar {options...} --file {tarball} --directory {dist} --transform s,^,{name}/,S {folders...}")
            .run()?;
        debian::pack(sh, &dist)?;
    }
    Ok(dist)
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
