//! EGL 1.5 for desktop GL, on X11, Wayland, Windows and macOS, and with no window system.

mod config;
mod context;
mod device;
pub mod display;
mod lifetime;
pub mod native;
mod surface;
mod sync;
mod thread;

pub use self::thread::call;
#[cfg(all(unix, not(target_vendor = "apple")))]
pub use self::thread::{Boolean, CLAIM_STATUS, NONE, OPENGL_API, Status};
use super::export::Export;

pub static TABLES: [&[Export]; 8] = [
    config::EXPORTS,
    context::EXPORTS,
    device::EXPORTS,
    display::EXPORTS,
    lifetime::EXPORTS,
    surface::EXPORTS,
    sync::EXPORTS,
    thread::EXPORTS,
];
