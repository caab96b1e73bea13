//! The kinds of value that settings have, and how each is read from text.

use std::ffi::OsStr;
use std::num::NonZeroU64;
use std::path::PathBuf;

pub trait Value: Sized {
    /// Completes "must be ...".
    const EXPECTED: &'static str;
    /// Whether an option with no value turns it on.
    const IS_SWITCH: bool = false;
    /// Whether it names a file or folder.
    const IS_PATH: bool = false;

    fn parse(text: &OsStr) -> Option<Self>;
}

macro_rules! from_text {
    ($($kind:ty: $expected:literal),* $(,)?) => {$(
        impl Value for $kind {
            const EXPECTED: &'static str = $expected;

            fn parse(text: &OsStr) -> Option<Self> {
                text.to_str()?.parse().ok()
            }
        }
    )*};
}

from_text! {
    u32: "a whole number",
    usize: "a whole number",
    NonZeroU64: "a whole number from 1",
    String: "text",
    log::LevelFilter: "off, error, warn, info, debug or trace",
}

/// The value that goes with `text` in `words`, whatever its case.
fn one_of<T: Copy>(text: &OsStr, words: &[(&str, T)]) -> Option<T> {
    words.iter().find(|(word, _)| text.eq_ignore_ascii_case(word)).map(|&(_, value)| value)
}

impl Value for bool {
    const EXPECTED: &'static str = "1 or 0, or true or false";
    const IS_SWITCH: bool = true;

    fn parse(text: &OsStr) -> Option<Self> {
        let [on, off] = [["1", "true", "yes", "on"], ["0", "false", "no", "off"]];
        one_of(text, &on.map(|word| (word, true))).or(one_of(text, &off.map(|word| (word, false))))
    }
}

impl Value for PathBuf {
    const EXPECTED: &'static str = "a path";
    const IS_PATH: bool = true;

    fn parse(text: &OsStr) -> Option<Self> {
        Some(text.into())
    }
}

/// The major number and the minor one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GlVersion(pub [u8; 2]);

impl Value for GlVersion {
    const EXPECTED: &'static str = "one of 1.1 to 1.5, 2.0 and 2.1";

    fn parse(text: &OsStr) -> Option<Self> {
        let all = [[1, 1], [1, 2], [1, 3], [1, 4], [1, 5], [2, 0], [2, 1]];
        all.into_iter().find(|[major, minor]| *text == *format!("{major}.{minor}")).map(Self)
    }
}

/// How frames reach an X11 or Win32 window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Present {
    /// Through a swapchain.
    Surface,
    /// Read back, and sent to the window system.
    Image,
}

impl Value for Present {
    const EXPECTED: &'static str = "surface or image";

    fn parse(text: &OsStr) -> Option<Self> {
        one_of(text, &[("surface", Self::Surface), ("image", Self::Image)])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DeviceKind {
    Hardware,
    Software,
}

impl Value for DeviceKind {
    const EXPECTED: &'static str = "hardware or software";

    fn parse(text: &OsStr) -> Option<Self> {
        one_of(text, &[("hardware", Self::Hardware), ("software", Self::Software)])
    }
}
