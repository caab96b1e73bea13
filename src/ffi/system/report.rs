//! Tells `glbegin run` what has become of the program's requests.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{LazyLock, Once};

use parking_lot::Mutex;

use crate::events::{self, Event};
use crate::gpu::Adapters;

/// A program that tries every configuration may be refused in thousands of ways.
const MOST_REFUSALS: usize = 64;

static FILES: LazyLock<Vec<PathBuf>> =
    LazyLock::new(|| std::env::var_os(events::VARIABLE).iter().flat_map(std::env::split_paths).collect());

/// Each event is told once. Returns whether a `run` has been told of this one.
pub fn report(event: Event) -> bool {
    static TOLD: Mutex<Vec<String>> = Mutex::new(Vec::new());
    let (line, mut told) = (event.to_line(std::process::id()), TOLD.lock());
    if told.contains(&line) || matches!(event, Event::Refused(_)) && told.len() >= MOST_REFUSALS {
        return true;
    }
    let is_told = report_again(&event);
    told.extend(is_told.then_some(line));
    is_told
}

/// Like [`report`], for an event that is told each time.
pub fn report_again(event: &Event) -> bool {
    let line = event.to_line(std::process::id());
    let append = |path| std::fs::File::options().append(true).open(path)?.write_all(line.as_bytes());
    FILES.iter().filter(|&path| append(path).is_ok()).count() > 0
}

/// Gives the reason for a failure to `glbegin run`, which prints it last; or with no `run`, prints it.
pub fn report_failure(reason: String) {
    if !report(Event::Failed(reason.clone())) {
        super::logger::print(&reason);
    }
}

/// Notes a refused request that the program may follow with a lesser one, so that it is no error yet.
pub fn refuse(reason: String) {
    log::warn!("{reason}");
    report(Event::Refused(reason));
}

/// Like [`refuse`], for a kind of context that only another driver has. Programs seldom say why they then fail, so the
/// first such refusal is logged by default.
pub fn refuse_context(reason: String) {
    static FIRST: Once = Once::new();
    FIRST.call_once(|| {
        let devices = Adapters::list_shared().and_then(Result::ok).map_or(1, |adapters| adapters.len());
        let by_egl =
            format!(", or under `glbegin run` or `install()` choose EGL device {devices} (EGL_DEVICE_ID={devices})");
        let by_egl = if cfg!(target_os = "linux") { &by_egl } else { "" };
        log::error!(
            "a context was refused: {reason}. For the system's driver, run this process without glbegin{by_egl}"
        );
    });
    report(Event::Refused(reason));
}
