//! Shows a colour buffer: through a swapchain, or however else a window system takes it.

pub mod raw_window;
mod surface;
mod swapchain;

pub use self::surface::{PresentInfo, PresentRequest, PresentStatus, Surface, Vsync};
pub use self::swapchain::{NativeWindow, Presenter};
