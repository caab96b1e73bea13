//! `glbegin run`: sets a program up, stays with it, and judges the outcome.

use std::process::ExitCode;
use std::time::Duration;

use rustix::process::Signal;

use crate::event_log::EventLog;
use crate::injection::{Home, Injection, Needs};
use crate::monitor::Monitor;
use crate::options::SettingOptions;
use crate::program::Program;
use crate::standby::{self, Standby};
use crate::verdict::{Demands, Ending};
use crate::watch::{self, Timeout};
use crate::{Failure, Run, events};

/// How long a program whose frame is awaited may go without showing any.
const PATIENCE: Duration = Duration::from_secs(60);
/// The status that `timeout` has made usual.
const TIMED_OUT: u8 = 124;

impl Run {
    pub fn start(self) -> Result<ExitCode, Failure> {
        let (name, SettingOptions { settings, variables }) = (&self.command[0], self.options);
        let program = Program::find(name)?;
        let needs = Needs {
            links_osmesa: program.links_osmesa,
            is_direct: self.direct,
            is_steady: settings.steady == Some(true),
        };
        let injection = Injection::new(needs, Home::Anywhere)?;
        let complain = |error: &_| eprintln!("glbegin: there is no display, and none could be set up: {error}");
        let standby = (!standby::has_display() && standby::is_installed()).then(|| Standby::new(program.links_x11));
        let standby = standby.and_then(|standby| standby.inspect_err(complain).ok());
        let last_frame = settings.awaits_frame().then(|| settings.last_frame());
        let limit = self.timeout.or(last_frame.and(Some(PATIENCE))).filter(|limit| !limit.is_zero());
        let timeout =
            limit.map(|limit| Timeout { limit, restarts_with_frames: self.timeout.is_none(), has_gone_quiet: false });

        let mut command = program.command(&self.command)?;
        command
            .envs(variables)
            .envs(injection.variables.clone())
            .envs(standby.iter().flat_map(|it| it.variables.clone()));
        command.envs((timeout.is_some() || last_frame.is_some()).then_some((events::WANTS_FRAMES, "1")));
        let (mut monitor, mut log) = (Monitor::new(&injection.folders[0].path), EventLog::new()?);
        let (status, timeout) = watch::run(command, &mut monitor, &mut log, timeout)?;
        // Ending by a signal would leave these behind.
        drop((injection, standby));
        if timeout.is_some() {
            watch::end_all(Signal::KILL);
        }

        let demands = Demands { needs_context: self.strict, allows_other_gl: self.allow_other_gl, last_frame };
        let has_met_demands =
            Ending { name, program: &program, status, timeout, log, findings: monitor.findings }.judge(&demands);
        Ok(match timeout {
            Some(_) => TIMED_OUT.into(),
            None if status.success() && !has_met_demands => ExitCode::FAILURE,
            None => watch::pass_on(status),
        })
    }
}
