//! OSMesa: drawing into the program's own memory, which is brought up to date by `glFlush` and `glFinish`.

mod client_buffers;

use std::ffi::{c_char, c_void};
use std::sync::Arc;

use parking_lot::Mutex;

use self::client_buffers::{ARGB, BGR, BGRA, ClientBuffers, Memory, RGB_565};
use crate::GlError;
use crate::batch::Batcher;
use crate::context::{Config, Drawable};
use crate::ffi::convert::put;
use crate::ffi::system::config::grants_version;
use crate::ffi::system::context::{self, Binding, ContextCell, Handles, Interface, SharedDrawable};
use crate::ffi::system::{Registry, known_pairs, process, value_of};
use crate::gl::constants as c;
use crate::{Clamp, ClampTarget};

const ROW_LENGTH: i32 = 0x10;
const Y_UP: i32 = 0x11;
const WIDTH: i32 = 0x20;
const HEIGHT: i32 = 0x21;
const FORMAT: i32 = 0x22;
const TYPE: i32 = 0x23;
const MAX_WIDTH: i32 = 0x24;
const MAX_HEIGHT: i32 = 0x25;
const DEPTH_BITS: i32 = 0x30;
const STENCIL_BITS: i32 = 0x31;
const ACCUM_BITS: i32 = 0x32;
const PROFILE: i32 = 0x33;
const COMPAT_PROFILE: i32 = 0x35;
const MAJOR_VERSION: i32 = 0x36;
const MINOR_VERSION: i32 = 0x37;

struct OsContext {
    context: Arc<ContextCell>,
    drawable: SharedDrawable,
    client_buffers: Arc<Mutex<ClientBuffers>>,
}

static CONTEXTS: Registry<OsContext> = Registry::new();

fn create(format: u32, [depth, stencil, accum]: [i32; 3], sharing: usize) -> Option<usize> {
    let is_known = [c::RGBA, c::RGB, c::COLOR_INDEX, BGRA, ARGB, BGR, RGB_565].contains(&format);
    let sharing =
        CONTEXTS.get(sharing).map_or((sharing == 0).then_some(None), |other| Some(Some(other))).filter(|_| is_known)?;
    let (alpha, indexed) = ([c::RGBA, BGRA, ARGB].contains(&format), format == c::COLOR_INDEX);
    let config = Config {
        alpha,
        indexed,
        depth: depth > 0,
        stencil: stencil > 0,
        accum: accum > 0 && !indexed,
        ..Config::default()
    };
    let gpu = process::gpu()?;
    let client_buffers = Arc::new(Mutex::new(ClientBuffers::new(format, depth)));
    let drawable = context::new_drawable(gpu.clone(), config, [1, 1], Some(Box::new(client_buffers.clone())));
    let context = ContextCell::new(gpu, config, sharing.as_ref().map(|other| &*other.context))?;
    Some(CONTEXTS.add(OsContext { context, drawable, client_buffers }))
}

impl OsContext {
    /// Settles what has been drawn and not shown, as the image `next` is bound to this context or another.
    /// Returns none if the context is current to another thread.
    fn settle(&self, next: &Memory, takes_it: bool) -> Option<()> {
        let old = self.client_buffers.lock().memory;
        let settle = |drawable: &mut Drawable, batcher: &mut Batcher| {
            if old.is_same_image(next) {
                drawable.present_front(batcher).ok()?;
            }
            // A program that resizes has freed its old image by now, and may have been given the same address.
            if takes_it || old.address == next.address {
                drawable.invalidate_front(batcher);
            }
            Some(())
        };
        self.context.with(|gl| gl.with_drawable(&self.drawable, settle))?
    }
}

unsafe fn make_current(handle: usize, address: usize, data_type: u32, size: [i32; 2]) -> Option<()> {
    let (os, size) = (CONTEXTS.get(handle)?, size.map(|side| side as u32));
    let memory = Memory { address, size, data_type, ..os.client_buffers.lock().memory };
    memory.placement().filter(|_| address != 0 && size.iter().all(|side| (1..=process::most_size()).contains(side)))?;
    os.settle(&memory, true)?;
    current().filter(|other| !Arc::ptr_eq(other, &os)).and_then(|other| other.settle(&memory, false));
    os.client_buffers.lock().memory = memory;
    os.drawable.lock().set_config(Config { precision: memory.precision(), ..os.context.config });
    let handles = Handles { context: handle, ..Handles::default() };
    let drawables = Some([os.drawable.clone(), os.drawable.clone()]);
    context::make_current(Binding { interface: Interface::OsMesa, handles, context: os.context.clone(), drawables })
        .then_some(())
}

fn current() -> Option<Arc<OsContext>> {
    CONTEXTS.get(context::handles(Interface::OsMesa).context)
}

fn raise(error: GlError) {
    context::with_current(|gl| gl.raise(error, format_args!("OSMesa: {error}")));
}

