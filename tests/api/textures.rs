use glbegin::*;

use crate::canvas::*;

const TARGET: TextureTarget = TextureTarget::Texture2D;
const IMAGE: ImageTarget = ImageTarget::Texture2D;

/// Fills the bottom row, with s running from `from` to `to`.
fn span(gl: &mut Context, width: f32, from: f32, to: f32) {
    let corners = [(from, [0.0, 0.0]), (to, [width, 0.0]), (to, [width, 1.0]), (from, [0.0, 1.0])];
    gl.draw(Mode::Quads, |block| {
        corners.into_iter().for_each(|(s, at)| {
            block.tex_coord([s, 0.5]);
            block.vertex(at);
        })
    });
}

#[test]
fn binding_an_unused_name_creates_it_and_generating_avoids_it() {
    let mut gl = canvas(1, 1);
    for name in [1, 3, u32::MAX] {
        gl.bind_texture(TARGET, name);
        assert_eq!(gl.is_texture(name), Ok(true));
    }
    assert!(gl.gen_textures(5).unwrap().iter().all(|name| ![0, 1, 3, u32::MAX].contains(name)));
    gl.bind_texture(TextureTarget::CubeMap, 3);
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
}

#[test]
fn an_incomplete_texture_acts_as_disabled_and_levels_may_come_in_any_order() {
    let mut gl = canvas(3, 1);
    let draw = |gl: &mut Context| {
        gl.tex_parameter(TARGET, TexParam::MinFilter(Filter::NearestMipmapNearest));
        for (x, texels) in [(2.0, 4.0), (1.0, 2.0), (0.0, 1.0)] {
            span(gl, x + 1.0, 0.0, (x + 1.0) * texels / 4.0);
        }
        gl.art()
    };
    gl.texture(2, 1, &[BLUE]);
    gl.texture(0, 4, &[RED; 16]);
    assert_eq!(draw(&mut gl), "WWW");
    gl.texture(1, 2, &[GREEN; 4]);
    assert_eq!(draw(&mut gl), "RGB");
    gl.tex_parameter(TARGET, TexParam::LodBias(1.0));
    assert_eq!(draw(&mut gl), "GBB");
    gl.tex_parameter(TARGET, TexParam::MaxLevel(1));
    assert_eq!(draw(&mut gl), "GGG");
}

#[test]
fn wrap_modes_follow_section_3_8_7() {
    for (&wrap, expected) in Wrap::ALL.iter().zip(["RGRGRG", "GRRGGR", "RRRGGG", "RRRGGG", "BBRGBB"]) {
        let mut gl = canvas(6, 1);
        gl.texture(0, 2, &[RED, GREEN]);
        gl.tex_parameter(TARGET, TexParam::WrapS(wrap));
        gl.tex_parameter(TARGET, TexParam::BorderColor(BLUE));
        span(&mut gl, 6.0, -1.0, 2.0);
        assert_eq!(gl.art(), expected, "{wrap:?}");
    }
}

#[test]
fn clamp_mixes_in_the_border_colour_or_the_border_texels() {
    let mut gl = canvas(1, 1);
    gl.texture(0, 1, &[RED]);
    for param in [TexParam::WrapS(Wrap::Clamp), TexParam::BorderColor(BLUE), TexParam::MagFilter(Filter::Linear)] {
        gl.tex_parameter(TARGET, param);
    }
    span(&mut gl, 1.0, 5.0, 5.0);
    assert_color(gl.pixel(0, 0), [0.5, 0.0, 0.5, 1.0]);
    gl.tex_image_2d(
        IMAGE,
        0,
        InternalFormat::Rgba,
        3,
        3,
        1,
        PixelFormat::Rgba,
        PixelType::Float,
        &[[WHITE, RED, GREEN]; 3],
    );
    span(&mut gl, 1.0, 5.0, 5.0);
    assert_color(gl.pixel(0, 0), [0.5, 0.5, 0.0, 1.0]);
}

