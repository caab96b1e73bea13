//! Formats other than four bytes a texel, on a device with every optional feature and on one with none.

use glbegin::InternalFormat::*;
use glbegin::*;

use crate::canvas::*;
use crate::framebuffers::with_images;
use crate::programs::load;

const FLAT: TextureTarget = TextureTarget::Texture2D;
const IMAGE: ImageTarget = ImageTarget::Texture2D;

fn both_devices(width: u32) -> [Context; 2] {
    [canvas(width, 1), on_plain_device(width, 1).0]
}

fn row(gl: &mut Context, internal: InternalFormat, format: PixelFormat, width: u32, values: &[f32]) {
    gl.tex_image_2d(IMAGE, 0, internal, width, 1, 0, format, PixelType::Float, values);
    gl.tex_parameter(FLAT, TexParam::MinFilter(Filter::Linear));
    gl.tex_env(TexEnvParam::Mode(TexEnvMode::Replace));
    gl.enable(Capability::Texture2D);
}

#[track_caller]
fn floats_at(gl: &mut Context, x: i32) -> [f32; 4] {
    let mut pixel = [f32::NAN; 4];
    gl.read_pixels(x, 0, 1, 1, PixelFormat::Rgba, PixelType::Float, &mut pixel);
    assert_eq!(gl.get_error(), None);
    pixel
}

fn sample(gl: &mut Context, at: [f32; 3]) -> [f32; 4] {
    gl.tex_coord(at);
    gl.dot(0);
    floats_at(gl, 0)
}

fn onto(gl: Context, format: InternalFormat) -> Context {
    with_images(gl, 0, &[(AttachmentPoint::Color0, format, 4)])
}

#[test]
fn a_program_can_window_sixteen_bit_luminance() {
    for mut gl in both_devices(1) {
        row(&mut gl, Luminance16, PixelFormat::Luminance, 2, &[1051.0 / 65535.0, 1052.0 / 65535.0]);
        gl.tex_parameter(FLAT, TexParam::MagFilter(Filter::Nearest));
        let window = "TEMP t; TEX t, fragment.texcoord, texture, 2D; MAD result.color, t, 257, -3.92157;";
        load(&mut gl, ProgramTarget::Fragment, window);
        assert_eq!([0.25, 0.75].map(|s| (sample(&mut gl, [s, 0.5, 0.0])[1] * 255.0).round()), [51.0, 52.0]);
    }
}

#[test]
fn every_base_format_is_filtered_in_every_precision() {
    let formats = [
        ([Alpha8, Alpha16, Alpha16F, Alpha32F], [1.0, 1.0, 1.0, 0.8]),
        ([Luminance8, Luminance16, Luminance16F, Luminance32F], [0.2, 0.2, 0.2, 1.0]),
        ([Luminance8Alpha8, Luminance16Alpha16, LuminanceAlpha16F, LuminanceAlpha32F], [0.2, 0.2, 0.2, 0.8]),
        ([Intensity8, Intensity16, Intensity16F, Intensity32F], [0.2; 4]),
        ([Rgb8, Rgb16, Rgb16F, Rgb32F], [0.2, 0.4, 0.6, 1.0]),
        ([Rgba8, Rgba16, Rgba16F, Rgba32F], [0.2, 0.4, 0.6, 0.8]),
    ];
    for mut gl in both_devices(1).map(|gl| onto(gl, Rgba32F)) {
        for (precisions, mean) in formats {
            for (internal, tolerance) in precisions.into_iter().zip([5e-3, 2e-5, 5e-4, 1e-6]) {
                row(&mut gl, internal, PixelFormat::Rgba, 2, &[0.1, 0.3, 0.5, 0.7, 0.3, 0.5, 0.7, 0.9]);
                assert_near(&sample(&mut gl, [0.5, 0.5, 0.0]), &mean, tolerance);
            }
        }
    }
}

