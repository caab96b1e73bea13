//! Framebuffer objects and renderbuffers, and when a framebuffer is complete (ARB_framebuffer_object, section 4.4.4).

use std::ops::Range;

use crate::batch::Batcher;
use crate::draw::BufferFormat;
use crate::gl::enums::{AttachmentPoint, ColorBuffer, FramebufferStatus, GlEnum, ImageTarget, InternalFormat};
use crate::gl::fault::{InvalidFramebufferOperation, Outcome, Refusable, require};
use crate::gl::limits::COLOR_ATTACHMENTS;
use crate::gpu::{Attachment, ColorTarget, Gpu, Target};
use crate::object::Object;
use crate::state::DrawBuffers;
use crate::texel::Precision;
use crate::texture::Texture;

const DEPTH: usize = COLOR_ATTACHMENTS;
const STENCIL: usize = DEPTH + 1;

impl ColorBuffer {
    pub(super) fn attachment(self) -> Option<usize> {
        (self as usize).checked_sub(Self::ColorAttachment0 as usize)
    }
}

impl AttachmentPoint {
    pub(super) fn places(self) -> Outcome<Range<usize>> {
        match (self, self.to_gl().wrapping_sub(Self::Color0.to_gl()) as usize) {
            (_, color @ ..COLOR_ATTACHMENTS) => Ok(color..color + 1),
            (Self::Depth, _) => Ok(DEPTH..STENCIL),
            (Self::Stencil, _) => Ok(STENCIL..STENCIL + 1),
            (Self::DepthStencil, _) => Ok(DEPTH..STENCIL + 1),
            _ => Err(self.refused("a framebuffer object has no such place")),
        }
    }
}

/// What a framebuffer sees of an image.
#[derive(Clone, Copy)]
pub(super) struct Description {
    pub size: [u32; 2],
    pub format: InternalFormat,
    pub samples: u32,
}

impl Description {
    /// The bits of red, green, blue, alpha, depth and stencil.
    pub fn bits(&self, gpu: &Gpu) -> [u32; 6] {
        let (base, bits) = (self.format.base(), self.format.drawn_bits(gpu, self.samples));
        let [_, has_green, has_blue] = base.has_rgb();
        let [red, green, blue, alpha, depth] =
            [base.has_color(), has_green, has_blue, base.has_alpha(), base.has_depth()]
                .map(|has| u32::from(has) * bits);
        [red, green, blue, alpha, depth, u32::from(base.has_stencil()) * 8]
    }
}

pub(in crate::context) struct Renderbuffer {
    pub(super) description: Description,
    /// Absent while the size is zero.
    pub storage: Option<Attachment>,
}

impl Default for Renderbuffer {
    fn default() -> Self {
        Self { description: Description { size: [0; 2], format: InternalFormat::Rgba, samples: 1 }, storage: None }
    }
}

#[derive(Clone, PartialEq)]
pub(in crate::context) enum Attached {
    Texture { texture: Object<Texture>, target: ImageTarget, level: u32, slice: u32 },
    Renderbuffer(Object<Renderbuffer>),
}

impl Attached {
    /// Absent unless the image exists and is not empty.
    pub(super) fn describe(&self) -> Option<Description> {
        let description = match self {
            Self::Renderbuffer(renderbuffer) => renderbuffer.lock().description,
            Self::Texture { texture, target: ImageTarget::Multisample2D, .. } => {
                let (format, image) = texture.lock().multisampled.clone()?;
                Description { size: image.size(), format, samples: image.samples() }
            }
            Self::Texture { texture, target, level, slice } => {
                let shape = texture.lock().image(target.face(), *level as usize)?.shape;
                let size = [shape.size[0], shape.size[1]];
                (*slice < shape.size[2]).then_some(Description { size, format: shape.format, samples: 1 })?
            }
        };
        (!description.size.contains(&0)).then_some(description)
    }

    fn storage(&self, batcher: &mut Batcher) -> Outcome<Option<Attachment>> {
        match self {
            Self::Renderbuffer(renderbuffer) => Ok(renderbuffer.lock().storage.clone()),
            Self::Texture { texture, target: ImageTarget::Multisample2D, .. } => {
                Ok(texture.lock().multisampled.clone().map(|(_, image)| image))
            }
            Self::Texture { texture, target, level, slice } => texture
                .lock()
                .image_mut(target.face(), *level as usize)
                .map(|image| image.attachment(batcher, *slice))
                .transpose(),
        }
    }
}

pub(in crate::context) struct Framebuffer {
    pub attached: [Option<Attached>; STENCIL + 1],
    /// The draw buffers, and the read buffer as the only one.
    pub buffers: [DrawBuffers; 2],
}

