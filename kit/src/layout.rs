//! Where the kit keeps its files, relative to `run`. The kit has no links, so that any way of copying it will do.

/// The `glbegin` command, which finds the library in `lib`.
pub const COMMAND: &str = "bin/glbegin";
/// The tests of the Rust API.
pub const API_TESTS: &str = "tests/api";
/// The C tests that need no display and use OSMesa. Each is built from the file of that name in `tests/c`.
pub const OSMESA_TESTS: [&str; 2] = ["tests/osmesa", "tests/host"];
/// The C tests that need no display and use EGL.
pub const EGL_TESTS: &str = "tests/egl_headless";
/// The benchmark's program, which draws on the first EGL device.
pub const BENCHMARK: &str = "bench/workloads";

/// Libraries that a bare container may lack. They work only together, so a machine that lacks one is given them all.
pub struct Loader {
    /// What the report calls them.
    pub name: &'static str,
    /// Where the kit keeps them.
    pub folder: &'static str,
    /// The libraries' file names.
    pub libraries: &'static [&'static str],
}

/// NVIDIA's Vulkan driver links Xlib, even where there is no display.
pub const LOADERS: [Loader; 3] = [
    Loader { name: "Vulkan loader", folder: "loaders/vulkan", libraries: &["libvulkan.so.1"] },
    Loader {
        name: "libglvnd",
        folder: "loaders/glvnd",
        libraries: &["libEGL.so.1", "libOpenGL.so.0", "libGLdispatch.so.0"],
    },
    Loader {
        name: "Xlib",
        folder: "loaders/x11",
        libraries: &["libX11.so.6", "libXext.so.6", "libxcb.so.1", "libXau.so.6", "libXdmcp.so.6"],
    },
];