#[test]
fn floats_pass_unclamped_through_the_environment_and_only_to_a_buffer_of_floats() {
    let wide = [2.5, -1.0, 0.25, 8.0];
    for mut gl in both_devices(4) {
        row(&mut gl, Rgba16F, PixelFormat::Rgba, 1, &wide);
        gl.tex_env(TexEnvParam::Mode(TexEnvMode::Modulate));
        gl.color([0.4; 4]);
        assert_near(&sample(&mut gl, [0.0; 3]), &[1.0, 0.0, 0.1, 1.0], 0.01);
        gl.enable(Capability::AlphaTest);
        gl.alpha_func(Compare::Equal, 1.0);
        gl.color([0.2; 4]);
        assert_near(&sample(&mut gl, [0.0; 3]), &[0.5, 0.0, 0.05, 1.0], 0.01);
        gl.disable(Capability::AlphaTest);
        gl.color([0.4; 4]);

        let mut gl = onto(gl, Rgba32F);
        assert_near(&sample(&mut gl, [0.0; 3]), &[1.0, -0.4, 0.1, 3.2], 1e-6);
        gl.disable(Capability::Texture2D);
        gl.window_pos([1, 0]);
        gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::HalfFloat, &[0x4100u16, 0xbc00, 0x3400, 0x4800]);
        gl.enable(Capability::ScissorTest);
        gl.scissor(2, 0, 2, 1);
        gl.clear_color(wide[0], wide[1], wide[2], wide[3]);
        gl.clear(BufferMask::COLOR);
        assert_eq!([1, 2].map(|x| floats_at(&mut gl, x)), [wide; 2]);
        gl.enable(Capability::Blend);
        gl.blend_func(BlendFactor::One, BlendFactor::One);
        gl.dot(3);
        assert_near(&floats_at(&mut gl, 3), &[2.9, -0.6, 0.65, 8.4], 0.01);
    }
}

#[test]
fn a_buffer_of_sixteen_bits_keeps_flat_colours_and_takes_logic_ops() {
    for mut gl in both_devices(4).map(|gl| onto(gl, Rgba16)) {
        let (color, mut pixel) = ([0x1234u16, 0x00ff, 0xfedc, 0x8001], [0u16; 4]);
        gl.shade_model(ShadeModel::Flat);
        gl.color(color);
        gl.dot(0);
        gl.enable(Capability::ColorLogicOp);
        gl.logic_op(LogicOp::Xor);
        gl.color([0x0f0fu16; 4]);
        gl.dot(0);
        gl.read_pixels(0, 0, 1, 1, PixelFormat::Rgba, PixelType::UnsignedShort, &mut pixel);
        assert_eq!(pixel, color.map(|component| component ^ 0x0f0f));
    }
}

#[test]
fn srgb_is_made_linear_before_it_is_filtered_and_read_back_as_it_is() {
    let (mut gl, mut texels) = (canvas(1, 1), [0.0f32; 4]);
    row(&mut gl, Sluminance8Alpha8, PixelFormat::LuminanceAlpha, 2, &[0.0, 0.0, 0.8, 0.8]);
    assert_near(&sample(&mut gl, [0.5, 0.5, 0.0]), &[0.302, 0.302, 0.302, 0.4], 0.01);
    gl.get_tex_image(IMAGE, 0, PixelFormat::LuminanceAlpha, PixelType::Float, &mut texels);
    assert_near(&texels, &[0.0, 0.0, 0.8, 0.8], 1e-6);
}

#[test]
fn s3tc_draws_alike_whether_or_not_the_device_decodes_it() {
    // Red and blue ends, with the first two texels of each row red and the others blue; and the reverse.
    let blocks = [[0x00u8, 0xf8, 0x1f, 0x00, 0x50, 0x50, 0x50, 0x50], [0x00, 0xf8, 0x1f, 0x00, 0x05, 0x05, 0x05, 0x05]];
    for mut gl in both_devices(8) {
        gl.texture(0, 1, &[WHITE]);
        gl.enable(Capability::TextureGenS);
        gl.tex_gen(Coord::S, TexGenParam::EyePlane([0.125, 0.0, 0.0, 0.0]));
        gl.compressed_tex_image_2d(IMAGE, 0, RgbDxt1, 8, 4, 0, 16, &[blocks[0]; 2]);
        gl.rect(0, 0, 8, 1);
        assert_eq!(gl.art(), "RRBBRRBB");
        gl.compressed_tex_sub_image_2d(IMAGE, 0, 4, 0, 4, 4, RgbDxt1, 8, &blocks[1]);
        gl.rect(0, 0, 8, 1);
        assert_eq!(gl.art(), "RRBBBBRR");
    }
}

#[test]
fn float_depths_tell_apart_what_24_bits_cannot() {
    for gl in both_devices(4) {
        let mut gl = with_images(gl, 0, &[(AttachmentPoint::Depth, DepthComponent32F, 4)]);
        gl.matrix_mode(MatrixMode::Projection);
        gl.load_identity();
        gl.clip_control(ClipOrigin::LowerLeft, ClipDepth::ZeroToOne);
        gl.enable(Capability::DepthTest);
        for z in [3e-10, 1e-10, 2e-10] {
            gl.shape(Mode::Triangles, &[[-1.0, -1.0, z], [3.0, -1.0, z], [-1.0, 3.0, z]]);
        }
        assert_near(&gl.depths(1, 1), &[1e-10], 1e-15);
    }
}

