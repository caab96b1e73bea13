//! `cargo xtask wheel`: the command, the library and the module of python/, for pip to install.

use std::env::consts::ARCH;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Shell, cmd};

use super::{LICENSES, SUMMARY, glibc, install, version};
use crate::packaging::{FILE, NAMES, STEADY_FILE, VENDOR_NAMES, VENDOR_SONAME};
use crate::system;

/// `dist` has the command and the library. Returns the wheel.
pub fn pack(sh: &Shell, dist: &Path) -> Result<PathBuf> {
    let folder = sh.create_temp_dir()?;
    let (root, version) = (folder.path(), version(sh)?);
    let (package, info) = (root.join("glbegin"), root.join(format!("glbegin-{version}.dist-info")));
    for file in ["__init__.py", "__main__.py", "py.typed"] {
        install(sh, &Path::new("python/glbegin").join(file), &package.join(file))?;
    }
    for file in ["bin/glbegin".to_owned(), format!("lib/{FILE}"), format!("lib/{STEADY_FILE}")] {
        install(sh, &dist.join(&file), &package.join(file))?;
    }
    make_aliases(sh, &sh.create_dir(package.join("aliases"))?)?;

    for file in LICENSES {
        install(sh, Path::new(file), &info.join("licenses").join(file))?;
    }
    let (tag, readme) = (format!("py3-none-manylinux_2_{}_{ARCH}", glibc::MINOR), sh.read_file("README.md")?);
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
    let tools = system::packing_tools(sh)?;
    cmd!(sh, "{tools}/wheel pack {root} --dest-dir {dist}").run()?;
    Ok(dist.join(format!("glbegin-{version}-{tag}.whl")))
}

/// For each of our names, an empty library that is called so and needs ours. A running process cannot change where its
/// loader searches, but the loader first looks among the libraries that it has, and finds symbols in what those need.
fn make_aliases(sh: &Shell, aliases: &Path) -> Result<()> {
    let (cc, folder) = (glibc::linker(sh, ARCH)?, sh.create_temp_dir()?);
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
