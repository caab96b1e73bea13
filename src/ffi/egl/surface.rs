//! EGL's window, pixmap and pbuffer surfaces.

use std::ffi::c_void;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use super::config::CONFIG_ID;
use super::native::{Native, SurfaceRequest};
use super::thread::*;
use super::{config, display};
use crate::context::Config;
use crate::ffi::convert::put;
use crate::ffi::system::config::MOST_INTERVAL;
use crate::ffi::system::context::{self, Interface, SharedDrawable};
use crate::ffi::system::process;
use crate::ffi::system::{Registry, attribute_pairs, value_of};
use crate::gl::leniency::Leniency;
use crate::gpu::Vsync;

const HEIGHT: i32 = 0x3056;
const WIDTH: i32 = 0x3057;
const LARGEST_PBUFFER: i32 = 0x3058;
const NO_TEXTURE: i32 = 0x305c;
const TEXTURE_FORMAT: i32 = 0x3080;
const TEXTURE_TARGET: i32 = 0x3081;
const MIPMAP_TEXTURE: i32 = 0x3082;
const MIPMAP_LEVEL: i32 = 0x3083;
const BACK_BUFFER: i32 = 0x3084;
const SINGLE_BUFFER: i32 = 0x3085;
pub const RENDER_BUFFER: i32 = 0x3086;
const VG_COLORSPACE: i32 = 0x3087;
const VG_ALPHA_FORMAT: i32 = 0x3088;
const COLORSPACE_SRGB: i32 = 0x3089;
const COLORSPACE_LINEAR: i32 = 0x308a;
const ALPHA_FORMAT_NONPRE: i32 = 0x308b;
const HORIZONTAL_RESOLUTION: i32 = 0x3090;
const VERTICAL_RESOLUTION: i32 = 0x3091;
const PIXEL_ASPECT_RATIO: i32 = 0x3092;
const SWAP_BEHAVIOR: i32 = 0x3093;
const BUFFER_PRESERVED: i32 = 0x3094;
const BUFFER_DESTROYED: i32 = 0x3095;
const MULTISAMPLE_RESOLVE: i32 = 0x3099;
const MULTISAMPLE_RESOLVE_DEFAULT: i32 = 0x309a;
const GL_COLORSPACE: i32 = 0x309d;
const PRESENT_OPAQUE: i32 = 0x31df;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Window,
    Pixmap,
    Pbuffer,
}

pub struct EglSurface {
    pub display: usize,
    pub drawable: SharedDrawable,
    pub render_buffer: i32,
    config: usize,
    kind: Kind,
    /// The window or pixmap, as a number.
    native: usize,
    attributes: Vec<(i32, i32)>,
    /// Only for reporting: contents are always preserved.
    swap_behavior: AtomicI32,
}

pub static SURFACES: Registry<EglSurface> = Registry::new();

pub(super) fn look_up(display: usize, handle: usize) -> Outcome<Arc<EglSurface>> {
    display::look_up(display)?;
    SURFACES.get(handle).filter(|surface| surface.display == display).ok_or(Status::BadSurface)
}

impl EglSurface {
    /// Takes up what X has drawn to a pixmap.
    pub fn follow_native_drawing(&self) {
        if let (Kind::Pixmap, Ok(display)) = (self.kind, display::look_up(self.display)) {
            display.native.import_pixmap(self.native, &self.drawable);
        }
    }
}

