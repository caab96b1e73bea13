//! The only code that draws with wgpu. It knows nothing of GL's commands: it runs [`Batch`], and moves images.
//!
//! Targets keep GL's row order, with row 0 at the bottom of the picture. They are flipped once, when shown.

mod adapters;
mod attachment;
mod backdrop;
mod batch;
mod copy;
mod counter;
pub mod data;
mod depth;
mod device;
mod driver_heap;
pub mod exit;
mod export;
mod features;
mod feed;
mod fence;
mod formats;
mod interface;
pub mod key;
mod limits;
mod modules;
mod painter;
mod pass;
mod pipeline;
mod pool;
#[cfg(any(feature = "capi", feature = "window"))]
mod present;
mod program;
mod quad;
mod query;
mod queue;
mod readback;
mod renderer;
mod resident;
mod sampling;
mod screen;
pub mod shaders;
pub mod specialize;
mod streams;
mod table;
mod tally;
mod target;
mod transfer;
mod tuning;
mod unused_gpu;
mod upload;
mod words;
pub mod workers;

pub use self::adapters::Adapters;
pub use self::attachment::{Attachment, AttachmentKind};
pub use self::backdrop::Backdrop;
pub use self::batch::*;
pub use self::counter::Counter;
pub use self::depth::Depth24;
pub use self::device::Gpu;
pub use self::fence::Fence;
pub use self::formats::SlotFormat;
pub use self::interface::input_name;
pub use self::pool::{Slot, SlotShape};
#[cfg(any(feature = "capi", feature = "window"))]
pub use self::present::Presenter;
pub use self::quad::Quad;
#[cfg(all(feature = "capi", unix, not(target_vendor = "apple")))]
pub use self::readback::Readback;
pub use self::renderer::Renderer;
pub use self::resident::Resident;
pub use self::screen::{Screen, Showing, Shown, Vsync};
pub use self::table::TableForm;
pub use self::target::{ColorTarget, Target};
pub use self::transfer::Mapping;
pub use self::tuning::Tuning;
pub use self::words::{QuadKind, Shape, Stipple};
