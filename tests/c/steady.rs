//! `glbegin run --steady`.

use std::path::PathBuf;
use std::sync::LazyLock;

use crate::command::{failure, glbegin};
use crate::common::run;
use crate::harness::compile;
use crate::programs::OSMESA;

pub static ANIMATION: LazyLock<PathBuf> = LazyLock::new(|| compile("tests/c/animation.c", "-lglut -lGL"));

#[test]
fn clocks_waits_and_timers_agree() {
    let program = compile("tests/c/clocks.c", "-lOSMesa");
    let (cases, _) = run(glbegin(&["run"]).arg(&program));
    assert_eq!(cases.lines().count(), 5);
    cases.lines().for_each(|case| _ = run(glbegin(&["run", "--steady", "--timeout", "60"]).arg(&program).arg(case)));
}

#[test]
fn runs_repeat_exactly_with_no_display() {
    let folder = tempfile::tempdir().unwrap();
    for program in [&[ANIMATION.to_str().unwrap(), "1"][..], &["glxgears"]] {
        let frames = || {
            run(glbegin(&["run", "--steady", "--frame", "10,20", "--screenshot", "a.png"])
                .args(program)
                .current_dir(&folder));
            ["a-10.png", "a-20.png"].map(|name| std::fs::read(folder.path().join(name)).unwrap())
        };
        let first = frames();
        assert!(first[0] != first[1] && (0..3).all(|_| frames() == first), "{program:?}");
    }
}

#[test]
fn a_program_whose_clocks_are_out_of_reach_fails_the_run() {
    let mut command = glbegin(&["run", "--steady", "sh", "-c", "LD_PRELOAD= $0 draw_on_any_library; true"]);
    assert!(failure(command.arg(&*OSMESA)).contains("osmesa cannot be made steady"));
}
