//! Tests of 32-bit programs under `glbegin run`, as `cargo xtask i686` lays out both libraries.

#![cfg(target_os = "linux")]

#[expect(dead_code, reason = "these tests use a part")]
mod common;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use common::{run, x_server};

const SWAP: &str = "a_swap_shows_the_frame_upright_and_follows_a_resize";
static GLX_32: LazyLock<PathBuf> = LazyLock::new(|| compile("-m32"));

fn dist() -> PathBuf {
    std::env::var_os("GLBEGIN_DIST").expect("`cargo xtask i686` runs this").into()
}

fn compile(options: &str) -> PathBuf {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("glx{options}").replace(' ', ""));
    let (source, libraries) = ("tests/c/glx.c", ["-l:libGL.so.1", "-l:libX11.so.6"]);
    run(Command::new("cc").args(["-O1", source]).args(options.split(' ')).args(libraries).arg("-o").arg(&program));
    program
}

fn glbegin(prefix: &Path, display: &str) -> Command {
    let mut command = Command::new(prefix.join("bin/glbegin"));
    command.args(["run", "--strict"]).env("DISPLAY", display).env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    command
}

/// Each case checks its pixels, and that glbegin drew them.
fn draw_with(program: &Path, options: &[&str]) {
    let (_server, display) = x_server(&[]);
    let cases = [
        SWAP,
        "a_single_buffered_window_is_shown_by_a_flush",
        "a_pixmap_is_drawn_to",
        "eight_threads_draw_with_shared_objects",
    ];
    for case in cases {
        run(glbegin(&dist(), &display).args(options).arg(program).arg(case));
    }
}

#[test]
fn a_32_bit_program_draws_through_libglvnd_and_without_it() {
    draw_with(&GLX_32, &[]);
    draw_with(&GLX_32, &["--direct"]);
}

#[test]
fn a_program_may_keep_its_stack_aligned_to_four_bytes_as_old_compilers_did() {
    let program = compile("-m32 -mpreferred-stack-boundary=2");
    draw_with(&program, &[]);
    draw_with(&program, &["--direct"]);
}

#[test]
fn a_launcher_may_start_programs_of_both_widths() {
    let ((_server, display), script) = (x_server(&[]), format!("$0 {SWAP} && $1 {SWAP}"));
    run(glbegin(&dist(), &display).args(["sh", "-c", &script]).args([&*GLX_32, &compile("-m64")]));
}

#[test]
fn what_a_32_bit_program_lacks_is_named() {
    let (prefix, (_server, display)) = (tempfile::tempdir().unwrap(), x_server(&[]));
    let log = |command: &mut Command| {
        let output = command.arg(&*GLX_32).arg(SWAP).output().unwrap();
        assert!(!output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    run(Command::new("cp").arg("-a").args(["bin", "lib"].map(|folder| dist().join(folder))).arg(prefix.path()));
    let without_library = log(&mut glbegin(prefix.path(), &display));
    assert!(
        without_library.contains("it is a 32-bit program, and there is no 32-bit glbegin in /"),
        "{without_library}"
    );
    let only_64_bits = "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json";
    let without_driver = log(glbegin(&dist(), &display).env("VK_ICD_FILENAMES", only_64_bits));
    assert!(without_driver.contains("install a 32-bit Vulkan driver"), "{without_driver}");
}

#[test]
fn a_32_bit_program_has_steady_clocks() {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("clocks-32");
    run(Command::new("cc")
        .args(["-O1", "-m32", "tests/c/clocks.c"])
        .arg(dist().join("lib32/libOSMesa.so"))
        .arg("-o")
        .arg(&program));
    let (cases, _) = run(Command::new(&program).env("LD_LIBRARY_PATH", dist().join("lib32")));
    assert_eq!(cases.lines().count(), 5);
    cases.lines().for_each(|case| {
        _ = run(Command::new(dist().join("bin/glbegin")).args(["run", "--steady", "--direct"]).arg(&program).arg(case))
    });
}
