//! The times that the benchmark's program prints, and the ratios that are made of them.

use std::fmt;

use anyhow::{Context, Result};

/// How many frames a run draws after its first.
pub const FRAMES: usize = 20;
/// The frames that pay for compiling shaders and growing buffers.
const WARM_UP: usize = 4;

/// The lower quartile, the median and the upper quartile.
fn quartiles(values: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarters| values[values.len() * quarters / 4])
}

/// Panics if there are no values.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quartiles(values)[1]
}

/// What one run of a workload printed.
pub struct Run {
    /// The implementation's `GL_RENDERER`.
    pub renderer: String,
    /// Milliseconds: from the start to the first pixel, and then for each frame.
    pub times: Vec<f64>,
}

impl Run {
    /// Reads the renderer from the first line, and a time from each of the others.
    pub fn parse(output: &str) -> Result<Self> {
        let (renderer, times) = output.split_once('\n').context("the program printed no times")?;
        let times = times.lines().map(|line| line.parse().with_context(|| format!("`{line}` is no time")));
        Ok(Self { renderer: renderer.to_owned(), times: times.collect::<Result<_>>()? })
    }

    /// The milliseconds of the median frame, once the program has warmed up.
    pub fn frame_time(&self) -> Result<f64> {
        let warm = self.times.get(WARM_UP..).filter(|warm| !warm.is_empty());
        Ok(median(warm.context("the program printed too few times")?.iter().copied()))
    }
}

/// How many times as fast glbegin is as a rival. It is shown as three cells of a table: ratio, quartiles and target.
pub struct Speed {
    /// The median of the rounds' ratios.
    pub ratio: f64,
    quartiles: [f64; 2],
    target: f64,
}

impl Speed {
    /// Each round starts with glbegin's time and the rival's. A machine's speed drifts, so only times of one round are
    /// compared.
    pub fn of<const N: usize>(rounds: &[[f64; N]], target: f64) -> Self {
        let [low, ratio, high] = quartiles(rounds.iter().map(|round| round[1] / round[0]));
        Self { ratio, quartiles: [low, high], target }
    }

    /// Whether the ratio is below the target.
    pub fn is_missed(&self) -> bool {
        self.ratio < self.target
    }
}

impl fmt::Display for Speed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { ratio, quartiles: [low, high], target } = self;
        write!(out, "{ratio:.2} | {low:.2} to {high:.2} | {target}{}", if self.is_missed() { " (missed)" } else { "" })
    }
}
