//! `cargo xtask bench`: runs the program of xtask/bench on glbegin, Zink and llvmpipe in turn, and reports the medians.

mod chart;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use kit::picture::Picture;
use kit::timing::{FRAMES, Run, Speed, median};
use kit::workloads::{WORKLOADS, Workload};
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

/// The geometry of these workloads stays on the device, so ten times their size is to cost the CPU no more.
const RESIDENT: [&str; 3] = ["wireframe", "points", "outlined"];
/// Zink crashes on these, so their rival is llvmpipe.
const WITHOUT_ZINK: [&str; 1] = ["selection"];
/// The files of `xtask/bench`, but for the one that makes a context.
pub const SOURCES: [&str; 4] =
    ["xtask/bench/main.c", "xtask/bench/workloads.c", "xtask/bench/scenes.c", "xtask/bench/games.c"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Peer {
    Glbegin,
    Zink,
    Llvmpipe,
    /// These two are on the driver of xtask/bench/radeon.c, which draws nothing.
    RadeonGlbegin,
    RadeonZink,
}

struct Bench<'a> {
    sh: &'a Shell,
    folder: PathBuf,
    library: PathBuf,
    radeon: PathBuf,
}

/// Runs a program that prints its renderer, and then a time on each line.
fn run_on(peer: Peer, command: Cmd) -> Result<Run> {
    let run = Run::parse(&command.ignore_stderr().read()?)?;
    let name = format!("{peer:?}").trim_start_matches("Radeon").to_lowercase();
    ensure!(run.renderer.starts_with(&name), "the renderer of {peer:?} is {}", run.renderer);
    Ok(run)
}

