//! `cargo xtask dist`: builds the C library and the command, and lays them out for installing.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::packaging::{BUILD, LINK, NAMES, VENDOR_NAMES, rename_for_libglvnd};

/// Each pkg-config package, with the library that it links.
const PACKAGES: [(&str, &str); 5] =
    [("gl", "GL"), ("opengl", "OpenGL"), ("glx", "GLX"), ("egl", "EGL"), ("osmesa", "OSMesa")];

pub fn target_dir(sh: &Shell) -> PathBuf {
    sh.current_dir().join(sh.var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// Builds the library and the command into `target/dist`, and returns that folder.
pub fn build(sh: &Shell) -> Result<PathBuf> {
    let (built, dist) = (target_dir(sh).join("release"), target_dir(sh).join("dist"));
    let link = cfg!(target_os = "linux").then_some(LINK);
    // With the features of `pack`, so that the two share their dependencies' builds.
    cmd!(sh, "cargo rustc {BUILD...} --features=cli -- {link...}").env("GLBEGIN_LIBRARY", "").run()?;
    let file = format!("{}glbegin{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    install(sh, &built.join(&file), &dist.join("lib").join(if cfg!(windows) { "opengl32.dll" } else { &file }))?;
    if cfg!(target_os = "linux") {
        lay_out_for_linux(sh, &dist, &file)?;
    }
    Ok(dist)
}

/// Like [`build`], and adds the command and packs a tarball.
pub fn pack(sh: &Shell) -> Result<PathBuf> {
    let dist = build(sh)?;
    cmd!(sh, "cargo build --release --bin glbegin --no-default-features --features=capi,cli")
        .env("GLBEGIN_LIBRARY", "")
        .run()?;
    let command = format!("glbegin{}", std::env::consts::EXE_SUFFIX);
    install(sh, &target_dir(sh).join("release").join(&command), &dist.join("bin").join(&command))?;
    if cfg!(target_os = "linux") {
        let name = format!("glbegin-{}-{}-linux", version(sh)?, std::env::consts::ARCH);
        let tarball = dist.join(format!("{name}.tar.gz"));
        cmd!(sh, "tar --create --use-compress-program=gzip --file {tarball} --directory {dist} --transform s,^,{name}/,S bin lib share").run()?;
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

fn lay_out_for_linux(sh: &Shell, dist: &Path, file: &str) -> Result<()> {
    let lib = dist.join("lib");
    // A vendor is looked up with the system's own libraries in use, so its names are kept apart from theirs.
    let (vendors, mut copy) = (lib.join("glvnd"), sh.read_binary_file(lib.join(file))?);
    rename_for_libglvnd(&mut copy);
    sh.remove_path(&vendors)?;
    sh.write_file(vendors.join(file), copy)?;
    for link in NAMES.map(|name| lib.join(name)).into_iter().chain(VENDOR_NAMES.map(|name| vendors.join(name))) {
        cmd!(sh, "ln -sf {file} {link}").quiet().run()?;
    }
    let version = version(sh)?;
    for (package, library) in PACKAGES {
        let text = format!(
            "libdir=${{pcfiledir}}/..\n\nName: {package}\nDescription: lib{library} from glbegin {version}\nVersion: 2.1\n\
             Libs: -L${{libdir}} -l{library}\n"
        );
        sh.write_file(lib.join("pkgconfig").join(format!("{package}.pc")), text)?;
    }
    let vendor =
        "{\n    \"file_format_version\": \"1.0.0\",\n    \"ICD\": { \"library_path\": \"libEGL_glbegin.so.0\" }\n}\n";
    Ok(sh.write_file(dist.join("share/glvnd/egl_vendor.d/60_glbegin.json"), vendor)?)
}
