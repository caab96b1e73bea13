//! What the machine has, and the environment in which the kit's programs reach its drivers.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use kit::layout::{COMMAND, LOADERS, Loader};
use tempfile::TempDir;

use crate::process;

/// Where some container runtimes mount NVIDIA's manifests, and neither loader looks.
const MOUNTED_DRIVER: &str = "/usr/local/nvidia/share";
const DATA_FOLDERS: &str = "/usr/local/share:/usr/share";
const EGL_VENDOR_FOLDERS: &str = "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d";
const TIME_TO_FIND_ADAPTER: Duration = Duration::from_secs(30);

pub struct Machine {
    kit: PathBuf,
    /// Takes the programs' caches and pictures, so that a run leaves nothing behind but its report.
    scratch: TempDir,
    lacking: Vec<&'static Loader>,
    environment: Vec<(&'static str, OsString)>,
}

#[allow(unsafe_code, reason = "the libraries are the system's, and nothing in them is called")]
fn is_installed(loader: &Loader) -> bool {
    loader.libraries.iter().all(|name| unsafe { libloading::Library::new(*name) }.is_ok())
}

/// A variable's list of folders, or its default, with more folders after them.
fn extend(name: &'static str, default: &str, more: impl Iterator<Item = PathBuf>) -> Result<(&'static str, OsString)> {
    let list = env::var_os(name).filter(|list| !list.is_empty()).unwrap_or(default.into());
    let folders = env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).chain(more);
    Ok((name, env::join_paths(folders).with_context(|| format!("{name} cannot name the kit's folder"))?))
}

impl Machine {
    pub fn new() -> Result<Self> {
        let kit = env::current_exe()?.parent().context("the kit is in no folder")?.to_owned();
        let scratch = tempfile::tempdir().context("no temporary folder could be made")?;
        let lacking = Vec::from_iter(LOADERS.iter().filter(|loader| !is_installed(loader)));
        let mut environment = vec![
            extend("LD_LIBRARY_PATH", "", lacking.iter().map(|loader| kit.join(loader.folder)))?,
            ("XDG_CACHE_HOME", scratch.path().into()),
        ];
        if env::var_os("XDG_RUNTIME_DIR").is_none() {
            // Mesa complains on every start without one.
            environment.push(("XDG_RUNTIME_DIR", scratch.path().into()));
        }
        let mounted = Path::new(MOUNTED_DRIVER);
        if mounted.exists() {
            environment.push(extend("XDG_DATA_DIRS", DATA_FOLDERS, [mounted.into()].into_iter())?);
            // The first vendor has the first device.
            let vendors = format!("{MOUNTED_DRIVER}/glvnd/egl_vendor.d:{EGL_VENDOR_FOLDERS}");
            environment.push(extend("__EGL_VENDOR_LIBRARY_DIRS", &vendors, [].into_iter())?);
        }
        Ok(Self { kit, scratch, lacking, environment })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// A command for one of the kit's programs. If the program uses OpenGL, it gets the machine's own.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(self.kit.join(program));
        command.envs(self.environment.iter().cloned());
        command
    }

    /// A command for one of the kit's programs, under `glbegin run` with these options.
    pub fn on_glbegin(&self, options: &[&str], program: &str) -> Command {
        let mut command = self.command(COMMAND);
        command.arg("run").args(options).arg("--").arg(self.kit.join(program));
        command
    }

    /// The lines that open the report.
    pub fn describe(&self) -> Result<String> {
        let deadline = Instant::now() + TIME_TO_FIND_ADAPTER;
        let [info, version] = ["info", "--version"].map(|word| process::run(self.command(COMMAND).arg(word), deadline));
        let (info, version) = (info?, version?.out);
        let Adapter { name, kind, driver } =
            Adapter::chosen(&info.out).with_context(|| format!("no adapter in:\n{}", info.out))?;
        let software = if kind == "Cpu" { "yes: this report says nothing of a GPU" } else { "no" };
        let lacking = Vec::from_iter(self.lacking.iter().map(|loader| loader.name)).join(", ");
        let loaders = if lacking.is_empty() { "the machine's".to_owned() } else { format!("the kit's {lacking}") };
        let lines = [
            format!("Adapter:   {name} ({kind})"),
            format!("Driver:    {driver}"),
            format!("Software:  {software}"),
            format!("Loaders:   {loaders}"),
            format!("Tried:     {}", version.trim()),
            // Here glbegin says why a GPU goes unused, and a driver may say why it failed.
            info.errors,
        ];
        Ok(lines.join("\n").trim_end().to_owned())
    }
}

#[derive(Debug, PartialEq)]
struct Adapter<'a> {
    name: &'a str,
    /// The name of wgpu's device type.
    kind: &'a str,
    driver: &'a str,
}

impl<'a> Adapter<'a> {
    /// Finds the chosen adapter in the output of `glbegin info`.
    fn chosen(info: &'a str) -> Option<Self> {
        let values = |label| info.lines().filter_map(move |line| Some(line.strip_prefix(label)?.trim()));
        let name = values("Chosen:").next()?.strip_prefix("glbegin (")?.strip_suffix(", Vulkan)")?;
        let details = values("Adapter:").find_map(|adapter| adapter.strip_prefix(name)?.strip_prefix(" (Vulkan, "))?;
        let (kind, driver) = details.strip_suffix(')')?.split_once(", ")?;
        Some(Self { name, kind, driver })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chosen_adapter_is_told_from_the_others() {
        let info = "Adapter:  Card (Vulkan, IntegratedGpu, mesa 1)\n\
                    Adapter:  Card (R) 2, rev. B (Vulkan, DiscreteGpu, vendor 5.1 (LLVM 15, beta))\n\
                    Chosen:   glbegin (Card (R) 2, rev. B, Vulkan)\n";
        let chosen = Adapter { name: "Card (R) 2, rev. B", kind: "DiscreteGpu", driver: "vendor 5.1 (LLVM 15, beta)" };
        assert_eq!(Adapter::chosen(info), Some(chosen));
    }
}
