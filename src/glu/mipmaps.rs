//! A texture with all its levels, in one call.

use crate::{Context, Data, ImageTarget, InternalFormat, PixelFormat, PixelType, TexParam, TexQuery};

/// Gives the bound texture an image, and the mipmaps below it. The sides need not be powers of two, and unlike in GLU the
/// image keeps its size.
#[doc(alias = "gluBuild2DMipmaps")]
pub fn build_2d_mipmaps<'a>(
    gl: &mut Context,
    target: ImageTarget,
    internal: InternalFormat,
    width: u32,
    height: u32,
    format: PixelFormat,
    data_type: PixelType,
    pixels: impl Into<Data<'a>>,
) {
    let texture = target.texture();
    let Ok(was_on) = gl.get_tex_parameter(texture, TexQuery::GenerateMipmap) else { return };
    gl.tex_parameter(texture, TexParam::GenerateMipmap(true));
    gl.tex_image_2d(target, 0, internal, width, height, 0, format, data_type, pixels);
    gl.tex_parameter(texture, TexParam::GenerateMipmap(was_on.booleans()[0]));
}
