//! The widths of programs, and the libraries that the system has for each.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::packaging::FILE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Width {
    Bits32,
    Bits64,
}

impl Width {
    pub const OURS: Self = if usize::BITS == 32 { Self::Bits32 } else { Self::Bits64 };

    /// The architecture of a program or a library.
    pub fn of(file: impl AsRef<Path>) -> Option<Self> {
        let mut header = [0; 5];
        std::fs::File::open(file).and_then(|mut file| file.read_exact(&mut header)).ok()?;
        match header {
            [0x7f, b'E', b'L', b'F', 1] => Some(Self::Bits32),
            [0x7f, b'E', b'L', b'F', 2] => Some(Self::Bits64),
            _ => None,
        }
    }
}

/// What the loader would find of OpenGL and Vulkan, in its cache or by `LD_LIBRARY_PATH`.
#[derive(Default)]
pub struct Libraries(Vec<(String, Width)>);

impl Libraries {
    pub fn find() -> Self {
        let listing = Command::new("/sbin/ldconfig").arg("-p").output().map(|output| output.stdout).unwrap_or_default();
        let listing = String::from_utf8_lossy(&listing);
        let cached = listing.lines().filter_map(|line| Some(PathBuf::from(line.split_once(" => ")?.1)));
        let search_path = std::env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let folders = std::env::split_paths(&search_path).filter(|folder| !folder.join(FILE).exists());
        let searched = folders.flat_map(|folder| folder.read_dir()).flatten().flatten().map(|entry| entry.path());
        let describe = |path: PathBuf| {
            let is_wanted = |name: &&str| ["GL", "vulkan", "vlk"].iter().any(|part| name.contains(part));
            Some((path.file_name()?.to_str().filter(is_wanted)?.to_owned(), Width::of(&path)?))
        };
        Self(cached.chain(searched).filter_map(describe).collect())
    }

    /// Whether one has a name that starts so.
    pub fn has(&self, start: &str, width: Width) -> bool {
        self.0.iter().any(|(name, known)| *known == width && name.starts_with(start))
    }

    pub fn has_vulkan_driver(&self, width: Width) -> bool {
        self.has("libvulkan.so.1", width)
            && ["libvulkan_", "libGLX_nvidia", "amdvlk"].iter().any(|driver| self.has(driver, width))
    }
}
