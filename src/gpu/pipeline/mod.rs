//! Pipeline keys, the shaders that they select, the data that those shaders read, and the cache of pipelines.

mod array_input;
mod bit_fields;
mod cache;
mod compiler;
pub mod data;
mod disk;
mod features;
mod interface;
pub mod key;
mod layouts;
mod modules;
mod program;
mod quad;
mod render_state;
mod sampling;
pub mod shaders;
mod specialize;
mod table;
#[cfg(any(test, fuzzing))]
pub mod validate;
mod vertex_input;
mod warmer;

pub use self::array_input::{ArrayInput, ArrayInputs};
pub use self::bit_fields::{QuadKind, Shape, Stipple};
pub use self::cache::Pipelines;
pub use self::features::{Features, PrimitiveKinds};
pub use self::interface::input_name;
pub use self::layouts::{IMAGE_WORD, ROW_TABLES, destination_layout, texture_layout, unfiltered_texture};
pub use self::modules::Modules;
pub use self::program::ProgramCode;
pub use self::quad::ScreenQuad;
pub use self::render_state::depth_stencil;
pub use self::sampling::SamplerKey;
pub use self::table::Table;
pub use self::vertex_input::VECTOR_BYTES;
