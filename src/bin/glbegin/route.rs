//! How a program is led to the library.
//!
//! Where the system has libglvnd, we are its first vendor. Then it does not matter where a program finds libGL, and a
//! Vulkan driver that needs its own EGL vendor still finds that. Other libraries we replace, by `LD_LIBRARY_PATH`.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;

use x11rb::protocol::xproto::ConnectionExt;

use crate::packaging::{FILE, NAMES, VENDOR_NAMES, rename_for_libglvnd};
use crate::program::Program;
use crate::{Failure, library};

const MANIFEST: &str = "vendor.json";
const SYSTEM_VENDORS: &str = "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d";

pub struct Route {
    /// It has the names that the program is to find us by.
    pub folder: PathBuf,
    pub variables: Vec<(&'static str, OsString)>,
    /// Holds the folder, if the cache cannot.
    _temporary: Option<tempfile::TempDir>,
}

/// The loader's libraries of our own width.
fn system_libraries() -> Vec<String> {
    let has_our_width = |path: &str| {
        let mut header = [0; 5];
        let is_read = std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut header)).is_ok();
        is_read && u32::from(header[4]) * 32 == usize::BITS
    };
    let listing = Command::new("/sbin/ldconfig").arg("-p").output().map(|output| output.stdout).unwrap_or_default();
    let entries = String::from_utf8_lossy(&listing).into_owned();
    let wanted =
        entries.lines().filter_map(|line| line.trim().split_once(" => ")).filter(|(name, _)| name.contains("GL"));
    wanted
        .filter(|(_, path)| has_our_width(path))
        .filter_map(|(name, _)| Some(name.split(' ').next()?.to_owned()))
        .collect()
}

/// libglvnd refuses such a server, which we do not.
fn server_lacks_glx() -> bool {
    let ask = |(connection, _): (x11rb::rust_connection::RustConnection, _)| {
        Some(connection.query_extension(b"GLX").ok()?.reply().ok()?.present)
    };
    x11rb::connect(None).ok().and_then(ask) == Some(false)
}

/// Those that libglvnd would load, in its order.
fn egl_vendors() -> Vec<PathBuf> {
    if let Some(files) = std::env::var_os("__EGL_VENDOR_LIBRARY_FILENAMES") {
        return std::env::split_paths(&files).collect();
    }
    let manifests = |folder: PathBuf| {
        let mut files = Vec::from_iter(folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
        files.retain(|file| file.extension().is_some_and(|kind| kind == "json"));
        files.sort();
        files
    };
    std::env::split_paths(&std::env::var_os("__EGL_VENDOR_LIBRARY_DIRS").unwrap_or(SYSTEM_VENDORS.into()))
        .flat_map(manifests)
        .collect()
}

fn fill(folder: &Path, names: &[&str], file: &Path) -> Result<(), Failure> {
    let (mut bytes, copy) = (std::fs::read(file)?, folder.join(FILE));
    rename_for_libglvnd(&mut bytes);
    library::keep_file(folder, FILE, &bytes)?;
    // By its whole path, which outlasts any change to LD_LIBRARY_PATH.
    let path = copy.to_str().ok_or("the cache's path is not UTF-8")?.replace('\\', r"\\").replace('"', r#"\""#);
    let manifest = format!(r#"{{"file_format_version": "1.0.0", "ICD": {{"library_path": "{path}"}}}}"#);
    library::keep_file(folder, MANIFEST, manifest.as_bytes())?;
    Ok(library::keep_links(folder, names)?)
}

impl Route {
    /// `library` is the folder that has it.
    pub fn new(library: &Path, program: &Program, is_direct: bool) -> Result<Self, Failure> {
        let system = if is_direct { Vec::new() } else { system_libraries() };
        let has = |name: &str| system.iter().any(|known| known == name);
        let by_egl = has("libGLdispatch.so.0") && has("libEGL.so.1");
        // libglvnd's `gl` functions know nothing of an OSMesa context, and the program may have bound to those.
        let by_glx = has("libGLX.so.0") && has("libGL.so.1") && !program.links_osmesa && !server_lacks_glx();
        let is_ours = |name: &&str| match name.split('.').next() {
            Some("libEGL") => !by_egl,
            Some("libGL" | "libGLX") => !by_glx,
            Some("libOpenGL") => !by_glx || !has("libOpenGL.so.0"),
            _ => true,
        };
        let (names, file) = (Vec::from_iter(NAMES.into_iter().filter(is_ours).chain(VENDOR_NAMES)), library.join(FILE));

        // In the cache, the names outlast a program that leaves others running.
        let (folder, temporary) =
            match library::cache_folder((&names, &file)).filter(|folder| fill(folder, &names, &file).is_ok()) {
                Some(folder) => (folder, None),
                None => {
                    let temporary = tempfile::tempdir()?;
                    fill(temporary.path(), &names, &file)?;
                    (temporary.path().to_owned(), Some(temporary))
                }
            };
        let inherited = std::env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let folders = std::env::split_paths(&inherited).filter(|folder| !folder.as_os_str().is_empty());
        let variables = vec![
            ("LD_LIBRARY_PATH", std::env::join_paths([folder.clone()].into_iter().chain(folders))?),
            // These two also catch a program that goes past our names to the system's.
            ("__GLX_VENDOR_LIBRARY_NAME", "glbegin".into()),
            (
                "__EGL_VENDOR_LIBRARY_FILENAMES",
                std::env::join_paths([folder.join(MANIFEST)].into_iter().chain(egl_vendors()))?,
            ),
        ];
        Ok(Self { folder, variables, _temporary: temporary })
    }
}
