//! Finding the library: beside the command, or else inside it, since `cargo install` installs nothing but executables.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use crate::Failure;
use crate::packaging::{FILE, FOLDER_32, NAMES};

const EMBEDDED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library"));

/// The folder that holds the library under the names that programs look for.
pub fn find() -> Result<PathBuf, Failure> {
    Some(beside("lib")?).filter(|folder| folder.join(FILE).exists()).map_or_else(unpack, Ok)
}

/// Where the 32-bit library belongs, and whether it is there.
pub fn place_32() -> Result<(PathBuf, bool), Failure> {
    let folder = beside(FOLDER_32)?;
    let is_there = folder.join(FILE).exists();
    Ok((folder, is_there))
}

/// A folder beside the command's own.
fn beside(name: &str) -> Result<PathBuf, Failure> {
    let command = std::env::current_exe()?;
    Ok(command.ancestors().nth(2).unwrap_or(Path::new("/")).join(name))
}

/// A folder in the user's cache, named for what it is to hold.
pub fn cache_folder(contents: impl Hash) -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let cache = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")))?;
    let mut hasher = std::hash::DefaultHasher::new();
    contents.hash(&mut hasher);
    std::path::absolute(cache.join(format!("glbegin/{:016x}", hasher.finish()))).ok()
}

fn unpack() -> Result<PathBuf, Failure> {
    if EMBEDDED.is_empty() {
        return Err("this command was built without its library, and there is none in ../lib".into());
    }
    let folder = cache_folder(EMBEDDED).ok_or("set XDG_CACHE_HOME to a folder for the library")?;
    let written = keep_file(&folder, FILE, EMBEDDED).and_then(|()| keep_links(&folder, &NAMES));
    written.map_err(|error| format!("the library was not written to {}: {error}", folder.display()))?;
    Ok(folder)
}

/// Each name is moved into place, so that a program starting meanwhile never sees half a file.
fn replace(folder: &Path, name: &str, make: impl FnOnce(&Path) -> std::io::Result<()>) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let draft = folder.join(format!("draft-{}", std::process::id()));
    make(&draft).and_then(|()| std::fs::rename(&draft, folder.join(name)))
}

/// Writes a file, unless a whole copy is there already.
pub fn keep_file(folder: &Path, name: &str, bytes: &[u8]) -> std::io::Result<()> {
    let is_whole = std::fs::read(folder.join(name)).is_ok_and(|old| old == bytes);
    if is_whole { Ok(()) } else { replace(folder, name, |draft| std::fs::write(draft, bytes)) }
}

/// Gives the folder's library these names too.
pub fn keep_links(folder: &Path, names: &[&str]) -> std::io::Result<()> {
    let mut missing =
        names.iter().filter(|name| !std::fs::read_link(folder.join(name)).is_ok_and(|old| old == Path::new(FILE)));
    missing.try_for_each(|name| replace(folder, name, |draft| std::os::unix::fs::symlink(FILE, draft)))
}
