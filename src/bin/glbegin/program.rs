//! What can be told of a program from its file, and starting it.

use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::fs::Mode;
use rustix::process::{Signal, getegid, geteuid, set_parent_process_death_signal};

use crate::Failure;
use crate::system::Width;

/// The names of the libraries that an executable links lie within this many bytes of its start.
const HEAD_BYTES: u64 = 8 << 20;

pub struct Program {
    is_script: bool,
    pub links_osmesa: bool,
    pub links_x11: bool,
    pub width: Option<Width>,
    /// Whether the program would run as another user or group, for which the loader ignores `LD_LIBRARY_PATH`.
    pub changes_user: bool,
    changes_group: bool,
}

fn look_up(name: &OsStr) -> Option<PathBuf> {
    which::which_in(name, Some(std::env::var_os("PATH").unwrap_or("/usr/bin:/bin".into())), ".").ok()
}

/// Empty for a file that may be run and not read.
fn head(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = std::fs::File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut bytes));
    bytes
}

impl Program {
    pub fn find(name: &OsStr) -> Result<Self, Failure> {
        let path =
            look_up(name).ok_or_else(|| format!("{} did not start: there is no such executable", name.display()))?;
        let (file, head) = (path.metadata()?, head(&path));
        let (mode, is_script) = (Mode::from_raw_mode(file.mode()), head.starts_with(b"#!"));
        let links = |library: &[u8]| !is_script && head.split(|&byte| byte == 0).any(|name| name.starts_with(library));
        Ok(Self {
            is_script,
            width: Width::of(&path),
            links_osmesa: links(b"libOSMesa.so."),
            links_x11: links(b"libX11.so.") || links(b"libxcb.so."),
            changes_user: mode.contains(Mode::SUID) && file.uid() != geteuid().as_raw(),
            changes_group: mode.contains(Mode::SGID) && file.gid() != getegid().as_raw(),
        })
    }

    pub fn command(&self, words: &[OsString]) -> Result<Command, Failure> {
        if self.is_kept_from_its_group() {
            eprintln!(
                "glbegin: {} is setgid, and runs without that group so that it can load glbegin",
                words[0].display()
            );
        }
        Ok(ending_with_us(words)?)
    }

    /// Games are setgid for their high scores alone.
    fn is_kept_from_its_group(&self) -> bool {
        self.changes_group && !self.changes_user && !self.is_script
    }
}

/// A command whose process ends if ours is killed. That must be set between `fork` and `exec`, so it starts as us.
pub fn ending_with_us(words: &[OsString]) -> std::io::Result<Command> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["become", "--"]).args(words);
    Ok(command)
}

/// Becomes the program, which is to end if `glbegin run` is killed. Returns why it could not.
pub fn take_place(words: &[OsString]) -> Failure {
    let prepare = || -> Result<(), Failure> {
        set_parent_process_death_signal(Some(Signal::KILL))?;
        if Program::find(&words[0])?.is_kept_from_its_group() {
            rustix::thread::set_no_new_privs(true)?;
        }
        Ok(())
    };
    let error = prepare().err().unwrap_or_else(|| Command::new(&words[0]).args(&words[1..]).exec().into());
    format!("{} did not start: {error}", words[0].display()).into()
}
