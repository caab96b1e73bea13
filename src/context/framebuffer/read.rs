//! Where pixels are read from (section 4.3.2).

use super::READ;
use crate::batch::Batcher;
use crate::context::Context;
use crate::gl::fault::{InvalidOperation, Outcome, require};
use crate::gl::leniency::Leniency;
use crate::gl::rect::Rect;
use crate::gpu::{Attachment, ReadMode};
use crate::pixel::Kind;
use crate::texel::{Channels, Precision, TexelFormat, Texels};

/// How pixels of a kind are kept on their way to or from a framebuffer whose colours have this precision.
pub fn texel_format(kind: Kind, precision: Precision) -> TexelFormat {
    match kind {
        Kind::Color | Kind::Index => TexelFormat::rgba(precision),
        Kind::Depth => TexelFormat::DEPTH,
        Kind::Stencil | Kind::DepthStencil => TexelFormat::DEPTH_STENCIL,
    }
}

/// The buffer that holds pixels of some kind.
pub struct ReadSource {
    pub image: Attachment,
    /// Present if depth and stencil are both wanted, and this is another image.
    pub stencil: Option<Attachment>,
    /// From what the image holds to what GL reads.
    pub channels: Channels,
    /// The framebuffer, which the image may reach past.
    pub bounds: Rect,
    format: TexelFormat,
    mode: ReadMode,
}

impl ReadSource {
    /// `rect` lies within the bounds.
    pub fn texels(&self, batcher: &mut Batcher, rect: Rect) -> Outcome<Texels> {
        let texels = batcher.read(&self.image, rect, self.mode)?;
        let Some(stencil) = &self.stencil else { return texels.converted(self.channels, self.format) };
        let indices = batcher.read(stencil, rect, ReadMode::WithStencil)?;
        Texels::collect(self.format, rect.area(), |index| texels.get(index).with_y(indices.get(index).y))
    }
}

impl Context {
    /// The kind of pixel that the colour buffer holds.
    pub(in crate::context) fn color_kind(&self) -> Kind {
        if self.config.indexed { Kind::Index } else { Kind::Color }
    }

    pub(in crate::context) fn read_source(&mut self, kind: Kind) -> Outcome<ReadSource> {
        let (target, format) = self.target(READ)?;
        let is_resolved = !format.multisample || self.framebuffers.objects[READ].is_none();
        let may_read = is_resolved || self.allows(Leniency::CopyFromSamples);
        require(may_read, InvalidOperation, "only a blit reads a multisampled framebuffer object")?;
        let image = match kind {
            Kind::Color | Kind::Index => target.colors.first().map(|color| color.image.clone()),
            Kind::Depth => target.depth,
            Kind::Stencil => target.stencil.clone(),
            Kind::DepthStencil => target.stencil.as_ref().and(target.depth),
        };
        let image = image.ok_or(InvalidOperation.because("there is no such buffer to read"))?;
        let stencil = target.stencil.filter(|stencil| kind == Kind::DepthStencil && *stencil != image);
        // Where the user has forced multisampling, the program may pick by colour, and must find no blend of two.
        let mode = match kind {
            Kind::Color if image.samples() > 1 && !format.multisample => ReadMode::FirstSample,
            _ => ReadMode::with_stencil_if(kind.has_stencil() && stencil.is_none()),
        };
        Ok(ReadSource {
            stencil,
            mode,
            image,
            channels: if kind == Kind::Color { format.channels() } else { Channels::RGBA },
            bounds: Rect::of_size(target.size),
            format: texel_format(kind, format.precision()),
        })
    }

    /// The part of `rect` that lies in the framebuffer, and its texels.
    pub(in crate::context) fn read_texels(&mut self, kind: Kind, rect: Rect) -> Outcome<(Rect, Texels)> {
        let source = self.read_source(kind)?;
        let rect = rect.intersect(source.bounds);
        Ok((rect, source.texels(&mut self.engine.batcher, rect)?))
    }
}
