//! Failures outside GL itself: finding a device, opening a window, reading or writing a file.

use std::path::PathBuf;

const INSTALL_HINT: &str = if cfg!(any(windows, target_vendor = "apple")) {
    "update the graphics driver"
} else if cfg!(target_arch = "x86") {
    "install a 32-bit Vulkan driver: on Debian and Ubuntu, `apt install libvulkan1:i386 mesa-vulkan-drivers:i386`"
} else {
    "install a Vulkan driver: on Debian and Ubuntu, `apt install libvulkan1 mesa-vulkan-drivers`, which includes one \
     that needs no GPU"
};

/// Why a context could not be made, shown or saved. Mistakes in GL commands are [`GlError`](crate::GlError)s instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system has no adapter that wgpu can use.
    #[error("no graphics adapter was found; {INSTALL_HINT}, and check WGPU_BACKEND if it is set")]
    NoAdapter,
    /// `WGPU_ADAPTER_NAME` matches none of the adapters.
    #[error("WGPU_ADAPTER_NAME is `{wanted}`, but the adapters are: {}", found.join(", "))]
    #[non_exhaustive]
    NoSuchAdapter {
        /// The variable's value.
        wanted: String,
        /// The names of the adapters that exist.
        found: Vec<String>,
    },
    /// The device could not be opened, or lacks something.
    #[error("the graphics device cannot be used: {0}")]
    Device(String),
    /// The device was lost. Make a new context.
    #[error("the graphics device was lost")]
    DeviceLost,
    /// The device has no memory for the framebuffer, or for what was drawn to it.
    #[error("the graphics device is out of memory")]
    OutOfMemory,
    /// Some of the drawing is missing from the picture.
    #[error("the picture is incomplete: {0}")]
    Incomplete(&'static str),
    /// A framebuffer's sides must be between 1 and 16,384 pixels.
    #[error("a framebuffer of {0} by {1} pixels is outside the range 1 to {max}, or more than the device allows", max = crate::gl::limits::SIZE)]
    Size(u32, u32),
    /// The caller's texture cannot be drawn into.
    #[error("the texture cannot be drawn into: {0}")]
    Texture(&'static str),
    /// The window or its surface failed.
    #[error("the window failed: {0}")]
    Window(String),
    /// Shaders did not compile, or did not link. This is their log.
    #[error("the shaders were refused:\n{0}")]
    Shader(String),
    /// A picture's file could not be read.
    #[error("{} was not read: {reason}", path.display())]
    #[non_exhaustive]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// A picture is not like the one in a file.
    #[error("the picture is not like {}: {details}", path.display())]
    #[non_exhaustive]
    Different {
        /// The file.
        path: PathBuf,
        /// How many pixels differ.
        pixels: usize,
        /// How it differs, and where that can be seen.
        details: String,
    },
    /// A file could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
