//! Where the texels of an image are kept.

use std::sync::Arc;

use super::s3tc::Blocks;
use crate::gpu::{LayerPosition, TextureLayer};
use crate::texel::Texels;

/// An image's texels on the host.
#[derive(Debug)]
pub(super) enum Contents {
    Texels(Texels),
    Blocks(Blocks),
}

/// An image's place in a layer on the device.
#[derive(Clone, Debug)]
pub(super) struct LayerImage {
    pub layer: Arc<TextureLayer>,
    pub level: u32,
    pub face: u32,
}

impl LayerImage {
    pub fn slice(&self, slice: u32) -> LayerPosition<'_> {
        LayerPosition { layer: &self.layer, level: self.level, origin: [0, 0, self.face + slice] }
    }
}

#[derive(Debug)]
pub(super) enum Home {
    Host(Contents),
    Device(LayerImage),
}

impl Home {
    pub fn host(&self) -> &Contents {
        let Self::Host(contents) = self else { unreachable!("the image has been restored") };
        contents
    }

    pub fn host_mut(&mut self) -> &mut Contents {
        let Self::Host(contents) = self else { unreachable!("the image has been restored") };
        contents
    }
}
