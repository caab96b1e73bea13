//! WGL, with the pixel-format and swap functions that gdi32 forwards to opengl32.

mod canvas;
mod context;
mod font;
mod format;
mod gdi;
mod outline;
mod pbuffer;
mod query;
mod status;
mod window;

pub use self::window::WindowSurface;
use super::export::Export;

pub static TABLES: [&[Export]; 7] = [
    canvas::EXPORTS,
    context::EXPORTS,
    font::EXPORTS,
    format::EXPORTS,
    outline::EXPORTS,
    pbuffer::EXPORTS,
    query::EXPORTS,
];
