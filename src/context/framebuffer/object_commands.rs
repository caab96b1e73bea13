//! The commands of EXT_framebuffer_object.

use super::object::Attached;
use super::{Bindings, DRAW, Framebuffer, READ, Renderbuffer};
use crate::context::{Context, Dirty};
use crate::gl::enums::*;
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, Refusable, accept, require};
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, constants, limits};
use crate::gpu::Attachment;
use crate::object::Object;
use crate::texel::BaseFormat;
use crate::texture::Texture;

impl FramebufferTarget {
    fn roles(self) -> std::ops::Range<usize> {
        match self {
            Self::Framebuffer => DRAW..READ + 1,
            Self::Draw => DRAW..READ,
            Self::Read => READ..READ + 1,
        }
    }
}

impl Bindings {
    fn object(&self, target: FramebufferTarget) -> Outcome<&Object<Framebuffer>> {
        self.objects[target.roles().start].as_ref().ok_or(InvalidOperation.because("no framebuffer object is bound"))
    }

    fn bound_renderbuffer(&self) -> Outcome<&Object<Renderbuffer>> {
        self.renderbuffer.as_ref().ok_or(InvalidOperation.because("no renderbuffer is bound"))
    }

    /// An image that is deleted leaves the bound framebuffers.
    fn detach(&self, is_deleted: impl Fn(&Attached) -> bool) {
        for object in self.objects.iter().flatten() {
            object.lock().attached.iter_mut().for_each(|place| drop(place.take_if(|attached| is_deleted(attached))));
        }
    }

    pub fn detach_texture(&self, deleted: &Object<Texture>) {
        self.detach(|attached| matches!(attached, Attached::Texture { texture, .. } if texture == deleted));
    }
}

impl Context {
    fn change_framebuffers(&mut self, command: Command, change: impl FnOnce(&mut Self) -> Outcome) {
        self.engine.notice(Dirty::TARGET);
        self.execute(command, change);
    }

