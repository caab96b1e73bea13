//! Building for other systems.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::{Cmd, Shell, cmd};

use crate::dist;
use crate::packaging::{BUILD, BUILD_COMMAND};
use crate::system::{self, Need};

pub const WINDOWS: [&str; 2] = ["x86_64-pc-windows-gnu", "i686-pc-windows-gnu"];
pub const LINUX_32: &str = "i686-unknown-linux-gnu";
pub const LINUX_ARM: &str = "aarch64-unknown-linux-gnu";
pub const MACOS: &str = "aarch64-apple-darwin";
pub const JSON: &str = "--message-format=json-render-diagnostics";

/// Cargo for a target, with the folder that it builds in. Without rustup's target, Debian's Rust builds its own `std`.
pub fn cargo<'a>(sh: &'a Shell, action: &str, target: &str) -> Result<(Cmd<'a>, PathBuf)> {
    let libraries = cmd!(sh, "rustc --print target-libdir --target {target}").read()?;
    if sh.path_exists(libraries) {
        return Ok((cmd!(sh, "cargo {action} --target {target}"), dist::target_dir(sh)));
    }
    system::provide(sh, &[Need::RustSource])?;
    let folder = dist::target_dir(sh).join("cross");
    let command = cmd!(sh, "/usr/bin/cargo {action} -Zbuild-std --target {target} --target-dir {folder}");
    Ok((command.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1"), folder))
}

pub fn check(sh: &Shell) -> Result<()> {
    // Building `std` for Windows runs MinGW's dlltool.
    system::provide(sh, &[Need::MinGw64])?;
    for target in [WINDOWS[0], MACOS] {
        cargo(sh, "check", target)?.0.args(["--all-features", "--lib", "--bins"]).run()?;
    }
    Ok(())
}

/// Like [`cargo`], for `cargo rustc` with these arguments when it is to link for Windows.
fn linking<'a>(sh: &'a Shell, target: &str, arguments: &[&str]) -> Result<(Cmd<'a>, PathBuf)> {
    system::provide(sh, &[if target == WINDOWS[0] { Need::MinGw64 } else { Need::MinGw32 }])?;
    let (cargo, folder) = cargo(sh, "rustc", target)?;
    let mut cargo = cargo.args(arguments).args(["--", "-Cstrip=symbols"]);
    if folder != dist::target_dir(sh) {
        // `-Zbuild-std` leaves out the two objects that a program or a DLL starts and ends with.
        let objects = sh.create_dir(folder.join(target).join("startup"))?;
        for name in ["rsbegin", "rsend"] {
            let source = format!("/usr/lib/rustlib/src/rust/library/rtstartup/{name}.rs");
            let rustc = cmd!(sh, "/usr/bin/rustc --target {target} --emit=obj -O {source} -o {objects}/{name}.o");
            rustc.env("RUSTC_BOOTSTRAP", "1").quiet().run()?;
        }
        cargo = cargo.arg("-L").arg(objects);
    }
    Ok((cargo, folder))
}

pub fn build_dll(sh: &Shell, target: &str) -> Result<PathBuf> {
    let (cargo, folder) = linking(sh, target, &BUILD)?;
    cargo.run()?;
    let dll = dist::target_dir(sh).join("dist").join(target).join("opengl32.dll");
    dist::install(sh, &folder.join(target).join("release/glbegin.dll"), &dll)?;
    dist::windows::write_egl_forwarder(sh, target, &dll)?;
    Ok(dll)
}

pub fn build_command(sh: &Shell, target: &str) -> Result<PathBuf> {
    let (cargo, folder) = linking(sh, target, &BUILD_COMMAND)?;
    cargo.run()?;
    let command = dist::target_dir(sh).join("dist").join(target).join("glbegin.exe");
    dist::install(sh, &folder.join(target).join("release/glbegin.exe"), &command)?;
    Ok(command)
}

/// The tests of the Rust API, as a program.
pub fn build_api_tests(sh: &Shell, target: &str) -> Result<PathBuf> {
    let arguments = ["--release", "--test=api", "--no-default-features", JSON];
    built_program(linking(sh, target, &arguments)?.0)
}

/// Runs cargo, which must have been given [`JSON`], and returns the program that it built.
pub fn built_program(cargo: Cmd) -> Result<PathBuf> {
    let program = |line| Some(serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?.into());
    cargo.read()?.lines().find_map(program).context("cargo named no program")
}

/// Runs tests, and then translates each shader variant that they made for every backend.
pub fn translating_shaders(sh: &Shell, tests: impl FnOnce() -> Result<()>) -> Result<()> {
    system::provide(sh, &[Need::SpirvValidator])?;
    let folder = sh.create_temp_dir()?;
    sh.set_var("GLBEGIN_SHADERS", folder.path());
    tests()?;
    Ok(cmd!(sh, "cargo test --workspace --all-features --test translate -- --nocapture").run()?)
}
