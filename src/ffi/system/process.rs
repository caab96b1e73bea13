//! What the library does once in a process: its settings, its log, its device and the statistics.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock};

use parking_lot::Mutex;

use super::report::report;
use super::{ending, screenshot};
use crate::events::Event;
use crate::ffi::session::{Session, with_current};
use crate::gl::leniency::{Leniency, Strictness};
use crate::gl::version::Version;
use crate::gpu::{Adapters, Gpu};
use crate::settings::value::Present;
use crate::settings::{self, Settings, Sources};
use crate::{Error, Statistics};

static FRAMES: AtomicU64 = AtomicU64::new(0);
/// Draws, batches, streamed vertices and pipelines, of all contexts.
static TOTALS: Mutex<[u64; 4]> = Mutex::new([0; 4]);

pub fn settings() -> &'static Settings {
    static SETTINGS: LazyLock<Settings> = LazyLock::new(|| {
        use std::io::Write;
        let Sources { mut settings, problems, .. } = settings::load();
        // Benchmarks know Mesa's way to ask for no pacing.
        if std::env::var_os("vblank_mode").is_some_and(|mode| mode == "0") {
            settings.swap_interval.get_or_insert(0);
        }
        let level = settings.log.unwrap_or(log::LevelFilter::Error);
        // wgpu reports much that does no harm, such as each driver that finds no hardware.
        let others = if level > log::LevelFilter::Warn || std::env::var_os("WGPU_VALIDATION").is_some() {
            level
        } else {
            log::LevelFilter::Off
        };
        let mut logger = env_logger::Builder::new();
        logger.filter_level(others).filter_module("glbegin", level);
        // A Rust program that links the C interface in may have a logger of its own.
        let _ = logger
            .format(|out, record| {
                writeln!(out, "glbegin: {}: {}", record.level().as_str().to_lowercase(), record.args())
            })
            .try_init();
        problems.iter().for_each(|problem| log::error!("{problem}"));
        screenshot::expect(&settings);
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
    crate::gpu::PREFERS_DX12.store(!is_wine(), Ordering::Relaxed);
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

/// Adds what a context has done since it was last counted to the totals.
pub fn count_work(session: &mut Session) {
    let counts = |statistics: Statistics| {
        [statistics.draws, statistics.batches, statistics.streamed_vertices, statistics.pipelines_created]
    };
    let now = session.statistics();
    let before = std::mem::replace(&mut session.counted, now);
    TOTALS
        .lock()
        .iter_mut()
        .zip(counts(now).into_iter().zip(counts(before)))
        .for_each(|(total, (now, before))| *total += now - before);
}

fn print_last_statistics() {
    with_current(count_work);
    print_statistics();
}

/// Counts a frame that is shown, and returns its number.
pub(super) fn count_frame() -> u64 {
    FRAMES.fetch_add(1, Ordering::Relaxed) + 1
}

pub(super) fn print_statistics() {
    if settings().stats == Some(true) {
        let ([draws, batches, vertices, pipelines], frames) = (*TOTALS.lock(), FRAMES.load(Ordering::Relaxed));
        eprintln!(
            "glbegin: {frames} frames, {draws} draws, {batches} batches, {vertices} streamed vertices, {pipelines} pipelines"
        );
    }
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
