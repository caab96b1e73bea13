//! Converts the arguments of the commands that fit none of the generator's shapes.

mod ati;
mod debug;
mod forward;
mod images;
mod queries;
mod shaders;
mod sync;
mod vertices;

pub use self::{ati::*, debug::*, images::*, queries::*, shaders::*, sync::*, vertices::*};
