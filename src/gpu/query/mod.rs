//! Occlusion queries, and their emulation on devices that do not count samples exactly.

mod emulated;
mod occlusion;

pub use self::emulated::{EmulatedQueries, SumPipelines, sharing_a_pass};
pub use self::occlusion::{OcclusionQuery, Results};
