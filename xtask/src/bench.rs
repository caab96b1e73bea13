//! `cargo xtask bench`: runs xtask/bench/workloads.c on glbegin, Zink and llvmpipe in turn, and reports the medians.

use std::fmt::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::system::{self, Need};

#[derive(clap::Args)]
pub struct Options {
    /// Only the workloads whose name contains this
    filter: Option<String>,
    /// How many times each implementation takes its turn
    #[arg(long, default_value = "5")]
    rounds: NonZeroUsize,
    /// Also write the chart, docs/performance.svg
    #[arg(long)]
    chart: bool,
}

/// Each workload, with the multiple of Zink's speed that it aims for.
const WORKLOADS: [(&str, f64); 18] = [
    ("sprites", 8.0),
    ("cubes", 4.0),
    ("listed-cubes", 6.0),
    ("texture-binds", 8.0),
    ("text", 3.0),
    ("widgets", 1.5),
    ("strips", 1.0),
    ("tiny-quads", 0.9),
    ("full-screen", 0.9),
    ("arrays", 0.9),
    ("buffers", 0.9),
    ("materials", 0.9),
    ("texture-updates", 0.9),
    ("wireframe", 0.5),
    ("points", 0.5),
    ("outlined", 0.8),
    ("shaded-cubes", 4.0),
    ("uniforms", 0.9),
];
/// Those that stay on the device, with their aim where draws take no time, at one and at ten times their size.
const RESIDENT: [(&str, f64); 3] = [("wireframe", 0.72), ("points", 0.72), ("outlined", 0.72)];
const FRAMES: usize = 20;
/// The frames that pay for compiling shaders and growing buffers.
const WARM_UP: usize = 4;
const WIDTH: usize = 640;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Peer {
    Glbegin,
    Zink,
    Llvmpipe,
    /// These two are on the stand-in driver, whose draws take no time.
    IdleGlbegin,
    IdleZink,
}

struct Bench<'a> {
    sh: &'a Shell,
    folder: PathBuf,
    library: PathBuf,
    stand_in: PathBuf,
}

/// The lower quartile, the median and the upper quartile.
fn quartiles(values: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarters| values[values.len() * quarters / 4])
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quartiles(values)[1]
}

/// Runs a program that prints its renderer, and then a time on each line.
fn read_times(command: Cmd, peer: Peer) -> Result<Vec<f64>> {
    let output = command.ignore_stderr().read()?;
    let (renderer, times) = output.split_once('\n').context("the program printed no times")?;
    let name = format!("{peer:?}").trim_start_matches("Idle").to_lowercase();
    ensure!(renderer.starts_with(&name), "the renderer of {peer:?} is {renderer}");
    Ok(times.lines().map(str::parse).collect::<Result<_, _>>()?)
}

