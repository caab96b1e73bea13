//! The `GLBEGIN_*` variables, most of which only the C library reads.

use std::path::PathBuf;
use std::str::FromStr;

use crate::gl::version::Version;

/// How frames reach an X11 or Win32 window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Present {
    /// Through a swapchain.
    Surface,
    /// Read back, and sent to the window system.
    Image,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub screenshot: Option<PathBuf>,
    /// Counted from 1.
    pub frame: Option<std::num::NonZeroU64>,
    pub stats: bool,
    pub log: Option<log::LevelFilter>,
    pub clamp_to_edge: bool,
    pub extensions_length: Option<usize>,
    pub version: Version,
    pub present: Option<Present>,
    pub swap_interval: Option<u32>,
}

impl Settings {
    /// A variable with a bad value is left at its default, and gets a message.
    pub fn from_environment() -> (Self, Vec<String>) {
        let mut reader = Reader { problems: Vec::new() };
        let settings = Self {
            screenshot: std::env::var_os("GLBEGIN_SCREENSHOT").filter(|path| !path.is_empty()).map(PathBuf::from),
            frame: reader.parse("GLBEGIN_FRAME", "a whole number from 1"),
            stats: reader.switch("GLBEGIN_STATS").unwrap_or(false),
            log: reader.parse("GLBEGIN_LOG", "off, error, warn, info, debug or trace"),
            clamp_to_edge: reader.switch("GLBEGIN_CLAMP_TO_EDGE").unwrap_or(false),
            extensions_length: reader.parse("GLBEGIN_EXTENSIONS_LENGTH", "a number of bytes"),
            version: reader
                .read("GLBEGIN_VERSION", "one of 1.1 to 1.5, 2.0 and 2.1", Version::named)
                .unwrap_or_default(),
            // Benchmarks know Mesa's way to ask for none.
            swap_interval: reader
                .parse("GLBEGIN_SWAP_INTERVAL", "a whole number")
                .or(std::env::var_os("vblank_mode").filter(|mode| mode == "0").map(|_| 0)),
            present: reader.read("GLBEGIN_PRESENT", "surface or image", |text| match text {
                "surface" => Some(Present::Surface),
                "image" => Some(Present::Image),
                _ => None,
            }),
        };
        (settings, reader.problems)
    }
}

/// A setting that applies to the Rust API too. A bad value is logged.
fn logged<T>(read: impl FnOnce(&mut Reader) -> Option<T>) -> Option<T> {
    let mut reader = Reader { problems: Vec::new() };
    let value = read(&mut reader);
    reader.problems.iter().for_each(|problem| log::error!("{problem}"));
    value
}

pub fn switch(name: &str) -> Option<bool> {
    logged(|reader| reader.switch(name))
}

pub fn device() -> Option<String> {
    std::env::var("GLBEGIN_DEVICE").ok().filter(|text| !text.is_empty())
}

/// Whether the process has rights that its user lacks, so that it must not read or write files of that user's choosing.
pub fn is_privileged() -> bool {
    #[cfg(unix)]
    {
        use rustix::process::{getegid, geteuid, getgid, getuid};
        getuid() != geteuid() || getgid() != getegid()
    }
    #[cfg(not(unix))]
    false
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DeviceKind {
    Hardware,
    Software,
}

/// The kind of device to tune for, whatever the device is.
pub fn tuning() -> Option<DeviceKind> {
    let parse = |text: &str| match text {
        "hardware" => Some(DeviceKind::Hardware),
        "software" => Some(DeviceKind::Software),
        _ => None,
    };
    logged(|reader| reader.read("GLBEGIN_TUNING", "hardware or software", parse))
}

struct Reader {
    problems: Vec<String>,
}

impl Reader {
    fn read<T>(&mut self, name: &str, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
        let text = std::env::var_os(name).filter(|text| !text.is_empty())?;
        let value = parse(&text.to_string_lossy().to_lowercase());
        if value.is_none() {
            self.problems.push(format!("{name} is `{}`, but must be {expected}", text.display()));
        }
        value
    }

    fn parse<T: FromStr>(&mut self, name: &str, expected: &str) -> Option<T> {
        self.read(name, expected, |text| text.parse().ok())
    }

    fn switch(&mut self, name: &str) -> Option<bool> {
        let parse = |text: &str| match text {
            "1" | "true" | "yes" | "on" => Some(true),
            "0" | "false" | "no" | "off" => Some(false),
            _ => None,
        };
        self.read(name, "1 or 0", parse)
    }
}