#[test]
fn environments_follow_tables_3_22_and_3_23() {
    use {InternalFormat::*, TexEnvMode::*};
    let (f, t, c) = ([0.2, 0.4, 0.6, 0.8], [0.6, 0.2, 1.0, 0.4_f32], [1.0, 0.0, 0.4, 0.2]);
    let cases = [
        (Replace, Alpha, [0.2, 0.4, 0.6, 0.4]),
        (Replace, Luminance, [0.6, 0.6, 0.6, 0.8]),
        (Modulate, Rgba, [0.12, 0.08, 0.6, 0.32]),
        (Modulate, Intensity, [0.12, 0.24, 0.36, 0.48]),
        (Decal, Rgb, [0.6, 0.2, 1.0, 0.8]),
        (Decal, Rgba, [0.36, 0.32, 0.76, 0.8]),
        (Blend, LuminanceAlpha, [0.68, 0.16, 0.48, 0.32]),
        (Blend, Intensity, [0.68, 0.16, 0.48, 0.44]),
        (Add, Rgba, [0.8, 0.6, 1.0, 0.32]),
        (Add, Intensity, [0.8, 1.0, 1.0, 1.0]),
    ];
    let mut gl = canvas(1, 1);
    gl.enable(Capability::Texture2D);
    gl.color(f);
    gl.tex_env(TexEnvParam::Color(c));
    for (mode, format, expected) in cases {
        gl.tex_image_2d(IMAGE, 0, format, 1, 1, 0, PixelFormat::Rgba, PixelType::Float, &t);
        gl.tex_env(TexEnvParam::Mode(mode));
        gl.dot(0);
        assert_color(gl.pixel(0, 0), expected);
    }
}

#[test]
fn eight_units_combine_and_may_read_each_other() {
    let mut gl = canvas(1, 1);
    gl.color([0.0; 4]);
    for (name, &unit) in (1..).zip(TextureUnit::ALL) {
        gl.active_texture(unit);
        gl.bind_texture(TARGET, name);
        gl.texture(0, 1, &[[name as f32 / 51.0; 4]]);
        gl.tex_env(TexEnvParam::Mode(TexEnvMode::Add));
    }
    gl.dot(0);
    assert_eq!(gl.pixel(0, 0), [180, 180, 180, 0]);
    for param in [
        TexEnvParam::Mode(TexEnvMode::Combine),
        TexEnvParam::CombineRgb(Combine::Dot3Rgba),
        TexEnvParam::Src0Rgb(CombineSource::Texture0),
    ] {
        gl.tex_env(param);
    }
    gl.tex_env(TexEnvParam::Operand1Rgb(Operand::OneMinusSrcColor));
    gl.dot(0);
    assert_color(gl.pixel(0, 0), [12.0 * (1.0 / 51.0 - 0.5) * (0.5 - 28.0 / 51.0); 4]);
}

#[test]
fn every_target_samples_the_texel_that_its_coordinate_names() {
    let mut gl = canvas(5, 1);
    let format = PixelFormat::Rgba;
    let data_type = PixelType::Float;
    let internal = InternalFormat::Rgb8;
    gl.tex_image_1d(ImageTarget::Texture1D, 0, internal, 2, 0, format, data_type, &[WHITE, RED]);
    gl.tex_image_2d(IMAGE, 0, internal, 1, 2, 0, format, data_type, &[WHITE, GREEN]);
    gl.tex_image_2d(ImageTarget::Rectangle, 0, internal, 3, 1, 0, format, data_type, &[WHITE, WHITE, BLUE]);
    gl.tex_image_3d(ImageTarget::Texture3D, 0, internal, 1, 1, 2, 0, format, data_type, &[WHITE, RED]);
    for &face in &ImageTarget::ALL[..6] {
        let texels = if face == ImageTarget::CubeMapNegativeY { [WHITE, WHITE, WHITE, GREEN] } else { [WHITE; 4] };
        gl.tex_image_2d(face, 0, internal, 2, 2, 0, format, data_type, &texels);
    }
    let coords = [[0.75, 9.0, 0.0], [0.5, 0.75, 0.0], [2.5, 0.5, 0.0], [0.5, 0.5, 0.75], [0.5, -1.0, -0.5]];
    for ((x, &target), coord) in (0..).zip(TextureTarget::ALL).zip(coords) {
        gl.tex_parameter(target, TexParam::MinFilter(Filter::Linear));
        gl.enable(Capability::from_gl(target.to_gl()).unwrap());
        gl.tex_coord(coord);
        gl.dot(x);
    }
    assert_eq!(gl.art(), "RGBRG");
}

