//! The report. It is printed and saved as each part ends, so that a run which is cut short still tells what it found.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use kit::picture::Picture;

use crate::process::Fault;

const REPORT: &str = "report.txt";
const LOG: &str = "failures.log";
const PICTURES: &str = "differences.png";
/// How many failures of one part the report names. The log has them all.
const MOST_NAMED: usize = 10;

/// What one part found.
#[derive(Default)]
pub struct Outcome {
    passed: usize,
    failures: Vec<(String, Fault)>,
    /// Stands in place of the counts.
    pub summary: Option<String>,
    /// Follows the failures.
    pub details: String,
    /// Each pair has glbegin's first.
    pub differing_pictures: Vec<[Picture; 2]>,
}

impl Outcome {
    pub fn record(&mut self, name: &str, result: Result<(), Fault>) {
        match result {
            Ok(()) => self.passed += 1,
            Err(fault) => self.failures.push((name.to_owned(), fault)),
        }
    }
}

pub struct Report {
    folder: PathBuf,
    report: File,
    log: File,
    passed: usize,
    failed: usize,
}

impl Report {
    pub fn create(folder: &Path) -> Result<Self> {
        let create = || {
            fs::create_dir_all(folder)?;
            if folder.join(PICTURES).exists() {
                fs::remove_file(folder.join(PICTURES))?;
            }
            let (report, log) = (File::create(folder.join(REPORT))?, File::create(folder.join(LOG))?);
            std::io::Result::Ok(Self { folder: folder.to_owned(), report, log, passed: 0, failed: 0 })
        };
        create()
            .with_context(|| format!("no report can be written in {}: choose a folder with --out", folder.display()))
    }

    pub fn write(&mut self, text: &str) -> Result<()> {
        println!("{text}");
        Ok(writeln!(self.report, "{text}")?)
    }

    /// An error means that the part could not start.
    pub fn add(&mut self, title: &str, outcome: Result<Outcome>, time: Duration) -> Result<()> {
        let Outcome { passed, failures, summary, details, differing_pictures } = outcome.unwrap_or_else(|error| {
            Outcome { failures: vec![("starting".to_owned(), error.into())], ..Outcome::default() }
        });
        (self.passed, self.failed) = (self.passed + passed, self.failed + failures.len());
        let counts = summary.unwrap_or(format!("{passed} passed, {} failed", failures.len()));
        self.write(&format!("\n{title}: {counts}, in {} seconds", time.as_secs()))?;
        for (index, (name, Fault { reason, output })) in failures.iter().enumerate() {
            writeln!(self.log, "==== {title}, {name}: {reason}\n{output}")?;
            if index < MOST_NAMED {
                self.write(&format!("  FAILED {name}: {reason}"))?;
            }
        }
        if failures.len() > MOST_NAMED {
            self.write(&format!("  and {} more", failures.len() - MOST_NAMED))?;
        }
        if !differing_pictures.is_empty() {
            Picture::save_pairs(&differing_pictures, &self.folder.join(PICTURES))?;
            self.write(&format!("  {PICTURES} has the pictures that differ, with glbegin's on the left"))?;
        }
        if details.is_empty() { Ok(()) } else { self.write(&details) }
    }

    /// Returns whether all passed.
    pub fn finish(mut self) -> Result<bool> {
        let verdict = match (self.passed, self.failed) {
            (0, 0) => "FAILED: nothing was run".to_owned(),
            (_, 0) => "PASSED".to_owned(),
            _ => format!("FAILED: {} has the output of each failure", self.folder.join(LOG).display()),
        };
        self.write(&format!("\n{verdict}"))?;
        Ok(self.passed > 0 && self.failed == 0)
    }
}
