//! The two things that wgpu's safe interface cannot do on Vulkan: load a pipeline cache, and outlive a failed swapchain.

#![allow(unsafe_code)]

use super::Device;

/// The driver's cache of pipelines, if it has one. `stored` is what [`wgpu::PipelineCache::get_data`] gave earlier.
pub fn pipeline_cache(device: &Device, stored: Option<&[u8]>) -> Option<wgpu::PipelineCache> {
    let descriptor = wgpu::PipelineCacheDescriptor { label: Some("draws"), data: stored, fallback: true };
    // SAFETY: the data comes from a file that only this user can write, and has passed its checksum.
    let create = || device.compile(|raw| unsafe { raw.create_pipeline_cache(&descriptor) }).ok();
    device.raw.features().contains(wgpu::Features::PIPELINE_CACHE).then(create)?
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub fn instance(descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
    wgpu::Instance::new(descriptor)
}

#[cfg(all(unix, not(target_vendor = "apple")))]
pub use self::contained::instance;

/// wgpu gives up the whole device when a swapchain fails for want of memory, or for a reason that it does not know. So it is
/// given wrappers of the swapchain's functions, which report each such failure as the loss of the surface.
#[cfg(all(unix, not(target_vendor = "apple")))]
mod contained {
    use std::ffi::{CStr, c_char, c_void};
    use std::mem::transmute;
    use std::sync::OnceLock;

    use ash::{khr, vk};
    use wgpu::hal;

    /// The loader's functions, which serve every device. The entry keeps the loader in memory.
    struct Loader {
        _entry: ash::Entry,
        get_device_proc_addr: vk::PFN_vkGetDeviceProcAddr,
        swapchain: khr::swapchain::DeviceFn,
    }

    static LOADER: OnceLock<Loader> = OnceLock::new();

    fn loader() -> &'static Loader {
        LOADER.get().expect("it is set before any wrapper is handed out")
    }

    fn contain(result: vk::Result) -> vk::Result {
        if result.as_raw() >= 0 || [vk::Result::ERROR_DEVICE_LOST, vk::Result::ERROR_OUT_OF_DATE_KHR].contains(&result)
        {
            return result;
        }
        log::info!("a swapchain failed with {result:?}");
        vk::Result::ERROR_SURFACE_LOST_KHR
    }

    macro_rules! wrappers {
        ($($symbol:literal: $name:ident($($parameter:ident: $ty:ty),*);)*) => {
            $(unsafe extern "system" fn $name($($parameter: $ty),*) -> vk::Result {
                // SAFETY: the arguments are passed on as they came.
                contain(unsafe { (loader().swapchain.$name)($($parameter),*) })
            })*

            fn wrapper(symbol: &[u8]) -> Option<*const c_void> {
                match symbol {
                    $($symbol => Some($name as *const c_void),)*
                    _ => None,
                }
            }
        };
    }

    wrappers! {
        b"vkCreateSwapchainKHR": create_swapchain_khr(device: vk::Device, info: *const vk::SwapchainCreateInfoKHR,
            allocator: *const vk::AllocationCallbacks, out: *mut vk::SwapchainKHR);
        b"vkAcquireNextImageKHR": acquire_next_image_khr(device: vk::Device, swapchain: vk::SwapchainKHR, timeout: u64,
            semaphore: vk::Semaphore, fence: vk::Fence, out: *mut u32);
        b"vkQueuePresentKHR": queue_present_khr(queue: vk::Queue, info: *const vk::PresentInfoKHR);
    }

    unsafe extern "system" fn get_device_proc_addr(device: vk::Device, name: *const c_char) -> vk::PFN_vkVoidFunction {
        // SAFETY: the name is a C string, and each wrapper has the type of the function that it is given for.
        unsafe {
            let real = (loader().get_device_proc_addr)(device, name)?;
            wrapper(CStr::from_ptr(name).to_bytes()).map_or(Some(real), |wrapper| transmute(wrapper))
        }
    }

    /// Like [`wgpu::Instance::new`].
    pub fn instance(descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
        let wrapped = descriptor.backends.contains(wgpu::Backends::VULKAN).then(|| wrapped(&descriptor)).flatten();
        wrapped.unwrap_or_else(|| wgpu::Instance::new(descriptor))
    }

    /// Given this extension, Mesa looks for a compositor, and libwayland prints an error if it has nowhere to look. wgpu
    /// takes the extension only where there is one, so it does without.
    fn drop_idle_wayland(instance: hal::vulkan::CreateInstanceCallbackArgs) {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if !["XDG_RUNTIME_DIR", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
            instance.extensions.retain(|&name| name != khr::wayland_surface::NAME);
        }
    }

    /// wgpu makes a Vulkan instance as usual, and is then handed that instance again with another table of functions.
    fn wrapped(descriptor: &wgpu::InstanceDescriptor) -> Option<wgpu::Instance> {
        let wgpu::InstanceDescriptor { flags, memory_budget_thresholds, ref backend_options, .. } = *descriptor;
        let options = hal::InstanceDescriptor {
            name: "glbegin",
            flags,
            memory_budget_thresholds,
            backend_options: backend_options.clone(),
            telemetry: None,
            display: None,
        };
        // SAFETY: the second instance has the first's handle, version and extensions, and keeps the first alive.
        unsafe {
            let original =
                hal::vulkan::Instance::init_with_callback(&options, Some(Box::new(drop_idle_wayland))).ok()?;
            let shared = original.shared_instance();
            let (entry, handle) = (shared.entry().clone(), shared.raw_instance().handle());
            let load = |name: &CStr| {
                entry.get_instance_proc_addr(handle, name.as_ptr()).map_or(std::ptr::null(), |it| it as *const c_void)
            };
            LOADER.get_or_init(|| Loader {
                _entry: entry.clone(),
                get_device_proc_addr: shared.raw_instance().fp_v1_0().get_device_proc_addr,
                swapchain: khr::swapchain::DeviceFn::load(load),
            });
            let table = |name: &CStr| match name == c"vkGetDeviceProcAddr" {
                true => get_device_proc_addr as *const c_void,
                false => load(name),
            };
            let layers = entry.enumerate_instance_layer_properties().ok()?;
            let instance = hal::vulkan::Instance::from_raw(
                entry.clone(),
                ash::Instance::load_with(table, handle),
                shared.instance_api_version(),
                0,
                None,
                shared.extensions().to_vec(),
                flags,
                memory_budget_thresholds,
                layers.iter().any(|layer| layer.layer_name_as_c_str() == Ok(c"VK_LAYER_NV_optimus")),
                Default::default(),
                None,
                Some(Box::new(move || drop(original))),
            );
            Some(wgpu::Instance::from_hal::<hal::api::Vulkan>(instance.ok()?))
        }
    }
}
