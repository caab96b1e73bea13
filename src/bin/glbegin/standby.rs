//! An X server for a machine that has none. It starts when something first connects, so a headless program never waits
//! for it.
//!
//! A connection that has been made cannot be handed to Xvfb, so the display's socket stays ours, and is relayed.

use std::ffi::OsString;
use std::io::{BufRead, BufReader, IoSlice, IoSliceMut, Read, Result, Write};
use std::mem::MaybeUninit;
use std::net::Shutdown;
use std::os::fd::{AsFd, OwnedFd};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixListener, UnixStream};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::sync::Arc;

use parking_lot::Mutex;
use rustix::io::retry_on_intr;
use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer, SendAncillaryMessage, SendFlags,
    recvmsg, sendmsg,
};
use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::events::STANDBY_DISPLAY;
use crate::program;

/// Display numbers from here on are tried. `xvfb-run` starts from 99, and desktops from 0.
const FIRST_NUMBER: u32 = 400;
const SCREEN: &str = "1920x1200x24";
/// XCB sends no more descriptors than this at once.
const MOST_DESCRIPTORS: usize = 16;

pub struct Standby {
    pub variables: Vec<(&'static str, OsString)>,
    server: Arc<Mutex<Option<Child>>>,
    _folder: TempDir,
}

pub fn has_display() -> bool {
    ["DISPLAY", "WAYLAND_DISPLAY"].into_iter().any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()))
}

pub fn is_installed() -> bool {
    which::which("Xvfb").is_ok()
}

/// Clients try a display's abstract socket before its file, and servers fail to take a number whose socket is in use.
fn address_of(number: u32) -> Result<SocketAddr> {
    SocketAddr::from_abstract_name(format!("/tmp/.X11-unix/X{number}"))
}

/// An Xauthority file with one cookie, for any display. It keeps the machine's other users out.
fn write_authority(path: &Path) -> Result<()> {
    let mut cookie = [0; 16];
    std::fs::File::open("/dev/urandom")?.read_exact(&mut cookie)?;
    let counted =
        [&b""[..], b"", b"MIT-MAGIC-COOKIE-1", &cookie].map(|field| [&[0, field.len() as u8], field].concat());
    std::fs::write(path, [vec![0xff; 2], counted.concat()].concat())
}

/// Passes on bytes, and the descriptors that come with them, until either end closes.
fn relay(from: &UnixStream, mut to: &UnixStream) -> Result<()> {
    let mut bytes = vec![0; 1 << 16];
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(MOST_DESCRIPTORS))];
    loop {
        let mut received = RecvAncillaryBuffer::new(&mut space);
        let length = retry_on_intr(|| {
            recvmsg(from, &mut [IoSliceMut::new(&mut bytes)], &mut received, RecvFlags::CMSG_CLOEXEC)
        })?
        .bytes;
        let rights = received.drain().filter_map(|message| match message {
            RecvAncillaryMessage::ScmRights(descriptors) => Some(descriptors),
            _ => None,
        });
        let descriptors: Vec<OwnedFd> = rights.flatten().collect();
        drop(received);
        if length == 0 {
            return Ok(());
        }
        let borrowed = Vec::from_iter(descriptors.iter().map(AsFd::as_fd));
        let mut sent = SendAncillaryBuffer::new(&mut space);
        if !borrowed.is_empty() {
            sent.push(SendAncillaryMessage::ScmRights(&borrowed));
        }
        let written = retry_on_intr(|| sendmsg(to, &[IoSlice::new(&bytes[..length])], &mut sent, SendFlags::NOSIGNAL))?;
        to.write_all(&bytes[written..length])?;
    }
}

/// Returns the server's own display number.
fn start_server(authority: &Path, place: &Mutex<Option<Child>>) -> Result<u32> {
    let options = ["Xvfb", "-displayfd", "1", "-screen", "0", SCREEN, "-noreset", "-nolisten", "tcp", "-auth"];
    let mut command = program::ending_with_us(&options.map(OsString::from))?;
    // In a group of its own, it outlasts a Ctrl-C for as long as the program does.
    command.arg(authority).process_group(0).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
    let output = place.lock().insert(command.spawn()?).stdout.take();
    let line = output.and_then(|output| BufReader::new(output).lines().next()).transpose()?;
    line.and_then(|number| number.parse().ok()).ok_or(std::io::Error::other("it ended at once"))
}

fn serve(listener: UnixListener, marker: PathBuf, authority: PathBuf, server: &Mutex<Option<Child>>) -> Result<()> {
    let mut number = None;
    for client in listener.incoming().flatten() {
        let _ = std::fs::remove_file(&marker);
        let number = *number.insert(number.map_or_else(|| start_server(&authority, server), Ok)?);
        let ends = Arc::new([client, UnixStream::connect_addr(&address_of(number)?)?]);
        for (from, ends) in [(0, ends.clone()), (1, ends)] {
            std::thread::spawn(move || {
                let _ = relay(&ends[from], &ends[1 - from]);
                let _ = ends[1 - from].shutdown(Shutdown::Write);
            });
        }
    }
    Ok(())
}

impl Standby {
    /// With `is_expected`, even EGL's default display is to be this one.
    pub fn new(is_expected: bool) -> Result<Self> {
        let mut builder = tempfile::Builder::new();
        builder.prefix("glbegin-").permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let folder = builder.tempdir().or_else(|_| builder.tempdir_in("/tmp"))?;
        let bind = |number| {
            let has_file = Path::new(&format!("/tmp/.X11-unix/X{number}")).exists();
            Some((number, UnixListener::bind_addr(&address_of(number).ok().filter(|_| !has_file)?).ok()?))
        };
        let (number, listener) = (FIRST_NUMBER..FIRST_NUMBER + 4096)
            .find_map(bind)
            .ok_or(std::io::Error::other("no display number is free"))?;
        let display = format!(":{number}");
        let [marker, authority] = [&display, "authority"].map(|name| folder.path().join(name));
        write_authority(&authority)?;
        if !is_expected {
            std::fs::write(&marker, "")?;
        }
        let mut variables = vec![
            ("DISPLAY", display.into()),
            ("XAUTHORITY", authority.clone().into()),
            (STANDBY_DISPLAY, marker.clone().into()),
        ];
        // Mesa's layer would connect only to ask which GPU the display is on.
        if ["DRI_PRIME", "MESA_VK_DEVICE_SELECT"].into_iter().all(|name| std::env::var_os(name).is_none()) {
            variables.push(("NODEVICE_SELECT", "1".into()));
        }
        let server = Arc::new(Mutex::new(None));
        let place = server.clone();
        std::thread::spawn(move || {
            serve(listener, marker, authority, &place)
                .inspect_err(|error| eprintln!("glbegin: Xvfb did not start: {error}"))
        });
        Ok(Self { variables, server, _folder: folder })
    }
}

impl Drop for Standby {
    fn drop(&mut self) {
        // Unlike `Child::kill`, this signal lets the server remove its socket.
        if let Some(mut server) = self.server.lock().take()
            && matches!(server.try_wait(), Ok(None))
        {
            let _ = kill_process(Pid::from_child(&server), Signal::TERM);
            let _ = server.wait();
        }
    }
}
