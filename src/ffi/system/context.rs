//! Making contexts, and making them current. A thread has one current context, of whichever window system.

use std::cell::{RefCell, UnsafeCell};
use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::report::report;
use super::{ending, observer, process, statistics};
use crate::batch::Batcher;
use crate::context::{Compatibility, Config, Drawable, Shared};
use crate::events::Event;
pub use crate::ffi::session::with_current;
use crate::ffi::session::{CURRENT, Session};
use crate::gpu::{Gpu, Surface};
use crate::object::Object;
use crate::{AttribMask, Context};

pub type SharedDrawable = Object<Drawable>;

/// A session, and whether a thread has claimed it.
pub struct ContextCell {
    session: UnsafeCell<Session>,
    is_claimed: AtomicBool,
    /// The session's, which a new context may share while another thread has the claim.
    shared: Mutex<Arc<Shared>>,
    pub config: Config,
}

// SAFETY: only the thread that has claimed the session touches it.
unsafe impl Send for ContextCell {}
unsafe impl Sync for ContextCell {}

impl ContextCell {
    pub fn new(gpu: Arc<Gpu>, config: Config, sharing: Option<&Self>) -> Option<Arc<Self>> {
        let shared = sharing.map(|other| other.shared.lock().clone()).unwrap_or_default();
        let mut gl = Context::new(gpu, config, shared.clone());
        report(Event::ContextMade);
        let settings = process::settings();
        gl.compatibility = Compatibility {
            clamp_to_edge: settings.clamp_to_edge == Some(true),
            extensions_length: settings.extensions_length,
            has_abs_sqrt: settings.abs_sqrt == Some(true),
            version: process::version(),
            anisotropy: settings.anisotropy.map_or(1, |ratio| ratio.0),
            vendor: settings.vendor.as_deref(),
            renderer: settings.renderer.as_deref(),
            hidden_extensions: settings.hide_extensions.as_deref().unwrap_or_default(),
            ..gl.compatibility
        };
        if settings.fail_on_error == Some(true) {
            gl.on_error = process::fail_for_error;
        }
        Some(Arc::new(Self {
            session: UnsafeCell::new(Session::new(gl)),
            is_claimed: AtomicBool::new(false),
            shared: Mutex::new(shared),
            config,
        }))
    }

    /// Makes it a debug context, if the program asked for one.
    pub fn debug_if(&self, is_asked: bool) {
        if is_asked {
            self.with(|gl| gl.start_debugging());
        }
    }

    pub fn is_current_here(&self) -> bool {
        CURRENT.get() == self.session.get()
    }

    fn claim(&self) -> bool {
        !self.is_claimed.swap(true, Ordering::Acquire)
    }

    /// Runs `body` on the context, unless it is current to another thread.
    pub fn with<T>(&self, body: impl FnOnce(&mut Session) -> T) -> Option<T> {
        let is_borrowed = !self.is_current_here();
        if is_borrowed && !self.claim() {
            return None;
        }
        // SAFETY: this thread has the claim, and no GL call is under way on it.
        let result = body(unsafe { &mut *self.session.get() });
        if is_borrowed {
            self.is_claimed.store(false, Ordering::Release);
        }
        Some(result)
    }

    /// Copies groups of state. Returns false if this context is current, or `source` is current to another thread.
    pub fn copy_from(&self, source: &Self, mask: u32) -> bool {
        let copy = |from: &mut Session| self.with(|to| from.copy_state_to(to, AttribMask::from_bits_truncate(mask)));
        !self.is_current_here() && source.with(copy).flatten().is_some()
    }

    /// Shares the objects of `owner` from now on. Returns false if this context has objects of its own.
    #[cfg(windows)]
    pub fn join(&self, owner: &Self) -> bool {
        let shared = owner.shared.lock().clone();
        let has_joined = self.with(|gl| gl.join(&shared)) == Some(true);
        if has_joined {
            *self.shared.lock() = shared;
        }
        has_joined
    }
}

