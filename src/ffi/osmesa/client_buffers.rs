//! Keeps the program's image, and the depths that it has asked to see, the same as the device's buffers.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::gl::constants as c;
use crate::gl::enums::Clamp;
use crate::gl::fault::Outcome;
use crate::gpu::{PresentInfo, PresentStatus, Surface, Version};
use crate::pixel::{self, ClientImage, Encoding, PixelStore, Placement, Transfer};
use crate::texel::{Precision, TexelFormat, Texels};
use crate::{Error, GlEnum, PixelFormat, PixelType};

pub const BGRA: u32 = 1;
pub const ARGB: u32 = 2;
pub const BGR: u32 = 4;
pub const RGB_565: u32 = 5;

/// The program's image.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Memory {
    pub address: usize,
    pub size: [u32; 2],
    pub format: u32,
    pub data_type: u32,
    pub row_length: u32,
    pub is_top_down: bool,
}

impl Memory {
    pub fn placement(&self) -> Option<Placement> {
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

    /// The precision of the colour buffer.
    pub fn precision(&self) -> Precision {
        match self.data_type {
            _ if self.format == c::COLOR_INDEX => Precision::Byte,
            c::UNSIGNED_SHORT => Precision::Short,
            c::FLOAT => Precision::Float,
            _ => Precision::Byte,
        }
    }

    /// Whether the two are one image, whatever `OSMesaPixelStore` has said of each.
    pub fn is_same_image(&self, other: &Self) -> bool {
        *self == Self { row_length: self.row_length, is_top_down: self.is_top_down, ..*other }
    }

    /// Takes rows between GL's order and the program's.
    fn reorder(&self, mut texels: Texels) -> Texels {
        if self.is_top_down {
            texels.flip_rows(self.size[0]);
        }
        texels
    }

    unsafe fn bytes<'a>(&self, placement: &Placement) -> &'a mut [u8] {
        std::slice::from_raw_parts_mut(std::ptr::with_exposed_provenance_mut(self.address), placement.len())
    }
}

pub struct ClientBuffers {
    pub memory: Memory,
    has_short_depths: bool,
    /// Once the program has asked: the depths, and the version of the buffer that they are from.
    depths: Option<(Vec<u32>, Version)>,
}

impl ClientBuffers {
    pub fn new(format: u32, depth_bits: i32) -> Self {
        Self { memory: Memory { format, ..Memory::default() }, has_short_depths: depth_bits <= 16, depths: None }
    }

    /// From now on, flushes bring the depths up to date.
    pub fn expose_depths(&mut self) {
        self.depths.get_or_insert_default();
    }

    /// The bytes of each value and the values, if they are of this version. They stay where they are while the size does.
    pub fn depths(&mut self, version: Version) -> Option<(u32, *mut u8)> {
        let (values, _) = self.depths.as_mut().filter(|(_, stored)| *stored == version)?;
        Some((if self.has_short_depths { 2 } else { 4 }, values.as_mut_ptr().cast()))
    }

    fn store_depths(&mut self, texels: &Texels, version: Version) {
        let (values, stored) = self.depths.get_or_insert_default();
        let scaled = |greatest: u32| {
            (0..texels.len()).map(move |index| (texels.get(index).x * f64::from(greatest)).round() as u32)
        };
        values.resize(texels.len(), 0);
        if self.has_short_depths {
            let shorts = bytemuck::cast_slice_mut::<_, u16>(values);
            shorts.iter_mut().zip(scaled(0xffff)).for_each(|(to, from)| *to = from as u16);
        } else {
            values.iter_mut().zip(scaled(0xff_ffff)).for_each(|(to, from)| *to = from);
        }
        *stored = version;
    }
}

impl Surface for Arc<Mutex<ClientBuffers>> {
    fn size(&mut self) -> Option<[u32; 2]> {
        Some(self.lock().memory.size)
    }

    fn present(&mut self, frame: PresentInfo) -> Result<PresentStatus, Error> {
        let memory = self.lock().memory;
        if let Some(placement) = memory.placement().filter(|_| memory.address != 0 && memory.size == frame.image.size())
        {
            let texels = memory.reorder(frame.read().map_err(|_| Error::OutOfMemory)?);
            // SAFETY: the program keeps its image for as long as it is bound.
            let bytes = unsafe { memory.bytes(&placement) };
            pixel::pack(&texels, placement.encoding.kind(), Transfer::default(), Clamp::FixedOnly, &placement, bytes);
        }
        Ok(PresentStatus::Copied)
    }

    fn is_in_program_memory(&self) -> bool {
        true
    }

    fn contents(&mut self) -> Outcome<Option<Texels>> {
        let memory = self.lock().memory;
        let Some(placement) = memory.placement().filter(|_| memory.address != 0) else { return Ok(None) };
        // SAFETY: the program is drawing to its image, or reading from it.
        let image = ClientImage::new(placement, unsafe { memory.bytes(&placement) });
        let texels =
            image.unpack(Transfer::default(), placement.encoding.kind(), TexelFormat::rgba(memory.precision()))?;
        Ok(Some(memory.reorder(texels)))
    }

    fn wants_depths(&self, size: [u32; 2], version: Version) -> bool {
        let buffers = self.lock();
        buffers.memory.size == size && buffers.depths.as_ref().is_some_and(|(_, stored)| *stored != version)
    }

    fn store_depths(&mut self, depths: &Texels, version: Version) {
        self.lock().store_depths(depths, version);
    }
}
