//! What GLX says of itself.

use std::ffi::{CStr, c_char, c_int};

use super::protocol::{Dpy, extension_codes};
use crate::ffi::convert::put;
use crate::ffi::system::x11::Display;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_framebuffer_sRGB \
    GLX_ARB_get_proc_address GLX_ARB_multisample GLX_EXT_framebuffer_sRGB GLX_EXT_no_config_context \
    GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control GLX_SGIX_fbconfig \
    GLX_SGIX_pbuffer GLX_SGI_make_current_read GLX_SGI_swap_control ";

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
}

/// The rest of what the system's libGL exports, of extensions that are not advertised.
pub mod unsupported {
    unsupported! {
        glXAllocateMemoryNV glXBindChannelToWindowSGIX glXBindHyperpipeSGIX glXBindSwapBarrierNV glXBindSwapBarrierSGIX
        glXBindTexImageEXT glXBindVideoCaptureDeviceNV glXBindVideoDeviceNV glXBindVideoImageNV
        glXBlitContextFramebufferAMD glXChannelRectSGIX glXChannelRectSyncSGIX
        glXCopyBufferSubDataNV glXCopyImageSubDataNV glXCopySubBufferMESA glXCreateAssociatedContextAMD
        glXCreateAssociatedContextAttribsAMD
        glXCreateGLXPixmapMESA glXCushionSGI glXDelayBeforeSwapNV
        glXDeleteAssociatedContextAMD glXDestroyHyperpipeConfigSGIX
        glXEnumerateVideoCaptureDevicesNV glXEnumerateVideoDevicesNV glXFreeContextEXT glXFreeMemoryNV
        glXGetAGPOffsetMESA glXGetContextGPUIDAMD glXGetContextIDEXT glXGetCurrentAssociatedContextAMD
        glXGetCurrentDisplayEXT glXGetDriverConfig glXGetGPUIDsAMD
        glXGetGPUInfoAMD glXGetMscRateOML glXGetRefreshRateSGI glXGetScreenDriver
        glXGetSyncValuesOML glXGetTransparentIndexSUN glXGetVideoDeviceNV glXGetVideoInfoNV glXGetVideoSyncSGI
        glXHyperpipeAttribSGIX glXHyperpipeConfigSGIX glXImportContextEXT
        glXJoinSwapGroupNV glXJoinSwapGroupSGIX glXLockVideoCaptureDeviceNV glXMakeAssociatedContextCurrentAMD
        glXNamedCopyBufferSubDataNV glXQueryChannelDeltasSGIX glXQueryChannelRectSGIX glXQueryContextInfoEXT
        glXQueryCurrentRendererIntegerMESA glXQueryCurrentRendererStringMESA glXQueryFrameCountNV
        glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX glXQueryHyperpipeConfigSGIX
        glXQueryHyperpipeNetworkSGIX glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV glXQueryRendererIntegerMESA
        glXQueryRendererStringMESA glXQuerySwapGroupNV glXQueryVideoCaptureDeviceNV glXReleaseBuffersMESA
        glXReleaseTexImageEXT glXReleaseVideoCaptureDeviceNV glXReleaseVideoDeviceNV glXReleaseVideoImageNV
        glXResetFrameCountNV glXSendPbufferToVideoNV glXSet3DfxModeMESA glXSwapBuffersMscOML
        glXWaitForMscOML glXWaitForSbcOML glXWaitVideoSyncSGI
    }
}
