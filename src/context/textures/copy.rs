//! Specifying texture images from the framebuffer (section 3.8.2). The copy stays on the device where it can.

use super::image::ImageIndex;
use crate::batch::Batcher;
use crate::context::Context;
use crate::context::framebuffer::ReadSource;
use crate::gl::Command;
use crate::gl::enums::{ImageTarget, InternalFormat};
use crate::gl::fault::{InvalidOperation, Outcome, accept, require};
use crate::gl::rect::Rect;
use crate::gpu::{Aspects, Attachment, BlitRegion};
use crate::pixel::Kind;
use crate::texel::{BaseFormat, Channels, Texels};
use crate::texture::{Image, ImageShape, Region};

/// What is left of a copy once it is cut to the framebuffer, and where it comes from.
struct TextureCopy {
    region: Region,
    source: Source,
}

enum Source {
    Device(DeviceSource),
    Host(Texels),
}

struct DeviceSource {
    buffer: Attachment,
    /// The corner of the rectangle that is copied.
    from: [i32; 2],
    channels: Channels,
}

impl DeviceSource {
    fn blit_to(&self, batcher: &mut Batcher, image: &mut Image, region: Region) -> Outcome {
        let aspects = match image.base() {
            // Nothing reads the alpha that such an image holds, and a plain copy needs no pass.
            BaseFormat::Rgb if self.channels.then(Channels::OPAQUE) == Channels::OPAQUE => {
                Aspects::Color(Channels::RGBA)
            }
            base => Aspects::all_of(base, self.channels.then(base.sampled())),
        };
        image.blit(batcher, &self.buffer, region.origin[2], BlitRegion::shifted(region.rect(), self.from), aspects)
    }
}

impl Context {
    fn prepare_copy(&mut self, shape: ImageShape, region: Region, [x, y]: [i32; 2]) -> Outcome<TextureCopy> {
        require(!shape.format.is_paletted(), InvalidOperation, "a paletted image takes no copy")?;
        let (from, to) = match shape.format.base() {
            BaseFormat::Depth => (Kind::Depth, Kind::Depth),
            BaseFormat::DepthStencil => (Kind::DepthStencil, Kind::DepthStencil),
            _ => (self.color_kind(), Kind::Color),
        };
        let ReadSource { image: buffer, stencil, channels, bounds, .. } = self.read_source(from)?;
        let rect = Rect::new(x, y, region.size[0], region.size[1]).intersect(bounds);
        let ([left, bottom, slice], [width, height]) = (region.origin, rect.size());
        let origin = [left.wrapping_add(rect.left.abs_diff(x)), bottom.wrapping_add(rect.bottom.abs_diff(y)), slice];
        let can_be_drawn = shape.format.can_be_drawn() && shape.size.iter().all(|&side| side <= self.gpu().limits.size);
        let source = if from == to && self.transfer().is_identity(from) && can_be_drawn && stencil.is_none() {
            Source::Device(DeviceSource { buffer, from: [rect.left, rect.bottom], channels })
        } else {
            let (_, texels) = self.read_texels(from, rect)?;
            Source::Host(self.transfer().apply_to_texels(from, to, texels, shape.format.texel_format())?)
        };
        Ok(TextureCopy { region: Region { origin, size: [width, height, 1] }, source })
    }

    fn copy_tex_image(
        &mut self,
        index: ImageIndex,
        internal: InternalFormat,
        from: [i32; 2],
        size: [u32; 3],
        border: u32,
    ) {
        self.command([Command::CopyTexImage1D, Command::CopyTexImage2D][index.dimensions - 1], move |gl| {
            accept(!index.target.is_proxy(), index.target, "a proxy has no texels")?;
            accept(!internal.is_component_count(), internal, "a copy takes no count of components")?;
            gl.define_image(index, index.shape(gl.gpu(), internal, size, border)?, |gl, shape| {
                let copy = gl.prepare_copy(shape, shape.whole(), from)?;
                let mut image = Image::new(shape, None)?;
                match copy.source {
                    _ if copy.region.size.contains(&0) => {}
                    Source::Host(texels) => image.store(copy.region, &texels),
                    Source::Device(source) => source.blit_to(&mut gl.engine.batcher, &mut image, copy.region)?,
                }
                Ok(image)
            })
        });
    }

    fn copy_tex_sub_image(&mut self, index: ImageIndex, offset: [i32; 3], from: [i32; 2], size: [u32; 3]) {
        let command =
            [Command::CopyTexSubImage1D, Command::CopyTexSubImage2D, Command::CopyTexSubImage3D][index.dimensions - 1];
        self.command(command, move |gl| {
            let (shape, region) = gl.sub_region(index, offset, size)?;
            let TextureCopy { region, source } = gl.prepare_copy(shape, region, from)?;
            match source {
                _ if region.size.contains(&0) => Ok(()),
                Source::Host(texels) => gl.update_image(index, region, |image, _| {
                    image.store(region, &texels);
                    Ok(())
                }),
                Source::Device(source) => gl.change_texture(index, |texture, gl| {
                    let image = texture.image_mut(index.target.face(), index.level as usize);
                    image.map_or(Ok(()), |image| source.blit_to(&mut gl.engine.batcher, image, region))
                }),
            }
        });
    }

    /// Specifies a 1D image from a row of the framebuffer.
    #[doc(alias = "glCopyTexImage1D")]
    pub fn copy_tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        internal: InternalFormat,
        x: i32,
        y: i32,
        width: u32,
        border: u32,
    ) {
        self.copy_tex_image(ImageIndex { dimensions: 1, target, level }, internal, [x, y], [width, 1, 1], border);
    }

    /// Specifies a 2D image from a rectangle of the framebuffer.
    #[doc(alias = "glCopyTexImage2D")]
    pub fn copy_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        internal: InternalFormat,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
        border: u32,
    ) {
        self.copy_tex_image(ImageIndex { dimensions: 2, target, level }, internal, [x, y], [width, height, 1], border);
    }

    /// Replaces part of a 1D image with a row of the framebuffer.
    #[doc(alias = "glCopyTexSubImage1D")]
    pub fn copy_tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: u32,
        x_offset: i32,
        x: i32,
        y: i32,
        width: u32,
    ) {
        self.copy_tex_sub_image(ImageIndex { dimensions: 1, target, level }, [x_offset, 0, 0], [x, y], [width, 1, 1]);
    }

    /// Replaces part of a 2D image with a rectangle of the framebuffer.
    #[doc(alias = "glCopyTexSubImage2D")]
    pub fn copy_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: u32,
        x_offset: i32,
        y_offset: i32,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
    ) {
        self.copy_tex_sub_image(
            ImageIndex { dimensions: 2, target, level },
            [x_offset, y_offset, 0],
            [x, y],
            [width, height, 1],
        );
    }

    /// Replaces part of one slice of a 3D image with a rectangle of the framebuffer.
    #[doc(alias = "glCopyTexSubImage3D")]
    pub fn copy_tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: u32,
        x_offset: i32,
        y_offset: i32,
        z_offset: i32,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
    ) {
        self.copy_tex_sub_image(
            ImageIndex { dimensions: 3, target, level },
            [x_offset, y_offset, z_offset],
            [x, y],
            [width, height, 1],
        );
    }
}
