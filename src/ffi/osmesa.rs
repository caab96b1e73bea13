//! OSMesa: drawing into the program's own memory, which is brought up to date by `glFlush` and `glFinish`.

use std::ffi::{c_char, c_void};
use std::sync::Arc;

use parking_lot::Mutex;

use super::convert::put;
use super::system::config::is_offered_version;
use super::system::context::{self, Binding, Claimable, Handles, Interface, Surface};
use super::system::{Registry, known_pairs, process, value_of};
use crate::context::Config;
use crate::gl::constants as c;
use crate::gpu::{Attachment, Gpu, Screen, Shown, Vsync};
use crate::pixel::{self, ClientImage, Encoding, PixelStore, Placement, Transfer};
use crate::texel::{Rgba8, TexelFormat, Texels};
use crate::{Error, GlEnum, GlError, PixelFormat, PixelType};

const BGRA: u32 = 1;
const ARGB: u32 = 2;
const BGR: u32 = 4;
const RGB_565: u32 = 5;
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

/// The program's image.
#[derive(Clone, Copy, Default, PartialEq)]
struct Memory {
    address: usize,
    size: [u32; 2],
    format: u32,
    data_type: u32,
    row_length: u32,
    is_top_down: bool,
}

impl Memory {
    fn placement(&self) -> Option<Placement> {
        let data_type = PixelType::from_gl(self.data_type)?;
        let is_plain = matches!(data_type, PixelType::UnsignedByte | PixelType::UnsignedShort | PixelType::Float);
        let (format, data_type) = match (self.format, data_type) {
            (RGB_565, PixelType::UnsignedShort565) => (PixelFormat::Rgb, data_type),
            (ARGB, PixelType::UnsignedByte) if cfg!(target_endian = "little") => {
                (PixelFormat::Bgra, PixelType::UnsignedInt8888)
            }
            (ARGB, PixelType::UnsignedByte) => (PixelFormat::Bgra, PixelType::UnsignedInt8888Rev),
            (BGRA, _) if is_plain => (PixelFormat::Bgra, data_type),
            (BGR, _) if is_plain => (PixelFormat::Bgr, data_type),
            (c::RGBA | c::RGB | c::COLOR_INDEX, _) if is_plain => (PixelFormat::from_gl(self.format)?, data_type),
            _ => return None,
        };
        let store = PixelStore { row_length: self.row_length, alignment: 1, ..PixelStore::default() };
        store.place(Encoding::new(format, data_type).ok()?, [self.size[0], self.size[1], 1], 2).ok()
    }

    /// Takes rows between GL's order and the program's.
    fn reorder(&self, texels: Vec<Rgba8>) -> Vec<Rgba8> {
        if self.is_top_down { texels.chunks(self.size[0] as usize).rev().flatten().copied().collect() } else { texels }
    }

    unsafe fn bytes<'a>(&self, placement: &Placement) -> &'a mut [u8] {
        std::slice::from_raw_parts_mut(std::ptr::with_exposed_provenance_mut(self.address), placement.len())
    }
}

/// An image and its bytes, for as long as the colour buffer is as they left it. Some programs bind one image in every
/// frame and draw elsewhere, and comparing it costs far less than loading it.
type Loaded = Arc<Mutex<Option<(Memory, Vec<u8>)>>>;

struct MemoryScreen(Arc<Mutex<Memory>>, Loaded);

impl Screen for MemoryScreen {
    fn size(&mut self) -> Option<[u32; 2]> {
        Some(self.0.lock().size)
    }

    fn show(&mut self, gpu: &Arc<Gpu>, image: &Attachment, _: Vsync) -> Result<Shown, Error> {
        let memory = *self.0.lock();
        self.1.lock().take();
        if let Some(placement) = memory.placement().filter(|_| memory.address != 0 && memory.size == image.size()) {
            let texels = memory.reorder(image.read_rgba8(gpu).map_err(|_| Error::OutOfMemory)?);
            // SAFETY: the program keeps its image for as long as it is bound.
            pixel::pack(&texels.into(), placement.encoding.kind(), Transfer::default(), &placement, unsafe {
                memory.bytes(&placement)
            });
        }
        Ok(Shown::Copied)
    }
}

struct OsContext {
    context: Arc<Claimable>,
    surface: Surface,
    memory: Arc<Mutex<Memory>>,
    loaded: Loaded,
    /// The copy that `OSMesaGetDepthBuffer` last gave out.
    depths: Mutex<Vec<u32>>,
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
    let memory = Arc::new(Mutex::new(Memory { format, ..Memory::default() }));
    let loaded = Loaded::default();
    let gpu = process::gpu()?;
    let surface =
        context::new_surface(gpu.clone(), config, [1, 1], Some(Box::new(MemoryScreen(memory.clone(), loaded.clone()))));
    let context = Claimable::new(gpu, config, sharing.as_ref().map(|other| &*other.context))?;
    Some(CONTEXTS.add(OsContext { context, surface, memory, loaded, depths: Mutex::default() }))
}

