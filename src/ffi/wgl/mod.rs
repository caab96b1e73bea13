//! WGL, with the pixel-format and swap functions that gdi32 forwards to opengl32.

mod context;
mod font;
mod format;
mod query;
mod status;
mod window;

use super::export::Export;

pub static TABLES: [&[Export]; 5] = [context::EXPORTS, font::EXPORTS, format::EXPORTS, query::EXPORTS, window::EXPORTS];
