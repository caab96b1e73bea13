//! The buffers that a batch draws to.

use smallvec::SmallVec;

use super::image::{Attachment, BlitRegion, Blitter};
use crate::gl::fault::Outcome;
use crate::texel::TexelFormat;

#[derive(Clone, Debug, PartialEq)]
pub struct ColorTarget {
    pub image: Attachment,
    /// What GL sees of it. The device may hold more channels, and more bits.
    pub seen: TexelFormat,
    /// Which of a fragment's colours it takes.
    pub output: u8,
}

/// All have at least this size, and one sample count.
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

impl Blitter {
    /// The same from an image for depth and one for stencil, to whichever of the two a target has.
    pub fn copy_to_depth_stencil(
        &self,
        sources: [Option<&Attachment>; 2],
        target: &Target,
        region: BlitRegion,
        stencil_mask: u8,
    ) -> Outcome {
        let (depth, stencil) = (sources[0].zip(target.depth.as_ref()), sources[1].zip(target.stencil.as_ref()));
        let copy = |images: Option<(&Attachment, &Attachment)>, depth, mask| {
            images.map_or(Ok(()), |(from, to)| self.copy_depth_stencil(from, to, region, depth, mask))
        };
        if depth == stencil {
            return copy(depth, true, stencil_mask);
        }
        copy(depth, true, 0).and_then(|()| copy(stencil, false, stencil_mask))
    }
}
