//! `glbegin check`: draws small scenes on this machine's device, and holds them against the specification.
//!
//! The scenes are drawn by a process of their own, so that a driver which crashes or hangs costs one line of the report.

mod canvas;
mod fragments;
mod geometry;
mod images;
mod programs;

use std::io::{BufRead, BufReader};
use std::process::{Command, ExitCode, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use self::canvas::{Canvas, Verdict};
use crate::Failure;

/// Starts the line that the drawing process prints for each scene. Nothing follows it if the scene is right.
const REPORT: &str = "scene:";
const PATIENCE: Duration = Duration::from_secs(60);

type Scene = (&'static str, fn(&mut Canvas) -> Verdict);

fn scenes() -> impl Iterator<Item = &'static Scene> {
    [geometry::SCENES, fragments::SCENES, images::SCENES, programs::SCENES].into_iter().flatten()
}

/// The drawing process.
pub fn draw_from(first: usize) -> Result<ExitCode, Failure> {
    canvas::listen_to_the_log()?;
    for (_, draw) in scenes().skip(first) {
        let fault = Canvas::judge(*draw).err().map(|fault| fault.to_string().replace('\n', " "));
        println!("{REPORT}{}", fault.unwrap_or_default());
    }
    Ok(ExitCode::SUCCESS)
}

/// Adds what is wrong with each further scene, or nothing, until the drawing process stops.
fn gather(is_baseline: bool, faults: &mut Vec<String>) -> Result<(), Failure> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["scenes", &faults.len().to_string()]).env("GLBEGIN_BASELINE", u8::from(is_baseline).to_string());
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let (sender, reports) = mpsc::channel();
    let output = child.stdout.take().ok_or("the scenes gave no output")?;
    std::thread::spawn(move || {
        let lines = BufReader::new(output).lines().map_while(Result::ok);
        lines.filter_map(|line| Some(line.split_once(REPORT)?.1.to_owned())).try_for_each(|fault| sender.send(fault))
    });
    while faults.len() < scenes().count() {
        let fault = match reports.recv_timeout(PATIENCE) {
            Ok(fault) => {
                faults.push(fault);
                continue;
            }
            Err(RecvTimeoutError::Timeout) => format!("it did not end in {} seconds", PATIENCE.as_secs()),
            Err(RecvTimeoutError::Disconnected) => format!("it crashed, with {}", child.wait()?),
        };
        faults.push(fault);
        child.kill()?;
        break;
    }
    Ok(child.wait().map(drop)?)
}

pub fn run() -> Result<ExitCode, Failure> {
    println!("glbegin {} on {} {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS, std::env::consts::ARCH);
    crate::describe_device()?;
    let (mut drawn, mut failed) = (0, 0);
    for (is_baseline, manner) in [(false, ""), (true, ", with no optional feature")] {
        let mut faults = Vec::new();
        while faults.len() < scenes().count() {
            gather(is_baseline, &mut faults)?;
        }
        drawn += faults.len();
        for ((name, _), fault) in scenes().zip(faults).filter(|(_, fault)| !fault.is_empty()) {
            println!("FAILED    {name}{manner}: {fault}");
            failed += 1;
        }
    }
    println!("{} passed, {failed} failed", drawn - failed);
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