impl Bench<'_> {
    fn picture(&self, peer: Peer) -> PathBuf {
        self.folder.join(format!("{peer:?}.rgb"))
    }

    fn command(&self, wrapper: &[&str], peer: Peer, workload: &str, frames: usize, scale: usize) -> Cmd<'_> {
        let (program, numbers, picture) =
            (self.folder.join("workloads"), [frames, scale].map(|n| n.to_string()), self.picture(peer));
        self.on(peer, cmd!(self.sh, "env {wrapper...} {program} {workload} {numbers...} {picture}"))
    }

    fn on<'a>(&self, peer: Peer, command: Cmd<'a>) -> Cmd<'a> {
        let command = command.env("LIBGL_ALWAYS_SOFTWARE", "1");
        let command = match peer {
            // Zink refuses a device that says it is a GPU, once it has been told to use software.
            Peer::IdleGlbegin => command.env("VK_ICD_FILENAMES", &self.stand_in).env("DRIVER_TRAITS", "idle,discrete"),
            Peer::IdleZink => command.env("VK_ICD_FILENAMES", &self.stand_in).env("DRIVER_TRAITS", "idle"),
            _ => command,
        };
        match peer {
            Peer::Glbegin | Peer::IdleGlbegin => {
                command.env("LD_LIBRARY_PATH", &self.library).env("WGPU_ADAPTER_NAME", "llvmpipe")
            }
            Peer::Zink | Peer::IdleZink => {
                command.env("MESA_LOADER_DRIVER_OVERRIDE", "zink").env("GALLIUM_DRIVER", "zink")
            }
            Peer::Llvmpipe => command,
        }
    }

    /// The milliseconds to the first pixel, and then those of each frame.
    fn times(&self, peer: Peer, workload: &str, frames: usize, scale: usize) -> Result<Vec<f64>> {
        read_times(self.command(&[], peer, workload, frames, scale), peer)
    }

    /// Runs the cases in turn, and gives the median frame of each in each round. A machine's speed drifts, so only
    /// times of one round are compared.
    fn rounds<const N: usize>(&self, count: usize, workload: &str, cases: [(Peer, usize); N]) -> Result<Vec<[f64; N]>> {
        let mut rounds = vec![[0.0; N]; count];
        for (time, (peer, scale)) in rounds.iter_mut().flat_map(|round| round.iter_mut().zip(cases)) {
            *time = median(self.times(peer, workload, FRAMES, scale)?.split_off(WARM_UP));
        }
        Ok(rounds)
    }

    /// The share of our picture's pixels that have no like pixel within one step in llvmpipe's, or the other way round.
    fn difference(&self) -> Result<f64> {
        let [ours, theirs] = [Peer::Glbegin, Peer::Llvmpipe].map(|peer| self.sh.read_binary_file(self.picture(peer)));
        let (ours, theirs) = (ours?, theirs?);
        let (ours, theirs): (&[[u8; 3]], &[[u8; 3]]) = (ours.as_chunks().0, theirs.as_chunks().0);
        ensure!(theirs.iter().any(|pixel| *pixel != theirs[0]), "the picture is blank");
        let has_like = |pixel: [u8; 3], other: &[[u8; 3]], at: usize| {
            let mut around = [0, WIDTH, 2 * WIDTH]
                .into_iter()
                .flat_map(|row| (row..row + 3).filter_map(|step| other.get((at + step).checked_sub(WIDTH + 1)?)));
            around.any(|near| near.iter().zip(pixel).all(|(a, b)| a.abs_diff(b) <= 12))
        };
        let unlike = (0..ours.len()).filter(|&at| !has_like(ours[at], theirs, at) || !has_like(theirs[at], ours, at));
        Ok(unlike.count() as f64 / ours.len() as f64)
    }

    /// The instructions in one call of glVertex3f with a normal and a colour, counted by callgrind.
    fn vertex_instructions(&self) -> Result<f64> {
        let out = format!("--callgrind-out-file={}", self.folder.join("callgrind.out").display());
        let wrapper = ["valgrind", "--tool=callgrind", "--toggle-collect=glVertex3f", &out];
        let log = self.command(&wrapper, Peer::Glbegin, "cubes", 0, 1).ignore_stdout().read_stderr()?;
        let collected = log
            .rsplit_once("Collected : ")
            .and_then(|(_, rest)| rest.lines().next())
            .context("callgrind gave no count")?;
        // Two frames of 3,000 cubes, and the cube that goes into a list.
        Ok(collected.parse::<f64>()? / (6001.0 * 24.0))
    }

    /// What a frame costs on the CPU, which is what bounds an old program on a GPU.
    fn on_idle_device(&self, count: usize, is_wanted: impl Fn(&str) -> bool) -> Result<()> {
        println!(
            "\n| On the idle device | glbegin, ms | Zink, ms | Times Zink's speed | Target |\n|---|--:|--:|--:|--:|"
        );
        for (workload, target) in RESIDENT.into_iter().filter(|(name, _)| is_wanted(name)) {
            for (scale, size) in [(1, ""), (10, ", ten times the size")] {
                let rounds = self.rounds(count, workload, [(Peer::IdleGlbegin, scale), (Peer::IdleZink, scale)])?;
                let [ours, zink] = [0, 1].map(|peer| median(rounds.iter().map(|round| round[peer])));
                let ratio = median(rounds.iter().map(|[ours, zink]| zink / ours));
                let miss = if ratio < target { " (missed)" } else { "" };
                println!("| {workload}{size} | {ours:.2} | {zink:.2} | {ratio:.2} | {target}{miss} |");
            }
        }
        Ok(())
    }

    /// MuJoCo's own renderer, on the scene of the example.
    fn mujoco(&self, count: usize) -> Result<()> {
        let (python, pictures, frames) = (system::mujoco(self.sh)?, self.folder.join("mujoco.npz"), FRAMES.to_string());
        let time = |peer| {
            let command =
                cmd!(self.sh, "{python} examples/mujoco_scene.py {pictures} {frames}").env("MUJOCO_GL", "osmesa");
            Ok::<_, anyhow::Error>(median(read_times(self.on(peer, command), peer)?.split_off(WARM_UP)))
        };
        let rounds =
            (0..count).map(|_| Ok([time(Peer::Glbegin)?, time(Peer::Llvmpipe)?])).collect::<Result<Vec<_>>>()?;
        let [ours, llvmpipe] = [0, 1].map(|peer| median(rounds.iter().map(|round| round[peer])));
        let [low, ratio, high] = quartiles(rounds.iter().map(|[ours, llvmpipe]| llvmpipe / ours));
        let miss = if ratio < 1.0 { " (missed)" } else { "" };
        println!("\nMuJoCo: {ours:.1} ms; llvmpipe {llvmpipe:.1} ms");
        println!("{ratio:.2} times its speed ({low:.2} to {high:.2}), with a target of 1{miss}");
        Ok(())
    }

    fn overheads(&self, rounds: usize) -> Result<()> {
        let first_pixel = |peer| Ok::<_, anyhow::Error>(self.times(peer, "one-quad", 0, 1)?[0]);
        let starts = (0..2 * rounds + 1)
            .map(|_| Ok((first_pixel(Peer::Glbegin)?, first_pixel(Peer::Zink)?)))
            .collect::<Result<(Vec<_>, Vec<_>)>>()?;
        println!("\nFirst pixel: {:.0} ms; Zink {:.0} ms", median(starts.0), median(starts.1));
        for workload in ["sprites", "cubes"] {
            let rounds = self.rounds(rounds, workload, [(Peer::Glbegin, 1), (Peer::Glbegin, 10)])?;
            let factor = median(rounds.iter().map(|[once, tenfold]| tenfold / once));
            println!("Ten times the {workload}: {factor:.1} times as long");
        }
        println!("glVertex3f: {:.1} instructions", self.vertex_instructions()?);
        Ok(())
    }
}

