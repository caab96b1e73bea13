//! The folders that hold a copy of the library under the names that programs look for.
//!
//! Such a folder leads `LD_LIBRARY_PATH`, so whoever could write to it could run code in the program. It is therefore
//! private, and is used only if it holds exactly what it should. It is filled under another name and then moved into
//! place, so that containers which share a cache never see a part of one.

use std::fs::{self, DirBuilder, File, Permissions};
use std::hash::BuildHasher;
use std::io::{Error, Result, Write};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustix::fs::{Mode, StatVfsMountFlags, statvfs};
use rustix::process::{getegid, geteuid};
use tempfile::TempDir;

use crate::packaging::{FILE, STEADY_FILE};

/// What has libglvnd load the folder's library as an EGL vendor.
pub const MANIFEST: &str = "vendor.json";
const PRIVATE: u32 = 0o700;
const DRAFT: &str = "draft-";
/// A folder that no program is using goes after this long, or when this many have been used since.
const LONGEST_UNUSED: Duration = Duration::from_secs(7 * 24 * 60 * 60);
const MOST_FOLDERS: usize = 6;

#[derive(Hash)]
pub struct Contents<'a> {
    pub library: &'a [u8],
    /// Each is a link to the library.
    pub names: &'a [&'a str],
    /// The library of steady clocks, for a run that has them.
    pub steady: Option<&'a [u8]>,
}

/// A folder of the library's files, which exists for at least as long as this value does.
pub struct Folder {
    pub path: PathBuf,
    _lock: Option<File>,
    _temporary: Option<TempDir>,
}

