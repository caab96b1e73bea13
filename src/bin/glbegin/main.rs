//! The `glbegin` command: runs programs on the library, says what it would draw with, and checks that.

#[cfg(target_os = "linux")]
mod cache;
mod check;
#[cfg(target_os = "linux")]
mod event_log;
#[cfg(target_os = "linux")]
#[path = "../../events.rs"]
mod events;
#[cfg(target_os = "linux")]
mod injection;
#[cfg(target_os = "linux")]
mod library;
#[cfg(target_os = "linux")]
mod monitor;
#[path = "../../../packaging.rs"]
mod packaging;
#[cfg(target_os = "linux")]
mod program;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod verdict;
#[cfg(target_os = "linux")]
mod watch;

use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::BoolishValueParser;
use clap::{Args, Parser};
use glbegin::{Context, StringName, wgpu};

#[derive(Parser)]
#[command(version, about = "OpenGL up to 2.1 on Vulkan, Metal and DX12")]
enum Action {
    /// Run a program with glbegin as its OpenGL, and pass on its exit status
    Run(Run),
    /// Show the adapters, the one that is chosen, and what is missing if none works
    Info,
    /// Draw small scenes on the chosen adapter, and hold them against the specification
    Check,
    /// What `check` starts, to draw the scenes from this one on
    #[command(hide = true)]
    Scenes { first: usize },
    /// What the Python module asks, to lead its own process to the library
    #[cfg(target_os = "linux")]
    #[command(hide = true)]
    Route {
        /// Where to put the library, in place of the cache
        folder: Option<PathBuf>,
    },
    /// What `run` starts, to become the program
    #[cfg(target_os = "linux")]
    #[command(hide = true)]
    Become {
        #[arg(required = true, last = true)]
        command: Vec<OsString>,
    },
}

#[derive(Args)]
struct Run {
    /// Save a frame as a PNG file, and then end the program with status 0
    #[arg(long, env = "GLBEGIN_SCREENSHOT", value_name = "FILE")]
    screenshot: Option<PathBuf>,
    /// The frame to save, counted from 1
    #[arg(long, env = "GLBEGIN_FRAME", value_name = "N", requires = "screenshot")]
    frame: Option<NonZeroU64>,
    /// Print counts of frames and draws when the program ends
    #[arg(long, env = "GLBEGIN_STATS", value_parser = BoolishValueParser::new())]
    stats: bool,
    /// How much to log: `warn` shows each GL error with its reason
    #[arg(long, env = "GLBEGIN_LOG", value_name = "LEVEL", ignore_case = true)]
    #[arg(value_parser = ["off", "error", "warn", "info", "debug", "trace"])]
    log: Option<String>,
    /// Treat GL_CLAMP as GL_CLAMP_TO_EDGE, which removes the seams from many games' skies
    #[arg(long, env = "GLBEGIN_CLAMP_TO_EDGE", value_parser = BoolishValueParser::new())]
    clamp_to_edge: bool,
    /// Show the program an older OpenGL, with only the extensions of its time
    #[arg(long, env = "GLBEGIN_VERSION", value_name = "VERSION")]
    #[arg(value_parser = ["1.1", "1.2", "1.3", "1.4", "1.5", "2.0", "2.1"])]
    gl_version: Option<String>,
    /// Shorten the extension string, for a game that copies it to a small buffer
    #[arg(long, env = "GLBEGIN_EXTENSIONS_LENGTH", value_name = "BYTES")]
    extensions_length: Option<usize>,
    /// Show a frame at most every N refreshes, whatever the program asks for. 0 runs it unpaced
    #[arg(long, env = "GLBEGIN_SWAP_INTERVAL", value_name = "N")]
    swap_interval: Option<u32>,
    /// Take the place of the system's libraries, even where its libglvnd could load glbegin
    #[arg(long)]
    direct: bool,
    /// Fail if the program ends without having made a context on glbegin
    #[arg(long)]
    strict: bool,
    /// Do not fail if the program, or one of its processes, draws on another OpenGL
    #[arg(long)]
    allow_other_gl: bool,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    let outcome = match Action::parse() {
        Action::Run(run) => run.start(),
        Action::Info => info(),
        Action::Check => check::run(),
        Action::Scenes { first } => check::draw_from(first),
        #[cfg(target_os = "linux")]
        Action::Route { folder } => print_injection(folder),
        #[cfg(target_os = "linux")]
        Action::Become { command } => Err(program::take_place(&command)),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("glbegin: {error}");
        ExitCode::FAILURE
    })
}

