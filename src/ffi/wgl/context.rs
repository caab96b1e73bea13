//! WGL contexts.

use std::sync::Arc;

use windows_sys::Win32::Foundation::*;

use super::status::*;
use super::{canvas, format};
use crate::ffi::system::config::grants_version;
use crate::ffi::system::context::{self, Binding, ContextCell, Handles, Interface};
use crate::ffi::system::{Registry, known_pairs, process, value_of};

const MAJOR_VERSION: i32 = 0x2091;
const MINOR_VERSION: i32 = 0x2092;
const LAYER_PLANE: i32 = 0x2093;
const FLAGS: i32 = 0x2094;
const PROFILE_MASK: i32 = 0x9126;
const DEBUG_BIT: i32 = 1;
const ES_PROFILE_BIT: i32 = 4;
const ERROR_INVALID_VERSION: u32 = 0xc007_2095;
const ERROR_INVALID_PROFILE: u32 = 0xc007_2096;

static CONTEXTS: Registry<Arc<ContextCell>> = Registry::new();

fn look_up(handle: usize) -> Outcome<Arc<ContextCell>> {
    CONTEXTS.get(handle).map(|context| (*context).clone()).ok_or(ERROR_INVALID_HANDLE)
}

unsafe fn create(dc: HDC, sharing: usize, attributes: &[(i32, i32)]) -> Outcome<usize> {
    let value = |name, default| value_of(attributes, name).unwrap_or(default);
    ensure(value(LAYER_PLANE, 0) == 0, ERROR_INVALID_PARAMETER)?;
    ensure(value(PROFILE_MASK, 0) & ES_PROFILE_BIT == 0, ERROR_INVALID_PROFILE)?;
    let is_offered = grants_version(value(MAJOR_VERSION, 1), value(MINOR_VERSION, 0));
    ensure(is_offered && value(FLAGS, 0) & !DEBUG_BIT == 0, ERROR_INVALID_VERSION)?;
    let config = format::look_up(canvas::look_up(dc)?.format)?;
    let sharing = (sharing != 0).then(|| look_up(sharing)).transpose()?;
    let context = ContextCell::new(process::gpu().ok_or(ERROR_NO_SYSTEM_RESOURCES)?, config, sharing.as_deref())
        .ok_or(ERROR_NO_SYSTEM_RESOURCES)?;
    context.debug_if(value(FLAGS, 0) == DEBUG_BIT);
    Ok(CONTEXTS.add(context))
}

exports! {
    fn wglCreateContext(dc: HDC) -> usize {
        call(|| create(dc, 0, &[]))
    }

    fn wglCreateLayerContext(dc: HDC, plane: i32) -> usize {
        call(|| create(dc, 0, &[(LAYER_PLANE, plane)]))
    }

    fn wglCreateContextAttribsARB(dc: HDC, sharing: usize, attributes: *const i32) -> usize {
        let is_known = |name| (MAJOR_VERSION..=FLAGS).contains(&name) || name == PROFILE_MASK;
        call(|| create(dc, sharing, &known_pairs(attributes, 0, is_known).ok_or(ERROR_INVALID_PARAMETER)?))
    }

    fn wglDeleteContext(handle: usize) -> BOOL {
        attempt(|| {
            let known = look_up(handle)?;
            if known.is_current_here() {
                context::release(Interface::Wgl);
            }
            known.with(|_| drop(CONTEXTS.remove(handle))).ok_or(ERROR_BUSY)
        })
    }

    fn wglMakeCurrent(dc: HDC, handle: usize) -> BOOL {
        wglMakeContextCurrentARB(dc, dc, handle)
    }

    /// Whether or not it works, the context that was current no longer is.
    fn wglMakeContextCurrentARB(draw: HDC, read: HDC, handle: usize) -> BOOL {
        let bind = || {
            let context = look_up(handle)?;
            let canvases = [canvas::look_up(draw)?, canvas::look_up(read)?];
            let handles = Handles { context: handle, draw: draw as usize, read: read as usize, ..Handles::default() };
            let drawables = Some(canvases.each_ref().map(|canvas| canvas.drawable.clone()));
            ensure(context::make_current(Binding { interface: Interface::Wgl, handles, context, drawables }), ERROR_BUSY)?;
            canvases.iter().take(if draw == read { 1 } else { 2 }).try_for_each(|canvas| canvas.import_native_drawing())
        };
        let outcome = if handle == 0 { Ok(()) } else { bind() };
        if handle == 0 || outcome.is_err() {
            context::release(Interface::Wgl);
        }
        attempt(|| outcome)
    }

    fn wglGetCurrentReadDCARB() -> usize {
        context::handles(Interface::Wgl).read
    }

    fn wglGetCurrentContext() -> usize {
        context::handles(Interface::Wgl).context
    }

    fn wglGetCurrentDC() -> usize {
        context::handles(Interface::Wgl).draw
    }

    fn wglShareLists(owner: usize, joiner: usize) -> BOOL {
        attempt(|| ensure(look_up(joiner)?.join(&*look_up(owner)?), ERROR_INVALID_OPERATION))
    }

    fn wglCopyContext(from: usize, to: usize, mask: u32) -> BOOL {
        attempt(|| {
            let (from, to) = (look_up(from)?, look_up(to)?);
            ensure(to.copy_from(&from, mask), ERROR_BUSY)
        })
    }
}
