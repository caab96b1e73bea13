//! Runs each example, and looks at its picture. `UPDATE_GOLDEN=1` rewrites the pictures in docs/pictures.

#![cfg(target_os = "linux")]

#[expect(dead_code, reason = "these tests use a part")]
mod common;

use std::path::Path;
use std::process::Command;

use common::{Background, Image, run, wait_until, x_server};
use glbegin::{Picture, Tolerance};

/// `cargo test` builds the examples beside the tests.
fn example(name: &str) -> Command {
    let mut command =
        Command::new(std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join(name));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

fn check_picture(name: &str) {
    let golden = Path::new("docs/pictures").join(name).with_extension("png");
    let drawn = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("png");
    run(example(name).arg(&drawn));
    if std::env::var_os("UPDATE_GOLDEN").is_some() {
        std::fs::copy(&drawn, &golden).unwrap();
    }
    Picture::load_png(drawn).unwrap().compare_with_png(golden, Tolerance::default()).unwrap();
}

macro_rules! pictures {
    ($($name:ident)*) => { $(#[test] fn $name() { check_picture(stringify!($name)) })* };
}

pictures!(bezier embedded headless modes motion_blur picking shader shadows textured);

#[test]
fn golden_test() {
    run(&mut example("golden_test"));
}

/// Xvfb keeps its screen in an XWD file: a header, a colour map, and then the pixels.
fn screen(folder: &Path, columns: std::ops::Range<usize>) -> Image {
    let bytes = std::fs::read(folder.join("Xvfb_screen0")).unwrap();
    let rows = bytes[bytes.len() - 4 * 1024 * 768..].as_chunks::<4>().0.chunks(1024);
    Image {
        width: columns.len(),
        pixels: rows.flat_map(|row| &row[columns.clone()]).map(|&[b, g, r, _]| [r, g, b]).collect(),
    }
}

#[test]
fn gears_turn_in_a_window_that_can_be_resized_and_closed() {
    let folder = tempfile::tempdir().unwrap();
    let (_server, display) = x_server(&["-fbdir", folder.path().to_str().unwrap()]);
    let mut gears = example("gears").env("DISPLAY", &display).spawn().map(Background).unwrap();
    let has_gears =
        |columns| screen(folder.path(), columns).hues().iter().step_by(2).all(|&red_or_blue| red_or_blue > 0.003);
    wait_until(|| has_gears(0..1024));
    let first = screen(folder.path(), 0..1024).pixels;
    wait_until(|| screen(folder.path(), 0..1024).pixels != first);

    xdotool(&display, "glbegin gears", "windowmove 0 0 windowsize 240 200");
    wait_until(|| has_gears(0..240) && screen(folder.path(), 240..1024).hues() == [0.0; 3]);
    xdotool(&display, "glbegin gears", "windowfocus --sync");
    run(Command::new("xdotool").args(["key", "Escape"]).env("DISPLAY", &display));
    wait_until(|| gears.0.try_wait().unwrap().is_some());
    assert!(gears.0.wait().unwrap().success());
}

fn xdotool(display: &str, title: &str, action: &str) {
    run(Command::new("xdotool").args(["search", "--name", title]).args(action.split(' ')).env("DISPLAY", display));
}

#[test]
fn the_showroom_picks_by_the_mouse_and_obeys_keys() {
    let folder = tempfile::tempdir().unwrap();
    let (_server, display) = x_server(&["-fbdir", folder.path().to_str().unwrap()]);
    let mut room = example("showroom").env("DISPLAY", &display).spawn().map(Background).unwrap();
    let hues = |columns| screen(folder.path(), columns).hues();
    let press = |keys: &str| run(Command::new("xdotool").args(keys.split(' ')).env("DISPLAY", &display));
    wait_until(|| hues(0..1024)[2] > 0.005);
    xdotool(&display, "showroom", "windowmove 0 0 windowfocus --sync");
    let has_labels = || screen(folder.path(), 0..640).pixels.iter().filter(|&&pixel| pixel == [255; 3]).count() > 1000;
    wait_until(has_labels);
    // Through the letter's hole, and then on the globe.
    press("mousemove 442 156 click 1 mousemove 320 160 click 1");
    wait_until(|| hues(270..370)[0] > 0.02 && hues(380..640)[0] == 0.0);
    press("mousemove 442 174 click 1");
    wait_until(|| hues(270..370)[0] == 0.0 && hues(380..640)[0] > 0.005);
    let filled = hues(0..260)[2];
    press("key w");
    wait_until(|| hues(0..260)[2] != filled);
    press("key Escape");
    wait_until(|| room.0.try_wait().unwrap().is_some());
    assert!(room.0.wait().unwrap().success());
}

#[test]
fn a_context_draws_in_the_callers_window_and_follows_its_size() {
    let folder = tempfile::tempdir().unwrap();
    let (_server, display) = x_server(&["-fbdir", folder.path().to_str().unwrap()]);
    let _program = example("own_window").env("DISPLAY", &display).spawn().map(Background).unwrap();
    let green = |columns| screen(folder.path(), columns).hues()[1];
    wait_until(|| green(240..1024) > 0.05);
    xdotool(&display, "my window", "windowmove 0 0 windowsize 240 200");
    wait_until(|| green(0..240) > 0.03 && green(240..1024) == 0.0);
}
