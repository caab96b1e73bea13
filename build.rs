//! Hashes the source, so that no build reads the pipeline cache of another.
//!
//! With the feature `cli`, builds the C library and the steady clocks for the command to carry: `cargo install` installs only executables.

mod packaging;

use std::collections::BTreeSet;
use std::env;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed=steady");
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
    let (library, steady) = match env::var_os("GLBEGIN_LIBRARY") {
        _ if env::var("CARGO_CFG_TARGET_OS")? != "linux" || env::var("PROFILE")? == "debug" => Default::default(),
        Some(path) if path.is_empty() => Default::default(),
        given => {
            let auxiliary = format!("-Clink-arg=-Wl,--auxiliary,{}", packaging::AUXILIARY);
            let arguments = [&packaging::BUILD[..], &["--", packaging::LINK, &auxiliary]].concat();
            let library =
                given.map_or_else(|| build(&out, &arguments, packaging::FILE), |path| Ok(std::fs::read(path)?))?;
            (library, build(&out, &packaging::BUILD_STEADY, packaging::STEADY_FILE)?)
        }
    };
    std::fs::write(out.join("library"), library)?;
    Ok(std::fs::write(out.join("steady"), steady)?)
}

fn hash_files(path: &Path, hasher: &mut DefaultHasher) -> std::io::Result<()> {
    if !path.is_dir() {
        return std::fs::read(path).map(|bytes| hasher.write(&bytes));
    }
    let entries = path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<BTreeSet<_>>>()?;
    entries.iter().try_for_each(|entry| hash_files(entry, hasher))
}

/// Runs `cargo rustc`, and returns the contents of the file that it makes.
fn build(out: &Path, arguments: &[&str], file: &str) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let target = env::var("TARGET")?;
    let status = Command::new(env::var("CARGO")?)
        .args(["rustc", "--target", &target, "--target-dir"])
        .arg(out.join("target"))
        .args(arguments)
        .env_remove("CARGO_FEATURE_CLI")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()?;
    if !status.success() {
        return Err(format!("{file} did not build").into());
    }
    Ok(std::fs::read(out.join(format!("target/{target}/release/{file}")))?)
}
