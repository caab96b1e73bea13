//! The command stream that some GL calls give. No device is needed: a recorder stands in for the executor, and images are
//! allocated on wgpu's backend that does nothing.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::batch::Batcher;
use crate::draw::Engine;
use crate::gl::fault::Outcome;
use crate::gpu::{Executor, GpuCommand};
use crate::texel::{TexelFormat, Texels};
use crate::*;

/// Writes down each command, and runs none.
#[derive(Clone, Default)]
struct Recorder(Arc<Mutex<Vec<String>>>);

impl Executor for Recorder {
    fn execute(&mut self, command: GpuCommand) -> Outcome {
        self.0.lock().push(match command {
            GpuCommand::Draw { batch, .. } => {
                let clear = if batch.clear == Default::default() { "" } else { "clear, " };
                let uploads = batch.inline_uploads.iter().map(|upload| format!(", upload after {}", upload.draw));
                format!("{clear}draw {}{}", batch.draws.len(), String::from_iter(uploads))
            }
            GpuCommand::UploadLayer(upload) => format!("upload {}x{}", upload.size[0], upload.size[1]),
            GpuCommand::UploadMesh { .. } => "upload mesh".to_owned(),
            GpuCommand::UploadBuffer { offset, bytes, .. } => format!("upload {offset}..{}", offset + bytes.len()),
            GpuCommand::UploadAttachment { .. } => "upload attachment".to_owned(),
            GpuCommand::CopyLayer { size, .. } => format!("move {}x{}", size[0], size[1]),
            GpuCommand::ReadLayer { .. } => "read layer".to_owned(),
            GpuCommand::CopyToLayer { rect, .. } => format!("copy {:?} to layer", rect.size()),
            GpuCommand::Blit { .. } => "blit".to_owned(),
            GpuCommand::Import { .. } => "import".to_owned(),
            GpuCommand::Export { .. } => "export".to_owned(),
            GpuCommand::Readback { rect, texels, .. } => {
                *texels = Texels::zeroed(TexelFormat::RGBA8, rect.area())?;
                "readback".to_owned()
            }
            GpuCommand::QueryResult { .. } => "query result".to_owned(),
            GpuCommand::Fence(_) => "fence".to_owned(),
            GpuCommand::Present { .. } => "present".to_owned(),
            GpuCommand::Flush => "flush".to_owned(),
            GpuCommand::Finish => "finish".to_owned(),
        });
        Ok(())
    }

    fn pipelines_created(&self) -> u64 {
        0
    }
}

impl Recorder {
    /// The commands since the last call.
    fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock())
    }
}

const NOTHING: [&str; 0] = [];
const TEXTURE: TextureTarget = TextureTarget::Texture2D;

fn recorded(builder: ContextBuilder) -> (Context, Recorder) {
    let (mut gl, recorder) = (builder.build().unwrap(), Recorder::default());
    gl.engine = Engine::new(Batcher::with_executor(gl.gpu().clone(), Box::new(recorder.clone())));
    gl.set_merging(true);
    (gl, recorder)
}

fn context() -> (Context, Recorder) {
    let (device, queue) = wgpu::Device::noop(&Default::default());
    recorded(Context::builder(16, 16).device(&device, &queue))
}

fn sharing(other: &Context) -> (Context, Recorder) {
    recorded(Context::builder(16, 16).share_with(other))
}

fn draw(gl: &mut Context) {
    gl.rect(-1.0, -1.0, 1.0, 1.0);
}

fn bind(gl: &mut Context, name: u32) {
    gl.enable(Capability::Texture2D);
    gl.bind_texture(TEXTURE, name);
}

/// Makes a square texture, and binds it.
fn define(gl: &mut Context, name: u32, side: u32) {
    bind(gl, name);
    gl.tex_parameter(TEXTURE, TexParam::MinFilter(Filter::Nearest));
    let (format, data_type) = (PixelFormat::Rgba, PixelType::UnsignedByte);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, side, side, 0, format, data_type, Data::NONE);
}