#[test]
fn float_depths_with_stencil_say_how_many_bits_the_device_keeps() {
    let mut gl = with_images(on_plain_device(4, 1).0, 0, &[(AttachmentPoint::DepthStencil, Depth32FStencil8, 4)]);
    gl.enable_all(&[Capability::DepthTest, Capability::StencilTest]);
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr);
    gl.dot(0);
    assert_eq!((gl.integer(StateVariable::DepthBits), gl.stencils(2)), (24, vec![1, 0]));
    assert_near(&gl.depths(2, 1), &[0.5, 1.0], 1e-6);
}

#[test]
fn a_program_compares_depths_only_through_a_shadow_target() {
    let mut gl = canvas(1, 1);
    row(&mut gl, DepthComponent, PixelFormat::DepthComponent, 2, &[0.2, 0.6]);
    gl.tex_parameter(FLAT, TexParam::CompareMode(CompareMode::CompareRToTexture));
    for (lookup, target, grey) in [("TEX", "2D", 0.3), ("TEX", "SHADOW2D", 0.25), ("TXB", "SHADOW2D", 0.25)] {
        let body =
            format!("OPTION ARB_fragment_program_shadow; {lookup} result.color, fragment.texcoord, texture, {target};");
        load(&mut gl, ProgramTarget::Fragment, &body);
        assert_near(&sample(&mut gl, [0.375, 0.5, 0.4]), &[grey, grey, grey, 1.0], 0.01);
    }
}

#[test]
fn a_seamless_cube_map_is_filtered_across_its_edges() {
    for (mut gl, internal) in both_devices(1).into_iter().zip([Rgba8, Rgba32F]) {
        for (&face, color) in ImageTarget::ALL.iter().zip([RED, WHITE, GREEN, WHITE, BLUE, WHITE]) {
            gl.tex_image_2d(face, 0, internal, 2, 2, 0, PixelFormat::Rgba, PixelType::Float, &[color; 4]);
        }
        gl.tex_parameter(TextureTarget::CubeMap, TexParam::MinFilter(Filter::Linear));
        gl.enable(Capability::TextureCubeMap);
        assert_eq!(sample(&mut gl, [1.0, 0.75, 0.0]), RED);
        gl.enable(Capability::TextureCubeMapSeamless);
        assert_near(&sample(&mut gl, [1.0, 0.75, 0.0]), &[0.75, 0.25, 0.0, 1.0], 0.01);
        assert_near(&sample(&mut gl, [0.0, 0.75, 1.0]), &[0.0, 0.25, 0.75, 1.0], 0.01);
    }
}

#[test]
fn a_proxy_refuses_an_image_that_no_allocation_could_hold() {
    let mut gl = on_plain_device(1, 1).0;
    for (depth, width) in [(512, 0), (64, 512)] {
        let (format, data_type) = (PixelFormat::Rgba, PixelType::Float);
        gl.tex_image_3d(
            ImageTarget::Proxy3D,
            0,
            InternalFormat::Rgba32F,
            512,
            512,
            depth,
            0,
            format,
            data_type,
            Data::NONE,
        );
        assert_eq!(
            gl.get_tex_level_parameter(ImageTarget::Proxy3D, 0, TexLevelQuery::Width).unwrap().integers(),
            [width]
        );
    }
}

#[test]
fn buffers_that_are_drawn_together_each_take_a_logic_op_in_their_own_bits_and_floats_take_none() {
    let points = [AttachmentPoint::Color0, AttachmentPoint::Color1, AttachmentPoint::Color2];
    let buffers = [ColorBuffer::ColorAttachment0, ColorBuffer::ColorAttachment1, ColorBuffer::ColorAttachment2];
    let images = Vec::from_iter(points.into_iter().zip([Rgba32F, Rgba8, Rgba16]).map(|(at, format)| (at, format, 4)));
    for mut gl in both_devices(4).map(|gl| with_images(gl, 0, &images)) {
        gl.draw_buffers(&buffers);
        gl.shade_model(ShadeModel::Flat);
        gl.color([0x3333u16; 4]);
        gl.dot(0);
        gl.enable(Capability::ColorLogicOp);
        gl.logic_op(LogicOp::Xor);
        // In 8 bits this is 0x02.
        gl.color([0x01c0u16; 4]);
        gl.dot(0);
        for (buffer, expected) in buffers.into_iter().zip([0x01c0u16, 0x3131, 0x32f3]) {
            gl.read_buffer(buffer);
            assert_near(&floats_at(&mut gl, 0), &[f32::from(expected) / 65535.0; 4], 1e-6);
        }
    }
}
