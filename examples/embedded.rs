//! Draws with GL inside another wgpu program: on its device, over what it has drawn to its texture.

mod common;

use glbegin::{BufferMask, Context, glu, wgpu};

const SIZE: [u32; 2] = [480, 360];

fn main() -> common::Outcome {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let size = wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 };
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT
            | wgpu::TextureUsages::TEXTURE_BINDING
            | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
        texture_binding_view_dimension: None,
    });

    // The host program's own picture: a sky that is darkest at the top.
    let sky: Vec<u8> = (0..SIZE[0] * SIZE[1])
        .map(|at| (at / SIZE[0] / 2) as u8)
        .flat_map(|row| [row / 2, row, 75 + row, 255])
        .collect();
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIZE[0]), ..Default::default() };
    queue.write_texture(texture.as_image_copy(), &sky, layout, size);

    let mut gl = Context::builder(SIZE[0], SIZE[1]).multisample(true).device(&device, &queue).build()?;
    gl.draw_into(&texture, |gl| {
        gl.clear(BufferMask::DEPTH);
        common::set_up_view(gl, SIZE, 8.0);
        gl.rotate(-50.0, 1.0, 0.4, 0.0);
        gl.color([1.0, 0.8, 0.3]);
        glu::torus(gl, glu::Style::Fill, 0.5, 1.5, 32, 32);
    })?;

    // The host would now sample or present `texture`. The context still holds the same picture.
    common::save(&mut gl, "embedded")
}
