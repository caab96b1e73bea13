//! The kit's `run`: tries glbegin on this machine, in less than ten minutes, and writes a report.

mod bench;
mod cases;
mod machine;
mod process;
mod report;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::{Parser, ValueEnum};

use self::machine::Machine;
use self::report::{Outcome, Report};

/// Tries glbegin on this machine's GPU. It ends with 0 if all passed; a missed speed target is no failure.
#[derive(Parser)]
#[command(name = "run")]
struct Arguments {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// Only the tests and workloads whose name contains this
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// Where the report is written
    #[arg(long, value_name = "FOLDER", default_value = "glbegin-report")]
    out: PathBuf,
    /// The time limit of each part, in place of its own
    #[arg(long, value_name = "SECONDS")]
    limit: Option<u32>,
    /// How many times each workload is timed, as far as the time limit allows
    #[arg(long, default_value = "5")]
    rounds: NonZeroUsize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// `glbegin check`, for at most 60 seconds
    Check,
    /// The tests of the Rust API, for at most 150 seconds
    Api,
    /// The C tests that need no display, for at most 120 seconds
    C,
    /// The benchmark beside the machine's own OpenGL, for at most 210 seconds
    Bench,
}

impl Part {
    fn title(self) -> &'static str {
        match self {
            Self::Check => "glbegin check",
            Self::Api => "Rust API",
            Self::C => "C library",
            Self::Bench => "Benchmark",
        }
    }

    /// The part's time limit in seconds. With the time that finding the adapter may take, the limits come to under ten
    /// minutes.
    fn limit(self) -> u32 {
        match self {
            Self::Check => 60,
            Self::Api => 150,
            Self::C => 120,
            Self::Bench => 210,
        }
    }

    fn run(self, machine: &Machine, arguments: &Arguments) -> Result<Outcome> {
        let deadline = Instant::now() + Duration::from_secs(arguments.limit.unwrap_or(self.limit()).into());
        match self {
            Self::Check => Ok(cases::check(machine, deadline)),
            Self::Api => cases::api(machine, &arguments.only, deadline),
            Self::C => cases::c(machine, &arguments.only, deadline),
            Self::Bench => bench::run(machine, &arguments.only, arguments.rounds.get(), deadline),
        }
    }
}

/// Returns whether all passed.
fn run(arguments: &Arguments) -> Result<bool> {
    let (machine, mut report) = (Machine::new()?, Report::create(&arguments.out)?);
    match machine.describe() {
        Ok(description) => report.write(&description)?,
        Err(error) => return report.write(&format!("Adapter:   none\n\nFAILED: {error:#}")).map(|()| false),
    }
    for part in if arguments.parts.is_empty() { Part::value_variants() } else { &arguments.parts } {
        let start = Instant::now();
        let outcome = part.run(&machine, arguments);
        report.add(part.title(), outcome, start.elapsed())?;
    }
    report.finish()
}

fn main() -> ExitCode {
    let has_passed = run(&Arguments::parse()).inspect_err(|error| eprintln!("error: {error:#}"));
    if has_passed.unwrap_or(false) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
