//! Hashes the source, so that no build reads the pipeline cache of another.
//!
//! With the feature `cli`, builds the C library for the command to carry: `cargo install` installs only executables.

mod packaging;

use std::collections::BTreeSet;
use std::env;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=GLBEGIN_LIBRARY");
    let mut hasher = DefaultHasher::new();
    for folder in ["src", "shaders"] {
        println!("cargo::rerun-if-changed={folder}");
        hash_files(folder.as_ref(), &mut hasher)?;
    }
    println!("cargo::rustc-env=GLBEGIN_SOURCE_HASH={:x}", hasher.finish());
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // `cargo xtask dist` sets this to nothing, since its command finds the library in ../lib. A debug build is spared
    // the minutes too.
    let library = match env::var_os("GLBEGIN_LIBRARY") {
        _ if env::var("CARGO_CFG_TARGET_OS")? != "linux" || env::var("PROFILE")? == "debug" => None,
        Some(path) => Some(PathBuf::from(path)).filter(|path| !path.as_os_str().is_empty()),
        None => Some(build_library(&out)?),
    };
    let bytes = library.map(std::fs::read).transpose()?.unwrap_or_default();
    Ok(std::fs::write(out.join("library"), bytes)?)
}

fn hash_files(path: &Path, hasher: &mut DefaultHasher) -> std::io::Result<()> {
    if !path.is_dir() {
        return std::fs::read(path).map(|bytes| hasher.write(&bytes));
    }
    let entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<BTreeSet<_>>>()?;
    entries.iter().try_for_each(|entry| hash_files(entry, hasher))
}

fn build_library(out: &Path) -> Result<PathBuf, Box<dyn std::error::Error>> {
    let target = env::var("TARGET")?;
    let status = Command::new(env::var("CARGO")?)
        .arg("rustc")
        .args(packaging::BUILD)
        .args(["--target", &target, "--target-dir"])
        .arg(out.join("target"))
        .args(["--", packaging::LINK, &format!("-Clink-arg=-Wl,--auxiliary,{}", packaging::AUXILIARY)])
        .env_remove("CARGO_FEATURE_CLI")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if status.success() {
        Ok(out.join(format!("target/{target}/release")).join(packaging::FILE))
    } else {
        Err("the library did not build".into())
    }
}
