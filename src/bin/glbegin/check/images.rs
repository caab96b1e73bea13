//! Pixel rectangles, bitmaps and textures (sections 3.6 to 3.8).

use glbegin::*;

use super::Scene;
use super::canvas::*;

pub const SCENES: &[Scene] = &[
    ("drawing and copying pixels", pixels),
    ("drawing depth and stencil", depth_stencil_pixels),
    ("bitmaps and the polygon stipple", bitmaps),
    ("filtering each precision", filtering),
    ("mipmaps", mipmaps),
    ("GL_CLAMP and the border colour", border),
    ("sRGB", srgb),
    ("S3TC", s3tc),
    ("volumes and cube maps", volumes),
    ("two units, and a texture for each object", units),
    ("a texture changed between draws", updates),
    ("a shadow map", shadows),
    ("drawing into a texture", render_to_texture),
];

fn pixels(gl: &mut Canvas) -> Verdict {
    gl.pixel_zoom(2.0, 1.0);
    gl.window_pos([0, 0]);
    gl.draw_pixels(2, 1, PixelFormat::Rgb, PixelType::UnsignedShort565, &[0xf800_u16, 0x001f]);
    gl.pixel_zoom(1.0, 1.0);
    gl.window_pos([5, 1]);
    gl.copy_pixels(1, 0, 3, 1, CopyType::Color);
    gl.looks(".....RBB RRBB....")
}

fn depth_stencil_pixels(gl: &mut Canvas) -> Verdict {
    gl.window_pos([3, 3]);
    gl.draw_pixels(1, 1, PixelFormat::DepthStencil, PixelType::UnsignedInt248, &[0x4000_00a5_u32]);
    gl.has_depth(0.25, 1e-6)?;
    near("the stencil value", &gl.read::<1>(3, 3, PixelFormat::StencilIndex), &[f32::from(0xa5_u8)], 0.0)
}

fn bitmaps(gl: &mut Canvas) -> Verdict {
    gl.window_pos([0, 1]);
    gl.bitmap(4, 1, 0.0, 0.0, 4.0, 0.0, &[0b1011_0000_u8]);
    gl.bitmap(4, 1, 0.0, 0.0, 4.0, 0.0, &[0b0100_0000_u8]);
    gl.enable(Capability::PolygonStipple);
    gl.polygon_stipple(&[0b1100_1010_u8; 128]);
    gl.rect(0, 0, 8, 1);
    gl.looks("W.WW.W.. WW..W.W.")
}

fn filtering(gl: &mut Canvas) -> Verdict {
    use InternalFormat::*;
    for (name, format) in (1..).zip([Rgba8, Luminance8, Luminance16, Rgba16F, Rgba32F]) {
        gl.bind_texture(TextureTarget::Texture2D, name);
        gl.texture(0, format, Filter::Linear, &[BLACK, WHITE]);
        gl.cover(WHITE, 0.0);
        gl.shows(3, 3, grey(0.375)).map_err(|fault| format!("for {format:?}, {fault}"))?;
    }
    Ok(())
}

fn mipmaps(gl: &mut Canvas) -> Verdict {
    for (level, color) in (0..6).zip([RED, RED, GREEN, BLUE, BLUE, BLUE]) {
        gl.texture(level, InternalFormat::Rgba8, Filter::Nearest, &vec![color; 32 >> level]);
    }
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::NearestMipmapNearest));
    gl.cover(WHITE, 0.0);
    gl.looks("GGGGGGGG")
}

fn border(gl: &mut Canvas) -> Verdict {
    gl.texture(0, InternalFormat::Rgba8, Filter::Linear, &[RED, RED]);
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::WrapS(Wrap::Clamp));
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::BorderColor(BLUE));
    gl.tex_coord([-3.0, 0.5]);
    gl.rect(0, 0, 8, 8);
    gl.shows(3, 3, [0.5, 0.0, 0.5, 1.0])
}

fn srgb(gl: &mut Canvas) -> Verdict {
    gl.texture(0, InternalFormat::Srgb8, Filter::Nearest, &[grey(0.6)]);
    gl.cover(WHITE, 0.0);
    gl.shows(3, 3, grey(((0.6_f32 + 0.055) / 1.055).powf(2.4)))
}

fn s3tc(gl: &mut Canvas) -> Verdict {
    // Red and blue, and in each row the four colours that those give.
    let block = [0x00_u8, 0xf8, 0x1f, 0x00, 0xe4, 0xe4, 0xe4, 0xe4];
    gl.compressed_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::RgbDxt1, 4, 4, 0, 8, &block);
    gl.filter(TextureTarget::Texture2D, Filter::Nearest);
    gl.enable(Capability::Texture2D);
    gl.cover(WHITE, 0.0);
    gl.looks("RRBB????")?;
    // Devices may weigh the two a little otherwise.
    near("the third colour", &gl.read::<3>(4, 0, PixelFormat::Rgb), &[2.0 / 3.0, 0.0, 1.0 / 3.0], 0.05)
}

