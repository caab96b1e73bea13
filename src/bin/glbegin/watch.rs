//! Staying with a program until it ends: passing on its signals and its status, and keeping an eye on its processes.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitCode, ExitStatus};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitOptions, getpid, kill_process, set_child_subreaper, wait};
use signal_hook::consts::signal::*;
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

use crate::Failure;
use crate::event_log::EventLog;
use crate::monitor::Monitor;

/// The pause between two looks at the program: for a while after it has changed, and otherwise. Starting a driver takes
/// longer than either.
const SHORT_PAUSE: Duration = Duration::from_millis(2);
const LONG_PAUSE: Duration = Duration::from_millis(10);
const LIVELY_FOR: Duration = Duration::from_secs(1);

fn forward_signals(to: Pid) -> std::io::Result<()> {
    let mut signals =
        SignalsInfo::<WithRawSiginfo>::new([SIGHUP, SIGINT, SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM])?;
    std::thread::spawn(move || {
        // A signal from the terminal, whose code is positive, has reached the program too. A hangup may not have.
        let sent = signals.forever().filter(|info| info.si_code <= 0 || info.si_signo == SIGHUP);
        sent.filter_map(|info| Signal::from_named_raw(info.si_signo)).for_each(|signal| _ = kill_process(to, signal));
    });
    Ok(())
}

/// Also reaps the orphans that end meanwhile.
fn wait_for(program: Pid) -> std::io::Result<ExitStatus> {
    loop {
        if let Some((ended, status)) = retry_on_intr(|| wait(WaitOptions::empty()))?
            && ended == program
        {
            return Ok(ExitStatus::from_raw(status.as_raw()));
        }
    }
}

pub fn run(mut command: Command, monitor: &mut Monitor, log: &mut EventLog) -> Result<ExitStatus, Failure> {
    // Orphans then stay in sight. Without it, only those are missed.
    let _ = set_child_subreaper(Some(getpid()));
    // The handlers come second, so that the program inherits the signals that were ignored.
    let program = Pid::from_child(&command.envs([log.variable()?]).spawn()?);
    forward_signals(program)?;

    let (ended, news) = mpsc::channel();
    std::thread::spawn(move || ended.send(wait_for(program)));
    let mut changed = Instant::now();
    loop {
        let status = news.recv_timeout(if changed.elapsed() < LIVELY_FOR { SHORT_PAUSE } else { LONG_PAUSE });
        log.update();
        match status {
            Err(mpsc::RecvTimeoutError::Timeout) if monitor.look(log) => changed = Instant::now(),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            status => return Ok(status??),
        }
    }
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
