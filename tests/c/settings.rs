//! What each setting for players does, the file that holds them, and the log.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use glbegin::Picture;

use crate::command::{failure, glbegin};
use crate::common::run;
use crate::harness::{compile, on_library};
use crate::programs::OSMESA;

pub static SUBJECTS: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/subjects.c", "-lEGL -lGL -lX11"));

fn subject(options: &[&str], name: &str) -> Command {
    let mut command = glbegin(&["run"]);
    // With an X server on standby, the default display is that server's, which these have no use for.
    command.args(options).arg(&*SUBJECTS).arg(name).env("EGL_PLATFORM", "surfaceless");
    command
}

fn screenshot(options: &[&str], name: &str) -> Picture {
    let folder = tempfile::tempdir().unwrap();
    run(subject(&[options, &["--screenshot", "a.png"]].concat(), name).current_dir(&folder));
    Picture::load_png(folder.path().join("a.png")).unwrap()
}

#[test]
fn a_programs_table_overrides_the_top_a_file_beside_it_the_users_and_a_variable_both() {
    let [home, folder] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let game = folder.path().join("game");
    run(Command::new("cp").arg(&*SUBJECTS).arg(&game));
    std::fs::write(home.path().join("glbegin.toml"), "vendor = 'user'\nrenderer = 'user'").unwrap();
    let beside = "renderer = 'top'\r\nlog_file = 'log.txt'\r\n[GAME.exe]\r\nrenderer = 'Voodoo'\r\nhide_extensions = ['ARB_multitexture', 'GL_EXT_bgra']";
    std::fs::write(folder.path().join("glbegin.toml"), beside).unwrap();

    let mut command = on_library(&game);
    let (strings, log) = run(command.arg("print_strings").env("XDG_CONFIG_HOME", home.path()).current_dir(&folder));
    assert!(strings.starts_with("user|Voodoo|") && strings.contains("GL_EXT_abgr "), "{strings}");
    assert!(!strings.contains("GL_ARB_multitexture") && !strings.contains("GL_EXT_bgra"), "{strings}");
    assert!(
        log.contains("glbegin.toml, line 2: a file beside a program cannot set `log_file`")
            && !folder.path().join("log.txt").exists()
    );
    assert!(run(command.env("GLBEGIN_RENDERER", "Rage")).0.starts_with("user|Rage|"));
    assert!(run(command.env("GLBEGIN_HIDE_EXTENSIONS", "ARB_typo")).1.contains("`ARB_typo`, which is not one of"));
    let info = glbegin(&["info"]).arg(&game).env("XDG_CONFIG_HOME", home.path()).output().unwrap().stdout;
    assert!(
        String::from_utf8(info)
            .unwrap()
            .contains(&format!("renderer = Voodoo, from {}/glbegin.toml, line 4", folder.path().display()))
    );
}

#[test]
fn a_privileged_program_reads_no_file_and_writes_no_log() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("glbegin.toml"), "vendor = 'user'").unwrap();
    for (name, vendor, has_log) in
        [("print_strings_when_privileged", "glbegin|", false), ("print_strings", "user|", true)]
    {
        let log = home.path().join(name);
        let (strings, _) =
            run(on_library(&*SUBJECTS).arg(name).env("XDG_CONFIG_HOME", home.path()).env("GLBEGIN_LOG_FILE", &log));
        assert_eq!((strings.starts_with(vendor), log.exists()), (true, has_log), "{name}: {strings}");
    }
}

#[test]
fn forced_multisampling_smooths_what_is_shown_and_nothing_that_is_read() {
    let shades =
        |options| BTreeSet::from_iter(screenshot(options, "pick_along_a_slanted_edge").pixels().to_vec()).len();
    assert_eq!([shades(&[]), shades(&["--multisample"])], [2, 5]);
}

#[test]
fn forced_anisotropy_keeps_a_squeezed_texture_sharp() {
    let contrast = |options| run(&mut subject(options, "print_contrast_of_squeezed_stripes")).0.parse::<i32>().unwrap();
    assert!(contrast(&[]).abs() < 10 && contrast(&["--anisotropy", "16"]) > 100);
}

#[test]
fn the_frame_limit_holds_frames_back() {
    let (_, log) = run(&mut subject(&["--frame-limit", "20", "--stats"], "show_frames"));
    let rate: f64 = log.split("; ").nth(1).and_then(|times| times.split(' ').next()?.parse().ok()).unwrap();
    // The first frame's time is taken before it is shown, so a slow machine can only lower the rate.
    assert!(rate <= 23.0, "{log}");
}

#[test]
fn the_overlay_is_shown_and_is_in_none_of_the_programs_buffers() {
    let picture = screenshot(&["--overlay", "--frame", "5"], "show_a_blue_window");
    let text = picture.pixels().iter().filter(|pixel| pixel[..3] == [235; 3]).count();
    assert!(
        text > 500
            && picture.pixel(10, 190) != Some([0, 0, 255, 255])
            && picture.pixel(290, 10) == Some([0, 0, 255, 255])
    );
    assert!(screenshot(&[], "show_a_blue_window").pixels().iter().all(|&pixel| pixel == [0, 0, 255, 255]));
}

#[test]
fn statistics_are_printed_once_even_after_an_interrupt() {
    assert_eq!(run(&mut subject(&["--stats"], "show_frames")).1.matches("glbegin: 10 frames").count(), 1);
    assert_eq!(failure(&mut subject(&["--stats"], "be_interrupted")).matches(" pipelines").count(), 1);
}

#[test]
fn the_log_names_causes_and_frames_and_folds_repeats() {
    let folder = tempfile::tempdir().unwrap();
    let (_, printed) = run(subject(&["--stats", "--log-file", "log.txt"], "make_mistakes").current_dir(&folder));
    let log = std::fs::read_to_string(folder.path().join("log.txt")).unwrap();
    for part in [
        "drawing on ",
        "0x7abc (frame 1)",
        "without texture 7 on unit 0, which is incomplete: its minifying filter needs mipmaps, and level 1 is missing",
        "no glBegin came before it (frame 2; 1000 times so far)",
        "GL_NEAREST (frame 2)",
    ] {
        assert!(log.contains(part), "{part}: {log}");
    }
    assert!(printed.is_empty() && log.lines().count() < 20, "{printed}{log}");
}

#[test]
fn a_sound_run_prints_nothing_and_its_debug_log_is_short() {
    let log = |level| {
        run(on_library(&*OSMESA).arg("draw_on_any_library").env_remove("XDG_RUNTIME_DIR").env("GLBEGIN_LOG", level)).1
    };
    assert_eq!(log("warn"), "");
    assert!(log("debug").lines().count() < 100);
}
