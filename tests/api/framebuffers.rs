use glbegin::*;

use crate::canvas::*;

pub const BOTH: FramebufferTarget = FramebufferTarget::Framebuffer;
const STORE: RenderbufferTarget = RenderbufferTarget::Renderbuffer;

pub fn attach(
    gl: &mut Context,
    point: AttachmentPoint,
    name: u32,
    format: InternalFormat,
    width: u32,
) -> FramebufferStatus {
    gl.bind_renderbuffer(STORE, name);
    gl.renderbuffer_storage(STORE, format, width, 1);
    gl.framebuffer_renderbuffer(BOTH, point, STORE, name);
    gl.check_framebuffer_status(BOTH).unwrap()
}

#[test]
fn what_is_drawn_to_a_texture_is_sampled_by_the_next_draw() {
    let mut gl = canvas(3, 1);
    gl.bind_texture(TextureTarget::Texture2D, 1);
    gl.texture(0, 1, &[RED]);
    gl.dot(0);
    for (x, color) in [(1, GREEN), (2, BLUE)] {
        gl.bind_framebuffer(BOTH, 1);
        gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, ImageTarget::Texture2D, 1, 0);
        gl.clear_color(color[0], color[1], color[2], 1.0);
        gl.clear(BufferMask::COLOR);
        gl.bind_framebuffer(BOTH, 0);
        gl.dot(x);
    }
    assert_eq!(gl.art(), "RGB");
}

#[test]
fn an_incomplete_framebuffer_says_why_and_takes_no_drawing() {
    let mut gl = canvas(1, 1);
    gl.bind_framebuffer(BOTH, 1);
    assert_eq!(gl.check_framebuffer_status(BOTH), Ok(FramebufferStatus::MissingAttachment));
    gl.clear(BufferMask::COLOR);
    assert_eq!(gl.get_error(), Some(GlError::InvalidFramebufferOperation));
    assert_eq!(
        attach(&mut gl, AttachmentPoint::Color0, 1, InternalFormat::DepthComponent, 1),
        FramebufferStatus::IncompleteAttachment
    );
    assert_eq!(attach(&mut gl, AttachmentPoint::Color0, 1, InternalFormat::Rgb, 1), FramebufferStatus::Complete);
    assert_eq!(
        attach(&mut gl, AttachmentPoint::Depth, 2, InternalFormat::Depth24Stencil8, 2),
        FramebufferStatus::Complete
    );
    gl.renderbuffer_storage_multisample(STORE, 2, InternalFormat::Depth24Stencil8, 1, 1);
    assert_eq!(gl.check_framebuffer_status(BOTH), Ok(FramebufferStatus::IncompleteMultisample));
}

#[test]
fn a_blit_scales_and_flips_colour_and_depth() {
    let mut gl = canvas(4, 1);
    gl.bind_framebuffer(BOTH, 1);
    attach(&mut gl, AttachmentPoint::Color0, 1, InternalFormat::Rgb, 2);
    attach(&mut gl, AttachmentPoint::Depth, 2, InternalFormat::DepthComponent24, 2);
    gl.clear(BufferMask::all());
    gl.enable(Capability::DepthTest);
    gl.dot(0);
    gl.bind_framebuffer(FramebufferTarget::Draw, 0);
    gl.blit_framebuffer(0, 0, 2, 1, 4, 0, 0, 1, BufferMask::COLOR | BufferMask::DEPTH, Filter::Nearest);
    gl.bind_framebuffer(BOTH, 0);
    assert_eq!((gl.art().as_str(), gl.pixel(0, 0)[3]), ("..WW", 255));
    assert_near(&gl.depths(4, 1), &[1.0, 1.0, 0.5, 0.5], 1e-6);
}

/// A framebuffer object of `width` by 1, with a renderbuffer named 1, 2 and so on for each of `images`.
pub fn with_images(mut gl: Context, samples: u32, images: &[(AttachmentPoint, InternalFormat, u32)]) -> Context {
    gl.bind_framebuffer(BOTH, 1);
    for (name, &(point, format, width)) in (1..).zip(images) {
        gl.bind_renderbuffer(STORE, name);
        gl.renderbuffer_storage_multisample(STORE, samples, format, width, 1);
        gl.framebuffer_renderbuffer(BOTH, point, STORE, name);
    }
    gl.clear(BufferMask::all());
    assert_eq!(gl.get_error(), None);
    gl
}

/// Copies the first four pixels to the context's own framebuffer, and binds that.
fn show(gl: &mut Context) {
    gl.bind_framebuffer(FramebufferTarget::Draw, 0);
    gl.blit_framebuffer(0, 0, 4, 1, 0, 0, 4, 1, BufferMask::all() - BufferMask::ACCUM, Filter::Nearest);
    gl.bind_framebuffer(BOTH, 0);
}

