//! The Debian package: the command, and a vendor that libglvnd uses only when it is asked to.

use std::env::consts::ARCH;
use std::path::Path;

use anyhow::Result;
use xshell::{Shell, cmd};

use super::{LICENSES, SUMMARY, glibc, version};
use crate::packaging::{FILE, FOLDER_32, VENDOR_NAMES, VENDOR_SONAME};

pub fn pack(sh: &Shell, dist: &Path) -> Result<()> {
    let Ok(architecture) = cmd!(sh, "dpkg --print-architecture").ignore_stderr().read() else {
        eprintln!("There is no dpkg, so no Debian package is made.");
        return Ok(());
    };
    let folder = sh.create_temp_dir()?;
    let root = folder.path();
    let link = |name: &Path, to: String| -> Result<()> {
        sh.create_dir(name.parent().unwrap_or(root))?;
        Ok(cmd!(sh, "ln -s {to} {name}").quiet().run()?)
    };
    // The names libGL, libEGL and libOSMesa stay in a folder that the loader does not search.
    let own = sh.create_dir(root.join("usr/lib/glbegin"))?;
    cmd!(sh, "cp -a {dist}/bin {own}").quiet().run()?;
    link(&root.join("usr/bin/glbegin"), "../lib/glbegin/bin/glbegin".to_owned())?;
    for (lib, machine) in [("lib", ARCH), (FOLDER_32, "i386")].into_iter().filter(|(lib, _)| dist.join(lib).exists()) {
        cmd!(sh, "cp -a {dist}/{lib} {own}").quiet().run()?;
        // ldconfig would add the last of these names by itself, and leave it behind.
        for name in VENDOR_NAMES.into_iter().chain([VENDOR_SONAME]) {
            link(&root.join(format!("usr/lib/{machine}-linux-gnu/{name}")), format!("../glbegin/{lib}/glvnd/{FILE}"))?;
        }
    }
    cmd!(sh, "cp -a {dist}/share {root}/usr").quiet().run()?;
    let licenses = LICENSES.map(|file| sh.read_file(file)).into_iter().collect::<Result<Vec<_>, _>>()?;
    sh.write_file(root.join("usr/share/doc/glbegin/copyright"), licenses.join("\n"))?;

    let (version, minor) = (version(sh)?, glibc::MINOR);
    let control = format!(
        "Package: glbegin\nVersion: {version}\nArchitecture: {architecture}\nMaintainer: The glbegin project\n\
         Section: graphics\nPriority: optional\nDepends: libc6 (>= 2.{minor}), libvulkan1\n\
         Recommends: mesa-vulkan-drivers | vulkan-icd\nDescription: {SUMMARY}\n \
         `glbegin run -- PROGRAM` runs a program on it. Other programs keep the system's OpenGL.\n"
    );
    sh.write_file(root.join("DEBIAN/control"), control)?;
    cmd!(sh, "chmod -R u=rwX,go=rX {root}").quiet().run()?;
    let package = dist.join(format!("glbegin_{version}_{architecture}.deb"));
    Ok(cmd!(sh, "dpkg-deb --root-owner-group -Zgzip --build {root} {package}").run()?)
}
