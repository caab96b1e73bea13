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
mod options;
#[path = "../../../packaging.rs"]
mod packaging;
#[cfg(target_os = "linux")]
mod program;
#[cfg(target_os = "linux")]
mod run;
#[path = "../../settings/mod.rs"]
mod settings;
#[cfg(target_os = "linux")]
mod standby;
#[cfg(target_os = "linux")]
mod system;
#[cfg(target_os = "linux")]
mod verdict;
#[cfg(target_os = "linux")]
mod watch;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, Parser};
use glbegin::{Context, StringName, Tolerance, wgpu};

#[derive(Parser)]
#[command(version, about = "OpenGL up to 2.1 on Vulkan, Metal and DX12")]
enum Action {
    /// Run a program with glbegin as its OpenGL, and pass on its exit status
    Run(Box<Run>),
    /// Show the adapters, the one that is chosen, and what is missing if none works
    Info {
        /// Also show the settings that apply to this program, and where each comes from
        program: Option<PathBuf>,
    },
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
    /// Take the place of the system's libraries, even where its libglvnd could load glbegin
    #[arg(long)]
    direct: bool,
    /// Fail if the program ends without having made a context on glbegin
    #[arg(long)]
    strict: bool,
    /// Do not fail if the program, or one of its processes, draws on another OpenGL
    #[arg(long)]
    allow_other_gl: bool,
    /// End the program after this long, and fail with status 124. 0 is no limit [default: while a frame is awaited, 60
    /// seconds with no new frame]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
    #[command(flatten)]
    options: options::SettingOptions,
}

type Failure = Box<dyn std::error::Error>;

fn parse_seconds(text: &str) -> Result<Duration, Box<dyn std::error::Error + Send + Sync>> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn main() -> ExitCode {
    let outcome = match Action::parse() {
        Action::Run(run) => run.start(),
        Action::Info { program } => info(program.as_deref()),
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
        let name = info.name;
        let backend = info.backend;
        let kind = info.device_type;
        let address = info.device_pci_bus_id;
        println!("{}", format!("Adapter:  {name} ({backend:?}, {kind:?}, {driver}) {address}").trim_end());
    }
    let mut gl = Context::headless(1, 1)?;
    println!("Chosen:   {}", gl.get_string(StringName::Renderer)?);
    println!("Version:  {}", gl.get_string(StringName::Version)?);
    Ok(())
}

/// Returns whether the settings are sound.
fn describe_settings(program: &Path) -> Result<bool, Failure> {
    let found = if program.is_file() { Ok(program.to_owned()) } else { which::which(program) };
    let program = found.map_err(|_| format!("there is no program {}", program.display()))?.canonicalize()?;
    println!("Program:  {}", program.display());
    for file in settings::file::for_program(&program) {
        println!("File:     {}{}", file.path.display(), if file.path.exists() { "" } else { " (there is none)" });
    }
    let sources = settings::Sources::of_program(&program);
    for (key, (value, origin)) in &sources.origins {
        println!("Setting:  {key} = {}, from {origin}", value.display());
    }
    sources.problems.iter().for_each(|problem| println!("Problem:  {problem}"));
    Ok(sources.problems.is_empty())
}

fn info(program: Option<&Path>) -> Result<ExitCode, Failure> {
    let is_sound = program.map_or(Ok(true), describe_settings)?;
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
    Ok(if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(target_os = "linux")]
fn print_injection(folder: Option<PathBuf>) -> Result<ExitCode, Failure> {
    // With no device, the program would go on to another vendor's OpenGL.
    Context::headless(1, 1)?;
    injection::Injection::new(
        Default::default(),
        folder.as_deref().map_or(injection::Home::Cache, injection::Home::Given),
    )?
    .print()?;
    Ok(ExitCode::SUCCESS)
}

#[cfg(not(target_os = "linux"))]
impl Run {
    fn start(self) -> Result<ExitCode, Failure> {
        Err("`run` works on Linux; on Windows, put opengl32.dll beside the program".into())
    }
}
