//! GLX_SGIX_fbconfig and GLX_SGIX_pbuffer, the older names of what GLX 1.3 took in.

use std::ffi::{c_int, c_uint, c_ulong};

use x11_dl::xlib::XVisualInfo;

use super::config::*;
use super::context::glXCreateNewContext;
use super::drawable::*;
use super::protocol::{Dpy, Xid};
use crate::ffi::system::attribute_pairs;
use crate::ffi::system::x11::Display;

exports! {
    fn glXChooseFBConfigSGIX(dpy: Dpy, screen: c_int, list: *const c_int, count: *mut c_int) -> *mut usize {
        glXChooseFBConfig(dpy, screen, list, count)
    }

    fn glXGetFBConfigAttribSGIX(dpy: Dpy, config: usize, name: c_int, out: *mut c_int) -> c_int {
        glXGetFBConfigAttrib(dpy, config, name, out)
    }

    fn glXGetVisualFromFBConfigSGIX(dpy: Dpy, config: usize) -> *mut XVisualInfo {
        glXGetVisualFromFBConfig(dpy, config)
    }

    fn glXGetFBConfigFromVisualSGIX(dpy: Dpy, visual: *const XVisualInfo) -> usize {
        Display::of(dpy).and_then(|display| FbConfig::of_visual_info(&display, visual)).map_or(0, FbConfig::handle)
    }

    fn glXCreateContextWithConfigSGIX(dpy: Dpy, config: usize, render_type: c_int, sharing: usize, direct: c_int) -> usize {
        glXCreateNewContext(dpy, config, render_type, sharing, direct)
    }

    fn glXCreateGLXPixmapWithConfigSGIX(dpy: Dpy, config: usize, pixmap: Xid) -> Xid {
        glXCreatePixmap(dpy, config, pixmap, std::ptr::null())
    }

    fn glXCreateGLXPbufferSGIX(dpy: Dpy, config: usize, width: c_int, height: c_int, list: *const c_int) -> Xid {
        let pairs = attribute_pairs(list, 0).into_iter().chain([(PBUFFER_WIDTH, width), (PBUFFER_HEIGHT, height), (0, 0)]);
        let list = Vec::from_iter(pairs.flat_map(<[c_int; 2]>::from));
        glXCreatePbuffer(dpy, config, list.as_ptr())
    }

    fn glXDestroyGLXPbufferSGIX(dpy: Dpy, id: Xid) {
        glXDestroyPbuffer(dpy, id);
    }

    fn glXQueryGLXPbufferSGIX(dpy: Dpy, id: Xid, name: c_int, out: *mut c_uint) {
        glXQueryDrawable(dpy, id, name, out);
    }

    fn glXSelectEventSGIX(dpy: Dpy, id: Xid, mask: c_ulong) {
        glXSelectEvent(dpy, id, mask);
    }

    fn glXGetSelectedEventSGIX(dpy: Dpy, id: Xid, out: *mut c_ulong) {
        glXGetSelectedEvent(dpy, id, out);
    }
}
