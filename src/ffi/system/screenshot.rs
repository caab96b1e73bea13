//! `GLBEGIN_SCREENSHOT`. The program ends with status 0 if the frame was saved whole, and only then.

use std::ffi::c_int;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use super::report::report;
use crate::events::Event;
use crate::gpu::PresentInfo;
use crate::settings::Settings;
use crate::texel::Channels;
use crate::{Error, Picture};

struct Request {
    path: PathBuf,
    frame: u64,
    /// The process that is to fail without it. The processes that it forks may end as they like.
    process: u32,
    /// When the file was last written before that process came to the library.
    old_file: Option<SystemTime>,
}

static REQUEST: OnceLock<Request> = OnceLock::new();

fn last_written(path: &Path) -> Option<SystemTime> {
    path.metadata().ok().filter(|file| file.is_file())?.modified().ok()
}

/// Notes the screenshot that the settings ask for, if they do.
pub fn expect(settings: &Settings) {
    let Some(path) = settings.screenshot.clone() else { return };
    let (frame, old_file) = (settings.frame.map_or(1, u64::from), last_written(&path));
    if REQUEST.set(Request { path, frame, process: std::process::id(), old_file }).is_ok() {
        check_at_exit();
    }
}

/// Is given every frame. If this is the one to save, returns whether that worked.
pub fn take_if_due(presented: PresentInfo, number: u64) -> Option<bool> {
    static EARLIER_REFUSALS: AtomicU64 = AtomicU64::new(0);
    let Request { path, frame, .. } = REQUEST.get()?;
    let gpu = presented.gpu();
    let earlier_refusals = EARLIER_REFUSALS.swap(gpu.refusals(), Ordering::Relaxed);
    if number != *frame {
        return None;
    }
    let saved = match presented.read().and_then(|texels| Picture::new(presented.image.size(), texels, Channels::OPAQUE))
    {
        _ if gpu.is_lost() => Err(Error::DeviceLost.to_string()),
        Ok(picture) if gpu.refusals() <= earlier_refusals => picture.save_png(path).map_err(|error| error.to_string()),
        _ => Err("the graphics device could not draw all of the frame".to_owned()),
    };
    match &saved {
        Ok(()) => _ = report(Event::ScreenshotSaved),
        Err(error) => _ = tell_of_miss(format!("the screenshot {} was not saved: {error}", path.display())),
    }
    Some(saved.is_ok())
}

/// Returns whether `glbegin run` has been told, which says so itself, and judges all of a program's processes together.
fn tell_of_miss(reason: String) -> bool {
    let is_told = report(Event::ScreenshotMissed(reason.clone()));
    if !is_told {
        eprintln!("glbegin: {reason}");
    }
    is_told
}

pub fn end_program(is_saved: bool) -> ! {
    // SAFETY: the program is in the middle of a call, so its exit handlers must not run; its output is flushed.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(c_int::from(!is_saved))
    }
}

/// Whether the process must fail, as it exits without having taken the screenshot. A child may have taken that.
fn is_missing() -> bool {
    REQUEST.get().is_some_and(|Request { path, frame, process, old_file }| {
        *process == std::process::id()
            && last_written(path) == *old_file
            && !tell_of_miss(format!("the program ended before it showed frame {frame}"))
    })
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn check_at_exit() {
    use std::ffi::c_void;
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
            end_program(false);
        }
    }
    // SAFETY: the handler takes nothing, and runs before the library is unloaded.
    unsafe { libc::atexit(check) };
}
