//! Runs each example, and looks at its picture. `UPDATE_GOLDEN=1` rewrites the pictures in docs/pictures.

#![cfg(target_os = "linux")]

mod common;

use std::path::Path;
use std::process::Command;

use common::{Background, Image, run, wait_until, x_server};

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
    let (ours, expected) = (Image::open(&drawn), Image::open(golden));
    let pairs = ours.pixels.iter().zip(&expected.pixels);
    let different = pairs.filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > 8)).count();
    assert_eq!((ours.width, ours.pixels.len()), (expected.width, expected.pixels.len()));
    assert!(different <= ours.pixels.len() / 200, "{different} pixels of {} differ", drawn.display());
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

    let xdotool = |action: &str| {
        run(Command::new("xdotool")
            .args(["search", "--name", "glbegin gears"])
            .args(action.split(' '))
            .env("DISPLAY", &display))
    };
    xdotool("windowmove 0 0 windowsize 240 200");
    wait_until(|| has_gears(0..240) && screen(folder.path(), 240..1024).hues() == [0.0; 3]);
    xdotool("windowfocus --sync");
    run(Command::new("xdotool").args(["key", "Escape"]).env("DISPLAY", &display));
    wait_until(|| gears.0.try_wait().unwrap().is_some());
    assert!(gears.0.wait().unwrap().success());
}
