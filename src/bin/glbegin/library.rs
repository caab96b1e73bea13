//! Finding the library: beside the command, or else inside it, since `cargo install` installs nothing but executables.

use std::path::{Path, PathBuf};

use crate::packaging::{FILE, FOLDER_32, NAMES};
use crate::{Failure, cache};

const EMBEDDED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library"));

pub fn read() -> Result<Vec<u8>, Failure> {
    let file = beside("lib")?.join(FILE);
    match file.exists() {
        true => Ok(std::fs::read(&file).map_err(|error| format!("{} was not read: {error}", file.display()))?),
        false if EMBEDDED.is_empty() => {
            Err("this command was built without its library, and there is none in ../lib".into())
        }
        false => Ok(EMBEDDED.to_vec()),
    }
}

/// A folder that holds the library under the names that programs look for.
pub fn folder() -> Result<PathBuf, Failure> {
    let installed = beside("lib")?;
    if installed.join(FILE).exists() {
        return Ok(installed);
    }
    Ok(cache::keep(&cache::Contents { library: &read()?, names: &NAMES })?.path)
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
