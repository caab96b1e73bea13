//! Says why a program did not draw on the library, and whether its run has failed though it ended with status 0.

use std::ffi::OsStr;
use std::process::ExitStatus;

use crate::event_log::EventLog;
use crate::events::Event;
use crate::monitor::{Findings, Sighting};
use crate::program::Program;
use crate::system::{Libraries, Width};
use crate::watch::Timeout;
use crate::{library, standby};

/// What the user has asked of a run.
pub struct Demands {
    pub needs_context: bool,
    pub allows_other_gl: bool,
    /// The number of the last frame to save or compare.
    pub last_frame: Option<u64>,
}

/// A run that is over.
pub struct Ending<'a> {
    pub name: &'a OsStr,
    pub program: &'a Program,
    pub status: ExitStatus,
    /// The limit that it was ended for.
    pub timeout: Option<Timeout>,
    pub log: EventLog,
    pub findings: Findings,
}

/// Why a program could have opened no window.
fn missing_display() -> Option<String> {
    let value = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    match (value("DISPLAY"), value("WAYLAND_DISPLAY")) {
        (None, None) if standby::is_installed() => None,
        (None, None) => Some(
            "DISPLAY is not set, and there is no Xvfb to stand in; on Debian and Ubuntu, `apt install xvfb`".to_owned(),
        ),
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
        self.log.statistics.values().filter(|text| !text.is_empty()).for_each(|text| eprintln!("glbegin: {text}"));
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
        let other_gl =
            other_gl.map(|seen| format!("{} drew on another OpenGL, which only --allow-other-gl allows", seen.name));
        let mut complaints = Vec::from_iter(other_gl.into_iter().chain(self.log.failures().map(str::to_owned)));
        let awaited = demands.last_frame.filter(|_| !self.log.has(&Event::LastFrameTaken));
        if let Some(timeout) = self.timeout {
            complaints.push(self.explain_timeout(timeout, awaited));
        } else if let Some(frame) = awaited.filter(|_| self.log.failures().next().is_none()) {
            complaints.push(format!("the program ended before it showed frame {frame}; it showed {}", self.log.frames));
        }
        complaints.iter().for_each(|complaint| eprintln!("glbegin: {complaint}"));
        complaints.is_empty() && (has_context || !demands.needs_context)
    }

    fn explain_timeout(&self, timeout: Timeout, awaited: Option<u64>) -> String {
        let name = self.name.display();
        let frames = self.log.frames;
        let seconds = timeout.limit.as_secs_f64();
        let when = if timeout.restarts_with_frames { "with no new frame" } else { "of running" };
        let plural = if frames == 1 { "" } else { "s" };
        let ended =
            format!("{name} was ended after {seconds} s {when} (--timeout); it had shown {frames} frame{plural}");
        match awaited {
            None => ended,
            Some(frame) if frames > 0 && timeout.has_gone_quiet => {
                format!("{ended} of {frame}, and then no more. It may draw only on demand: try --frame {frames}")
            }
            Some(frame) => format!("{ended} of {frame}"),
        }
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
            _ if self.timeout.is_some() => "it had not asked for one",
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
