//! Exporting functions so that they can be found by name, and so that no panic leaves them.

use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use super::float_guard::FloatGuard;

/// What a function returns when it cannot do its work: zero, false or null.
pub trait Zero {
    const ZERO: Self;
}

macro_rules! zero {
    ($($type:ty = $zero:expr),*) => { $(impl Zero for $type { const ZERO: Self = $zero; })* };
}

zero!(() = (), u8 = 0, i32 = 0, u32 = 0, u64 = 0, usize = 0);

impl<T> Zero for *const T {
    const ZERO: Self = std::ptr::null();
}

impl<T> Zero for *mut T {
    const ZERO: Self = std::ptr::null_mut();
}

/// Set if the program exits from inside a call, as from a signal handler. That call's locks are never released.
pub static IS_ABANDONED: AtomicBool = AtomicBool::new(false);

/// Runs a call from C.
pub fn guard<R: Zero>(body: impl FnOnce() -> R) -> R {
    if IS_ABANDONED.load(Ordering::Relaxed) {
        return R::ZERO;
    }
    let _float_guard = FloatGuard::enter();
    catch(body)
}

/// Catches any panic in a call that sets up its own floating-point guard.
#[inline(always)]
pub fn catch<R: Zero>(body: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        log_panic(panic);
        R::ZERO
    })
}

#[cold]
fn log_panic(panic: Box<dyn std::any::Any + Send>) {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    log::error!("a call was abandoned because of a bug in glbegin: {}", message.unwrap_or("a panic"));
}

#[derive(Clone, Copy)]
pub struct Export(pub &'static str, pub *const c_void);

// SAFETY: the pointer is to code.
unsafe impl Sync for Export {}

/// Exports functions, and lists them in `EXPORTS`.
macro_rules! exports {
    (in $guard:ident: $($(#[$meta:meta])* fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block)*) => {
        $(entry! {
            $(#[$meta])*
            #[unsafe(no_mangle)]
            pub unsafe extern "system" fn $name($($argument: $type),*) $(-> $result)? {
                $crate::ffi::export::$guard(|| $body)
            }
        })*

        pub static EXPORTS: &[$crate::ffi::export::Export] =
            &[$($crate::ffi::export::Export(stringify!($name), $name as *const _)),*];
    };
    ($($functions:tt)*) => { exports! { in guard: $($functions)* } };
}

#[cfg(test)]
mod tests {
    use parking_lot::Mutex;

    struct Recorder(Mutex<String>);

    impl log::Log for Recorder {
        fn enabled(&self, _: &log::Metadata) -> bool {
            true
        }

        fn log(&self, record: &log::Record) {
            *self.0.lock() += &record.args().to_string();
        }

        fn flush(&self) {}
    }

    #[test]
    fn a_panic_is_caught_at_the_edge_and_logged() {
        static LOG: Recorder = Recorder(Mutex::new(String::new()));
        log::set_logger(&LOG).unwrap();
        log::set_max_level(log::LevelFilter::Error);
        assert_eq!(super::guard::<u32>(|| panic!("the reason")), 0);
        assert!(LOG.0.lock().contains("a bug in glbegin: the reason"));
    }
}
