use glbegin::*;

use crate::canvas::*;

fn indexed(width: u32) -> Context {
    set_up(Context::builder(width, 1).color_index(true).build().unwrap())
}

fn indices<const N: usize>(gl: &mut Context) -> [u8; N] {
    let mut indices = [0; N];
    gl.read_pixels(0, 0, N as u32, 1, PixelFormat::ColorIndex, PixelType::UnsignedByte, &mut indices);
    assert_eq!(gl.get_error(), None);
    indices
}

#[test]
fn indices_interpolate_wrap_to_8_bits_and_show_through_the_palette() {
    let mut gl = indexed(3);
    gl.draw(Mode::QuadStrip, |block| {
        [(0.0, 0, 1), (0.0, 0, 0), (4.0, 2, 1), (4.0, 2, 0)].into_iter().for_each(|(index, x, y)| {
            block.index(index);
            block.vertex([x, y]);
        })
    });
    gl.index(258.0);
    gl.dot(2);
    assert_eq!(indices(&mut gl), [1, 3, 2]);
    gl.set_palette(&[[0; 3], [255, 0, 0], [0, 0, 255]]);
    assert_eq!(gl.art(), "R.B");
}

#[test]
fn lighting_follows_section_2_14_5() {
    let mut gl = indexed(1);
    gl.enable_all(&[Capability::Lighting, Capability::Light0]);
    gl.material(Face::Front, MaterialParam::ColorIndexes([10.0, 110.0, 210.0]));
    gl.light(Light::Light0, LightParam::Diffuse(GREEN));
    gl.light(Light::Light0, LightParam::Specular(RED));
    gl.dot(0);
    // 10 + 0.59 * (1 - 0.3) * 100 + 0.3 * 200
    assert_eq!(indices(&mut gl), [111]);
}

#[test]
fn fog_adds_a_share_of_its_index() {
    let mut gl = indexed(1);
    [FogParam::Mode(FogMode::Linear), FogParam::Index(40.0)].into_iter().for_each(|param| gl.fog(param));
    gl.enable(Capability::Fog);
    gl.index(5.0);
    gl.shape(Mode::Points, &[[0.5, 0.5, -0.25]]);
    assert_eq!(indices(&mut gl), [15]);
}

#[test]
fn the_mask_and_the_logic_op_work_on_bits() {
    let mut gl = indexed(3);
    gl.clear_index(0x33 as f32);
    gl.clear(BufferMask::COLOR);
    gl.index_mask(0x3c);
    gl.index(0xff as f32);
    gl.dot(0);
    gl.enable(Capability::IndexLogicOp);
    gl.logic_op(LogicOp::Xor);
    gl.dot(1);
    assert_eq!(indices(&mut gl), [0x3f, 0x0f, 0x33]);
    gl.clear_index(0.0);
    gl.clear(BufferMask::COLOR);
    assert_eq!(indices(&mut gl), [0x03; 3]);
}

#[test]
fn pixels_are_indices_that_shift_and_map() {
    let mut gl = indexed(3);
    gl.pixel_transfer(PixelTransferParam::IndexOffset(1));
    gl.draw_pixels(2, 1, PixelFormat::ColorIndex, PixelType::UnsignedShort, &[4_u16, 6]);
    gl.pixel_transfer(PixelTransferParam::IndexOffset(0));
    gl.index(9.0);
    gl.raster_pos([2, 0]);
    gl.bitmap(1, 1, 0.0, 0.0, 0.0, 0.0, &[0x80_u8]);
    assert_eq!(indices(&mut gl), [5, 7, 9]);
    gl.pixel_map(PixelMap::IToG, &[0.0, 1.0]);
    assert_eq!(gl.pixel(0, 0), [0, 255, 0, 0]);
    gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::Float, &RED);
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
}
