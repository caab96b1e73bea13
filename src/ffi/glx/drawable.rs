//! GLX windows, pixmaps and pbuffers, and the X windows that programs use bare.

use std::ffi::{c_int, c_uint, c_ulong};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};

use parking_lot::Mutex;
use x11_dl::xlib::{self, XVisualInfo};
use x11rb::connection::Connection;

use super::config::{FBCONFIG_ID, FbConfig, SCREEN};
use super::protocol::*;
use crate::context::Config;
use crate::ffi::convert::put;
use crate::ffi::system::config::MOST_INTERVAL;
use crate::ffi::system::context::{self, Interface, SharedDrawable};
use crate::ffi::system::x11::{self, Display, X11Surface};
use crate::ffi::system::{Registry, attribute_pairs, process, value_of};
use crate::gl::leniency::Leniency;
use crate::gpu::Surface;

const PRESERVED_CONTENTS: c_int = 0x801b;
const LARGEST_PBUFFER: c_int = 0x801c;
const WIDTH: c_int = 0x801d;
const HEIGHT: c_int = 0x801e;
const EVENT_MASK: c_int = 0x801f;
pub const PBUFFER_HEIGHT: c_int = 0x8040;
pub const PBUFFER_WIDTH: c_int = 0x8041;
const SWAP_INTERVAL: c_int = 0x20f1;
const MAX_SWAP_INTERVAL: c_int = 0x20f2;
/// What the older swap-control functions return.
const NO_CONTEXT: c_int = 5;
const WRONG_VALUE: c_int = 6;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    BareWindow,
    Window,
    Pixmap,
    Pbuffer { largest: bool },
}

pub struct GlxDrawable {
    pub display: Arc<Display>,
    pub framebuffer: SharedDrawable,
    id: Xid,
    /// The X window or pixmap behind it.
    native: u32,
    kind: Kind,
    config: Mutex<FbConfig>,
    /// No event is ever sent: contents are never clobbered.
    event_mask: AtomicU32,
    /// The handle of the context that was last made current to it.
    pub last_context: AtomicUsize,
}

static DRAWABLES: Registry<GlxDrawable> = Registry::new();

fn look_up(display: &Arc<Display>, id: Xid) -> Option<Arc<GlxDrawable>> {
    // An ID means the same on every connection to a server, but the connection that made the drawable comes first.
    let here = DRAWABLES.find(|known| known.id == id && Arc::ptr_eq(&known.display, display));
    here.or_else(|| DRAWABLES.find(|known| known.id == id && known.kind != Kind::BareWindow))
        .map(|(_, drawable)| drawable)
}

fn add(
    display: &Arc<Display>,
    native: u32,
    kind: Kind,
    config: FbConfig,
    framebuffer: Option<SharedDrawable>,
) -> Result<Xid, XError> {
    let id =
        if kind == Kind::BareWindow { Some(native) } else { display.ask(|connection| connection.generate_id().ok()) };
    let (id, framebuffer) = (id.ok_or(BAD_ALLOC)?.into(), framebuffer.ok_or(BAD_ALLOC)?);
    display.on_close(|| drop(DRAWABLES.remove_if(|_, drawable| drawable.display.is_closed())));
    DRAWABLES.add(GlxDrawable {
        display: display.clone(),
        framebuffer,
        id,
        native,
        kind,
        config: Mutex::new(config),
        event_mask: AtomicU32::new(0),
        last_context: AtomicUsize::new(0),
    });
    Ok(id)
}

fn new_drawable(
    display: &Display,
    config: Config,
    size: [u32; 2],
    surface: Option<Box<dyn Surface>>,
) -> Option<SharedDrawable> {
    Some(context::new_drawable(display.gpu()?, config, size, surface))
}

