//! Occlusion counts. One GL query may be the sum of many, since passes end when they must.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::queue::Encoder;
use super::tally::Tally;
use super::{Attachment, Gpu, Work};
use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;

/// How many queries one pass can tally.
pub const LANES: usize = 4;

/// A running total of samples. Clones are the same counter.
#[derive(Clone, Debug)]
pub struct Counter(Arc<Totals>);

#[derive(Debug, Default)]
struct Totals {
    samples: AtomicU64,
    /// Submitted counts that have not come back.
    outstanding: AtomicU64,
    is_submitted: AtomicBool,
    lane: usize,
    reach: Mutex<Rect>,
}

impl PartialEq for Counter {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Counter {
    /// Queries whose numbers follow one another can share a pass.
    pub fn new(number: usize) -> Self {
        Self(Arc::new(Totals { lane: number % LANES, ..Totals::default() }))
    }

    pub(super) fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Its channel of a tally.
    pub fn lane(&self) -> usize {
        self.0.lane
    }

    /// A tally is only added up where it has been told that samples may fall.
    pub fn may_reach(&self, rect: Rect) {
        let mut reach = self.0.reach.lock();
        *reach = reach.joined(rect);
    }

    pub(super) fn reach(&self) -> Rect {
        *self.0.reach.lock()
    }

    /// The total of all submitted work, if it has finished.
    pub fn poll(&self, gpu: &Gpu) -> Option<u64> {
        gpu.submit();
        // Results must come in order, and one with nothing to count would overtake those before it.
        if !self.0.is_submitted.swap(true, Ordering::Relaxed) {
            // Another thread may have taken their results from the device, and not yet added them.
            let earlier = gpu.uncollected.lock().clone();
            while !gpu.is_lost() && earlier.iter().any(is_alive) {
                gpu.finish();
            }
        }
        gpu.poll(wgpu::PollType::Poll);
        (gpu.is_lost() || self.0.outstanding.load(Ordering::Acquire) == 0)
            .then(|| self.0.samples.load(Ordering::Relaxed))
    }

    pub fn wait(&self, gpu: &Gpu) -> u64 {
        loop {
            match self.poll(gpu) {
                Some(samples) => return samples,
                None => gpu.finish(),
            }
        }
    }
}

fn is_alive(token: &Weak<()>) -> bool {
    token.strong_count() > 0
}

/// Counts as outstanding until it is dropped, whether or not its result came.
struct Awaited(Counter);

impl Drop for Awaited {
    fn drop(&mut self) {
        self.0.0.outstanding.fetch_sub(1, Ordering::Release);
    }
}

/// The counts of one batch, on their way to their counters.
pub struct Results {
    /// Each count has 64 bits.
    pub buffer: wgpu::Buffer,
    readback: wgpu::Buffer,
    /// Each with where its count is.
    awaited: Vec<(Awaited, u64)>,
    token: Arc<()>,
}

impl Results {
    fn new(gpu: &Gpu, bytes: u64, usage: wgpu::BufferUsages) -> Outcome<Self> {
        let token = Arc::new(());
        gpu.uncollected.lock().retain(is_alive);
        gpu.uncollected.lock().push(Arc::downgrade(&token));
        let buffer = gpu.buffer(bytes, usage | wgpu::BufferUsages::COPY_SRC)?;
        Ok(Self { buffer, readback: gpu.readback_buffer(bytes)?, awaited: Vec::new(), token })
    }

    pub fn expect(&mut self, counter: &Counter, offset: u64) {
        counter.0.is_submitted.store(true, Ordering::Relaxed);
        counter.0.outstanding.fetch_add(1, Ordering::Relaxed);
        self.awaited.push((Awaited(counter.clone()), offset));
    }

    /// Adds each count to its counter once `encoder` has run.
    fn collect(self, encoder: &mut Encoder) {
        let Self { buffer, readback, awaited, token } = self;
        encoder.copy_buffer_to_buffer(&buffer, 0, &readback, 0, None);
        encoder.map_buffer_on_submit(&readback.clone(), wgpu::MapMode::Read, .., move |_| {
            if let Ok(bytes) = readback.get_mapped_range(..) {
                for (Awaited(counter), offset) in &awaited {
                    let count = bytemuck::pod_read_unaligned(&bytes[*offset as usize..][..size_of::<u64>()]);
                    counter.0.samples.fetch_add(count, Ordering::Relaxed);
                }
            }
            drop((awaited, token));
        });
    }
}

/// The queries of one batch.
pub struct Queries {
    pub method: Counting,
    pub results: Results,
}

pub enum Counting {
    /// By the device's own queries, where those are known to be exact.
    Device(wgpu::QuerySet),
    Tally(Tally),
}

impl Queries {
    /// None, if no draw is counted. `image` is one that the batch draws to.
    pub fn new(gpu: &Gpu, work: &Work, image: Option<&Attachment>) -> Outcome<Option<Self>> {
        use wgpu::BufferUsages as Usage;
        let count = work.draws.iter().filter(|draw| draw.state.counter.is_some()).count();
        let Some(image) = image.filter(|_| count > 0) else { return Ok(None) };
        let (method, bytes, usage) = if gpu.limits.counts_exactly {
            let descriptor =
                wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Occlusion, count: count as u32 };
            let set = gpu.allocate(|device| device.create_query_set(&descriptor))?;
            (Counting::Device(set), u64::from(descriptor.count * wgpu::QUERY_SIZE), Usage::QUERY_RESOLVE)
        } else {
            let tally = Tally::new(gpu, image, work.target.size)?;
            (Counting::Tally(tally), Tally::bytes(count), Usage::STORAGE | Usage::COPY_DST)
        };
        Ok(Some(Self { method, results: Results::new(gpu, bytes, usage)? }))
    }

    pub fn tally(&self) -> Option<&Attachment> {
        if let Counting::Tally(tally) = &self.method { Some(&tally.image) } else { None }
    }

    pub fn set(&self) -> Option<&wgpu::QuerySet> {
        if let Counting::Device(set) = &self.method { Some(set) } else { None }
    }

    /// Begins one of the device's own.
    pub fn begin(&mut self, pass: &mut wgpu::RenderPass, counter: &Counter) {
        let number = self.results.awaited.len() as u32;
        pass.begin_occlusion_query(number);
        self.results.expect(counter, u64::from(number * wgpu::QUERY_SIZE));
    }

    pub fn collect(self, encoder: &mut Encoder) {
        if let Some(set) = self.set() {
            encoder.resolve_query_set(set, 0..self.results.awaited.len() as u32, &self.results.buffer, 0);
        }
        self.results.collect(encoder);
    }
}
