//! GLX 1.4, wholly on the client's side.

mod config;
mod context;
mod drawable;
mod font;
mod vendor;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::sync::{Arc, LazyLock};

use x11_dl::xlib;

use super::convert::put;
use super::export::{Export, Zero, find};
use super::system::x11::{Display, XLIB};

pub static TABLES: [&[Export]; 6] =
    [EXPORTS, config::EXPORTS, context::EXPORTS, drawable::EXPORTS, font::EXPORTS, unsupported::EXPORTS];

type Dpy = *mut xlib::Display;
type Xid = xlib::XID;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control \
    GLX_SGI_make_current_read GLX_SGI_swap_control ";

/// An X error: the core protocol's, or GLX's.
#[derive(Clone, Copy, Debug)]
enum XError {
    Core(u8),
    Glx(u8),
}

const BAD_VALUE: XError = XError::Core(xlib::BadValue);
const BAD_MATCH: XError = XError::Core(xlib::BadMatch);
const BAD_ACCESS: XError = XError::Core(xlib::BadAccess);
const BAD_ALLOC: XError = XError::Core(xlib::BadAlloc);
const BAD_CONTEXT: XError = XError::Glx(0);
const BAD_CONTEXT_STATE: XError = XError::Glx(1);
const BAD_DRAWABLE: XError = XError::Glx(2);
const BAD_PIXMAP: XError = XError::Glx(3);
const BAD_FB_CONFIG: XError = XError::Glx(9);
const BAD_PBUFFER: XError = XError::Glx(10);
const BAD_WINDOW: XError = XError::Glx(12);
const BAD_PROFILE: XError = XError::Glx(13);

fn ensure(condition: bool, error: XError) -> Result<(), XError> {
    if condition { Ok(()) } else { Err(error) }
}

/// The minor opcodes that errors are reported under.
#[derive(Clone, Copy)]
enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    DestroyGlxPixmap = 15,
    VendorPrivate = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// The major opcode, first event and first error: the server's, or if it has no GLX, numbers that no extension gets.
unsafe fn extension_codes(dpy: Dpy) -> [c_int; 3] {
    let [mut opcode, mut event, mut error] = [0; 3];
    let has_glx = XLIB
        .as_ref()
        .is_some_and(|xlib| (xlib.XQueryExtension)(dpy, c"GLX".as_ptr(), &mut opcode, &mut event, &mut error) != 0);
    if has_glx { [opcode, event, error] } else { [255, 126, 240] }
}

/// Hands an error to the program's handler, as Xlib would if it came from the server.
unsafe fn report(dpy: Dpy, request: Request, resource: Xid, error: XError) {
    type Handler = unsafe extern "C" fn(Dpy, *mut xlib::XErrorEvent) -> c_int;
    // Xlib's own variable is read, because the only public way to learn the handler is to replace it.
    static X11: LazyLock<Option<libloading::Library>> =
        LazyLock::new(|| unsafe { libloading::Library::new("libX11.so.6") }.ok());
    let (Some(library), Some(xlib)) = (X11.as_ref(), XLIB.as_ref()) else { return };
    let [opcode, _, first_error] = extension_codes(dpy);
    let error_code = match error {
        XError::Core(code) => code,
        XError::Glx(code) => first_error as u8 + code,
    };
    let serial = (xlib.XLastKnownRequestProcessed)(dpy);
    let mut event = xlib::XErrorEvent {
        type_: 0,
        display: dpy,
        resourceid: resource,
        serial,
        error_code,
        request_code: opcode as u8,
        minor_code: request as u8,
    };
    let installed = library.get::<*const Option<Handler>>(b"_XErrorFunction").ok().and_then(|variable| **variable);
    if let Some(handler) = installed.or_else(|| library.get::<Handler>(b"_XDefaultError").ok().map(|handler| *handler))
    {
        handler(dpy, &mut event);
    }
}

/// Runs a request on a display. If it fails, the error is reported, after every lock is released.
unsafe fn request<R: Zero>(
    dpy: Dpy,
    request: Request,
    resource: Xid,
    body: impl FnOnce(&Arc<Display>) -> Result<R, XError>,
) -> R {
    let Some(display) = Display::of(dpy) else { return R::ZERO };
    body(&display).unwrap_or_else(|error| {
        report(dpy, request, resource, error);
        R::ZERO
    })
}

pub fn forget_closed_displays() {
    context::CONTEXTS.remove_if(|_, context| context.display.is_closed());
    drawable::DRAWABLES.remove_if(|_, drawable| drawable.display.is_closed());
}

