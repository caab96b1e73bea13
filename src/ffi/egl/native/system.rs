//! The system's own libEGL, for a Vulkan driver. NVIDIA's finds its GPU through `libEGL.so.1`, and gets this library by
//! that name where it stands in for the system's.

use std::ffi::{CStr, OsStr, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::LazyLock;

use libloading::Library;

use crate::gpu::Adapters;

type GetProcAddress = unsafe extern "C" fn(*const c_char) -> *const c_void;

/// The name leads back here, so the library is found beside a part of libglvnd that we never stand in for.
unsafe fn load() -> Option<([Library; 2], GetProcAddress)> {
    let dispatch = Library::new("libGLdispatch.so.0").ok()?;
    let mut info = std::mem::zeroed::<libc::Dl_info>();
    let inside = *dispatch.get::<*const c_void>(b"__glDispatchGetABIVersion").ok()?;
    let name = (libc::dladdr(inside, &mut info) != 0).then(|| CStr::from_ptr(info.dli_fname))?;
    let egl = Library::new(Path::new(OsStr::from_bytes(name.to_bytes())).with_file_name("libEGL.so.1")).ok()?;
    let is_ours = egl.get::<*const c_void>(b"OSMesaGetProcAddress").is_ok();
    let get_proc_address = *egl.get(b"eglGetProcAddress").ok().filter(|_| !is_ours)?;
    Some(([dispatch, egl], get_proc_address))
}

/// The system's answer to `eglGetProcAddress`, if it is a Vulkan driver that asks.
pub unsafe fn proc_address_for_driver(name: *const c_char) -> Option<*const c_void> {
    static SYSTEM: LazyLock<Option<([Library; 2], GetProcAddress)>> = LazyLock::new(|| unsafe { load() });
    let (_, get_proc_address) = Adapters::is_opening_here().then(|| SYSTEM.as_ref())??;
    Some(get_proc_address(name))
}