#[test]
fn a_change_between_two_draws_affects_only_the_second() {
    for side in [1, 300] {
        let mut gl = canvas(4, 1);
        gl.texture(0, side, &vec![RED; (side * side) as usize]);
        gl.dot(0);
        gl.tex_sub_image_2d(IMAGE, 0, 0, 0, 1, 1, PixelFormat::Rgba, PixelType::Float, &GREEN);
        gl.dot(1);
        gl.copy_tex_sub_image_2d(IMAGE, 0, 0, 0, 0, 0, 1, 1);
        gl.dot(2);
        gl.texture(0, side, &vec![BLUE; (side * side) as usize]);
        gl.dot(3);
        assert_eq!(gl.art(), "RGRB");
    }
}

#[test]
fn dxt1_transparency_is_alpha_0_in_rgba_and_opaque_black_in_rgb() {
    let block = [0, 0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff_u8];
    for (format, alpha) in [(InternalFormat::RgbaDxt1, 0), (InternalFormat::RgbDxt1, 255)] {
        let mut gl = canvas(1, 1);
        gl.texture(0, 1, &[WHITE]);
        gl.compressed_tex_image_2d(IMAGE, 0, format, 4, 4, 0, 8, &block);
        gl.dot(0);
        let mut back = [0_u8; 8];
        gl.get_compressed_tex_image(IMAGE, 0, &mut back);
        assert_eq!((gl.pixel(0, 0), back), ([0, 0, 0, alpha], block));
    }
}

#[test]
fn a_depth_texture_compares_r_with_its_texel() {
    let mut gl = canvas(2, 1);
    gl.texture(0, 1, &[WHITE]);
    gl.tex_image_2d(
        IMAGE,
        0,
        InternalFormat::DepthComponent,
        1,
        1,
        0,
        PixelFormat::DepthComponent,
        PixelType::Float,
        &[0.5_f32],
    );
    gl.tex_parameter(TARGET, TexParam::CompareMode(CompareMode::CompareRToTexture));
    for (x, r) in [(0, 0.4999), (1, 0.5001)] {
        gl.tex_coord([0.5, 0.5, r]);
        gl.dot(x);
    }
    assert_eq!(gl.art(), "W.");
}

#[test]
fn generated_mipmaps_average_and_read_back() {
    let mut gl = canvas(1, 1);
    gl.tex_parameter(TARGET, TexParam::GenerateMipmap(true));
    gl.texture(0, 2, &[RED, RED, BLUE, [0.0; 4]]);
    let mut texel = [0_u8; 4];
    gl.get_tex_image(IMAGE, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &mut texel);
    assert_color(texel, [0.5, 0.0, 0.25, 0.75]);
}

#[test]
fn a_bad_image_changes_nothing_and_a_proxy_says_what_fits() {
    let mut gl = canvas(1, 1);
    gl.texture(0, 1, &[RED]);
    let cases = [
        (0, 1 << 30, 0, GlError::InvalidValue),
        (15, 1, 0, GlError::InvalidValue),
        (0, 4, 2, GlError::InvalidValue),
        (0, 2, 0, GlError::InvalidOperation),
    ];
    for (level, side, border, error) in cases {
        gl.tex_image_2d(
            IMAGE,
            level,
            InternalFormat::Rgba,
            side,
            side,
            border,
            PixelFormat::Rgba,
            PixelType::Float,
            &GREEN,
        );
        assert_eq!(gl.get_error(), Some(error));
    }
    gl.dot(0);
    assert_eq!(gl.art(), "R");
    let most = gl.integer(StateVariable::MaxTextureSize);
    for (side, width) in [(most as u32, most), (most as u32 + 1, 0)] {
        gl.tex_image_2d(
            ImageTarget::Proxy2D,
            0,
            InternalFormat::Rgba,
            side,
            1,
            0,
            PixelFormat::Rgba,
            PixelType::Float,
            Data::NONE,
        );
        assert_eq!(
            gl.get_tex_level_parameter(ImageTarget::Proxy2D, 0, TexLevelQuery::Width).unwrap().integers(),
            [width]
        );
    }
}

