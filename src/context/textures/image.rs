//! Specifying texture images from the program's memory (sections 3.8.1 and 3.8.2).

use crate::batch::Batcher;
use crate::context::{Context, Data};
use crate::gl::Command;
use crate::gl::enums::{ImageTarget, InternalFormat, PixelFormat, PixelType, TextureTarget};
use crate::gl::fault::{InvalidOperation, InvalidValue, OutOfMemory, Outcome, accept, require};
use crate::gpu::Gpu;
use crate::pixel::{Encoding, Kind, Transfer};
use crate::texel::BaseFormat;
use crate::texture::{Image, ImageShape, Region, Texture};

/// The face and level that a command names, of the texture that is bound to the active unit.
#[derive(Clone, Copy)]
pub(super) struct ImageIndex {
    pub dimensions: usize,
    pub target: ImageTarget,
    pub level: u32,
}

impl ImageIndex {
    pub fn check(self) -> Outcome {
        accept(self.target.texture().dimensions() == self.dimensions, self.target, "the target has other dimensions")?;
        accept(self.target != ImageTarget::Multisample2D, self.target, "a multisampled image can only be drawn to")?;
        require(self.level <= self.target.texture().max_level(), InvalidValue, "no texture has that level")
    }

    /// The shape of a new image, or `None` for a proxy that is too large.
    pub fn shape(self, gpu: &Gpu, format: InternalFormat, size: [u32; 3], border: u32) -> Outcome<Option<ImageShape>> {
        self.check()?;
        let kind = self.target.texture();
        require(border <= u32::from(kind != TextureTarget::Rectangle), InvalidValue, "the border is too wide")?;
        let border = [0, 1, 2].map(|axis| if axis < self.dimensions { border } else { 0 });
        require(
            (0..3).all(|axis| size[axis] >= 2 * border[axis]),
            InvalidValue,
            "the image is smaller than its border",
        )?;
        require(kind != TextureTarget::CubeMap || size[0] == size[1], InvalidValue, "a cube map's face is square")?;
        require(format.base() != BaseFormat::Stencil, InvalidValue, "a texture cannot hold only stencil")?;
        // OpenGL 1.5 has no cube maps of depths either, but drivers allow them and programs have come to expect it.
        require(
            kind != TextureTarget::Texture3D || !format.base().has_depth(),
            InvalidOperation,
            "a 3D texture cannot hold depths",
        )?;
        accept(
            kind != TextureTarget::Rectangle || !format.is_paletted(),
            format,
            "a rectangle texture has no palette",
        )?;
        if format.is_s3tc() {
            accept(
                matches!(kind, TextureTarget::Texture2D | TextureTarget::CubeMap),
                self.target,
                "this kind of texture cannot be compressed",
            )?;
            require(border == [0; 3], InvalidOperation, "a compressed image has no border")?;
        }
        let shape = ImageShape { size, border, format };
        let fits = shape.inner().iter().all(|&side| side <= kind.max_size().min(gpu.limits.size) >> self.level);
        require(fits || self.target.is_proxy(), InvalidValue, "the image is too large")?;
        let has_room = fits && shape.texels() as u64 * format.texel_format().bytes() as u64 <= gpu.limits.image_bytes;
        require(has_room || self.target.is_proxy(), OutOfMemory, "the device cannot hold an image so large")?;
        Ok(has_room.then_some(shape))
    }
}

/// The kind of texel that an image of this format stores pixels of the kind `given` as.
pub(super) fn stored_kind(format: InternalFormat, given: Kind) -> Outcome<Kind> {
    require(
        given.has_depth() == format.base().has_depth(),
        InvalidOperation,
        "one format holds depths and the other colours",
    )?;
    accept(given != Kind::Stencil, PixelFormat::StencilIndex, "a texture takes no stencil indices")?;
    require(given == Kind::Index || !format.is_paletted(), InvalidOperation, "a paletted image takes only indices")?;
    Ok(if given == Kind::Index && !format.is_paletted() { Kind::Color } else { given })
}

