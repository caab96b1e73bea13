//! The commands of EXT_paletted_texture and EXT_shared_texture_palette.

use std::sync::Arc;

use super::read::as_returned;
use crate::context::pixels::ImageArgument;
use crate::context::{Context, Data, DataMut, Dirty};
use crate::gl::Command;
use crate::gl::enums::Clamp;
use crate::gl::enums::*;
use crate::gl::fault::{Fault, GlError, InvalidOperation, InvalidValue, Outcome, accept, require};
use crate::gl::limits::PALETTE_ENTRIES;
use crate::gl::value::{ToValue, Value};
use crate::pixel::{self, Encoding, Kind, Transfer};
use crate::texel::{BaseFormat, Precision, Rgba8, TexelFormat, Texels};
use crate::texture::Palette;

const NO_PALETTE: Fault = InvalidOperation.because("the palette has not been specified");

impl PaletteTarget {
    fn is_proxy(self) -> bool {
        ImageTarget::from_gl(self.to_gl()).is_some_and(ImageTarget::is_proxy)
    }
}

fn color_encoding(format: PixelFormat, data_type: PixelType) -> Outcome<Encoding> {
    let encoding = Encoding::new(format, data_type)?;
    accept(encoding.kind() == Kind::Color, format, "a palette holds colours").map(|()| encoding)
}

impl Context {
    fn with_palette<T>(&mut self, target: PaletteTarget, body: impl FnOnce(&mut Option<Arc<Palette>>) -> T) -> T {
        match (TextureTarget::from_gl(target.to_gl()), ImageTarget::from_gl(target.to_gl())) {
            (Some(texture), _) => body(&mut self.texture(texture).lock().palette),
            (None, Some(proxy)) => body(&mut self.textures.proxy_palettes[proxy.texture() as usize]),
            (None, None) => body(&mut self.textures.shared_palette),
        }
    }

    pub(super) fn palette_in_use(&self, target: TextureTarget) -> Outcome<Arc<Palette>> {
        match self.state.on(Capability::SharedTexturePalette) {
            true => self.textures.shared_palette.clone().ok_or(NO_PALETTE),
            false => self.texture(target).lock().palette.clone().ok_or(NO_PALETTE),
        }
    }

    fn unpack_entries(&self, image: ImageArgument, format: TexelFormat, count: u32) -> Outcome<Vec<Rgba8>> {
        let unpacked = image?.map(|image| image.unpack(self.transfer(), Kind::Color, format));
        unpacked.unwrap_or_else(|| Texels::zeroed(format, count as usize))?.into_rgba8()
    }

    /// Specifies a palette, whose width is a power of two. A texture of indices is incomplete until it has one.
    #[doc(alias = "glColorTableEXT")]
    pub fn color_table<'a>(
        &mut self,
        target: PaletteTarget,
        internal: InternalFormat,
        width: u32,
        format: PixelFormat,
        data_type: PixelType,
        entries: impl Into<Data<'a>>,
    ) {
        let body = move |gl: &mut Self, image: ImageArgument| {
            let is_plain = matches!(internal.texel_format().precision, Precision::Byte | Precision::Short);
            accept(is_plain && internal.can_be_drawn(), internal, "a palette cannot have this format")?;
            color_encoding(format, data_type)?;
            require(width == 0 || width.is_power_of_two(), InvalidValue, "the width is not a power of two")?;
            require(width <= PALETTE_ENTRIES || target.is_proxy(), InvalidValue, "the palette is too large")?;
            let mut palette =
                (1..=PALETTE_ENTRIES).contains(&width).then_some(Palette { format: internal, entries: Vec::new() });
            if let Some(palette) = &mut palette {
                palette.entries = gl.unpack_entries(image, palette.texel_format(), width)?;
            }
            gl.with_palette(target, |place| *place = palette.map(Arc::new));
            gl.engine.mark_dirty(Dirty::TEXTURES);
            Ok(())
        };
        if target.is_proxy() {
            self.execute(Command::ColorTable, |gl| body(gl, Ok(None)));
        } else {
            let placement = self.unpack_placement(format, data_type, [width, 1, 1], 1);
            self.image_command(Command::ColorTable, placement, entries.into(), body);
        }
    }

    /// Replaces `count` entries of a palette.
    #[doc(alias = "glColorSubTableEXT")]
    pub fn color_sub_table<'a>(
        &mut self,
        target: PaletteTarget,
        start: u32,
        count: u32,
        format: PixelFormat,
        data_type: PixelType,
        entries: impl Into<Data<'a>>,
    ) {
        let placement = self.unpack_placement(format, data_type, [count, 1, 1], 1);
        self.image_command(Command::ColorSubTable, placement, entries.into(), move |gl, image| {
            accept(!target.is_proxy(), target, "a proxy has no entries")?;
            color_encoding(format, data_type)?;
            let mut palette = Arc::unwrap_or_clone(gl.with_palette(target, |place| place.clone()).ok_or(NO_PALETTE)?);
            let format = palette.texel_format();
            let places = palette.entries.get_mut(start as usize..).and_then(|rest| rest.get_mut(..count as usize));
            let places = places.ok_or(InvalidValue.because("the entries pass the palette's end"))?;
            places.copy_from_slice(&gl.unpack_entries(image, format, count)?);
            gl.with_palette(target, |place| *place = Some(Arc::new(palette)));
            gl.engine.mark_dirty(Dirty::TEXTURES);
            Ok(())
        });
    }

    /// Writes all the entries of a palette.
    #[doc(alias = "glGetColorTableEXT")]
    pub fn get_color_table<'a>(
        &mut self,
        target: PaletteTarget,
        format: PixelFormat,
        data_type: PixelType,
        entries: impl Into<DataMut<'a>>,
    ) {
        self.execute(Command::GetColorTable, |gl| {
            accept(!target.is_proxy(), target, "a proxy has no entries")?;
            let encoding = color_encoding(format, data_type)?;
            let Some(palette) = gl.with_palette(target, |place| place.clone()) else { return Ok(()) };
            let placement = gl.client.pack.place(encoding, [palette.entries.len() as u32, 1, 1], 1)?;
            let texels = as_returned(palette.entries.clone().into(), palette.format.base(), encoding)?;
            entries.into().write_image(gl.pack_buffer(), &placement, |bytes| {
                pixel::pack(&texels, Kind::Color, Transfer::default(), Clamp::FixedOnly, &placement, bytes)
            })
        });
    }

    /// A property of a palette.
    #[doc(alias = "glGetColorTableParameterivEXT")]
    pub fn get_color_table_parameter(&mut self, target: PaletteTarget, query: PaletteQuery) -> Result<Value, GlError> {
        use {BaseFormat::*, PaletteQuery::*};
        self.query(Command::GetColorTableParameter, |gl| {
            let palette = gl.with_palette(target, |place| place.clone());
            let bits_of = |bases: &[BaseFormat]| {
                8 * u32::from(palette.iter().any(|palette| bases.contains(&palette.format.base())))
            };
            let number = match query {
                Format => palette.as_ref().map_or(InternalFormat::Rgba, |palette| palette.format).to_gl(),
                Width => palette.as_ref().map_or(0, |palette| palette.entries.len() as u32),
                RedSize | GreenSize | BlueSize => bits_of(&[Rgb, Rgba]),
                AlphaSize => bits_of(&[Alpha, LuminanceAlpha, Rgba]),
                LuminanceSize => bits_of(&[Luminance, LuminanceAlpha]),
                IntensitySize => bits_of(&[Intensity]),
            };
            Ok(number.to_value())
        })
    }
}
