//! Finding the library: beside the command, or else inside it, since `cargo install` installs nothing but executables.

use std::path::{Path, PathBuf};

use crate::packaging::{FILE, FOLDER_32, NAMES, STEADY_FILE};
use crate::{Failure, cache};

const EMBEDDED: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/library"));
const EMBEDDED_STEADY: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/steady"));

fn read_file(name: &str, embedded: &[u8]) -> Result<Vec<u8>, Failure> {
    let file = beside("lib")?.join(name);
    match file.exists() {
        true => Ok(std::fs::read(&file).map_err(|error| format!("{} was not read: {error}", file.display()))?),
        false if embedded.is_empty() => {
            Err(format!("this command was built without {name}, and there is none in ../lib").into())
        }
        false => Ok(embedded.to_vec()),
    }
}

pub fn read() -> Result<Vec<u8>, Failure> {
    read_file(FILE, EMBEDDED)
}

/// The library of steady clocks.
pub fn read_steady() -> Result<Vec<u8>, Failure> {
    read_file(STEADY_FILE, EMBEDDED_STEADY)
}

/// A folder that holds the library under the names that programs look for.
pub fn folder() -> Result<PathBuf, Failure> {
    let installed = beside("lib")?;
    if installed.join(FILE).exists() {
        return Ok(installed);
    }
    Ok(cache::keep(&cache::Contents { library: &read()?, names: &NAMES, steady: None })?.path)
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
