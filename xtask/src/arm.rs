//! `cargo xtask arm`: runs `glbegin check` from the wheel for Linux on ARM, under qemu, on Debian 13's lavapipe for arm64.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::cross::LINUX_ARM;
use crate::dist;
use crate::system::{self, Need};

pub fn run(sh: &Shell) -> Result<()> {
    system::provide(sh, &[Need::Emulator])?;
    let wheel = dist::wheel::pack(sh, Some(LINUX_ARM))?;
    let root = dist::target_dir(sh).canonicalize()?.join("arm64");
    if !sh.path_exists(root.join("usr/share/vulkan")) {
        // The packages are only unpacked, so none of their scripts has to run.
        let options =
            ["--download-only", "--arch=arm64", "--variant=minbase", "--include=libvulkan1,mesa-vulkan-drivers"];
        let as_root = system::as_root(sh)?;
        cmd!(sh, "env {as_root...} debootstrap {options...} trixie {root}").run()?;
        for package in sh.read_dir(root.join("var/cache/apt/archives"))?.into_iter().filter(|path| path.is_file()) {
            cmd!(sh, "env {as_root...} dpkg-deb --extract {package} {root}").quiet().run()?;
        }
    }
    let (folder, tools) = (sh.create_temp_dir()?, system::packing_tools(sh)?);
    let unpacked = folder.path();
    cmd!(sh, "{tools}/wheel unpack --dest {unpacked} {wheel}").run()?;
    let command = sh.read_dir(unpacked)?.remove(0).join("glbegin/bin/glbegin");
    // The loader asks whether a manifest exists by a call that proot does not redirect, so the path must hold outside too.
    let manifests = sh.read_dir(root.join("usr/share/vulkan/icd.d"))?;
    sh.set_var(
        "VK_ICD_FILENAMES",
        manifests.iter().find(|path| path.to_string_lossy().contains("/lvp_")).context("there is no lavapipe")?,
    );
    Ok(cmd!(sh, "proot -q qemu-aarch64 -r {root} -b {root} -b {root}/usr/lib:/lib -b /proc -b /dev -b /sys -b {unpacked} -w / {command} check").run()?)
}
