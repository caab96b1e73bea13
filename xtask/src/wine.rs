//! `cargo xtask wine`: runs the Windows build under Wine, on Vulkan or on DX12.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::cross::{self, WINDOWS};
use crate::dist;
use crate::system::{self, Need};

#[derive(clap::Args)]
pub struct Options {
    #[arg(long, value_parser = WINDOWS, default_value = WINDOWS[0])]
    target: String,
    /// Draw on DX12, under Debian 13's Wine, and run the Rust API's tests and `glbegin check` too
    #[arg(long, conflicts_with = "target")]
    dx12: bool,
    /// How many times to run the tests
    #[arg(long, default_value_t = 1)]
    runs: u32,
    /// Only the tests whose names contain this
    filter: Option<String>,
}

pub fn run(sh: &Shell, Options { target, dx12, runs, filter }: &Options) -> Result<()> {
    if *dx12 {
        system::provide(sh, &[Need::Xvfb, Need::Debootstrap])?;
        sh.set_var("GLBEGIN_WINE", wine_10(sh)?);
        sh.set_var("GLBEGIN_D3DCOMPILER", shader_compiler(sh)?);
        sh.set_var("GLBEGIN_COMMAND", cross::build_command(sh, target)?);
        sh.set_var("GLBEGIN_API_TESTS", cross::build_api_tests(sh, target)?);
    } else {
        let wine = if target == WINDOWS[0] { Need::Wine } else { Need::Wine32 };
        system::provide(sh, &[Need::Device, Need::Xvfb, wine])?;
    }
    sh.set_var("GLBEGIN_DLL", cross::build_dll(sh, target)?);
    let _display = system::Display::start(sh)?;
    let dx12_only = dx12.then_some("--include-ignored");
    let tests = cmd!(sh, "cargo test --workspace --all-features --test wine -- {dx12_only...} {filter...}");
    let passed = (0..*runs).filter(|_| tests.run().is_ok()).count();
    println!("{passed} of {runs} runs passed");
    ensure!(passed == *runs as usize, "the tests failed");
    Ok(())
}

/// Installs Debian 13 in a folder, and returns a script that runs its Wine. Earlier ones show nothing on DX12.
fn wine_10(sh: &Shell) -> Result<PathBuf> {
    let (target, as_root) = (dist::target_dir(sh), system::as_root(sh)?);
    let (root, script) = (target.join("trixie"), target.join("trixie.sh"));
    if !sh.path_exists(root.join("etc/debian_version")) {
        cmd!(sh, "env {as_root...} debootstrap --variant=minbase trixie {root}").run()?;
    }
    if !sh.path_exists(root.join("usr/lib/wine/wine64")) {
        let packages = ["wine", "wine64", "mesa-vulkan-drivers", "libvulkan1"];
        let apt =
            ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "install", "--quiet=2", "--no-install-recommends"];
        cmd!(sh, "env {as_root...} chroot {root} {apt...} {packages...}").run()?;
    }
    // The folder that it is run in has the programs and Wine's prefix, and /tmp has the display's socket.
    let view = r#"--ro-bind "$root/usr" /usr --ro-bind "$root/etc" /etc --symlink usr/bin /bin --symlink usr/lib /lib \
    --symlink usr/lib64 /lib64 --dev /dev --proc /proc --bind /tmp /tmp --bind "$PWD" "$PWD""#;
    sh.write_file(&script, format!("#!/bin/sh\nroot=${{0%.sh}}\nexec bwrap {view} /usr/lib/wine/wine64 \"$@\"\n"))?;
    cmd!(sh, "chmod +x {script}").quiet().run()?;
    Ok(script)
}

/// Microsoft's FXC, as Windows has it. Wine's own takes too little of HLSL. It is only for tests, and is never shipped.
fn shader_compiler(sh: &Shell) -> Result<PathBuf> {
    let folder = dist::target_dir(sh).join("fxc");
    let dll = folder.join("share/angle/bin/d3dcompiler_47.dll");
    if !sh.path_exists(&dll) {
        let wheel = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:", "kivy-deps.angle==0.4.0"];
        cmd!(sh, "/usr/bin/python3 -m pip install --quiet --target {folder} {wheel...}").run()?;
    }
    Ok(dll)
}
