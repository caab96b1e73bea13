//! What the chores need of the machine: system packages, and an X server.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

#[derive(Clone, Copy)]
pub enum Need {
    /// A Vulkan device: the machine's own, or else lavapipe.
    Device,
    /// What winit loads.
    Window,
    Xvfb,
    /// What the tests of the C library build with and run.
    Programs,
    Registry,
    SpirvValidator,
    /// What MuJoCo is installed with, and Mesa for it to be compared on.
    Python,
    /// What the linker and the packer of wheels are installed with.
    Venv,
    /// What a 32-bit program is built with and runs on.
    Programs32,
    /// What the kit's C programs are built against.
    Kit,
    StandIn,
    SwiftShader,
    Piglit,
    /// Mesa, to compare with.
    Peers,
    /// A Rust whose standard library can be built for any target.
    RustSource,
    MinGw32,
    MinGw64,
    Wine,
    Wine32,
    /// To install a later Debian in a folder, and to run programs in it.
    Debootstrap,
    /// To run programs for ARM, and those that they start.
    Emulator,
}

impl Need {
    /// The packages' names in Debian.
    fn packages(self, sh: &Shell) -> &'static [&'static str] {
        match self {
            Self::Device if has_vulkan_device(sh) => &["libvulkan1"],
            Self::Device => &["libvulkan1", "mesa-vulkan-drivers"],
            Self::Window => &["libx11-6", "libx11-xcb1", "libxcursor1", "libxi6", "libxkbcommon-x11-0"],
            Self::Xvfb => &["xvfb", "libx11-xcb1"],
            Self::Programs => &[
                "gcc",
                "libc6-dev",
                "libgl-dev",
                "libegl-dev",
                "libosmesa6-dev",
                "libglut-dev",
                "libglu1-mesa-dev",
                "libwayland-dev",
                "wayland-protocols",
                "xdotool",
                "mesa-utils",
                "python3-numpy",
                "python3-opengl",
                "weston",
                "binutils",
                "khronos-api",
                "mesa-vulkan-drivers",
            ],
            Self::Kit => &["gcc", "libgl-dev", "libegl-dev", "libopengl-dev", "libosmesa6-dev"],
            Self::StandIn => &["gcc", "libc6-dev", "libegl-dev", "libvulkan-dev", "libxcb1-dev", "mesa-vulkan-drivers"],
            Self::SwiftShader => &["chromium-common"],
            Self::Python => &["python3-venv", "libosmesa6", "libegl-mesa0", "libgl1-mesa-dri"],
            Self::Venv => &["python3-venv"],
            Self::Programs32 => &[
                "gcc-multilib",
                "libgl1:i386",
                "libegl1:i386",
                "libx11-xcb1:i386",
                "libvulkan1:i386",
                "mesa-vulkan-drivers:i386",
            ],
            Self::SpirvValidator => &["spirv-tools"],
            Self::Registry => &["khronos-api"],
            Self::Piglit => &["piglit", "mesa-utils", "vulkan-validationlayers"],
            Self::Peers => {
                &["gcc", "libc6-dev", "libgl-dev", "libgl1-mesa-dri", "libegl-mesa0", "mesa-vulkan-drivers", "valgrind"]
            }
            Self::RustSource => &["rustc-web", "cargo-web", "rust-web-src"],
            Self::MinGw32 => &["gcc-mingw-w64-i686-win32"],
            Self::MinGw64 => &["gcc-mingw-w64-x86-64-win32"],
            Self::Debootstrap => &["debootstrap", "bubblewrap", "python3-pip"],
            Self::Emulator => &["debootstrap", "proot", "qemu-user"],
            Self::Wine => &["wine", "wine64"],
            Self::Wine32 => &["wine", "wine64", "wine32:i386", "libvulkan1:i386", "mesa-vulkan-drivers:i386"],
        }
    }
}

/// Builds the Vulkan driver of tests/c/stand_in.c, and returns its manifest.
pub fn stand_in(sh: &Shell) -> Result<PathBuf> {
    vulkan_driver(sh, "stand-in", "tests/c/stand_in.c")
}

/// Builds a Vulkan driver from one C file, and returns its manifest.
pub fn vulkan_driver(sh: &Shell, name: &str, source: &str) -> Result<PathBuf> {
    provide(sh, &[Need::StandIn])?;
    let folder = sh.create_dir(crate::dist::target_dir(sh).join(name))?;
    cmd!(sh, "cc -O2 -Wall -Werror -shared -fPIC {source} -o {folder}/driver.so -lm -Wl,--as-needed -lxcb").run()?;
    let manifest =
        r#"{"file_format_version": "1.0.0", "ICD": {"library_path": "./driver.so", "api_version": "1.3.0"}}"#;
    sh.write_file(folder.join("driver.json"), manifest)?;
    Ok(folder.join("driver.json"))
}

/// A Python that has MuJoCo, which Debian does not package.
pub fn mujoco(sh: &Shell) -> Result<PathBuf> {
    let folder = crate::dist::target_dir(sh).join("mujoco");
    let python = folder.join("bin/python");
    provide(sh, &[Need::Python])?;
    if cmd!(sh, "{python} -c 'import mujoco, OpenGL'").quiet().ignore_stderr().run().is_err() {
        cmd!(sh, "/usr/bin/python3 -m venv {folder}").run()?;
        cmd!(sh, "{python} -m pip install --quiet mujoco==4.2.0 PyOpenGL").run()?;
    }
    Ok(python)
}