fn add_window(display: &Arc<Display>, window: Xid, kind: Kind, config: FbConfig) -> Result<Xid, XError> {
    let (surface, size) = X11Surface::new(display, window as u32)
        .filter(|(surface, _)| surface.is_window())
        .ok_or(XError::Core(xlib::BadWindow))?;
    // Nothing tells us when a bare window is destroyed, so each new window prompts a look.
    DRAWABLES.remove_if(|_, known| known.kind == Kind::BareWindow && known.display.geometry(known.native).is_none());
    let twin = DRAWABLES.find(|known| {
        known.native == window as u32 && Arc::ptr_eq(&known.display, display) && *known.config.lock() == config
    });
    let framebuffer = twin
        .map(|(_, twin)| twin.framebuffer.clone())
        .or_else(|| new_drawable(display, config.buffers(), size, Some(Box::new(surface))));
    add(display, window as u32, kind, config, framebuffer)
}

fn add_pixmap(display: &Arc<Display>, pixmap: Xid, config: FbConfig) -> Result<Xid, XError> {
    let (surface, size) = X11Surface::new(display, pixmap as u32)
        .filter(|(surface, _)| !surface.is_window())
        .ok_or(XError::Core(xlib::BadPixmap))?;
    let framebuffer =
        new_drawable(display, Config { double_buffered: false, ..config.buffers() }, size, Some(Box::new(surface)));
    if let Some(framebuffer) = &framebuffer {
        x11::import_native_drawing(display, pixmap as u32, framebuffer);
    }
    add(display, pixmap as u32, Kind::Pixmap, config, framebuffer)
}

/// A bare window takes the buffers of the first context that is made current to it.
pub fn for_context(display: &Arc<Display>, id: Xid, config: Option<FbConfig>) -> Result<Arc<GlxDrawable>, XError> {
    let adopt = || look_up(display, add_window(display, id, Kind::BareWindow, config?).ok()?);
    look_up(display, id).or_else(adopt).ok_or(BAD_DRAWABLE)
}

/// A program that destroys a context is likely to destroy that context's windows next.
pub fn release_for(context: usize) {
    let take = |known: &GlxDrawable| {
        known.last_context.compare_exchange(context, 0, Ordering::Relaxed, Ordering::Relaxed).is_ok()
    };
    while let Some((_, drawable)) = DRAWABLES.find(|known| context != 0 && take(known)) {
        if let Some(surface) = &mut drawable.framebuffer.lock().surface {
            surface.release();
        }
    }
}

impl GlxDrawable {
    /// Gives a bare window the buffers that another context needs. It keeps its own too, if `is_in_use` by a context.
    pub fn suit(&self, config: FbConfig, is_in_use: impl FnOnce(FbConfig) -> bool) {
        let old = *self.config.lock();
        if self.kind != Kind::BareWindow || old == config {
            return;
        }
        let (is_kept, new) = (is_in_use(old), config.buffers());
        let mut framebuffer = self.framebuffer.lock();
        let own = framebuffer.config;
        let both = Config {
            alpha: own.alpha | new.alpha,
            depth: own.depth | new.depth,
            stencil: own.stencil | new.stencil,
            ..own
        };
        framebuffer.set_config(if is_kept { both } else { new });
        if !is_kept {
            *self.config.lock() = config;
        }
    }
}

/// For a call that names a drawable with no context: a bare window takes its visual's configuration.
fn named(display: &Arc<Display>, id: Xid) -> Result<Arc<GlxDrawable>, XError> {
    let of_visual = || {
        let visual = display.window_visual(id as u32)?;
        (0..)
            .take_while(|&screen| !display.offers(screen).is_empty())
            .find_map(|screen| FbConfig::of_visual(display, screen, visual))
    };
    look_up(display, id).map_or_else(|| for_context(display, id, of_visual()), Ok)
}

unsafe fn destroy(dpy: Dpy, which: Request, id: Xid, is_kind: fn(Kind) -> bool, error: XError) {
    request(dpy, which, id, |display| {
        let removed = DRAWABLES.remove_if(|_, known| known.id == id && is_kind(known.kind)).pop().ok_or(error)?;
        // A GLX window ends with its X window.
        ensure(removed.kind != Kind::Window || display.geometry(removed.native).is_some(), error)
    });
}

