//! libEGL.dll, which is where SDL and GLFW look for EGL.

use std::path::Path;

use anyhow::Result;
use goblin::pe::PE;
use xshell::{Shell, cmd};

/// Each of its functions is forwarded to opengl32.dll, so that a program has one copy of the library.
pub fn write_egl_forwarder(sh: &Shell, target: &str, dll: &Path) -> Result<()> {
    let (bytes, folder) = (sh.read_binary_file(dll)?, sh.create_temp_dir()?);
    let names =
        PE::parse(&bytes)?.exports.into_iter().filter_map(|export| export.name).filter(|name| name.starts_with("egl"));
    let definitions = folder.path().join("egl.def");
    let forwarder = dll.with_file_name("libEGL.dll");
    let lines = String::from_iter(names.map(|name| format!("{name} = opengl32.{name}\n")));
    sh.write_file(&definitions, format!("LIBRARY libEGL.dll\nEXPORTS\n{lines}"))?;
    let machine = target.split('-').next().unwrap_or_default();
    Ok(cmd!(sh, "{machine}-w64-mingw32-gcc -shared -s {definitions} -o {forwarder}").run()?)
}
