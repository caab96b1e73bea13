//! What exists only for a software device, such as lavapipe. `device/tuning.rs` says when each is in use.

mod damage;
mod data_texture;
mod driver_heap;
mod guard_band;
mod point_size;
pub mod unused_gpu;

pub use self::damage::Damage;
pub use self::data_texture::{DATA_TEXTURE_WIDTH, DataTexture};
pub use self::driver_heap::DriverHeap;
pub use self::point_size::with_point_size;
