//! Looks at the program's processes through /proc, for any that draws on another OpenGL.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::event_log::EventLog;
use crate::system::Width;

/// A process that has loaded another OpenGL.
pub struct Sighting {
    /// The ID that the process knows itself by, which differs from the one that we see if it is in a sandbox.
    pub id: u32,
    pub name: String,
    pub library: String,
    /// Whether its `LD_LIBRARY_PATH` still led to us.
    pub has_our_path: bool,
}

/// What is seen of the program while it runs.
#[derive(Default)]
pub struct Findings {
    /// The processes that have started another OpenGL's driver.
    pub other_gl: Vec<Sighting>,
    /// The last process that loaded another OpenGL, whether or not it drew with it.
    pub other_library: Option<Sighting>,
    /// The name of the first 32-bit process.
    pub narrow: Option<String>,
}

pub struct Monitor {
    our_folder: PathBuf,
    /// The ID that the kernel had last given to a process or a thread, when the processes were listed.
    last_id: String,
    processes: Vec<u32>,
    /// For each process, the lines of its status that change as it loads or starts a driver.
    signatures: HashMap<u32, String>,
    pub findings: Findings,
}

/// Empty if the process has ended, or is not ours to look at.
fn read(path: impl AsRef<Path>) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

/// The contents of the file of this name for each thread of a process.
fn read_threads(process: u32, file: &str) -> impl Iterator<Item = String> {
    let threads = std::fs::read_dir(format!("/proc/{process}/task")).into_iter().flatten().flatten();
    threads.map(move |thread| read(thread.path().join(file)))
}

/// Parents come before their children.
pub fn list_descendants(process: u32, found: &mut Vec<u32>) {
    for children in read_threads(process, "children") {
        for child in children.split_whitespace().flat_map(str::parse) {
            found.push(child);
            list_descendants(child, found);
        }
    }
}

/// What a process has in its memory.
struct Maps(String);

impl Maps {
    /// The first file whose path has one of these parts.
    fn find(&self, parts: &[&str]) -> Option<&str> {
        let mut paths = self.0.lines().filter_map(|line| Some(&line[line.find('/')?..]));
        paths.find(|path| parts.iter().any(|part| path.contains(part)))
    }

    /// A driver that is loaded only to be used.
    fn loaded_on_demand(&self) -> Option<&str> {
        self.find(&["_dri.so", "/libGLX_mesa", "/libGLX_amd", "/libGLX_indirect"])
    }

    /// A driver that may be there only because something links it.
    fn linked(&self) -> Option<&str> {
        // libglvnd's libGL is no driver. Its file is asked too, since the loader maps it before what it depends on.
        let is_glvnd = |path: &str| self.find(&["/libGLdispatch"]).is_some() || read(path).contains("libGLdispatch.so");
        let whole_gl = || self.find(&["/libGL.so"]).filter(|path| !is_glvnd(path));
        self.find(&["/libOSMesa", "/libgallium", "/libnvidia-glcore", "/libnvidia-eglcore"]).or_else(whole_gl)
    }

    /// Whether the process holds a GPU, Mesa's shader cache, or code that was compiled as it ran.
    fn shows_driver_at_work(&self) -> bool {
        let is_compiled = |line: &str| line.contains(" r-xp ") && line.split_whitespace().count() == 5;
        self.find(&["/dev/dri/", "/dev/nvidia", "/mesa_shader_cache"]).is_some() || self.0.lines().any(is_compiled)
    }

    /// The library of another OpenGL that the process has started.
    fn other_gl(&self, has_llvmpipe: bool) -> Option<&str> {
        // The list stops short if the process ends meanwhile. An X server starts Mesa whether or not a client asks.
        if !self.0.contains("[stack]") || self.find(&["/libXfont"]).is_some() {
            return None;
        }
        // A Vulkan driver leaves the same traces. NVIDIA's is even the same library.
        let has_vulkan = self.find(&["/libvulkan_"]).or(self.find(&["/libvulkan.so"]).and(self.find(&["nvidia"])));
        match self.loaded_on_demand() {
            None if has_vulkan.is_some() => None,
            None if has_llvmpipe => self.linked().or(Some("a Mesa of its own")),
            None => self.linked().filter(|_| self.shows_driver_at_work()),
            driver => driver,
        }
    }
}

impl Monitor {
    pub fn new(our_folder: &Path) -> Self {
        let (last_id, processes, signatures, findings) = Default::default();
        Self { our_folder: our_folder.to_owned(), last_id, processes, signatures, findings }
    }

    /// Looks at each process that has changed, and returns whether any has.
    pub fn look(&mut self, log: &EventLog) -> bool {
        let last_id = read("/proc/loadavg").split_whitespace().nth(4).unwrap_or("0").to_owned();
        // Some sandboxes always say 0.
        if std::mem::replace(&mut self.last_id, last_id) != self.last_id || self.last_id == "0" {
            self.processes.clear();
            list_descendants(std::process::id(), &mut self.processes);
            self.signatures.retain(|process, _| self.processes.contains(process));
        }
        self.processes.clone().into_iter().filter(|&process| self.look_at(process, log)).count() > 0
    }

    fn look_at(&mut self, process: u32, log: &EventLog) -> bool {
        let status = read(format!("/proc/{process}/status"));
        let field = |name: &str| status.lines().find_map(|line| line.strip_prefix(name)).unwrap_or_default().trim();
        let name = field("Name:");
        let id = field("NSpid:").split_whitespace().flat_map(str::parse).last().unwrap_or(process);
        let signature = [name, field("VmLib:"), field("Threads:")].join(" ");
        let is_settled = log.has_context_in(id) || self.findings.other_gl.iter().any(|seen| seen.id == id);
        if is_settled || self.signatures.insert(process, signature.clone()) == Some(signature) {
            return false;
        }

        let environment = read(format!("/proc/{process}/environ"));
        let path = environment.split('\0').find_map(|entry| entry.strip_prefix("LD_LIBRARY_PATH=")).unwrap_or_default();
        let has_our_path = std::env::split_paths(path).any(|folder| folder == self.our_folder);
        let sighting =
            |library: &str| Sighting { id, name: name.to_owned(), library: library.to_owned(), has_our_path };
        // lavapipe has these threads too. If they are there before and after, so was its library.
        let has_llvmpipe = || read_threads(process, "comm").any(|name| name.starts_with("llvmpipe-"));
        let had_llvmpipe = has_llvmpipe();
        let (maps, findings) = (Maps(read(format!("/proc/{process}/maps"))), &mut self.findings);
        findings.other_gl.extend(maps.other_gl(had_llvmpipe && has_llvmpipe()).map(sighting));
        findings.other_library = maps.linked().map(sighting).or(findings.other_library.take());
        if Width::of(format!("/proc/{process}/exe")) == Some(Width::Bits32) {
            findings.narrow.get_or_insert_with(|| name.to_owned());
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn libglvnd_is_not_taken_for_a_driver_while_it_is_being_loaded() {
        let folder = tempfile::tempdir().unwrap();
        let library = folder.path().join("libGL.so.1.0.0");
        let lines = [&library.display().to_string()[..], "/dev/nvidiactl", "[stack]"];
        let maps = Maps(lines.map(|path| format!("1000-2000 r--p 00000000 08:01 7 {path}\n")).concat());
        for (dependency, is_driver) in [("libGLdispatch.so.0", false), ("libglapi.so.0", true)] {
            std::fs::write(&library, format!("\x7fELF\0{dependency}\0")).unwrap();
            assert_eq!(maps.other_gl(false).is_some(), is_driver);
        }
    }
}
