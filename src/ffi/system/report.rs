//! Tells `glbegin run` what has become of the program's requests.

use std::io::Write;
use std::path::PathBuf;
use std::sync::LazyLock;

use parking_lot::Mutex;

use crate::events::{self, Event};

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
    let append = |path| std::fs::File::options().append(true).open(path)?.write_all(line.as_bytes());
    let is_told = FILES.iter().filter(|&path| append(path).is_ok()).count() > 0;
    told.extend(is_told.then_some(line));
    is_told
}

/// Notes a refused request that the program may follow with a lesser one, so that it is no error yet.
pub fn refuse(reason: String) {
    log::warn!("{reason}");
    report(Event::Refused(reason));
}
