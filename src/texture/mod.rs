//! Texture objects (section 3.8). An image starts on the host. When a draw first samples the texture, its levels are gathered
//! in one layer on the device, and the host keeps its copy only if the program changes it.

mod change;
mod contents;
mod device_image;
mod eviction;
mod format;
mod host;
mod image;
mod mipmap;
mod palette;
mod params;
mod s3tc;
mod sampled;
mod sampling;
mod shape;

use std::ops::RangeInclusive;
use std::sync::Arc;

use self::device_image::DeviceImage;
pub use self::host::{HostSampler, LevelOfDetail};
pub use self::image::Image;
pub use self::palette::Palette;
pub use self::params::Params;
pub use self::sampled::SampledTexture;
pub use self::shape::{ImageShape, Region};
use crate::gl::enums::{InternalFormat, TextureTarget};
use crate::gl::limits::{self, TEXTURE_LEVELS};
use crate::gpu::Attachment;

#[derive(Debug)]
pub struct Texture {
    pub target: TextureTarget,
    params: Params,
    pub palette: Option<Arc<Palette>>,
    /// Level by level, and within a level face by face.
    images: Vec<Option<Image>>,
    /// A multisampled texture has this in place of `images`.
    pub multisampled: Option<(InternalFormat, Attachment)>,
    /// The result of [`Self::chain`], until something that it depends on changes.
    checked: Option<Option<MipChain>>,
    device_image: Option<DeviceImage>,
    /// The result of [`Self::sampled`], until an image or a parameter changes.
    ready: Option<Arc<SampledTexture>>,
    /// Whether `ready` has the parameters of a sampler object.
    is_ready_for_sampler: bool,
    /// Whether the sampled images are drawn to or have a palette, and so may change without the texture being told.
    is_changeable: bool,
    /// Whether an image has changed since the device first had it. The host then keeps its copies.
    is_dynamic: bool,
}

/// The levels from the base level on that fit together.
#[derive(Clone, Debug, PartialEq)]
struct MipChain {
    base: ImageShape,
    levels: RangeInclusive<usize>,
    /// Whether these are all the levels that mipmapping needs.
    is_whole: bool,
}

impl TextureTarget {
    /// The greatest side of level 0, without its border.
    pub(crate) fn max_size(self) -> u32 {
        match self {
            Self::Texture3D => limits::TEXTURE_3D_SIZE,
            _ => limits::SIZE,
        }
    }

    pub(crate) fn max_level(self) -> u32 {
        if matches!(self, Self::Rectangle | Self::Multisample2D) { 0 } else { self.max_size().ilog2() }
    }
}

impl Texture {
    pub fn new(target: TextureTarget) -> Self {
        Self {
            target,
            params: Params::new(target),
            palette: None,
            images: Vec::new(),
            multisampled: None,
            checked: None,
            device_image: None,
            ready: None,
            is_ready_for_sampler: false,
            is_changeable: false,
            is_dynamic: false,
        }
    }

    pub fn params(&self) -> &Params {
        &self.params
    }

    pub fn set_params(&mut self, params: Params) {
        if (params.base_level, params.max_level) != (self.params.base_level, self.params.max_level) {
            self.checked = None;
        }
        if std::mem::replace(&mut self.params, params) != params {
            self.ready = None;
        }
    }

    pub fn image(&self, face: usize, level: usize) -> Option<&Image> {
        self.images.get(level.min(TEXTURE_LEVELS) * self.target.faces() + face)?.as_ref()
    }

    pub fn image_mut(&mut self, face: usize, level: usize) -> Option<&mut Image> {
        self.ready = None;
        self.images.get_mut(level.min(TEXTURE_LEVELS) * self.target.faces() + face)?.as_mut()
    }

    /// The levels that mipmapping uses when the base level has this shape (section 3.8.8).
    fn mipmap_levels(&self, base: &ImageShape) -> RangeInclusive<usize> {
        let first = self.params.base_level;
        let last = first + base.inner().into_iter().max().unwrap_or(1).max(1).ilog2();
        first as usize..=last.min(self.params.max_level).min(self.target.max_level()) as usize
    }

    /// Whether every face has an image of this shape at `level`.
    fn has_level(&self, level: usize, shape: &ImageShape) -> bool {
        (0..self.target.faces()).all(|face| self.image(face, level).is_some_and(|image| image.shape.matches(shape)))
    }

    /// The base level's shape, if it is not empty and, for a cube map, is that of every face.
    pub fn base_shape(&self) -> Option<ImageShape> {
        let level = self.params.base_level as usize;
        self.image(0, level)
            .map(|image| image.shape)
            .filter(|base| !base.inner().contains(&0) && self.has_level(level, base))
    }

    /// Section 3.8.10.
    fn chain(&mut self) -> Option<&MipChain> {
        if self.checked.is_none() {
            self.checked = Some(self.base_shape().map(|base| {
                let (first, wanted) = (self.params.base_level as usize, self.mipmap_levels(&base));
                let is_whole = !wanted.is_empty()
                    && wanted.clone().all(|level| self.has_level(level, &base.reduced(level - first)));
                MipChain { base, levels: if is_whole { wanted } else { first..=first }, is_whole }
            }));
        }
        self.checked.as_ref()?.as_ref()
    }
}
