//! Occlusion queries, and their emulation on devices that do not count samples exactly.

mod emulated;
mod occlusion;

pub use self::emulated::{EmulatedQueries, SumPipelines};
pub use self::occlusion::{OcclusionQuery, QueryTracker, Results};