/// The manifest names the library by its whole path, which outlasts any change to `LD_LIBRARY_PATH`.
fn manifest(folder: &Path) -> Result<String> {
    let path = folder.join(FILE);
    let path = path.to_str().ok_or(Error::other("its path is not UTF-8"))?.replace('\\', r"\\").replace('"', r#"\""#);
    Ok(format!(r#"{{"file_format_version": "1.0.0", "ICD": {{"library_path": "{path}"}}}}"#))
}

/// Whether only this user can change what is at `path`. A link is not followed.
fn is_private(path: &Path) -> bool {
    path.symlink_metadata()
        .is_ok_and(|entry| entry.uid() == geteuid().as_raw() && (entry.is_symlink() || entry.mode() & 0o022 == 0))
}

impl Contents<'_> {
    fn files<'a>(&'a self, manifest: &'a str) -> impl Iterator<Item = (&'static str, &'a [u8])> {
        [(FILE, self.library), (MANIFEST, manifest.as_bytes())].into_iter().chain(Some(STEADY_FILE).zip(self.steady))
    }

    /// Fills an empty folder that is to be at `place`.
    fn write(&self, folder: &Path, place: &Path) -> Result<()> {
        if statvfs(folder)?.f_flag.contains(StatVfsMountFlags::NOEXEC) {
            return Err(Error::other("its file system runs no code"));
        }
        for (name, bytes) in self.files(&manifest(place)?) {
            File::options().write(true).create_new(true).mode(0o600).open(folder.join(name))?.write_all(bytes)?;
        }
        self.names.iter().try_for_each(|name| symlink(FILE, folder.join(name)))
    }

    fn are_in(&self, folder: &Path) -> Result<bool> {
        let entries = Vec::from_iter(folder.read_dir()?.flatten().map(|entry| entry.path()));
        let is_link = |name: &&str| fs::read_link(folder.join(name)).is_ok_and(|target| target == Path::new(FILE));
        let holds = |name: &str, bytes: &[u8]| {
            !folder.join(name).is_symlink() && fs::read(folder.join(name)).is_ok_and(|old| old == bytes)
        };
        Ok(is_private(folder)
            && !folder.is_symlink()
            && entries.len() == self.names.len() + self.files("").count()
            && entries.iter().all(|entry| is_private(entry))
            && self.names.iter().all(is_link)
            && self.files(&manifest(folder)?).all(|(name, bytes)| holds(name, bytes)))
    }
}

fn new_folder(parent: &Path, prefix: &str) -> Result<TempDir> {
    tempfile::Builder::new().prefix(prefix).permissions(Permissions::from_mode(PRIVATE)).tempdir_in(parent)
}

/// Whether no other user can rename what is in this folder.
fn protects_entries(folder: &Path) -> bool {
    folder.metadata().is_ok_and(|folder| {
        let mode = Mode::from_raw_mode(folder.mode());
        let is_shared = mode.contains(Mode::WOTH) || mode.contains(Mode::WGRP) && folder.gid() != getegid().as_raw();
        [0, geteuid().as_raw()].contains(&folder.uid()) && (!is_shared || mode.contains(Mode::SVTX))
    })
}

/// Makes the cache if need be, and gives its real path.
fn open_cache(path: &Path) -> Result<PathBuf> {
    DirBuilder::new().recursive(true).mode(PRIVATE).create(path)?;
    let real = path.canonicalize()?;
    let is_own = |path: &Path| path.symlink_metadata().is_ok_and(|entry| entry.uid() == geteuid().as_raw());
    if !is_own(path) || !is_own(&real) || !real.ancestors().skip(1).all(protects_entries) {
        return Err(Error::other("another user could change it"));
    }
    if !is_private(&real) {
        fs::set_permissions(&real, Permissions::from_mode(PRIVATE))?;
    }
    Ok(real)
}

/// None, if the file system has no such locks. Drafts keep things whole without them.
fn lock(folder: &Path, take: fn(&File) -> Result<()>) -> Option<File> {
    File::open(folder).ok().filter(|folder| take(folder).is_ok())
}

/// Removes old folders, and drafts that were never finished.
fn prune(cache: &Path) -> Result<()> {
    let is_hash = |name: &str| name.len() == 16 && u64::from_str_radix(name, 16).is_ok();
    let describe = |entry: fs::DirEntry| {
        let name = entry.file_name().into_string().ok().filter(|name| is_hash(name) || name.starts_with(DRAFT))?;
        Some((entry.metadata().ok()?.modified().ok()?.elapsed().unwrap_or_default(), name))
    };
    let mut folders = Vec::from_iter(cache.read_dir()?.flatten().filter_map(describe));
    folders.sort();
    for (rank, (unused_for, name)) in folders.into_iter().enumerate() {
        let is_due = rank >= MOST_FOLDERS || unused_for > LONGEST_UNUSED || name.starts_with(DRAFT);
        if is_due && let Some(_unused) = lock(&cache.join(&name), |folder| Ok(folder.try_lock()?)) {
            let _ = fs::remove_dir_all(cache.join(name));
        }
    }
    Ok(())
}

fn keep_in(cache: &Path, contents: &Contents) -> Result<Folder> {
    let cache = open_cache(cache)?;
    let _turn = lock(&cache, File::lock);
    let path = cache.join(format!("{:016x}", foldhash::quality::FixedState::default().hash_one((contents, &cache))));
    let is_whole = || contents.are_in(&path).unwrap_or(false);
    // This comes first, since it may be what makes room.
    let _ = File::open(&path).and_then(|folder| folder.set_modified(SystemTime::now()));
    prune(&cache)?;
    if !is_whole() {
        let draft = new_folder(&cache, DRAFT)?;
        contents.write(draft.path(), &path)?;
        if fs::rename(&draft, &path).is_err() && !is_whole() {
            fs::remove_dir_all(&path).or_else(|_| fs::remove_file(&path))?;
            fs::rename(&draft, &path)?;
        }
    }
    Ok(Folder { _lock: lock(&path, File::lock_shared), path, _temporary: None })
}

fn naming(place: &Path, outcome: Result<Folder>) -> Result<Folder> {
    outcome.map_err(|error| Error::other(format!("the library cannot be kept in {}: {error}", place.display())))
}

/// A folder in the user's cache. It outlasts a program that leaves others running.
pub fn keep(contents: &Contents) -> Result<Folder> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let home = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    let cache = home.ok_or(Error::other("set XDG_CACHE_HOME to a folder for the library"))?.join("glbegin");
    naming(&cache, keep_in(&cache, contents))
}

/// A new folder in `parent`. With `is_left`, removing it is left to whoever owns `parent`.
pub fn temporary(parent: &Path, contents: &Contents, is_left: bool) -> Result<Folder> {
    let fill = |mut folder: TempDir| {
        contents.write(folder.path(), folder.path())?;
        folder.disable_cleanup(is_left);
        Ok(Folder { path: folder.path().to_owned(), _lock: None, _temporary: Some(folder) })
    };
    naming(parent, new_folder(parent, "glbegin-").and_then(fill))
}
