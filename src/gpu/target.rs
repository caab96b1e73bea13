//! The buffers that a batch draws to.

use smallvec::SmallVec;

use super::image::Attachment;
use crate::texel::TexelFormat;

#[derive(Clone, Debug, PartialEq)]
pub struct ColorTarget {
    pub image: Attachment,
    /// The format that GL sees. The device may hold more channels, and more bits.
    pub seen: TexelFormat,
    /// Which of the fragment stage's colour outputs is written here.
    pub output: u8,
    /// Whether colours are linear until they are stored as sRGB. The image has four bytes a pixel.
    pub encodes_srgb: bool,
}

/// The attachments of a batch. All have at least `size`, and the same sample count.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Target {
    pub size: [u32; 2],
    pub colors: SmallVec<[ColorTarget; 2]>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
}

impl Target {
    pub fn images(&self) -> impl Iterator<Item = &Attachment> {
        self.colors.iter().map(|color| &color.image).chain(&self.depth).chain(&self.stencil)
    }

    pub fn is_empty(&self) -> bool {
        self.images().next().is_none()
    }

    pub fn has(&self, image: &Attachment) -> bool {
        self.images().any(|each| each == image)
    }

    pub fn encodes_srgb(&self) -> bool {
        self.colors.iter().any(|color| color.encodes_srgb)
    }

    pub fn samples(&self) -> u32 {
        self.images().next().map_or(1, Attachment::samples)
    }
}

impl ColorTarget {
    /// The format of [`Self::view_for_writing`].
    pub(super) fn format(&self) -> wgpu::TextureFormat {
        if self.encodes_srgb { self.image.format().add_srgb_suffix() } else { self.image.format() }
    }

    pub(super) fn view_for_writing(&self) -> &wgpu::TextureView {
        if self.encodes_srgb { self.image.srgb_view_for_writing() } else { self.image.view_for_writing() }
    }
}
