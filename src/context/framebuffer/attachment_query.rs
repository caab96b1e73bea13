//! Asking what a framebuffer has at one of its places.

use super::Config;
use super::object::{Attached, Description};
use crate::context::Context;
use crate::gl::enums::AttachmentQuery::{self, *};
use crate::gl::enums::{AttachmentPoint, FramebufferTarget, GlEnum, InternalFormat, TextureTarget};
use crate::gl::fault::{GlError, InvalidOperation, Outcome, Refusable, require};
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, constants as c};
use crate::texel::{BaseFormat, Precision};

/// The format of one of a drawable's buffers, if it has that.
fn own_format(config: Config, point: AttachmentPoint) -> Outcome<Option<InternalFormat>> {
    let color = match (config.srgb_capable, config.alpha) {
        (true, true) => InternalFormat::Srgb8Alpha8,
        (true, false) => InternalFormat::Srgb8,
        (false, true) => InternalFormat::Rgba8,
        (false, false) => InternalFormat::Rgb8,
    };
    match point {
        AttachmentPoint::FrontLeft => Ok(Some(color)),
        AttachmentPoint::BackLeft => Ok(config.double_buffered.then_some(color)),
        AttachmentPoint::FrontRight | AttachmentPoint::BackRight => Ok(None),
        AttachmentPoint::OwnDepth => Ok(config.depth.then_some(InternalFormat::DepthComponent24)),
        AttachmentPoint::OwnStencil => Ok(config.stencil.then_some(InternalFormat::StencilIndex8)),
        _ => Err(InvalidOperation.because("no framebuffer object is bound")),
    }
}

fn of_nothing(query: AttachmentQuery) -> Outcome<u32> {
    require(matches!(query, ObjectType | ObjectName), InvalidOperation, "nothing is attached").map(|()| c::NONE)
}

impl Context {
    /// The properties that come from an image's format. One that is empty has none of its components.
    fn of_image(&self, image: Option<Description>, point: AttachmentPoint, query: AttachmentQuery) -> Outcome<u32> {
        let format = image.map(|image| image.format);
        let is_index =
            point == AttachmentPoint::Stencil || format.is_some_and(|format| format.base() == BaseFormat::Stencil);
        Ok(match query {
            RedSize | GreenSize | BlueSize | AlphaSize | DepthSize | StencilSize => {
                image.map_or(0, |image| image.bits(self.gpu())[query as usize - RedSize as usize])
            }
            ComponentType if is_index => c::INDEX,
            ComponentType => {
                format.map_or(c::NONE, |format| if format.is_float() { c::FLOAT } else { c::UNSIGNED_NORMALIZED })
            }
            ColorEncoding if format.is_some_and(|format| format.texel_format().precision == Precision::Srgb) => c::SRGB,
            ColorEncoding => c::LINEAR,
            _ => return Err(query.refused("what is attached has no such property")),
        })
    }

    fn of_attached(&self, attached: &Attached, point: AttachmentPoint, query: AttachmentQuery) -> Outcome<u32> {
        match (attached, query) {
            (Attached::Renderbuffer(_), ObjectType) => Ok(c::RENDERBUFFER),
            (Attached::Renderbuffer(renderbuffer), ObjectName) => Ok(renderbuffer.name()),
            (Attached::Texture { .. }, ObjectType) => Ok(c::TEXTURE),
            (Attached::Texture { texture, .. }, ObjectName) => Ok(texture.name()),
            (Attached::Texture { level, .. }, TextureLevel) => Ok(*level),
            (Attached::Texture { slice, .. }, Texture3DZoffset) => Ok(*slice),
            (Attached::Texture { target, .. }, TextureCubeMapFace) => {
                Ok(if target.texture() == TextureTarget::CubeMap { target.to_gl() } else { 0 })
            }
            _ => self.of_image(attached.describe(), point, query),
        }
    }

    /// A property of what is attached at a point.
    #[doc(alias = "glGetFramebufferAttachmentParameterivEXT")]
    pub fn get_framebuffer_attachment_parameter(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        query: AttachmentQuery,
    ) -> Result<Value, GlError> {
        let number = self.query(Command::GetFramebufferAttachmentParameter, |gl| {
            let Ok(object) = gl.framebuffers.object(target) else {
                let config = gl.framebuffers.drawable(target.roles().start).ok().map(|drawable| drawable.lock().config);
                return match own_format(config.unwrap_or_default(), point)?.filter(|_| config.is_some()) {
                    None => of_nothing(query),
                    Some(_) if query == ObjectType => Ok(c::FRAMEBUFFER_DEFAULT),
                    Some(format) => gl.of_image(Some(Description { size: [1; 2], format, samples: 1 }), point, query),
                };
            };
            let attached = &object.lock().attached[point.places()?];
            require(attached.first() == attached.last(), InvalidOperation, "depth and stencil are two images")?;
            attached[0].as_ref().map_or_else(|| of_nothing(query), |attached| gl.of_attached(attached, point, query))
        });
        number.map(ToValue::to_value)
    }
}
