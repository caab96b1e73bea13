//! Counts the samples of a batch's draws, by the device's own queries or in a count target.

use crate::gl::fault::Outcome;
use crate::gpu::batch::{Batch, Draw};
use crate::gpu::device::Encoder;
use crate::gpu::image::Attachment;
use crate::gpu::query::{EmulatedQueries, OcclusionQuery, Results};
use crate::gpu::shared::Gpu;

/// The queries of one batch.
pub struct Queries {
    pub method: Counting,
    pub results: Results,
}

pub enum Counting {
    /// By the device's own queries, where those are known to be exact.
    Device(wgpu::QuerySet),
    Emulated(EmulatedQueries),
}

impl Queries {
    /// Returns `None` if no draw is counted. `image` is any image that the batch draws to.
    pub fn new(gpu: &Gpu, batch: &Batch, image: Option<&Attachment>) -> Outcome<Option<Self>> {
        use wgpu::BufferUsages as Usage;
        let count = batch.draws.iter().filter(|draw| draw.state.query.is_some()).count();
        let Some(image) = image.filter(|_| count > 0) else { return Ok(None) };
        let (method, bytes, usage) = if gpu.limits.counts_exactly {
            let descriptor = wgpu::QuerySetDescriptor {
                label: Some("occlusion queries"),
                ty: wgpu::QueryType::Occlusion,
                count: count as u32,
            };
            let set = gpu.allocate(|device| device.create_query_set(&descriptor))?;
            (Counting::Device(set), u64::from(descriptor.count * wgpu::QUERY_SIZE), Usage::QUERY_RESOLVE)
        } else {
            let count_target = EmulatedQueries::new(gpu, image, batch.target.size)?;
            (Counting::Emulated(count_target), EmulatedQueries::bytes(count), Usage::STORAGE | Usage::COPY_DST)
        };
        Ok(Some(Self { method, results: Results::new(gpu, &gpu.queries, bytes, usage)? }))
    }

    pub fn count_target(&self) -> Option<&Attachment> {
        if let Counting::Emulated(count_target) = &self.method { Some(&count_target.image) } else { None }
    }

    pub fn set(&self) -> Option<&wgpu::QuerySet> {
        if let Counting::Device(set) = &self.method { Some(set) } else { None }
    }

    /// Begins one of the device's own queries.
    pub fn begin(&mut self, pass: &mut wgpu::RenderPass, query: &OcclusionQuery) {
        let number = self.results.expected();
        pass.begin_occlusion_query(number);
        self.results.expect(query, u64::from(number * wgpu::QUERY_SIZE));
    }

    pub fn collect(self, gpu: &Gpu, encoder: &mut Encoder) {
        if let Some(set) = self.set() {
            encoder.resolve_query_set(set, 0..self.results.expected(), &self.results.buffer, 0);
        }
        self.results.collect(gpu, encoder);
    }
}

/// How many of `draws` can share a pass and its count target.
pub fn sharing_a_pass(draws: &[Draw]) -> usize {
    /// Bounds the cost of comparing each query with every other.
    const MOST_QUERIES: usize = 256;
    let mut queries = Vec::<&OcclusionQuery>::new();
    for (index, query) in draws.iter().enumerate().filter_map(|(index, draw)| Some((index, draw.state.query.as_ref()?)))
    {
        if queries.last() == Some(&query) {
            continue;
        }
        if queries.len() == MOST_QUERIES || queries.iter().any(|earlier| earlier.collides_with(query)) {
            return index;
        }
        queries.push(query);
    }
    draws.len()
}
