//! The kinds of value that settings have, and how each is read from text.

use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::Tolerance;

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Anisotropy(pub u16);

impl Value for Anisotropy {
    const EXPECTED: &'static str = "a whole number from 1 to 16";

    fn parse(text: &OsStr) -> Option<Self> {
        text.to_str()?.parse().ok().filter(|ratio| (1..=16).contains(ratio)).map(Self)
    }
}

/// One or more frames, counted from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Frames(Vec<RangeInclusive<u64>>);

impl Frames {
    pub fn contains(&self, number: u64) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }

    pub fn last(&self) -> u64 {
        self.0.iter().map(|range| *range.end()).max().unwrap_or(1)
    }

    pub fn are_several(&self) -> bool {
        self.0.iter().any(|range| *range.start() != self.last())
    }
}

impl Value for Frames {
    const EXPECTED: &'static str = "a whole number from 1, or a list such as 1,10,20-25";

    fn parse(text: &OsStr) -> Option<Self> {
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            let (first, last) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
            (1 <= first && first <= last).then_some(first..=last)
        };
        text.to_str()?.split(',').map(range).collect::<Option<_>>().map(Self)
    }
}

impl Value for Tolerance {
    const EXPECTED: &'static str = "exact, or a list such as channel=8,distance=1,pixels=0.1%";

    fn parse(text: &OsStr) -> Option<Self> {
        let amend = |mut tolerance: Self, part: &str| {
            match part.trim().split_once('=') {
                None if part.trim() == "exact" => tolerance = Self::EXACT,
                Some(("channel", value)) => tolerance.channel = value.parse().ok()?,
                Some(("distance", value)) => tolerance.distance = value.parse().ok()?,
                Some(("pixels", value)) => tolerance.share = value.strip_suffix('%')?.parse::<f64>().ok()? / 100.0,
                _ => return None,
            }
            (0.0..=1.0).contains(&tolerance.share).then_some(tolerance)
        };
        text.to_str()?.split(',').try_fold(Self::default(), amend)
    }
}
