//! `cargo xtask bench`: runs the program of xtask/bench on glbegin, Zink and llvmpipe in turn, and reports the medians.

mod chart;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use xshell::{Cmd, Shell, cmd};

use self::chart::Bar;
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

/// Each workload, with the multiple of its rival's speed that it aims for: on lavapipe, and where draws take no time.
const WORKLOADS: [(&str, f64, Option<f64>); 26] = [
    ("sprites", 8.0, None),
    ("cubes", 4.0, None),
    ("listed-cubes", 6.0, None),
    ("texture-binds", 8.0, None),
    ("text", 3.0, None),
    ("widgets", 1.5, None),
    ("strips", 1.0, None),
    ("tiny-quads", 0.9, None),
    ("full-screen", 0.9, None),
    ("arrays", 0.9, None),
    ("buffers", 0.9, None),
    ("materials", 0.9, None),
    ("texture-updates", 0.9, None),
    ("shaded-cubes", 4.0, None),
    ("uniforms", 0.9, None),
    ("wireframe", 0.5, Some(0.72)),
    ("points", 0.5, Some(0.72)),
    ("outlined", 0.8, Some(0.72)),
    ("molecule", 1.3, Some(2.0)),
    ("graph", 1.3, Some(1.5)),
    ("selection", 5.0, Some(5.0)),
    ("map", 2.5, Some(4.0)),
    ("patches", 1.5, Some(1.5)),
    ("panel", 3.0, Some(5.0)),
    ("chart", 1.3, Some(3.0)),
    ("video", 0.9, Some(1.0)),
];
/// These stay on the device, so ten times their size is to cost the CPU no more.
const RESIDENT: [&str; 3] = ["wireframe", "points", "outlined"];
/// Zink crashes on these, so their rival is llvmpipe.
const WITHOUT_ZINK: [&str; 1] = ["selection"];
/// These have smooth lines, whose coverage each implementation approximates in its own way.
const SMOOTH: [&str; 1] = ["chart"];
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

/// How many times as fast we are as a rival.
struct Speed {
    ratio: f64,
    quartiles: [f64; 2],
    target: f64,
}

impl Speed {
    /// Each round starts with our time and the rival's.
    fn of<const N: usize>(rounds: &[[f64; N]], target: f64) -> Self {
        let [low, ratio, high] = quartiles(rounds.iter().map(|round| round[1] / round[0]));
        Self { ratio, quartiles: [low, high], target }
    }
}

impl std::fmt::Display for Speed {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { ratio, quartiles: [low, high], target } = self;
        write!(out, "{ratio:.2} | {low:.2} to {high:.2} | {target}{}", if ratio < target { " (missed)" } else { "" })
    }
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
    fn difference(&self, tolerance: u8) -> Result<f64> {
        let [ours, theirs] = [Peer::Glbegin, Peer::Llvmpipe].map(|peer| self.sh.read_binary_file(self.picture(peer)));
        let (ours, theirs) = (ours?, theirs?);
        let (ours, theirs): (&[[u8; 3]], &[[u8; 3]]) = (ours.as_chunks().0, theirs.as_chunks().0);
        ensure!(theirs.iter().any(|pixel| *pixel != theirs[0]), "the picture is blank");
        let has_like = |pixel: [u8; 3], other: &[[u8; 3]], at: usize| {
            let mut around = [0, WIDTH, 2 * WIDTH]
                .into_iter()
                .flat_map(|row| (row..row + 3).filter_map(|step| other.get((at + step).checked_sub(WIDTH + 1)?)));
            around.any(|near| near.iter().zip(pixel).all(|(a, b)| a.abs_diff(b) <= tolerance))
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

    /// Prints a row, and checks the picture. Returns the multiple of the rival's speed.
    fn on_lavapipe(&self, count: usize, workload: &str, target: f64) -> Result<f64> {
        let has_zink = !WITHOUT_ZINK.contains(&workload);
        let rival = if has_zink { Peer::Zink } else { Peer::Llvmpipe };
        let rounds = self.rounds(count, workload, [Peer::Glbegin, rival, Peer::Llvmpipe].map(|peer| (peer, 1)))?;
        let [ours, zink, llvmpipe] = [0, 1, 2].map(|peer| median(rounds.iter().map(|round| round[peer])));
        let difference = self.difference(if SMOOTH.contains(&workload) { 24 } else { 12 })?;
        ensure!(difference <= 0.01, "{:.1}% of the picture of {workload} differs from llvmpipe's", 100.0 * difference);
        let (speed, zink) = (Speed::of(&rounds, target), if has_zink { format!("{zink:.1}") } else { String::new() });
        println!("| {workload} | {ours:.1} | {zink} | {llvmpipe:.1} | {speed} |");
        Ok(speed.ratio)
    }

    /// The same for what a frame costs on the CPU, which is what bounds an old program on a GPU.
    fn on_idle_device(&self, count: usize, workload: &str, scale: usize, target: f64) -> Result<f64> {
        let rival = if WITHOUT_ZINK.contains(&workload) { Peer::Llvmpipe } else { Peer::IdleZink };
        let rounds = self.rounds(count, workload, [(Peer::IdleGlbegin, scale), (rival, scale)])?;
        let [ours, theirs] = [0, 1].map(|peer| median(rounds.iter().map(|round| round[peer])));
        let size = if scale == 1 { String::new() } else { format!(", {scale} times the size") };
        let speed = Speed::of(&rounds, target);
        println!("| {workload}{size} | {ours:.2} | {theirs:.2} | {speed} |");
        Ok(speed.ratio)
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
        println!("\nMuJoCo: {ours:.1} ms; llvmpipe {llvmpipe:.1} ms | {}", Speed::of(&rounds, 1.0));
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
    let (program, sources) =
        (bench.folder.join("workloads"), ["main", "workloads", "scenes"].map(|name| format!("xtask/bench/{name}.c")));
    cmd!(sh, "cc -O2 -Wall -Werror {sources...} -o {program} -lGL -lX11 -lm").run()?;
    let _display = system::Display::start(sh)?;

    let is_wanted = |name: &str| name.contains(options.filter.as_deref().unwrap_or_default());
    let (wanted, count) = (WORKLOADS.into_iter().filter(|(name, ..)| is_wanted(name)), options.rounds.get());
    let (mut on_lavapipe, mut on_idle_device) = (Vec::new(), Vec::new());
    println!("\n| On lavapipe | glbegin, ms | Zink, ms | llvmpipe, ms | Times Zink's speed | Quartiles | Target |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (name, target, _) in wanted.clone() {
        on_lavapipe.push(Bar { name, ratio: bench.on_lavapipe(count, name, target)?, target });
    }
    println!("\n| On the idle device | glbegin, ms | Zink, ms | Times Zink's speed | Quartiles | Target |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, target) in wanted.filter_map(|(name, _, target)| Some((name, target?))) {
        on_idle_device.push(Bar { name, ratio: bench.on_idle_device(count, name, 1, target)?, target });
        if RESIDENT.contains(&name) {
            bench.on_idle_device(count, name, 10, target)?;
        }
    }
    if is_wanted("mujoco") {
        bench.mujoco(count)?;
    }
    if options.chart {
        let groups = [("on the idle stand-in for a GPU", &on_idle_device[..]), ("on lavapipe", &on_lavapipe[..])];
        sh.write_file("docs/performance.svg", chart::draw(&groups)?)?;
    }
    if options.filter.is_none() { bench.overheads(count) } else { Ok(()) }
}
