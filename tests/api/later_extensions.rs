//! Extensions that came after OpenGL 2.1, or beside it, and that programs of its time ask for.

use glbegin::*;

use crate::canvas::*;
use crate::primitives::primitives;
use crate::shaders::{set, use_shaders};

const SHADER4: &str = "#extension GL_EXT_gpu_shader4 : require\n";

/// Binds a framebuffer object of one pixel, with a texture of each format. Their names count from 1.
fn draw_to(gl: &mut Context, formats: &[InternalFormat]) {
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1);
    for ((name, &format), point) in (1..).zip(formats).zip([AttachmentPoint::Color0, AttachmentPoint::Color1]) {
        gl.bind_texture(TextureTarget::Texture2D, name);
        gl.tex_image_2d(ImageTarget::Texture2D, 0, format, 1, 1, 0, PixelFormat::Rgba, PixelType::Float, &[0.0_f32; 4]);
        gl.framebuffer_texture_2d(FramebufferTarget::Framebuffer, point, ImageTarget::Texture2D, name, 0);
    }
    gl.draw_buffers(&[ColorBuffer::ColorAttachment0, ColorBuffer::ColorAttachment1][..formats.len()]);
}

fn read_floats(gl: &mut Context, buffer: ColorBuffer) -> [f32; 4] {
    let mut pixel = [-9.0; 4];
    gl.read_buffer(buffer);
    gl.read_pixels(0, 0, 1, 1, PixelFormat::Rgba, PixelType::Float, &mut pixel);
    assert_eq!(gl.get_error(), None);
    pixel
}

#[test]
fn the_first_vertex_may_provoke_in_blocks_lists_and_flat_varyings() {
    let vertex = format!(
        "{SHADER4}flat varying int n; void main() {{ gl_Position = ftransform(); n = -int(round(gl_Color.r * 255.0)); }}"
    );
    let fragment = format!("{SHADER4}flat varying int n; void main() {{ gl_FragColor = vec4(-n, 0, 0, 0) / 255.0; }}");
    // The vertex that provokes the second primitive (table 2.12 of ARB_provoking_vertex).
    let cases = [
        (Mode::Lines, 4, 3),
        (Mode::LineStrip, 3, 2),
        (Mode::Triangles, 6, 4),
        (Mode::TriangleStrip, 4, 2),
        (Mode::TriangleFan, 4, 3),
    ];
    for ((mode, count, first), has_shaders) in cases.into_iter().flat_map(|case| [(case, false), (case, true)]) {
        let (mut gl, (corners, last)) = (canvas(1, 1), primitives(mode, count).remove(1));
        let places =
            if corners.len() == 2 { &[[-2.0, 0.5], [3.0, 0.5]][..] } else { &[[-1.0, -1.0], [5.0, -1.0], [-1.0, 5.0]] };
        gl.list(1, |gl| {
            gl.draw(mode, |block| {
                for number in 1..=count {
                    block.color([number as u8, 0, 0]);
                    block.vertex(places[corners.iter().position(|&corner| corner == number).unwrap_or(0)]);
                }
            })
        });
        if has_shaders {
            _ = use_shaders(&mut gl, &vertex, &fragment)
        } else {
            gl.shade_model(ShadeModel::Flat)
        }
        for (convention, expected) in [(ProvokingVertex::First, first), (ProvokingVertex::Last, last)] {
            gl.provoking_vertex(convention);
            gl.call_list(1);
            assert_eq!(usize::from(gl.pixel(0, 0)[0]), expected, "{mode:?} {convention:?} {has_shaders}");
        }
    }
}

#[test]
fn arrays_may_hold_halves_and_bgra_and_count_from_a_base_vertex() {
    // 0.5, 1.5 and 2.5 as halves, each with a y of 0.5.
    let positions = [[0x3800_u16, 0x3800], [0x3e00, 0x3800], [0x4100, 0x3800]];
    for merging in [true, false] {
        let mut gl = canvas(3, 1);
        gl.set_merging(merging);
        gl.vertex_pointer(2, DataType::HalfFloat, 0, &positions);
        gl.color_pointer(
            SIZE_BGRA,
            DataType::UnsignedByte,
            0,
            &[[255_u8, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]],
        );
        [ClientArray::Vertex, ClientArray::Color].into_iter().for_each(|array| gl.enable_client_state(array));
        gl.draw_elements_base_vertex(Mode::Points, 1, DataType::UnsignedByte, &[0_u8], 2);
        gl.draw_elements_base_vertex(Mode::Points, 1, DataType::UnsignedByte, &[7_u8], -7);
        assert_eq!((gl.art().as_str(), gl.integer(StateVariable::ColorArraySize)), ("B.R", SIZE_BGRA as i32));
    }
}