impl Context {
    /// Replaces an image with what `make` gives for its shape. For a proxy, only the shape is kept.
    pub(super) fn define_image(
        &mut self,
        index: ImageIndex,
        shape: Option<ImageShape>,
        make: impl FnOnce(&mut Self, ImageShape) -> Outcome<Image>,
    ) -> Outcome {
        let (kind, level) = (index.target.texture(), index.level as usize);
        match shape.filter(|_| !index.target.is_proxy()) {
            None => self.textures.proxies[kind as usize][level] = shape,
            Some(shape) => {
                let image = make(self, shape)?;
                self.change_texture(index, |texture, gl| {
                    texture.define(&mut gl.engine.batcher, index.target.face(), level, image)
                })?;
            }
        }
        Ok(())
    }

    /// Runs `body` on an image, if that exists.
    pub(super) fn with_image<T>(
        &mut self,
        index: ImageIndex,
        body: impl FnOnce(&mut Image, &mut Batcher) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let mut texture = self.textures.bound(self.state.texturing.active, index.target.texture()).lock();
        texture
            .image_mut(index.target.face(), index.level as usize)
            .map(|image| body(image, &mut self.engine.batcher))
            .transpose()
    }

    /// Lets `change` change one image of the bound texture, and then makes the mipmaps that are generated from that.
    pub(super) fn change_texture(
        &mut self,
        index: ImageIndex,
        change: impl FnOnce(&mut Texture, &mut Self) -> Outcome,
    ) -> Outcome {
        self.images_changed();
        let texture = self.texture(index.target.texture()).clone();
        let mut texture = texture.lock();
        change(&mut texture, self)?;
        let generates = texture.params().generate_mipmap && texture.params().base_level == index.level;
        if generates { texture.generate_mipmaps(&mut self.engine.batcher, index.target.face()) } else { Ok(()) }
    }

    /// Lets `write` change the host's copy of a region, which is not empty, of an existing image.
    pub(super) fn update_image(
        &mut self,
        index: ImageIndex,
        region: Region,
        write: impl FnOnce(&mut Image, Transfer) -> Outcome,
    ) -> Outcome {
        self.change_texture(index, |texture, gl| {
            let transfer = Transfer(Some((&gl.state.pixel, &gl.pixel_maps)));
            let batcher = &mut gl.engine.batcher;
            texture.update(batcher, index.target.face(), index.level as usize, region, |image| write(image, transfer))
        })
    }

    /// The shape of an existing image, and the part of it that offsets from its inner corner and a size name.
    pub(super) fn sub_region(
        &self,
        index: ImageIndex,
        offset: [i32; 3],
        size: [u32; 3],
    ) -> Outcome<(ImageShape, Region)> {
        accept(!index.target.is_proxy(), index.target, "a proxy has no texels")?;
        index.check()?;
        let shape = self
            .texture(index.target.texture())
            .lock()
            .image(index.target.face(), index.level as usize)
            .map(|image| image.shape);
        let shape = shape.ok_or(InvalidOperation.because("the image has not been specified"))?;
        let origin = [0, 1, 2].map(|axis| i64::from(offset[axis]) + i64::from(shape.border[axis]));
        let is_inside =
            (0..3).all(|axis| origin[axis] >= 0 && origin[axis] + i64::from(size[axis]) <= shape.size[axis].into());
        require(is_inside, InvalidValue, "the region reaches outside the image")?;
        let origin = origin.map(|coordinate| coordinate as u32);
        let has_whole_blocks = (0..2).all(|axis| {
            origin[axis] % 4 == 0 && (size[axis].is_multiple_of(4) || origin[axis] + size[axis] == shape.size[axis])
        });
        require(
            has_whole_blocks || !shape.format.is_s3tc(),
            InvalidOperation,
            "the region cuts through compressed blocks",
        )?;
        Ok((shape, Region { origin, size }))
    }

