//! Occlusion counts. One GL query may span many of wgpu's, since passes end when they must.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use super::Gpu;
use crate::gl::fault::Outcome;

/// A running total of samples. Clones are the same counter.
#[derive(Clone, Debug, Default)]
pub struct Counter(Arc<Totals>);

#[derive(Debug, Default)]
struct Totals {
    samples: AtomicU64,
    /// Submitted counts that have not come back.
    outstanding: AtomicU64,
    is_submitted: AtomicBool,
}

impl PartialEq for Counter {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Counter {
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

/// The queries of one submission.
pub struct Queries {
    pub set: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readback: wgpu::Buffer,
    awaited: Vec<Awaited>,
    token: Arc<()>,
}

impl Queries {
    pub fn new(gpu: &Gpu, count: u32) -> Outcome<Self> {
        let bytes = u64::from(count * wgpu::QUERY_SIZE);
        let descriptor = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Occlusion, count };
        let token = Arc::new(());
        gpu.uncollected.lock().retain(is_alive);
        gpu.uncollected.lock().push(Arc::downgrade(&token));
        Ok(Self {
            token,
            set: gpu.allocate(|device| device.create_query_set(&descriptor))?,
            resolved: gpu.buffer(bytes, wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC)?,
            readback: gpu.readback_buffer(bytes)?,
            awaited: Vec::new(),
        })
    }

    pub fn begin(&mut self, pass: &mut wgpu::RenderPass, counter: &Counter) {
        pass.begin_occlusion_query(self.awaited.len() as u32);
        counter.0.is_submitted.store(true, Ordering::Relaxed);
        counter.0.outstanding.fetch_add(1, Ordering::Relaxed);
        self.awaited.push(Awaited(counter.clone()));
    }

    /// Adds each result to its counter once `encoder` has run.
    pub fn collect(self, encoder: &mut wgpu::CommandEncoder) {
        let Self { set, resolved, readback, awaited, token } = self;
        encoder.resolve_query_set(&set, 0..awaited.len() as u32, &resolved, 0);
        encoder.copy_buffer_to_buffer(&resolved, 0, &readback, 0, None);
        encoder.map_buffer_on_submit(&readback.clone(), wgpu::MapMode::Read, .., move |_| {
            if let Ok(bytes) = readback.get_mapped_range(..) {
                for (Awaited(counter), samples) in awaited.iter().zip(bytes.as_chunks().0) {
                    counter.0.samples.fetch_add(u64::from_le_bytes(*samples), Ordering::Relaxed);
                }
            }
            drop((awaited, token));
        });
    }
}
