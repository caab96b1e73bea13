//! The C library's log. Each line gives its frame, and a line that repeats is printed ever more seldom.

use std::collections::HashMap;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};

use log::{LevelFilter, Metadata, Record};
use parking_lot::Mutex;

use super::statistics;
use crate::settings::Settings;

/// Once this many different messages have been counted, counting starts again.
const MOST_COUNTED: usize = 4096;

struct Logger {
    own_level: LevelFilter,
    /// The level for wgpu and naga.
    others_level: LevelFilter,
    counts: Mutex<HashMap<String, u64>>,
}

static CHOSEN_FILE: OnceLock<File> = OnceLock::new();

fn open(path: &Path) -> std::io::Result<File> {
    File::options().create(true).append(true).open(path)
}

/// A Windows program that has no console logs to `%LOCALAPPDATA%\glbegin\PROGRAM.log`.
fn file_for_want_of_stderr() -> Option<PathBuf> {
    #[cfg(windows)]
    if std::os::windows::io::AsRawHandle::as_raw_handle(&std::io::stderr()).is_null() {
        let folder = PathBuf::from(std::env::var_os("LOCALAPPDATA")?).join("glbegin");
        std::fs::create_dir_all(&folder).ok()?;
        return Some(folder.join(std::env::current_exe().ok()?.with_extension("log").file_name()?));
    }
    None
}

/// Prints a line for the user, whatever the log's level.
pub fn print(text: &str) {
    static DEFAULT_FILE: LazyLock<Option<File>> = LazyLock::new(|| File::create(file_for_want_of_stderr()?).ok());
    let line = format!("glbegin: {text}\n");
    let _ = match CHOSEN_FILE.get().or_else(|| DEFAULT_FILE.as_ref()) {
        Some(mut file) => file.write_all(line.as_bytes()),
        None => std::io::stderr().write_all(line.as_bytes()),
    };
}

impl Logger {
    /// How often the message has come, with this time.
    fn count(&self, message: &str) -> u64 {
        let mut counts = self.counts.lock();
        if counts.len() == MOST_COUNTED {
            counts.clear();
        }
        *counts.entry(message.to_owned()).and_modify(|count| *count += 1).or_insert(1)
    }
}

impl log::Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.level() <= if metadata.target().starts_with("glbegin") { self.own_level } else { self.others_level }
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let message = format!("{}: {}", record.level().as_str().to_lowercase(), record.args());
        let (count, frame) = (self.count(&message), statistics::frames_shown() + 1);
        if count == 1 {
            print(&format!("{message} (frame {frame})"));
        } else if count == 10_u64.pow(count.ilog10()) {
            print(&format!("{message} (frame {frame}; {count} times so far)"));
        }
    }

    fn flush(&self) {}
}

pub fn install(settings: &Settings) {
    let own_level =
        settings.log.unwrap_or(if settings.log_file.is_some() { LevelFilter::Info } else { LevelFilter::Error });
    // wgpu reports much that does no harm, such as each driver that finds no hardware.
    let others_level = match own_level {
        _ if std::env::var_os("WGPU_VALIDATION").is_some() => own_level,
        LevelFilter::Trace => own_level,
        LevelFilter::Debug => LevelFilter::Warn,
        _ => LevelFilter::Off,
    };
    // A Rust program that links the C interface in may have a logger of its own.
    if log::set_logger(Box::leak(Box::new(Logger { own_level, others_level, counts: Mutex::default() }))).is_ok() {
        log::set_max_level(own_level);
    }
    if let Some(path) = &settings.log_file {
        match open(path) {
            Ok(file) => _ = CHOSEN_FILE.set(file),
            Err(error) => log::error!("the log cannot be written to {}: {error}", path.display()),
        }
    }
}
