//! How a program is led to the library.
//!
//! Where the system has libglvnd, we are its first vendor. Then it does not matter where a program finds libGL, and a
//! Vulkan driver that needs its own EGL vendor still finds that. Other libraries we replace, by `LD_LIBRARY_PATH`.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};

use x11rb::protocol::xproto::ConnectionExt;

use crate::cache::{self, Contents, Folder, MANIFEST};
use crate::packaging::{EGL_MANIFEST, FILE, NAMES, STEADY_FILE, VENDOR_NAMES, rename_for_libglvnd};
use crate::system::{Libraries, Width};
use crate::{Failure, events, library};

const SYSTEM_VENDORS: &str = "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d";

pub struct Injection {
    /// The first has the names that a program of our own width is to find us by.
    pub folders: Vec<Folder>,
    pub variables: Vec<(&'static str, OsString)>,
}

/// What about a run bears on its injection.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub links_osmesa: bool,
    /// Whether to take the place of the system's libraries, even where there is libglvnd.
    pub is_direct: bool,
    pub is_steady: bool,
}

/// Where an injection's folders go.
pub enum Home<'a> {
    /// The cache, or else a temporary folder that lasts as long as the injection.
    Anywhere,
    Cache,
    /// A folder that the caller removes.
    Given(&'a Path),
}

impl Home<'_> {
    fn keep(&self, contents: &Contents) -> std::io::Result<Folder> {
        let temporary = |error| {
            let parents = [std::env::temp_dir(), "/tmp".into()];
            parents.iter().find_map(|parent| cache::temporary(parent, contents, false).ok()).ok_or(error)
        };
        match self {
            Self::Anywhere => cache::keep(contents).or_else(temporary),
            Self::Cache => cache::keep(contents),
            Self::Given(parent) => cache::temporary(parent, contents, true),
        }
    }
}

/// libglvnd refuses such a server, which we do not.
fn server_lacks_glx() -> bool {
    let ask = |(connection, _): (x11rb::rust_connection::RustConnection, _)| {
        Some(connection.query_extension(b"GLX").ok()?.reply().ok()?.present)
    };
    !events::is_display_on_standby() && x11rb::connect(None).ok().and_then(ask) == Some(false)
}

/// The others that libglvnd would load, in its order.
fn egl_vendors() -> Vec<PathBuf> {
    if let Some(files) = std::env::var_os("__EGL_VENDOR_LIBRARY_FILENAMES") {
        return std::env::split_paths(&files).collect();
    }
    let manifests = |folder: PathBuf| {
        let mut files = Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
        // With an installed copy of us as well, each device would be listed twice.
        files.retain(|file| file.extension().is_some_and(|kind| kind == "json") && !file.ends_with(EGL_MANIFEST));
        files.sort();
        files
    };
    std::env::split_paths(&std::env::var_os("__EGL_VENDOR_LIBRARY_DIRS").unwrap_or(SYSTEM_VENDORS.into()))
        .flat_map(manifests)
        .collect()
}

/// The names that the library takes, where it is not to be the system's vendor.
fn names(system: &Libraries, width: Width, may_use_glx: bool) -> Vec<&'static str> {
    let has = |name| system.has(name, width);
    let by_egl = has("libGLdispatch.so.0") && has("libEGL.so.1");
    let by_glx = has("libGLX.so.0") && has("libGL.so.1") && may_use_glx;
    let is_ours = |name: &&str| match name.split('.').next() {
        Some("libEGL") => !by_egl,
        Some("libGL" | "libGLX") => !by_glx,
        Some("libOpenGL") => !by_glx || !has("libOpenGL.so.0"),
        _ => true,
    };
    NAMES.into_iter().filter(is_ours).chain(VENDOR_NAMES).collect()
}

impl Injection {
    /// There is a folder for each width, since a launcher may start programs of both. The loader and libglvnd pass
    /// over a library of the wrong one.
    pub fn new(Needs { links_osmesa, is_direct, is_steady }: Needs, home: Home) -> Result<Self, Failure> {
        let system = if is_direct { Libraries::default() } else { Libraries::find() };
        // libglvnd's `gl` functions know nothing of an OSMesa context, and the program may have bound to those.
        let may_use_glx = !is_direct && !links_osmesa && !server_lacks_glx();
        let (narrow, has_narrow) = library::place_32()?;
        let mut libraries = vec![(library::read()?, is_steady.then(library::read_steady).transpose()?, Width::OURS)];
        if has_narrow {
            let steady = is_steady.then(|| std::fs::read(narrow.join(STEADY_FILE)).ok()).flatten();
            libraries.push((std::fs::read(narrow.join(FILE))?, steady, Width::Bits32));
        }
        let folders = libraries
            .into_iter()
            .map(|(mut library, steady, width)| {
                rename_for_libglvnd(&mut library);
                home.keep(&Contents {
                    library: &library,
                    names: &names(&system, width, may_use_glx),
                    steady: steady.as_deref(),
                })
            })
            .collect::<Result<Vec<_>, _>>()?;

        let inherited = std::env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let inherited = std::env::split_paths(&inherited).filter(|folder| !folder.as_os_str().is_empty());
        let paths = folders.iter().map(|folder| folder.path.clone());
        let manifests = paths.clone().map(|folder| folder.join(MANIFEST));
        let mut variables = vec![
            ("LD_LIBRARY_PATH", std::env::join_paths(paths.chain(inherited))?),
            // These two also catch a program that goes past our names to the system's.
            ("__GLX_VENDOR_LIBRARY_NAME", "glbegin".into()),
            ("__EGL_VENDOR_LIBRARY_FILENAMES", std::env::join_paths(manifests.chain(egl_vendors()))?),
        ];
        if is_steady {
            // By its bare name, so that the loader finds the one of each program's width.
            let preloaded = std::env::var_os("LD_PRELOAD").into_iter().chain([STEADY_FILE.into()]);
            variables.push(("LD_PRELOAD", Vec::from_iter(preloaded).join(":".as_ref())));
        }
        Ok(Self { folders, variables })
    }

    /// The folder, and then each variable's name and value, with a NUL between them.
    pub fn print(&self) -> Result<(), Failure> {
        let variables = self.variables.iter().flat_map(|(name, value)| [name.as_bytes(), value.as_encoded_bytes()]);
        let words = Vec::from_iter([self.folders[0].path.as_os_str().as_encoded_bytes()].into_iter().chain(variables));
        Ok(std::io::stdout().write_all(&words.join(&0))?)
    }
}
