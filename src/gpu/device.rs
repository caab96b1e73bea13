//! Finding an adapter, and what all contexts on one device share.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use pollster::FutureExt;

use super::pipeline::Pipelines;
use super::pool::Pools;
use super::queue::Queue;
use super::transfer::Transfers;
use super::tuning::Tuning;
use crate::error::Error;
use crate::gl::fault::{OutOfMemory, Outcome};

/// Each has a fallback, which `GLBEGIN_BASELINE` forces.
const OPTIONAL: wgpu::Features = wgpu::Features::CLIP_DISTANCES
    .union(wgpu::Features::DEPTH_CLIP_CONTROL)
    .union(wgpu::Features::DEPTH32FLOAT_STENCIL8)
    .union(wgpu::Features::FLOAT32_BLENDABLE)
    .union(wgpu::Features::FLOAT32_FILTERABLE)
    .union(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
    .union(wgpu::Features::TEXTURE_COMPRESSION_BC)
    .union(wgpu::Features::TEXTURE_FORMAT_16BIT_NORM);

pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) device_queue: wgpu::Queue,
    /// Absent when the device is the caller's.
    pub(super) origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    pub tuning: Tuning,
    pub(super) pipelines: Pipelines,
    pub(super) transfers: Transfers,
    pub(super) pools: Mutex<Pools>,
    pub(super) queue: Mutex<Queue>,
    /// A token for each set of occlusion queries, which lives until their results are added up.
    pub(super) uncollected: Mutex<Vec<std::sync::Weak<()>>>,
    /// The buffer of the last readback, for the next.
    pub(super) spare_readback: Mutex<Option<wgpu::Buffer>>,
    lost: Arc<AtomicBool>,
    out_of_memory: Arc<AtomicBool>,
}

static SHARED: Mutex<Option<Arc<Gpu>>> = Mutex::new(None);

impl Gpu {
    /// The process's own device, opened on first use and again after it is lost.
    pub fn shared() -> Result<Arc<Self>, Error> {
        let mut shared = SHARED.lock();
        match shared.as_ref().filter(|gpu| !gpu.is_lost()) {
            Some(gpu) => Ok(gpu.clone()),
            None => Ok(shared.insert(Self::open(Self::instance(), None)?).clone()),
        }
    }

    /// Lets the shared device finish and gives it no more work. A driver may crash if the process ends while it is busy.
    pub fn shut_down_shared() {
        if let Some(gpu) = SHARED.try_lock().and_then(|shared| shared.clone()) {
            gpu.lost.store(true, Ordering::Relaxed);
            gpu.close();
        }
    }

    /// An instance as wgpu's environment variables ask for.
    pub fn instance() -> wgpu::Instance {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.flags = wgpu::InstanceFlags::empty();
        descriptor = descriptor.with_env();
        // A program that enables wgpu's GL backend may have this very library as its GL.
        descriptor.backends &= wgpu::Backends::VULKAN | wgpu::Backends::METAL | wgpu::Backends::DX12;
        wgpu::Instance::new(descriptor)
    }

