//! What the window systems' interfaces have in common.

mod attributes;
pub mod config;
pub mod context;
mod ending;
mod logger;
mod observer;
mod overlay;
pub mod process;
mod registry;
pub mod report;
mod screenshot;
#[cfg(unix)]
mod signals;
mod statistics;
mod steady;
#[cfg(all(unix, not(target_vendor = "apple")))]
pub mod x11;

pub use self::attributes::{attribute_pairs, known_pairs, value_of};
pub use self::registry::Registry;
