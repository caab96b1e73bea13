use glbegin::*;

use crate::canvas::*;

const BOTH: FramebufferTarget = FramebufferTarget::Framebuffer;
const STORE: RenderbufferTarget = RenderbufferTarget::Renderbuffer;

fn attach(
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
        FramebufferStatus::IncompleteDimensions
    );
    assert_eq!(
        attach(&mut gl, AttachmentPoint::Stencil, 2, InternalFormat::Depth24Stencil8, 1),
        FramebufferStatus::Complete
    );
    assert_eq!(
        attach(&mut gl, AttachmentPoint::Stencil, 3, InternalFormat::StencilIndex8, 1),
        FramebufferStatus::Unsupported
    );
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
