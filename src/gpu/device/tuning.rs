//! What a kind of device prefers. No choice here changes a pixel.

use crate::settings::{self, value::DeviceKind};

/// What holds the tables that the vertex stage reads by index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TableForm {
    Buffer,
    /// See `software/data_texture.rs`.
    DataTexture,
}

/// The most tables that one shader reads.
const MOST_TABLES: u32 = 6;

/// Every choice that depends on whether the device is a GPU or a program on this machine's processors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// A batch ends once its streams hold this many bytes.
    pub stream_bytes: usize,
    /// The queue is submitted once it has staged this many bytes.
    pub queued_bytes: u64,
    /// The program waits for the device when unfinished submissions hold more bytes than this.
    pub bytes_in_flight: u64,
    /// Whether each batch is submitted as it ends.
    pub submits_batches: bool,
    /// In mid-frame, a clear of more pixels than this ends the pass, and a smaller one is drawn.
    pub drawn_clear_pixels: usize,
    /// Whether a pass that replaces every pixel starts with a clear, which costs a GPU less than loading them.
    pub(in crate::gpu) clears_before_blits: bool,
    /// Whether the host finds where each primitive falls, so that less is cleared and read.
    pub tracks_damage: bool,
    /// Whether the host drops the triangles that are certain to be culled.
    pub culls_early: bool,
    /// The most vertices of filled polygons in a row that share a draw with quads, whose shader fetches them itself.
    pub mixed_vertices: usize,
    /// Whether switching between device meshes costs less than copying a small mesh into the streams.
    pub has_cheap_draws: bool,
    /// The fewest elements in a draw from buffer objects that the device fetches as they are. A shorter draw is converted
    /// on the CPU, where it can be culled and merged.
    pub fetched_elements: u32,
    /// Likewise for a draw whose arrays or indices must be copied to the device for it.
    pub streamed_elements: u32,
    pub table_form: TableForm,
    /// Whether the device's own points may be larger than a pixel. wgpu does not ask Vulkan for that, but lavapipe's
    /// always are.
    pub sizes_points: bool,
    /// Whether to keep the driver from building the values of uniforms into its shaders. See shaders/program.wgsl.
    pub(in crate::gpu) hides_uniforms: bool,
    /// Whether the pipelines of a program's earlier runs are made ahead. lavapipe compiles only when it draws.
    pub(in crate::gpu) warms_pipelines: bool,
    /// The most pixels across wgpu's viewport, which is then larger than the target. See `software/guard_band.rs`.
    pub(in crate::gpu) guard_band: u32,
    /// Whether a window's frames go through a swapchain, unless a setting says otherwise.
    pub prefers_swapchain: bool,
}

impl Tuning {
    const HARDWARE: Self = Self {
        stream_bytes: 8 << 20,
        queued_bytes: 6 << 20,
        bytes_in_flight: 64 << 20,
        submits_batches: false,
        drawn_clear_pixels: usize::MAX,
        clears_before_blits: true,
        tracks_damage: false,
        culls_early: false,
        mixed_vertices: 1 << 14,
        has_cheap_draws: true,
        fetched_elements: 48,
        streamed_elements: 96,
        table_form: TableForm::Buffer,
        sizes_points: false,
        hides_uniforms: false,
        warms_pipelines: true,
        guard_band: 0,
        prefers_swapchain: true,
    };

    const SOFTWARE: Self = Self {
        // lavapipe transforms vertices on one processor, so the next batch can be recorded on another meanwhile.
        stream_bytes: 5 << 19,
        submits_batches: true,
        queued_bytes: 1 << 20,
        bytes_in_flight: 6 << 20,
        // Drawing over this many pixels costs about as much as another submission.
        drawn_clear_pixels: 256 * 256,
        clears_before_blits: false,
        tracks_damage: true,
        culls_early: true,
        // Fetching this many vertices in the shader costs about as much as another draw.
        mixed_vertices: 512,
        has_cheap_draws: false,
        fetched_elements: 1 << 14,
        streamed_elements: u32::MAX,
        table_form: TableForm::DataTexture,
        sizes_points: true,
        hides_uniforms: false,
        warms_pipelines: true,
        // Up to here, single precision is far finer than the rasterizer's grid.
        guard_band: 4096,
        // lavapipe's swapchain also sends images to the X server, with one more copy.
        prefers_swapchain: false,
    };

    /// The tuning for the device's kind, or for the kind that `GLBEGIN_TUNING` names.
    pub fn of(device: &wgpu::Device) -> Self {
        let (info, limits) = (device.adapter_info(), device.limits());
        let tuning = match settings::now().tuning {
            Some(DeviceKind::Software) => Self::SOFTWARE,
            None if info.device_type == wgpu::DeviceType::Cpu => Self::SOFTWARE,
            Some(DeviceKind::Hardware) | None => Self::HARDWARE,
        };
        let data_textures =
            limits.max_storage_textures_in_vertex_stage.min(limits.max_storage_textures_per_shader_stage);
        let is_lavapipe = info.backend == wgpu::Backend::Vulkan && info.driver == "llvmpipe";
        let takes_data_textures = info.backend == wgpu::Backend::Vulkan && data_textures >= MOST_TABLES;
        Self {
            table_form: if takes_data_textures { tuning.table_form } else { TableForm::Buffer },
            sizes_points: tuning.sizes_points && is_lavapipe,
            hides_uniforms: is_lavapipe,
            warms_pipelines: (info.backend, info.device_type) != (wgpu::Backend::Vulkan, wgpu::DeviceType::Cpu),
            ..tuning
        }
    }
}
