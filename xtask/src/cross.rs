//! Windows and macOS, as seen from Linux.

use std::path::PathBuf;

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::dist;
use crate::packaging::BUILD;
use crate::system::{self, Need};

pub const WINDOWS: [&str; 2] = ["x86_64-pc-windows-gnu", "i686-pc-windows-gnu"];

/// Cargo for a target, with the folder that it builds in. Without rustup's target, Debian's Rust builds its own `std`.
fn cargo<'a>(sh: &'a Shell, action: &str, target: &str) -> Result<(Cmd<'a>, PathBuf)> {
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
    for target in [WINDOWS[0], "aarch64-apple-darwin"] {
        cargo(sh, "check", target)?.0.args(["--all-features", "--lib", "--bins"]).run()?;
    }
    Ok(())
}

pub fn build_dll(sh: &Shell, target: &str) -> Result<PathBuf> {
    system::provide(sh, &[if target == WINDOWS[0] { Need::MinGw64 } else { Need::MinGw32 }])?;
    let (cargo, folder) = cargo(sh, "rustc", target)?;
    let mut cargo = cargo.args(BUILD).args(["--", "-Cstrip=symbols"]);
    if folder != dist::target_dir(sh) {
        // `-Zbuild-std` leaves out the two objects that a DLL starts and ends with.
        let objects = sh.create_dir(folder.join(target).join("startup"))?;
        for name in ["rsbegin", "rsend"] {
            let source = format!("/usr/lib/rustlib/src/rust/library/rtstartup/{name}.rs");
            let rustc = cmd!(sh, "/usr/bin/rustc --target {target} --emit=obj -O {source} -o {objects}/{name}.o");
            rustc.env("RUSTC_BOOTSTRAP", "1").quiet().run()?;
        }
        cargo = cargo.arg("-L").arg(objects);
    }
    cargo.run()?;
    let dll = dist::target_dir(sh).join("dist").join(target).join("opengl32.dll");
    dist::install(sh, &folder.join(target).join("release/glbegin.dll"), &dll)?;
    Ok(dll)
}

pub fn test_under_wine(sh: &Shell, target: &str) -> Result<()> {
    system::provide(sh, &[Need::Device, Need::Xvfb, if target == WINDOWS[0] { Need::Wine } else { Need::Wine32 }])?;
    sh.set_var("GLBEGIN_DLL", build_dll(sh, target)?);
    let _display = system::Display::start(sh)?;
    Ok(cmd!(sh, "cargo test --workspace --all-features --test wine").run()?)
}

/// Runs tests, and then translates each shader variant that they made for DX12 and Metal.
pub fn translating_shaders(sh: &Shell, tests: impl FnOnce() -> Result<()>) -> Result<()> {
    let folder = sh.create_temp_dir()?;
    sh.set_var("GLBEGIN_SHADERS", folder.path());
    tests()?;
    Ok(cmd!(sh, "cargo test --workspace --all-features --test translate -- --nocapture").run()?)
}
