//! wgpu's device, with its limits, its queue and its staging memory. This room imports none of the others.

mod arena;
pub mod background;
mod bindings;
mod buffer;
pub mod exit;
mod fence;
mod limits;
mod queue;
mod readback_buffers;
mod staging;
mod summary;
mod tuning;
pub mod vulkan;
pub mod workers;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use parking_lot::Mutex;
use pollster::FutureExt;

pub use self::arena::{Allocation, Arenas};
pub use self::bindings::bind_group_layout;
pub use self::buffer::{Buffer, Storage};
pub use self::fence::Fence;
use self::limits::Limits;
pub use self::limits::{LONGEST_STRIDE, UNIFORM_BLOCKS};
pub use self::queue::Encoder;
use self::queue::Queue;
pub use self::readback_buffers::ReadbackBuffer;
pub use self::staging::{CHUNK_BYTES, COPY_ALIGNMENT, copy_rows, copy_shape, padded_row};
pub use self::summary::AdapterSummary;
pub use self::tuning::{TableForm, Tuning};
use crate::error::Error;
use crate::gl::fault::{Fault, InvalidOperation, OutOfMemory, Outcome};
use crate::gl::limits::SAMPLES;

/// The optional features that we use. Each has a fallback, which `GLBEGIN_BASELINE` forces.
const OPTIONAL: wgpu::Features = wgpu::Features::CLIP_DISTANCES
    .union(wgpu::Features::DEPTH_CLIP_CONTROL)
    .union(wgpu::Features::DEPTH32FLOAT_STENCIL8)
    .union(wgpu::Features::FLOAT32_BLENDABLE)
    .union(wgpu::Features::FLOAT32_FILTERABLE)
    .union(wgpu::Features::PIPELINE_CACHE)
    .union(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
    .union(wgpu::Features::TEXTURE_COMPRESSION_BC)
    .union(wgpu::Features::TEXTURE_FORMAT_16BIT_NORM);

/// Whether a device is lost. Clones are the same flag, so a callback can hold one.
#[derive(Clone, Default)]
pub struct LossFlag(Arc<AtomicBool>);

impl LossFlag {
    pub fn set(&self) {
        if !exit::is_cut_off() && !self.0.swap(true, Ordering::Relaxed) {
            log::error!("the graphics device was lost, and nothing more will be drawn on it");
        }
    }
}

pub struct Device {
    pub(in crate::gpu) raw: wgpu::Device,
    pub(in crate::gpu) raw_queue: wgpu::Queue,
    /// Absent when the device is the caller's.
    pub(in crate::gpu) origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    pub tuning: Tuning,
    pub limits: Limits,
    queue: Mutex<Queue>,
    /// The buffers of earlier readbacks, from the smallest up.
    spare_readbacks: Mutex<Vec<ReadbackBuffer>>,
    /// The numbers that readbacks are marked with, on a device that fails in silence.
    marks: Option<wgpu::Buffer>,
    pub(in crate::gpu) lost: LossFlag,
    out_of_memory: Arc<AtomicBool>,
    refusals: Arc<AtomicU64>,
}

/// An adapter that says its formats can do less than WebGPU guarantees is not asked about them. Wine's says so.
fn untrusted_features(adapter: &wgpu::Adapter) -> wgpu::Features {
    let has_samples = |format| adapter.get_texture_format_features(format).flags.sample_count_supported(SAMPLES);
    match [wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureFormat::Depth24PlusStencil8].into_iter().all(has_samples) {
        true => wgpu::Features::empty(),
        false => wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
    }
}

fn is_baseline() -> bool {
    crate::settings::now().baseline == Some(true)
}

impl Device {
    /// Opens a device with the limits that the adapter has, or for `GLBEGIN_BASELINE` with none above wgpu's defaults.
    pub(in crate::gpu) fn open(instance: &wgpu::Instance, adapter: &wgpu::Adapter) -> Result<Arc<Self>, Error> {
        let (optional, limits) = match is_baseline() {
            true => (wgpu::Features::empty(), wgpu::Limits::defaults().or_worse_values_from(&adapter.limits())),
            false => (OPTIONAL - untrusted_features(adapter), adapter.limits()),
        };
        limits::check(&limits)?;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("glbegin"),
            required_features: adapter.features() & optional,
            required_limits: limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (raw, queue) =
            adapter.request_device(&descriptor).block_on().map_err(|error| Error::Device(error.to_string()))?;
        let device = Self::new(raw, queue, Some((instance.clone(), adapter.clone())));
        let lost = device.lost.clone();
        let out_of_memory = device.out_of_memory.clone();
        let refusals = device.refusals.clone();
        device.raw.on_uncaptured_error(Arc::new(move |error| {
            refusals.fetch_add(1, Ordering::Relaxed);
            if matches!(error, wgpu::Error::OutOfMemory { .. }) {
                out_of_memory.store(true, Ordering::Relaxed);
            } else if !lost.0.load(Ordering::Relaxed) && !out_of_memory.load(Ordering::Relaxed) {
                log::error!("wgpu refused our work, which is a bug in glbegin: {error}");
                debug_assert!(false, "{error}");
            }
        }));
        let lost = device.lost.clone();
        device.raw.set_device_lost_callback(move |reason, message| {
            if !lost.0.swap(true, Ordering::Relaxed) && reason != wgpu::DeviceLostReason::Destroyed {
                log::error!("the graphics device was lost, and nothing more will be drawn on it: {message}");
            }
        });
        Ok(device)
    }

    /// Uses the caller's device, leaving its error and loss callbacks alone.
    pub(super) fn adopt(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Arc<Self>, Error> {
        limits::check(&device.limits())?;
        Ok(Self::new(device.clone(), queue.clone(), None))
    }

    fn new(device: wgpu::Device, queue: wgpu::Queue, origin: Option<(wgpu::Instance, wgpu::Adapter)>) -> Arc<Self> {
        Arc::new(Self {
            tuning: Tuning::of(&device),
            limits: Limits::of(&device, origin.as_ref().map(|(_, adapter)| adapter), is_baseline()),
            queue: Mutex::default(),
            spare_readbacks: Mutex::default(),
            marks: (device.adapter_info().backend == wgpu::Backend::Metal || is_baseline())
                .then(|| readback_buffers::upload_marks(&device, &queue)),
            lost: LossFlag::default(),
            out_of_memory: Arc::default(),
            refusals: Arc::default(),
            raw: device,
            raw_queue: queue,
            origin,
        })
    }

    pub fn adapter(&self) -> AdapterSummary {
        AdapterSummary::of(self.raw.adapter_info())
    }

    /// The memory that buffers and textures take, where the backend tells.
    pub fn allocated_bytes(&self) -> Option<u64> {
        self.raw.generate_allocator_report().map(|report| report.total_allocated_bytes)
    }

    pub fn is_lost(&self) -> bool {
        self.lost.0.load(Ordering::Relaxed) || exit::is_cut_off()
    }

    /// Whether the device ran out of memory, other than in [`Self::allocate`], since this was last asked.
    pub fn take_out_of_memory(&self) -> bool {
        self.out_of_memory.swap(false, Ordering::Relaxed)
    }

    /// How often the device has refused an allocation or a command. Each refusal leaves something undrawn.
    pub fn refusals(&self) -> u64 {
        self.refusals.load(Ordering::Relaxed)
    }

    /// Runs `create`, which makes a pipeline. If the device refuses any part of that, returns the reason.
    pub(in crate::gpu) fn compile<T>(&self, create: impl FnOnce(&wgpu::Device) -> T) -> Result<T, wgpu::Error> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let scopes = [Validation, Internal, OutOfMemory].map(|filter| self.raw.push_error_scope(filter));
        let created = create(&self.raw);
        scopes.into_iter().rev().filter_map(|scope| scope.pop().block_on()).last().map_or(Ok(created), Err)
    }

    /// Notes that a draw was left out, for want of its pipeline.
    pub(in crate::gpu) fn refuse_draw(&self) -> Fault {
        self.refusals.fetch_add(1, Ordering::Relaxed);
        InvalidOperation.because("the device refused a draw's pipeline, so that draw was left out")
    }

    /// Runs `create`, and turns a lack of device memory into the GL error.
    pub(in crate::gpu) fn allocate<T>(&self, create: impl FnOnce(&wgpu::Device) -> T) -> Outcome<T> {
        // A view of a texture that could not be made is a validation error, of no further interest.
        let follow_ups = self.raw.push_error_scope(wgpu::ErrorFilter::Validation);
        let memory = self.raw.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let created = create(&self.raw);
        match (memory.pop().block_on(), follow_ups.pop().block_on()) {
            (None, None) => Ok(created),
            (Some(error), _) | (_, Some(error)) => {
                log::error!("{error}");
                self.refusals.fetch_add(1, Ordering::Relaxed);
                Err(OutOfMemory.because("the device has no memory for it"))
            }
        }
    }
}
