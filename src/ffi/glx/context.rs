//! GLX contexts.

use std::ffi::{c_int, c_ulong};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use x11_dl::xlib::XVisualInfo;

use super::config::{BAD_ATTRIBUTE, FBCONFIG_ID, FbConfig, RENDER_TYPE, SCREEN};
use super::drawable;
use super::protocol::*;
use crate::ffi::convert::put;
use crate::ffi::system::config::{grants_version, is_defined_version};
use crate::ffi::system::context::{self, Binding, ContextCell, Handles, Interface};
use crate::ffi::system::x11::Display;
use crate::ffi::system::{Registry, known_pairs, process, value_of};
use crate::gl::leniency::Leniency;

const RGBA_TYPE: c_int = 0x8014;
const COLOR_INDEX_TYPE: c_int = 0x8015;
const MAJOR_VERSION: c_int = 0x2091;
const MINOR_VERSION: c_int = 0x2092;
const FLAGS: c_int = 0x2094;
const DEBUG_BIT: c_int = 1;
const FORWARD_COMPATIBLE_BIT: c_int = 2;
const PROFILE_MASK: c_int = 0x9126;
/// What `glXQueryContext` returns for a bad handle.
const NO_SUCH_CONTEXT: c_int = 5;

struct GlxContext {
    display: Arc<Display>,
    config: FbConfig,
    context: Arc<ContextCell>,
}

static CONTEXTS: Registry<GlxContext> = Registry::new();

fn look_up(handle: usize) -> Result<Arc<GlxContext>, XError> {
    CONTEXTS.get(handle).ok_or(BAD_CONTEXT)
}

fn create(display: &Arc<Display>, config: FbConfig, render_type: c_int, sharing: usize) -> Result<usize, XError> {
    ensure(render_type != COLOR_INDEX_TYPE, BAD_MATCH)?;
    ensure(render_type == RGBA_TYPE, BAD_VALUE)?;
    let sharing = (sharing != 0).then(|| look_up(sharing)).transpose()?;
    let context = ContextCell::new(
        display.gpu().ok_or(BAD_ALLOC)?,
        config.buffers(),
        sharing.as_ref().map(|other| &*other.context),
    )
    .ok_or(BAD_ALLOC)?;
    display.on_close(|| drop(CONTEXTS.remove_if(|_, context| context.display.is_closed())));
    Ok(CONTEXTS.add(GlxContext { display: display.clone(), config, context }))
}

/// GLX_ARB_create_context.
fn check_attributes(attributes: &[(c_int, c_int)]) -> Result<(), XError> {
    let value = |name, default| value_of(attributes, name).unwrap_or(default);
    ensure(value(FLAGS, 0) & !3 == 0, BAD_VALUE)?;
    let (major, minor) = (value(MAJOR_VERSION, 1), value(MINOR_VERSION, 0));
    ensure(
        is_defined_version(major, minor) && (major >= 3 || value(FLAGS, 0) & FORWARD_COMPATIBLE_BIT == 0),
        BAD_MATCH,
    )?;
    ensure([1, 2].contains(&value(PROFILE_MASK, 1)), BAD_PROFILE)?;
    ensure(grants_version(major, minor), BAD_FB_CONFIG)
}

unsafe fn make_current(dpy: Dpy, draw: Xid, read: Xid, handle: usize) -> c_int {
    request(dpy, Request::MakeCurrent, draw, |display| {
        let is_whole = (handle == 0) == (draw == 0) || draw == 0 && process::allows(Leniency::NoDrawable);
        ensure(is_whole && (draw == 0) == (read == 0), BAD_MATCH)?;
        if handle == 0 {
            context::release(Interface::Glx);
            return Ok(1);
        }
        // A context that was destroyed while current is still good on its thread.
        let (context, config) = match look_up(handle) {
            Ok(known) => (known.context.clone(), Some(known.config)),
            Err(error) => context::current(Interface::Glx, |bound| {
                (bound.handles.context == handle).then(|| (bound.context.clone(), None))
            })
            .flatten()
            .ok_or(error)?,
        };
        let framebuffer = |id| {
            let drawable = drawable::for_context(display, id, config)?;
            let is_in_use =
                |old| CONTEXTS.find(|known| known.config == old && Arc::ptr_eq(&known.display, display)).is_some();
            drawable.last_context.store(handle, Ordering::Relaxed);
            if let Some(config) = config {
                drawable.suit(config, is_in_use);
            }
            Ok(drawable.framebuffer.clone())
        };
        let handles =
            Handles { display: dpy.expose_provenance(), context: handle, draw: draw as usize, read: read as usize };
        let binding = Binding {
            interface: Interface::Glx,
            handles,
            context,
            drawables: if draw == 0 { None } else { Some([framebuffer(draw)?, framebuffer(read)?]) },
        };
        ensure(context::make_current(binding), BAD_ACCESS).map(|()| 1)
    })
}

