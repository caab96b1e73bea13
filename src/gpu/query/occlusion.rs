//! Occlusion queries. A GL query can span passes and batches, so its result is the sum of many counts.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use crate::gl::fault::Outcome;
use crate::gl::rect::Rect;
use crate::gpu::device::{Buffer, Device, Encoder, ReadbackBuffer};

/// How many emulated queries of one pass can count the same pixel.
const CHANNELS: usize = 4;

/// A running total of samples. Clones are the same query.
#[derive(Clone, Debug)]
pub struct OcclusionQuery(Arc<Totals>);

#[derive(Debug, Default)]
struct Totals {
    samples: AtomicU64,
    /// Submitted counts that have not come back.
    outstanding: AtomicU64,
    is_submitted: AtomicBool,
    number: u64,
    bounds: Mutex<Rect>,
}

impl PartialEq for OcclusionQuery {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl OcclusionQuery {
    /// Queries whose numbers follow one another have different channels.
    pub fn new(number: u64) -> Self {
        Self(Arc::new(Totals { number, ..Totals::default() }))
    }

    pub(in crate::gpu) fn id(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The query's channel of a count target.
    pub fn channel(&self) -> usize {
        (self.0.number % CHANNELS as u64) as usize
    }

    /// A context numbers its queries in the order in which they begin.
    pub fn number(&self) -> u64 {
        self.0.number
    }

    /// Adds to the rectangle in which samples may fall. A count target is summed only there.
    pub fn extend_bounds(&self, rect: Rect) {
        let mut bounds = self.0.bounds.lock();
        *bounds = bounds.joined(rect);
    }

    /// Whether the two queries' samples might be mixed up in one count target.
    pub(in crate::gpu) fn collides_with(&self, other: &Self) -> bool {
        self != other && self.channel() == other.channel() && !self.bounds().intersect(other.bounds()).is_empty()
    }

    pub(in crate::gpu) fn bounds(&self) -> Rect {
        *self.0.bounds.lock()
    }

    /// The query's total, if all of its counts have come back.
    pub(in crate::gpu) fn poll(&self, device: &Device, tracker: &QueryTracker) -> Option<u64> {
        device.submit();
        // Results must become available in order, and a query with no draws would overtake earlier ones.
        if !self.0.is_submitted.swap(true, Ordering::Relaxed) {
            // Another thread may have taken their results from the device, and not yet added them.
            let earlier = tracker.uncollected.lock().clone();
            while !device.is_lost() && earlier.iter().any(is_alive) {
                device.finish();
            }
        }
        device.poll(wgpu::PollType::Poll);
        (device.is_lost() || self.0.outstanding.load(Ordering::Acquire) == 0)
            .then(|| self.0.samples.load(Ordering::Relaxed))
    }

    pub(in crate::gpu) fn wait(&self, device: &Device, tracker: &QueryTracker) -> u64 {
        loop {
            match self.poll(device, tracker) {
                Some(samples) => return samples,
                None => device.finish(),
            }
        }
    }
}

/// The counts of a device that have yet to reach their queries.
#[derive(Default)]
pub struct QueryTracker {
    /// A token for each set of [`Results`], which lives until they are added up.
    uncollected: Mutex<Vec<Weak<()>>>,
}

fn is_alive(token: &Weak<()>) -> bool {
    token.strong_count() > 0
}

/// Counts as outstanding until it is dropped, whether or not its result came.
struct Awaited(OcclusionQuery);

impl Drop for Awaited {
    fn drop(&mut self) {
        self.0.0.outstanding.fetch_sub(1, Ordering::Release);
    }
}

/// The counts of one batch, on their way to their queries.
pub struct Results {
    /// Each count has 64 bits.
    pub buffer: Buffer,
    readback: ReadbackBuffer,
    /// Each query, with the offset of its count.
    awaited: Vec<(Awaited, u64)>,
    token: Arc<()>,
}

impl Results {
    pub fn new(device: &Device, tracker: &QueryTracker, bytes: u64, usage: wgpu::BufferUsages) -> Outcome<Self> {
        let token = Arc::new(());
        tracker.uncollected.lock().retain(is_alive);
        tracker.uncollected.lock().push(Arc::downgrade(&token));
        let buffer = device.buffer("query results", bytes, usage | wgpu::BufferUsages::COPY_SRC)?;
        Ok(Self { buffer, readback: device.readback_buffer(bytes)?, awaited: Vec::new(), token })
    }

    pub fn expect(&mut self, query: &OcclusionQuery, offset: u64) {
        query.0.is_submitted.store(true, Ordering::Relaxed);
        query.0.outstanding.fetch_add(1, Ordering::Relaxed);
        self.awaited.push((Awaited(query.clone()), offset));
    }

    /// The number of counts so far.
    pub fn expected(&self) -> u32 {
        self.awaited.len() as u32
    }

    /// Adds each count to its query once `encoder` has run.
    pub fn collect(self, device: &Device, encoder: &mut Encoder) {
        let (Self { buffer, readback, awaited, token }, lost) = (self, device.lost.clone());
        let len = buffer.size();
        encoder.copy_buffer_to_buffer(&buffer, 0, &readback.raw, ReadbackBuffer::START, len);
        readback.map_after(device, encoder, len, move |readback| {
            match readback.map(|readback| readback.data(len)) {
                Some(Some(bytes)) => awaited.iter().for_each(|(Awaited(query), offset)| {
                    let count = bytemuck::pod_read_unaligned(&bytes[*offset as usize..][..size_of::<u64>()]);
                    query.0.samples.fetch_add(count, Ordering::Relaxed);
                }),
                Some(None) => lost.set(),
                // The commands were never submitted, which has been reported.
                None => {}
            }
            drop((awaited, token));
        });
    }
}
