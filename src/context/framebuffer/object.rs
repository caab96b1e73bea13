//! Framebuffer objects and renderbuffers, and when a framebuffer is complete (EXT_framebuffer_object, section 4.4.4).

use crate::draw::BufferFormat;
use crate::gl::enums::{AttachmentPoint, ColorBuffer, FramebufferStatus, GlEnum, ImageTarget, InternalFormat};
use crate::gl::fault::{InvalidFramebufferOperation, Outcome, require};
use crate::gl::limits::COLOR_ATTACHMENTS;
use crate::gpu::{Attachment, Gpu, Target};
use crate::object::Object;
use crate::texel::BaseFormat;
use crate::texture::Texture;

const DEPTH: usize = AttachmentPoint::Depth as usize;
const STENCIL: usize = AttachmentPoint::Stencil as usize;

impl ColorBuffer {
    pub(super) fn attachment(self) -> Option<usize> {
        (self as usize).checked_sub(Self::ColorAttachment0 as usize)
    }
}

pub(in crate::context) struct Renderbuffer {
    pub format: InternalFormat,
    pub size: [u32; 2],
    /// Absent while the size is zero.
    pub storage: Option<Attachment>,
}

impl Default for Renderbuffer {
    fn default() -> Self {
        Self { format: InternalFormat::Rgba, size: [0; 2], storage: None }
    }
}

#[derive(Clone, PartialEq)]
pub(in crate::context) enum Attached {
    Texture { texture: Object<Texture>, target: ImageTarget, level: u32, slice: u32 },
    Renderbuffer(Object<Renderbuffer>),
}

impl Attached {
    /// The image's size and format, if it exists and is not empty.
    fn describe(&self) -> Option<([u32; 2], InternalFormat)> {
        let (size, format) = match self {
            Self::Renderbuffer(renderbuffer) => Some(renderbuffer.lock()).map(|buffer| (buffer.size, buffer.format))?,
            Self::Texture { texture, target, level, slice } => {
                let shape = texture
                    .lock()
                    .image(target.face(), *level as usize)
                    .map(|image| image.shape)
                    .filter(|shape| *slice < shape.size[2])?;
                ([shape.size[0], shape.size[1]], shape.format)
            }
        };
        (!size.contains(&0)).then_some((size, format))
    }

    fn storage(&self, gpu: &Gpu) -> Outcome<Option<Attachment>> {
        match self {
            Self::Renderbuffer(renderbuffer) => Ok(renderbuffer.lock().storage.clone()),
            Self::Texture { texture, target, level, slice } => texture
                .lock()
                .image_mut(target.face(), *level as usize)
                .map(|image| image.attachment(gpu, *slice))
                .transpose(),
        }
    }
}

pub(in crate::context) struct Framebuffer {
    pub attached: [Option<Attached>; AttachmentPoint::ALL.len()],
    /// The draw buffer and the read buffer.
    pub buffers: [ColorBuffer; 2],
}

impl Default for Framebuffer {
    fn default() -> Self {
        Self { attached: Default::default(), buffers: [ColorBuffer::ColorAttachment0; 2] }
    }
}

impl Framebuffer {
    /// The size of a complete framebuffer, or why it is not complete.
    pub fn check(&self) -> Result<[u32; 2], FramebufferStatus> {
        let ensure = |condition: bool, status| if condition { Ok(()) } else { Err(status) };
        let mut sizes = smallvec::SmallVec::<[_; 6]>::new();
        for (point, attached) in self.attached.iter().enumerate() {
            let Some(attached) = attached else { continue };
            let (size, format) = attached.describe().ok_or(FramebufferStatus::IncompleteAttachment)?;
            let is_renderable = match point {
                DEPTH => format.base().has_depth(),
                STENCIL => format.base().has_stencil(),
                _ => matches!(format.base(), BaseFormat::Rgb | BaseFormat::Rgba) && !format.is_s3tc(),
            };
            ensure(is_renderable, FramebufferStatus::IncompleteAttachment)?;
            sizes.push(size);
        }
        let size = *sizes.first().ok_or(FramebufferStatus::MissingAttachment)?;
        ensure(sizes.iter().all(|other| *other == size), FramebufferStatus::IncompleteDimensions)?;
        let mut formats = self.attached[..COLOR_ATTACHMENTS]
            .iter()
            .flatten()
            .filter_map(Attached::describe)
            .map(|(_, format)| format);
        ensure(
            formats.next().is_none_or(|first| formats.all(|other| other == first)),
            FramebufferStatus::IncompleteFormats,
        )?;
        // A draw or read buffer with nothing attached is no fault, as from OpenGL 4.1 on: programs rely on that.
        // wgpu has one attachment for depth and stencil, and none larger than a texture without its border.
        let are_apart = matches!(&self.attached[DEPTH..], [Some(depth), Some(stencil)] if depth != stencil);
        ensure(!are_apart && size.iter().all(|&side| side <= crate::gl::limits::SIZE), FramebufferStatus::Unsupported)?;
        Ok(size)
    }

    pub fn format(&self) -> BufferFormat {
        let format =
            |point: usize| self.attached[point].as_ref().and_then(Attached::describe).map(|(_, format)| format);
        BufferFormat {
            color: (0..COLOR_ATTACHMENTS).find_map(format).map(InternalFormat::texel_format),
            depth_bits: format(DEPTH).filter(|format| format.base().has_depth()).map_or(0, InternalFormat::bits),
            stencil: format(STENCIL).is_some_and(|format| format.base().has_stencil()),
            ..BufferFormat::default()
        }
    }

    pub fn target(&self, gpu: &Gpu, buffer: ColorBuffer) -> Outcome<(Target, BufferFormat)> {
        const INCOMPLETE: &str = "the framebuffer is not complete";
        let size = self.check().map_err(|_| InvalidFramebufferOperation.because(INCOMPLETE))?;
        let storage = |attached: Option<&Attached>| attached.map_or(Ok(None), |attached| attached.storage(gpu));
        let color = storage(buffer.attachment().and_then(|point| self.attached[point].as_ref()))?;
        let depth_stencil = storage(self.attached[DEPTH..].iter().flatten().next())?;
        // Another thread may have changed an image since the check.
        require(
            color.iter().chain(&depth_stencil).all(|image| image.size() == size),
            InvalidFramebufferOperation,
            INCOMPLETE,
        )?;
        Ok((Target { size, colors: color.into_iter().collect(), depth_stencil }, self.format()))
    }
}
