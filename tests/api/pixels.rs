use glbegin::*;

use crate::canvas::*;

#[test]
fn packed_types_put_their_fields_where_tables_3_9_to_3_11_say() {
    use {PixelFormat::*, PixelType::*};
    let mut gl = canvas(1, 1);
    let cases = [
        (Rgb, UnsignedByte332, 0xe3),
        (Rgb, UnsignedByte233Rev, 0xc7),
        (Rgb, UnsignedShort565, 0xf81f),
        (Rgba, UnsignedShort4444, 0xf0f0),
        (Bgra, UnsignedShort1555Rev, 0x7c1f),
        (Rgba, UnsignedInt8888, 0xff00_ff00),
        (Abgr, UnsignedInt8888, 0x00ff_00ff),
        (Rgba, UnsignedInt2101010Rev, 0x3ff0_03ff_u32),
    ];
    for (format, data_type, word) in cases {
        gl.clear(BufferMask::COLOR);
        gl.draw_pixels(1, 1, format, data_type, &word.to_le_bytes());
        let mut back = [0_u8; 4];
        gl.read_pixels(0, 0, 1, 1, format, data_type, &mut back);
        assert_eq!(
            (gl.pixel(0, 0), u32::from_le_bytes(back)),
            ([255, 0, 255, if format == Rgb { 255 } else { 0 }], word),
            "{data_type:?}"
        );
    }
}

#[test]
fn storage_modes_place_the_rows_and_nothing_else_is_touched() {
    use PixelStoreParam::*;
    let mut gl = canvas(2, 2);
    [
        UnpackRowLength(3),
        UnpackSkipPixels(1),
        UnpackSkipRows(1),
        UnpackAlignment(8),
        UnpackSwapBytes(true),
        PackSkipPixels(1),
    ]
    .into_iter()
    .for_each(|param| gl.pixel_store(param));
    gl.draw_pixels(
        2,
        2,
        PixelFormat::Luminance,
        PixelType::UnsignedShort,
        &[9, 9, 9, 9, 9, 0x10, 0x20, 9, 9, 0x30, 0x40_u16],
    );
    let mut back = [7_u8; 8];
    gl.read_pixels(-1, 0, 3, 2, PixelFormat::Green, PixelType::UnsignedByte, &mut back);
    assert_eq!(back, [7, 7, 0x10, 0x20, 7, 7, 0x30, 0x40]);
}

#[test]
fn transfer_scales_biases_and_maps() {
    let mut gl = canvas(1, 1);
    gl.pixel_transfer(PixelTransferParam::RedScale(0.5));
    gl.pixel_transfer(PixelTransferParam::GreenBias(0.25));
    gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::Float, &RED);
    assert_color(gl.picture().unwrap().pixel(0, 0).unwrap(), [0.5, 0.25, 0.0, 1.0]);
    gl.pixel_map(PixelMap::IToB, &[0.0, 0.0, 0.0, 0.6]);
    gl.pixel_transfer(PixelTransferParam::IndexShift(1));
    gl.pixel_transfer(PixelTransferParam::IndexOffset(5));
    gl.draw_pixels(1, 1, PixelFormat::ColorIndex, PixelType::UnsignedByte, &[1_u8]);
    assert_color(gl.picture().unwrap().pixel(0, 0).unwrap(), [0.0, 0.0, 0.6, 0.0]);
}

#[test]
fn zoom_stretches_and_flips_and_copies_may_overlap() {
    let mut gl = canvas(6, 1);
    gl.window_pos([4, 0]);
    gl.pixel_zoom(-2.0, 1.0);
    gl.draw_pixels(2, 1, PixelFormat::Rgba, PixelType::Float, &[RED, GREEN]);
    assert_eq!(gl.art(), "GGRR..");
    gl.window_pos([1, 0]);
    gl.pixel_zoom(1.0, 1.0);
    gl.copy_pixels(-1, 0, 5, 1, CopyType::Color);
    assert_eq!(gl.art(), "GGGGRR");
}

#[test]
fn an_image_larger_than_a_tile_has_no_seam() {
    let mut gl = canvas(1100, 1);
    let (image, mut back): (Vec<u8>, _) = ((0..1100).map(|x| (x % 251) as u8).collect(), vec![0_u8; 1100]);
    gl.draw_pixels(1100, 1, PixelFormat::Red, PixelType::UnsignedByte, &image);
    gl.read_pixels(0, 0, 1100, 1, PixelFormat::Red, PixelType::UnsignedByte, &mut back);
    assert_eq!(back, image);
}

#[test]
fn depth_and_stencil_are_drawn_copied_and_read() {
    let mut gl = canvas(4, 1);
    gl.enable(Capability::DepthTest);
    gl.draw_pixels(2, 1, PixelFormat::DepthComponent, PixelType::Float, &[0.25_f32, 0.5]);
    gl.draw_pixels(2, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &[0xa5_u8, 0x3c]);
    gl.window_pos([2, 0]);
    gl.stencil_mask(0xf0);
    gl.copy_pixels(0, 0, 2, 1, CopyType::Depth);
    gl.copy_pixels(0, 0, 2, 1, CopyType::Stencil);
    assert_near(&gl.depths(4, 1), &[0.25, 0.5, 0.25, 0.5], 1e-6);
    assert_eq!(gl.stencils(4), [0xa5, 0x3c, 0xa0, 0x30]);
}