impl Bench<'_> {
    fn picture(&self, peer: Peer) -> PathBuf {
        self.folder.join(format!("{peer:?}.rgb"))
    }

    fn command(&self, wrapper: &[&str], peer: Peer, workload: &str, frames: usize, scale: usize) -> Cmd<'_> {
        // That driver has no windows.
        let program = if matches!(peer, Peer::RadeonGlbegin | Peer::RadeonZink) { "egl" } else { "glx" };
        let program = self.folder.join(program);
        let numbers = [frames, scale].map(|n| n.to_string());
        let picture = self.picture(peer);
        self.on(peer, cmd!(self.sh, "env {wrapper...} {program} {workload} {numbers...} {picture}"))
    }

    fn on<'a>(&self, peer: Peer, command: Cmd<'a>) -> Cmd<'a> {
        let command = command.env("LIBGL_ALWAYS_SOFTWARE", "1");
        let radeon = [("VK_ICD_FILENAMES", self.radeon.as_os_str()), ("RADV_FORCE_FAMILY", "navi21".as_ref())];
        let zink = [("MESA_LOADER_DRIVER_OVERRIDE", "zink"), ("GALLIUM_DRIVER", "zink")];
        match peer {
            Peer::Glbegin => command.env("LD_LIBRARY_PATH", &self.library).env("WGPU_ADAPTER_NAME", "llvmpipe"),
            Peer::RadeonGlbegin => command.env("LD_LIBRARY_PATH", &self.library).envs(radeon),
            Peer::Zink => command.envs(zink),
            Peer::RadeonZink => command.envs(zink).envs(radeon).env("RADEON", "as-cpu"),
            Peer::Llvmpipe => command,
        }
    }

    fn run(&self, peer: Peer, workload: &str, frames: usize, scale: usize) -> Result<Run> {
        run_on(peer, self.command(&[], peer, workload, frames, scale))
    }

    /// Runs the cases in turn, and gives the median frame of each in each round.
    fn rounds<const N: usize>(&self, count: usize, workload: &str, cases: [(Peer, usize); N]) -> Result<Vec<[f64; N]>> {
        let mut rounds = vec![[0.0; N]; count];
        for (time, (peer, scale)) in rounds.iter_mut().flat_map(|round| round.iter_mut().zip(cases)) {
            *time = self.run(peer, workload, FRAMES, scale)?.frame_time()?;
        }
        Ok(rounds)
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
    fn on_lavapipe(&self, count: usize, workload: &Workload) -> Result<f64> {
        let Workload { name, lavapipe_target: target, .. } = *workload;
        let has_zink = !WITHOUT_ZINK.contains(&name);
        let rival = if has_zink { Peer::Zink } else { Peer::Llvmpipe };
        let rounds = self.rounds(count, name, [Peer::Glbegin, rival, Peer::Llvmpipe].map(|peer| (peer, 1)))?;
        let [ours, zink, llvmpipe] = [0, 1, 2].map(|peer| median(rounds.iter().map(|round| round[peer])));
        let [picture, reference] = [Peer::Glbegin, Peer::Llvmpipe].map(|peer| Picture::read(&self.picture(peer)));
        picture?.compare(&reference?, workload.tolerance()).with_context(|| format!("{name}, beside llvmpipe"))?;
        let speed = Speed::of(&rounds, target);
        let zink = if has_zink { format!("{zink:.1}") } else { String::new() };
        println!("| {name} | {ours:.1} | {zink} | {llvmpipe:.1} | {speed} |");
        Ok(speed.ratio)
    }

    /// Like [`Self::on_lavapipe`], for what a frame costs on the CPU, which is what bounds an old program on a GPU.
    fn on_radeon(&self, count: usize, workload: &str, scale: usize, target: f64) -> Result<f64> {
        let rival = if WITHOUT_ZINK.contains(&workload) { Peer::Llvmpipe } else { Peer::RadeonZink };
        let rounds = self.rounds(count, workload, [(Peer::RadeonGlbegin, scale), (rival, scale)])?;
        let [ours, theirs] = [0, 1].map(|peer| median(rounds.iter().map(|round| round[peer])));
        let size = if scale == 1 { String::new() } else { format!(", {scale} times the size") };
        let speed = Speed::of(&rounds, target);
        println!("| {workload}{size} | {ours:.3} | {theirs:.3} | {speed} |");
        Ok(speed.ratio)
    }

    /// What a frame's vertex shaders cost a GPU, as a multiple of what Zink's do. It takes each index for a run of the shader.
    fn vertex_cycles(&self, workload: &str) -> Result<f64> {
        let cycles = |peer, words| {
            // The driver's own culling would be counted in some shaders and not in others.
            let command = self.command(&[], peer, workload, 0, 1).env("RADEON", words).env("RADV_DEBUG", "nonggc");
            let log = command.ignore_stdout().read_stderr()?;
            let (_, count) = log.rsplit_once("vertex cycles: ").context("the driver counted no cycles")?;
            anyhow::Ok(count.trim().parse::<f64>()?)
        };
        Ok(cycles(Peer::RadeonGlbegin, "shaders")? / cycles(Peer::RadeonZink, "shaders,as-cpu")?)
    }

    /// MuJoCo's own renderer, on the scene of the example.
    fn mujoco(&self, count: usize) -> Result<()> {
        let python = system::mujoco(self.sh)?;
        let pictures = self.folder.join("mujoco.npz");
        let frames = FRAMES.to_string();
        let time = |peer| {
            let command =
                cmd!(self.sh, "{python} examples/mujoco_scene.py {pictures} {frames}").env("MUJOCO_GL", "osmesa");
            run_on(peer, self.on(peer, command))?.frame_time()
        };
        let rounds =
            (0..count).map(|_| Ok([time(Peer::Glbegin)?, time(Peer::Llvmpipe)?])).collect::<Result<Vec<_>>>()?;
        let [ours, llvmpipe] = [0, 1].map(|peer| median(rounds.iter().map(|round| round[peer])));
        println!("\nMuJoCo: {ours:.1} ms; llvmpipe {llvmpipe:.1} ms | {}", Speed::of(&rounds, 1.0));
        Ok(())
    }

    fn overheads(&self, rounds: usize) -> Result<()> {
        let first_pixel = |peer| Ok::<_, anyhow::Error>(self.run(peer, "one-quad", 0, 1)?.times[0]);
        let starts = (0..2 * rounds + 1)
            .map(|_| Ok((first_pixel(Peer::Glbegin)?, first_pixel(Peer::Zink)?)))
            .collect::<Result<(Vec<_>, Vec<_>)>>()?;
        println!("\nFirst pixel: {:.0} ms; Zink {:.0} ms", median(starts.0), median(starts.1));
        for workload in ["sprites", "cubes"] {
            let rounds = self.rounds(rounds, workload, [(Peer::Glbegin, 1), (Peer::Glbegin, 10)])?;
            let factor = median(rounds.iter().map(|[once, tenfold]| tenfold / once));
            println!("Ten times the {workload}: {factor:.1} times as long");
        }
        for workload in ["buffers", "points", "outlined", "wireframe"] {
            println!("Vertex cycles of {workload}: {:.0} times Zink's", self.vertex_cycles(workload)?);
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
        radeon: system::vulkan_driver(sh, "radeon", "xtask/bench/radeon.c")?,
    };
    for (system, library) in [("glx", "-lX11"), ("egl", "-lEGL")] {
        let program = bench.folder.join(system);
        cmd!(sh, "cc -O2 -Wall -Werror {SOURCES...} xtask/bench/{system}.c -o {program} -lGL {library} -lm").run()?;
    }
    let _display = system::Display::start(sh)?;

    let is_wanted = |name: &str| name.contains(options.filter.as_deref().unwrap_or_default());
    let wanted = WORKLOADS.iter().filter(|workload| is_wanted(workload.name));
    let count = options.rounds.get();
    let (mut on_lavapipe, mut on_radeon) = (Vec::new(), Vec::new());
    println!("\n| On lavapipe | glbegin, ms | Zink, ms | llvmpipe, ms | Times Zink's speed | Quartiles | Target |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for workload in wanted.clone() {
        let ratio = bench.on_lavapipe(count, workload)?;
        on_lavapipe.push(Bar { name: workload.name, ratio, target: workload.lavapipe_target });
    }
    println!("\n| On AMD's driver | glbegin, ms | Zink, ms | Times Zink's speed | Quartiles | Target |");
    println!("|---|--:|--:|--:|--:|--:|");
    for &Workload { name, radeon_target: target, .. } in wanted {
        on_radeon.push(Bar { name, ratio: bench.on_radeon(count, name, 1, target)?, target });
        if RESIDENT.contains(&name) {
            bench.on_radeon(count, name, 10, target)?;
        }
    }
    if is_wanted("mujoco") {
        bench.mujoco(count)?;
    }
    if options.chart {
        let groups = [("on AMD's driver with no card", &on_radeon[..]), ("on lavapipe", &on_lavapipe[..])];
        sh.write_file("docs/performance.svg", chart::draw(&groups)?)?;
    }
    if options.filter.is_none() { bench.overheads(count) } else { Ok(()) }
}
