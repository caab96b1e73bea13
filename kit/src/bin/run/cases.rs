//! The parts that run tests. Each test has a process of its own, so that a driver which crashes or hangs in one test
//! does not hide the results of the others.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use kit::layout::{API_TESTS, COMMAND, EGL_TESTS, OSMESA_TESTS};

use crate::machine::Machine;
use crate::process;
use crate::report::Outcome;

const TIME_FOR_A_TEST: Duration = Duration::from_secs(60);
/// A driver opens its devices one at a time, so more processes would only wait.
const MOST_PROCESSES: usize = 8;

struct Test {
    name: String,
    command: Command,
}

/// `glbegin check` prints a line for each scene that fails, and then its counts.
pub fn check(machine: &Machine, deadline: Instant) -> Outcome {
    let mut outcome = Outcome::default();
    let result = process::run(machine.command(COMMAND).arg("check"), deadline);
    let output = result.as_ref().map_or_else(|fault| &fault.output, |printed| &printed.out);
    outcome.summary = output.lines().find(|line| line.contains(" passed, ")).map(str::to_owned);
    outcome.record("the scenes", result.map(drop));
    outcome
}

pub fn api(machine: &Machine, only: &str, deadline: Instant) -> Result<Outcome> {
    let list = process::run(machine.command(API_TESTS).args(["--list", "--format=terse"]), deadline)?;
    let tests = list.out.lines().filter_map(|line| line.strip_suffix(": test")).map(|name| {
        let mut command = machine.command(API_TESTS);
        command.args(["--exact", name, "--include-ignored", "--nocapture", "--quiet"]);
        Test { name: name.to_owned(), command }
    });
    Ok(run_all(tests.collect(), only, deadline))
}

pub fn c(machine: &Machine, only: &str, deadline: Instant) -> Result<Outcome> {
    let mut tests = Vec::new();
    // Under libglvnd, which the benchmark tries, some of EGL's answers would not be glbegin's.
    let egl_tests: (&str, &[&str]) = (EGL_TESTS, &["--direct"]);
    for (program, options) in OSMESA_TESTS.map(|program| (program, &[][..])).into_iter().chain([egl_tests]) {
        for case in process::run(&machine.on_glbegin(options, program), deadline)?.out.lines() {
            let mut command = machine.on_glbegin(options, program);
            command.arg(case);
            tests.push(Test { name: format!("{program} {case}"), command });
        }
    }
    Ok(run_all(tests, only, deadline))
}

fn run_all(mut tests: Vec<Test>, only: &str, deadline: Instant) -> Outcome {
    tests.retain(|test| test.name.contains(only));
    let next = AtomicUsize::new(0);
    let work = || {
        let untaken = std::iter::from_fn(|| tests.get(next.fetch_add(1, Ordering::Relaxed)));
        let run = |test: &Test| process::run(&test.command, deadline.min(Instant::now() + TIME_FOR_A_TEST));
        Vec::from_iter(untaken.map(|test| (&test.name, run(test))))
    };
    let processes = thread::available_parallelism().map_or(1, usize::from).min(MOST_PROCESSES);
    let mut results: Vec<_> = thread::scope(|scope| {
        let workers = Vec::from_iter((0..processes).map(|_| scope.spawn(work)));
        workers.into_iter().flat_map(|worker| worker.join().expect("a worker only starts programs")).collect()
    });
    results.sort_by_key(|(name, _)| *name);
    let mut outcome = Outcome::default();
    results.into_iter().for_each(|(name, result)| outcome.record(name, result.map(drop)));
    outcome
}