#[test]
fn depth_and_stencil_may_be_two_images_larger_than_the_colours() {
    use {AttachmentPoint::*, InternalFormat::*};
    for (samples, wide) in [(0, 4), (0, 7), (4, 4), (4, 7)] {
        let images = [(Color0, Rgba8, 4), (Depth, DepthComponent24, wide), (Stencil, StencilIndex8, wide + wide % 4)];
        let mut gl = with_images(canvas(4, 1), samples, &images);
        gl.enable_all(&[Capability::DepthTest, Capability::StencilTest]);
        gl.stencil_op(StencilOp::Keep, StencilOp::Decr, StencilOp::Invert);
        gl.rect(0, 0, 2, 1);
        gl.flush();
        gl.color(RED);
        gl.rect(1, 0, 3, 1);
        show(&mut gl);
        assert_eq!((gl.art().as_str(), gl.stencils(4)), ("WWR.", vec![255, 254, 255, 0]), "{samples} {wide}");
        assert_near(&gl.depths(4, 1), &[0.5, 0.5, 0.5, 1.0], 1e-6);
    }
}

#[test]
fn a_larger_image_keeps_what_lies_outside_the_framebuffer() {
    use {AttachmentPoint::*, InternalFormat::*};
    let mut gl = with_images(canvas(4, 1), 0, &[(Color0, Rgba8, 4)]);
    gl.rect(0, 0, 4, 1);
    attach(&mut gl, Depth, 2, DepthComponent, 2);
    gl.clear(BufferMask::all());
    gl.color(RED);
    gl.rect(1, 0, 4, 1);
    gl.framebuffer_renderbuffer(BOTH, Depth, STORE, 0);
    show(&mut gl);
    assert_eq!(gl.art(), ".RWW");
}

#[test]
fn each_draw_buffer_takes_its_own_result_or_else_the_one_colour() {
    use {AttachmentPoint::*, ColorBuffer::*, InternalFormat::*};
    // The plain device needs two passes for three buffers of floats.
    for gl in [canvas(1, 1), on_plain_device(1, 1).0] {
        let images = [(Color0, Rgba32F, 1), (Color1, Rgba8, 1), (Color7, Rgba32F, 1), (Depth, DepthComponent, 1)];
        let mut gl = with_images(gl, 0, &images);
        let drawn = |gl: &mut Context| {
            gl.clear(BufferMask::DEPTH);
            gl.dot(0);
            [ColorAttachment0, ColorAttachment1, ColorAttachment7].map(|buffer| {
                gl.read_buffer(buffer);
                gl.pixel(0, 0).map(|component| f32::from(component) / 255.0)
            })
        };
        gl.enable(Capability::DepthTest);
        gl.draw_buffers(&[ColorAttachment7, None, ColorAttachment0, ColorAttachment1]);
        assert_eq!(drawn(&mut gl), [WHITE; 3]);
        let results = "MOV result.color, {1, 0, 0}; MOV result.color[2], {0, 1, 0}; MOV result.color[3], {0, 0, 1};";
        crate::programs::load(&mut gl, ProgramTarget::Fragment, &format!("OPTION ARB_draw_buffers; {results}"));
        assert_eq!(drawn(&mut gl), [GREEN, BLUE, RED]);
    }
}

#[test]
fn a_layer_of_a_volume_is_drawn_to() {
    let (mut gl, mut texels) = (canvas(1, 1), [9u8; 3]);
    let (format, bytes) = (PixelFormat::Luminance, PixelType::UnsignedByte);
    gl.bind_texture(TextureTarget::Texture3D, 1);
    gl.tex_image_3d(ImageTarget::Texture3D, 0, InternalFormat::Luminance, 1, 1, 3, 0, format, bytes, Data::NONE);
    gl.bind_framebuffer(BOTH, 1);
    gl.framebuffer_texture_layer(BOTH, AttachmentPoint::Color0, 1, 0, 1);
    gl.dot(0);
    gl.pixel_store(PixelStoreParam::PackAlignment(1));
    gl.get_tex_image(ImageTarget::Texture3D, 0, format, bytes, &mut texels);
    assert_eq!((texels, gl.get_error()), ([0, 255, 0], None));
}

#[test]
fn a_texture_that_was_drawn_to_changes_only_for_later_draws() {
    let mut gl = canvas(3, 1);
    gl.bind_texture(TextureTarget::Texture2D, 1);
    gl.texture(0, 1, &[RED]);
    gl.bind_framebuffer(BOTH, 1);
    gl.framebuffer_texture_2d(BOTH, AttachmentPoint::Color0, ImageTarget::Texture2D, 1, 0);
    gl.dot(0);
    gl.bind_framebuffer(BOTH, 0);
    gl.dot(0);
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 1, 1, PixelFormat::Rgba, PixelType::Float, &GREEN);
    gl.dot(1);
    gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 0, 0, 1, 1);
    gl.dot(2);
    assert_eq!(gl.art(), "RGR");
}
