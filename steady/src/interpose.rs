//! Taking the place of a function of the C library, and finding the real one.

use std::ffi::{c_char, c_void};
use std::sync::atomic::{AtomicPtr, Ordering};

/// The next definition of a function, whose name ends in a zero. It takes no lock, since `dlsym` may come back here.
pub unsafe fn next_definition(known: &AtomicPtr<c_void>, name: &str) -> *mut c_void {
    if known.load(Ordering::Relaxed).is_null() {
        let name = name.as_ptr().cast::<c_char>();
        // Asked for no version, an old glibc gives the condition variables of before 2003.
        let of_2003 = libc::dlvsym(libc::RTLD_NEXT, name, c"GLIBC_2.3.2".as_ptr());
        known.store(if of_2003.is_null() { libc::dlsym(libc::RTLD_NEXT, name) } else { of_2003 }, Ordering::Relaxed);
    }
    known.load(Ordering::Relaxed)
}

/// Exports functions, whose bodies run only for the program's own calls. The module `real` gets the C library's.
macro_rules! interpose {
    ($($(#[$meta:meta])* fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {
        pub mod real {
            use super::*;

            $($(#[$meta])* pub unsafe fn $name($($argument: $type),*) -> $result {
                static KNOWN: std::sync::atomic::AtomicPtr<std::ffi::c_void> = std::sync::atomic::AtomicPtr::new(std::ptr::null_mut());
                let address = $crate::interpose::next_definition(&KNOWN, concat!(stringify!($name), "\0"));
                std::mem::transmute::<*mut std::ffi::c_void, unsafe extern "C-unwind" fn($($type),*) -> $result>(address)($($argument),*)
            })*
        }

        $($(#[$meta])* #[unsafe(no_mangle)] pub unsafe extern "C-unwind" fn $name($($argument: $type),*) -> $result {
            if $crate::threads::is_ours() { real::$name($($argument),*) } else { $body }
        })*
    };
}
