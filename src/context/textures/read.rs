//! Reading texture images and their properties (sections 6.1.3 and 6.1.4).

use super::image::{Place, stored_kind};
use crate::context::{Context, DataMut};
use crate::gl::Command;
use crate::gl::enums::{GlEnum, ImageTarget, InternalFormat, PixelFormat, PixelType, TexLevelQuery};
use crate::gl::fault::{GlError, InvalidOperation, Outcome, accept, require};
use crate::gl::value::{ToValue, Value};
use crate::gpu::Channels;
use crate::pixel::{self, Encoding, Kind, Transfer};
use crate::texture::{BaseFormat, ImageShape};

impl Place {
    fn any(target: ImageTarget, level: u32) -> Outcome<Self> {
        let place = Self { dimensions: target.texture().dimensions(), target, level };
        place.check().map(|()| place)
    }

    pub(super) fn to_read(target: ImageTarget, level: u32) -> Outcome<Self> {
        accept(!target.is_proxy(), target, "a proxy has no texels").and_then(|()| Self::any(target, level))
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
                let mut texels = image.read(gpu)?.to_vec();
                // Unlike glReadPixels, this takes luminance from red alone.
                let luminance = if encoding.is_luminance() {
                    Channels([0, Channels::ZERO, Channels::ZERO, 3])
                } else {
                    Channels::RGBA
                };
                base.returned().then(luminance).apply_to_all(&mut texels);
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
        self.query(Command::GetTexLevelParameter, |gl| {
            Place::any(target, level)?;
            let found = match target.is_proxy() {
                true => gl.textures.proxies[target.texture() as usize][level as usize],
                false => {
                    gl.texture(target.texture()).lock().image(target.face(), level as usize).map(|image| image.shape)
                }
            };
            let shape =
                found.unwrap_or(ImageShape { size: [0; 3], border: [0; 3], format: InternalFormat::OneComponent });
            let base = shape.format.base();
            let bits = |has: bool, bits: u32| if has && found.is_some() { bits } else { 0 };
            // S3TC keeps about four bits of each component.
            let color_bits = if shape.format.is_s3tc() { 4 } else { 8 };
            let number = match query {
                TexLevelQuery::Width => shape.size[0],
                TexLevelQuery::Height => shape.size[1],
                TexLevelQuery::Depth => shape.size[2],
                TexLevelQuery::Border => shape.border[0],
                TexLevelQuery::InternalFormat => shape.format.to_gl(),
                TexLevelQuery::RedSize | TexLevelQuery::GreenSize | TexLevelQuery::BlueSize => {
                    bits(matches!(base, BaseFormat::Rgb | BaseFormat::Rgba), color_bits)
                }
                TexLevelQuery::AlphaSize => bits(base.has_alpha() && base != BaseFormat::Intensity, color_bits),
                TexLevelQuery::LuminanceSize => {
                    bits(matches!(base, BaseFormat::Luminance | BaseFormat::LuminanceAlpha), 8)
                }
                TexLevelQuery::IntensitySize => bits(base == BaseFormat::Intensity, 8),
                TexLevelQuery::DepthSize => bits(base.has_depth(), 24),
                TexLevelQuery::StencilSize => bits(base.has_stencil(), 8),
                TexLevelQuery::Compressed => shape.format.is_s3tc().into(),
                TexLevelQuery::CompressedImageSize => {
                    let bytes =
                        shape.format.compressed_size([shape.size[0], shape.size[1]]).filter(|_| !target.is_proxy());
                    bytes.ok_or(InvalidOperation.because("the image is not compressed"))? as u32
                }
            };
            Ok(number.to_value())
        })
    }
}
