//! How the C library is built and what it is called, for the build script, the command and `cargo xtask`.

#![allow(dead_code, reason = "each of them uses a part")]

/// What follows `cargo rustc`.
pub const BUILD: [&str; 5] = ["--release", "--lib", "--crate-type=cdylib", "--no-default-features", "--features=capi"];

pub const BUILD_COMMAND: [&str; 4] = ["--release", "--bin=glbegin", "--no-default-features", "--features=cli"];

/// For Linux. `-Bsymbolic` keeps our own references to our exports from binding to libglvnd's when we are its vendor.
/// Once loaded we stay, since the device's threads and our exit handler do.
pub const LINK: &str = "-Clink-arg=-Wl,-soname,libGL.so.1,-Bsymbolic,-z,nodelete";

/// Libraries that call Xlib without naming it count on libGL's doing so. As an auxiliary filter it is loaded with us if
/// it is there, and not missed if it is not.
pub const AUXILIARY: &str = "libX11.so.6";

/// The folder of the 32-bit library, beside `lib`.
pub const FOLDER_32: &str = "lib32";

/// On Linux.
pub const FILE: &str = "libglbegin.so";

/// The library that `glbegin run --steady` preloads, and what follows `cargo rustc` to build it.
pub const STEADY_FILE: &str = "libglbegin_steady.so";
pub const BUILD_STEADY: [&str; 3] = ["--release", "--lib", "--package=glbegin-steady"];

/// The names under which Linux programs look for the library. All are links to one file, which is so loaded once.
/// Those with no version are for linkers, and for bindings such as PyOpenGL, which try them first.
pub const NAMES: [&str; 10] = [
    "libGL.so.1",
    "libOpenGL.so.0",
    "libGLX.so.0",
    "libEGL.so.1",
    "libOSMesa.so.8",
    "libGL.so",
    "libOpenGL.so",
    "libGLX.so",
    "libEGL.so",
    "libOSMesa.so",
];

/// The names under which libglvnd looks for a vendor.
pub const VENDOR_NAMES: [&str; 2] = ["libGLX_glbegin.so.0", "libEGL_glbegin.so.0"];

/// What has libglvnd load the EGL vendor, after Mesa's and NVIDIA's.
pub const EGL_MANIFEST: &str = "60_glbegin.json";

/// What a vendor's copy of the library calls itself.
pub const VENDOR_SONAME: &str = "libglbegin";

/// Makes a copy of the library fit to be a vendor, by changing its soname. Otherwise, once libglvnd had loaded it, the
/// loader would give it to whoever asks for libGL, and libglvnd would not know of the contexts made through that.
pub fn rename_for_libglvnd(library: &mut [u8]) {
    let (old, new) = (b"\0libGL.so.1\0", format!("\0{VENDOR_SONAME}\0"));
    // The dynamic strings come before any others.
    if let Some(at) = library.windows(old.len()).position(|window| window == old) {
        library[at..][..new.len()].copy_from_slice(new.as_bytes());
    }
}
