//! The adapters in order of preference, and the process's own devices on them.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::ReentrantMutex;
use pollster::FutureExt;

use super::device::{AdapterSummary, exit, vulkan};
use super::present::NativeWindow;
use super::shared::Gpu;
use super::software::unused_gpu;
use crate::error::Error;

/// The adapters that may be used, best first. There is at least one.
pub struct Adapters {
    process: u32,
    instance: wgpu::Instance,
    /// The first adapter that has not failed to open. Earlier ones are not tried again.
    best: usize,
    /// Each adapter with its device, once that is open.
    all: Vec<(wgpu::Adapter, Option<Arc<Gpu>>)>,
}

static SHARED: ReentrantMutex<RefCell<Option<Adapters>>> = ReentrantMutex::new(RefCell::new(None));

/// Whether to leave Vulkan alone if DX12 has a GPU, unless `WGPU_BACKEND` says otherwise.
pub static PREFERS_DX12: AtomicBool = AtomicBool::new(false);

impl Adapters {
    /// A wgpu instance, configured by wgpu's environment variables.
    fn instance() -> wgpu::Instance {
        let is_gpu = |adapter: &wgpu::Adapter| adapter.get_info().device_type != wgpu::DeviceType::Cpu;
        let has_gpu = |instance: &wgpu::Instance| {
            instance.enumerate_adapters(wgpu::Backends::all()).block_on().iter().any(is_gpu)
        };
        let preferred = PREFERS_DX12.load(Ordering::Relaxed).then(|| Self::instance_of(wgpu::Backends::DX12));
        preferred.filter(has_gpu).unwrap_or_else(|| Self::instance_of(wgpu::Backends::all()))
    }

    fn instance_of(backends: wgpu::Backends) -> wgpu::Instance {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        (descriptor.backends, descriptor.flags) = (backends, wgpu::InstanceFlags::empty());
        descriptor = descriptor.with_env();
        // A program that enables wgpu's GL backend may have this very library as its GL.
        descriptor.backends &= wgpu::Backends::VULKAN | wgpu::Backends::METAL | wgpu::Backends::DX12;
        vulkan::instance(descriptor)
    }

    /// The adapters that `WGPU_ADAPTER_NAME` and `GLBEGIN_DEVICE` allow, and that can present to `surface`.
    fn find(instance: wgpu::Instance, surface: Option<&wgpu::Surface>) -> Result<Self, Error> {
        let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).block_on();
        adapters.retain(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)));
        let found = Vec::from_iter(adapters.iter().map(|adapter| adapter.get_info().name));
        let wanted = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default();
        adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&wanted.to_lowercase()));
        if adapters.is_empty() {
            return Err(if found.is_empty() { Error::NoAdapter } else { Error::NoSuchAdapter { wanted, found } });
        }
        let preference = wgpu::PowerPreference::from_env().unwrap_or_default();
        adapters.sort_by_key(|adapter| rank(adapter.get_info().device_type, preference));
        let chosen = crate::settings::now().device;
        if let Some(chosen) = &chosen {
            let all = Vec::from_iter(adapters.iter().map(|adapter| AdapterSummary::of(adapter.get_info())));
            adapters = vec![adapters.swap_remove(AdapterSummary::choose(&all, chosen)?)];
        }
        if adapters[0].get_info().device_type == wgpu::DeviceType::Cpu && wanted.is_empty() && chosen.is_none() {
            unused_gpu::warn(&adapters[0].get_info().name);
        }
        Ok(Self {
            process: std::process::id(),
            instance,
            best: 0,
            all: adapters.into_iter().map(|adapter| (adapter, None)).collect(),
        })
    }

    /// The device on one adapter, opened on first use and again after it is lost.
    fn open(&mut self, index: usize) -> Result<Arc<Gpu>, Error> {
        let (adapter, gpu) = self.all.get_mut(index).ok_or(Error::NoAdapter)?;
        match gpu.as_ref().filter(|gpu| !gpu.is_lost()) {
            Some(gpu) => Ok(gpu.clone()),
            None if exit::is_cut_off() => Err(Error::DeviceLost),
            None => {
                let wgpu::AdapterInfo { name, backend, driver, driver_info, .. } = adapter.get_info();
                log::info!("drawing on {name}, through {backend}, with the driver {driver} {driver_info}");
                Ok(gpu.insert(Gpu::open(&self.instance, adapter)?).clone())
            }
        }
    }

    /// Opens the best adapter that works. If none does, the error is that of the best adapter.
    fn open_best(&mut self) -> Result<Arc<Gpu>, Error> {
        let mut first_error = None;
        for index in self.best..self.all.len() {
            match self.open(index) {
                Ok(gpu) => {
                    self.best = index;
                    return Ok(gpu);
                }
                Err(error) if self.all.len() == 1 => return Err(error),
                Err(error) => {
                    log::error!("{} is passed over: {error}", self.all[index].0.get_info().name);
                    first_error.get_or_insert(error);
                }
            }
        }
        Err(first_error.unwrap_or(Error::NoAdapter))
    }

    /// Opens an unshared device, on the best adapter that can present to `window`.
    pub fn open_for(window: Arc<dyn NativeWindow>) -> Result<Arc<Gpu>, Error> {
        let instance = Self::instance();
        // Without a driver there is no surface either, and the lack of an adapter is the better message.
        let surface = instance
            .create_surface(window)
            .map_err(|error| Self::find(instance.clone(), None).err().unwrap_or(Error::Window(error.to_string())))?;
        Self::find(instance, Some(&surface))?.open_best()
    }

    fn with_shared<T>(body: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        // NVIDIA's Vulkan driver looks for its GPU through libEGL, which asks each of its vendors: us too.
        let lock = SHARED.lock();
        let mut shared = lock.try_borrow_mut().map_err(|_| Error::NoAdapter)?;
        // A forked child has none of the driver's threads, and could not even close its parent's devices.
        std::mem::forget(shared.take_if(|adapters| adapters.process != std::process::id()));
        let adapters = shared.take().map_or_else(|| Self::find(Self::instance(), None), Ok)?;
        body(shared.insert(adapters))
    }

    /// The process's own device.
    pub fn shared() -> Result<Arc<Gpu>, Error> {
        Self::with_shared(Self::open_best)
    }

    /// Waits until the shared devices are idle.
    #[cfg(feature = "capi")]
    pub fn wait_for_shared() {
        let all = SHARED.try_lock().and_then(|shared| Some(shared.try_borrow().ok()?.as_ref()?.all.clone()));
        all.into_iter().flatten().filter_map(|(_, gpu)| gpu).for_each(|gpu| gpu.wait_until_idle());
    }
}