impl Default for Framebuffer {
    fn default() -> Self {
        Self { attached: Default::default(), buffers: [DrawBuffers::only(ColorBuffer::ColorAttachment0); 2] }
    }
}

impl Framebuffer {
    fn describe(&self, place: usize) -> Option<Description> {
        self.attached[place].as_ref()?.describe()
    }

    /// The size and the samples of a complete framebuffer, or why it is not complete. A draw or read buffer with nothing
    /// attached is no fault, as from OpenGL 4.1 on: programs rely on that.
    pub fn check(&self, gpu: &Gpu) -> Result<([u32; 2], u32), FramebufferStatus> {
        let ensure = |condition: bool, status| if condition { Ok(()) } else { Err(status) };
        let mut images = smallvec::SmallVec::<[_; STENCIL + 1]>::new();
        for place in (0..self.attached.len()).filter(|&place| self.attached[place].is_some()) {
            let image = self.describe(place).ok_or(FramebufferStatus::IncompleteAttachment)?;
            let is_renderable = match place {
                DEPTH => image.format.base().has_depth(),
                STENCIL => image.format.base().has_stencil(),
                _ => image.format.base().is_color() && image.format.can_be_drawn(),
            };
            ensure(is_renderable, FramebufferStatus::IncompleteAttachment)?;
            images.push(image);
        }
        let samples = images.first().ok_or(FramebufferStatus::MissingAttachment)?.samples;
        ensure(images.iter().all(|image| image.samples == samples), FramebufferStatus::IncompleteMultisample)?;
        // wgpu has no image larger than a texture without its border.
        ensure(
            images.iter().flat_map(|image| image.size).all(|side| side <= gpu.limits.size),
            FramebufferStatus::Unsupported,
        )?;
        Ok(([0, 1].map(|axis| images.iter().map(|image| image.size[axis]).min().unwrap_or(0)), samples))
    }

    pub fn format(&self, gpu: &Gpu, buffers: DrawBuffers) -> BufferFormat {
        let color = |place| Some(self.describe(place)?.format.texel_format()).filter(|color| color.base.is_color());
        let chosen = buffers.0.into_iter().filter_map(ColorBuffer::attachment).filter_map(color);
        let bits = |place, component: usize| self.describe(place).map_or(0, |image| image.bits(gpu)[component]);
        BufferFormat {
            color: chosen.rev().max_by_key(|color| color.precision).or_else(|| (0..COLOR_ATTACHMENTS).find_map(color)),
            depth_bits: bits(DEPTH, 4),
            stencil: bits(STENCIL, 5) > 0,
            accum: false,
            multisample: (0..self.attached.len())
                .find_map(|place| self.describe(place))
                .is_some_and(|image| image.samples > 1),
        }
    }

    pub fn has_float_depths(&self) -> bool {
        self.describe(DEPTH).is_some_and(|image| image.format.is_float())
    }

    /// `is_srgb_on` is the switch `GL_FRAMEBUFFER_SRGB`.
    pub fn target(
        &self,
        batcher: &mut Batcher,
        buffers: DrawBuffers,
        is_srgb_on: bool,
    ) -> Outcome<(Target, BufferFormat)> {
        const INCOMPLETE: &str = "the framebuffer is not complete";
        let (size, samples) = self.check(&batcher.gpu).map_err(|_| InvalidFramebufferOperation.because(INCOMPLETE))?;
        let mut storage = |place: usize| -> Outcome<Option<Attachment>> {
            let image = self.attached[place].as_ref().map_or(Ok(None), |attached| attached.storage(batcher))?;
            // Another thread may have changed it since the check.
            let fits =
                |image: &Attachment| (0..2).all(|axis| image.size()[axis] >= size[axis]) && image.samples() == samples;
            require(image.iter().all(fits), InvalidFramebufferOperation, INCOMPLETE).map(|()| image)
        };
        let mut target =
            Target { size, colors: Default::default(), depth: storage(DEPTH)?, stencil: storage(STENCIL)? };
        for (output, place) in (0..).zip(buffers.0).filter_map(|(output, buffer)| Some((output, buffer.attachment()?)))
        {
            // An image in two places is drawn to once.
            if let Some((image, seen)) = storage(place)?.filter(|image| !target.has(image)).zip(self.describe(place)) {
                let seen = seen.format.texel_format();
                let encodes_srgb = is_srgb_on && seen.precision == Precision::Srgb;
                target.colors.push(ColorTarget { image, seen, output, encodes_srgb });
            }
        }
        Ok((target, self.format(&batcher.gpu, buffers)))
    }
}
