//! What the library does once in a process: it reads its settings, and opens its device.

use std::sync::{Arc, LazyLock};

use super::report::{report, report_failure};
use super::{ending, logger, screenshot, statistics, steady};
use crate::Error;
use crate::events::Event;
use crate::ffi::session::with_current;
use crate::gl::constants::EXTENSION_NAMES;
use crate::gl::leniency::{Leniency, Strictness};
use crate::gl::version::{Version, extension_names, is_extension};
use crate::gpu::{Adapters, Gpu};
use crate::settings::value::Present;
use crate::settings::{self, Settings, Sources};

pub fn settings() -> &'static Settings {
    static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
        let Sources { mut settings, problems, origins } = settings::load();
        // Benchmarks know Mesa's way to ask for no pacing.
        if std::env::var_os("vblank_mode").is_some_and(|mode| mode == "0") {
            settings.swap_interval.get_or_insert(0);
        }
        logger::install(&settings);
        log::info!(
            "glbegin {} in {}",
            env!("CARGO_PKG_VERSION"),
            std::env::current_exe().unwrap_or_default().display()
        );
        origins.iter().for_each(|(key, (value, origin))| log::info!("{key} = {}, from {origin}", value.display()));
        problems.iter().for_each(|problem| log::error!("{problem}"));
        let hidden = extension_names(settings.hide_extensions.as_deref().unwrap_or_default());
        for name in hidden.filter(|name| !EXTENSION_NAMES.iter().any(|(known, _)| is_extension(known, name))) {
            log::error!("hide_extensions names `{name}`, which is not one of glbegin's extensions");
        }
        screenshot::expect(&settings);
        if settings.steady == Some(true) {
            steady::connect();
        }
        settings
    });
    &SETTINGS
}

/// The device; or none, with the reason logged.
pub fn gpu() -> Option<Arc<Gpu>> {
    opened(Adapters::shared)
}

/// The side of the largest drawable.
pub fn most_size() -> u32 {
    gpu().map_or(0, |gpu| gpu.limits.size)
}

/// What `open` gets of the adapters; or none, with the reason logged.
pub fn opened<T>(open: impl FnOnce() -> Result<T, Error>) -> Option<T> {
    settings();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    ending::take_parents_stacks();
    #[cfg(unix)]
    crate::gpu::workers::AROUND_SPAWNING.get_or_init(|| |spawn| super::signals::without_signals(spawn));
    // NVIDIA's Vulkan driver for Windows calls back into opengl32.dll as it makes a swapchain, and there wgpu loses the
    // device if an image takes a second to acquire. Wine's DX12 is itself a layer on Vulkan.
    #[cfg(windows)]
    crate::gpu::PREFERS_DX12.store(!is_wine(), std::sync::atomic::Ordering::Relaxed);
    let complain = |error: &Error| {
        log::error!("{error}");
        report(Event::Refused(error.to_string()));
    };
    let opened = open().inspect_err(complain).ok()?;
    ending::watch_process(print_last_statistics);
    Some(opened)
}

#[cfg(windows)]
fn is_wine() -> bool {
    use windows_sys::Win32::System::LibraryLoader::{GetModuleHandleA, GetProcAddress};
    // SAFETY: both names end in a zero, and every process has ntdll.
    unsafe {
        GetProcAddress(GetModuleHandleA(c"ntdll.dll".as_ptr().cast()), c"wine_get_version".as_ptr().cast()).is_some()
    }
}

fn print_last_statistics() {
    with_current(statistics::count_work);
    print_statistics();
}

fn print_statistics() {
    if settings().stats == Some(true) {
        statistics::print();
    }
}

/// Ends the program from inside one of its calls.
pub(super) fn end(is_success: bool) -> ! {
    print_statistics();
    ending::exit_at_once(is_success)
}

/// What a context does with a GL error under the setting `fail_on_error`.
pub(super) fn fail_for_error(reason: std::fmt::Arguments) {
    report_failure(format!("frame {} has a GL error: {reason}", statistics::frames_shown() + 1));
    end(false);
}

pub fn wants_swapchain(gpu: &Gpu) -> bool {
    settings().present.map_or(gpu.tuning.prefers_swapchain, |present| present == Present::Surface)
}

/// The version that the program is shown.
pub fn version() -> Version {
    settings().version.map_or_else(Version::default, |version| Version(version.0))
}

/// Whether a window system's call is to be lenient.
pub fn allows(leniency: Leniency) -> bool {
    Strictness::pedantic_if(settings().pedantic == Some(true)).allows(leniency)
}