/// EGL lets a program choose its device.
#[cfg(feature = "capi")]
impl Adapters {
    /// Whether this thread is looking for adapters or opening one, so that a call to EGL is a Vulkan driver's.
    pub fn is_opening_here() -> bool {
        SHARED.is_owned_by_current_thread()
    }

    /// Like [`Self::shared`]. If no device is open yet, the first adapter that can present to `window` is tried first;
    /// but a software one only if presenting `is_needed`.
    pub fn shared_for(
        window: impl FnOnce() -> Option<Arc<dyn NativeWindow>>,
        is_needed: bool,
    ) -> Result<Arc<Gpu>, Error> {
        Self::with_shared(|adapters| {
            let Self { instance, all, best, .. } = adapters;
            let is_candidate = |(adapter, _): &&(wgpu::Adapter, _)| {
                is_needed || adapter.get_info().device_type != wgpu::DeviceType::Cpu
            };
            let candidates = all.iter().take_while(is_candidate);
            if candidates.clone().count() > 1
                && all.iter().all(|(_, gpu)| gpu.is_none())
                && let Some(surface) = window().and_then(|window| instance.create_surface(window).ok())
            {
                *best =
                    candidates.into_iter().position(|(adapter, _)| adapter.is_surface_supported(&surface)).unwrap_or(0);
            }
            adapters.open_best()
        })
    }

    /// Describes each adapter. Returns `None` to a driver that calls back while this thread is finding or opening them.
    pub fn list_shared() -> Option<Result<Vec<AdapterSummary>, Error>> {
        let list = |adapters: &mut Self| {
            Ok(adapters.all.iter().map(|(adapter, _)| AdapterSummary::of(adapter.get_info())).collect())
        };
        (!Self::is_opening_here()).then(|| Self::with_shared(list))
    }

    /// The process's device on one of [`Self::list_shared`].
    pub fn shared_on(index: usize) -> Result<Arc<Gpu>, Error> {
        Self::with_shared(|adapters| adapters.open(index))
    }

    /// The index in [`Self::list_shared`] of the adapter that a shared device is on.
    pub fn index_of(gpu: &Arc<Gpu>) -> Result<usize, Error> {
        Self::with_shared(|adapters| {
            let is_on = |(_, own): &(_, Option<_>)| own.as_ref().is_some_and(|own| Arc::ptr_eq(own, gpu));
            adapters.all.iter().position(is_on).ok_or(Error::NoAdapter)
        })
    }
}

/// With no preference GPUs keep the system's order, in which the one that drives the display comes first.
fn rank(kind: wgpu::DeviceType, preference: wgpu::PowerPreference) -> u8 {
    use wgpu::{DeviceType as Kind, PowerPreference as Power};
    match (kind, preference) {
        (Kind::DiscreteGpu, Power::LowPower) | (Kind::IntegratedGpu, Power::HighPerformance) => 1,
        (Kind::DiscreteGpu | Kind::IntegratedGpu, _) => 0,
        (Kind::Other, _) => 2,
        (Kind::VirtualGpu, _) => 3,
        (Kind::Cpu, _) => 4,
    }
}
