//! Settings, from `GLBEGIN_*` variables and, for the C library, from files. The `glbegin` command shares this module.

#![allow(dead_code, reason = "the library and the command each use a part")]

pub mod file;
mod table;
pub mod value;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Once, OnceLock};

pub use self::table::{SETTINGS, Scope, Setting, Settings};

#[derive(Clone, Debug)]
pub enum Origin {
    Variable(String),
    /// A file, and a line counted from 1.
    File(PathBuf, usize),
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(name) => f.write_str(name),
            Self::File(path, line) => write!(f, "{}, line {line}", path.display()),
        }
    }
}

/// Settings, with where each came from.
#[derive(Clone, Default)]
pub struct Sources {
    pub settings: Settings,
    /// The text and the origin of each value, by key.
    pub origins: BTreeMap<&'static str, (OsString, Origin)>,
    /// A message for each bad value, which has been passed over.
    pub problems: Vec<String>,
}

impl Sources {
    fn of_files(program: &Path) -> Self {
        let mut sources = Self::default();
        if !is_privileged() {
            file::for_program(program).iter().for_each(|file| file.read_into(&mut sources, program));
        }
        sources
    }

    /// What the C library would read in a program.
    pub fn of_program(program: &Path) -> Self {
        Self::of_files(program).with_variables(|_| true)
    }

    fn set(&mut self, setting: &Setting, text: OsString, origin: Origin) {
        if (setting.set)(&mut self.settings, &text) {
            self.origins.insert(setting.key, (text, origin));
        } else {
            self.problems.push(format!("{origin} is `{}`, but must be {}", text.display(), setting.expected));
        }
    }

    fn with_variables(mut self, is_wanted: impl Fn(&Setting) -> bool) -> Self {
        for setting in SETTINGS.iter().filter(|setting| is_wanted(setting)) {
            let Some(text) = std::env::var_os(setting.variable()).filter(|text| !text.is_empty()) else { continue };
            if setting.is_path && is_privileged() {
                self.problems.push(format!("{} is ignored in a setuid or setgid program", setting.variable()));
            } else {
                self.set(setting, text, Origin::Variable(setting.variable()));
            }
        }
        self
    }
}

static FROM_FILES: OnceLock<Sources> = OnceLock::new();
static PROBLEMS_TOLD: Once = Once::new();

/// Reads this program's files and all variables, for the C library. The caller tells of the problems.
pub fn load() -> Sources {
    PROBLEMS_TOLD.call_once(|| ());
    let of_files = || std::env::current_exe().map(|program| Sources::of_files(&program)).unwrap_or_default();
    FROM_FILES.get_or_init(of_files).clone().with_variables(|_| true)
}

/// The settings that apply to the Rust API too, as the variables now stand. Files count once [`load`] has read them.
pub fn now() -> Settings {
    let of_files = FROM_FILES.get().cloned().unwrap_or_default();
    let Sources { settings, problems, .. } = of_files.with_variables(|setting| setting.scope == Scope::Everywhere);
    PROBLEMS_TOLD.call_once(|| problems.iter().for_each(|problem| log::error!("{problem}")));
    settings
}

/// Whether the process has rights that its user lacks, so that it must not read or write files of that user's choosing.
pub fn is_privileged() -> bool {
    #[cfg(unix)]
    {
        use rustix::process::{getegid, geteuid, getgid, getuid};
        // Games give up their group for a while, and take it back to write their high scores.
        #[cfg(target_os = "linux")]
        let was_at_start =
            !matches!(rustix::process::dumpable_behavior(), Ok(rustix::process::DumpableBehavior::Dumpable));
        #[cfg(not(target_os = "linux"))]
        let was_at_start = false;
        was_at_start || getuid() != geteuid() || getgid() != getegid()
    }
    #[cfg(not(unix))]
    false
}