fn create(kind: Kind, display: usize, config: usize, native: usize, attributes: Vec<(i32, i32)>) -> Outcome<usize> {
    let platform = display::look_up(display)?;
    let missing = if kind == Kind::Window { Status::BadNativeWindow } else { Status::BadNativePixmap };
    ensure(kind == Kind::Pbuffer || !matches!(platform.native, Native::None), missing)?;
    let buffers = config::look_up(&platform, config)?;
    let gpu = platform.gpu().ok_or(Status::BadAlloc)?;
    let value = |name, default| value_of(&attributes, name).unwrap_or(default);
    let of_kind: &[i32] = match kind {
        Kind::Window => &[RENDER_BUFFER, PRESENT_OPAQUE],
        Kind::Pixmap => &[],
        Kind::Pbuffer => &[WIDTH, HEIGHT, LARGEST_PBUFFER, TEXTURE_FORMAT, TEXTURE_TARGET, MIPMAP_TEXTURE],
    };
    let is_known = |name| of_kind.contains(name) || [GL_COLORSPACE, VG_COLORSPACE, VG_ALPHA_FORMAT].contains(name);
    let are_known = attributes.iter().all(|(name, _)| is_known(name));
    ensure(are_known || process::allows(Leniency::UnknownAttribute), Status::BadAttribute)?;
    let colorspace = value(GL_COLORSPACE, COLORSPACE_LINEAR);
    ensure([COLORSPACE_LINEAR, COLORSPACE_SRGB].contains(&colorspace), Status::BadAttribute)?;
    ensure(value(TEXTURE_FORMAT, NO_TEXTURE) == NO_TEXTURE, Status::BadMatch)?;
    let render_buffer = if kind == Kind::Pixmap { SINGLE_BUFFER } else { value(RENDER_BUFFER, BACK_BUFFER) };
    let double_buffered = kind == Kind::Window && render_buffer == BACK_BUFFER;
    let buffers = Config { double_buffered, srgb_capable: colorspace == COLORSPACE_SRGB, ..buffers };
    let (surface, size) = if kind == Kind::Pbuffer {
        let size = [WIDTH, HEIGHT].map(|name| value(name, 0));
        ensure(size.iter().all(|&side| side >= 0), Status::BadParameter)?;
        ensure(
            value(LARGEST_PBUFFER, 0) != 0 || size.iter().all(|&side| side as u32 <= gpu.limits.size),
            Status::BadAlloc,
        )?;
        (None, size.map(|side| side as u32))
    } else {
        let (is_window, is_opaque) = (kind == Kind::Window, value(PRESENT_OPAQUE, 0) != 0);
        let request = SurfaceRequest {
            handle: native,
            is_window,
            is_opaque,
            is_double_buffered: buffers.double_buffered,
            gpu: &gpu,
        };
        let (surface, size) = platform.native.surface(request).ok_or(missing)?;
        ensure(SURFACES.find(|known| known.display == display && known.native == native).is_none(), Status::BadAlloc)?;
        (Some(surface), size)
    };
    let drawable = context::new_drawable(gpu, buffers, size, surface);
    let swap_behavior = AtomicI32::new(BUFFER_DESTROYED);
    let surface = EglSurface { display, drawable, render_buffer, config, kind, native, attributes, swap_behavior };
    surface.follow_native_drawing();
    Ok(SURFACES.add(surface))
}

unsafe fn create_on_platform(
    kind: Kind,
    display: usize,
    config: usize,
    native: *const c_void,
    attributes: Vec<(i32, i32)>,
) -> usize {
    call(|| create(kind, display, config, display::look_up(display)?.native.handle_at(native), attributes))
}

unsafe fn narrowed(list: *const isize) -> Vec<(i32, i32)> {
    attribute_pairs(list, NONE as isize).into_iter().map(|(name, value)| (name as i32, value as i32)).collect()
}

