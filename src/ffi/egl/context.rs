//! EGL contexts.

use std::sync::Arc;

use super::config::CONFIG_ID;
use super::surface::RENDER_BUFFER;
use super::thread::*;
use super::{config, display, surface};
use crate::ffi::convert::put;
use crate::ffi::system::config::grants_version;
use crate::ffi::system::context::{self, Binding, ContextCell, Handles, Interface};
use crate::ffi::system::{Registry, known_pairs, value_of};

const DRAW: i32 = 0x3059;
const READ: i32 = 0x305a;
const CORE_NATIVE_ENGINE: i32 = 0x305b;
const CLIENT_TYPE: i32 = 0x3097;
const MAJOR_VERSION: i32 = 0x3098;
const MINOR_VERSION: i32 = 0x30fb;
const FLAGS: i32 = 0x30fc;
const PROFILE_MASK: i32 = 0x30fd;
const DEBUG: i32 = 0x31b0;
const FORWARD_COMPATIBLE: i32 = 0x31b1;
const ROBUST_ACCESS: i32 = 0x31b2;
const RESET_NOTIFICATION_STRATEGY: i32 = 0x31bd;
const NO_RESET_NOTIFICATION: i32 = 0x31be;

pub struct EglContext {
    pub display: usize,
    config: usize,
    context: Arc<ContextCell>,
}

pub static CONTEXTS: Registry<EglContext> = Registry::new();

fn look_up(display: usize, handle: usize) -> Outcome<Arc<EglContext>> {
    display::look_up(display)?;
    CONTEXTS.get(handle).filter(|context| context.display == display).ok_or(Status::BadContext)
}

/// Returns whether they ask for a debug context.
unsafe fn check_attributes(list: *const i32) -> Outcome<bool> {
    const KNOWN: [i32; 8] = [
        MAJOR_VERSION,
        MINOR_VERSION,
        FLAGS,
        PROFILE_MASK,
        DEBUG,
        FORWARD_COMPATIBLE,
        ROBUST_ACCESS,
        RESET_NOTIFICATION_STRATEGY,
    ];
    let attributes = known_pairs(list, NONE, |name| KNOWN.contains(&name)).ok_or(Status::BadAttribute)?;
    let value = |name, default| value_of(&attributes, name).unwrap_or(default);
    ensure(value(FLAGS, 0) & !7 == 0, Status::BadAttribute)?;
    // Of the flags, only the one for debugging can be met.
    let is_plain = value(FLAGS, 0) & !1 == 0 && value(FORWARD_COMPATIBLE, 0) == 0 && value(ROBUST_ACCESS, 0) == 0;
    let is_offered = grants_version(value(MAJOR_VERSION, 1), value(MINOR_VERSION, 0));
    ensure(
        is_plain && is_offered && value(RESET_NOTIFICATION_STRATEGY, NO_RESET_NOTIFICATION) == NO_RESET_NOTIFICATION,
        Status::BadMatch,
    )?;
    Ok(value(FLAGS, 0) != 0 || value(DEBUG, 0) != 0)
}

fn finish() -> Boolean {
    attempt(|| {
        context::current(Interface::Egl, |_| ()).and_then(|()| context::with_current(|gl| gl.finish()));
        Ok(())
    })
}

exports! {
    fn eglCreateContext(display: usize, config: usize, sharing: usize, list: *const i32) -> usize {
        call(|| {
            let platform = display::look_up(display)?;
            // EGL_KHR_no_config_context. Any context can draw to any surface, so the richest configuration serves.
            let buffers = if config == 0 { crate::ffi::system::config::get(0) } else { config::look_up(&platform, config)? };
            let gpu = platform.gpu().ok_or(Status::BadAlloc)?;
            require_opengl(API.get(), Status::BadMatch)?;
            let is_debug = check_attributes(list)?;
            let sharing = (sharing != 0).then(|| look_up(display, sharing)).transpose()?;
            let context = ContextCell::new(gpu, buffers, sharing.as_ref().map(|other| &*other.context)).ok_or(Status::BadAlloc)?;
            context.debug_if(is_debug);
            Ok(CONTEXTS.add(EglContext { display, config, context }))
        })
    }

    fn eglDestroyContext(display: usize, handle: usize) -> Boolean {
        attempt(|| look_up(display, handle).map(|_| drop(CONTEXTS.remove(handle))))
    }

    fn eglMakeCurrent(display: usize, draw: usize, read: usize, handle: usize) -> Boolean {
        attempt(|| {
            if [draw, read, handle] == [0; 3] {
                // This is allowed on a display that has been terminated.
                ensure(display::look_up(display).err() != Some(Status::BadDisplay), Status::BadDisplay)?;
                context::release(Interface::Egl);
                return Ok(());
            }
            display::look_up(display)?;
            ensure(handle != 0 && (draw == 0) == (read == 0), Status::BadMatch)?;
            let context = look_up(display, handle)?.context.clone();
            let surface = |handle| surface::look_up(display, handle).map(|known| known.drawable.clone());
            let drawables = if draw == 0 { None } else { Some([surface(draw)?, surface(read)?]) };
            let handles = Handles { display, context: handle, draw, read };
            ensure(context::make_current(Binding { interface: Interface::Egl, handles, context, drawables }), Status::BadAccess)
        })
    }

    fn eglQueryContext(display: usize, handle: usize, name: i32, out: *mut i32) -> Boolean {
        attempt(|| {
            let (known, bound) = (look_up(display, handle)?, context::handles(Interface::Egl));
            let surface = surface::look_up(display, bound.draw).ok().filter(|_| bound.context == handle);
            let render_buffer = surface.map_or(NONE, |surface| surface.render_buffer);
            let values = [(CONFIG_ID, known.config as i32), (CLIENT_TYPE, OPENGL_API as i32), (MAJOR_VERSION, 1), (RENDER_BUFFER, render_buffer)];
            value_of(&values, name).map(|value| put(out, value)).ok_or(Status::BadAttribute)
        })
    }

    fn eglGetCurrentContext() -> usize {
        call(|| Ok(context::handles(Interface::Egl).context))
    }

    fn eglGetCurrentDisplay() -> usize {
        call(|| Ok(context::handles(Interface::Egl).display))
    }

    fn eglGetCurrentSurface(which: i32) -> usize {
        let Handles { draw, read, .. } = context::handles(Interface::Egl);
        call(|| ensure([DRAW, READ].contains(&which), Status::BadParameter).map(|()| if which == DRAW { draw } else { read }))
    }

    fn eglReleaseThread() -> Boolean {
        context::release(Interface::Egl);
        API.set(NONE as u32);
        attempt(|| Ok(()))
    }

    fn eglWaitClient() -> Boolean {
        finish()
    }

    fn eglWaitGL() -> Boolean {
        finish()
    }

    fn eglWaitNative(engine: i32) -> Boolean {
        attempt(|| {
            ensure(engine == CORE_NATIVE_ENGINE, Status::BadParameter)?;
            surface::SURFACES.get(context::handles(Interface::Egl).draw).inspect(|known| known.follow_native_drawing());
            Ok(())
        })
    }
}