fn string(name: c_int) -> *const c_char {
    [c"glbegin", c"1.4", EXTENSIONS].get((name as usize).wrapping_sub(1)).map_or(std::ptr::null(), |text| text.as_ptr())
}

exports! {
    fn glXQueryExtension(dpy: Dpy, error_base: *mut c_int, event_base: *mut c_int) -> c_int {
        Display::of(dpy).map_or(0, |_| {
            let [_, event, error] = extension_codes(dpy);
            put(error_base, error);
            put(event_base, event);
            1
        })
    }

    fn glXQueryVersion(_dpy: Dpy, major: *mut c_int, minor: *mut c_int) -> c_int {
        put(major, 1);
        put(minor, 4);
        1
    }

    fn glXQueryExtensionsString(_dpy: Dpy, _screen: c_int) -> *const c_char {
        EXTENSIONS.as_ptr()
    }

    fn glXQueryServerString(_dpy: Dpy, _screen: c_int, name: c_int) -> *const c_char {
        string(name)
    }

    fn glXGetClientString(_dpy: Dpy, name: c_int) -> *const c_char {
        string(name)
    }

    fn glXGetProcAddress(name: *const c_char) -> *const c_void {
        find(name)
    }

    fn glXGetProcAddressARB(name: *const c_char) -> *const c_void {
        find(name)
    }
}

/// The rest of what the system's libGL exports, of extensions that are not advertised.
mod unsupported {
    unsupported! {
        glXAllocateMemoryNV glXBindChannelToWindowSGIX glXBindHyperpipeSGIX glXBindSwapBarrierNV glXBindSwapBarrierSGIX
        glXBindTexImageEXT glXBindVideoCaptureDeviceNV glXBindVideoDeviceNV glXBindVideoImageNV
        glXBlitContextFramebufferAMD glXChannelRectSGIX glXChannelRectSyncSGIX glXChooseFBConfigSGIX
        glXCopyBufferSubDataNV glXCopyImageSubDataNV glXCopySubBufferMESA glXCreateAssociatedContextAMD
        glXCreateAssociatedContextAttribsAMD glXCreateContextWithConfigSGIX glXCreateGLXPbufferSGIX
        glXCreateGLXPixmapMESA glXCreateGLXPixmapWithConfigSGIX glXCushionSGI glXDelayBeforeSwapNV
        glXDeleteAssociatedContextAMD glXDestroyGLXPbufferSGIX glXDestroyHyperpipeConfigSGIX
        glXEnumerateVideoCaptureDevicesNV glXEnumerateVideoDevicesNV glXFreeContextEXT glXFreeMemoryNV
        glXGetAGPOffsetMESA glXGetContextGPUIDAMD glXGetContextIDEXT glXGetCurrentAssociatedContextAMD
        glXGetCurrentDisplayEXT glXGetDriverConfig glXGetFBConfigAttribSGIX glXGetFBConfigFromVisualSGIX glXGetGPUIDsAMD
        glXGetGPUInfoAMD glXGetMscRateOML glXGetRefreshRateSGI glXGetScreenDriver glXGetSelectedEventSGIX
        glXGetSyncValuesOML glXGetTransparentIndexSUN glXGetVideoDeviceNV glXGetVideoInfoNV glXGetVideoSyncSGI
        glXGetVisualFromFBConfigSGIX glXHyperpipeAttribSGIX glXHyperpipeConfigSGIX glXImportContextEXT
        glXJoinSwapGroupNV glXJoinSwapGroupSGIX glXLockVideoCaptureDeviceNV glXMakeAssociatedContextCurrentAMD
        glXNamedCopyBufferSubDataNV glXQueryChannelDeltasSGIX glXQueryChannelRectSGIX glXQueryContextInfoEXT
        glXQueryCurrentRendererIntegerMESA glXQueryCurrentRendererStringMESA glXQueryFrameCountNV glXQueryGLXPbufferSGIX
        glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX glXQueryHyperpipeConfigSGIX
        glXQueryHyperpipeNetworkSGIX glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV glXQueryRendererIntegerMESA
        glXQueryRendererStringMESA glXQuerySwapGroupNV glXQueryVideoCaptureDeviceNV glXReleaseBuffersMESA
        glXReleaseTexImageEXT glXReleaseVideoCaptureDeviceNV glXReleaseVideoDeviceNV glXReleaseVideoImageNV
        glXResetFrameCountNV glXSelectEventSGIX glXSendPbufferToVideoNV glXSet3DfxModeMESA glXSwapBuffersMscOML
        glXWaitForMscOML glXWaitForSbcOML glXWaitVideoSyncSGI
    }
}
