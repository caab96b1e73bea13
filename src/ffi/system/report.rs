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
    let is_told = append(&line);
    told.extend(is_told.then_some(line));
    is_told
}

/// Like [`report`], for an event that is told each time.
pub fn report_each_time(event: &Event) {
    append(&event.to_line(std::process::id()));
}

/// Returns whether any `run` got the line. No file is kept open, since a program may close descriptors that are not its
/// own, and the line would then land in one of its files.
fn append(line: &str) -> bool {
    let append_to = |path| std::fs::File::options().append(true).open(path)?.write_all(line.as_bytes());
    FILES.iter().filter(|&path| append_to(path).is_ok()).count() > 0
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
        // Only on Linux does EGL list the system's devices, after glbegin's.
        let by_egl = cfg!(target_os = "linux").then(|| {
            let device = Adapters::list_shared().and_then(Result::ok).map_or(1, |adapters| adapters.len());
            format!(", or under `glbegin run` or `install()` choose EGL device {device} (EGL_DEVICE_ID={device})")
        });
        let by_egl = by_egl.unwrap_or_default();
        log::error!(
            "a context was refused: {reason}. For the system's driver, run this process without glbegin{by_egl}"
        );
    });
    report(Event::Refused(reason));
}
