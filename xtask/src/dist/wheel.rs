//! `cargo xtask wheel`: the command, the library and the module of python/, for pip to install.

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use super::{
    LICENSES, SUMMARY, build_for, build_with_command, glibc, install, macos, native_target, target_dir, version,
};
use crate::cross::{self, LINUX_ARM, MACOS, WINDOWS};
use crate::packaging::{FILE, FOLDER_32, NAMES, STEADY_FILE, VENDOR_NAMES, VENDOR_SONAME};
use crate::system;

/// Builds for a target, or with none for this machine. Returns the wheel, which is in `target/dist`.
pub fn pack(sh: &Shell, target: Option<&str>) -> Result<PathBuf> {
    let folder = sh.create_temp_dir()?;
    let (root, version, target) = (folder.path(), version(sh)?, target.or(native_target()));
    let package = root.join("glbegin");
    let info = root.join(format!("glbegin-{version}.dist-info"));
    for file in ["__init__.py", "__main__.py", "_linux.py", "_windows.py", "py.typed"] {
        install(sh, &Path::new("python/glbegin").join(file), &package.join(file))?;
    }
    let built = target.map_or_else(|| build_with_command(sh), |target| build_for(sh, target))?;
    let copy = |files: &[&str]| files.iter().try_for_each(|file| install(sh, &built.join(file), &package.join(file)));
    let platform = match target {
        Some(MACOS) => {
            copy(&["bin/glbegin", &format!("lib/{}", macos::FILE)])?;
            format!("macosx_{}_arm64", macos::OLDEST.replace('.', "_"))
        }
        None | Some(LINUX_ARM) => {
            let architecture = if target.is_some() { "aarch64" } else { ARCH };
            copy(&["bin/glbegin", &format!("lib/{FILE}"), &format!("lib/{STEADY_FILE}")])?;
            make_aliases(sh, architecture, &sh.create_dir(package.join("aliases"))?)?;
            format!("manylinux_2_{}_{architecture}", glibc::MINOR)
        }
        Some(_) => {
            install(sh, &built.join("glbegin.exe"), &package.join("bin/glbegin.exe"))?;
            for (dll, lib) in [(built.join("opengl32.dll"), "lib"), (cross::build_dll(sh, WINDOWS[1])?, FOLDER_32)] {
                for name in ["opengl32.dll", "libEGL.dll"] {
                    install(sh, &dll.with_file_name(name), &package.join(lib).join(name))?;
                }
            }
            "win_amd64".to_owned()
        }
    };

    for file in LICENSES {
        install(sh, Path::new(file), &info.join("licenses").join(file))?;
    }
    let (tag, readme) = (format!("py3-none-{platform}"), sh.read_file("README.md")?);
    let licenses = String::from_iter(LICENSES.map(|file| format!("License-File: {file}\n")));
    let metadata = format!(
        "Metadata-Version: 2.4\nName: glbegin\nVersion: {version}\nSummary: {SUMMARY}\n\
         License-Expression: MIT OR Apache-2.0\n{licenses}Requires-Python: >=3.8\n\
         Description-Content-Type: text/markdown\n\n{readme}"
    );
    sh.write_file(info.join("METADATA"), metadata)?;
    sh.write_file(
        info.join("WHEEL"),
        format!("Wheel-Version: 1.0\nGenerator: xtask\nRoot-Is-Purelib: false\nTag: {tag}\n"),
    )?;
    sh.write_file(info.join("entry_points.txt"), "[console_scripts]\nglbegin = glbegin.__main__:main\n")?;
    let (tools, dist) = (system::packing_tools(sh)?, target_dir(sh).join("dist"));
    cmd!(sh, "{tools}/wheel pack {root} --dest-dir {dist}").run()?;
    Ok(dist.join(format!("glbegin-{version}-{tag}.whl")))
}

/// For each of our names, an empty library that is called so and needs ours. A running process cannot change where its
/// loader searches, but the loader first looks among the libraries that it has, and finds symbols in what those need.
fn make_aliases(sh: &Shell, architecture: &str, aliases: &Path) -> Result<()> {
    let (cc, folder) = (glibc::linker(sh, architecture)?, sh.create_temp_dir()?);
    let (source, needed) = (folder.path().join("empty.c"), folder.path().join("needed.so"));
    let empty =
        |name: &str, file: &Path| cmd!(sh, "{cc} -shared -s -nostdlib {source} -Wl,-soname,{name} -o {file}").quiet();
    sh.write_file(&source, "")?;
    empty(VENDOR_SONAME, &needed).run()?;
    for name in NAMES.into_iter().chain(VENDOR_NAMES) {
        empty(name, &aliases.join(name)).arg("-Wl,--no-as-needed").arg(&needed).run()?;
    }
    Ok(())
}
