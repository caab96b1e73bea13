//! Converts the arguments of the commands that fit none of the generator's shapes.

mod forward;
mod images;
mod queries;
mod vertices;

pub use self::{images::*, queries::*, vertices::*};
