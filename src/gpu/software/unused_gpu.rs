//! Warns when a machine has a GPU and only a software device is found. The pictures are right, so nothing else would show it.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Once;

/// The first device node in `folder` whose name is `stem` and a number.
fn node(folder: &str, stem: &str) -> Option<PathBuf> {
    let is_numbered = |name: &str| name.strip_prefix(stem).is_some_and(|number| number.parse::<u32>().is_ok());
    let entries = Path::new(folder).read_dir().ok()?.flatten();
    entries.filter(|entry| entry.file_name().to_str().is_some_and(is_numbered)).map(|entry| entry.path()).min()
}

/// A GPU's device node, and what would put it to use.
fn find() -> Option<(PathBuf, &'static str)> {
    const NVIDIA: &str = "Install NVIDIA's Vulkan driver, and the libEGL that it needs (`apt install libegl1 libxext6`); \
        start a container with NVIDIA_DRIVER_CAPABILITIES=all";
    if let Some(node) = node("/dev", "nvidia") {
        return Some((node, NVIDIA));
    }
    let node = node("/dev/dri", "renderD")?;
    let opened = std::fs::File::options().read(true).write(true).open(&node);
    Some(match opened.is_err_and(|error| error.kind() == ErrorKind::PermissionDenied) {
        true => (node, "This user may not open it: join its group, which is `render` on most systems"),
        false => (node, "Install its Vulkan driver (`apt install mesa-vulkan-drivers`, for AMD's and Intel's)"),
    })
}

/// Whether the user has asked Mesa for software, or has left the Vulkan loader only such drivers.
fn is_software_asked_for() -> bool {
    let is_software = |file: PathBuf| ["lvp", "swiftshader"].iter().any(|name| file.to_string_lossy().contains(name));
    let drivers = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].into_iter().find_map(std::env::var_os);
    drivers.is_some_and(|files| std::env::split_paths(&files).all(is_software))
        || std::env::var("LIBGL_ALWAYS_SOFTWARE").is_ok_and(|value| ["1", "true"].contains(&&value[..]))
}

/// `adapter` names the software device, which is the best adapter that was found.
pub fn warn(adapter: &str) {
    static ONCE: Once = Once::new();
    let Some((node, remedy)) = find().filter(|_| !is_software_asked_for()) else { return };
    let message = format!(
        "drawing on the CPU, with {adapter}, though this machine has a GPU at {}. {remedy}. \
         To choose the CPU, set WGPU_ADAPTER_NAME={}",
        node.display(),
        adapter.split(' ').next().unwrap_or_default(),
    );
    let has_no_logger = log::max_level() == log::LevelFilter::Off && std::env::var_os("GLBEGIN_LOG").is_none();
    ONCE.call_once(|| if has_no_logger { eprintln!("glbegin: {message}") } else { log::error!("{message}") });
}
