//! What the library tells `glbegin run`. Each process adds lines to the files that [`VARIABLE`] lists, one file for each
//! `run` that it is under.

#![allow(dead_code, reason = "the library writes the lines, and the command reads them")]

pub const VARIABLE: &str = "GLBEGIN_EVENTS";

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    ContextMade,
    /// The program asked for something on its way to a context, and did not get it for this reason.
    Refused(String),
    ScreenshotSaved,
    /// A screenshot was not saved, for this reason.
    ScreenshotMissed(String),
}

impl Event {
    pub fn to_line(&self, process: u32) -> String {
        let (kind, reason) = match self {
            Self::ContextMade => ("context", ""),
            Self::Refused(reason) => ("refused", &reason[..]),
            Self::ScreenshotSaved => ("saved", ""),
            Self::ScreenshotMissed(reason) => ("missed", &reason[..]),
        };
        format!("{process} {kind} {}\n", reason.replace('\n', " "))
    }

    /// Parses a line of the log. Returns the event with the ID that its process knows itself by.
    pub fn from_line(line: &str) -> Option<(u32, Self)> {
        let (process, rest) = line.split_once(' ')?;
        let event = match rest.split_once(' ')? {
            ("context", _) => Self::ContextMade,
            ("refused", reason) => Self::Refused(reason.to_owned()),
            ("saved", _) => Self::ScreenshotSaved,
            ("missed", reason) => Self::ScreenshotMissed(reason.to_owned()),
            _ => return None,
        };
        Some((process.parse().ok()?, event))
    }
}