#[test]
fn anisotropy_averages_along_the_squeezed_axis_with_or_without_mipmaps() {
    for filter in [Filter::Linear, Filter::LinearMipmapNearest, Filter::LinearMipmapLinear] {
        let mut gl = canvas(8, 8);
        // Each pixel spans eight texels, of which the two at its centre are white.
        let texels = Vec::from_iter((0..64 * 8).map(|x| if [3, 4].contains(&(x % 8)) { WHITE } else { BLUE }));
        gl.texture(0, 64, &texels);
        for param in [
            TexParam::MinFilter(filter),
            TexParam::MagFilter(Filter::Linear),
            TexParam::MaxLevel(0),
            TexParam::MaxAnisotropy(8.0),
        ] {
            gl.tex_parameter(TextureTarget::Texture2D, param);
        }
        gl.draw(Mode::Quads, |block| {
            for corner in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
                block.tex_coord(corner);
                block.vertex(corner.map(|side| 8.0 * side));
            }
        });
        assert!((32..160).contains(&gl.pixel(4, 4)[0]), "{filter:?}");
    }
}

#[test]
fn popping_the_binding_of_a_deleted_texture_binds_its_name_anew() {
    let mut gl = canvas(1, 1);
    gl.bind_texture(TextureTarget::Texture2D, 3);
    gl.texture(0, 1, &[RED]);
    gl.push_attrib(AttribMask::TEXTURE);
    gl.delete_textures(&[3]);
    gl.pop_attrib();
    assert_eq!(gl.integer(StateVariable::TextureBinding2D), 3);
    gl.dot(0);
    assert_eq!(gl.art(), "W");
}

#[test]
fn a_copy_into_an_rgb_image_leaves_the_buffers_alpha_behind() {
    let mut gl = canvas(2, 1);
    gl.color([1.0, 0.0, 0.0, 0.2]);
    gl.dot(0);
    gl.copy_tex_image_2d(IMAGE, 0, InternalFormat::Rgb, 0, 0, 1, 1, 0);
    let mut texel = [0_u8; 4];
    gl.get_tex_image(IMAGE, 0, PixelFormat::Rgba, PixelType::UnsignedByte, &mut texel);
    let lookup = "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, vec2(0.5)); }";
    crate::shaders::use_shaders(&mut gl, "", lookup);
    gl.dot(1);
    assert_eq!([texel, gl.pixel(1, 0)], [[255, 0, 0, 255]; 2]);
}

#[test]
fn a_texture_that_was_sampled_before_shows_each_kind_of_change() {
    let mut gl = canvas(5, 1);
    let target = TextureTarget::Texture2D;
    gl.tex_coord([1.25, 0.0]);
    gl.texture(0, 2, &[RED, GREEN]);
    gl.dot(0);
    gl.tex_parameter(target, TexParam::WrapS(Wrap::ClampToEdge));
    gl.dot(1);
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, 1, 0, 1, 1, PixelFormat::Rgba, PixelType::Float, &BLUE);
    gl.dot(2);
    gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, 1, 0, 0, 0, 1, 1);
    gl.dot(3);
    gl.texture(0, 1, &[WHITE]);
    gl.dot(4);
    assert_eq!(gl.art(), "RGBRW");
}

#[test]
fn a_polygon_samples_its_own_texture_however_far_it_reaches() {
    let mut gl = canvas(512, 384);
    for name in (1..=200).chain(1..=200) {
        gl.bind_texture(TextureTarget::Texture2D, name);
        gl.texture(0, 5, &[if name == 180 { GREEN } else { RED }; 5 * 9]);
        gl.rect(0.0, 0.0, 0.01, 0.01);
    }
    gl.bind_texture(TextureTarget::Texture2D, 180);
    for (view, reach) in (0..20).map(|view| (view as f32, 10f32.powi(3 + view % 4))) {
        gl.matrix_mode(MatrixMode::Projection);
        gl.load_identity();
        gl.frustum(-0.066, 0.066, -0.05, 0.05, 0.1, 2.0 * f64::from(reach));
        gl.rotate(view * 1.7, 0.0, 0.0, 1.0);
        gl.rotate(view - 8.0, 1.0, 0.0, 0.0);
        gl.rotate(view * 37.0, 0.0, 1.0, 0.0);
        gl.translate(0.0, -1.7, 0.0);
        gl.rotate(-90.0, 1.0, 0.0, 0.0);
        gl.clear(BufferMask::COLOR);
        gl.rect(-reach, -reach, reach, reach);
        let art = gl.art();
        assert!(art.contains('G') && !art.contains('R'), "view {view}");
    }
}

