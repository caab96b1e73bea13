//! A status of 0 means that the thing happened, on glbegin. A message about a failure names its true cause.

use std::process::Command;

use crate::command::{failure, glbegin};
use crate::common::{Image, run, x_server};
use crate::harness::{dist, on_library, stand_in};
use crate::programs::{EGL_HEADLESS, FAULTS, OSMESA};

const OTHER_GL: &str = "drew on another OpenGL";

fn script(options: &[&str], script: &str) -> Command {
    let mut command = glbegin(&["run"]);
    command.args(options).args(["--", "sh", "-c", script]).arg(&*OSMESA);
    command
}

#[test]
fn a_process_that_draws_on_another_opengl_fails_the_run_unless_that_is_allowed() {
    let (_server, display) = x_server(&[]);
    for past_us in
        ["LD_LIBRARY_PATH= glxinfo -B", "env -i $0 draw_on_any_library", "(env -i $0 draw_on_any_library &) | cat"]
    {
        for program in [past_us.to_owned(), format!("glxinfo -B; {past_us}; true")] {
            let log = failure(script(&[], &program).env("DISPLAY", &display));
            assert!(log.contains(OTHER_GL) && log.contains("made no context on glbegin: it loaded /"), "{log}");
            assert!(log.contains("something reset LD_LIBRARY_PATH before "), "{log}");
            let (_, log) = run(script(&["--allow-other-gl"], &program).env("DISPLAY", &display));
            assert!(log.contains("it loaded /") && !log.contains(OTHER_GL), "{log}");
        }
    }
    failure(&mut script(&["--allow-other-gl", "--strict"], "env -i $0 draw_on_any_library"));
}

#[test]
fn a_program_that_falls_back_on_another_vendors_device_fails_the_run() {
    let mut command = glbegin(&["run"]);
    let log = failure(command.arg(&*EGL_HEADLESS).arg("draw_on_the_first_device").env("VK_ICD_FILENAMES", "none.json"));
    assert!(log.contains(OTHER_GL) && log.contains("; no graphics adapter was found"), "{log}");
}

#[test]
fn what_has_another_opengl_and_does_not_draw_with_it_is_no_failure() {
    let lavapipe_alone = format!("{} info", dist().join("bin/glbegin").display());
    let idle_osmesa =
        "env -i /usr/bin/python3 -c 'import ctypes, time; ctypes.CDLL(\"libOSMesa.so.8\"); time.sleep(0.3)'";
    for program in ["true", idle_osmesa, &lavapipe_alone] {
        assert!(!run(&mut script(&[], program)).1.contains(OTHER_GL));
        failure(&mut script(&["--strict"], program));
    }
    let with_server = "Xvfb -displayfd 1 -nolisten tcp -terminate | (read number; DISPLAY=:$number glxinfo -B)";
    assert!(!run(&mut script(&["--strict"], with_server)).1.contains(OTHER_GL));
}

#[test]
fn strict_needs_no_temporary_folder_and_may_be_nested() {
    let command = dist().join("bin/glbegin");
    for mut outer in
        [glbegin(&["run", "--strict"]), glbegin(&["run", "--strict", command.to_str().unwrap(), "run", "--strict"])]
    {
        outer.args(["sh", "-c", "$PREFIX $0 draw_on_any_library"]).arg(&*OSMESA);
        for folder in [std::env::temp_dir(), "/dev/null".into()] {
            assert_eq!(run(outer.env("TMPDIR", &folder).env("PREFIX", "")).1, "");
            assert!(failure(outer.env("PREFIX", "env -i")).contains("made no context on glbegin"));
            assert!(failure(outer.env("PREFIX", "true")).contains("made no context on glbegin: it drew nothing"));
        }
    }
}

#[test]
fn a_program_that_gets_no_context_is_told_why() {
    let egl = EGL_HEADLESS.to_str().unwrap();
    for (program, setting, cause) in [
        (&[egl, "ask_for_opengl_3_3"][..], None, "it asked for OpenGL 3.3, and glbegin offers 2.1 at most"),
        (&[egl, "ask_for_opengl_es"], None, "it asked for OpenGL ES"),
        (&[egl, "ask_for_opengl_3_3"], Some(("VK_ICD_FILENAMES", "none.json")), "no graphics adapter was found"),
        (&["glxgears"], Some(("DISPLAY", "/nowhere:0")), "it failed before it asked for one; no X server answers"),
    ] {
        let log = failure(glbegin(&["run"]).args(program).envs(setting).env_remove("WAYLAND_DISPLAY"));
        assert!(log.contains(&format!("made no context on glbegin: {cause}")), "{log}");
    }
}

#[test]
fn a_frame_that_the_device_did_not_draw_is_not_saved() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("frame.png");
    for (fault, cause) in [("submit", "was lost"), ("wait", "was lost"), ("memory", "could not draw all of the frame")]
    {
        for mut command in [glbegin(&["run"]), on_library("env")] {
            command.arg(&*FAULTS).arg("show_a_frame_that_fails").env("VK_ICD_FILENAMES", stand_in());
            let log =
                failure(command.env("LATER_FAULT", fault).env("GLBEGIN_SCREENSHOT", &file).env("GLBEGIN_FRAME", "2"));
            assert!(log.contains(&format!("was not saved: the graphics device {cause}")) && !file.exists(), "{log}");
        }
    }
}

#[test]
fn a_program_that_ends_before_its_screenshot_fails_without_the_command_too() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("frame.png");
    let drawing = |frame| {
        let mut command = on_library(&*OSMESA);
        command.arg("draw_on_any_library").env("GLBEGIN_SCREENSHOT", &file).env("GLBEGIN_FRAME", frame);
        command
    };
    run(&mut drawing("1"));
    assert_eq!(Image::open(&file).pixels, [[255; 3]]);
    assert!(failure(&mut drawing("2")).contains("the program ended before it showed frame 2"));
}

#[test]
fn a_screenshot_may_go_to_a_pipe_and_follow_a_process_that_shows_no_frame() {
    let (_server, display) = x_server(&[]);
    let mut command = script(&["--screenshot", "/dev/stdout"], "glxinfo -B > /dev/null && $0 draw_on_any_library");
    let output = command.env("DISPLAY", display).output().unwrap();
    assert!(output.status.success() && output.stdout.starts_with(b"\x89PNG"), "{output:?}");
}