    /// Reserves names for framebuffer objects.
    #[doc(alias = "glGenFramebuffersEXT")]
    pub fn gen_framebuffers(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenFramebuffers, |gl| gl.shared.framebuffers.lock().generate(count))
    }

    /// Deletes framebuffer objects, and unbinds them in this context.
    #[doc(alias = "glDeleteFramebuffersEXT")]
    pub fn delete_framebuffers(&mut self, names: &[u32]) {
        self.change_framebuffers(Command::DeleteFramebuffers, |gl| {
            for deleted in names.iter().filter_map(|&name| gl.shared.framebuffers.lock().remove(name)) {
                gl.framebuffers.objects.iter_mut().for_each(|binding| drop(binding.take_if(|bound| *bound == deleted)));
            }
            Ok(())
        });
    }

    /// Whether `name` is a framebuffer object's.
    #[doc(alias = "glIsFramebufferEXT")]
    pub fn is_framebuffer(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsFramebuffer, |gl| Ok(gl.shared.framebuffers.lock().get(name).is_some()))
    }

    /// Binds a framebuffer object, making it if it is new; or with 0, the context's own framebuffer.
    #[doc(alias = "glBindFramebufferEXT")]
    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, name: u32) {
        self.change_framebuffers(Command::BindFramebuffer, |gl| {
            gl.framebuffers.objects[target.roles()]
                .fill(gl.shared.framebuffers.lock().bind(name, Framebuffer::default));
            Ok(())
        });
    }

    /// Whether the bound framebuffer is complete. Depth and stencil must come from one image, or it is unsupported.
    #[doc(alias = "glCheckFramebufferStatusEXT")]
    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> Result<FramebufferStatus, GlError> {
        self.query(Command::CheckFramebufferStatus, |gl| {
            Ok(gl
                .framebuffers
                .object(target)
                .ok()
                .and_then(|object| object.lock().check().err())
                .unwrap_or(FramebufferStatus::Complete))
        })
    }

    fn attach_texture(
        &mut self,
        dimensions: usize,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        name: u32,
        level: u32,
        slice: u32,
    ) {
        let command = [Command::FramebufferTexture1D, Command::FramebufferTexture2D, Command::FramebufferTexture3D]
            [dimensions - 1];
        self.change_framebuffers(command, |gl| {
            let attached = (name != 0).then(|| {
                let texture =
                    gl.shared.textures.lock().get(name).ok_or(InvalidOperation.because("there is no such texture"))?;
                let kind = texture.lock().target;
                require(
                    image.texture() == kind && kind.dimensions() == dimensions && !image.is_proxy(),
                    InvalidOperation,
                    "the texture is of another kind",
                )?;
                require(
                    level <= kind.max_level() && slice < kind.max_size(),
                    InvalidValue,
                    "no texture has that level or slice",
                )?;
                Ok(Attached::Texture { texture, target: image, level, slice })
            });
            gl.framebuffers.object(target)?.lock().attached[point as usize] = attached.transpose()?;
            Ok(())
        });
    }

    /// Attaches a level of a 1D texture; or with the name 0, nothing.
    #[doc(alias = "glFramebufferTexture1DEXT")]
    pub fn framebuffer_texture_1d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        name: u32,
        level: u32,
    ) {
        self.attach_texture(1, target, point, image, name, level, 0);
    }

    /// Attaches a level of a 2D or rectangle texture or of a cube map's face; or with the name 0, nothing.
    #[doc(alias = "glFramebufferTexture2DEXT")]
    pub fn framebuffer_texture_2d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        name: u32,
        level: u32,
    ) {
        self.attach_texture(2, target, point, image, name, level, 0);
    }

    /// Attaches a slice of a level of a 3D texture; or with the name 0, nothing.
    #[doc(alias = "glFramebufferTexture3DEXT")]
    pub fn framebuffer_texture_3d(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        image: ImageTarget,
        name: u32,
        level: u32,
        slice: u32,
    ) {
        self.attach_texture(3, target, point, image, name, level, slice);
    }

    /// Attaches a renderbuffer; or with the name 0, nothing.
    #[doc(alias = "glFramebufferRenderbufferEXT")]
    pub fn framebuffer_renderbuffer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        kind: RenderbufferTarget,
        name: u32,
    ) {
        let RenderbufferTarget::Renderbuffer = kind;
        self.change_framebuffers(Command::FramebufferRenderbuffer, |gl| {
            let renderbuffer = gl.shared.renderbuffers.lock().get(name);
            require(name == 0 || renderbuffer.is_some(), InvalidOperation, "there is no such renderbuffer")?;
            gl.framebuffers.object(target)?.lock().attached[point as usize] = renderbuffer.map(Attached::Renderbuffer);
            Ok(())
        });
    }

    /// A property of what is attached at a point.
    #[doc(alias = "glGetFramebufferAttachmentParameterivEXT")]
    pub fn get_framebuffer_attachment_parameter(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        query: AttachmentQuery,
    ) -> Result<Value, GlError> {
        use AttachmentQuery::*;
        self.query(Command::GetFramebufferAttachmentParameter, |gl| {
            let number = match (&gl.framebuffers.object(target)?.lock().attached[point as usize], query) {
                (None, ObjectType) => constants::NONE,
                (Some(Attached::Renderbuffer(_)), ObjectType) => constants::RENDERBUFFER_EXT,
                (Some(Attached::Renderbuffer(renderbuffer)), ObjectName) => renderbuffer.name(),
                (Some(Attached::Texture { texture, target, level, slice }), _) => match query {
                    ObjectType => constants::TEXTURE,
                    ObjectName => texture.name(),
                    TextureLevel => *level,
                    TextureCubeMapFace if target.texture() == TextureTarget::CubeMap => target.to_gl(),
                    TextureCubeMapFace => 0,
                    Texture3DZoffset => *slice,
                },
                _ => return Err(query.refused("what is attached has no such property")),
            };
            Ok(number.to_value())
        })
    }

    /// Reserves names for renderbuffers.
    #[doc(alias = "glGenRenderbuffersEXT")]
    pub fn gen_renderbuffers(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenRenderbuffers, |gl| gl.shared.renderbuffers.lock().generate(count))
    }

    /// Deletes renderbuffers, and detaches them from the bound framebuffers.
    #[doc(alias = "glDeleteRenderbuffersEXT")]
    pub fn delete_renderbuffers(&mut self, names: &[u32]) {
        self.change_framebuffers(Command::DeleteRenderbuffers, |gl| {
            for deleted in names.iter().filter_map(|&name| gl.shared.renderbuffers.lock().remove(name)) {
                gl.framebuffers.renderbuffer.take_if(|bound| *bound == deleted);
                gl.framebuffers
                    .detach(|attached| matches!(attached, Attached::Renderbuffer(buffer) if *buffer == deleted));
            }
            Ok(())
        });
    }

    /// Whether `name` is a renderbuffer's.
    #[doc(alias = "glIsRenderbufferEXT")]
    pub fn is_renderbuffer(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsRenderbuffer, |gl| Ok(gl.shared.renderbuffers.lock().get(name).is_some()))
    }

    /// Binds a renderbuffer, making it if it is new; or with 0, none.
    #[doc(alias = "glBindRenderbufferEXT")]
    pub fn bind_renderbuffer(&mut self, target: RenderbufferTarget, name: u32) {
        let RenderbufferTarget::Renderbuffer = target;
        self.execute(Command::BindRenderbuffer, |gl| {
            gl.framebuffers.renderbuffer = gl.shared.renderbuffers.lock().bind(name, Renderbuffer::default);
            Ok(())
        });
    }

    /// Gives the bound renderbuffer new storage.
    #[doc(alias = "glRenderbufferStorageEXT")]
    pub fn renderbuffer_storage(
        &mut self,
        target: RenderbufferTarget,
        format: InternalFormat,
        width: u32,
        height: u32,
    ) {
        let (RenderbufferTarget::Renderbuffer, size) = (target, [width, height]);
        self.change_framebuffers(Command::RenderbufferStorage, |gl| {
            let is_plain = !format.is_component_count() && !format.is_s3tc() && format.resolved() == format;
            let is_renderable =
                !format.base().is_color() || matches!(format.base(), BaseFormat::Rgb | BaseFormat::Rgba);
            accept(is_plain && is_renderable, format, "the format cannot be drawn to")?;
            require(width.max(height) <= limits::SIZE, InvalidValue, "the renderbuffer is too large")?;
            let renderbuffer = gl.framebuffers.bound_renderbuffer()?;
            let storage = (!size.contains(&0))
                .then(|| Attachment::new(gl.gpu(), format.attachment_kind(), size, 1))
                .transpose()?;
            *renderbuffer.lock() = Renderbuffer { format, size, storage };
            Ok(())
        });
    }

    /// A property of the bound renderbuffer.
    #[doc(alias = "glGetRenderbufferParameterivEXT")]
    pub fn get_renderbuffer_parameter(
        &mut self,
        target: RenderbufferTarget,
        query: RenderbufferQuery,
    ) -> Result<Value, GlError> {
        let RenderbufferTarget::Renderbuffer = target;
        self.query(Command::GetRenderbufferParameter, |gl| {
            let buffer = gl.framebuffers.bound_renderbuffer()?.lock();
            let bits = |has: fn(BaseFormat) -> bool, bits: u32| {
                if buffer.storage.is_some() && has(buffer.format.base()) { bits } else { 0 }
            };
            let number = match query {
                RenderbufferQuery::Width => buffer.size[0],
                RenderbufferQuery::Height => buffer.size[1],
                RenderbufferQuery::InternalFormat => buffer.format.to_gl(),
                RenderbufferQuery::RedSize | RenderbufferQuery::GreenSize | RenderbufferQuery::BlueSize => {
                    bits(BaseFormat::has_color, buffer.format.bits())
                }
                RenderbufferQuery::AlphaSize => bits(BaseFormat::has_alpha, buffer.format.bits()),
                RenderbufferQuery::DepthSize => bits(BaseFormat::has_depth, buffer.format.bits()),
                RenderbufferQuery::StencilSize => bits(BaseFormat::has_stencil, 8),
            };
            Ok(number.to_value())
        })
    }
}
