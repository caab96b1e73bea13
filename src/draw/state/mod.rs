//! Turns GL state into what a draw needs: a pipeline key, texture bindings and uniform blocks.

mod derived;
mod environment;
mod logic;
mod offset;
mod paths;
mod programs;
mod raster;
mod render_state;
mod resolve;
mod resolved;
mod sampling;
mod shading;
mod texturing;
mod variant;

pub use self::derived::{DerivedState, DerivedStateCache};
pub use self::logic::is_pure;
pub use self::programs::on_host;
pub use self::raster::given_point_size;
pub use self::resolved::{DrawPath, Resolved, Textures, Topology, UnitTexture, Variant};
pub use self::shading::material_row;
pub use self::variant::rectangle_inputs;
