//! The only code that draws with wgpu. It knows nothing of GL's commands: it runs [`Batch`], and moves images.
//!
//! Targets keep GL's row order, with row 0 at the bottom of the picture. They are flipped once, when shown.

mod adapters;
mod batch;
mod device;
mod image;
mod mesh;
mod pipeline;
mod present;
mod query;
mod render;
mod shared;
mod software;
mod target;

pub use self::adapters::Adapters;
pub use self::batch::{
    Batch, Draw, DrawContents, DrawState, InlineUpload, InstancedDraw, Offsets, Stream, StreamRange, Tables,
    TextureBinding,
};
pub use self::device::{COPY_ALIGNMENT, Fence, Tuning, exit, padded_row, workers};
#[cfg(all(feature = "capi", unix, not(target_vendor = "apple")))]
pub use self::image::Readback;
pub use self::image::{Attachment, AttachmentKind, BlitRegion, Clear, Depth24, LayerFormat, LayerShape, TextureLayer};
pub use self::mesh::DeviceMesh;
#[cfg(any(test, fuzzing))]
pub use self::pipeline::validate;
pub use self::pipeline::{QuadKind, ScreenQuad, Shape, Stipple, data, input_name, key};
#[cfg(any(feature = "capi", feature = "window"))]
pub use self::present::Presenter;
pub use self::present::{PresentInfo, PresentStatus, Surface, Vsync};
pub use self::query::OcclusionQuery;
pub use self::render::Renderer;
pub use self::shared::Gpu;
pub use self::target::{ColorTarget, Target};