#[test]
fn the_greatest_bias_applies_whatever_the_device_limits_its_own_to() {
    let mut gl = canvas(2, 2);
    (0..)
        .zip([RED, GREEN, BLUE])
        .for_each(|(level, color)| gl.texture(level, 4 >> level, &vec![color; 16 >> (2 * level)]));
    gl.tex_parameter(TextureTarget::Texture2D, TexParam::MinFilter(Filter::NearestMipmapNearest));
    let greatest = gl.floats(StateVariable::MaxTextureLodBias)[0];
    // A pixel spans so little of a texel that only the whole bias reaches level 2.
    let step = (2.0 - greatest).exp2() / 4.0;
    gl.enable_all(&[Capability::TextureGenS, Capability::TextureGenT]);
    gl.tex_gen(Coord::S, TexGenParam::EyePlane([step, 0.0, 0.0, 0.0]));
    gl.tex_gen(Coord::T, TexGenParam::EyePlane([0.0, step, 0.0, 0.0]));
    for (bias, art) in [(greatest, "BB BB"), (greatest - 1.0, "GG GG")] {
        gl.tex_parameter(TextureTarget::Texture2D, TexParam::LodBias(bias));
        gl.rect(0, 0, 2, 2);
        assert_eq!(gl.art(), art);
    }
}

/// The texels of one level of the bound 2D texture.
fn level_of(gl: &mut Context, level: u32, count: usize) -> Vec<[u8; 4]> {
    let mut texels = vec![[0_u8; 4]; count];
    gl.get_tex_image(IMAGE, level, PixelFormat::Rgba, PixelType::UnsignedByte, &mut texels);
    assert_eq!(gl.get_error(), None);
    texels
}

#[test]
fn mipmaps_of_odd_sizes_keep_the_mean_of_a_checkerboard_in_every_precision() {
    let mut gl = canvas(1, 1);
    let board =
        Vec::from_iter((0..100 * 100).map(|at| [if (at % 100 < 50) == (at < 5000) { 0.0 } else { 0.8_f32 }; 4]));
    for format in [InternalFormat::Rgba8, InternalFormat::Luminance8, InternalFormat::Rgb16, InternalFormat::Rgba16F] {
        gl.tex_image_2d(IMAGE, 0, format, 100, 100, 0, PixelFormat::Rgba, PixelType::Float, &board);
        gl.generate_mipmap(TARGET);
        assert!(level_of(&mut gl, 6, 1)[0][0].abs_diff(102) <= 2, "{format:?}");
    }
}

#[test]
fn the_first_and_the_last_row_and_column_of_an_odd_image_count_alike_in_its_mipmaps() {
    let mut gl = canvas(1, 1);
    gl.tex_parameter(TARGET, TexParam::GenerateMipmap(true));
    for (side, is_row) in [3, 5, 7, 25].into_iter().flat_map(|side| [(side, false), (side, true)]) {
        let mut texels = vec![[0.0; 4]; side];
        (texels[0], texels[side - 1]) = (RED, GREEN);
        gl.texture(0, if is_row { side as u32 } else { 1 }, &texels);
        let reduced = level_of(&mut gl, 1, side / 2);
        let (first, last) = (reduced[0][0], reduced[side / 2 - 1][1]);
        assert!(first == last && (85..128).contains(&last), "{side}: {first} and {last}");
    }
}

#[test]
fn mipmaps_of_a_dxt1_cutout_keep_its_colour_and_do_not_grow() {
    let mut gl = canvas(1, 1);
    // In the left half, one column is opaque in each four. In the right, three are.
    let is_opaque = |x: usize| x % 4 < if x < 16 { 1 } else { 3 };
    let texels = Vec::from_iter((0..32 * 32).map(|at| if is_opaque(at % 32) { GREEN } else { [0.0; 4] }));
    gl.tex_parameter(TARGET, TexParam::GenerateMipmap(true));
    gl.tex_image_2d(IMAGE, 0, InternalFormat::RgbaDxt1, 32, 32, 0, PixelFormat::Rgba, PixelType::Float, &texels);
    assert_eq!(level_of(&mut gl, 4, 4), [[0; 4], [0, 255, 0, 255]].repeat(2));
}
