//! Staying with a program until it ends: passing on its signals and its status, and keeping an eye on its processes.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, ExitCode, ExitStatus};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use rustix::io::retry_on_intr;
use rustix::process::{Pid, Signal, WaitOptions, getpgid, getpgrp, getpid, kill_process, set_child_subreaper, wait};
use signal_hook::consts::signal::*;
use signal_hook::iterator::SignalsInfo;
use signal_hook::iterator::exfiltrator::WithRawSiginfo;

use crate::Failure;
use crate::event_log::EventLog;
use crate::monitor::{Monitor, list_descendants};

/// The pause between two looks at the program: for a while after it has changed, and otherwise. Starting a driver takes
/// longer than either.
const SHORT_PAUSE: Duration = Duration::from_millis(2);
const LONG_PAUSE: Duration = Duration::from_millis(10);
const LIVELY_FOR: Duration = Duration::from_secs(1);
/// How long a program that has been asked to end may take.
const GRACE: Duration = Duration::from_secs(2);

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

/// A limit on a run's time.
#[derive(Clone, Copy)]
pub struct Timeout {
    pub limit: Duration,
    /// Whether the time counts from the last frame, and not from the start.
    pub restarts_with_frames: bool,
    /// Once it has run out: whether frames had stopped coming.
    pub has_gone_quiet: bool,
}

/// Signals all that the program has started.
pub fn end_all(signal: Signal) {
    let mut processes = Vec::new();
    list_descendants(std::process::id(), &mut processes);
    let processes = processes.into_iter().filter_map(|process| Pid::from_raw(process as i32));
    // The standby server is in another group, and must outlast the program.
    let is_spared = |process| signal == Signal::TERM && getpgid(Some(process)) != Ok(getpgrp());
    processes.filter(|&process| !is_spared(process)).for_each(|process| _ = kill_process(process, signal));
}

/// Returns the program's status, and the timeout if it was ended for that.
pub fn run(
    mut command: Command,
    monitor: &mut Monitor,
    log: &mut EventLog,
    timeout: Option<Timeout>,
) -> Result<(ExitStatus, Option<Timeout>), Failure> {
    // Orphans then stay in sight. Without it, only those are missed.
    let _ = set_child_subreaper(Some(getpid()));
    // The handlers come second, so that the program inherits the signals that were ignored.
    let program = Pid::from_child(&command.envs([log.variable()?]).spawn()?);
    forward_signals(program)?;

    let (ended, news) = mpsc::channel();
    std::thread::spawn(move || ended.send(wait_for(program)));
    let started = Instant::now();
    let (mut changed, mut last_frame) = (started, started);
    loop {
        let status = news.recv_timeout(if changed.elapsed() < LIVELY_FOR { SHORT_PAUSE } else { LONG_PAUSE });
        let frames = log.frames;
        log.update();
        if log.frames != frames {
            last_frame = Instant::now();
        }
        match status {
            Err(mpsc::RecvTimeoutError::Timeout) if monitor.look(log) => changed = Instant::now(),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            status => return Ok((status??, None)),
        }
        let has_run_out =
            |it: &Timeout| if it.restarts_with_frames { last_frame } else { started }.elapsed() >= it.limit;
        if let Some(timeout) = timeout.filter(has_run_out) {
            let has_gone_quiet = last_frame.elapsed() >= timeout.limit.min(4 * GRACE) / 2;
            end_all(Signal::TERM);
            let status = news.recv_timeout(GRACE).or_else(|_| {
                let _ = kill_process(program, Signal::KILL);
                news.recv()
            })??;
            return Ok((status, Some(Timeout { has_gone_quiet, ..timeout })));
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