fn change(gl: &mut Context, [x, y]: [i32; 2], [width, height]: [u32; 2]) {
    let texels = vec![0_u32; (width * height) as usize];
    gl.tex_sub_image_2d(
        ImageTarget::Texture2D,
        0,
        x,
        y,
        width,
        height,
        PixelFormat::Rgba,
        PixelType::UnsignedByte,
        &texels,
    );
}

/// A context whose bound texture, number 1, is on the device.
fn with_texture(side: u32) -> (Context, Recorder) {
    let (mut gl, stream) = context();
    define(&mut gl, 1, side);
    draw(&mut gl);
    gl.flush();
    stream.take();
    (gl, stream)
}

/// Like [`with_texture`], for a texture that has changed since, and whose texels the host therefore keeps.
fn with_dynamic_texture(side: u32) -> (Context, Recorder) {
    let (mut gl, stream) = with_texture(side);
    change(&mut gl, [0, 0], [side; 2]);
    draw(&mut gl);
    gl.flush();
    assert_eq!(stream.take(), [&format!("upload {side}x{side}"), "draw 1", "flush"]);
    (gl, stream)
}

/// Binds a new framebuffer, with the texture of the same name attached.
fn attach(gl: &mut Context, target: FramebufferTarget, name: u32) {
    gl.bind_framebuffer(target, name);
    gl.framebuffer_texture_2d(target, AttachmentPoint::Color0, ImageTarget::Texture2D, name, 0);
}

#[test]
fn a_frame_is_one_batch_and_a_present() {
    let (mut gl, stream) = context();
    gl.clear(BufferMask::COLOR);
    (0..100).for_each(|_| draw(&mut gl));
    assert_eq!(stream.take(), NOTHING);
    gl.swap_buffers().unwrap();
    assert_eq!(stream.take(), ["clear, draw 1", "present"]);
}

#[test]
fn whatever_the_program_waits_for_follows_the_batch() {
    let (mut gl, stream) = context();
    let mut after_a_draw = |call: fn(&mut Context)| {
        draw(&mut gl);
        call(&mut gl);
        stream.take()
    };
    assert_eq!(after_a_draw(Context::flush), ["draw 1", "flush"]);
    assert_eq!(after_a_draw(Context::finish), ["draw 1", "flush", "finish"]);
    assert_eq!(after_a_draw(|gl| _ = gl.fence_sync()), ["draw 1", "fence"]);
    assert_eq!(after_a_draw(|gl| _ = gl.picture()), ["draw 1", "readback"]);
}

#[test]
fn uploads_that_no_recorded_draw_reads_go_ahead_of_the_batch() {
    let (mut gl, stream) = context();
    draw(&mut gl);
    define(&mut gl, 1, 512);
    draw(&mut gl);
    gl.new_list(1, ListMode::Compile);
    gl.draw(Mode::Triangles, |block| (0..900).for_each(|x| block.vertex([x as f32, (x % 2) as f32])));
    gl.end_list();
    gl.call_list(1);
    gl.flush();
    assert_eq!(stream.take(), ["upload 512x512", "upload mesh", "draw 3", "flush"]);
}

#[test]
fn a_change_under_recorded_draws_renames_a_small_texture() {
    let (mut gl, stream) = with_dynamic_texture(64);
    draw(&mut gl);
    change(&mut gl, [0, 0], [2, 2]);
    draw(&mut gl);
    assert_eq!(stream.take(), ["upload 64x64"]);
}

#[test]
fn a_small_change_to_a_large_texture_splits_the_pass_only_where_a_draw_needs_it() {
    let (mut gl, stream) = with_dynamic_texture(512);
    draw(&mut gl);
    change(&mut gl, [0, 0], [2, 2]);
    draw(&mut gl);
    change(&mut gl, [8, 8], [2, 2]);
    gl.disable(Capability::Texture2D);
    draw(&mut gl);
    gl.flush();
    assert_eq!(stream.take(), ["draw 3, upload after 1, upload after 3", "flush"]);
}

