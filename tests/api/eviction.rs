//! Textures whose only copy is on the device.

use glbegin::*;

use crate::canvas::*;

const RGBA: (PixelFormat, PixelType) = (PixelFormat::Rgba, PixelType::UnsignedByte);

fn noise(len: usize, seed: u32) -> Vec<u8> {
    (0..len as u32).map(|at| ((at ^ seed << 16).wrapping_mul(0x9e37_79b9) >> 24) as u8).collect()
}

fn bind(gl: &mut Context, target: TextureTarget, name: u32) {
    gl.bind_texture(target, name);
    gl.tex_parameter(target, TexParam::MinFilter(Filter::Nearest));
}

fn sample(gl: &mut Context, capability: Capability) {
    gl.enable(capability);
    gl.rect(0, 0, 1, 1);
    gl.disable(capability);
}

fn read(gl: &mut Context, target: ImageTarget, level: u32, len: usize) -> Vec<u8> {
    let mut texels = vec![0_u8; len];
    gl.get_tex_image(target, level, RGBA.0, RGBA.1, &mut texels);
    texels
}

#[test]
fn textures_keep_their_texels_as_their_array_grows_and_as_they_gain_levels() {
    let (mut gl, target, len) = (canvas(1, 1), ImageTarget::Texture2D, 4 * 100 * 70);
    for name in 1..=20 {
        bind(&mut gl, TextureTarget::Texture2D, name);
        gl.tex_image_2d(target, 0, InternalFormat::Rgba8, 100, 70, 0, RGBA.0, RGBA.1, &noise(len, name));
        for name in 1..=name {
            gl.bind_texture(TextureTarget::Texture2D, name);
            sample(&mut gl, Capability::Texture2D);
        }
    }
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MaxLevel(1));
    gl.tex_image_2d(target, 1, InternalFormat::Rgba8, 50, 35, 0, RGBA.0, RGBA.1, &noise(len / 4, 0));
    sample(&mut gl, Capability::Texture2D);
    assert!(read(&mut gl, target, 1, len / 4) == noise(len / 4, 0));
    for name in 1..=20 {
        gl.bind_texture(TextureTarget::Texture2D, name);
        gl.tex_sub_image_2d(target, 0, 1, 0, 1, 1, RGBA.0, RGBA.1, &[1_u8, 2, 3, 4]);
        let mut expected = noise(len, name);
        expected[4..8].copy_from_slice(&[1, 2, 3, 4]);
        assert!(read(&mut gl, target, 0, len) == expected, "{name}");
    }
}

#[test]
fn slices_faces_and_compressed_blocks_are_read_back_exactly() {
    let (mut gl, len) = (canvas(1, 1), 4 * 64 * 64);
    bind(&mut gl, TextureTarget::Texture3D, 1);
    gl.tex_image_3d(ImageTarget::Texture3D, 0, InternalFormat::Rgba8, 32, 16, 8, 0, RGBA.0, RGBA.1, &noise(len, 9));
    sample(&mut gl, Capability::Texture3D);
    assert!(read(&mut gl, ImageTarget::Texture3D, 0, len) == noise(len, 9));

    use ImageTarget::*;
    let faces =
        [CubeMapPositiveX, CubeMapNegativeX, CubeMapPositiveY, CubeMapNegativeY, CubeMapPositiveZ, CubeMapNegativeZ];
    bind(&mut gl, TextureTarget::CubeMap, 2);
    for (seed, face) in (0..).zip(faces) {
        gl.tex_image_2d(face, 0, InternalFormat::Rgba8, 64, 64, 0, RGBA.0, RGBA.1, &noise(len, seed));
    }
    sample(&mut gl, Capability::TextureCubeMap);
    assert!((0..).zip(faces).all(|(seed, face)| read(&mut gl, face, 0, len) == noise(len, seed)));

    bind(&mut gl, TextureTarget::Texture2D, 3);
    let blocks = |level: u32| noise(16 * (32_usize >> level).max(1).pow(2), level);
    for level in 0..8 {
        let (side, blocks) = (128 >> level, blocks(level));
        gl.compressed_tex_image_2d(
            Texture2D,
            level,
            InternalFormat::RgbaDxt5,
            side,
            side,
            0,
            blocks.len() as u32,
            &blocks,
        );
    }
    sample(&mut gl, Capability::Texture2D);
    for level in 0..8 {
        let mut read = vec![0_u8; blocks(level).len()];
        gl.get_compressed_tex_image(Texture2D, level, &mut read);
        assert!(read == blocks(level), "{level}");
    }
}

#[test]
fn mipmaps_of_a_drawn_image_are_those_of_a_given_one() {
    for [width, height] in [[64, 64], [45, 21], [5, 3], [40, 1]] {
        let (mut gl, target) = (canvas(width, height), ImageTarget::Texture2D);
        let texels = noise(4 * (width * height) as usize, width);
        let [given, drawn] = [1, 2].map(|name| {
            bind(&mut gl, TextureTarget::Texture2D, name);
            if name == 1 {
                gl.tex_image_2d(target, 0, InternalFormat::Rgba8, width, height, 0, RGBA.0, RGBA.1, &texels);
            } else {
                gl.draw_pixels(width, height, RGBA.0, RGBA.1, &texels);
                gl.copy_tex_image_2d(target, 0, InternalFormat::Rgba8, 0, 0, width, height, 0);
            }
            gl.generate_mipmap(TextureTarget::Texture2D);
            Vec::from_iter((1..=width.ilog2()).map(|level| read(&mut gl, target, level, texels.len())))
        });
        // Each level may round a half the other way.
        for (level, (given, drawn)) in (1..).zip(given.iter().zip(&drawn)) {
            assert!(given.iter().zip(drawn).all(|(a, b)| a.abs_diff(*b) <= level), "level {level} of {width}x{height}");
        }
    }
}
