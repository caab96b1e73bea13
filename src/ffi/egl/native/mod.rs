//! The window systems under EGL. Each system has a `Native` display with the same methods.

#[cfg(target_vendor = "apple")]
mod apple;
#[cfg(any(windows, target_vendor = "apple"))]
mod desktop;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod system;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod unix;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod wayland;

#[cfg(any(windows, target_vendor = "apple"))]
pub use self::desktop::*;
#[cfg(all(unix, not(target_vendor = "apple")))]
pub use self::{system::proc_address_for_driver, unix::*};
use crate::gpu::{Gpu, Surface};

/// A window or a pixmap of the program's, that a surface is wanted for.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "each system reads a part")]
pub struct SurfaceRequest<'a> {
    pub handle: usize,
    pub is_window: bool,
    pub is_opaque: bool,
    pub is_double_buffered: bool,
    pub gpu: &'a Gpu,
}

/// A surface, with its first size.
pub type SizedSurface = (Box<dyn Surface>, [u32; 2]);
