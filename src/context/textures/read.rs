//! Reading texture images and their properties (sections 6.1.3 and 6.1.4).

use super::image::{Place, stored_kind};
use crate::context::framebuffer::texel_format;
use crate::context::{Context, DataMut};
use crate::gl::enums::{GlEnum, ImageTarget, PixelFormat, PixelType, TexLevelQuery};
use crate::gl::fault::{GlError, InvalidOperation, Outcome, accept, require};
use crate::gl::value::{ToValue, Value};
use crate::gl::{Command, constants};
use crate::pixel::{self, Encoding, Kind, Transfer};
use crate::texel::{BaseFormat, Channels};
use crate::texture::ImageShape;

impl Place {
    fn any(target: ImageTarget, level: u32) -> Outcome<Self> {
        let place = Self { dimensions: target.texture().dimensions(), target, level };
        place.check().map(|()| place)
    }

    pub(super) fn to_read(target: ImageTarget, level: u32) -> Outcome<Self> {
        accept(!target.is_proxy(), target, "a proxy has no texels").and_then(|()| Self::any(target, level))
    }
}

/// Whether an image has the component whose size or type is asked for.
fn has_component(base: BaseFormat, query: TexLevelQuery) -> bool {
    use TexLevelQuery::*;
    match query {
        RedSize | GreenSize | BlueSize | RedType | GreenType | BlueType => {
            matches!(base, BaseFormat::Rgb | BaseFormat::Rgba)
        }
        AlphaSize | AlphaType => base.has_alpha() && base != BaseFormat::Intensity,
        LuminanceSize | LuminanceType => matches!(base, BaseFormat::Luminance | BaseFormat::LuminanceAlpha),
        IntensitySize | IntensityType => base == BaseFormat::Intensity,
        DepthSize | DepthType => base.has_depth(),
        _ => base.has_stencil(),
    }
}

impl Context {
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
            let (place, encoding) = (Place::to_read(target, level)?, Encoding::new(format, data_type)?);
            accept(!matches!(encoding.kind(), Kind::Index | Kind::Stencil), format, "a texture holds no indices")?;
            let (store, buffer) = (gl.client.pack, gl.pack_buffer().cloned());
            let read = gl.with_image(place, |image, gpu| {
                let (kind, base) = (stored_kind(image.shape.format, encoding.kind())?, image.base());
                require(!kind.has_stencil() || base.has_stencil(), InvalidOperation, "the image holds no stencil")?;
                let placement = store.place(encoding, image.shape.size, place.dimensions)?;
                // Unlike glReadPixels, this takes luminance from red alone.
                let luminance = if encoding.is_luminance() {
                    Channels([0, Channels::ZERO, Channels::ZERO, 3])
                } else {
                    Channels::RGBA
                };
                let format = texel_format(kind, image.shape.format.texel_format().precision.plain());
                let texels = image.read(gpu)?.into_owned().converted(base.returned().then(luminance), format)?;
                pixels.into().write(buffer.as_ref(), placement.len(), |bytes| {
                    pixel::pack(&texels, kind, Transfer::default(), &placement, bytes)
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
            Place::any(target, level)?;
            let found = match target.is_proxy() {
                true => gl.textures.proxies[target.texture() as usize][level as usize],
                false => {
                    gl.texture(target.texture()).lock().image(target.face(), level as usize).map(|image| image.shape)
                }
            };
            let shape = found.unwrap_or(ImageShape {
                size: [0; 3],
                border: [0; 3],
                format: crate::InternalFormat::OneComponent,
            });
            let has = found.is_some() && has_component(shape.format.base(), query);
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