#[test]
fn a_large_change_under_recorded_draws_follows_them() {
    let (mut gl, stream) = with_dynamic_texture(512);
    draw(&mut gl);
    change(&mut gl, [0, 0], [512, 300]);
    assert_eq!(stream.take(), ["draw 1", "upload 512x300"]);
}

#[test]
fn neighbouring_rows_are_one_upload_and_the_texels_between_changes_are_none() {
    let (mut gl, stream) = with_dynamic_texture(512);
    (0..100).for_each(|y| change(&mut gl, [0, y], [512, 1]));
    change(&mut gl, [500, 500], [4, 4]);
    draw(&mut gl);
    assert_eq!(stream.take(), ["upload 512x100", "upload 4x4"]);
}

#[test]
fn changes_without_draws_do_not_pile_up_in_a_batch() {
    let (mut gl, stream) = with_dynamic_texture(512);
    draw(&mut gl);
    (0..500).for_each(|y| change(&mut gl, [0, y], [512, 1]));
    assert!(stream.take()[0].starts_with("draw 1, upload after 1"));
}

#[test]
fn another_contexts_change_never_waits_in_this_ones_batch() {
    let (mut reader, stream) = with_dynamic_texture(512);
    let (mut loader, _) = sharing(&reader);
    draw(&mut reader);
    bind(&mut loader, 1);
    change(&mut loader, [0, 0], [2, 2]);
    loader.flush();
    bind(&mut reader, 1);
    draw(&mut reader);
    assert_eq!(stream.take(), ["draw 1", "upload 2x2"]);
}

#[test]
fn a_copy_ends_the_batch_only_if_they_have_an_image_in_common() {
    let (mut gl, stream) = context();
    for name in [1, 2] {
        define(&mut gl, name, 8);
    }
    gl.disable(Capability::Texture2D);
    draw(&mut gl);
    attach(&mut gl, FramebufferTarget::Read, 1);
    gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 0, 0, 8, 8);
    assert_eq!(stream.take(), ["blit"]);
    gl.blit_framebuffer(0, 0, 8, 8, 0, 0, 8, 8, BufferMask::COLOR, Filter::Nearest);
    assert_eq!(stream.take(), ["draw 1", "blit"]);
}

#[test]
fn a_new_target_starts_a_batch_and_what_was_drawn_is_sampled_with_no_copy() {
    let (mut gl, stream) = context();
    define(&mut gl, 1, 8);
    gl.disable(Capability::Texture2D);
    attach(&mut gl, FramebufferTarget::Draw, 1);
    draw(&mut gl);
    gl.bind_framebuffer(FramebufferTarget::Draw, 0);
    bind(&mut gl, 1);
    draw(&mut gl);
    gl.flush();
    assert_eq!(stream.take(), ["draw 1", "draw 1", "flush"]);
}

#[test]
fn only_the_result_of_a_query_that_the_batch_may_count_for_ends_it() {
    let (mut gl, stream) = context();
    for name in [1, 2] {
        gl.flush();
        gl.begin_query(QueryTarget::SamplesPassed, name);
        draw(&mut gl);
        gl.end_query(QueryTarget::SamplesPassed);
    }
    stream.take();
    gl.get_query_object(1, QueryObjectQuery::ResultAvailable).unwrap();
    assert_eq!(stream.take(), ["query result"]);
    gl.get_query_object(2, QueryObjectQuery::ResultAvailable).unwrap();
    assert_eq!(stream.take(), ["draw 1", "query result"]);
}

/// A context that has drawn 20,000 triangles from a buffer of 480,000 bytes.
fn with_large_buffer() -> (Context, Recorder) {
    let (mut gl, stream) = context();
    gl.bind_buffer(BufferTarget::Array, 1);
    gl.buffer_data(BufferTarget::Array, 480_000, Data::NONE, BufferUsage::DynamicDraw);
    gl.vertex_pointer(2, DataType::Float, 0, Data::offset(0));
    gl.enable_client_state(ClientArray::Vertex);
    gl.draw_arrays(Mode::Triangles, 0, 60_000);
    gl.flush();
    stream.take();
    (gl, stream)
}

