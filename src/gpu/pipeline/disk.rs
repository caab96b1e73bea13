//! The files in which a program's pipelines are remembered: one of keys, and one of the driver's own cache.
//!
//! Both are sequences of records, each a length and then a zlib stream, whose checksum shows any damage. Processes add keys
//! by appending, and otherwise replace a whole file by renaming, so that none needs a lock. A file's name is a hash of the
//! program's path, the device and this build, so a stale one is never opened.

use std::fs::{self, DirBuilder, File};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

/// Neither a file nor what a record expands to is larger.
const MOST_FILE_BYTES: usize = 64 << 20;
/// Past either of these, the files that were written longest ago are removed.
const MOST_FOLDER_BYTES: u64 = 256 << 20;
const MOST_FILES: usize = 256;

/// Compressed bytes, with their length before them.
#[derive(Clone)]
pub struct Record(Vec<u8>);

impl Record {
    pub fn new(contents: &[u8]) -> Self {
        let compressed = miniz_oxide::deflate::compress_to_vec_zlib(contents, 1);
        Self([&(compressed.len() as u32).to_le_bytes()[..], &compressed].concat())
    }

    /// Absent if the record is damaged.
    pub fn contents(&self) -> Option<Vec<u8>> {
        miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&self.0[size_of::<u32>()..], MOST_FILE_BYTES).ok()
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }
}

/// A file of records. The cache is only ever a help, so its failures are logged as information and go no further.
pub struct RecordFile(PathBuf);

impl RecordFile {
    /// The files of keys and of the driver's cache, for the running program on one device.
    pub fn of_program(folder: &Path, device: impl Hash) -> Option<[Self; 2]> {
        let identity = (std::env::current_exe().ok()?, device, env!("GLBEGIN_SOURCE_HASH"));
        let name = format!("{:016x}", BuildHasherDefault::<DefaultHasher>::default().hash_one(identity));
        Some(["keys", "driver"].map(|extension| Self(folder.join(&name).with_extension(extension))))
    }

    /// The records up to any that is cut short.
    pub fn read(&self) -> Vec<Record> {
        let is_sound = self.0.metadata().is_ok_and(|file| file.is_file() && file.len() <= MOST_FILE_BYTES as u64);
        let bytes = is_sound.then(|| fs::read(&self.0).ok()).flatten().unwrap_or_default();
        let mut rest = &bytes[..];
        let next = || {
            let length = (u32::from_le_bytes(*rest.first_chunk()?) as usize).checked_add(size_of::<u32>())?;
            Some(Record(rest.split_off(..length)?.to_vec()))
        };
        std::iter::from_fn(next).collect()
    }

    pub fn append(&self, record: &Record) {
        let append = |mut file: File| match file.metadata()?.len() as usize + record.size() <= MOST_FILE_BYTES {
            true => file.write_all(&record.0),
            false => Ok(()),
        };
        self.report(File::options().create(true).append(true).open(&self.0).and_then(append));
    }

    pub fn replace<'a>(&self, records: impl IntoIterator<Item = &'a Record>) {
        let replace = |mut draft: tempfile::NamedTempFile| {
            records.into_iter().try_for_each(|record| draft.write_all(&record.0))?;
            draft.persist(&self.0).map(drop).map_err(Into::into)
        };
        self.report(tempfile::NamedTempFile::new_in(self.0.with_file_name("")).and_then(replace));
    }

    fn report(&self, outcome: io::Result<()>) {
        if let Err(error) = outcome {
            log::info!("{} was not written: {error}", self.0.display());
        }
    }
}

/// Makes the folder, unless the cache is turned off or the folder is not the user's alone.
pub fn folder() -> Option<PathBuf> {
    if crate::settings::now().cache == Some(false) || crate::settings::is_privileged() {
        return None;
    }
    let folder = etcetera::choose_base_strategy().ok()?.cache_dir().join("glbegin-pipelines");
    let made = make_private(&folder).inspect_err(|error| log::info!("{} is not used: {error}", folder.display()));
    made.ok().map(|()| folder)
}

#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt};
    DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let made = folder.metadata()?;
    match made.uid() == rustix::process::geteuid().as_raw() && made.mode() & 0o077 == 0 {
        true => Ok(()),
        false => Err(io::Error::other("it is open to other users")),
    }
}

/// Only its user can enter the profile that the folder is in.
#[cfg(not(unix))]
fn make_private(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).create(folder)
}

/// Keeps the folder within its bounds.
pub fn trim(folder: &Path) {
    let describe = |entry: fs::DirEntry| {
        let file = entry.metadata().ok()?;
        Some((file.modified().ok()?, file.len(), entry.path()))
    };
    let mut files = Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().filter_map(describe));
    let mut total = 0;
    files.sort();
    for (newer, (_, bytes, path)) in files.into_iter().rev().enumerate() {
        total += bytes;
        if total > MOST_FOLDER_BYTES || newer >= MOST_FILES {
            let _ = fs::remove_file(path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damage_costs_the_damaged_records_alone() {
        let folder = tempfile::tempdir().unwrap();
        let file = RecordFile(folder.path().join("file"));
        ["first", "second", "third"].iter().for_each(|text| file.append(&Record::new(text.as_bytes())));
        let mut bytes = fs::read(&file.0).unwrap();
        bytes[8] ^= 1;
        fs::write(&file.0, &bytes[..bytes.len() - 1]).unwrap();
        assert_eq!(Vec::from_iter(file.read().iter().map(Record::contents)), [None, Some(b"second".to_vec())]);
    }

    #[test]
    fn the_oldest_files_go_when_there_are_too_many_bytes_or_files() {
        for (count, bytes, left) in [(MOST_FILES + 3, 0, MOST_FILES), (5, MOST_FOLDER_BYTES / 2, 2)] {
            let folder = tempfile::tempdir().unwrap();
            for number in 0..count {
                let file = File::create(folder.path().join(number.to_string())).unwrap();
                file.set_len(bytes).unwrap();
                file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(number as u64)).unwrap();
            }
            trim(folder.path());
            assert_eq!(folder.path().read_dir().unwrap().count(), left);
            assert!((count - left..count).all(|number| folder.path().join(number.to_string()).exists()));
        }
    }
}
