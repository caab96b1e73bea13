//! Shows a colour buffer: through a swapchain, or however else a window system takes it.

mod surface;
#[cfg(any(feature = "capi", feature = "window"))]
mod swapchain;

pub use self::surface::{PresentInfo, PresentRequest, PresentStatus, Surface, Vsync};
#[cfg(feature = "window")]
pub use self::swapchain::NativeWindow;
#[cfg(any(feature = "capi", feature = "window"))]
pub use self::swapchain::Presenter;
