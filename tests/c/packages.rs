//! The wheel and the Debian package, each unpacked outside the checkout.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use crate::command::{assert_alike_in_mujoco, failure};
use crate::common::{run, x_server};
use crate::harness::{dist, stand_in};

/// A new environment that has the wheel, and sees the packages of the one that has MuJoCo.
static ENVIRONMENT: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("wheel");
    let other = std::env::var("GLBEGIN_MUJOCO").unwrap();
    run(Command::new("/usr/bin/python3").args(["-m", "venv", "--clear"]).arg(&folder));
    run(Command::new(folder.join("bin/pip"))
        .args(["install", "--no-index"])
        .arg(std::env::var("GLBEGIN_WHEEL").unwrap()));
    let site =
        |python: &Path| run(Command::new(python).args(["-c", "import site; print(site.getsitepackages()[0])"])).0;
    std::fs::write(Path::new(site(&folder.join("bin/python")).trim()).join("mujoco.pth"), site(other.as_ref()))
        .unwrap();
    folder
});

fn installed(program: &str, directory: &Path) -> Command {
    let mut command = Command::new(ENVIRONMENT.join("bin").join(program));
    command.current_dir(directory).env("XDG_CACHE_HOME", directory).env_remove("DISPLAY").env_remove("LD_LIBRARY_PATH");
    command
}

fn example(name: &str) -> PathBuf {
    std::path::absolute("examples").unwrap().join(name)
}

/// Runs the script that its arguments name.
const INSTALLING: &str = "import glbegin, runpy, sys; glbegin.install(); glbegin.install(); del sys.argv[0]; runpy.run_path(sys.argv[0], run_name='__main__')";

#[test]
fn mujoco_renders_alike_under_the_wheels_command_and_after_its_install() {
    let (folder, scene) = (tempfile::tempdir().unwrap(), example("mujoco_scene.py"));
    for platform in ["osmesa", "egl"] {
        let [mut by_command, mut by_call] = ["glbegin", "python"].map(|program| installed(program, folder.path()));
        by_command.args(["run", "--strict", "--"]).arg(ENVIRONMENT.join("bin/python")).arg(&scene).arg("a.npz");
        by_call.args(["-c", INSTALLING]).arg(&scene).arg("b.npz");
        for mut command in [by_command, by_call] {
            assert!(run(command.env("MUJOCO_GL", platform)).0.starts_with("glbegin"));
        }
        let pictures = ["a.npz", "b.npz"].map(|name| folder.path().join(name));
        assert_alike_in_mujoco(&ENVIRONMENT.join("bin/python"), pictures.each_ref());
    }
}

#[test]
fn install_needs_no_cache_and_leaves_a_vulkan_driver_its_own_vendor() {
    let folder = tempfile::tempdir().unwrap();
    let [osmesa, egl] = ["osmesa", "egl"].map(|platform| {
        let mut command = installed("python", folder.path());
        command.args(["-c", INSTALLING]).arg(example("offscreen.py")).arg(platform).env("PYOPENGL_PLATFORM", platform);
        command.env("XDG_CACHE_HOME", "/dev/null").env("VK_ICD_FILENAMES", stand_in()).env("DRIVER_TRAITS", "by-egl");
        assert!(run(&mut command).0.starts_with("glbegin"));
        std::fs::read(folder.path().join(platform)).unwrap()
    });
    assert!(osmesa == egl && std::collections::BTreeSet::from_iter(&osmesa).len() > 100);
}

#[test]
fn install_fails_with_no_vulkan_driver() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = installed("python", folder.path());
    let log = failure(command.args(["-c", "import glbegin; glbegin.install()"]).env("VK_ICD_FILENAMES", "none.json"));
    assert!(log.contains("RuntimeError: glbegin: no graphics adapter was found"), "{log}");
}

#[test]
fn install_serves_glx_too() {
    let (folder, (_server, display)) = (tempfile::tempdir().unwrap(), x_server(&[]));
    let script = "import glbegin; glbegin.install()
from OpenGL import GL, GLUT
GLUT.glutInit(); GLUT.glutCreateWindow(b'a'); print(GL.glGetString(GL.GL_RENDERER).decode())";
    assert!(
        run(installed("python", folder.path()).args(["-c", script]).env("DISPLAY", display)).0.starts_with("glbegin")
    );
}

#[test]
fn install_says_when_it_is_too_late_unless_the_command_has_done_its_work() {
    let folder = tempfile::tempdir().unwrap();
    for (first, named) in [("from OpenGL import GL", "PyOpenGL"), ("import ctypes; ctypes.CDLL('libEGL.so.1')", "/")] {
        let script = format!("{first}; import glbegin; glbegin.install()");
        let log = failure(installed("python", folder.path()).args(["-c", &script]));
        assert!(log.contains(&format!("RuntimeError: glbegin.install() came too late: {named}")), "{log}");
        run(installed("glbegin", folder.path())
            .args(["run", "--"])
            .arg(ENVIRONMENT.join("bin/python"))
            .args(["-c", &script]));
    }
}

#[test]
fn the_debian_package_is_a_vendor_that_draws_only_when_it_is_asked_to() {
    let (root, (_server, display)) = (tempfile::tempdir().unwrap(), x_server(&[]));
    let (architecture, _) = run(Command::new("dpkg").arg("--print-architecture"));
    let package = dist().join(format!("glbegin_{}_{}.deb", env!("CARGO_PKG_VERSION"), architecture.trim()));
    run(Command::new("dpkg-deb").arg("--extract").arg(package).arg(root.path()));
    let usr = root.path().join("usr");
    let is_ours = |command: &mut Command| {
        command.env("DISPLAY", &display).env("XDG_CACHE_HOME", root.path()).current_dir(&root);
        command.env("LD_LIBRARY_PATH", usr.join(format!("lib/{}-linux-gnu", std::env::consts::ARCH)));
        run(command.arg("-B")).0.contains("renderer string: glbegin")
    };
    assert!(!is_ours(&mut Command::new("glxinfo")));
    assert!(is_ours(Command::new("glxinfo").env("__GLX_VENDOR_LIBRARY_NAME", "glbegin")));
    assert!(is_ours(Command::new(usr.join("bin/glbegin")).args(["run", "--", "glxinfo"])));
}

#[test]
fn python_may_give_glbegin_to_one_child_and_keep_the_systems_opengl() {
    let folder = tempfile::tempdir().unwrap();
    let script = "import ctypes, glbegin, subprocess, sys
ctypes.CDLL('libOSMesa.so.8')
check = 'import ctypes; ctypes.CDLL(\"libOSMesa.so.8\"); print(\"libglbegin\" in open(\"/proc/self/maps\").read())'
for env in glbegin.environment(), None: subprocess.run([sys.executable, '-c', check], env=env)";
    assert_eq!(run(installed("python", folder.path()).args(["-c", script])).0, "True\nFalse\n");
}