pub fn run(sh: &Shell, options: &Options) -> Result<()> {
    system::provide(sh, &[Need::Device, Need::Xvfb, Need::Peers])?;
    let bench = Bench {
        sh,
        folder: sh.create_dir(crate::dist::target_dir(sh).join("bench"))?,
        library: crate::dist::build(sh)?.join("lib"),
        stand_in: system::stand_in(sh)?,
    };
    let program = bench.folder.join("workloads");
    cmd!(sh, "cc -O2 -Wall -Werror xtask/bench/workloads.c -o {program} -lGL -lX11 -lm").run()?;
    let _display = system::Display::start(sh)?;

    println!("\n| Workload | glbegin, ms | Zink, ms | llvmpipe, ms | Times Zink's speed | Quartiles | Target |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut ratios = Vec::new();
    let is_wanted = |name: &str| name.contains(options.filter.as_deref().unwrap_or_default());
    for (workload, target) in WORKLOADS.into_iter().filter(|(name, _)| is_wanted(name)) {
        let cases = [Peer::Glbegin, Peer::Zink, Peer::Llvmpipe].map(|peer| (peer, 1));
        let rounds = bench.rounds(options.rounds.get(), workload, cases)?;
        let [ours, zink, llvmpipe] = [0, 1, 2].map(|peer| median(rounds.iter().map(|round| round[peer])));
        let [low, ratio, high] = quartiles(rounds.iter().map(|[ours, zink, _]| zink / ours));
        let difference = bench.difference()?;
        ensure!(difference <= 0.01, "{:.1}% of the picture of {workload} differs from llvmpipe's", 100.0 * difference);
        let miss = if ratio < target { " (missed)" } else { "" };
        let times = format!("{ours:.1} | {zink:.1} | {llvmpipe:.1}");
        println!("| {workload} | {times} | {ratio:.2} | {low:.2} to {high:.2} | {target}{miss} |");
        ratios.push((workload, ratio, target));
    }
    bench.on_idle_device(options.rounds.get(), is_wanted)?;
    if is_wanted("mujoco") {
        bench.mujoco(options.rounds.get())?;
    }
    if options.chart {
        sh.write_file("docs/performance.svg", chart(&ratios)?)?;
    }
    if options.filter.is_none() { bench.overheads(options.rounds.get()) } else { Ok(()) }
}

/// A bar for each workload's ratio, with a tick at its target and a line at Zink's speed.
fn chart(ratios: &[(&str, f64, f64)]) -> Result<String> {
    let (left, height) = (120.0, 24 * ratios.len() + 40);
    let unit = 440.0 / ratios.iter().map(|&(_, ratio, target)| ratio.max(target)).fold(1.0, f64::max);
    let mut svg = format!(
        "<!-- Generated by `cargo xtask bench`. -->\n\
         <svg xmlns='http://www.w3.org/2000/svg' width='640' height='{height}' font-family='sans-serif' font-size='13'>\n\
         <rect width='640' height='{height}' fill='white'/>\n\
         <text x='{left}' y='18'>Times Zink's speed on lavapipe (grey line: Zink; red tick: target)</text>\n"
    );
    for (row, &(name, ratio, target)) in ratios.iter().enumerate() {
        let (y, width, tick) = (30 + 24 * row, ratio * unit, left + target * unit);
        writeln!(svg, "<text x='112' y='{}' text-anchor='end'>{name}</text>", y + 14)?;
        writeln!(svg, "<rect x='{left}' y='{y}' width='{width:.0}' height='18' fill='#3b7dd8'/>")?;
        writeln!(svg, "<path d='M{tick:.0} {y}v18' stroke='#d83b3b' stroke-width='2'/>")?;
        writeln!(svg, "<text x='{:.0}' y='{}'>{ratio:.1}</text>", tick.max(left + width) + 6.0, y + 14)?;
    }
    writeln!(svg, "<path d='M{:.0} 26V{height}' stroke='grey'/>\n</svg>", left + unit)?;
    Ok(svg)
}
