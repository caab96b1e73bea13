//! Emulates exact occlusion queries. wgpu's own give only 0 or 1 on DX12 and Metal, and ask Vulkan for no more.
//!
//! A pass with counted draws has one more colour buffer, the count target. Each of their samples that passes its tests
//! adds 1 there by blending, in the channel of its query. shaders/sum_counts.wgsl then sums that channel within the query's
//! bounds. So queries share a pass unless they have both a channel and a pixel in common.

use foldhash::HashMap;
use parking_lot::Mutex;
use wgpu::TextureFormatFeatureFlags as Ability;

use super::occlusion::{OcclusionQuery, Results};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::{Device, Encoder, Storage, bind_group_layout};
use crate::gpu::image::{Attachment, AttachmentKind, Auxiliary};
use crate::gpu::pipeline::data::Sum;
use crate::gpu::pipeline::{Modules, shaders, unfiltered_texture};
use crate::texel::{Precision, TexelFormat};

/// Each pass's sums start at a multiple of this, which is wgpu's default limit on the alignment of a storage buffer.
const ALIGNMENT: u64 = 256;
/// The side of the square of pixels that one workgroup sums.
const GROUP_SIDE: u32 = 64;

/// The compute pipelines that add up a count target.
#[derive(Default)]
pub struct SumPipelines {
    modules: Modules,
    by_samples: Mutex<HashMap<u32, wgpu::ComputePipeline>>,
}

fn create_pipeline(device: &wgpu::Device, modules: &Modules, samples: u32) -> wgpu::ComputePipeline {
    let sums = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Storage { read_only: false },
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let bindings = [sums, unfiltered_texture(samples)].map(|ty| (wgpu::ShaderStages::COMPUTE, ty));
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some("sum counts"),
        bind_group_layouts: &[Some(&bind_group_layout(device, "sum counts", (0..).zip(bindings)))],
        immediate_size: 0,
    });
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some("sum counts"),
        layout: Some(&layout),
        module: &modules.make(device, "sum counts", shaders::sum_counts(samples), &[] as &[(&str, u32)]),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    })
}

/// The count target of one batch.
pub struct EmulatedQueries {
    pub image: Attachment,
    /// Where the next sums go in the buffer of results.
    next: u64,
}

impl EmulatedQueries {
    /// The most bytes of results that this many counted draws need.
    pub fn bytes(draws: usize) -> u64 {
        ALIGNMENT * draws as u64
    }

    /// `owner` is an image that the batch draws to. It keeps the count target for the next batch.
    pub fn new(device: &Device, owner: &Attachment, size: [u32; 2]) -> Outcome<Self> {
        // Halves count no further than 2,048 layers on one sample.
        let has_floats = device.can(wgpu::TextureFormat::Rgba32Float, Ability::BLENDABLE);
        let format = TexelFormat::rgba(if has_floats { Precision::Float } else { Precision::Half });
        Ok(Self {
            image: owner.auxiliary(device, Auxiliary::CountTarget, AttachmentKind::Texels(format), size)?,
            next: 0,
        })
    }

    /// Records a compute pass that sums the render pass that has just ended. `draws` gives each draw's query and
    /// scissor.
    pub fn add_up<'a>(
        &mut self,
        device: &Device,
        pipelines: &SumPipelines,
        encoder: &mut Encoder,
        draws: impl Iterator<Item = (&'a OcclusionQuery, Rect)>,
        results: &mut Results,
    ) -> Outcome {
        let start = self.next;
        let mut sums = Vec::<Sum>::new();
        let mut queries = Vec::<(&OcclusionQuery, Rect)>::new();
        for (query, scissor) in draws {
            let rect = query.bounds().intersect(scissor);
            match queries.iter_mut().rfind(|(known, _)| *known == query) {
                Some((_, bounds)) => *bounds = bounds.joined(rect),
                None => queries.push((query, rect)),
            }
        }
        for &(query, Rect { left, bottom, right, top }) in &queries {
            results.expect(query, start + size_of_val(&sums[..]) as u64);
            sums.push(Sum {
                words: [0; 2],
                corner: [left, bottom],
                end: [right, top],
                channel: query.channel() as u32,
                padding: 0,
            });
        }
        results.buffer.write(device, start as usize, bytemuck::cast_slice(&sums))?;
        let end = start + size_of_val(&sums[..]) as u64;
        self.next = end.next_multiple_of(ALIGNMENT);

        let samples = self.image.samples();
        let create = || create_pipeline(&device.raw, &pipelines.modules, samples);
        let pipeline = pipelines.by_samples.lock().entry(samples).or_insert_with(create).clone();
        let sums = results.buffer.slice(start..end).try_into().expect("the slice is not empty");
        let resources = (0..).zip([sums, wgpu::BindingResource::TextureView(self.image.view())]);
        let group = device.bind_group("sum counts", &pipeline.get_bind_group_layout(0), resources);
        let [x, y] = [0, 1].map(|axis| queries.iter().map(|(_, rect)| rect.size()[axis]).max().unwrap_or(0));
        encoder.passes += 1;
        let mut pass = encoder
            .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("sum counts"), timestamp_writes: None });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(x.div_ceil(GROUP_SIDE), y.div_ceil(GROUP_SIDE), queries.len() as u32);
        Ok(())
    }
}
