//! Says why a program did not draw on the library, and whether its run has failed though it ended with status 0.

use std::ffi::OsStr;
use std::process::ExitStatus;

use crate::event_log::EventLog;
use crate::events::Event;
use crate::library;
use crate::monitor::{Findings, Sighting};
use crate::program::Program;
use crate::system::{Libraries, Width};

/// What the user has asked of a run.
pub struct Demands {
    pub needs_context: bool,
    pub allows_other_gl: bool,
    /// The number of the frame to save.
    pub screenshot: Option<u64>,
}

/// A run that is over.
pub struct Ending<'a> {
    pub name: &'a OsStr,
    pub program: &'a Program,
    pub status: ExitStatus,
    pub log: EventLog,
    pub findings: Findings,
}

/// Why a program could have opened no window.
fn missing_display() -> Option<String> {
    let value = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    match (value("DISPLAY"), value("WAYLAND_DISPLAY")) {
        (None, None) => Some("DISPLAY is not set".to_owned()),
        (Some(display), _) if x11rb::connect(None).is_err() => {
            Some(format!("no X server answers at DISPLAY={display}"))
        }
        _ => None,
    }
}

fn way_past_us(seen: &Sighting) -> String {
    match seen.has_our_path {
        true => "it finds that by an RPATH or a whole path, or chose it among EGL's devices, or is setgid".to_owned(),
        false => format!("something reset LD_LIBRARY_PATH before {} started", seen.name),
    }
}

impl Ending<'_> {
    /// Prints what went wrong, and returns whether the run has met the demands.
    pub fn judge(&self, demands: &Demands) -> bool {
        let (name, has_context) = (self.name.display(), self.log.has(&Event::ContextMade));
        // A process may try each of EGL's devices, and then choose ours.
        let other_gl = self.findings.other_gl.iter().find(|seen| !self.log.has_context_in(seen.id));
        match other_gl {
            _ if !has_context => eprintln!("glbegin: {name} made no context on glbegin: {}", self.explain(other_gl)),
            Some(seen) => eprintln!(
                "glbegin: {}, a process of {name}, made no context on glbegin: {}",
                seen.name,
                self.explain(other_gl)
            ),
            None => {}
        }
        let other_gl = other_gl.filter(|_| !demands.allows_other_gl);
        let complaints = [
            other_gl.map(|seen| format!("{} drew on another OpenGL, which only --allow-other-gl allows", seen.name)),
            self.missed_screenshot(demands.screenshot),
        ];
        complaints.iter().flatten().for_each(|complaint| eprintln!("glbegin: {complaint}"));
        complaints == [None, None] && (has_context || !demands.needs_context)
    }

    fn missed_screenshot(&self, frame: Option<u64>) -> Option<String> {
        let never_shown = || frame.map(|frame| format!("the program ended before it showed frame {frame}"));
        let reason = self.log.last_missed_screenshot().map(str::to_owned).or_else(never_shown);
        reason.filter(|_| !self.log.has(&Event::ScreenshotSaved))
    }

    fn explain(&self, other_gl: Option<&Sighting>) -> String {
        let refusal = self.log.last_refusal(other_gl.map(|seen| seen.id));
        let cause = self.missing_for_32_bits().or(refusal.map(str::to_owned));
        match (cause, other_gl.or(self.findings.other_library.as_ref())) {
            (Some(cause), _) if other_gl.is_none() => cause,
            (cause, Some(seen)) => {
                format!("it loaded {}; {}", seen.library, cause.unwrap_or_else(|| way_past_us(seen)))
            }
            (_, None) => self.why_it_never_asked(),
        }
    }

    fn why_it_never_asked(&self) -> String {
        let outcome = match self.status.success() {
            _ if self.program.changes_user => "it is setuid, so the loader ignores LD_LIBRARY_PATH",
            true => "it drew nothing",
            false => "it failed before it asked for one",
        };
        missing_display().map_or_else(|| outcome.to_owned(), |cause| format!("{outcome}; {cause}"))
    }

    /// What a 32-bit process lacked, if there was one.
    fn missing_for_32_bits(&self) -> Option<String> {
        let name = if self.program.width == Some(Width::Bits32) { "it" } else { self.findings.narrow.as_deref()? };
        let (folder, is_there) = library::place_32().ok().filter(|_| Width::OURS == Width::Bits64)?;
        let missing = if !is_there {
            let how = "`cargo xtask dist --target i686-unknown-linux-gnu` builds one";
            format!("no 32-bit glbegin in {}; {how}", folder.display())
        } else if !Libraries::find().has_vulkan_driver(Width::Bits32) {
            "no 32-bit Vulkan driver; on Debian, `apt install libvulkan1:i386 mesa-vulkan-drivers:i386`".to_owned()
        } else {
            return None;
        };
        Some(format!("{name} is a 32-bit program, and there is {missing}"))
    }
}
