//! What the library does as the process exits.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use crate::ffi::export::{IS_ABANDONED, guard};
use crate::ffi::float_guard;
use crate::ffi::session::{CURRENT, with_current};
use crate::gpu::{Adapters, background, exit};

/// How long a device that cannot be asked is given to finish.
const GRACE: Duration = Duration::from_millis(250);

/// The process whose exit has yet to be seen to. A forked child that opens no device has nothing to do.
static WATCHED: AtomicU32 = AtomicU32::new(0);
static AT_EXIT: OnceLock<fn()> = OnceLock::new();

/// Has the devices brought to rest at exit, and `hook` called.
pub fn watch_process(hook: fn()) {
    if AT_EXIT.set(hook).is_ok() {
        #[cfg(unix)]
        watch_forks();
    }
    if !exit::has_begun() && WATCHED.swap(std::process::id(), Ordering::Relaxed) == 0 {
        register();
    }
    watch_thread();
}

/// Keeps the background threads out of the driver during a fork, or the child would inherit its locks held.
#[cfg(unix)]
fn watch_forks() {
    extern "C" fn before() {
        background::hold();
    }
    extern "C" fn in_parent() {
        background::release();
    }
    extern "C" fn in_child() {
        background::reset();
    }
    // SAFETY: the library is never unloaded.
    unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) };
}

/// Comes before a forked child opens a device. At exit Mesa's drivers join the threads that they had in the parent. glibc
/// gives those threads' stacks to new ones, and a thread is known by its stack: so the join would wait for one of the
/// new device's. Threads that end at once take the stacks first.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn take_parents_stacks() {
    extern "C" fn end(nothing: *mut libc::c_void) -> *mut libc::c_void {
        nothing
    }
    let (watched, own) = (WATCHED.load(Ordering::Relaxed), std::process::id());
    if ![0, own, u32::MAX].contains(&watched) && WATCHED.swap(own, Ordering::Relaxed) != own {
        // lavapipe starts two for each processor, and a few more.
        for _ in 0..16 + 2 * std::thread::available_parallelism().map_or(16, usize::from) {
            // SAFETY: the thread touches nothing. It is never joined, which keeps its stack from further use.
            unsafe { libc::pthread_create(&mut 0, std::ptr::null(), end, std::ptr::null_mut()) };
        }
    }
}

/// The driver registers more exit handlers as it goes, and ours must run before them. Handlers run last first, after
/// the exiting thread's locals are dropped; so ours is registered again at that point.
pub fn watch_thread() {
    struct Watch;
    impl Drop for Watch {
        fn drop(&mut self) {
            register();
        }
    }
    thread_local!(static WATCH: Watch = const { Watch });
    // A thread that is ending has had its turn. Windows has no such order to keep.
    if cfg!(unix) {
        let _ = WATCH.try_with(|_| ());
    }
}

#[cfg(unix)]
fn register() {
    // SAFETY: the library is linked so that it is never unloaded.
    unsafe { libc::atexit(at_exit) };
}

/// A DLL's own exit handlers run once Windows has ended all other threads, when a device can no longer be waited for.
/// So the handler goes to the program's C runtime too, whichever that is.
#[cfg(windows)]
fn register() {
    use windows_sys::Win32::System::LibraryLoader::*;
    const RUNTIMES: [&str; 9] =
        ["ucrtbase", "msvcrt", "msvcr70", "msvcr71", "msvcr80", "msvcr90", "msvcr100", "msvcr110", "msvcr120"];
    extern "C" fn at_detach() {
        guard(|| take_turn().then(run_exit_hook).unwrap_or_default());
    }
    // SAFETY: the library is pinned first, by an address inside it; and both names are of functions like `atexit`.
    unsafe {
        let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
        GetModuleHandleExW(flags, at_exit as *const u16, &mut std::ptr::null_mut());
        libc::atexit(at_detach);
        let loaded = RUNTIMES.map(|name| GetModuleHandleA(format!("{name}.dll\0").as_ptr()));
        for runtime in loaded.into_iter().filter(|runtime| !runtime.is_null()) {
            if let Some(add) =
                [c"_crt_atexit", c"atexit"].into_iter().find_map(|name| GetProcAddress(runtime, name.as_ptr().cast()))
            {
                std::mem::transmute::<unsafe extern "system" fn() -> isize, extern "C" fn(extern "C" fn()) -> i32>(add)(
                    at_exit,
                );
            }
        }
    }
}

fn take_turn() -> bool {
    WATCHED.compare_exchange(std::process::id(), u32::MAX, Ordering::Relaxed, Ordering::Relaxed).is_ok()
}

fn run_exit_hook() {
    if let Some(hook) = AT_EXIT.get() {
        hook();
    }
}

extern "C" fn at_exit() {
    entry! {
        unsafe extern "C" fn on_any_stack() {
            shut_down()
        }
    }
    // SAFETY: it takes nothing.
    unsafe { on_any_stack() }
}

fn shut_down() {
    if !take_turn() {
        return;
    }
    exit::begin();
    if float_guard::is_in_call() {
        // A signal handler or a callback has called `exit`. The call that it interrupted may hold any lock.
        IS_ABANDONED.store(true, Ordering::Relaxed);
        CURRENT.set(std::ptr::null_mut());
        return std::thread::sleep(GRACE);
    }
    guard(|| {
        background::hold();
        // Later the driver's own handlers may have run, and it may no longer compile a shader.
        with_current(|gl| gl.flush_without_presenting());
        run_exit_hook();
        Adapters::wait_for_shared();
    });
}

/// The program is in the middle of a call, so its exit handlers must not run. Its output is flushed.
pub fn exit_at_once(is_success: bool) -> ! {
    // SAFETY: neither function takes anything of ours.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit((!is_success).into())
    }
}