fn current_drawable() -> Option<SharedDrawable> {
    context::current(Interface::Glx, |bound| bound.drawables.as_ref().map(|[draw, _]| draw.clone())).flatten()
}

fn set_current_interval(interval: c_int, least: c_int) -> c_int {
    match current_drawable() {
        _ if interval < least => WRONG_VALUE,
        None => NO_CONTEXT,
        Some(framebuffer) => {
            framebuffer.lock().pacing.asked = Some(interval.min(MOST_INTERVAL) as u32);
            0
        }
    }
}

fn fb_config(display: &Display, handle: usize) -> Result<FbConfig, XError> {
    FbConfig::from_handle(display, handle).ok_or(BAD_FB_CONFIG)
}

exports! {
    fn glXCreateWindow(dpy: Dpy, config: usize, window: Xid, _list: *const c_int) -> Xid {
        request(dpy, Request::CreateWindow, window, |display| {
            let is_taken = DRAWABLES.find(|known| known.kind == Kind::Window && known.native == window as u32 && Arc::ptr_eq(&known.display, display));
            ensure(is_taken.is_none(), BAD_ALLOC)?;
            add_window(display, window, Kind::Window, fb_config(display, config)?)
        })
    }

    fn glXCreatePixmap(dpy: Dpy, config: usize, pixmap: Xid, _list: *const c_int) -> Xid {
        request(dpy, Request::CreatePixmap, pixmap, |display| add_pixmap(display, pixmap, fb_config(display, config)?))
    }

    fn glXCreateGLXPixmap(dpy: Dpy, visual: *const XVisualInfo, pixmap: Xid) -> Xid {
        request(dpy, Request::CreateGlxPixmap, pixmap, |display| {
            add_pixmap(display, pixmap, FbConfig::of_visual_info(display, visual).ok_or(BAD_VALUE)?)
        })
    }

    fn glXCreatePbuffer(dpy: Dpy, config: usize, list: *const c_int) -> Xid {
        request(dpy, Request::CreatePbuffer, 0, |display| {
            let (config, attributes) = (fb_config(display, config)?, attribute_pairs(list, 0));
            let [width, height, largest] = [PBUFFER_WIDTH, PBUFFER_HEIGHT, LARGEST_PBUFFER].map(|name| value_of(&attributes, name).unwrap_or(0));
            ensure(width.min(height) >= 0, BAD_VALUE)?;
            ensure(largest != 0 || width.max(height) as u32 <= process::most_size(), BAD_ALLOC)?;
            let framebuffer = new_drawable(display, config.buffers(), [width as u32, height as u32], None);
            add(display, 0, Kind::Pbuffer { largest: largest != 0 }, config, framebuffer)
        })
    }

    fn glXDestroyWindow(dpy: Dpy, id: Xid) {
        let is_known = DRAWABLES.find(|known| known.id == id && known.kind == Kind::Window && known.display.geometry(known.native).is_some());
        if is_known.is_none() && process::allows(Leniency::DestroyPlainWindow) {
            return drop(DRAWABLES.remove_if(|_, known| known.id == id && known.kind == Kind::Window));
        }
        destroy(dpy, Request::DestroyWindow, id, |kind| kind == Kind::Window, BAD_WINDOW);
    }

    fn glXDestroyPixmap(dpy: Dpy, id: Xid) {
        destroy(dpy, Request::DestroyPixmap, id, |kind| kind == Kind::Pixmap, BAD_PIXMAP);
    }

    fn glXDestroyGLXPixmap(dpy: Dpy, id: Xid) {
        destroy(dpy, Request::DestroyGlxPixmap, id, |kind| kind == Kind::Pixmap, BAD_PIXMAP);
    }

    fn glXDestroyPbuffer(dpy: Dpy, id: Xid) {
        destroy(dpy, Request::DestroyPbuffer, id, |kind| matches!(kind, Kind::Pbuffer { .. }), BAD_PBUFFER);
    }

    fn glXQueryDrawable(dpy: Dpy, id: Xid, name: c_int, out: *mut c_uint) {
        request(dpy, Request::GetDrawableAttributes, id, |display| {
            let drawable = named(display, id)?;
            let framebuffer = drawable.framebuffer.lock();
            let size = display.geometry(drawable.native).map_or(framebuffer.size(), |(size, _)| size);
            let (id, screen) = { let config = drawable.config.lock(); (config.id(), config.screen) };
            let values = [
                (WIDTH, size[0] as c_int),
                (HEIGHT, size[1] as c_int),
                (PRESERVED_CONTENTS, 1),
                (LARGEST_PBUFFER, (drawable.kind == Kind::Pbuffer { largest: true }).into()),
                (FBCONFIG_ID, id),
                (SCREEN, screen),
                (EVENT_MASK, drawable.event_mask.load(Ordering::Relaxed) as c_int),
                (SWAP_INTERVAL, framebuffer.pacing.asked.unwrap_or(1) as c_int),
                (MAX_SWAP_INTERVAL, MOST_INTERVAL),
            ];
            if let Some(value) = value_of(&values, name) {
                put(out, value as c_uint);
            }
            Ok(())
        });
    }

    fn glXSelectEvent(dpy: Dpy, id: Xid, mask: c_ulong) {
        request(dpy, Request::ChangeDrawableAttributes, id, |display| {
            named(display, id).map(|drawable| drawable.event_mask.store(mask as u32, Ordering::Relaxed))
        });
    }

    fn glXGetSelectedEvent(dpy: Dpy, id: Xid, out: *mut c_ulong) {
        request(dpy, Request::GetDrawableAttributes, id, |display| {
            named(display, id).map(|drawable| put(out, drawable.event_mask.load(Ordering::Relaxed).into()))
        });
    }

    fn glXSwapBuffers(dpy: Dpy, id: Xid) {
        request(dpy, Request::SwapBuffers, id, |display| {
            // A drawable that was destroyed while current lives until it is released.
            let is_current = context::handles(Interface::Glx).draw == id as usize;
            let framebuffer = current_drawable().filter(|_| is_current).map_or_else(|| named(display, id).map(|known| known.framebuffer.clone()), Ok)?;
            context::swap(&framebuffer);
            Ok(())
        });
    }

    fn glXWaitGL() {
        context::with_current(|gl| gl.finish());
    }

    fn glXWaitX() {
        let Some((handles, framebuffer)) = current_drawable().map(|framebuffer| (context::handles(Interface::Glx), framebuffer)) else { return };
        if let Some((_, drawable)) = DRAWABLES.find(|known| known.id == handles.draw as Xid && known.framebuffer == framebuffer) {
            context::with_current(|gl| gl.execute_flush());
            let is_shared_with_x = { let mut framebuffer = framebuffer.lock(); framebuffer.follow_surface(); !framebuffer.config.double_buffered };
            if is_shared_with_x {
                x11::import_native_drawing(&drawable.display, drawable.native, &framebuffer);
            }
        }
    }

    fn glXSwapIntervalEXT(dpy: Dpy, id: Xid, interval: c_int) {
        request(dpy, Request::VendorPrivate, id, |display| {
            ensure(interval >= 0, BAD_VALUE)?;
            named(display, id).map_err(|_| XError::Core(xlib::BadWindow))?.framebuffer.lock().pacing.asked = Some(interval.min(MOST_INTERVAL) as u32);
            Ok(())
        });
    }

    fn glXSwapIntervalSGI(interval: c_int) -> c_int {
        set_current_interval(interval, 1)
    }

    fn glXSwapIntervalMESA(interval: c_int) -> c_int {
        set_current_interval(interval, 0)
    }

    fn glXGetSwapIntervalMESA() -> c_int {
        current_drawable().map_or(0, |framebuffer| framebuffer.lock().pacing.asked.unwrap_or(1) as c_int)
    }
}
