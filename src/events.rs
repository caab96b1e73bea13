//! What the library tells `glbegin run`. Each process adds lines to the files that [`VARIABLE`] lists, one file for each
//! `run` that it is under.

#![allow(dead_code, reason = "the library writes the lines, and the command reads them")]

pub const VARIABLE: &str = "GLBEGIN_EVENTS";
/// Is set if `run` wants to hear of each frame.
pub const WANTS_FRAMES: &str = "GLBEGIN_EVENTS_OF_FRAMES";
/// A file whose name is the value of `DISPLAY`. It exists until something connects there, and `run` starts a server.
pub const STANDBY_DISPLAY: &str = "GLBEGIN_STANDBY_DISPLAY";

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    ContextMade,
    /// The program asked for something on its way to a context, and did not get it for this reason.
    Refused(String),
    LastFrameTaken,
    /// The process has ended without the last frame that was awaited.
    FrameMissed,
    /// The run has failed for this reason, whatever its other processes do.
    Failed(String),
    FrameShown,
    /// What to print if the process ends before it can print its statistics. It is empty once the process has.
    Statistics(String),
}

impl Event {
    pub fn to_line(&self, process: u32) -> String {
        let (kind, reason) = match self {
            Self::ContextMade => ("context", ""),
            Self::Refused(reason) => ("refused", &reason[..]),
            Self::LastFrameTaken => ("taken", ""),
            Self::FrameMissed => ("missed", ""),
            Self::Failed(reason) => ("failed", &reason[..]),
            Self::FrameShown => ("frame", ""),
            Self::Statistics(text) => ("statistics", &text[..]),
        };
        format!("{process} {kind} {}\n", reason.replace('\n', " "))
    }

    /// Parses a line of the log. Returns the event with the ID that its process knows itself by.
    pub fn from_line(line: &str) -> Option<(u32, Self)> {
        let (process, rest) = line.split_once(' ')?;
        let event = match rest.split_once(' ')? {
            ("context", _) => Self::ContextMade,
            ("refused", reason) => Self::Refused(reason.to_owned()),
            ("taken", _) => Self::LastFrameTaken,
            ("missed", _) => Self::FrameMissed,
            ("failed", reason) => Self::Failed(reason.to_owned()),
            ("frame", _) => Self::FrameShown,
            ("statistics", text) => Self::Statistics(text.to_owned()),
            _ => return None,
        };
        Some((process.parse().ok()?, event))
    }
}

/// Whether `DISPLAY` names a server that `run` would start on being asked for it, and has not yet.
pub fn is_display_on_standby() -> bool {
    let marker = std::env::var_os(STANDBY_DISPLAY).map(std::path::PathBuf::from);
    marker.is_some_and(|marker| marker.file_name() == std::env::var_os("DISPLAY").as_deref() && marker.exists())
}
