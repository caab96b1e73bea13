//! Reading texture images and their properties (sections 6.1.3 and 6.1.4).

use super::image::{ImageIndex, stored_kind};
use crate::context::framebuffer::texel_format;
use crate::context::{Context, DataMut};
use crate::gl::enums::{Clamp, GlEnum, ImageTarget, PixelFormat, PixelType, TexLevelQuery};
use crate::gl::fault::{GlError, InvalidOperation, Outcome, accept, require};
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, constants};
use crate::pixel::{self, Encoding, Kind, Transfer};
use crate::texel::{BaseFormat, Channels, Texels};
use crate::texture::ImageShape;

impl ImageIndex {
    fn any(target: ImageTarget, level: u32) -> Outcome<Self> {
        let index = Self { dimensions: target.texture().dimensions(), target, level };
        index.check().map(|()| index)
    }

    pub(super) fn to_read(target: ImageTarget, level: u32) -> Outcome<Self> {
        accept(!target.is_proxy(), target, "a proxy has no texels").and_then(|()| Self::any(target, level))
    }
}

/// Whether an image has the component whose size or type is asked for.
fn has_component(base: BaseFormat, query: TexLevelQuery) -> bool {
    use TexLevelQuery::*;
    match query {
        RedSize | RedType => base.has_rgb()[0],
        GreenSize | GreenType => base.has_rgb()[1],
        BlueSize | BlueType => base.has_rgb()[2],
        AlphaSize | AlphaType => base.has_alpha() && base != BaseFormat::Intensity,
        LuminanceSize | LuminanceType => matches!(base, BaseFormat::Luminance | BaseFormat::LuminanceAlpha),
        IntensitySize | IntensityType => base == BaseFormat::Intensity,
        DepthSize | DepthType => base.has_depth(),
        _ => base.has_stencil(),
    }
}

/// The texels of an image with this base format, ready to be packed (table 6.1).
pub(super) fn as_returned(texels: Texels, base: BaseFormat, encoding: Encoding) -> Outcome<Texels> {
    // Unlike glReadPixels, this takes luminance from red alone.
    let luminance = if encoding.is_luminance() { BaseFormat::LuminanceAlpha.returned() } else { Channels::RGBA };
    let format = texel_format(encoding.kind(), texels.format().precision.plain());
    texels.converted(base.returned().then(luminance), format)
}

impl Context {
    /// `level` is one that the target may have.
    fn image_shape(&self, target: ImageTarget, level: u32) -> Option<ImageShape> {
        match target.is_proxy() {
            true => self.textures.proxies[target.texture() as usize][level as usize],
            false if target == ImageTarget::Multisample2D => {
                let (format, image) = self.texture(target.texture()).lock().multisampled.clone()?;
                Some(ImageShape { size: [image.size()[0], image.size()[1], 1], border: [0; 3], format })
            }
            false => Some(self.texture(target.texture()).lock().image(target.face(), level as usize)?.shape),
        }
    }

    /// Writes a whole image of the bound texture.
    #[doc(alias = "glGetTexImage")]
    pub fn get_tex_image<'a>(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<DataMut<'a>>,
    ) {
        self.execute(Command::GetTexImage, |gl| {
            let index = ImageIndex::to_read(target, level)?;
            let encoding = Encoding::new(format, data_type)?;
            let is_paletted = gl.image_shape(target, level).is_some_and(|shape| shape.format.is_paletted());
            let has_kind = encoding.kind() != Kind::Stencil && (encoding.kind() != Kind::Index || is_paletted);
            accept(has_kind, format, "the texture holds no such indices")?;
            let palette = (is_paletted && encoding.kind() == Kind::Color)
                .then(|| gl.palette_in_use(target.texture()))
                .transpose()?;
            let (store, buffer) = (gl.client.pack, gl.pack_buffer().cloned());
            let read = gl.with_image(index, |image, batcher| {
                let internal = palette.as_ref().map_or(image.shape.format, |palette| palette.format);
                let kind = stored_kind(internal, encoding.kind())?;
                require(
                    !kind.has_stencil() || internal.base().has_stencil(),
                    InvalidOperation,
                    "the image holds no stencil",
                )?;
                let placement = store.place(encoding, image.shape.size, index.dimensions)?;
                let texels = image.read(batcher)?;
                let texels =
                    palette.map_or_else(|| Ok(texels.clone().into_owned()), |palette| palette.expand(&texels))?;
                let texels = as_returned(texels, internal.base(), encoding)?;
                pixels.into().write_image(buffer.as_ref(), &placement, |bytes| {
                    pixel::pack(&texels, kind, Transfer::default(), Clamp::FixedOnly, &placement, bytes)
                })
            });
            read.map(drop)
        });
    }

    /// A property of one image of the bound texture, or of a proxy.
    #[doc(alias = "glGetTexLevelParameteriv")]
    pub fn get_tex_level_parameter(
        &mut self,
        target: ImageTarget,
        level: u32,
        query: TexLevelQuery,
    ) -> Result<Value, GlError> {
        use TexLevelQuery::*;
        self.query(Command::GetTexLevelParameter, |gl| {
            if (target, level) != (ImageTarget::Multisample2D, 0) {
                ImageIndex::any(target, level)?;
            }
            let found = gl.image_shape(target, level);
            let shape = found.unwrap_or(ImageShape {
                size: [0; 3],
                border: [0; 3],
                format: crate::InternalFormat::OneComponent,
            });
            let has = found.is_some() && !shape.format.is_paletted() && has_component(shape.format.base(), query);
            let component_type =
                if shape.format.is_float() { constants::FLOAT } else { constants::UNSIGNED_NORMALIZED };
            let number = match query {
                Width => shape.size[0],
                Height => shape.size[1],
                Depth => shape.size[2],
                Border => shape.border[0],
                InternalFormat => shape.format.resolved().to_gl(),
                RedSize | GreenSize | BlueSize | AlphaSize | LuminanceSize | IntensitySize | DepthSize => {
                    u32::from(has) * shape.format.bits()
                }
                RedType | GreenType | BlueType | AlphaType | LuminanceType | IntensityType | DepthType => {
                    if has {
                        component_type
                    } else {
                        constants::NONE
                    }
                }
                IndexSize => u32::from(shape.format.is_paletted()) * shape.format.bits(),
                StencilSize => u32::from(has) * 8,
                Compressed => shape.format.is_s3tc().into(),
                CompressedImageSize => {
                    let bytes =
                        shape.format.compressed_size([shape.size[0], shape.size[1]]).filter(|_| !target.is_proxy());
                    bytes.ok_or(InvalidOperation.because("the image is not compressed"))? as u32
                }
            };
            Ok(number.to_value())
        })
    }
}
