//! The part that times each workload on glbegin and on the machine's own OpenGL, and compares their pictures.

use std::fmt::Write;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use kit::layout::BENCHMARK;
use kit::picture::Picture;
use kit::timing::{FRAMES, Run, Speed, median};
use kit::workloads::{WORKLOADS, Workload};

use crate::machine::Machine;
use crate::process::{self, Fault};
use crate::report::Outcome;

/// The aim is to be no slower than the driver that the user would otherwise have.
const TARGET: f64 = 1.0;
const TIME_FOR_A_RUN: Duration = Duration::from_secs(30);

struct Bench<'a> {
    machine: &'a Machine,
    deadline: Instant,
}

struct Row {
    workload: Workload,
    /// The frame times of glbegin and of the machine's own OpenGL, in each round.
    rounds: Vec<[f64; 2]>,
    fault: Option<Fault>,
}

impl Bench<'_> {
    fn draw(&self, mut command: Command, workload: &str, frames: usize) -> Result<(Run, Picture), Fault> {
        let file = self.machine.scratch().join("picture.rgb");
        command.args([workload, &frames.to_string(), "1"]).arg(&file);
        let printed = process::run(&command, self.deadline.min(Instant::now() + TIME_FOR_A_RUN))?;
        Ok((Run::parse(&printed.out)?, Picture::read(&file)?))
    }

    /// The renderer of the machine's own OpenGL.
    fn rival(&self) -> Result<String> {
        let (run, _) = self.draw(self.machine.command(BENCHMARK), "one-quad", 0).map_err(anyhow::Error::from)?;
        ensure!(!run.renderer.starts_with("glbegin"), "its first EGL device is glbegin's");
        Ok(run.renderer)
    }

    /// Times one round of a workload, and returns the two pictures.
    fn time(&self, row: &mut Row) -> Result<[Picture; 2], Fault> {
        let (ours, our_picture) =
            self.draw(self.machine.on_glbegin(&["--strict"], BENCHMARK), row.workload.name, FRAMES)?;
        let (theirs, their_picture) = self
            .draw(self.machine.command(BENCHMARK), row.workload.name, FRAMES)
            .map_err(|fault| Fault { reason: format!("on the machine's own OpenGL, {}", fault.reason), ..fault })?;
        row.rounds.push([ours.frame_time()?, theirs.frame_time()?]);
        Ok([our_picture, their_picture])
    }
}

/// Every workload has one round before any has a second, so that a slow machine still gives a figure for each.
pub fn run(machine: &Machine, only: &str, rounds: usize, deadline: Instant) -> Result<Outcome> {
    let (bench, mut outcome) = (Bench { machine, deadline }, Outcome::default());
    let rival = bench.rival().context("the machine has no OpenGL of its own to compare with")?;
    let wanted = WORKLOADS.into_iter().filter(|workload| workload.name.contains(only));
    let mut rows = Vec::from_iter(wanted.map(|workload| Row { workload, rounds: Vec::new(), fault: None }));
    for _ in 0..rounds {
        let start = Instant::now();
        for row in rows.iter_mut().filter(|row| row.fault.is_none()) {
            let tolerance = row.workload.tolerance();
            let compare = |[ours, theirs]: [Picture; 2]| {
                let likeness = ours.compare(&theirs, tolerance);
                Ok(likeness.inspect_err(|_| outcome.differing_pictures.push([ours, theirs]))?)
            };
            row.fault = bench.time(row).and_then(compare).err();
        }
        if Instant::now() + start.elapsed().mul_f64(1.5) > deadline {
            break;
        }
    }
    outcome.details = table(&rival, &rows)?;
    rows.into_iter().for_each(|row| outcome.record(row.workload.name, row.fault.map_or(Ok(()), Err)));
    Ok(outcome)
}

/// A wrong picture's time means nothing, so a workload that failed has no row.
fn table(rival: &str, rows: &[Row]) -> Result<String> {
    let mut table = format!("Its own OpenGL: {rival}\n\n");
    table +=
        "| Workload | glbegin, ms | Its own, ms | Times its speed | Quartiles | Target |\n|---|--:|--:|--:|--:|--:|\n";
    let (mut misses, mut most_rounds) = (0, 0);
    for Row { workload, rounds, .. } in rows.iter().filter(|row| row.fault.is_none()) {
        let [ours, theirs] = [0, 1].map(|side| median(rounds.iter().map(|round| round[side])));
        let speed = Speed::of(rounds, TARGET);
        writeln!(table, "| {} | {ours:.2} | {theirs:.2} | {speed} |", workload.name)?;
        (misses, most_rounds) = (misses + usize::from(speed.is_missed()), rounds.len());
    }
    Ok(table + &format!("\nRounds: {most_rounds}. Speed targets missed: {misses}."))
}
