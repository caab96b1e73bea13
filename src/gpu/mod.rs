//! The only code that draws with wgpu. It knows nothing of GL's commands: it runs [`Batch`], and moves images.
//!
//! Targets keep GL's row order, with row 0 at the bottom of the picture. They are flipped once, when shown.

mod adapters;
mod attachment;
mod batch;
mod bit_fields;
mod blit;
mod copy;
mod damage;
pub mod data;
mod depth;
mod device;
mod device_mesh;
mod driver_heap;
mod emulated_query;
pub mod exit;
mod export;
mod features;
mod fence;
mod formats;
mod interface;
pub mod key;
mod limits;
mod modules;
mod occlusion;
mod pass;
mod pass_encoder;
mod pipeline;
#[cfg(any(feature = "capi", feature = "window"))]
mod present;
mod program;
mod quad;
mod query;
mod queue;
mod readback;
mod renderer;
mod sampling;
pub mod shaders;
pub mod specialize;
mod streams;
mod surface;
mod table;
mod target;
mod texture_array;
mod tuning;
mod unused_gpu;
mod upload;
mod vertex_input;
pub mod workers;

pub use self::adapters::Adapters;
pub use self::attachment::{Attachment, AttachmentKind};
pub use self::batch::*;
pub use self::bit_fields::{QuadKind, Shape, Stipple};
pub use self::blit::BlitRegion;
pub use self::damage::Damage;
pub use self::depth::Depth24;
pub use self::device::Gpu;
pub use self::device_mesh::DeviceMesh;
pub use self::fence::Fence;
pub use self::formats::LayerFormat;
pub use self::interface::input_name;
pub use self::occlusion::OcclusionQuery;
#[cfg(any(feature = "capi", feature = "window"))]
pub use self::present::Presenter;
pub use self::quad::ScreenQuad;
#[cfg(all(feature = "capi", unix, not(target_vendor = "apple")))]
pub use self::readback::Readback;
pub use self::renderer::Renderer;
pub use self::surface::{PresentInfo, PresentStatus, Surface, Vsync};
pub use self::table::TableForm;
pub use self::target::{ColorTarget, Target};
pub use self::texture_array::{LayerShape, TextureLayer};
pub use self::tuning::Tuning;
