//! The `glbegin` command: runs programs on the library, and says what it would draw with.

#[path = "../../packaging.rs"]
mod packaging;

use std::ffi::OsString;
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use clap::builder::BoolishValueParser;
use clap::{Args, Parser};
use glbegin::{Context, StringName, wgpu};

#[derive(Parser)]
#[command(version, about = "OpenGL 1.x on Vulkan, Metal and DX12")]
enum Action {
    /// Run a program with glbegin as its OpenGL, and pass on its exit status
    Run(Run),
    /// Show the adapters, the one that is chosen, and what is missing if none works
    Info,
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
    /// Shorten the extension string, for a game that copies it to a small buffer
    #[arg(long, env = "GLBEGIN_EXTENSIONS_LENGTH", value_name = "BYTES")]
    extensions_length: Option<usize>,
    /// The program and its arguments
    #[arg(required = true, trailing_var_arg = true, value_name = "PROGRAM")]
    command: Vec<OsString>,
}

type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    let outcome = match Action::parse() {
        Action::Run(run) => run.start(),
        Action::Info => info(),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("glbegin: {error}");
        ExitCode::FAILURE
    })
}

fn info() -> Result<ExitCode, Failure> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    for adapter in pollster::block_on(instance.enumerate_adapters(wgpu::Backends::PRIMARY)) {
        let info = adapter.get_info();
        println!("Adapter:  {} ({:?}, {:?}, {})", info.name, info.backend, info.device_type, info.driver_info);
    }
    let mut gl = Context::headless(1, 1)?;
    println!("Chosen:   {}", gl.get_string(StringName::Renderer)?);
    println!("Version:  {}", gl.get_string(StringName::Version)?);
    println!("Library:  {}", library().map_or_else(|error| error.to_string(), |folder| folder.display().to_string()));
    Ok(ExitCode::SUCCESS)
}

/// The folder that holds the library under the names that programs look for.
fn library() -> Result<PathBuf, Failure> {
    if !cfg!(target_os = "linux") {
        return Err("`run` works on Linux; on Windows, put opengl32.dll beside the program".into());
    }
    let command = std::env::current_exe()?;
    let beside = command
        .ancestors()
        .nth(2)
        .map(|prefix| prefix.join("lib"))
        .filter(|folder| folder.join(packaging::FILE).exists());
    beside.map_or_else(embedded::unpack, Ok)
}

/// The copy of the library that `cargo install` leaves inside the command, since it installs nothing else.
mod embedded {
    use std::hash::{Hash, Hasher};
    use std::path::PathBuf;

    use crate::packaging::{FILE, NAMES};

    const LIBRARY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library"));

    /// Writes it to the user's cache, unless a whole copy is there already.
    pub fn unpack() -> Result<PathBuf, super::Failure> {
        if LIBRARY.is_empty() {
            return Err("this command was built without its library, and there is none in ../lib".into());
        }
        let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let cache = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
        let mut hasher = std::hash::DefaultHasher::new();
        LIBRARY.hash(&mut hasher);
        let folder = cache
            .ok_or("set XDG_CACHE_HOME to a folder for the library")?
            .join(format!("glbegin/{:016x}", hasher.finish()));
        let is_linked = |name| std::fs::read_link(folder.join(name)).is_ok_and(|to| to.as_os_str() == FILE);
        let is_whole =
            NAMES.iter().all(is_linked) && std::fs::read(folder.join(FILE)).is_ok_and(|bytes| bytes == LIBRARY);
        if !is_whole {
            write(&folder).map_err(|error| format!("the library was not written to {}: {error}", folder.display()))?;
        }
        Ok(folder)
    }

    /// Each name is moved into place, so that a program starting meanwhile never sees half a file.
    fn write(folder: &std::path::Path) -> std::io::Result<()> {
        std::fs::create_dir_all(folder)?;
        let draft = folder.join(format!("draft-{}", std::process::id()));
        std::fs::write(&draft, LIBRARY)?;
        std::fs::rename(&draft, folder.join(FILE))?;
        #[cfg(unix)]
        for name in NAMES {
            std::os::unix::fs::symlink(FILE, &draft)?;
            std::fs::rename(&draft, folder.join(name))?;
        }
        Ok(())
    }
}

impl Run {
    fn start(self) -> Result<ExitCode, Failure> {
        let inherited = std::env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let folders = [library()?]
            .into_iter()
            .chain(std::env::split_paths(&inherited).filter(|folder| !folder.as_os_str().is_empty()));
        // The program may change its directory before it shows the frame.
        let screenshot = self.screenshot.map(std::path::absolute).transpose()?;
        let switch = |on: bool| Some(u8::from(on).to_string().into());
        let settings: [(&str, Option<OsString>); 7] = [
            ("LD_LIBRARY_PATH", Some(std::env::join_paths(folders)?)),
            ("GLBEGIN_SCREENSHOT", screenshot.clone().map(OsString::from)),
            ("GLBEGIN_FRAME", self.frame.map(|frame| frame.to_string().into())),
            ("GLBEGIN_STATS", switch(self.stats)),
            ("GLBEGIN_LOG", self.log.map(OsString::from)),
            ("GLBEGIN_CLAMP_TO_EDGE", switch(self.clamp_to_edge)),
            ("GLBEGIN_EXTENSIONS_LENGTH", self.extensions_length.map(|length| length.to_string().into())),
        ];
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).envs(settings.into_iter().filter_map(|(name, value)| Some((name, value?))));
        let not_started = |error| format!("{} did not start: {error}", self.command[0].display());

        // With nothing to check afterwards, the program takes this process's place, and so its signals and status.
        #[cfg(unix)]
        if screenshot.is_none() {
            return Err(not_started(std::os::unix::process::CommandExt::exec(&mut command)).into());
        }
        let written = || std::fs::metadata(screenshot.as_ref()?).ok()?.modified().ok();
        let (before, status) = (written(), command.status().map_err(not_started)?);
        if status.success() && written() == before {
            return Err(format!("the program ended before it showed frame {}", self.frame.map_or(1, u64::from)).into());
        }
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
            return Ok(ExitCode::from(128 + signal as u8));
        }
        Ok(ExitCode::from(status.code().unwrap_or(1) as u8))
    }
}