fn volumes(gl: &mut Canvas) -> Verdict {
    let (format, rgba, float) = (InternalFormat::Rgba8, PixelFormat::Rgba, PixelType::Float);
    gl.tex_image_3d(ImageTarget::Texture3D, 0, format, 1, 1, 2, 0, rgba, float, &[RED, GREEN]);
    gl.filter(TextureTarget::Texture3D, Filter::Nearest);
    gl.enable(Capability::Texture3D);
    gl.tex_coord([0.1, -0.2, 0.75]);
    gl.rect(0, 0, 4, 1);
    for &face in &ImageTarget::ALL[..6] {
        let color = if face == ImageTarget::CubeMapPositiveZ { BLUE } else { RED };
        gl.tex_image_2d(face, 0, format, 1, 1, 0, rgba, float, &color);
    }
    gl.filter(TextureTarget::CubeMap, Filter::Nearest);
    gl.enable(Capability::TextureCubeMap);
    gl.rect(4, 0, 8, 1);
    gl.looks("GGGGBBBB")
}

fn units(gl: &mut Canvas) -> Verdict {
    for (name, color) in (1..).zip([RED, GREEN, BLUE, BLACK]) {
        gl.bind_texture(TextureTarget::Texture2D, name);
        gl.texture(0, InternalFormat::Rgba8, Filter::Nearest, &[color]);
    }
    gl.active_texture(TextureUnit::Texture1);
    gl.enable(Capability::Texture2D);
    gl.tex_env(TexEnvParam::Mode(TexEnvMode::Add));
    for (x, names) in (0..).zip([[1, 2], [2, 3], [3, 1], [4, 2]].repeat(2)) {
        for (&unit, name) in TextureUnit::ALL.iter().zip(names) {
            gl.active_texture(unit);
            gl.bind_texture(TextureTarget::Texture2D, name);
        }
        gl.rect(x, 0, x + 1, 1);
    }
    gl.looks("YCMGYCMG")
}

fn updates(gl: &mut Canvas) -> Verdict {
    gl.tex_image_2d(
        ImageTarget::Texture2D,
        0,
        InternalFormat::Rgba8,
        256,
        256,
        0,
        PixelFormat::Rgba,
        PixelType::UnsignedByte,
        &vec![0_u8; 4 << 16][..],
    );
    gl.filter(TextureTarget::Texture2D, Filter::Nearest);
    gl.enable(Capability::Texture2D);
    gl.tex_coord([0.001, 0.001]);
    for (x, color) in (0..).zip([RED, GREEN, BLUE]) {
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 1, 1, PixelFormat::Rgba, PixelType::Float, &color);
        gl.rect(x, 0, x + 1, 1);
    }
    gl.looks("RGB.....")
}

fn shadows(gl: &mut Canvas) -> Verdict {
    let texture = TextureTarget::Texture2D;
    gl.enable(Capability::DepthTest);
    gl.color(CLEAR);
    gl.rect(0, 0, 3, 8);
    gl.disable(Capability::DepthTest);
    gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent24, 0, 0, 8, 8, 0);
    gl.filter(texture, Filter::Nearest);
    gl.tex_parameter(texture, TexParam::CompareMode(CompareMode::CompareRToTexture));
    gl.enable(Capability::Texture2D);
    gl.matrix_mode(MatrixMode::Texture);
    gl.translate(0.0, 0.0, 0.75);
    gl.cover(WHITE, 0.0);
    gl.looks("...WWWWW")
}

fn render_to_texture(gl: &mut Canvas) -> Verdict {
    let (target, image) = (FramebufferTarget::Framebuffer, ImageTarget::Texture2D);
    gl.bind_texture(TextureTarget::Texture2D, 1);
    gl.tex_image_2d(image, 0, InternalFormat::Rgba8, 8, 8, 0, PixelFormat::Rgba, PixelType::Float, &[BLUE; 64]);
    gl.filter(TextureTarget::Texture2D, Filter::Nearest);
    gl.bind_framebuffer(target, 1);
    gl.framebuffer_texture_2d(target, AttachmentPoint::Color0, image, 1, 0);
    gl.rect(2, 0, 4, 1);
    gl.bind_framebuffer(target, 0);
    gl.enable(Capability::Texture2D);
    gl.cover(WHITE, 0.0);
    gl.looks("BBBBBBBB BBWWBBBB")
}
