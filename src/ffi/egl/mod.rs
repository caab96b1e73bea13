//! EGL 1.5 for desktop GL, on X11, on Wayland, and with no window system.

mod config;
mod context;
mod device;
pub mod display;
mod lifetime;
mod surface;
mod sync;
mod system;
mod thread;
mod wayland;

pub use self::system::proc_address_for_driver;
pub use self::thread::{Boolean, CLAIM_STATUS, NONE, OPENGL_API, Status, call};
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
