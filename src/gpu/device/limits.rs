//! What the library needs of a device, and what it may then promise.

use crate::error::Error;
use crate::gl::limits::{BLOCK_WORDS, IMAGE_UNITS, SIZE, TEXTURE_3D_SIZE, VARYING_VECTORS, VERTEX_ATTRIBS};

/// Vulkan promises this many bytes in one allocation.
const LEAST_ALLOCATION: u64 = 1 << 30;
/// The varyings that we keep for ourselves: the back colours, the shape, the extras, the clip distances and the facing.
const OWN_VARYINGS: usize = 7;
/// The uniform blocks that a draw binds.
pub const UNIFORM_BLOCKS: u32 = 7;
/// The longest stride of a vertex buffer that every device takes.
pub const LONGEST_STRIDE: usize = 2048;
const SWIFTSHADER_VENDOR: u32 = 0x1ae0;

/// What differs between devices, besides their formats.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The side of the largest 1D, 2D or rectangle texture, framebuffer and viewport.
    pub size: u32,
    /// wgpu does not tell the device's own, so this is the least that its backend allows.
    pub subpixel_bits: u32,
    /// The size of the largest image, which leaves room for its mipmaps and padding in one allocation.
    pub image_bytes: u64,
    /// The most colour buffers and bytes per sample in one pass. A framebuffer with more takes several passes.
    pub(in crate::gpu) color_buffers: u32,
    pub(in crate::gpu) bytes_per_sample: u32,
    /// How many of the vectors that pass between the stages a program may use.
    pub varying_vectors: usize,
    /// The size of a program's uniform block, which is a power of two.
    pub block_words: usize,
    /// The most vertex buffers of one draw.
    pub vertex_buffers: usize,
    /// A uniform block starts at a multiple of this many bytes.
    pub uniform_alignment: usize,
    /// Whether wgpu's occlusion queries count every sample.
    pub counts_exactly: bool,
    /// Whether a clip distance cuts a polygon as an edge of its own would.
    pub clips_exactly: bool,
    /// Whether a shader may write a sample mask. naga declares it in SPIR-V as a scalar, where drivers expect an array.
    pub(in crate::gpu) has_sample_mask: bool,
    /// Whether the shader compiler unrolls a loop that takes derivatives and whose length varies between pixels. FXC
    /// does, which takes minutes or fails.
    pub(in crate::gpu) unrolls_derivatives: bool,
}

impl Limits {
    pub(in crate::gpu) fn of(device: &wgpu::Device, adapter: Option<&wgpu::Adapter>, is_baseline: bool) -> Self {
        let limits = device.limits();
        let wgpu::AdapterInfo { backend, device_type, vendor, .. } = device.adapter_info();
        Self {
            size: 1 << limits.max_texture_dimension_2d.min(SIZE).ilog2(),
            subpixel_bits: if backend == wgpu::Backend::Dx12 { 8 } else { 4 },
            image_bytes: adapter
                .map_or(LEAST_ALLOCATION, |adapter| adapter.limits().max_buffer_size.max(LEAST_ALLOCATION))
                / 4
                * 3,
            color_buffers: limits.max_color_attachments,
            bytes_per_sample: limits.max_color_attachment_bytes_per_sample,
            varying_vectors: (limits.max_inter_stage_shader_variables as usize - OWN_VARYINGS).min(VARYING_VECTORS),
            block_words: BLOCK_WORDS.min(1 << (limits.max_uniform_buffer_binding_size / 4).ilog2()),
            vertex_buffers: limits.max_vertex_buffers.min(VERTEX_ATTRIBS) as usize,
            uniform_alignment: limits.min_uniform_buffer_offset_alignment as usize,
            // A rasterizer in software has no cheaper way to count.
            counts_exactly: (backend, device_type) == (wgpu::Backend::Vulkan, wgpu::DeviceType::Cpu) && !is_baseline,
            // SwiftShader tests each fragment, and gives a centre that lies on a plane to both its sides.
            clips_exactly: device.features().contains(wgpu::Features::CLIP_DISTANCES) && vendor != SWIFTSHADER_VENDOR,
            has_sample_mask: backend != wgpu::Backend::Vulkan,
            unrolls_derivatives: backend == wgpu::Backend::Dx12 || is_baseline,
        }
    }
}

/// Fails if a device with these limits cannot do all that the library asks of it.
pub fn check(offered: &wgpu::Limits) -> Result<(), Error> {
    let default = wgpu::Limits::defaults();
    let needed = wgpu::Limits {
        max_texture_dimension_2d: 4096,
        max_texture_dimension_3d: TEXTURE_3D_SIZE + 2,
        max_texture_array_layers: default.max_texture_array_layers,
        max_bind_groups: 4,
        max_dynamic_uniform_buffers_per_pipeline_layout: UNIFORM_BLOCKS,
        max_uniform_buffers_per_shader_stage: UNIFORM_BLOCKS,
        max_uniform_buffer_binding_size: 16 << 10,
        max_sampled_textures_per_shader_stage: default.max_sampled_textures_per_shader_stage,
        max_samplers_per_shader_stage: IMAGE_UNITS as u32,
        max_storage_buffers_per_shader_stage: 7,
        max_storage_buffers_in_vertex_stage: 7,
        max_storage_textures_in_fragment_stage: 1,
        max_storage_buffer_binding_size: default.max_storage_buffer_binding_size,
        max_buffer_size: default.max_buffer_size,
        max_vertex_buffers: 2,
        max_vertex_buffer_array_stride: LONGEST_STRIDE as u32,
        max_vertex_attributes: default.max_vertex_attributes,
        max_inter_stage_shader_variables: 15,
        max_color_attachments: 2,
        max_color_attachment_bytes_per_sample: default.max_color_attachment_bytes_per_sample,
        max_compute_invocations_per_workgroup: 64,
        min_uniform_buffer_offset_alignment: default.min_uniform_buffer_offset_alignment,
        min_storage_buffer_offset_alignment: default.min_storage_buffer_offset_alignment,
        ..offered.clone()
    };
    let mut lacking = Vec::new();
    needed.check_limits_with_fail_fn(offered, false, |name, need, has| {
        lacking.push(format!("{name} is {has}, not {need}"))
    });
    if lacking.is_empty() {
        Ok(())
    } else {
        Err(Error::Device(format!("its limits are too low: {}", lacking.join("; "))))
    }
}
