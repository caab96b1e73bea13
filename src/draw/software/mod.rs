//! Work that the CPU does to spare a software device more of it. No picture depends on any of this.

mod culler;
mod damage;
mod early_batches;
mod early_culling;
mod sized_points;

pub use self::culler::CpuCuller;
pub use self::early_batches::EarlyBatches;
