//! Wayland windows.
//!
//! A driver that queues frames waits for the compositor inside its present, while wgpu keeps every other thread from the
//! device. The compositor never answers for a window that it does not show. So the swapchain queues nothing, and the wait
//! is ours.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{NonNull, with_exposed_provenance_mut};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, poll};
use wayland_client::backend::{Backend, ObjectId};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_callback::{self, WlCallback};
use wayland_client::protocol::wl_compositor::WlCompositor;
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, delegate_noop};

use crate::Error;
use crate::gpu::raw_window;
use crate::gpu::window_handle::{WaylandDisplayHandle, WaylandWindowHandle};
use crate::gpu::{NativeWindow, PresentInfo, PresentStatus, Presenter, Surface, Vsync};

/// A window whose last frame has not been shown after this long is taken to be hidden.
const PATIENCE: Duration = Duration::from_millis(100);

/// `struct wl_egl_window`, as libwayland-egl shares it with drivers from its version 3 on.
#[repr(C)]
struct EglWindow {
    version: isize,
    size: [c_int; 2],
    offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver_private: *mut c_void,
    callbacks: [*mut c_void; 2],
    surface: *mut c_void,
}

/// Whether a native display is Wayland's: its first word then points to the interface that is named so.
pub unsafe fn is_display(native: *mut c_void) -> bool {
    let interface = *native.cast::<*const c_void>();
    let mut symbol: libc::Dl_info = std::mem::zeroed();
    let name: *const c_char =
        if libc::dladdr(interface, &mut symbol) != 0 { symbol.dli_sname } else { std::ptr::null() };
    !name.is_null() && CStr::from_ptr(name) == c"wl_display_interface"
}

/// What the events on our own queue have told.
#[derive(Default)]
struct Events {
    /// Whether the compositor has yet to ask for the next frame.
    is_frame_pending: bool,
}

impl Dispatch<WlCallback, ()> for Events {
    fn event(events: &mut Self, _: &WlCallback, _: wl_callback::Event, _: &(), _: &Connection, _: &QueueHandle<Self>) {
        events.is_frame_pending = false;
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Events {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

delegate_noop!(Events: WlCompositor);
delegate_noop!(Events: ignore WlSurface);

/// `display` is the address of a `wl_display`, which must outlive the result.
unsafe fn connect(display: usize) -> Connection {
    Connection::from_backend(Backend::from_foreign_display(with_exposed_provenance_mut(display)))
}

/// The surface must outlive the result, as `keeps` may see to.
unsafe fn native_window(
    display: usize,
    surface: &WlSurface,
    keeps: impl Send + Sync + 'static,
) -> Option<Arc<dyn NativeWindow>> {
    let display = WaylandDisplayHandle::new(NonNull::new(with_exposed_provenance_mut(display))?);
    let surface = WaylandWindowHandle::new(NonNull::new(surface.id().as_ptr().cast())?);
    Some(raw_window::new(display.into(), surface.into(), move || {
        let _kept = &keeps;
        true
    }))
}

/// A surface that is never shown, by which to ask which adapters can present. The `wl_display` must outlive it.
pub unsafe fn trial_window(display: usize) -> Option<Arc<dyn NativeWindow>> {
    struct Trial(WlSurface, #[expect(dead_code, reason = "the surface belongs to it")] Connection);
    impl Drop for Trial {
        fn drop(&mut self) {
            self.0.destroy();
        }
    }
    let connection = connect(display);
    let (globals, queue) = registry_queue_init::<Events>(&connection).ok()?;
    let compositor: WlCompositor = globals.bind(&queue.handle(), 1..=1, ()).ok()?;
    let surface = compositor.create_surface(&queue.handle(), ());
    native_window(display, &surface, Trial(surface.clone(), connection))
}

pub struct WaylandSurface {
    /// An address, since a pointer could not be sent between threads.
    window: usize,
    presenter: Presenter,
    is_opaque: bool,
    surface: WlSurface,
    queue: EventQueue<Events>,
    events: Events,
    /// When to stop waiting for the compositor to ask for a frame.
    deadline: Instant,
}

impl WaylandSurface {
    /// The `wl_display` and the `wl_egl_window` must outlive this. Fails if the window is null.
    pub unsafe fn new(display: usize, window: usize, is_opaque: bool) -> Option<Self> {
        let native = std::ptr::with_exposed_provenance::<EglWindow>(window).as_ref()?;
        let connection = connect(display);
        let id = ObjectId::from_ptr(WlSurface::interface(), NonNull::new(native.surface)?.as_ptr().cast()).ok()?;
        let surface = WlSurface::from_id(&connection, id).ok()?;
        Some(Self {
            window,
            is_opaque,
            presenter: Presenter::new(native_window(display, &surface, ())?),
            surface,
            queue: connection.new_event_queue(),
            events: Events::default(),
            deadline: Instant::now(),
        })
    }

    /// Returns `None` if the compositor does not ask for a frame in time.
    fn wait_for_turn(&mut self) -> Option<()> {
        let mut has_time = true;
        while self.queue.dispatch_pending(&mut self.events).is_ok() && self.events.is_frame_pending && has_time {
            self.queue.flush().ok()?;
            let Some(reader) = self.queue.prepare_read() else { continue };
            let left = self.deadline.saturating_duration_since(Instant::now());
            has_time = !left.is_zero();
            if poll(&mut [PollFd::new(&reader.connection_fd(), PollFlags::IN)], Some(&left.try_into().ok()?)) == Ok(1) {
                drop(reader.read());
            }
        }
        (!self.events.is_frame_pending).then_some(())
    }

    fn window(&self) -> *mut EglWindow {
        with_exposed_provenance_mut(self.window)
    }
}

impl Surface for WaylandSurface {
    fn size(&mut self) -> Option<[u32; 2]> {
        // SAFETY: promised to `new`.
        Some(unsafe { (*self.window()).size }.map(|side| side.max(1) as u32))
    }

    /// The window takes the size of its frame.
    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        // SAFETY: promised to `new`.
        unsafe { (*self.window()).attached_size = frame.image.size().map(|side| side as c_int) };
        let is_in_step = frame.vsync == Vsync::Queued && self.wait_for_turn().is_some();
        // A hidden window is still given its frames, since the program may draw no other before it is uncovered.
        if is_in_step {
            self.surface.frame(&self.queue.handle(), ());
            (self.events.is_frame_pending, self.deadline) = (true, Instant::now() + PATIENCE);
        }
        let frame = frame.with_alpha_if(!self.is_opaque).without_queueing();
        let shown = self.presenter.present(frame, frame.image.size())?;
        Ok(if is_in_step && shown == PresentStatus::Early { PresentStatus::InStep } else { shown })
    }
}
