//! Tests of opengl32.dll, which `cargo xtask wine` builds and names in `GLBEGIN_DLL`.

#![cfg(target_os = "linux")]

#[expect(dead_code, reason = "these tests use a part")]
mod common;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex};

use common::{Image, run};

static DLL: LazyLock<PathBuf> =
    LazyLock::new(|| std::env::var_os("GLBEGIN_DLL").expect("`cargo xtask wine` runs this").into());

/// Present if the tests are to draw on DX12.
static COMPILER: LazyLock<Option<PathBuf>> = LazyLock::new(|| Some(std::env::var_os("GLBEGIN_D3DCOMPILER")?.into()));

fn tool(name: &str) -> Command {
    let machine = if DLL.to_string_lossy().contains("i686-pc") { "i686" } else { "x86_64" };
    Command::new(format!("{machine}-w64-mingw32-{name}"))
}

/// The programs, with the DLL beside them. Their windows would cover each other, so one runs at a time.
static FOLDER: LazyLock<Mutex<PathBuf>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(DLL.parent().unwrap().file_name().unwrap());
    // A prefix that another installation of Wine made may not start.
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    for name in ["opengl32.dll", "libEGL.dll"] {
        std::fs::copy(DLL.with_file_name(name), folder.join(name)).unwrap();
    }
    if let Some(compiler) = &*COMPILER {
        std::fs::copy(compiler, folder.join("d3dcompiler_47.dll")).unwrap();
        std::fs::copy(std::env::var_os("GLBEGIN_API_TESTS").unwrap(), folder.join("api.exe")).unwrap();
        std::fs::copy(std::env::var_os("GLBEGIN_COMMAND").unwrap(), folder.join("glbegin.exe")).unwrap();
    }
    for (source, file) in
        [("examples/win32.c", "win32.exe"), ("tests/c/wgl.c", "wgl.exe"), ("tests/c/egl_win32.c", "Egl.exe")]
    {
        run(tool("gcc")
            .args(["-Wall", "-Werror", "-static", source, "-lopengl32", "-lgdi32", "-o"])
            .arg(folder.join(file)));
    }
    run(tool("gcc")
        .args(["-shared", "-Wl,--kill-at", "tests/c/random.c", "-o"])
        .arg(folder.join("bcryptprimitives.dll")));
    Mutex::new(folder)
});

fn wine(arguments: &[&str], settings: &[(&str, &str)]) -> PathBuf {
    let folder = FOLDER.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let mut command = Command::new("timeout");
    command.arg("1800").arg(std::env::var_os("GLBEGIN_WINE").unwrap_or("wine".into())).args(arguments);
    command.current_dir(&*folder).envs(settings.iter().copied()).env("WINEPREFIX", folder.join("prefix"));
    command.env("WINEDLLOVERRIDES", "opengl32,d3dcompiler_47=n;mscoree=;mshtml=").env("WINEDEBUG", "-all");
    command.env("WINE_D3D_CONFIG", "renderer=vulkan").env("XDG_CACHE_HOME", &*folder);
    run(command.env("WGPU_BACKEND", if COMPILER.is_some() { "dx12" } else { "vulkan" }));
    folder.clone()
}

#[test]
fn all_that_the_systems_dll_exports_is_exported_undecorated() {
    let (library, _) = run(tool("gcc").arg("-print-file-name=libopengl32.a"));
    let (theirs, _) = run(tool("nm").arg(library.trim()));
    let theirs = theirs.lines().filter_map(|line| line.split_once(" T ")?.1.trim_start_matches('_').split('@').next());
    let (ours, _) = run(tool("objdump").arg("-p").arg(&*DLL));
    assert!(theirs.clone().count() > 360 && !ours.contains("glBegin@"));
    assert_eq!(Vec::from_iter(theirs.filter(|name| !ours.contains(&format!("] {name}\n")))), [""; 0]);
}

#[test]
fn the_example_draws_a_triangle_and_text_after_a_resize() {
    let picture = Image::open(
        wine(&["win32.exe"], &[("GLBEGIN_SCREENSHOT", "shot.png"), ("GLBEGIN_FRAME", "5")]).join("shot.png"),
    );
    assert_eq!((picture.width, picture.pixels.len()), (400, 400 * 300));
    assert!(picture.hues().iter().all(|share| (0.02..0.06).contains(share)), "{:?}", picture.hues());
    let white = Vec::from_iter((0..picture.pixels.len()).filter(|&at| picture.pixels[at] == [255; 3]));
    assert!((80..500).contains(&white.len()) && white.iter().all(|at| at / 400 > 270 && at % 400 < 90), "{white:?}");
}

#[test]
fn frames_are_shown_through_gdi_and_through_a_swapchain() {
    for present in ["image", "surface"] {
        wine(&["wgl.exe", "a_swap_shows_the_frame_upright"], &[("GLBEGIN_PRESENT", present)]);
    }
}

#[test]
fn contexts_and_extensions_work() {
    for case in ["lists_are_shared_with_an_empty_context", "the_extensions_work", "loading_opens_no_device"] {
        wine(&["wgl.exe", case], &[]);
    }
}

#[test]
fn pbuffers_bitmaps_and_outline_fonts_are_drawn() {
    wine(&["wgl.exe", "a_pbuffer_is_drawn_to_and_read_from"], &[]);
    wine(&["wgl.exe", "a_bitmap_is_drawn_to_over_what_it_holds"], &[]);
    wine(&["wgl.exe", "what_gdi_draws_between_two_flushes_is_kept"], &[]);
    wine(&["wgl.exe", "an_outline_font_becomes_lists_of_solids_and_of_loops"], &[]);
}

#[test]
fn a_program_may_end_straight_after_a_swap() {
    let settings = [("GLBEGIN_PRESENT", "surface"), ("MESA_SHADER_CACHE_DISABLE", "true")];
    (0..5).for_each(|_| _ = wine(&["wgl.exe", "a_program_may_end_straight_after_a_swap"], &settings));
}

#[test]
fn egl_draws_to_pbuffers_and_windows() {
    wine(&["Egl.exe", "a_pbuffer_is_drawn_to"], &[]);
    for present in ["image", "surface"] {
        wine(&["Egl.exe", "a_window_shows_frames_upright_and_follows_its_size"], &[("GLBEGIN_PRESENT", present)]);
    }
}

#[test]
fn a_settings_file_as_notepad_saves_it_applies_to_the_program_beside_it() {
    let text = "\u{feff}[egl]\r\nrenderer = \"Voodoo\"\r\n";
    let game = FOLDER.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).join("game");
    std::fs::create_dir_all(&game).unwrap();
    for name in ["Egl.exe", "opengl32.dll", "libEGL.dll", "bcryptprimitives.dll", "d3dcompiler_47.dll"] {
        let _ = std::fs::copy(game.with_file_name(name), game.join(name));
    }
    std::fs::write(game.join("glbegin.toml"), Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))).unwrap();
    let folder = wine(&["game/Egl.exe", "print_renderer_to_a_file"], &[]);
    assert_eq!(std::fs::read_to_string(folder.join("renderer.txt")).unwrap(), "Voodoo");
}

#[test]
#[ignore = "`cargo xtask wine --dx12` runs it"]
fn the_rust_api_works() {
    wine(&["api.exe"], &[]);
}

#[test]
#[ignore = "`cargo xtask wine --dx12` runs it"]
fn the_check_passes() {
    wine(&["glbegin.exe", "check"], &[]);
}
