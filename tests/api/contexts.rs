use glbegin::*;

use crate::canvas::*;

fn texture(device: &wgpu::Device, format: wgpu::TextureFormat, usage: wgpu::TextureUsages) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: 1, height: 2, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}

#[test]
fn drawing_into_the_callers_texture_keeps_its_contents_its_row_order_and_gls_values() {
    use wgpu::TextureUsages as Usage;
    let (mut gl, device, queue) = on_plain_device(1, 2);
    let target = texture(
        &device,
        wgpu::TextureFormat::Bgra8UnormSrgb,
        Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST,
    );
    let layout = |bytes| wgpu::TexelCopyBufferLayout { bytes_per_row: Some(bytes), ..Default::default() };
    queue.write_texture(target.as_image_copy(), &[10, 20, 30, 40, 1, 2, 3, 4], layout(4), target.size());
    gl.draw_into(&target, |gl| {
        gl.color([200_u8, 100, 50]);
        gl.dot(0);
    })
    .unwrap();

    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let buffer =
        device.create_buffer(&wgpu::BufferDescriptor { label: None, size: 512, usage, mapped_at_creation: false });
    let mut encoder = device.create_command_encoder(&Default::default());
    encoder.copy_texture_to_buffer(
        target.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout: layout(256) },
        target.size(),
    );
    encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., Result::unwrap);
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let bytes = buffer.get_mapped_range(..).unwrap();
    assert_eq!([&bytes[..4], &bytes[256..260]], [[10, 20, 30, 40], [50, 100, 200, 255]]);

    let unfit = texture(&device, wgpu::TextureFormat::Rgba8Unorm, Usage::TEXTURE_BINDING);
    assert!(matches!(gl.draw_into(&unfit, |_| ()), Err(Error::Texture(_))));
}

#[test]
fn bad_sizes_are_refused_and_resizing_keeps_the_state() {
    assert!(matches!(Context::headless(0, 5), Err(Error::Size(0, 5))));
    let mut gl = canvas(1, 1);
    assert!(matches!(gl.resize(17000, 1), Err(Error::Size(17000, 1))));
    gl.resize(3, 1).unwrap();
    gl.dot(0);
    assert_eq!(gl.art(), "W..");
}

#[test]
fn a_lost_device_gives_an_error_and_no_panic_or_hang() {
    let (mut gl, device, _queue) = on_plain_device(2, 2);
    gl.begin_query(QueryTarget::SamplesPassed, 1);
    gl.dot(0);
    device.destroy();
    gl.end_query(QueryTarget::SamplesPassed);
    gl.texture(0, 1, &[RED]);
    gl.dot(1);
    gl.finish();
    assert!(gl.get_query_object(1, QueryObjectQuery::Result).is_ok());
    assert!(matches!(gl.picture(), Err(Error::DeviceLost)));
}

#[test]
fn eight_threads_draw_with_shared_objects() {
    let mut first = canvas(1, 1);
    first.bind_texture(TextureTarget::Texture2D, 1);
    first.texture(0, 1, &[GREEN]);
    first.list(1, |gl| gl.shape(Mode::Points, &[[0.5, 0.5]; 300]));
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let builder = Context::builder(2, 1).share_with(&first);
            scope.spawn(move || {
                let mut gl = set_up(builder.build().unwrap());
                for round in 0..40 {
                    let name = gl.gen_textures(1).unwrap();
                    gl.bind_texture(TextureTarget::Texture2D, name[0]);
                    gl.texture(0, 1, &[[RED, BLUE][(thread + round) % 2]]);
                    gl.dot(1);
                    gl.delete_textures(&name);
                    gl.bind_texture(TextureTarget::Texture2D, 1);
                    gl.call_list(1);
                    assert_eq!(gl.art(), ["GR", "GB"][(thread + round) % 2]);
                }
            });
        }
    });
}

#[test]
fn requests_past_the_limits_fail_at_once() {
    let mut gl = canvas(1, 1);
    gl.bind_buffer(BufferTarget::Array, 1);
    let requests: [fn(&mut Context); 4] = [
        |gl| gl.buffer_data(BufferTarget::Array, usize::MAX, Data::NONE, BufferUsage::StaticDraw),
        |gl| gl.draw_pixels(1 << 30, 1 << 30, PixelFormat::Rgba, PixelType::Float, &RED),
        |gl| gl.eval_mesh2(PolygonMode::Fill, i32::MIN, i32::MAX, i32::MIN, i32::MAX),
        |gl| assert!(gl.gen_lists(u32::MAX).is_err()),
    ];
    for request in requests {
        request(&mut gl);
        assert_eq!(gl.get_error(), Some(GlError::OutOfMemory));
    }
}

#[test]
fn a_context_can_go_to_another_thread_and_be_borrowed_there() {
    let mut gl = glbegin::Context::headless(1, 1).unwrap();
    gl.clear_color(0.0, 1.0, 0.0, 1.0);
    gl.clear(BufferMask::COLOR);
    assert_eq!(std::thread::scope(|scope| scope.spawn(|| gl.statistics()).join().unwrap()), gl.statistics());
    let picture = std::thread::spawn(move || gl.picture().unwrap()).join().unwrap();
    assert_eq!(picture.pixel(0, 0), Some([0, 255, 0, 255]));
}
