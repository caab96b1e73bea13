//! What the window systems' interfaces have in common.

mod attributes;
pub mod config;
pub mod context;
mod ending;
mod observer;
pub mod process;
#[cfg(not(target_vendor = "apple"))]
pub mod raw_window;
mod registry;
pub mod report;
mod screenshot;
#[cfg(unix)]
mod signals;
#[cfg(all(unix, not(target_vendor = "apple")))]
pub mod x11;

#[cfg(not(target_vendor = "apple"))]
pub use self::attributes::attribute_pairs;
#[cfg(unix)]
pub use self::attributes::known_pairs;
pub use self::attributes::value_of;
pub use self::registry::Registry;