#[test]
fn a_change_to_a_buffer_uploads_only_its_own_words_and_reading_uploads_none() {
    let (mut gl, stream) = with_large_buffer();
    gl.map_buffer(BufferTarget::Array, BufferAccess::ReadOnly, |_| ()).unwrap();
    for offset in [1001, 1005, 400_000] {
        gl.buffer_sub_data(BufferTarget::Array, offset, 4, &[1_u8; 4]);
    }
    gl.draw_arrays(Mode::Triangles, 0, 60_000);
    assert_eq!(stream.take(), ["upload 1000..1012", "upload 400000..400004"]);
}

#[test]
fn a_change_to_a_large_buffer_follows_the_draws_that_read_it() {
    let (mut gl, stream) = with_large_buffer();
    gl.draw_arrays(Mode::Triangles, 0, 60_000);
    gl.buffer_sub_data(BufferTarget::Array, 0, 4, &[1_u8; 4]);
    gl.draw_arrays(Mode::Triangles, 0, 60_000);
    assert_eq!(stream.take(), ["draw 1", "upload 0..4"]);
}

#[test]
fn appending_to_a_buffer_between_draws_splits_no_batch() {
    let (mut gl, stream) = with_large_buffer();
    for step in 0..100 {
        gl.buffer_sub_data(BufferTarget::Array, 2400 * step, 2400, &[1_u8; 2400]);
        gl.draw_arrays(Mode::Triangles, 300 * step as u32, 300);
    }
    gl.flush();
    assert_eq!(stream.take().iter().filter(|command| command.starts_with("draw")).count(), 1);
}

#[test]
fn a_static_texture_moves_to_a_larger_array_on_the_device_and_is_read_back_once_if_it_changes() {
    let (mut gl, stream) = with_texture(256);
    define(&mut gl, 2, 256);
    draw(&mut gl);
    bind(&mut gl, 1);
    draw(&mut gl);
    gl.flush();
    assert_eq!(stream.take(), ["upload 256x256", "move 256x256", "draw 1", "flush"]);
    for _ in 0..2 {
        change(&mut gl, [0, 0], [2, 2]);
        draw(&mut gl);
        gl.flush();
    }
    assert_eq!(stream.take(), ["read layer", "upload 2x2", "draw 1", "flush", "upload 2x2", "draw 1", "flush"]);
}

#[test]
fn the_last_texture_of_a_large_array_moves_to_a_small_one() {
    let (mut gl, stream) = context();
    for name in 1..=40 {
        define(&mut gl, name, 256);
        draw(&mut gl);
    }
    gl.delete_textures(&Vec::from_iter(1..40));
    gl.flush();
    stream.take();
    for _ in 0..2 {
        gl.gpu().trim_texture_arrays();
    }
    draw(&mut gl);
    assert_eq!(stream.take(), ["move 256x256"]);
}

#[test]
fn mipmaps_of_a_drawn_image_wait_for_nothing() {
    let (mut gl, stream) = context();
    define(&mut gl, 1, 8);
    gl.disable(Capability::Texture2D);
    attach(&mut gl, FramebufferTarget::Draw, 1);
    draw(&mut gl);
    gl.generate_mipmap(TEXTURE);
    assert_eq!(stream.take(), ["draw 1", "blit", "blit", "blit"]);
}

#[test]
fn a_copy_into_a_luminance_texture_converts_only_what_it_changed() {
    let (mut gl, stream) = context();
    define(&mut gl, 1, 16);
    gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Luminance8, 0, 0, 16, 16, 0);
    draw(&mut gl);
    gl.flush();
    stream.take();
    for x in [1, 4] {
        gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, x, 3, 0, 0, 2, 2);
    }
    draw(&mut gl);
    assert_eq!(stream.take(), ["blit", "blit", "copy [5, 2] to layer"]);
}
