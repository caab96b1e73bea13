//! Running one program before a deadline.

use std::process::{Command, Stdio};
use std::time::Instant;

/// What coreutils' `timeout` ends with when it has stopped its program.
const TIMED_OUT: i32 = 124;

/// Why a program did not pass.
#[derive(Debug)]
pub struct Fault {
    /// The cause in one line, for the report.
    pub reason: String,
    /// All that the program printed.
    pub output: String,
}

impl From<anyhow::Error> for Fault {
    fn from(error: anyhow::Error) -> Self {
        Self { reason: format!("{error:#}"), output: String::new() }
    }
}

impl From<Fault> for anyhow::Error {
    fn from(fault: Fault) -> Self {
        anyhow::anyhow!("{}\n{}", fault.reason, fault.output.trim_end())
    }
}

/// What a program printed to standard output and to standard error.
#[derive(Debug)]
pub struct Printed {
    pub out: String,
    pub errors: String,
}

/// Fails unless the program ends in time and with 0. At the deadline its children are stopped too.
pub fn run(command: &Command, deadline: Instant) -> Result<Printed, Fault> {
    let fault = |reason| Fault { reason, output: String::new() };
    let seconds = deadline.saturating_duration_since(Instant::now()).as_secs_f64();
    if seconds < 0.1 {
        return Err(fault("no time was left to run it".to_owned()));
    }
    let mut limited = Command::new("timeout");
    limited.args(["--kill-after=2", &format!("{seconds:.1}")]).arg(command.get_program()).args(command.get_args());
    limited.envs(command.get_envs().filter_map(|(name, value)| Some((name, value?)))).stdin(Stdio::null());
    let ended = limited.output().map_err(|error| fault(format!("coreutils' timeout did not start: {error}")))?;
    let [out, errors] = [ended.stdout, ended.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    if ended.status.success() {
        return Ok(Printed { out, errors });
    }
    let is_late = ended.status.code() == Some(TIMED_OUT) || Instant::now() > deadline;
    let reason = if is_late { format!("it did not end in {seconds:.0} seconds") } else { ended.status.to_string() };
    Err(Fault { reason, output: out + &errors })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    fn shell(script: &str, seconds: u64) -> Result<Printed, Fault> {
        run(Command::new("sh").args(["-c", script]), Instant::now() + Duration::from_secs(seconds))
    }

    #[test]
    fn only_a_status_of_0_passes() {
        assert_eq!(shell("echo drawn", 60).unwrap().out, "drawn\n");
        assert_eq!(shell("echo wrong >&2; exit 3", 60).unwrap_err().output, "wrong\n");
        assert!(shell("kill -KILL $$", 60).is_err());
    }

    #[test]
    fn a_program_is_stopped_with_its_children_at_the_deadline() {
        assert_eq!(shell("sleep 1000 & sleep 1000", 1).unwrap_err().reason, "it did not end in 1 seconds");
        assert_eq!(shell("true", 0).unwrap_err().reason, "no time was left to run it");
    }
}