    pub fn choose_adapter(instance: &wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<wgpu::Adapter, Error> {
        let Ok(wanted) = std::env::var("WGPU_ADAPTER_NAME") else {
            let options = wgpu::RequestAdapterOptions {
                power_preference: wgpu::PowerPreference::from_env().unwrap_or_default(),
                compatible_surface: surface,
                ..Default::default()
            };
            return instance.request_adapter(&options).block_on().map_err(|_| Error::NoAdapter);
        };
        // wgpu's own helper for this variable panics when nothing matches.
        let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).block_on();
        adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
        let found: Vec<String> = adapters.iter().map(|adapter| adapter.get_info().name).collect();
        match found.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())) {
            Some(index) => Ok(adapters.swap_remove(index)),
            None if found.is_empty() => Err(Error::NoAdapter),
            None => Err(Error::NoSuchAdapter { wanted, found }),
        }
    }

    /// Opens a device. Nothing depends on its having more than wgpu's default limits.
    pub fn open(instance: wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Arc<Self>, Error> {
        let adapter = Self::choose_adapter(&instance, surface)?;
        let is_baseline = crate::settings::switch("GLBEGIN_BASELINE").unwrap_or(false);
        let optional = if is_baseline { wgpu::Features::empty() } else { OPTIONAL };
        let mut limits = wgpu::Limits::default();
        if !is_baseline {
            limits.max_color_attachment_bytes_per_sample = adapter.limits().max_color_attachment_bytes_per_sample;
        }
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("glbegin"),
            required_features: adapter.features() & optional,
            required_limits: limits,
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let (device, queue) =
            adapter.request_device(&descriptor).block_on().map_err(|error| Error::Device(error.to_string()))?;
        let gpu = Self::new(device, queue, Some((instance, adapter)));
        if gpu.tuning.keeps_heap {
            // lavapipe frees megabytes after each pass, which glibc hands back to the kernel and must fault in again,
            // for a third of a frame's time. glibc stops that once it has seen a block of half the size freed,
            // up to a limit of 32 MiB.
            drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
        }
        let (lost, out_of_memory) = (gpu.lost.clone(), gpu.out_of_memory.clone());
        gpu.device.on_uncaptured_error(Arc::new(move |error| {
            if matches!(error, wgpu::Error::OutOfMemory { .. }) {
                out_of_memory.store(true, Ordering::Relaxed);
            } else if !lost.load(Ordering::Relaxed) && !out_of_memory.load(Ordering::Relaxed) {
                log::error!("wgpu refused our work, which is a bug in glbegin: {error}");
                debug_assert!(false, "{error}");
            }
        }));
        let lost = gpu.lost.clone();
        gpu.device.set_device_lost_callback(move |reason, message| {
            if !lost.swap(true, Ordering::Relaxed) && reason != wgpu::DeviceLostReason::Destroyed {
                log::error!("the graphics device was lost, and nothing more will be drawn on it: {message}");
            }
        });
        Ok(gpu)
    }

    /// Uses the caller's device, leaving its error and loss callbacks alone.
    pub fn adopt(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Arc<Self>, Error> {
        let mut lacking = Vec::new();
        wgpu::Limits::defaults().check_limits_with_fail_fn(&device.limits(), false, |name, _, _| lacking.push(name));
        if !lacking.is_empty() {
            return Err(Error::Device(format!("these limits are below wgpu's defaults: {}", lacking.join(", "))));
        }
        Ok(Self::new(device.clone(), queue.clone(), None))
    }

    fn new(device: wgpu::Device, queue: wgpu::Queue, origin: Option<(wgpu::Instance, wgpu::Adapter)>) -> Arc<Self> {
        Arc::new(Self {
            tuning: Tuning::of(&device),
            pipelines: Pipelines::new(&device),
            transfers: Transfers::default(),
            pools: Mutex::default(),
            queue: Mutex::default(),
            uncollected: Mutex::default(),
            spare_readback: Mutex::default(),
            lost: Arc::default(),
            out_of_memory: Arc::default(),
            device,
            device_queue: queue,
            origin,
        })
    }

    pub fn info(&self) -> wgpu::AdapterInfo {
        self.device.adapter_info()
    }

    pub fn is_lost(&self) -> bool {
        self.lost.load(Ordering::Relaxed)
    }

    pub(super) fn mark_lost(&self) {
        if !self.lost.swap(true, Ordering::Relaxed) {
            log::error!("the graphics device was lost, and nothing more will be drawn on it");
        }
    }

    /// Whether the device ran out of memory, other than in [`Self::allocate`], since this was last asked.
    pub fn take_out_of_memory(&self) -> bool {
        self.out_of_memory.swap(false, Ordering::Relaxed)
    }

    /// Runs `create`, and turns a lack of device memory into the GL error.
    pub(super) fn allocate<T>(&self, create: impl FnOnce(&wgpu::Device) -> T) -> Outcome<T> {
        // A view of a texture that could not be made is a validation error, of no further interest.
        let follow_ups = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let memory = self.device.push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let created = create(&self.device);
        match (memory.pop().block_on(), follow_ups.pop().block_on()) {
            (None, None) => Ok(created),
            (Some(error), _) | (_, Some(error)) => {
                log::error!("{error}");
                Err(OutOfMemory.because("the device has no memory for it"))
            }
        }
    }

    pub(super) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> Outcome<wgpu::Buffer> {
        self.allocate(|device| {
            device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
        })
    }
}
