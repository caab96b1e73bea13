//! From GL state and geometry to pending work. It reads the state through a [`View`], and changes none of it.
//!
//! Setters only tell the [`Engine`] what is [`Dirty`]. The next draw resolves that into a draw state and the rows of
//! its tables, and picks a route for each class of primitive.

mod engine;
mod pixels;
mod prepare;
mod primitives;
mod software;
mod state;
mod view;

pub use self::engine::{Dirty, Engine};
pub use self::primitives::ArrayNeeds;
pub use self::state::on_host;
pub use self::view::{BufferFormat, Destination, View};