unsafe fn make_current(handle: usize, address: usize, data_type: u32, size: [i32; 2]) -> Option<()> {
    let (os, size) = (CONTEXTS.get(handle)?, size.map(|side| side as u32));
    let memory = Memory { address, size, data_type, ..*os.memory.lock() };
    let placement = memory
        .placement()
        .filter(|_| address != 0 && size.iter().all(|side| (1..=process::most_size()).contains(side)))?;
    // What is pending belongs in the old image.
    os.context.with(|gl| gl.execute_flush())?;
    let is_repeated = std::mem::replace(&mut *os.memory.lock(), memory) == memory;
    let (handles, surfaces) =
        (Handles { context: handle, ..Handles::default() }, Some([os.surface.clone(), os.surface.clone()]));
    context::make_current(Binding { interface: Interface::OsMesa, handles, context: os.context.clone(), surfaces })
        .then_some(())?;
    // The image is the colour buffer, so drawing starts from what it holds.
    let bytes = &*memory.bytes(&placement);
    if os.loaded.lock().as_ref().is_some_and(|(old, old_bytes)| *old == memory && old_bytes == bytes) {
        return Some(());
    }
    os.loaded.lock().take();
    let texels = ClientImage::new(placement, bytes)
        .unpack(Transfer::default(), placement.encoding.kind(), TexelFormat::RGBA8)
        .and_then(Texels::into_rgba8)
        .ok()?;
    os.surface.lock().load_front(memory.reorder(texels)).ok()?;
    *os.loaded.lock() = is_repeated.then(|| (memory, bytes.to_vec()));
    Some(())
}

fn current() -> Option<Arc<OsContext>> {
    CONTEXTS.get(context::handles(Interface::OsMesa).context)
}

fn raise(error: GlError) {
    context::with_current(|gl| gl.raise(error, format_args!("OSMesa: {error}")));
}

fn read_depths(os: &OsContext) -> Option<Vec<u32>> {
    let gpu = os.context.with(|gl| {
        gl.end_batch();
        gl.gpu().clone()
    })?;
    let (memory, buffer) = (*os.memory.lock(), os.surface.lock().depth_stencil_buffer().ok()?);
    let texels = buffer
        .read(&gpu, buffer.whole(), false)
        .ok()
        .filter(|_| os.context.config.depth && buffer.size() == memory.size)?;
    Some((0..texels.len()).map(|index| (texels.get(index).x * f64::from(0xff_ffff)).round() as u32).collect())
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
            && value(PROFILE, COMPAT_PROFILE) == COMPAT_PROFILE
            && is_offered_version(value(MAJOR_VERSION, 1), value(MINOR_VERSION, 0));
        let bits = [DEPTH_BITS, STENCIL_BITS, ACCUM_BITS].map(|name| value(name, 0));
        is_offered.then(|| create(value(FORMAT, c::RGBA as i32) as u32, bits, sharing)).flatten().unwrap_or(0)
    }

    fn OSMesaDestroyContext(handle: usize) {
        // Programs often free the image first.
        if let Some(os) = CONTEXTS.remove(handle) {
            os.memory.lock().address = 0;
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
            ROW_LENGTH => os.memory.lock().row_length = value as u32,
            Y_UP => os.memory.lock().is_top_down = value == 0,
            _ => raise(GlError::InvalidEnum),
        }
    }

    fn OSMesaGetIntegerv(name: i32, out: *mut i32) {
        let memory = current().map(|os| *os.memory.lock()).unwrap_or_default();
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

    /// Gives a copy, from the bottom row up, with 24 bits in each 32-bit value. It lasts until the next call.
    fn OSMesaGetDepthBuffer(handle: usize, width: *mut i32, height: *mut i32, bytes: *mut i32, out: *mut *mut u32) -> u8 {
        let found = CONTEXTS.get(handle).and_then(|os| {
            let mut depths = os.depths.lock();
            *depths = read_depths(&os)?;
            Some((os.memory.lock().size, 4, depths.as_mut_ptr()))
        });
        let (size, value_size, values) = found.unwrap_or_default();
        [(width, size[0]), (height, size[1]), (bytes, value_size)].into_iter().for_each(|(out, n)| put(out, n as i32));
        put(out, values);
        found.is_some().into()
    }

    fn OSMesaGetColorBuffer(handle: usize, width: *mut i32, height: *mut i32, format: *mut i32, out: *mut usize) -> u8 {
        let bound = CONTEXTS.get(handle).map(|os| *os.memory.lock()).filter(|memory| memory.address != 0);
        let Memory { size, format: code, address, .. } = bound.unwrap_or_default();
        [(width, size[0]), (height, size[1]), (format, code)].into_iter().for_each(|(out, n)| put(out, n as i32));
        put(out, address);
        bound.is_some().into()
    }

    /// Colours are always clamped, since the colour buffer has 8 bits a channel.
    fn OSMesaColorClamp(_enable: u8) {}

    /// There are no filters to switch on.
    fn OSMesaPostprocess(_handle: usize, _filter: *const c_char, _value: u32) {}
}
