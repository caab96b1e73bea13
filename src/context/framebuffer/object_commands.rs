//! Making framebuffer objects, and attaching images to them.

use super::object::Attached;
use super::{Bindings, DRAW, Framebuffer, READ};
use crate::context::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::*;
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, require};
use crate::object::Object;
use crate::texture::Texture;

impl FramebufferTarget {
    pub(super) fn roles(self) -> std::ops::Range<usize> {
        match self {
            Self::Framebuffer => DRAW..READ + 1,
            Self::Draw => DRAW..READ,
            Self::Read => READ..READ + 1,
        }
    }
}

impl Bindings {
    pub(super) fn object(&self, target: FramebufferTarget) -> Outcome<&Object<Framebuffer>> {
        self.objects[target.roles().start].as_ref().ok_or(InvalidOperation.because("no framebuffer object is bound"))
    }

    /// An image that is deleted leaves the bound framebuffers.
    pub(super) fn detach(&self, is_deleted: impl Fn(&Attached) -> bool) {
        for object in self.objects.iter().flatten() {
            object.lock().attached.iter_mut().for_each(|place| drop(place.take_if(|attached| is_deleted(attached))));
        }
    }

    pub fn detach_texture(&self, deleted: &Object<Texture>) {
        self.detach(|attached| matches!(attached, Attached::Texture { texture, .. } if texture == deleted));
    }
}

impl Context {
    pub(super) fn change_framebuffers(&mut self, command: Command, change: impl FnOnce(&mut Self) -> Outcome) {
        self.engine.mark_dirty(Dirty::TARGET);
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

    /// Whether the bound framebuffer is complete.
    #[doc(alias = "glCheckFramebufferStatusEXT")]
    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> Result<FramebufferStatus, GlError> {
        self.query(Command::CheckFramebufferStatus, |gl| {
            Ok(match gl.framebuffers.object(target) {
                Ok(object) => object.lock().check(gl.gpu()).err().unwrap_or(FramebufferStatus::Complete),
                Err(_) if gl.framebuffers.drawables.is_none() => FramebufferStatus::Undefined,
                Err(_) => FramebufferStatus::Complete,
            })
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
            gl.framebuffers.object(target)?.lock().attached[point.places()?].fill(attached.transpose()?);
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

    /// The same as [`framebuffer_texture_3d`](Self::framebuffer_texture_3d), since no other texture has layers.
    #[doc(alias = "glFramebufferTextureLayer")]
    pub fn framebuffer_texture_layer(
        &mut self,
        target: FramebufferTarget,
        point: AttachmentPoint,
        name: u32,
        level: u32,
        layer: u32,
    ) {
        self.attach_texture(3, target, point, ImageTarget::Texture3D, name, level, layer);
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
            gl.framebuffers.object(target)?.lock().attached[point.places()?]
                .fill(renderbuffer.map(Attached::Renderbuffer));
            Ok(())
        });
    }
}
