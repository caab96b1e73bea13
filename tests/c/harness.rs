//! Building C programs against the system's libraries, and running them on ours.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::common::run;

pub fn dist() -> PathBuf {
    std::env::var_os("GLBEGIN_DIST").expect("run these tests with `cargo xtask test`, which builds the library").into()
}

/// The manifest of the driver in stand_in.c.
pub fn stand_in() -> PathBuf {
    std::env::var_os("GLBEGIN_STAND_IN").expect("run these tests with `cargo xtask test`, which builds it").into()
}

/// A command that finds our library, and no display.
pub fn on_library(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new("timeout");
    command.arg("300").arg(program).env("LD_LIBRARY_PATH", dist().join("lib"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

/// Like [`on_library`]; and under valgrind, for `cargo xtask valgrind`.
pub fn checked(program: &Path) -> Command {
    checked_for(program, "definite")
}

/// `leaks` are the kinds that count as errors.
pub fn checked_for(program: &Path, leaks: &str) -> Command {
    if std::env::var_os("GLBEGIN_VALGRIND").is_none() {
        return on_library(program);
    }
    let mut command = on_library("valgrind");
    command.args(["--quiet", "--error-exitcode=9", "--fair-sched=yes", "--suppressions=tests/c/valgrind.txt"]);
    command.args(["--leak-check=full", "--show-leak-kinds=definite"]);
    command.arg(format!("--errors-for-leak-kinds={leaks}")).arg(program);
    command
}

pub fn compile(source: &str, libraries: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let program = folder.join(Path::new(source).file_stem().unwrap());
    let mut cc = Command::new("cc");
    run(cc
        .args(["-O1", "-Wall", "-Werror", source, "-I"])
        .arg(folder)
        .arg("-o")
        .arg(&program)
        .args(libraries.split(' ')));
    program
}
