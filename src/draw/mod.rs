//! Turns GL state and geometry into commands. The state is read through a [`View`], and never changed.
//!
//! Setters only tell the [`Engine`] what is [`Dirty`]. The next draw resolves that into a draw state and table rows,
//! and picks a path to the device for each class of primitive.

mod engine;
mod pixels;
mod prepare;
mod primitives;
mod software;
mod state;
mod view;

pub use self::engine::{Dirty, Engine};
pub use self::primitives::{ArrayNeeds, ElementSource};
pub use self::state::on_host;
pub use self::view::{BufferFormat, Destination, View};
