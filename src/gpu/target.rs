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

    pub fn samples(&self) -> u32 {
        self.images().next().map_or(1, Attachment::samples)
    }
}