#[test]
fn a_vertex_shader_knows_each_vertex_by_its_number() {
    let mut gl = canvas(6, 1);
    let place = "gl_ModelViewProjectionMatrix * vec4(gl_VertexID + 0.5, 0.5, gl_InstanceID, 1)";
    use_shaders(&mut gl, &format!("{SHADER4}void main() {{ gl_Position = {place}; gl_FrontColor = vec4(1); }}"), "");
    gl.draw_arrays(Mode::Points, 1, 2);
    gl.draw_elements_base_vertex(Mode::Points, 1, DataType::UnsignedByte, &[2_u8], 3);
    assert_eq!(gl.art(), ".WW..W");
}

#[test]
fn integers_have_bits_and_textures_have_texels_and_sizes_on_the_device_and_on_the_cpu() {
    let tests = [
        "(u >> 31u) == 1u && (u << 1) == 0xfffffffeu && -u == 1u && u / 2u == 0x7fffffffu",
        "(i >> 1) == -4 && (i & 0xf) == 9 && (i | 6) == -1 && (i ^ -1) == ~i && -i % 4 == 3",
        "textureSize2D(s, 0) == ivec2(2, 1) && texelFetch2DOffset(s, ivec2(0), 0, ivec2(1, 0)).g == 1.0",
        "texture2DOffset(s, vec2(0.25), ivec2(1, 0)).g == 1.0 && round(float(i) / 4.0) == -2.0",
    ];
    let mut gl = canvas(1, 1);
    gl.texture(0, 2, &[RED, GREEN]);
    gl.disable(Capability::Texture2D);
    for test in tests {
        let vertex = format!(
            "{SHADER4}uniform unsigned int u; uniform int i; uniform sampler2D s;
            void main() {{ gl_Position = ftransform(); gl_FrontColor = vec4({test} && u > 0u && i < 0); }}"
        );
        use_shaders(&mut gl, &vertex, "");
        set(&mut gl, "u", [u32::MAX]);
        set(&mut gl, "i", [-7]);
        gl.dot(0);
        gl.raster_pos([0.5, 0.5]);
        assert_eq!((gl.pixel(0, 0), gl.floats(StateVariable::CurrentRasterColor)), ([255; 4], vec![1.0; 4]), "{test}");
    }
}

#[test]
fn a_shader_is_told_the_size_of_each_texture_that_is_bound_in_turn() {
    let mut gl = canvas(3, 1);
    let size = "vec4(textureSize2D(s, 0).x, textureSize2D(s, 1).x, textureSize2D(s, 0).y, 255) / 255.0";
    use_shaders(&mut gl, "", &format!("{SHADER4}uniform sampler2D s; void main() {{ gl_FragColor = {size}; }}"));
    for width in [8, 2] {
        gl.bind_texture(TextureTarget::Texture2D, width);
        gl.texture(0, width, &vec![RED; width as usize]);
    }
    for (x, name) in [(0, 8), (1, 2), (2, 8)] {
        gl.bind_texture(TextureTarget::Texture2D, name);
        gl.dot(x);
    }
    assert_eq!([0, 1, 2].map(|x| gl.pixel(x, 0)), [[8, 4, 1, 255], [2, 1, 1, 255], [8, 4, 1, 255]]);
}