/// A drawable, with the settings applied.
pub fn new_drawable(
    gpu: Arc<Gpu>,
    config: Config,
    size: [u32; 2],
    surface: Option<Box<dyn Surface>>,
) -> SharedDrawable {
    let mut drawable = Drawable::new(gpu, config, size, observer::observe(surface));
    let settings = process::settings();
    drawable.pacing.forced = settings.swap_interval.or(settings.awaits_frame().then_some(0));
    // A program that picks by colour would find blends in its own memory.
    let is_in_program_memory = drawable.surface.as_ref().is_some_and(|surface| surface.is_in_program_memory());
    drawable.forces_samples = settings.multisample == Some(true) && !is_in_program_memory && !config.indexed;
    Object::new(0, drawable)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Interface {
    Glx,
    Egl,
    OsMesa,
    #[cfg(windows)]
    Wgl,
}

/// The handles by which the program knows what is current.
#[derive(Clone, Copy, Default)]
pub struct Handles {
    pub display: usize,
    pub context: usize,
    pub draw: usize,
    pub read: usize,
}

pub struct Binding {
    pub interface: Interface,
    pub handles: Handles,
    /// Keeps a context that is destroyed while current alive until it is released.
    pub context: Arc<ContextCell>,
    /// The drawables for drawing and for reading.
    pub drawables: Option<[SharedDrawable; 2]>,
}

thread_local! {
    /// Never dropped: a program's exit handlers run after thread-local destructors, and may still call GL.
    static BOUND: RefCell<ManuallyDrop<Option<Binding>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

/// Something of the current binding, if it was made through this interface.
pub fn current<T>(interface: Interface, get: impl FnOnce(&Binding) -> T) -> Option<T> {
    BOUND.with_borrow(|bound| bound.as_ref().filter(|binding| binding.interface == interface).map(get))
}

pub fn handles(interface: Interface) -> Handles {
    current(interface, |binding| binding.handles).unwrap_or_default()
}

/// Returns false, and changes nothing, if the context is current to another thread.
pub fn make_current(binding: Binding) -> bool {
    // Toolkits do this around each piece of drawing. As in Mesa, it then neither flushes nor asks for the window's size.
    let is_unchanged =
        |bound: &Binding| Arc::ptr_eq(&bound.context, &binding.context) && bound.drawables == binding.drawables;
    if matches!(binding.interface, Interface::Glx | Interface::Egl)
        && current(binding.interface, is_unchanged) == Some(true)
        && with_current(|gl| gl.has_unsent_draws()) == Some(true)
    {
        BOUND.with_borrow_mut(|bound| bound.replace(binding));
        return true;
    }
    if !binding.context.is_current_here() {
        if !binding.context.claim() {
            return false;
        }
        unbind();
        ending::watch_thread();
        watch_binding();
        CURRENT.set(binding.context.session.get());
    }
    with_current(|gl| gl.set_drawables(binding.drawables.clone()));
    BOUND.with_borrow_mut(|bound| bound.replace(binding));
    true
}

/// Has this thread's context released when the thread ends, and forgotten in a child that the thread forks.
#[cfg(unix)]
fn watch_binding() {
    extern "C" fn thread_ends(_: *mut libc::c_void) {
        crate::ffi::export::guard(|| {
            // An OSMesa image may have gone with the thread's stack.
            if let Some([drawn, _]) = current(Interface::OsMesa, |bound| bound.drawables.clone()).flatten() {
                with_drawable(&drawn, |drawable, batcher| drawable.note_read(batcher));
            }
            unbind();
        });
    }
    extern "C" fn forked() {
        CURRENT.set(std::ptr::null_mut());
        BOUND.with(|bound| bound.try_borrow_mut().map(|mut bound| std::mem::forget(bound.take())).unwrap_or_default());
    }
    // A key's destructor does not run at `exit`, as a thread-local's does.
    static KEY: std::sync::LazyLock<Option<libc::pthread_key_t>> = std::sync::LazyLock::new(|| {
        let mut key = 0;
        // SAFETY: the library is never unloaded.
        unsafe {
            libc::pthread_atfork(None, None, Some(forked));
            (libc::pthread_key_create(&mut key, Some(thread_ends)) == 0).then_some(key)
        }
    });
    // SAFETY: the value is never read. It only has to be other than null.
    KEY.inspect(|&key| _ = unsafe { libc::pthread_setspecific(key, std::ptr::dangling()) });
}

/// Has this thread's claim given up when the thread ends. The loader is locked then, so nothing more is done.
#[cfg(windows)]
fn watch_binding() {
    struct Watch;
    impl Drop for Watch {
        fn drop(&mut self) {
            BOUND.with_borrow(|bound| {
                bound.iter().for_each(|bound| bound.context.is_claimed.store(false, Ordering::Release))
            });
        }
    }
    thread_local!(static WATCH: Watch = const { Watch });
    let _ = WATCH.try_with(|_| ());
}

/// Releases the current context, if it was made current through this interface.
pub fn release(interface: Interface) {
    if current(interface, |_| ()).is_some() {
        unbind();
    }
}

fn unbind() {
    with_current(|gl| {
        gl.set_drawables(None);
        statistics::count_work(gl);
    });
    CURRENT.set(std::ptr::null_mut());
    if let Some(binding) = BOUND.with_borrow_mut(|bound| bound.take()) {
        binding.context.is_claimed.store(false, Ordering::Release);
    }
}

/// Runs `body` on a drawable. Its commands follow all that this thread's context has drawn, if there is a context.
pub fn with_drawable<T>(drawable: &SharedDrawable, body: impl FnOnce(&mut Drawable, &mut Batcher) -> T) -> T {
    let mut body = Some(body);
    let in_context = with_current(|gl| body.take().map(|body| gl.with_drawable(drawable, body))).flatten();
    in_context.or_else(|| Some(drawable.lock().with_own_stream(body?))).expect("one of the two has run")
}

/// Shows a drawable's back buffer. Returns whether that worked.
pub fn swap(drawable: &SharedDrawable) -> bool {
    let swapped = with_drawable(drawable, Drawable::swap);
    with_current(statistics::count_work);
    swapped.inspect_err(|error| log::warn!("the frame was not shown: {error}")).is_ok()
}