#[test]
fn a_bitmap_has_the_raster_colour_an_origin_and_an_advance() {
    let mut gl = canvas(6, 2);
    gl.color(RED);
    gl.raster_pos([1, 1]);
    gl.color(BLUE);
    gl.bitmap(3, 2, 1.0, 1.0, 3.0, 0.0, &[0xa0_u8, 0, 0, 0, 0x5f]);
    gl.pixel_store(PixelStoreParam::UnpackLsbFirst(true));
    gl.bitmap(2, 1, 0.0, 0.0, 0.0, 0.0, &[0x02_u8]);
    assert_eq!(gl.art(), ".R...R R.R...");
}

#[test]
fn pixel_buffers_take_the_place_of_slices() {
    let mut gl = canvas(2, 1);
    gl.color(GREEN);
    gl.dot(0);
    [BufferTarget::PixelPack, BufferTarget::PixelUnpack].into_iter().for_each(|target| gl.bind_buffer(target, 1));
    gl.buffer_data(BufferTarget::PixelPack, 8, Data::NONE, BufferUsage::StreamCopy);
    gl.read_pixels(0, 0, 1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, DataMut::offset(4));
    gl.draw_pixels(2, 1, PixelFormat::Rgba, PixelType::UnsignedByte, Data::offset(0));
    assert_eq!(gl.art(), ".G");
    gl.read_pixels(0, 0, 2, 1, PixelFormat::Rgba, PixelType::UnsignedByte, DataMut::offset(4));
    assert_eq!(gl.get_error(), Some(GlError::InvalidOperation));
}

#[test]
fn every_16_bit_pixel_becomes_the_nearest_bytes() {
    use {PixelFormat::*, PixelType::*};
    let (mut gl, words) = (canvas(256, 256), Vec::from_iter(0..=u16::MAX));
    // The first bit and the width of red, green, blue and alpha.
    let cases = [
        (Rgb, UnsignedShort565, [(11, 5), (5, 6), (0, 5), (0, 0)]),
        (Rgba, UnsignedShort4444Rev, [(0, 4), (4, 4), (8, 4), (12, 4)]),
        (Bgra, UnsignedShort1555Rev, [(10, 5), (5, 5), (0, 5), (15, 1)]),
    ];
    for (format, data_type, fields) in cases {
        let mut back = vec![[0_u8; 4]; words.len()];
        gl.draw_pixels(256, 256, format, data_type, &words);
        gl.read_pixels(0, 0, 256, 256, Rgba, UnsignedByte, &mut back);
        for (&word, pixel) in words.iter().zip(back) {
            let expected = fields.map(|(first, bits)| match (1_u16 << bits) - 1 {
                0 => 255,
                most => (f64::from(word >> first & most) / f64::from(most) * 255.0).round() as u8,
            });
            assert_eq!(pixel, expected, "{data_type:?}");
        }
    }
}

#[test]
fn long_rows_come_back_as_they_went_in_every_type() {
    use {PixelFormat::*, PixelType::*};
    let mut gl = canvas(700, 2);
    let given = Vec::from_iter((0..1400_u32).map(|n| (n * 0x01_0307 + 0x99).to_le_bytes()));
    let types = [UnsignedByte, UnsignedShort, Short, UnsignedInt, Int, Float, HalfFloat, UnsignedInt8888];
    for (data_type, format, swaps) in types.into_iter().flat_map(|each| [(each, Bgra, false), (each, Abgr, true)]) {
        gl.draw_pixels(700, 2, Rgba, UnsignedByte, &given);
        gl.pixel_store(PixelStoreParam::PackSwapBytes(swaps));
        gl.pixel_store(PixelStoreParam::UnpackSwapBytes(swaps));
        let (mut between, mut back) = (vec![0_u32; 4 * 1400], vec![[0_u8; 4]; 1400]);
        gl.read_pixels(0, 0, 700, 2, format, data_type, &mut between);
        gl.clear(BufferMask::COLOR);
        gl.draw_pixels(700, 2, format, data_type, &between);
        gl.read_pixels(0, 0, 700, 2, Rgba, UnsignedByte, &mut back);
        assert!(back == given, "{format:?} {data_type:?}");
    }
}

#[test]
fn every_index_of_a_large_image_is_shifted_and_looked_up() {
    let (mut gl, indices) = (canvas(256, 3), Vec::from_iter((0..768).map(|n| (n * 7) as u8)));
    gl.pixel_map(PixelMap::IToG, &Vec::from_iter((0..256).map(|entry| (entry % 251) as f32 / 255.0)));
    gl.pixel_transfer(PixelTransferParam::IndexShift(1));
    gl.draw_pixels(256, 3, PixelFormat::ColorIndex, PixelType::UnsignedByte, &indices);
    let mut greens = vec![0_u8; 768];
    gl.read_pixels(0, 0, 256, 3, PixelFormat::Green, PixelType::UnsignedByte, &mut greens);
    assert_eq!(greens, Vec::from_iter(indices.iter().map(|&index| index.wrapping_mul(2) % 251)));
}

#[test]
fn many_small_reads_see_each_change() {
    let mut gl = canvas(8, 2);
    for (color, depth) in [(RED, 0.25), (GREEN, 0.75)] {
        gl.clear_depth(depth.into());
        gl.clear(BufferMask::all());
        gl.color(color);
        gl.rect(3, 1, 5, 2);
        for (x, y) in (0..32).map(|step| (step % 8, step / 8 % 2)) {
            assert_color(gl.pixel(x, y), if y == 1 && (3..5).contains(&x) { color } else { [0.0; 4] });
            assert_near(&gl.depths(1, 1), &[depth], 1e-6);
        }
    }
}