#[test]
fn a_cube_map_of_depths_compares() {
    let mut gl = canvas(2, 1);
    for &face in &ImageTarget::ALL[..6] {
        let depth = [if face == ImageTarget::CubeMapNegativeY { 0.5_f32 } else { 0.0 }];
        gl.tex_image_2d(
            face,
            0,
            InternalFormat::DepthComponent,
            1,
            1,
            0,
            PixelFormat::DepthComponent,
            PixelType::Float,
            &depth,
        );
    }
    gl.tex_parameter(TextureTarget::CubeMap, TexParam::CompareMode(CompareMode::CompareRToTexture));
    gl.tex_parameter(TextureTarget::CubeMap, TexParam::WrapS(Wrap::ClampToEdge));
    let lookup = "shadowCube(s, vec4(1, -3, 0, 0.49 + 0.02 * floor(gl_FragCoord.x)))";
    use_shaders(
        &mut gl,
        "",
        &format!("{SHADER4}uniform samplerCubeShadow s; void main() {{ gl_FragColor = {lookup}; }}"),
    );
    gl.rect(0, 0, 2, 1);
    assert_eq!(gl.art(), "W.");
}

#[test]
fn each_draw_buffer_has_its_own_output_mask_and_blending() {
    let mut gl = canvas(1, 1);
    draw_to(&mut gl, &[InternalFormat::Rgba8; 2]);
    let fragment = format!("{SHADER4}varying out vec4 a, b; void main() {{ a = vec4(0.2); b = vec4(0.4); }}");
    let program = use_shaders(&mut gl, "", &fragment);
    gl.bind_frag_data_location(program, 1, "a");
    gl.link_program(program);
    assert_eq!(gl.get_frag_data_location(program, "b"), Ok(Some(0)));
    gl.blend_func(BlendFactor::One, BlendFactor::One);
    gl.enable_indexed(Capability::Blend, 1);
    gl.color_mask_indexed(0, false, true, true, true);
    gl.push_attrib(AttribMask::ENABLE);
    gl.enable(Capability::Blend);
    gl.pop_attrib();
    (0..3).for_each(|_| gl.dot(0));
    assert_near(&read_floats(&mut gl, ColorBuffer::ColorAttachment0), &[0.0, 0.4, 0.4, 0.4], 0.01);
    assert_near(&read_floats(&mut gl, ColorBuffer::ColorAttachment1), &[0.6; 4], 0.01);
}

#[test]
fn colours_are_clamped_where_the_program_says() {
    let cases = [
        ([Clamp::True, Clamp::False, Clamp::False], 1.0),
        ([Clamp::False, Clamp::True, Clamp::False], 1.0),
        ([Clamp::False, Clamp::False, Clamp::True], 1.0),
        ([Clamp::FixedOnly; 3], 3.0),
    ];
    for (clamps, expected) in cases {
        let mut gl = canvas(1, 1);
        draw_to(&mut gl, &[InternalFormat::Rg16F]);
        ClampTarget::ALL.iter().zip(clamps).for_each(|(&target, clamp)| gl.clamp_color(target, clamp));
        gl.color([3.0, 0.5, 0.5]);
        gl.dot(0);
        assert_eq!(read_floats(&mut gl, ColorBuffer::ColorAttachment0), [expected, 0.5, 0.0, 1.0], "{clamps:?}");
    }
}

#[test]
fn srgb_is_encoded_and_decoded_only_where_that_is_on() {
    let mut gl = canvas(1, 1);
    draw_to(&mut gl, &[InternalFormat::Srgb8Alpha8]);
    gl.clear_color(0.5, 0.0, 0.0, 1.0);
    gl.clear(BufferMask::COLOR);
    gl.enable_all(&[Capability::FramebufferSrgb, Capability::Blend]);
    gl.clear(BufferMask::COLOR);
    gl.blend_func(BlendFactor::One, BlendFactor::One);
    gl.color([0.0, 0.25, 0.0]);
    (0..2).for_each(|_| gl.dot(0));
    assert_color(gl.pixel(0, 0), [0.735, 0.735, 0.0, 1.0]);

    gl.bind_framebuffer(FramebufferTarget::Draw, 0);
    gl.blit_framebuffer(0, 0, 1, 1, 0, 0, 1, 1, BufferMask::COLOR, Filter::Nearest);
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0);
    assert_color(gl.pixel(0, 0), [0.5, 0.5, 0.0, 1.0]);
    gl.disable(Capability::Blend);
    gl.enable(Capability::Texture2D);
    gl.color(WHITE);
    for (decode, expected) in [(SrgbDecode::Skip, 0.735), (SrgbDecode::Decode, 0.5)] {
        gl.tex_parameter(TextureTarget::Texture2D, TexParam::SrgbDecode(decode));
        gl.dot(0);
        assert_color(gl.pixel(0, 0), [expected, expected, 0.0, 1.0]);
    }
}

