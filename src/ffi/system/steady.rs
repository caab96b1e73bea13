//! The library's side of `--steady`. The clocks themselves are in a library that `glbegin run` preloads: see `steady/`.

use std::sync::OnceLock;

use super::ending;
use super::report::report_failure;

static END_FRAME: OnceLock<extern "C" fn()> = OnceLock::new();

/// Tells the preloaded library how to know our own calls, which get the real clock. Returns what ends a frame.
#[cfg(target_os = "linux")]
fn introduce() -> Option<extern "C" fn()> {
    type Connect = extern "C" fn(extern "C" fn() -> bool) -> extern "C" fn();
    extern "C" fn is_in_call() -> bool {
        crate::ffi::float_guard::is_in_call()
    }
    // SAFETY: the symbol has that type, and a preloaded library is never unloaded.
    let connect = unsafe { *libloading::os::unix::Library::this().get::<Connect>(b"glbegin_steady_connect").ok()? };
    Some(connect(is_in_call))
}

#[cfg(not(target_os = "linux"))]
fn introduce() -> Option<extern "C" fn()> {
    None
}

/// Ends the process if its clocks are out of reach, since its frames would not repeat.
pub fn connect() {
    let Some(end_frame) = introduce() else {
        let program = std::env::current_exe().unwrap_or_default();
        let cause =
            "it lacks libglbegin_steady.so, which `glbegin run --steady` gives by LD_PRELOAD and LD_LIBRARY_PATH";
        report_failure(format!("the clocks of {} cannot be made steady: {cause}", program.display()));
        ending::exit_at_once(false);
    };
    END_FRAME.get_or_init(|| end_frame);
}

pub fn end_frame() {
    END_FRAME.get().inspect(|end_frame| end_frame());
}
