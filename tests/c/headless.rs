//! Picture tests of programs, with no display: `--expect`, `--timeout` and the standby X server.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use glbegin::Picture;

use crate::command::{failure, glbegin};
use crate::common::run;
use crate::harness::on_library;
use crate::programs::{EGL_HEADLESS, OSMESA};
use crate::settings::SUBJECTS;
use crate::steady::ANIMATION;

#[test]
fn a_frame_is_held_against_the_expected_picture() {
    let folder = tempfile::tempdir().unwrap();
    let expecting = |options: &[&str], red: &str| {
        let mut command = glbegin(&["run", "--steady", "--frame", "5", "--expect", "a.png"]);
        command.args(options).arg(&*ANIMATION).arg(red).current_dir(&folder);
        command
    };
    let log = failure(&mut expecting(&[], "1"));
    assert!(log.contains("a.png was not read: No such file") && log.contains("--update"), "{log}");
    run(&mut expecting(&["--update"], "1"));
    assert_eq!(run(&mut expecting(&["--tolerance", "exact"], "1")).1, "");

    let log = failure(&mut expecting(&[], "0.9"));
    assert!(log.contains("frame 5: the picture is not like /") && log.contains(" of 90000 pixels differ"), "{log}");
    for (name, red) in [("a.actual.png", 230), ("a.diff.png", 255)] {
        assert!(Picture::load_png(folder.path().join(name)).unwrap().pixel(150, 150).unwrap()[0].abs_diff(red) <= 1);
    }
    run(&mut expecting(&["--tolerance", "channel=30"], "0.9"));
    run(&mut expecting(&["--tolerance", "pixels=50%"], "0.9"));
    assert!(failure(&mut expecting(&["--tolerance", "pixels=50"], "1")).contains("pixels=0.1%"));
}

#[test]
fn each_of_several_frames_counts_with_the_command_and_without() {
    let folder = tempfile::tempdir().unwrap();
    for mut command in [glbegin(&["run"]), on_library("env")] {
        command.arg(&*SUBJECTS).arg("show_frames").current_dir(&folder);
        command.env("GLBEGIN_EXPECT", "a.png").env("GLBEGIN_FRAME", "1-2,4");
        run(command.env("GLBEGIN_UPDATE", "1"));
        run(command.env_remove("GLBEGIN_UPDATE"));
        std::fs::copy(folder.path().join("a-4.png"), folder.path().join("a-1.png")).unwrap();
        let log = failure(&mut command);
        assert!(log.contains("frame 1: the picture is not like") && log.lines().count() == 1, "{log}");
        assert!(failure(command.env("GLBEGIN_FRAME", "2,999")).contains("ended before it showed frame 999"));
    }
}

#[test]
fn a_gl_error_fails_the_run_if_that_is_asked_for() {
    let erring = |options: &[&str]| {
        let mut command = glbegin(options);
        command.args(["sh", "-c", "$0 make_mistakes; true"]).arg(&*SUBJECTS);
        command
    };
    run(&mut erring(&["run"]));
    assert!(
        failure(&mut erring(&["run", "--fail-on-error"]))
            .contains("frame 1 has a GL error: glTexImage2D: GL_INVALID_VALUE")
    );
    run(glbegin(&["run", "--fail-on-error"]).arg(&*SUBJECTS).arg("show_frames"));
}

#[test]
fn a_timeout_ends_the_program_and_says_how_far_it_came() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = glbegin(&["run", "--timeout", "10", "--frame", "50", "--screenshot", "a.png"]);
    let output = command.arg(&*ANIMATION).args(["1", "on-demand"]).current_dir(&folder).output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(124) && log.contains(" of 50, and then no more. It may draw only on demand"),
        "{log}"
    );
    // The output ends only once every process has.
    let log = failure(&mut glbegin(&["run", "--timeout", "0.2", "sh", "-c", "trap '' TERM; sleep 500 & sleep 500"]));
    assert!(log.contains("after 0.2 s of running (--timeout); it had shown 0 frames"), "{log}");
}

#[test]
fn xvfb_starts_only_for_a_program_that_connects_and_ends_with_it() {
    let folder = tempfile::tempdir().unwrap();
    let [script, record] = ["Xvfb", "record"].map(|name| folder.path().join(name));
    std::fs::write(&script, format!("#!/bin/sh\necho $$ \"$@\" > {}\nexec /usr/bin/Xvfb \"$@\"", record.display()))
        .unwrap();
    std::fs::set_permissions(&script, PermissionsExt::from_mode(0o700)).unwrap();
    let path = format!("{}:/usr/bin:/bin", folder.path().display());
    let running = || {
        let mut command = glbegin(&["run", "--strict"]);
        command.env("PATH", &path);
        command
    };
    run(running().arg(&*OSMESA).arg("draw_on_any_library"));
    run(running().arg(&*EGL_HEADLESS).arg("the_default_surfaceless_and_device_displays_need_no_server"));
    assert!(!record.exists());

    run(running().args(["sh", "-c", "glxinfo -B && glxinfo -B && ! XAUTHORITY=/dev/null glxinfo -B"]));
    let record = std::fs::read_to_string(record).unwrap();
    let (process, options) = record.split_once(' ').unwrap();
    assert!(options.contains("-nolisten tcp") && !std::path::Path::new("/proc").join(process).exists());
}

#[test]
fn with_no_xvfb_the_package_is_named() {
    let mut command = Command::new(crate::harness::dist().join("bin/glbegin"));
    command
        .args(["run", "/usr/bin/glxgears"])
        .env_clear()
        .env("PATH", "/nowhere")
        .env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    assert!(failure(&mut command).contains("apt install xvfb"));
}

#[test]
fn a_refused_context_is_logged_with_the_way_to_the_systems_driver() {
    let log = failure(on_library(&*EGL_HEADLESS).arg("ask_for_opengl_3_3"));
    assert!(log.contains("a context was refused: it asked for OpenGL 3.3") && log.contains("EGL device "), "{log}");
}