/// The size, the bytes of each value, and the values.
fn depth_buffer(os: &OsContext) -> Option<([u32; 2], u32, *mut u8)> {
    let read = |drawable: &mut Drawable, batcher: &mut Batcher| {
        let buffer = drawable.depth_stencil_buffer(batcher).ok()?;
        os.client_buffers.lock().expose_depths();
        drawable.present_depths(batcher);
        let (value_bytes, values) = os.client_buffers.lock().depths(batcher.version(&buffer))?;
        Some((buffer.size(), value_bytes, values))
    };
    os.context.config.depth.then(|| os.context.with(|gl| gl.with_drawable(&os.drawable, read)))??
}

exports! {
    fn OSMesaCreateContext(format: u32, sharing: usize) -> usize {
        create(format, [24, 8, 16], sharing).unwrap_or(0)
    }

    fn OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32, sharing: usize) -> usize {
        create(format, [depth, stencil, accum], sharing).unwrap_or(0)
    }

    fn OSMesaCreateContextAttribs(attributes: *const i32, sharing: usize) -> usize {
        const KNOWN: [i32; 7] = [FORMAT, DEPTH_BITS, STENCIL_BITS, ACCUM_BITS, PROFILE, MAJOR_VERSION, MINOR_VERSION];
        let Some(pairs) = known_pairs(attributes, 0, |name| KNOWN.contains(&name)) else { return 0 };
        let value = |name, default| value_of(&pairs, name).unwrap_or(default);
        let is_offered = pairs.iter().all(|(_, value)| *value >= 0)
            && grants_version(value(MAJOR_VERSION, 1), value(MINOR_VERSION, 0))
            && value(PROFILE, COMPAT_PROFILE) == COMPAT_PROFILE;
        let bits = [DEPTH_BITS, STENCIL_BITS, ACCUM_BITS].map(|name| value(name, 0));
        is_offered.then(|| create(value(FORMAT, c::RGBA as i32) as u32, bits, sharing)).flatten().unwrap_or(0)
    }

    fn OSMesaDestroyContext(handle: usize) {
        // Programs often free the image first.
        if let Some(os) = CONTEXTS.remove(handle) {
            os.client_buffers.lock().memory.address = 0;
            if os.context.is_current_here() {
                context::release(Interface::OsMesa);
            }
        }
    }

    fn OSMesaMakeCurrent(handle: usize, image: *mut c_void, data_type: u32, width: i32, height: i32) -> u8 {
        if handle == 0 && image.is_null() {
            context::release(Interface::OsMesa);
            return 1;
        }
        make_current(handle, image.expose_provenance(), data_type, [width, height]).is_some().into()
    }

    fn OSMesaGetCurrentContext() -> usize {
        context::handles(Interface::OsMesa).context
    }

    fn OSMesaPixelStore(name: i32, value: i32) {
        let Some(os) = current() else { return };
        match name {
            ROW_LENGTH if value < 0 => raise(GlError::InvalidValue),
            ROW_LENGTH => os.client_buffers.lock().memory.row_length = value as u32,
            Y_UP => os.client_buffers.lock().memory.is_top_down = value == 0,
            _ => raise(GlError::InvalidEnum),
        }
    }

    fn OSMesaGetIntegerv(name: i32, out: *mut i32) {
        let memory = current().map(|os| os.client_buffers.lock().memory).unwrap_or_default();
        let value = match name {
            WIDTH => memory.size[0],
            HEIGHT => memory.size[1],
            FORMAT => memory.format,
            TYPE => memory.data_type,
            ROW_LENGTH => memory.row_length,
            Y_UP => (!memory.is_top_down).into(),
            MAX_WIDTH | MAX_HEIGHT => process::most_size(),
            _ => return raise(GlError::InvalidEnum),
        };
        put(out, value as i32);
    }

    /// From the bottom row up, with 24 bits in each 32-bit value unless 16 were asked for. Flushes keep it current.
    fn OSMesaGetDepthBuffer(handle: usize, width: *mut i32, height: *mut i32, bytes: *mut i32, out: *mut *mut u8) -> u8 {
        let found = CONTEXTS.get(handle).and_then(|os| depth_buffer(&os));
        let (size, value_size, values) = found.unwrap_or_default();
        [(width, size[0]), (height, size[1]), (bytes, value_size)].into_iter().for_each(|(out, n)| put(out, n as i32));
        put(out, values);
        found.is_some().into()
    }

    fn OSMesaGetColorBuffer(handle: usize, width: *mut i32, height: *mut i32, format: *mut i32, out: *mut usize) -> u8 {
        let bound = CONTEXTS.get(handle).map(|os| os.client_buffers.lock().memory).filter(|memory| memory.address != 0);
        let Memory { size, format: code, address, .. } = bound.unwrap_or_default();
        [(width, size[0]), (height, size[1]), (format, code)].into_iter().for_each(|(out, n)| put(out, n as i32));
        put(out, address);
        bound.is_some().into()
    }

    /// Without this, fragments are clamped only on their way to a buffer of fixed point.
    fn OSMesaColorClamp(enable: u8) {
        context::with_current(|gl| gl.clamp_color(ClampTarget::Fragment, if enable != 0 { Clamp::True } else { Clamp::FixedOnly }));
    }

    /// There are no filters to switch on.
    fn OSMesaPostprocess(_handle: usize, _filter: *const c_char, _value: u32) {}
}
