//! Keeps the host's floating-point mode from the library and the driver, and knows whether a call is under way.
//!
//! Pascal, Lisp and Fortran runtimes unmask the traps, and our arithmetic counts on infinities and NaNs. A call runs in
//! the default mode, which the driver's threads inherit, and then gives the host's back.

use std::cell::Cell;

thread_local! {
    static IS_IN_CALL: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is inside a call that may hold locks.
pub fn is_in_call() -> bool {
    IS_IN_CALL.get()
}

/// Lasts for one call.
pub struct FloatGuard {
    /// Kept, since on Windows a look at a thread-local clears the error that the call has left for `GetLastError`.
    flag: *const Cell<bool>,
    was_in_call: bool,
    host: Option<mode::Saved>,
}

impl FloatGuard {
    #[inline(always)]
    pub fn enter() -> Self {
        let (flag, was_in_call) = IS_IN_CALL.with(|flag| (std::ptr::from_ref(flag), flag.replace(true)));
        Self { flag, was_in_call, host: (!mode::is_default()).then(mode::enter_default) }
    }
}

impl Drop for FloatGuard {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: a guard cannot leave its thread, which outlives the call.
        unsafe { (*self.flag).set(self.was_in_call) };
        if let Some(host) = &self.host {
            mode::restore(host);
        }
    }
}

/// Runs `work` under a guard, for a command whose fast path is too quick to have one.
pub fn with_float_guard(work: &mut dyn FnMut()) {
    let _float_guard = FloatGuard::enter();
    work();
}

// SAFETY, for each of these: the instructions touch only the mode and the operand that they are given.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod mode {
    use std::arch::asm;

    /// SSE's default mode, with every trap masked and rounding to the nearest; and the bits that hold that mode.
    const DEFAULT_SSE: u32 = 0x1f80;
    const SSE_BITS: u32 = 0x7f80;
    const X87_MASKS: u16 = 0x3f;

    pub struct Saved {
        sse: u32,
        x87: u16,
    }

    #[inline(always)]
    fn sse() -> u32 {
        let mut control = 0;
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut control, options(nostack, preserves_flags)) };
        control
    }

    #[inline(always)]
    fn x87() -> u16 {
        let mut control = 0;
        unsafe { asm!("fnstcw [{}]", in(reg) &mut control, options(nostack, preserves_flags)) };
        control
    }

    #[inline(always)]
    pub fn is_default() -> bool {
        // A 64-bit host computes with SSE, so one that wants traps has unmasked those.
        sse() & SSE_BITS == DEFAULT_SSE && (cfg!(target_arch = "x86_64") || x87() & X87_MASKS == X87_MASKS)
    }

    #[cold]
    pub fn enter_default() -> Saved {
        let host = Saved { sse: sse(), x87: x87() };
        restore(&Saved { sse: DEFAULT_SSE, x87: host.x87 | X87_MASKS });
        host
    }

    /// The x87's flags are cleared, since one that is set traps as soon as it is unmasked.
    #[cold]
    pub fn restore(Saved { sse, x87 }: &Saved) {
        unsafe { asm!("fnclex", "ldmxcsr [{}]", "fldcw [{}]", in(reg) sse, in(reg) x87, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod mode {
    use std::arch::asm;

    /// The bits of FPCR that enable traps, or round another way than to the nearest.
    const BITS: u64 = 0xc0_9f00;

    pub struct Saved(u64);

    #[inline(always)]
    fn current() -> u64 {
        let control;
        unsafe { asm!("mrs {}, fpcr", out(reg) control, options(nostack, preserves_flags)) };
        control
    }

    #[inline(always)]
    pub fn is_default() -> bool {
        current() & BITS == 0
    }

    #[cold]
    pub fn enter_default() -> Saved {
        let host = current();
        restore(&Saved(host & !BITS));
        Saved(host)
    }

    #[cold]
    pub fn restore(Saved(control): &Saved) {
        unsafe { asm!("msr fpcr, {}", in(reg) *control, options(nostack, preserves_flags)) };
    }
}

/// Elsewhere the mode is left as the host has it.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
mod mode {
    pub struct Saved;

    pub fn is_default() -> bool {
        true
    }

    pub fn enter_default() -> Saved {
        Saved
    }

    pub fn restore(_: &Saved) {}
}
