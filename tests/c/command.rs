//! The `glbegin` command, running programs that know nothing of it.

use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use glbegin::{Picture, Tolerance};

use crate::common::{Background, Image, run, wait_until, x_server};
use crate::harness::{compile, dist, on_library, stand_in};
use crate::programs::{EGL, EGL_HEADLESS, GLX, HOST, SWAP};

pub fn glbegin(arguments: &[&str]) -> Command {
    // A shell's background job ignores SIGINT, and would hand that down to the programs.
    let mut command = Command::new("env");
    command.arg("--default-signal=INT").arg(dist().join("bin/glbegin"));
    command.args(arguments).env_remove("DISPLAY").env_remove("LD_LIBRARY_PATH");
    command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    command
}

#[track_caller]
pub fn failure(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(!output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn the_unpacked_tarball_takes_a_screenshot_of_glxgears() {
    let (folder, (_server, display)) = (tempfile::tempdir().unwrap(), x_server(&[]));
    let tarball = format!("glbegin-{}-{}-linux.tar.gz", env!("CARGO_PKG_VERSION"), std::env::consts::ARCH);
    run(Command::new("tar").args(["--strip-components=1", "-xf"]).arg(dist().join(tarball)).current_dir(&folder));
    let mut command = Command::new(folder.path().join("bin/glbegin"));
    command.args(["run", "--stats", "--screenshot", "gears.png", "--frame", "3", "--", "glxgears"]);
    let (_, log) = run(command.env("DISPLAY", display).current_dir(&folder));
    let picture = Image::open(folder.path().join("gears.png"));
    assert!(log.contains("glbegin: 3 frames"), "{log}");
    assert!(picture.width == 300 && picture.hues().iter().all(|&share| share > 0.02), "{:?}", picture.hues());
}

#[test]
fn the_glut_example_draws_its_teapot() {
    let (folder, (_server, display)) = (tempfile::tempdir().unwrap(), x_server(&[]));
    let teapot = compile("examples/teapot.c", "-lglut -lGLU -lGL");
    run(glbegin(&["run", "--screenshot", "teapot.png"]).arg(teapot).env("DISPLAY", display).current_dir(&folder));
    let [red, ..] = Image::open(folder.path().join("teapot.png")).hues();
    assert!((0.05..0.5).contains(&red), "{red}");
}

#[test]
fn pyopengl_renders_alike_through_osmesa_and_egl_with_no_display() {
    let folder = tempfile::tempdir().unwrap();
    let [osmesa, egl] = ["osmesa", "egl"].map(|platform| {
        let mut command = glbegin(&["run", "--stats", "--"]);
        let file = folder.path().join(platform);
        let (_, log) = run(command
            .args(["/usr/bin/python3", "examples/offscreen.py"])
            .arg(&file)
            .env("PYOPENGL_PLATFORM", platform));
        assert!(log.contains(" draws") && !log.contains(" 0 draws"), "{log}");
        std::fs::read(file).unwrap()
    });
    let shades = std::collections::BTreeSet::from_iter(&osmesa).len();
    assert!(osmesa == egl && shades > 100, "{shades} shades");
}

#[test]
fn the_programs_exit_status_is_passed_on() {
    for options in [&["run"][..], &["run", "--screenshot", "never.png"]] {
        assert_eq!(glbegin(options).args(["--", "sh", "-c", "exit 42"]).status().unwrap().code(), Some(42));
    }
}

#[test]
fn signals_reach_the_program_and_its_death_is_the_commands() {
    let folder = tempfile::tempdir().unwrap();
    for (options, signal, ending) in [
        (&["run"][..], "-TERM", Ok(7)),
        (&["run", "--screenshot", "a.png"], "-INT", Ok(7)),
        (&["run"], "-HUP", Err(1)),
        (&["run"], "-KILL", Err(9)),
    ] {
        let script = "trap 'exit 7' TERM INT; sleep 0.3; echo $$ > draft; mv draft pid; while sleep 0.1; do :; done";
        let mut command = Background(
            glbegin(options)
                .args(["--", "sh", "-c", script])
                .current_dir(&folder)
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        let file = folder.path().join("pid");
        wait_until(|| file.exists());
        run(Command::new("kill").args([signal, &command.0.id().to_string()]));
        let status = command.0.wait().unwrap();
        assert_eq!(status.code().ok_or_else(|| status.signal().unwrap()), ending);
        let state = format!("/proc/{}/stat", std::fs::read_to_string(&file).unwrap().trim());
        wait_until(|| !std::fs::read_to_string(&state).is_ok_and(|state| !state.contains(") Z")));
        std::fs::remove_file(file).unwrap();
    }
}

#[test]
fn a_program_that_prefers_the_systems_libraries_still_comes_to_us() {
    let (_server, display) = x_server(&[]);
    let system = format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH);
    // As R does.
    let wrapper = format!(r#"LD_LIBRARY_PATH={system}:$LD_LIBRARY_PATH exec "$@""#);
    for (program, case) in [(&GLX, SWAP), (&EGL, "an_x11_window_shows_a_frame")] {
        let (_, log) = run(glbegin(&["run", "--strict", "sh", "-c", &wrapper, "sh"])
            .arg(&**program)
            .arg(case)
            .env("DISPLAY", &display));
        assert!(!log.contains("glbegin:"), "{log}");
    }
    run(glbegin(&["run", "env", "-u", "LD_LIBRARY_PATH"])
        .arg(&*EGL)
        .arg("an_x11_window_shows_a_frame")
        .env("DISPLAY", &display));
}

#[test]
fn the_vendor_does_not_pass_for_libgl() {
    let script = "import ctypes; print(*(hasattr(ctypes.CDLL(name), 'OSMesaPixelStore') for name in ('libGLX_glbegin.so.0', 'libGL.so.1')))";
    let mut by_hand = Command::new("env");
    by_hand.env("LD_LIBRARY_PATH", dist().join("lib/glvnd"));
    for mut command in [glbegin(&["run"]), by_hand] {
        assert_eq!(run(command.args(["/usr/bin/python3", "-c", script])).0, "True False\n");
    }
}

#[test]
fn a_server_without_glx_and_a_cache_that_cannot_be_written_do_no_harm() {
    let (_server, display) = x_server(&["-extension", "GLX"]);
    run(glbegin(&["run"]).arg(&*GLX).arg(SWAP).env("DISPLAY", display).env("XDG_CACHE_HOME", "/dev/null"));
}

#[test]
fn a_vulkan_driver_finds_its_own_vendor_through_libegl_on_every_route() {
    let (_server, display) = x_server(&[]);
    for (program, case) in [(&GLX, SWAP), (&EGL_HEADLESS, "the_default_surfaceless_and_device_displays_need_no_server")]
    {
        for mut command in [glbegin(&["run"]), glbegin(&["run", "--direct"]), on_library("env")] {
            command.arg(&**program).arg(case).env("DISPLAY", &display);
            run(command.env("VK_ICD_FILENAMES", stand_in()).env("DRIVER_TRAITS", "by-egl"));
        }
    }
}

#[test]
fn drawing_on_the_cpu_beside_a_gpu_is_reported_unless_it_was_asked_for() {
    let devices = tempfile::tempdir().unwrap();
    let shim = compile("tests/c/gpu_nodes.c", "-shared -fPIC");
    // The stand-in lets a machine that has a GPU pass for one that lacks its driver.
    let log = |mut command: Command, setting: Option<(&str, &str)>| {
        command.env("LD_PRELOAD", &shim).env("DEVICES", devices.path()).env("VK_ICD_FILENAMES", stand_in());
        run(command.envs(setting)).1
    };
    let drawing = || {
        let mut command = glbegin(&["run"]);
        command.arg(&*EGL_HEADLESS).arg("draw_on_the_first_device");
        command
    };
    assert_eq!(log(drawing(), None), "");
    std::fs::create_dir(devices.path().join("dri")).unwrap();
    for (node, remedy) in [("dri/renderD999", "mesa-vulkan-drivers"), ("nvidia0", "NVIDIA_DRIVER_CAPABILITIES")] {
        std::fs::write(devices.path().join(node), "").unwrap();
        for log in [log(drawing(), None), log(glbegin(&["info"]), None)] {
            assert!(
                log.matches("drawing on the CPU").count() == 1 && log.contains(node) && log.contains(remedy),
                "{log}"
            );
        }
    }
    for setting in [("WGPU_ADAPTER_NAME", "llvmpipe"), ("LIBGL_ALWAYS_SOFTWARE", "1"), ("DRIVER_TRAITS", "discrete")] {
        assert_eq!(log(drawing(), Some(setting)), "");
    }
}

#[test]
fn each_failure_is_named() {
    assert!(failure(&mut glbegin(&["run", "--screenshot", "never.png", "true"])).contains("before it showed frame 1"));
    assert!(failure(&mut glbegin(&["run", "--screenshot", "a.png", "--frame", "0", "true"])).contains("--frame"));
    assert!(failure(&mut glbegin(&["run", "no-such-program"])).contains("no-such-program did not start"));
}

#[test]
fn the_compatibility_options_reach_the_program() {
    let report = |options: &[&str]| run(glbegin(options).arg(&*HOST).arg("report_compatibility")).0;
    let plain = report(&["run"]);
    let changed = report(&["run", "--clamp-to-edge", "--extensions-length", "200"]);
    let all = plain.strip_prefix("border ").unwrap();
    let some = changed.strip_prefix("edge ").unwrap();
    assert!(all.len() > 1000 && (150..=200).contains(&some.len()));
    assert!(some.split_whitespace().all(|name| all.split(' ').any(|whole| whole == name)));
}

#[test]
fn info_names_the_adapter_or_what_to_install() {
    assert!(run(&mut glbegin(&["info"])).0.contains("Chosen:   glbegin ("));
    let mut without_driver = glbegin(&["info"]);
    without_driver.env("VK_ICD_FILENAMES", "none.json").env("VK_DRIVER_FILES", "none.json");
    assert!(failure(&mut without_driver).contains("mesa-vulkan-drivers"));
}

/// At most 1% of the pixels of each picture differ, between two files of examples/mujoco_scene.py.
pub fn assert_alike_in_mujoco(python: &Path, files: [&PathBuf; 2]) {
    let [ours, theirs] = files.map(|file| {
        let output = Command::new(python).arg("tests/c/mujoco_pictures.py").arg(file).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let (&width, pixels) = output.stdout.as_chunks::<4>().0.split_first().unwrap();
        let width = u32::from_le_bytes(width);
        let picture = |part: &[[u8; 4]]| Picture::from_pixels(width, part.len() as u32 / width, part.to_vec()).unwrap();
        Vec::from_iter(pixels.chunks(pixels.len() / 3).map(picture))
    });
    for (ours, theirs) in ours.iter().zip(&theirs) {
        ours.compare(theirs, Tolerance { channel: 4, distance: 0, share: 0.01 }).unwrap();
    }
}

#[test]
fn mujoco_renders_what_it_does_on_mesa_through_osmesa_and_egl_with_no_display() {
    let folder = tempfile::tempdir().unwrap();
    let python = std::env::var("GLBEGIN_MUJOCO").unwrap();
    let [ours, theirs] = ["ours.npz", "theirs.npz"].map(|name| folder.path().join(name));
    for platform in ["osmesa", "egl"] {
        let render = |mut command: Command, file| {
            command
                .arg("examples/mujoco_scene.py")
                .arg(file)
                .env("MUJOCO_GL", platform)
                .env("LIBGL_ALWAYS_SOFTWARE", "1");
            run(command.env_remove("DISPLAY").env_remove("LD_LIBRARY_PATH")).0
        };
        assert!(render(glbegin(&["run", "--", &python]), &ours).starts_with("glbegin"));
        assert!(render(Command::new(&python), &theirs).starts_with("llvmpipe"));
        assert_alike_in_mujoco(python.as_ref(), [&ours, &theirs]);
    }
}

#[test]
fn an_older_version_shows_only_the_extensions_of_its_time() {
    const SCRIPT: &str = "import ctypes as c
gl = c.CDLL('libOSMesa.so.8')
gl.OSMesaCreateContext.restype, gl.glGetString.restype = c.c_void_p, c.c_char_p
image = c.create_string_buffer(4)
gl.OSMesaMakeCurrent(c.c_void_p(gl.OSMesaCreateContext(0x1908, None)), image, 0x1401, 1, 1)
print(*[(gl.glGetString(name) or b'').decode() for name in (0x1f02, 0x8b8c, 0x1f03)], sep='|', end='')";
    let strings = |options: &[&str]| run(glbegin(&["run"]).args(options).args(["/usr/bin/python3", "-c", SCRIPT])).0;
    let head = |version: &str, language: &str| format!("{version} glbegin {}|{language}|", env!("CARGO_PKG_VERSION"));
    for (options, head, has, lacks) in [
        (&[][..], head("2.1", "1.20"), "GL_ARB_framebuffer_object ", "GL_ARB_compatibility"),
        (&["--gl-version", "2.0"], head("2.0", "1.10"), "GL_ARB_vertex_shader ", "GL_ARB_framebuffer_object"),
        (&["--gl-version", "1.5"], head("1.5", ""), "GL_EXT_paletted_texture ", "GL_ARB_vertex_shader"),
        (&["--gl-version", "1.2"], head("1.2", ""), "GL_ARB_multitexture ", "GL_ARB_vertex_program"),
    ] {
        let shown = strings(options);
        assert!(shown.starts_with(&head) && shown.contains(has) && !shown.contains(lacks), "{shown}");
    }
    assert!(failure(&mut glbegin(&["run", "--gl-version", "3.0", "true"])).contains("2.1"));
}

#[test]
fn the_check_passes_and_names_each_scene_that_a_device_draws_wrongly() {
    let (report, _) = run(&mut glbegin(&["check"]));
    assert!(report.contains("Chosen:   glbegin (") && report.ends_with(" passed, 0 failed\n"), "{report}");
    let on_driver =
        |traits| glbegin(&["check"]).env("VK_ICD_FILENAMES", stand_in()).env("DRIVER_TRAITS", traits).output().unwrap();
    assert!(on_driver("discrete,no-d24,small").status.success());
    let idle = on_driver("discrete,idle");
    let report = String::from_utf8(idle.stdout).unwrap();
    assert!(idle.status.code() == Some(1) && report.contains("FAILED    culling: it shows ........,"), "{report}");
}