fn describe_device() -> Result<(), Failure> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    for adapter in pollster::block_on(instance.enumerate_adapters(wgpu::Backends::PRIMARY)) {
        let info = adapter.get_info();
        let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
        let (name, backend, kind, address) = (info.name, info.backend, info.device_type, info.device_pci_bus_id);
        println!("{}", format!("Adapter:  {name} ({backend:?}, {kind:?}, {driver}) {address}").trim_end());
    }
    let mut gl = Context::headless(1, 1)?;
    println!("Chosen:   {}", gl.get_string(StringName::Renderer)?);
    println!("Version:  {}", gl.get_string(StringName::Version)?);
    Ok(())
}

fn info() -> Result<ExitCode, Failure> {
    describe_device()?;
    #[cfg(target_os = "linux")]
    println!(
        "Library:  {}",
        library::folder().map_or_else(|error| error.to_string(), |folder| folder.display().to_string())
    );
    #[cfg(target_os = "linux")]
    if let (folder, true) = library::place_32()? {
        println!("32 bits:  {}", folder.display());
    }
    Ok(ExitCode::SUCCESS)
}

#[cfg(target_os = "linux")]
fn print_injection(folder: Option<PathBuf>) -> Result<ExitCode, Failure> {
    // With no device, the program would go on to another vendor's OpenGL.
    Context::headless(1, 1)?;
    injection::Injection::new(false, false, folder.as_deref().map_or(injection::Home::Cache, injection::Home::Given))?
        .print()?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(target_os = "linux")]
impl Run {
    fn start(self) -> Result<ExitCode, Failure> {
        let program = program::Program::find(&self.command[0])?;
        let injection = injection::Injection::new(program.links_osmesa, self.direct, injection::Home::Anywhere)?;
        let demands = verdict::Demands {
            needs_context: self.strict,
            allows_other_gl: self.allow_other_gl,
            screenshot: self.screenshot.as_ref().map(|_| self.frame.map_or(1, u64::from)),
        };
        // The program may change its directory before it shows the frame.
        let screenshot = self.screenshot.map(std::path::absolute).transpose()?;
        let switch = |on: bool| Some(u8::from(on).to_string().into());
        let settings: [(&str, Option<OsString>); 8] = [
            ("GLBEGIN_SCREENSHOT", screenshot.map(OsString::from)),
            ("GLBEGIN_FRAME", self.frame.map(|frame| frame.to_string().into())),
            ("GLBEGIN_STATS", switch(self.stats)),
            ("GLBEGIN_LOG", self.log.map(OsString::from)),
            ("GLBEGIN_CLAMP_TO_EDGE", switch(self.clamp_to_edge)),
            ("GLBEGIN_VERSION", self.gl_version.map(OsString::from)),
            ("GLBEGIN_EXTENSIONS_LENGTH", self.extensions_length.map(|length| length.to_string().into())),
            ("GLBEGIN_SWAP_INTERVAL", self.swap_interval.map(|interval| interval.to_string().into())),
        ];
        let mut command = program.command(&self.command)?;
        command
            .envs(settings.into_iter().filter_map(|(name, value)| Some((name, value?))))
            .envs(injection.variables.clone());

        let (mut monitor, mut log) = (monitor::Monitor::new(&injection.folders[0].path), event_log::EventLog::new()?);
        let status = watch::run(command, &mut monitor, &mut log)?;
        let (name, findings) = (&self.command[0], monitor.findings);
        let has_met_demands = verdict::Ending { name, program: &program, status, log, findings }.judge(&demands);
        // Ending by a signal would leave a temporary folder behind.
        drop(injection);
        Ok(if status.success() && !has_met_demands { ExitCode::FAILURE } else { watch::pass_on(status) })
    }
}

#[cfg(not(target_os = "linux"))]
impl Run {
    fn start(self) -> Result<ExitCode, Failure> {
        Err("`run` works on Linux; on Windows, put opengl32.dll beside the program".into())
    }
}
