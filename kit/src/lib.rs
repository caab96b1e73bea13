//! What the kit's `run` shares with `cargo xtask`: the kit's layout, and how the benchmark is judged.

pub mod layout;
pub mod picture;
pub mod timing;
#[path = "../../src/picture/tolerance.rs"]
pub mod tolerance;
pub mod workloads;
