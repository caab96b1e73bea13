//! The commands of renderbuffers.

use super::object::{Attached, Description};
use super::{Bindings, Renderbuffer};
use crate::context::Context;
use crate::gl::enums::{GlEnum, InternalFormat, RenderbufferQuery, RenderbufferTarget, TextureTarget};
use crate::gl::fault::{GlError, InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, limits};
use crate::gpu::Attachment;
use crate::object::Object;

impl Bindings {
    fn bound_renderbuffer(&self) -> Outcome<&Object<Renderbuffer>> {
        self.renderbuffer.as_ref().ok_or(InvalidOperation.because("no renderbuffer is bound"))
    }
}

impl Context {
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

    fn check_storage(&self, samples: u32, format: InternalFormat, size: [u32; 2]) -> Outcome {
        let is_plain = !format.is_component_count() && format.resolved() == format;
        accept(is_plain && format.can_be_drawn(), format, "the format cannot be drawn to")?;
        require(size.iter().all(|&side| side <= self.gpu().limits.size), InvalidValue, "the image is too large")?;
        require(samples <= limits::SAMPLES, InvalidValue, "a pixel has at most four samples")
    }

    fn new_storage(&self, Description { size, format, samples }: Description) -> Outcome<Option<Attachment>> {
        (!size.contains(&0)).then(|| Attachment::new(self.gpu(), format.attachment_kind(), size, samples)).transpose()
    }

    fn store_renderbuffer(&mut self, command: Command, samples: u32, format: InternalFormat, size: [u32; 2]) {
        self.change_framebuffers(command, |gl| {
            gl.check_storage(samples, format, size)?;
            let renderbuffer = gl.framebuffers.bound_renderbuffer()?;
            let description = Description { size, format, samples: if samples > 0 { limits::SAMPLES } else { 1 } };
            *renderbuffer.lock() = Renderbuffer { description, storage: gl.new_storage(description)? };
            Ok(())
        });
    }

    /// Gives the bound multisampled texture an image, which serves as a renderbuffer does. No shader can sample it. Any
    /// count from 1 to 4 gives four samples, whose places are always fixed.
    #[doc(alias = "glTexImage2DMultisample")]
    pub fn tex_image_2d_multisample(
        &mut self,
        target: TextureTarget,
        samples: u32,
        format: InternalFormat,
        width: u32,
        height: u32,
        _has_fixed_locations: bool,
    ) {
        self.change_framebuffers(Command::TexImage2DMultisample, |gl| {
            accept(target == TextureTarget::Multisample2D, target, "the texture is not multisampled")?;
            require(samples > 0, InvalidValue, "a pixel has no samples")?;
            require(samples <= limits::SAMPLES, InvalidOperation, "a pixel has at most four samples")?;
            gl.check_storage(samples, format, [width, height])?;
            let image = gl.new_storage(Description { size: [width, height], format, samples: limits::SAMPLES })?;
            gl.texture(target).lock().multisampled = image.map(|image| (format, image));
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
        let RenderbufferTarget::Renderbuffer = target;
        self.store_renderbuffer(Command::RenderbufferStorage, 0, format, [width, height]);
    }

    /// Like [`renderbuffer_storage`](Self::renderbuffer_storage). Any count from 1 to 4 gives four samples.
    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn renderbuffer_storage_multisample(
        &mut self,
        target: RenderbufferTarget,
        samples: u32,
        format: InternalFormat,
        width: u32,
        height: u32,
    ) {
        let RenderbufferTarget::Renderbuffer = target;
        self.store_renderbuffer(Command::RenderbufferStorageMultisample, samples, format, [width, height]);
    }

    /// A property of the bound renderbuffer.
    #[doc(alias = "glGetRenderbufferParameterivEXT")]
    pub fn get_renderbuffer_parameter(
        &mut self,
        target: RenderbufferTarget,
        query: RenderbufferQuery,
    ) -> Result<Value, GlError> {
        use RenderbufferQuery::*;
        let RenderbufferTarget::Renderbuffer = target;
        self.query(Command::GetRenderbufferParameter, |gl| {
            let image = gl.framebuffers.bound_renderbuffer()?.lock().description;
            let number = match query {
                Width => image.size[0],
                Height => image.size[1],
                InternalFormat => image.format.to_gl(),
                Samples if image.samples > 1 => image.samples,
                Samples => 0,
                _ if image.size.contains(&0) => 0,
                RedSize | GreenSize | BlueSize | AlphaSize | DepthSize | StencilSize => {
                    image.bits(gl.gpu())[query as usize - RedSize as usize]
                }
            };
            Ok(number.to_value())
        })
    }
}
