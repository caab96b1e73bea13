//! The command stream. Everything that a context asks of the device is one of these values, and they run in order.
//!
//! A command borrows its data, so that an upload is copied only once, into staging memory. A command that has a result
//! stores it through a reference.

use std::sync::Arc;

use glam::Vec4;

use super::batch::Batch;
use super::device::Fence;
use super::image::{Aspects, Attachment, BlitRegion, ExternalTexture, ReadMode, TextureLayer};
use super::mesh::{DeviceBuffer, DeviceMesh};
use super::present::{PresentRequest, PresentStatus, Surface};
use super::query::OcclusionQuery;
use crate::error::Error;
use crate::gl::rect::Rect;
use crate::texel::{Channels, Texels};

pub enum GpuCommand<'a> {
    /// Clears and draws. With `may_submit`, no command follows at once, so the device may as well start.
    Draw {
        batch: &'a Batch,
        may_submit: bool,
    },
    /// Fills a new mesh. `elements` are its indices or its quads.
    UploadMesh {
        mesh: &'a DeviceMesh,
        vertices: &'a [Vec4],
        elements: &'a [u8],
    },
    /// Writes whole words of a buffer, and maybe part of one more, whose other bytes become undefined.
    UploadBuffer {
        target: &'a Arc<DeviceBuffer>,
        offset: usize,
        bytes: &'a [u8],
    },
    /// Fills a new attachment with texels of its own format.
    UploadAttachment {
        target: &'a Attachment,
        texels: &'a Texels,
    },
    UploadLayer(LayerUpload<'a>),
    /// Copies between two layers of one format. `size` is in texels or blocks.
    CopyLayer {
        source: LayerPosition<'a>,
        target: LayerPosition<'a>,
        size: [u32; 2],
    },
    /// Waits for a layer's texels or blocks, and fills `bytes` with rows of `columns` each.
    ReadLayer {
        source: LayerPosition<'a>,
        columns: u32,
        bytes: &'a mut [u8],
    },
    /// Copies `rect` of an attachment to a texture's layer, converting it if need be.
    CopyToLayer {
        source: &'a Attachment,
        rect: Rect,
        target: LayerPosition<'a>,
    },
    Blit {
        source: &'a Attachment,
        target: &'a Attachment,
        region: BlitRegion,
        aspects: Aspects,
    },
    /// Copies the Rust caller's texture to an attachment.
    Import {
        source: ExternalTexture<'a>,
        target: &'a Attachment,
    },
    /// Copies an attachment to the Rust caller's texture, and submits.
    Export {
        source: &'a Attachment,
        target: ExternalTexture<'a>,
        channels: Channels,
    },
    /// Waits for `rect` of an attachment, which is stored from the bottom row up.
    Readback {
        source: &'a Attachment,
        rect: Rect,
        mode: ReadMode,
        texels: &'a mut Texels,
    },
    /// Stores the query's count, unless that is not ready and `waits` is false.
    QueryResult {
        query: &'a OcclusionQuery,
        waits: bool,
        samples: &'a mut Option<u64>,
    },
    /// Submits, and sets the fence to that submission.
    Fence(&'a mut Fence),
    /// Ends a frame, and shows it if there is a surface.
    Present {
        frame: PresentRequest<'a>,
        surface: Option<&'a mut (dyn Surface + 'static)>,
        status: &'a mut Result<PresentStatus, Error>,
    },
    /// Submits all earlier commands.
    Flush,
    /// Submits all earlier commands, and waits for them.
    Finish,
}

/// The corner of a rectangle in one mipmap level of a texture's layer.
#[derive(Clone, Copy)]
pub struct LayerPosition<'a> {
    pub layer: &'a Arc<TextureLayer>,
    pub level: u32,
    /// The third number is the slice or the face.
    pub origin: [u32; 3],
}

/// Rows of texels, or of compressed blocks, that lie `stride` bytes apart.
#[derive(Clone, Copy)]
pub struct LayerUpload<'a> {
    pub target: LayerPosition<'a>,
    /// In texels or blocks.
    pub size: [u32; 2],
    pub bytes: &'a [u8],
    pub stride: usize,
}

impl LayerUpload<'_> {
    pub fn row_bytes(&self) -> usize {
        self.target.layer.unit_bytes() * self.size[0] as usize
    }
}