#[test]
fn a_sampler_object_replaces_a_textures_parameters_while_it_is_bound() {
    let mut gl = canvas(4, 1);
    gl.texture(0, 2, &[RED, GREEN]);
    gl.tex_coord([1.25, 0.5]);
    let sampler = gl.gen_samplers(1).unwrap()[0];
    gl.bind_sampler(0, sampler);
    // Its first filter wants mipmaps, which the texture lacks.
    gl.dot(0);
    gl.sampler_parameter(sampler, TexParam::MinFilter(Filter::Nearest));
    gl.dot(1);
    gl.sampler_parameter(sampler, TexParam::WrapS(Wrap::ClampToEdge));
    gl.dot(2);
    gl.delete_samplers(&[sampler]);
    gl.dot(3);
    assert_eq!(gl.art(), "WRGR");
}

#[test]
fn a_query_may_ask_only_whether_any_sample_passed() {
    let mut gl = canvas(4, 1);
    for (width, expected) in [(4, 1), (0, 0)] {
        gl.begin_query(QueryTarget::AnySamplesPassed, 1);
        gl.rect(0, 0, width, 1);
        gl.end_query(QueryTarget::AnySamplesPassed);
        assert_eq!(gl.get_query_object(1, QueryObjectQuery::Result).unwrap().integers(), [expected]);
    }
    gl.begin_query(QueryTarget::SamplesPassed, 1);
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
}

#[test]
fn an_ati_shader_makes_a_dependent_lookup_and_follows_the_fog_and_its_constants() {
    let (mut gl, (all, plain)) = (canvas(3, 1), Default::default());
    gl.texture(0, 2, &[RED, GREEN]);
    gl.bind_fragment_shader(1);
    gl.begin_fragment_shader();
    gl.pass_tex_coord(AtiRegister::Reg1, AtiCoordinate::Texture0, AtiSwizzle::Str);
    gl.color_fragment_op(AtiOp::Add, AtiRegister::Reg1, all, plain, &[AtiSource::Reg1.into(), AtiSource::Con0.into()]);
    gl.sample_map(AtiRegister::Reg0, AtiCoordinate::Reg1, AtiSwizzle::Str);
    let blue = AtiArgument(AtiSource::PrimaryColor, AtiReplicate::Red, AtiArgumentModifier::COMPLEMENT);
    gl.color_fragment_op(AtiOp::Mov, AtiRegister::Reg0, AtiWriteMask::BLUE, AtiResultModifier::TWICE, &[blue]);
    gl.end_fragment_shader();
    gl.enable(Capability::FragmentShaderAti);
    gl.tex_coord([0.25, 0.5]);
    gl.dot(0);
    gl.set_fragment_shader_constant(AtiConstant::Con0, [0.5, 0.0, 0.0, 0.0]);
    gl.color([0.5; 3]);
    gl.dot(1);
    [FogParam::Color(BLUE), FogParam::Mode(FogMode::Linear), FogParam::Start(-2.0), FogParam::End(-1.0)]
        .into_iter()
        .for_each(|param| gl.fog(param));
    gl.dot(2);
    gl.enable(Capability::Fog);
    gl.dot(2);
    assert_eq!(gl.art(), "RCB");
}

#[test]
fn version_110_has_centroid_with_the_extension_on_either_side_of_an_interpolation() {
    let mut gl = canvas(1, 1);
    gl.set_pedantic(true);
    let varyings = "centroid noperspective varying vec2 a; noperspective centroid varying vec2 b;";
    let source =
        format!("#extension GL_EXT_gpu_shader4 : require\n{varyings} void main() {{ gl_FragColor = vec4(1); }}");
    gl.build_program(&[(ShaderType::Fragment, &source)]).unwrap();
}

#[test]
fn a_structure_hides_a_function_of_its_name() {
    let mut gl = canvas(1, 1);
    gl.set_pedantic(true);
    let hidden = "int id(int x) { return x; } void main() { struct id { int n; }; int i = id(5); }";
    assert!(gl.build_program(&[(ShaderType::Fragment, hidden)]).is_err());
}
