//! The file to which the program's processes add their events.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::fd::AsRawFd;
use std::path::PathBuf;

use rustix::fs::{MemfdFlags, memfd_create};
use tempfile::TempPath;

use crate::Failure;
use crate::events::{Event, VARIABLE};

pub struct EventLog {
    reader: BufReader<File>,
    path: PathBuf,
    _temporary: Option<TempPath>,
    /// A line that has only partly been written.
    line: String,
    /// Each with the ID of its process.
    events: Vec<(u32, Event)>,
    /// The frames of all processes.
    pub frames: u64,
    /// The last statistics of each process, which are empty if it has printed them itself.
    pub statistics: BTreeMap<u32, String>,
}

impl EventLog {
    pub fn new() -> Result<Self, Failure> {
        let (file, path, temporary) = match tempfile::Builder::new().prefix("glbegin-").tempfile() {
            Ok(file) => {
                let (file, path) = file.into_parts();
                (file, path.to_path_buf(), Some(path))
            }
            // This file needs no folder, but is out of reach in a sandbox with a /proc of its own.
            Err(_) => {
                let file = File::from(memfd_create("glbegin-events", MemfdFlags::CLOEXEC)?);
                let path = PathBuf::from("/proc/self").canonicalize()?.join(format!("fd/{}", file.as_raw_fd()));
                (file, path, None)
            }
        };
        Ok(Self {
            reader: BufReader::new(file),
            path,
            _temporary: temporary,
            line: String::new(),
            events: Vec::new(),
            frames: 0,
            statistics: BTreeMap::new(),
        })
    }

    /// The variable that leads the library to this file, and to those of any `run` that this one is under.
    pub fn variable(&self) -> Result<(&'static str, OsString), Failure> {
        let outer = std::env::var_os(VARIABLE);
        let files = outer.iter().flat_map(std::env::split_paths).chain([self.path.clone()]);
        Ok((VARIABLE, std::env::join_paths(files)?))
    }

    /// Takes in the events since the last call.
    pub fn update(&mut self) {
        while self.reader.read_line(&mut self.line).is_ok() && self.line.ends_with('\n') {
            match Event::from_line(self.line.trim_end_matches('\n')) {
                Some((_, Event::FrameShown)) => self.frames += 1,
                Some((process, Event::Statistics(text))) => _ = self.statistics.insert(process, text),
                other => self.events.extend(other),
            }
            self.line.clear();
        }
    }

    pub fn has(&self, wanted: &Event) -> bool {
        self.events.iter().any(|(_, event)| event == wanted)
    }

    pub fn has_context_in(&self, process: u32) -> bool {
        self.events.contains(&(process, Event::ContextMade))
    }

    /// The last refusal of one process, or of any process.
    pub fn last_refusal(&self, process: Option<u32>) -> Option<&str> {
        self.events.iter().rev().find_map(|(id, event)| match event {
            Event::Refused(reason) if process.is_none_or(|process| process == *id) => Some(&reason[..]),
            _ => None,
        })
    }

    pub fn failures(&self) -> impl Iterator<Item = &str> {
        self.events.iter().filter_map(|(_, event)| match event {
            Event::Failed(reason) => Some(&reason[..]),
            _ => None,
        })
    }
}