/// The folder of the programs that link for other systems, pack a wheel and check Python, from their makers' packages on PyPI.
pub fn packing_tools(sh: &Shell) -> Result<PathBuf> {
    const PACKAGES: [&str; 5] =
        ["ziglang==0.17.1", "cargo-zigbuild==0.24.1", "wheel==0.48.0", "ruff==0.17.8", "mypy==2.5.0"];
    let folder = crate::dist::target_dir(sh).join("tools");
    let programs = folder.join(if cfg!(windows) { "Scripts" } else { "bin" });
    let python = if cfg!(target_os = "linux") { "/usr/bin/python3" } else { "python3" };
    let (record, wanted) = (folder.join("installed.txt"), PACKAGES.join("\n"));
    if sh.read_file(&record).ok().as_ref() != Some(&wanted) {
        provide(sh, &[Need::Venv])?;
        cmd!(sh, "{python} -m venv {folder}").run()?;
        cmd!(sh, "{programs}/python -m pip install --quiet {PACKAGES...}").run()?;
        sh.write_file(record, wanted)?;
    }
    Ok(programs)
}

/// Installs packages of conda-forge in a folder of `target`, if they are not there yet, and returns that folder.
pub fn conda_packages(sh: &Shell, name: &str, packages: &[&str]) -> Result<PathBuf> {
    let folder = crate::dist::target_dir(sh).join(name);
    let (record, wanted) = (folder.join("installed.txt"), packages.join("\n"));
    if sh.read_file(&record).ok().as_ref() != Some(&wanted) {
        sh.remove_path(&folder)?;
        cmd!(sh, "micromamba create --quiet --yes --prefix {folder} --channel conda-forge {packages...}")
            .run()
            .with_context(|| format!("{name} comes from conda-forge, and needs micromamba"))?;
        sh.write_file(record, wanted)?;
    }
    Ok(folder)
}

/// Whether a Vulkan driver is installed that has something to drive: lavapipe, or another with a GPU present.
fn has_vulkan_device(sh: &Shell) -> bool {
    let drivers: Vec<_> =
        ["/usr/share/vulkan/icd.d", "/etc/vulkan/icd.d"].iter().flat_map(|dir| sh.read_dir(dir)).flatten().collect();
    let has_gpu = ["/dev/dri", "/dev/nvidia0", "/dev/dxg"].iter().any(|node| sh.path_exists(node));
    drivers.iter().any(|driver| has_gpu || driver.to_string_lossy().contains("lvp_icd"))
}

/// What to put before a command that only root may run.
pub fn as_root(sh: &Shell) -> Result<&'static [&'static str]> {
    Ok(if cmd!(sh, "id -u").read()? == "0" { &[] } else { &["sudo"] })
}

/// Installs what is missing on a system with apt. On another Linux it names what is needed, and goes on.
pub fn provide(sh: &Shell, needs: &[Need]) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let mut packages: Vec<&str> = needs.iter().flat_map(|need| need.packages(sh)).copied().collect();
    packages.sort_unstable();
    packages.dedup();
    if !sh.path_exists("/usr/bin/apt-get") {
        eprintln!("This needs your system's equivalents of these Debian packages: {}", packages.join(" "));
        return Ok(());
    }
    let format = "--showformat=${db:Status-Status}";
    packages.retain(|package| {
        !cmd!(sh, "dpkg-query --show {format} {package}")
            .ignore_stderr()
            .read()
            .is_ok_and(|status| status.starts_with("installed"))
    });
    if packages.is_empty() {
        return Ok(());
    }
    eprintln!("Installing the missing system packages: {}", packages.join(" "));
    let as_root = as_root(sh)?;
    if packages.iter().any(|package| package.ends_with(":i386")) {
        cmd!(sh, "env {as_root...} dpkg --add-architecture i386").run()?;
    }
    let apt = |arguments: &[&str]| {
        cmd!(sh, "env {as_root...} env DEBIAN_FRONTEND=noninteractive apt-get --quiet=2 {arguments...}").run()
    };
    let installed =
        apt(&["update"]).and_then(|()| apt(&[&["install", "--no-install-recommends"], &packages[..]].concat()));
    installed.with_context(|| format!("install these packages yourself, and try again: {}", packages.join(" ")))
}

/// An X server of our own, which commands of the shell use until this is dropped.
pub struct Display(Option<Child>);

impl Display {
    pub fn start(sh: &Shell) -> Result<Self> {
        if !cfg!(target_os = "linux") {
            return Ok(Self(None));
        }
        let mut command = Command::new("Xvfb");
        command.args(["-displayfd", "1", "-screen", "0", "1280x1024x24", "-noreset", "-nolisten", "tcp"]);
        let mut server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().context("Xvfb did not start")?;
        let output = server.stdout.take().context("Xvfb has no output")?;
        let display = Self(Some(server));
        let mut number = String::new();
        BufReader::new(output).read_line(&mut number)?;
        ensure!(!number.trim().is_empty(), "Xvfb did not start");
        sh.set_var("DISPLAY", format!(":{}", number.trim()));
        sh.set_var("WAYLAND_DISPLAY", "");
        if sh.var("XDG_RUNTIME_DIR").is_err() {
            // Mesa complains on every start without one.
            sh.set_var("XDG_RUNTIME_DIR", std::env::temp_dir());
        }
        Ok(display)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if let Some(server) = &mut self.0 {
            // Unlike `Child::kill`, this lets it remove its socket.
            let _ =
                Command::new("kill").arg(server.id().to_string()).status().map_or_else(|_| server.kill(), |_| Ok(()));
            let _ = server.wait();
        }
    }
}
