//! X11, for GLX and EGL.
//!
//! Requests go through XCB, on the program's own connection. That keeps them in order with the program's, needs no
//! `XInitThreads`, and returns errors to us and not to the program's handler. The server needs no GLX extension.

mod courier;
mod display;
mod image;
mod native;
mod parcel;
mod screen;
mod shared_image;
mod visuals;

pub use self::display::{Display, XLIB};
pub use self::native::take_up_drawing;
pub use self::screen::XScreen;
pub use self::visuals::Offer;