exports! {
    fn glXCreateContext(dpy: Dpy, visual: *const XVisualInfo, sharing: usize, _direct: c_int) -> usize {
        request(dpy, Request::CreateContext, 0, |display| {
            create(display, FbConfig::of_visual_info(display, visual).ok_or(BAD_VALUE)?, RGBA_TYPE, sharing)
        })
    }

    fn glXCreateNewContext(dpy: Dpy, config: usize, render_type: c_int, sharing: usize, _direct: c_int) -> usize {
        request(dpy, Request::CreateNewContext, 0, |display| {
            create(display, FbConfig::from_handle(display, config).ok_or(BAD_FB_CONFIG)?, render_type, sharing)
        })
    }

    fn glXCreateContextAttribsARB(dpy: Dpy, config: usize, sharing: usize, _direct: c_int, list: *const c_int) -> usize {
        request(dpy, Request::CreateContextAttribs, 0, |display| {
            let is_known = |name| [MAJOR_VERSION, MINOR_VERSION, FLAGS, PROFILE_MASK, RENDER_TYPE, SCREEN].contains(&name);
            let attributes = known_pairs(list, 0, is_known).ok_or(BAD_VALUE)?;
            let config = match (config, value_of(&attributes, SCREEN)) {
                // GLX_EXT_no_config_context. Any context can draw to any drawable.
                (0, Some(screen)) => FbConfig::all(display, screen).next().ok_or(BAD_VALUE)?,
                _ => FbConfig::from_handle(display, config).ok_or(BAD_FB_CONFIG)?,
            };
            check_attributes(&attributes)?;
            let handle = create(display, config, value_of(&attributes, RENDER_TYPE).unwrap_or(RGBA_TYPE), sharing)?;
            look_up(handle)?.context.debug_if(value_of(&attributes, FLAGS).is_some_and(|flags| flags & DEBUG_BIT != 0));
            Ok(handle)
        })
    }

    fn glXDestroyContext(dpy: Dpy, handle: usize) {
        // A context that is current lives on until it is released, and may be destroyed again meanwhile.
        let is_known = || CONTEXTS.remove(handle).is_some() || [0, context::handles(Interface::Glx).context].contains(&handle);
        request(dpy, Request::DestroyContext, 0, |_| ensure(is_known(), BAD_CONTEXT).map(|()| drawable::release_for(handle)));
    }

    fn glXMakeCurrent(dpy: Dpy, drawable: Xid, handle: usize) -> c_int {
        make_current(dpy, drawable, drawable, handle)
    }

    fn glXMakeContextCurrent(dpy: Dpy, draw: Xid, read: Xid, handle: usize) -> c_int {
        make_current(dpy, draw, read, handle)
    }

    fn glXMakeCurrentReadSGI(dpy: Dpy, draw: Xid, read: Xid, handle: usize) -> c_int {
        make_current(dpy, draw, read, handle)
    }

    fn glXCopyContext(dpy: Dpy, source: usize, target: usize, mask: c_ulong) {
        request(dpy, Request::CopyContext, 0, |_| {
            let (source, target) = (look_up(source)?, look_up(target)?);
            ensure(target.context.copy_from(&source.context, mask as u32), BAD_ACCESS)
        });
    }

    fn glXIsDirect(dpy: Dpy, handle: usize) -> c_int {
        request(dpy, Request::IsDirect, 0, |_| look_up(handle).map(|_| 1))
    }

    fn glXQueryContext(dpy: Dpy, handle: usize, name: c_int, out: *mut c_int) -> c_int {
        let Some(known) = CONTEXTS.get(handle) else {
            report(dpy, Request::QueryContext, 0, BAD_CONTEXT);
            return NO_SUCH_CONTEXT;
        };
        let value = value_of(&[(FBCONFIG_ID, known.config.id()), (RENDER_TYPE, RGBA_TYPE), (SCREEN, known.config.screen)], name);
        value.map(|value| put(out, value)).map_or(BAD_ATTRIBUTE, |()| 0)
    }

    fn glXGetCurrentContext() -> usize {
        context::handles(Interface::Glx).context
    }

    fn glXGetCurrentDisplay() -> usize {
        context::handles(Interface::Glx).display
    }

    fn glXGetCurrentDrawable() -> usize {
        context::handles(Interface::Glx).draw
    }

    fn glXGetCurrentReadDrawable() -> usize {
        context::handles(Interface::Glx).read
    }

    fn glXGetCurrentReadDrawableSGI() -> usize {
        context::handles(Interface::Glx).read
    }
}
