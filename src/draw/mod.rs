//! From GL state and geometry to pending work. It reads the state through a [`View`], and changes none of it.
//!
//! Setters only tell the [`Engine`] what is [`Dirty`]. The next draw resolves that into a draw state and the rows of
//! its tables, and picks a route for each class of primitive.

mod bitmap_run;
mod clear;
mod derived;
mod engine;
mod environment;
mod images;
mod logic;
mod offset;
mod per_primitive;
mod points;
mod primitives;
mod programs;
mod raster;
mod rectangle;
mod render_state;
mod resolve;
mod resolved;
mod sampling;
mod screen_bounds;
mod shading;
mod stream;
mod texturing;
mod tile;
mod variant;
mod view;

pub use self::engine::{Dirty, Engine};
pub use self::programs::on_host;
pub use self::view::{BufferFormat, Destination, View};
