//! Runs a copy of the packed kit, as on another machine: outside the checkout, and with an empty environment.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use kit::layout::{BENCHMARK, COMMAND, LOADERS};
use tempfile::TempDir;

fn given(name: &str) -> PathBuf {
    env::var_os(name).expect("`cargo xtask kit --test` runs these tests").into()
}

fn lavapipe() -> PathBuf {
    format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", env::consts::ARCH).into()
}

struct Kit(TempDir);

impl Kit {
    fn copy() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let copied = Command::new("cp").arg("-R").arg(given("GLBEGIN_KIT")).arg(folder.path().join("a kit")).status();
        assert!(copied.unwrap().success());
        Self(folder)
    }

    fn path(&self, file: &str) -> PathBuf {
        self.0.path().join("a kit").join(file)
    }

    fn command(&self, driver: &Path, arguments: &[&str]) -> Command {
        let mut command = Command::new(self.path("run"));
        command.args(arguments).current_dir(&self.0).env_clear().env("VK_ICD_FILENAMES", driver);
        command
    }

    /// Returns whether the run ended with 0, and its report.
    fn run(&self, command: &mut Command) -> (bool, String) {
        let output = command.output().unwrap();
        let report = fs::read_to_string(self.0.path().join("glbegin-report/report.txt")).unwrap();
        assert_eq!(report.as_bytes(), output.stdout, "the report is printed too");
        (output.status.success(), report)
    }

    fn failures(&self) -> String {
        fs::read_to_string(self.0.path().join("glbegin-report/failures.log")).unwrap()
    }
}

#[test]
fn every_part_passes_on_lavapipe_and_the_report_opens_with_the_adapter() {
    let kit = Kit::copy();
    // The limits are made for a GPU's machine, and the other tests share this one.
    let (has_passed, report) = kit.run(&mut kit.command(&lavapipe(), &["--rounds=1", "--limit=900"]));
    assert!(has_passed && report.ends_with("\nPASSED\n"), "{report}{}", kit.failures());
    let opening = Vec::from_iter(report.lines().take(3));
    assert!(opening[0].starts_with("Adapter:   llvmpipe") && opening[1].contains("Mesa"), "{report}");
    assert!(opening[2].starts_with("Software:  yes"), "{report}");
    assert_eq!(report.matches(" passed, 0 failed").count(), 4, "{report}");
    assert!(!report.contains(": 0 passed") && report.contains("\n| video | "), "{report}");
}

#[test]
fn every_part_fails_on_a_device_that_draws_nothing() {
    let kit = Kit::copy();
    for (part, only) in [("check", ""), ("api", "batching::"), ("c", "osmesa every_format"), ("bench", "video")] {
        let mut command = kit.command(&given("GLBEGIN_STAND_IN"), &[part, "--only", only]);
        let (has_passed, report) = kit.run(command.env("DRIVER_TRAITS", "idle,discrete"));
        assert!(!has_passed && report.contains("  FAILED ") && !report.contains("| video |"), "{report}");
        assert!(report.contains("Software:  no") && !kit.failures().is_empty(), "{report}");
    }
    assert!(kit.failures().contains("of the picture differs"));
    assert!(kit.0.path().join("glbegin-report/differences.png").exists());
}

#[test]
fn a_run_that_shows_nothing_fails_and_says_why() {
    let kit = Kit::copy();
    for (driver, arguments, cause) in [
        ("none.json".into(), &[][..], "no graphics adapter was found"),
        (lavapipe(), &["api", "--only=no such test"], "nothing was run"),
        (lavapipe(), &["check", "--limit=0"], "no time was left"),
    ] {
        let (has_passed, report) = kit.run(&mut kit.command(&driver, arguments));
        assert!(!has_passed && report.contains(cause), "{report}");
    }
    let (has_passed, report) =
        kit.run(kit.command(&lavapipe(), &["bench"]).env("__EGL_VENDOR_LIBRARY_FILENAMES", "none.json"));
    assert!(!has_passed && report.contains("no OpenGL of its own") && report.contains("EGL has no device"), "{report}");
}

#[test]
fn the_kits_own_loaders_reach_the_machines_drivers() {
    let kit = Kit::copy();
    let folders = env::join_paths(LOADERS.map(|loader| kit.path(loader.folder))).unwrap();
    let picture = kit.0.path().join("picture.rgb");
    for (program, arguments, loader) in [
        (COMMAND, &["info"][..], "loaders/vulkan/libvulkan.so.1"),
        (BENCHMARK, &["one-quad", "0", "1", picture.to_str().unwrap()], "loaders/glvnd/libEGL.so.1"),
    ] {
        let mut command = Command::new(kit.path(program));
        command.args(arguments).env_clear().env("LD_LIBRARY_PATH", &folders).env("LD_DEBUG", "files");
        let output = command.env("VK_ICD_FILENAMES", lavapipe()).output().unwrap();
        let is_loaded = format!("calling init: {}", kit.path(loader).display());
        assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains(&is_loaded), "{program}");
    }
}
