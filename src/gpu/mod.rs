//! The only code that calls wgpu. It knows nothing of GL: it runs a stream of [`GpuCommand`]s.
//!
//! The rest of the crate can allocate images and meshes here, but only a command can fill, read or submit anything.
//!
//! Targets keep GL's row order, with row 0 at the bottom of the picture. They are flipped once, when shown.

mod adapters;
mod batch;
mod command;
mod device;
mod executor;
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
#[cfg(all(feature = "capi", windows))]
pub use self::adapters::PREFERS_DX12;
pub use self::batch::{
    ArrayMesh, Batch, Bindings, Draw, DrawContents, DrawState, InlineUpload, InstancedDraw, MeshSource, Offsets,
    SamplerBinding, Stream, StreamRange, Tables, TextureSet, VertexBinding,
};
pub use self::command::{GpuCommand, LayerPosition, LayerUpload};
#[cfg(feature = "capi")]
pub use self::device::AdapterSummary;
#[cfg(feature = "capi")]
pub use self::device::background;
#[cfg(all(feature = "capi", unix))]
pub use self::device::workers;
pub use self::device::{COPY_ALIGNMENT, Fence, LONGEST_STRIDE, exit, padded_row};
pub use self::executor::{DeviceExecutor, Executor};
#[cfg(all(feature = "capi", unix, not(target_vendor = "apple")))]
pub use self::image::Readback;
pub use self::image::{
    Aspects, Attachment, AttachmentKind, BlitFilter, BlitRegion, Clear, ExternalTexture, History, LONGEST_BY_AREA,
    LayerFormat, LayerShape, ReadMode, TextureLayer, Version, ViewKind,
};
pub use self::mesh::{DeviceBuffer, DeviceMesh};
#[cfg(any(test, fuzzing))]
pub use self::pipeline::validate;
pub use self::pipeline::{ArrayInput, ArrayInputs, QuadKind, ScreenQuad, Shape, Stipple, data, input_name, key};
pub use self::present::{
    NativeWindow, PresentInfo, PresentRequest, PresentStatus, Presenter, Surface, Vsync, raw_window,
};
pub use self::query::OcclusionQuery;
pub use self::shared::Gpu;
pub use self::software::Damage;
pub use self::target::{ColorTarget, Target};
pub use wgpu::rwh as window_handle;
