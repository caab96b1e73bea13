//! Staying with a program until it ends: passing on its signals and its status, and seeing whether it comes to us.

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitCode, ExitStatus};
use std::sync::mpsc;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::signal::*;
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

use crate::program::Program;
use crate::route::Route;
use crate::system::{Libraries, Width};
use crate::{Failure, library};

/// The first and the longest pause between two looks at the program.
const PAUSES: [Duration; 2] = [Duration::from_millis(10), Duration::from_secs(1)];

pub struct Ending {
    pub status: ExitStatus,
    /// Present if no process of the program made a context on the library.
    pub bypass: Option<Bypass>,
}

/// What was seen of the program while it ran.
#[derive(Default)]
pub struct Bypass {
    other_library: Option<String>,
    /// The name of the first process whose `LD_LIBRARY_PATH` no longer led to us.
    without_our_path: Option<String>,
    /// The name of the first 32-bit process.
    narrow: Option<String>,
}

impl Bypass {
    fn look_at(&mut self, process: &str, our_folder: &Path) {
        let read = |file: &str| {
            std::fs::read(format!("/proc/{process}/{file}"))
                .map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
                .unwrap_or_default()
        };
        let is_driver =
            |path: &&str| ["/libGLX_", "/libOSMesa", "_dri.so", "/libgallium"].iter().any(|part| path.contains(part));
        let is_front = |path: &&str| path.contains("/libGL.so");
        let maps = read("maps");
        let paths = || maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
        let other =
            paths().find(is_driver).or_else(|| paths().find(is_front).filter(|_| !maps.contains("/libGLdispatch")));
        self.other_library = other.map(str::to_owned).or(self.other_library.take());

        let environment = read("environ");
        let path = environment.split('\0').find_map(|entry| entry.strip_prefix("LD_LIBRARY_PATH=")).unwrap_or_default();
        if !environment.is_empty() && !std::env::split_paths(path).any(|folder| folder == our_folder) {
            self.without_our_path.get_or_insert_with(|| read("comm").trim().to_owned());
        }
        if Width::of(format!("/proc/{process}/exe")) == Some(Width::Bits32) {
            self.narrow.get_or_insert_with(|| read("comm").trim().to_owned());
        }
        for child in read(&format!("task/{process}/children")).split_whitespace() {
            self.look_at(child, our_folder);
        }
    }

    /// What a 32-bit process lacked, if there was one.
    fn missing_for_32_bits(&self, program: &Program) -> Option<String> {
        let name = if program.width == Some(Width::Bits32) { "it" } else { self.narrow.as_deref()? };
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

    pub fn explain(&self, program: &Program) -> String {
        if let Some(missing) = self.missing_for_32_bits(program) {
            return missing;
        }
        let cause = match &self.without_our_path {
            _ if program.changes_user => "it is setuid, so the loader ignores LD_LIBRARY_PATH".to_owned(),
            Some(name) => format!("something reset LD_LIBRARY_PATH before {name} started"),
            None if self.other_library.is_some() => {
                "it finds that by an RPATH or a whole path, or it is setgid".to_owned()
            }
            None if program.is_script => "it drew nothing, or the script resets LD_LIBRARY_PATH".to_owned(),
            None => "it drew nothing, or something reset LD_LIBRARY_PATH, or it brings a libGL of its own".to_owned(),
        };
        self.other_library.as_ref().map_or_else(|| cause.clone(), |library| format!("it loaded {library}; {cause}"))
    }
}

fn forward_signals(to: Pid) -> std::io::Result<()> {
    let mut signals =
        SignalsInfo::<WithRawSiginfo>::new([SIGHUP, SIGINT, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM])?;
    std::thread::spawn(move || {
        // One from the terminal, whose code is positive, has reached the program too. A hangup may not have.
        let sent = signals.forever().filter(|info| info.si_code <= 0 || info.si_signo == SIGHUP);
        sent.filter_map(|info| Signal::from_named_raw(info.si_signo)).for_each(|signal| _ = kill_process(to, signal));
    });
    Ok(())
}

pub fn run(mut command: Command, route: &Route) -> Result<Ending, Failure> {
    // The library adds to this file. Without one, nothing can be said.
    let witness = tempfile::Builder::new().prefix("glbegin-").tempfile().ok();
    let has_come = || witness.as_ref().is_none_or(|file| file.as_file().metadata().is_ok_and(|file| file.len() > 0));
    // The handlers come second, so that the program inherits the signals that were ignored.
    let mut child = command.envs(witness.iter().map(|file| ("GLBEGIN_WITNESS", file.path()))).spawn()?;
    forward_signals(Pid::from_child(&child))?;

    let ((ended, news), process) = (mpsc::channel(), child.id().to_string());
    std::thread::spawn(move || ended.send(child.wait()));
    let (mut bypass, mut pause) = (Bypass::default(), PAUSES[0]);
    let status = loop {
        match news.recv_timeout(pause) {
            Err(mpsc::RecvTimeoutError::Timeout) if has_come() => break news.recv()?,
            Err(mpsc::RecvTimeoutError::Timeout) => bypass.look_at(&process, &route.folder),
            status => break status?,
        }
        pause = PAUSES[1].min(pause * 9 / 8);
    };
    Ok(Ending { status: status?, bypass: (!has_come()).then_some(bypass) })
}

/// Ends as the program did: by the same signal, but for one that would dump this command's core.
pub fn pass_on(status: ExitStatus) -> ExitCode {
    if let Some(signal @ (SIGHUP | SIGINT | SIGKILL | SIGUSR1 | SIGUSR2 | SIGPIPE | SIGALRM | SIGTERM)) =
        status.signal()
    {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    ExitCode::from(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1) as u8)
}