exports! {
    fn eglCreateWindowSurface(display: usize, config: usize, window: usize, list: *const i32) -> usize {
        call(|| create(Kind::Window, display, config, window, attribute_pairs(list, NONE)))
    }

    fn eglCreatePixmapSurface(display: usize, config: usize, pixmap: usize, list: *const i32) -> usize {
        call(|| create(Kind::Pixmap, display, config, pixmap, attribute_pairs(list, NONE)))
    }

    fn eglCreatePbufferSurface(display: usize, config: usize, list: *const i32) -> usize {
        call(|| create(Kind::Pbuffer, display, config, 0, attribute_pairs(list, NONE)))
    }

    fn eglCreatePlatformWindowSurface(display: usize, config: usize, window: *const c_void, list: *const isize) -> usize {
        create_on_platform(Kind::Window, display, config, window, narrowed(list))
    }

    fn eglCreatePlatformWindowSurfaceEXT(display: usize, config: usize, window: *const c_void, list: *const i32) -> usize {
        create_on_platform(Kind::Window, display, config, window, attribute_pairs(list, NONE))
    }

    fn eglCreatePlatformPixmapSurface(display: usize, config: usize, pixmap: *const c_void, list: *const isize) -> usize {
        create_on_platform(Kind::Pixmap, display, config, pixmap, narrowed(list))
    }

    fn eglCreatePlatformPixmapSurfaceEXT(display: usize, config: usize, pixmap: *const c_void, list: *const i32) -> usize {
        create_on_platform(Kind::Pixmap, display, config, pixmap, attribute_pairs(list, NONE))
    }

    /// The only client buffers are OpenVG's.
    fn eglCreatePbufferFromClientBuffer(display: usize, _kind: u32, _buffer: usize, _config: usize, _list: *const i32) -> usize {
        call(|| display::look_up(display).and(Err(Status::BadParameter)))
    }

    fn eglDestroySurface(display: usize, handle: usize) -> Boolean {
        attempt(|| {
            // The program may destroy its window next, though the surface is still current.
            look_up(display, handle)?.drawable.lock().surface = None;
            SURFACES.remove(handle);
            Ok(())
        })
    }

    fn eglQuerySurface(display: usize, handle: usize, name: i32, out: *mut i32) -> Boolean {
        attempt(|| {
            let known = look_up(display, handle)?;
            let mut surface = known.drawable.lock();
            let size = surface.surface.as_mut().and_then(|surface| surface.size()).unwrap_or(surface.size());
            let value = match name {
                WIDTH => size[0] as i32,
                HEIGHT => size[1] as i32,
                CONFIG_ID => known.config as i32,
                RENDER_BUFFER => known.render_buffer,
                SWAP_BEHAVIOR => known.swap_behavior.load(Ordering::Relaxed),
                LARGEST_PBUFFER | MIPMAP_TEXTURE | MIPMAP_LEVEL | PRESENT_OPAQUE => value_of(&known.attributes, name).unwrap_or(0),
                TEXTURE_FORMAT | TEXTURE_TARGET => NO_TEXTURE,
                GL_COLORSPACE => value_of(&known.attributes, name).unwrap_or(COLORSPACE_LINEAR),
                VG_COLORSPACE => COLORSPACE_SRGB,
                VG_ALPHA_FORMAT => ALPHA_FORMAT_NONPRE,
                MULTISAMPLE_RESOLVE => MULTISAMPLE_RESOLVE_DEFAULT,
                HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO => -1,
                _ => return Err(Status::BadAttribute),
            };
            put(out, value);
            Ok(())
        })
    }

    fn eglSurfaceAttrib(display: usize, handle: usize, name: i32, value: i32) -> Boolean {
        attempt(|| match (look_up(display, handle)?, name, value) {
            (known, SWAP_BEHAVIOR, BUFFER_PRESERVED | BUFFER_DESTROYED) => {
                known.swap_behavior.store(value, Ordering::Relaxed);
                Ok(())
            }
            (_, MULTISAMPLE_RESOLVE, _) => ensure(value == MULTISAMPLE_RESOLVE_DEFAULT, Status::BadMatch),
            (_, SWAP_BEHAVIOR | MIPMAP_LEVEL, _) => Err(Status::BadParameter),
            _ => Err(Status::BadAttribute),
        })
    }

    /// No configuration can be bound to a texture, which only OpenGL ES would allow.
    fn eglBindTexImage(display: usize, handle: usize, _buffer: i32) -> Boolean {
        attempt(|| look_up(display, handle).and(Err(Status::BadSurface)))
    }

    fn eglReleaseTexImage(display: usize, handle: usize, buffer: i32) -> Boolean {
        eglBindTexImage(display, handle, buffer)
    }

    fn eglSwapBuffers(display: usize, handle: usize) -> Boolean {
        attempt(|| {
            let known = look_up(display, handle)?;
            ensure(context::handles(Interface::Egl).draw == handle, Status::BadSurface)?;
            let is_shown = context::swap(&known.drawable);
            ensure(context::with_current(|gl| gl.gpu().is_lost()) != Some(true), Status::ContextLost)?;
            ensure(is_shown, Status::BadNativeWindow)
        })
    }

    fn eglSwapInterval(display: usize, interval: i32) -> Boolean {
        attempt(|| {
            let bound = context::handles(Interface::Egl);
            display::look_up(display).and(ensure(bound.context != 0, Status::BadContext))?;
            look_up(display, bound.draw).map(|known| known.drawable.lock().pacing.asked = Some(interval.clamp(0, MOST_INTERVAL) as u32))
        })
    }

    fn eglCopyBuffers(display: usize, handle: usize, pixmap: usize) -> Boolean {
        attempt(|| {
            let known = look_up(display, handle)?;
            let platform = display::look_up(display)?;
            let gpu = &platform.gpu().ok_or(Status::ContextLost)?;
            let request = SurfaceRequest { handle: pixmap, is_window: false, is_opaque: false, is_double_buffered: false, gpu };
            let (mut surface, size) = platform.native.surface(request).ok_or(Status::BadNativePixmap)?;
            context::with_current(|gl| gl.execute_flush());
            context::with_drawable(&known.drawable, |drawable, batcher| {
                let image = drawable.drawn_buffer(batcher).map_err(|_| Status::BadAlloc)?;
                ensure(image.size() == size, Status::BadMatch)?;
                let status = batcher.present(&image, drawable.config.alpha, Vsync::Off, Some(&mut *surface));
                status.map(drop).map_err(|_| Status::BadNativePixmap)
            })
        })
    }
}
