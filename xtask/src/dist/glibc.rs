//! Linking for an older glibc than this machine's, whose symbols zig knows.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use goblin::elf::Elf;
use goblin::elf::dynamic::{DT_RPATH, DT_RUNPATH};
use goblin::elf::program_header::PT_DYNAMIC;
use xshell::Shell;

/// The oldest glibc that what we ship runs on is 2 and this.
pub const MINOR: u32 = 28;
const DT_AUXILIARY: u32 = 0x7fff_fffd;

/// A C compiler and linker for one of zig's architectures.
pub fn linker(sh: &Shell, architecture: &str) -> Result<PathBuf> {
    super::zig_linker(sh, &format!("{architecture}-linux-gnu.2.{MINOR}"))
}

/// Fails if the file needs a later glibc.
pub fn check(sh: &Shell, file: &Path) -> Result<()> {
    let bytes = sh.read_binary_file(file)?;
    let elf = Elf::parse(&bytes)?;
    for library in elf.verneed.iter().flatten() {
        for version in library.iter().filter_map(|needed| elf.dynstrtab.get_at(needed.vna_name)) {
            let minor = version.strip_prefix("GLIBC_2.").and_then(|rest| rest.split('.').next()?.parse().ok());
            ensure!(minor.is_none_or(|minor: u32| minor <= MINOR), "{} needs {version}", file.display());
        }
    }
    Ok(())
}

/// zig's linker makes no auxiliary filter. So a library is given the name as its run path, whose tag this changes.
pub fn make_run_path_auxiliary(library: &mut [u8]) -> Result<()> {
    let elf = Elf::parse(library)?;
    let table = elf.program_headers.iter().find(|header| header.p_type == PT_DYNAMIC).context("it is not dynamic")?;
    let entries = elf.dynamic.iter().flat_map(|dynamic| &dynamic.dyns);
    let index = entries.into_iter().position(|entry| [DT_RPATH, DT_RUNPATH].contains(&entry.d_tag));
    ensure!(elf.little_endian, "the library is big-endian");
    let at = table.p_offset as usize + index.context("it has no run path")? * if elf.is_64 { 16 } else { 8 };
    library[at..][..4].copy_from_slice(&DT_AUXILIARY.to_le_bytes());
    Ok(())
}