    fn tex_image(
        &mut self,
        index: ImageIndex,
        internal: InternalFormat,
        size: [u32; 3],
        border: u32,
        format: PixelFormat,
        data_type: PixelType,
        data: Data,
    ) {
        let command = [Command::TexImage1D, Command::TexImage2D, Command::TexImage3D][index.dimensions - 1];
        let body = move |gl: &mut Self, image: crate::context::pixels::ImageArgument| {
            let shape = index.shape(gl.gpu(), internal, size, border)?;
            let kind = stored_kind(internal, Encoding::new(format, data_type)?.kind())?;
            gl.define_image(index, shape, |gl, shape| {
                Image::new(
                    shape,
                    image?.map(|image| image.unpack(gl.transfer(), kind, internal.texel_format())).transpose()?,
                )
            })
        };
        // A proxy is never compiled into a list (section 5.4).
        if index.target.is_proxy() {
            self.execute(command, |gl| body(gl, Ok(None)));
        } else {
            self.image_command(command, self.unpack_placement(format, data_type, size, index.dimensions), data, body);
        }
    }

    fn tex_sub_image(
        &mut self,
        index: ImageIndex,
        offset: [i32; 3],
        size: [u32; 3],
        format: PixelFormat,
        data_type: PixelType,
        data: Data,
    ) {
        let command = [Command::TexSubImage1D, Command::TexSubImage2D, Command::TexSubImage3D][index.dimensions - 1];
        self.image_command(
            command,
            self.unpack_placement(format, data_type, size, index.dimensions),
            data,
            move |gl, image| {
                let given_kind = Encoding::new(format, data_type)?.kind();
                let (shape, region) = gl.sub_region(index, offset, size)?;
                let kind = stored_kind(shape.format, given_kind)?;
                let Some(given) = image?.filter(|_| !size.contains(&0)) else { return Ok(()) };
                gl.update_image(index, region, |image, transfer| image.unpack(region, given, transfer, kind))
            },
        );
    }

    /// Specifies a level of the bound 1D texture. With [`Data::NONE`] it is black.
    #[doc(alias = "glTexImage1D")]
    pub fn tex_image_1d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        internal: InternalFormat,
        width: u32,
        border: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        self.tex_image(
            ImageIndex { dimensions: 1, target, level },
            internal,
            [width, 1, 1],
            border,
            format,
            data_type,
            pixels.into(),
        );
    }

    /// Specifies a level of the bound 2D or rectangle texture, or of a cube map's face. With [`Data::NONE`] it is black.
    #[doc(alias = "glTexImage2D")]
    pub fn tex_image_2d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        internal: InternalFormat,
        width: u32,
        height: u32,
        border: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        self.tex_image(
            ImageIndex { dimensions: 2, target, level },
            internal,
            [width, height, 1],
            border,
            format,
            data_type,
            pixels.into(),
        );
    }

    /// Specifies a level of the bound 3D texture. With [`Data::NONE`] it is black.
    #[doc(alias = "glTexImage3D")]
    pub fn tex_image_3d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        internal: InternalFormat,
        width: u32,
        height: u32,
        depth: u32,
        border: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        self.tex_image(
            ImageIndex { dimensions: 3, target, level },
            internal,
            [width, height, depth],
            border,
            format,
            data_type,
            pixels.into(),
        );
    }

    /// Replaces part of a 1D image.
    #[doc(alias = "glTexSubImage1D")]
    pub fn tex_sub_image_1d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        x: i32,
        width: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        self.tex_sub_image(
            ImageIndex { dimensions: 1, target, level },
            [x, 0, 0],
            [width, 1, 1],
            format,
            data_type,
            pixels.into(),
        );
    }

    /// Replaces part of a 2D image.
    #[doc(alias = "glTexSubImage2D")]
    pub fn tex_sub_image_2d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        self.tex_sub_image(
            ImageIndex { dimensions: 2, target, level },
            [x, y, 0],
            [width, height, 1],
            format,
            data_type,
            pixels.into(),
        );
    }

    /// Replaces part of a 3D image.
    #[doc(alias = "glTexSubImage3D")]
    pub fn tex_sub_image_3d<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        x: i32,
        y: i32,
        z: i32,
        width: u32,
        height: u32,
        depth: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<Data<'a>>,
    ) {
        self.tex_sub_image(
            ImageIndex { dimensions: 3, target, level },
            [x, y, z],
            [width, height, depth],
            format,
            data_type,
            pixels.into(),
        );
    }
}
