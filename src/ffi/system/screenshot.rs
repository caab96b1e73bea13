//! The settings `screenshot` and `expect`. The program ends with status 0 if each frame was drawn whole, and was saved or
//! was as expected; and only then.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::SystemTime;

use super::report::{report, report_failure};
use crate::events::Event;
use crate::gpu::PresentInfo;
use crate::settings::Settings;
use crate::texel::Channels;
use crate::{Error, Picture};

struct Request {
    settings: Settings,
    /// The process that is to fail without its frames. The processes that it forks may end as they like.
    process: u32,
    /// When the last frame's file was written before that process came to the library.
    old_file: Option<SystemTime>,
}

static REQUEST: OnceLock<Request> = OnceLock::new();

/// Each of several frames has its number at the end of its file's stem.
fn file_of(settings: &Settings, path: &Path, frame: u64) -> PathBuf {
    if !settings.frame.as_ref().is_some_and(|frames| frames.are_several()) {
        return path.to_owned();
    }
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{frame}"));
    path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
}

/// The files that a frame is saved to.
fn files_to_write(settings: &Settings, frame: u64) -> impl Iterator<Item = PathBuf> {
    let updated = settings.expect.iter().filter(|_| settings.update == Some(true));
    settings.screenshot.iter().chain(updated).map(move |path| file_of(settings, path, frame))
}

fn last_written(settings: &Settings) -> Option<SystemTime> {
    let path = files_to_write(settings, settings.last_frame()).next()?;
    path.metadata().ok().filter(|file| file.is_file())?.modified().ok()
}

/// Notes the frames that the settings ask for, if they do.
pub fn expect(settings: &Settings) {
    if settings.awaits_frame() {
        REQUEST.get_or_init(|| Request {
            settings: settings.clone(),
            process: std::process::id(),
            old_file: last_written(settings),
        });
        check_at_exit();
    }
}

/// Saves and compares one frame. The error says what failed.
fn take(settings: &Settings, number: u64, picture: Result<Picture, String>) -> Result<(), String> {
    for path in files_to_write(settings, number) {
        let saved = picture
            .as_ref()
            .map_err(String::clone)
            .and_then(|it| it.save_png(&path).map_err(|error| error.to_string()));
        saved.map_err(|cause| format!("the screenshot {} was not saved: {cause}", path.display()))?;
    }
    let Some(expected) = settings.expect.as_ref().filter(|_| settings.update != Some(true)) else { return Ok(()) };
    let picture = picture.map_err(|cause| format!("frame {number} was not compared: {cause}"))?;
    picture.compare_with_png(file_of(settings, expected, number), settings.tolerance.unwrap_or_default()).map_err(
        |error| {
            let hint = if matches!(error, Error::Unreadable { .. }) { "; --update writes it" } else { "" };
            format!("frame {number}: {error}{hint}")
        },
    )
}

/// Is given every frame. After the last one that is wanted, returns whether all went well.
pub fn take_if_due(presented: PresentInfo, number: u64) -> Option<bool> {
    static EARLIER_REFUSALS: AtomicU64 = AtomicU64::new(0);
    static HAS_FAILED: AtomicBool = AtomicBool::new(false);
    let (settings, gpu) = (&REQUEST.get()?.settings, presented.gpu());
    let earlier_refusals = EARLIER_REFUSALS.swap(gpu.refusals(), Ordering::Relaxed);
    if !settings.frame.as_ref().map_or(number == 1, |frames| frames.contains(number)) {
        return None;
    }
    let picture =
        match presented.read().and_then(|texels| Picture::new(presented.image.size(), texels, Channels::OPAQUE)) {
            _ if gpu.is_lost() => Err(Error::DeviceLost.to_string()),
            Ok(picture) if gpu.refusals() <= earlier_refusals => Ok(picture),
            _ => Err("the graphics device could not draw all of the frame".to_owned()),
        };
    if let Err(reason) = take(settings, number, picture) {
        HAS_FAILED.store(true, Ordering::Relaxed);
        report_failure(reason);
    }
    (number == settings.last_frame()).then(|| {
        report(Event::LastFrameTaken);
        !HAS_FAILED.load(Ordering::Relaxed)
    })
}

/// Whether the process must fail, as it exits without having shown its last frame. A child may have saved that frame,
/// and under `glbegin run` any process may.
fn is_missing() -> bool {
    let Some(Request { settings, process, old_file }) = REQUEST.get() else { return false };
    let is_missing =
        *process == std::process::id() && last_written(settings) == *old_file && !report(Event::FrameMissed);
    if is_missing {
        super::logger::print(&format!("the program ended before it showed frame {}", settings.last_frame()));
    }
    is_missing
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn check_at_exit() {
    use std::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn on_exit(handler: unsafe extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
    }
    entry! {
        unsafe extern "C" fn check(status: c_int, _argument: *mut c_void) {
            if is_missing() && status == 0 {
                // glibc goes on with the remaining handlers, and ends with the later status.
                libc::exit(1);
            }
        }
    }
    // SAFETY: the library is never unloaded.
    unsafe { on_exit(check, std::ptr::null_mut()) };
}

/// Other C libraries do not tell a handler the status, nor let it call `exit`.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn check_at_exit() {
    extern "C" fn check() {
        if is_missing() {
            super::ending::exit_at_once(false);
        }
    }
    // SAFETY: the handler takes nothing, and runs before the library is unloaded.
    unsafe { libc::atexit(check) };
}
