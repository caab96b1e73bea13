//! The overlay's picture: some lines of figures, over a graph of frame times.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::statistics;
use crate::Statistics;
use crate::font;
use crate::gpu::Gpu;
use crate::texel::{Rgba8, Texels};

const MARGIN: usize = 4;
const LINES: usize = 4;
const LINE_HEIGHT: usize = font::SIDE + 3;
/// The graph has a column for each frame, and a row for each millisecond.
const GRAPH: [usize; 2] = [30 * font::SIDE, 40];
const WIDTH: usize = GRAPH[0] + 2 * MARGIN;
const HEIGHT: usize = LINES * LINE_HEIGHT + GRAPH[1] + 2 * MARGIN;
/// The figures are means over this long, so that they can be read.
const PERIOD: Duration = Duration::from_millis(500);

const BACKGROUND: Rgba8 = [16, 16, 24, 255];
const TEXT: Rgba8 = [235, 235, 235, 255];
const RULE: Rgba8 = [80, 80, 96, 255];

#[derive(Default)]
pub struct Overlay {
    last_frame: Option<Instant>,
    /// In milliseconds, from the oldest.
    times: VecDeque<f32>,
    /// When the period began, the totals at that time, and the frames since.
    period: Option<(Instant, Statistics, u64)>,
    lines: [String; LINES],
}

/// Green keeps up with 60 frames a second, and yellow with 30.
fn bar_color(milliseconds: f32) -> Rgba8 {
    match milliseconds {
        ..18.0 => [80, 200, 100, 255],
        ..35.0 => [230, 200, 70, 255],
        _ => [230, 80, 70, 255],
    }
}

impl Overlay {
    /// Counts a frame, and returns the picture to show over it.
    pub fn next_frame(&mut self, gpu: &Gpu) -> ([u32; 2], Texels) {
        let (now, totals) = (Instant::now(), statistics::totals());
        self.times.extend(self.last_frame.replace(now).map(|last| (now - last).as_secs_f32() * 1000.0));
        self.times.drain(..self.times.len().saturating_sub(GRAPH[0]));
        match &mut self.period {
            None => (self.period, self.lines[LINES - 1]) = (Some((now, totals, 0)), gpu.adapter().name),
            Some((start, before, frames)) => {
                *frames += 1;
                if now - *start >= PERIOD || self.lines[0].is_empty() {
                    let seconds = (now - *start).as_secs_f64() / *frames as f64;
                    let work = totals.zip(*before, u64::wrapping_sub);
                    let memory =
                        gpu.allocated_bytes().map(|bytes| format!(", {} MiB", bytes >> 20)).unwrap_or_default();
                    self.lines[0] = format!("{:.1} fps, {:.1} ms", seconds.recip(), seconds * 1000.0);
                    self.lines[1] =
                        format!("{} draws, merged to {}", work.unmerged_draws / *frames, work.draws / *frames);
                    self.lines[2] = format!("{} pipelines{memory}", totals.pipelines_created);
                    self.period = Some((now, totals, 0));
                }
            }
        }
        ([WIDTH as u32, HEIGHT as u32], self.draw().into())
    }

    fn draw(&self) -> Vec<Rgba8> {
        let mut pixels = vec![BACKGROUND; WIDTH * HEIGHT];
        let mut plot = |x: usize, y: usize, color| pixels[(MARGIN + y) * WIDTH + MARGIN + x] = color;
        for x in 0..GRAPH[0] {
            [17, 33].into_iter().for_each(|milliseconds| plot(x, milliseconds, RULE));
        }
        for (x, &time) in (GRAPH[0] - self.times.len()..).zip(&self.times) {
            (0..(time.ceil() as usize).min(GRAPH[1])).for_each(|y| plot(x, y, bar_color(time)));
        }
        for (number, line) in self.lines.iter().enumerate() {
            let top = GRAPH[1] + (LINES - number) * LINE_HEIGHT - 1;
            for (left, character) in (0..GRAPH[0]).step_by(font::SIDE).zip(line.chars()) {
                for (row, bits) in font::glyph(character).into_iter().enumerate() {
                    (0..font::SIDE).filter(|x| bits >> x & 1 == 1).for_each(|x| plot(left + x, top - row, TEXT));
                }
            }
        }
        pixels
    }
}
