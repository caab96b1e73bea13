//! X11, for GLX and EGL.
//!
//! Our own requests go through XCB, on the program's own connection. That keeps them in order with the program's, needs no
//! `XInitThreads`, and returns errors to us and not to the program's handler. The server needs no GLX extension.

mod display;
mod image;
mod native;
mod present_thread;
mod readback;
mod shared_image;
mod surface;
mod swapchain;
mod visuals;

pub use self::display::{Display, XLIB};
pub use self::native::import_native_drawing;
pub use self::surface::X11Surface;
pub use self::visuals::Offer;
