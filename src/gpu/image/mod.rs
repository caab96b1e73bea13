//! Images on the device: attachments and the layers of texture arrays, and the copies between them and the host.

mod array_pool;
mod attachment;
mod blit;
mod copy;
mod depth;
mod export;
mod formats;
mod pass;
mod readback;
mod texture_array;

pub use self::array_pool::ArrayPool;
pub use self::attachment::{Attachment, AttachmentKind, Auxiliary, History, ReadMode, Version};
pub use self::blit::{BlitFilter, BlitRegion, Blitter, LONGEST_BY_AREA};
pub use self::copy::Aspects;
pub use self::export::ExternalTexture;
pub use self::formats::{Depth24, LayerFormat};
pub use self::pass::{Clear, Pass, set_scissor, wgpu_color};
pub use self::readback::Readback;
pub use self::texture_array::{DROPPED_ARRAYS, LayerShape, TextureArray, TextureLayer, ViewKind};
