//! What exists only for a software device, such as lavapipe. `device/tuning.rs` says when each is in use.

mod damage;
mod driver_heap;
mod specialize;
pub mod unused_gpu;

pub use self::damage::Damage;
pub use self::driver_heap::DriverHeap;
pub use self::specialize::specialize;
