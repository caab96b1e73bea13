//! Memory that an X server on the same machine reads frames from, which saves sending them (MIT-SHM).

use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};

use memmap2::MmapMut;
use x11rb::connection::Connection;
use x11rb::protocol::shm::{self, ConnectionExt};
use x11rb::xcb_ffi::XCBConnection;

pub struct SharedImage {
    pub segment: shm::Seg,
    pub bytes: MmapMut,
}

/// Passing a file over any other kind of socket would end the program's connection.
fn is_local(connection: &XCBConnection) -> bool {
    // SAFETY: zeros are a valid address, and `length` is its size.
    unsafe {
        let mut address: libc::sockaddr_storage = std::mem::zeroed();
        let mut length = size_of_val(&address) as libc::socklen_t;
        libc::getsockname(connection.as_raw_fd(), (&raw mut address).cast(), &mut length) == 0
            && i32::from(address.ss_family) == libc::AF_UNIX
    }
}

impl SharedImage {
    /// Fails if the server is remote, or cannot take a file.
    pub fn new(connection: &XCBConnection, length: usize) -> Option<Self> {
        let version = connection.shm_query_version().ok()?.reply().ok()?;
        if (version.major_version, version.minor_version) < (1, 2) || !is_local(connection) {
            return None;
        }
        // SAFETY: the name ends in a zero, and the new descriptor has no other owner.
        let file = match unsafe { libc::memfd_create(c"glbegin".as_ptr(), libc::MFD_CLOEXEC) } {
            -1 => return None,
            descriptor => unsafe { File::from_raw_fd(descriptor) },
        };
        file.set_len(length as u64).ok()?;
        // SAFETY: only the server has the file too, and it only reads.
        let bytes = unsafe { MmapMut::map_mut(&file) }.ok()?;
        let segment = connection.generate_id().ok()?;
        connection.shm_attach_fd(segment, OwnedFd::from(file), true).ok()?.check().ok()?;
        Some(Self { segment, bytes })
    }

    pub fn detach(self, connection: &XCBConnection) -> Option<()> {
        connection.shm_detach(self.segment).ok().map(|cookie| cookie.ignore_error())
    }
}
