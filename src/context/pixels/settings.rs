//! Pixel storage and transfer modes (sections 3.6.1 and 3.6.3).

use crate::context::{Context, Data};
use crate::gl::Command;
use crate::gl::component::{Component, saturate};
use crate::gl::enums::{BufferTarget, PixelMap};
use crate::gl::fault::{GlError, InvalidValue, require};
use crate::gl::limits::PIXEL_MAP_TABLE;
use crate::gl::params::{PixelStoreParam, PixelTransferParam};

impl Context {
    /// Sets how images lie in the program's memory.
    #[doc(alias = "glPixelStorei")]
    pub fn pixel_store(&mut self, param: PixelStoreParam) {
        use PixelStoreParam::*;
        self.execute(Command::PixelStore, |gl| {
            let (pack, unpack) = (&mut gl.client.pack, &mut gl.client.unpack);
            let aligned = |bytes| {
                require([1, 2, 4, 8].contains(&bytes), InvalidValue, "an alignment is 1, 2, 4 or 8").map(|()| bytes)
            };
            match param {
                PackSwapBytes(on) => pack.swap_bytes = on,
                PackLsbFirst(on) => pack.lsb_first = on,
                PackRowLength(pixels) => pack.row_length = pixels,
                PackImageHeight(rows) => pack.image_height = rows,
                PackSkipPixels(pixels) => pack.skip[0] = pixels,
                PackSkipRows(rows) => pack.skip[1] = rows,
                PackSkipImages(images) => pack.skip[2] = images,
                PackAlignment(bytes) => pack.alignment = aligned(bytes)?,
                UnpackSwapBytes(on) => unpack.swap_bytes = on,
                UnpackLsbFirst(on) => unpack.lsb_first = on,
                UnpackRowLength(pixels) => unpack.row_length = pixels,
                UnpackImageHeight(rows) => unpack.image_height = rows,
                UnpackSkipPixels(pixels) => unpack.skip[0] = pixels,
                UnpackSkipRows(rows) => unpack.skip[1] = rows,
                UnpackSkipImages(images) => unpack.skip[2] = images,
                UnpackAlignment(bytes) => unpack.alignment = aligned(bytes)?,
            }
            Ok(())
        });
    }

    /// Sets the arithmetic done on pixels in transit.
    #[doc(alias = "glPixelTransferf")]
    pub fn pixel_transfer(&mut self, param: PixelTransferParam) {
        use PixelTransferParam::*;
        self.store(Command::PixelTransfer, move |state| match param {
            MapColor(on) => state.pixel.map_color = on,
            MapStencil(on) => state.pixel.map_stencil = on,
            IndexShift(bits) => state.pixel.index_shift = bits,
            IndexOffset(offset) => state.pixel.index_offset = offset,
            RedScale(scale) => state.pixel.scale.x = scale,
            GreenScale(scale) => state.pixel.scale.y = scale,
            BlueScale(scale) => state.pixel.scale.z = scale,
            AlphaScale(scale) => state.pixel.scale.w = scale,
            DepthScale(scale) => state.pixel.depth_scale = scale,
            RedBias(bias) => state.pixel.bias.x = bias,
            GreenBias(bias) => state.pixel.bias.y = bias,
            BlueBias(bias) => state.pixel.bias.z = bias,
            AlphaBias(bias) => state.pixel.bias.w = bias,
            DepthBias(bias) => state.pixel.depth_bias = bias,
        });
    }

    /// Sets the size on the screen of each pixel of an image that is drawn or copied.
    #[doc(alias = "glPixelZoom")]
    pub fn pixel_zoom(&mut self, x: f32, y: f32) {
        self.store(Command::PixelZoom, move |state| state.pixel.zoom = [x, y]);
    }

    /// Sets a look-up table. One that is looked up by index has a power of two of entries.
    #[doc(alias = "glPixelMapfv")]
    pub fn pixel_map<T: Component>(&mut self, map: PixelMap, entries: &[T]) {
        self.set_pixel_map::<T>(map, entries.len(), entries.into());
    }

    pub(crate) fn set_pixel_map<T: Component>(&mut self, map: PixelMap, count: usize, data: Data) {
        let is_by_index = (map as u8) < PixelMap::RToR as u8;
        let fits = (1..=PIXEL_MAP_TABLE).contains(&count) && (!is_by_index || count.is_power_of_two());
        let convert = |bytes: &[u8]| {
            let entry: T = bytemuck::pod_read_unaligned(bytes);
            if map.holds_indices() { entry.to_f32() } else { saturate(entry.normalized()) }
        };
        let entries = require(fits, InvalidValue, "the table cannot have this size").and_then(|()| {
            let buffer = self.bound_buffer(BufferTarget::PixelUnpack);
            data.read(buffer, count * size_of::<T>(), |bytes| Vec::from_iter(bytes.chunks(size_of::<T>()).map(convert)))
        });
        self.command(Command::PixelMap, move |gl| {
            entries.clone().map(|entries| gl.pixel_maps.0[map as usize] = entries)
        });
    }

    /// A look-up table's entries.
    #[doc(alias = "glGetPixelMapfv")]
    pub fn get_pixel_map(&mut self, map: PixelMap) -> Result<Vec<f32>, GlError> {
        self.query(Command::GetPixelMap, |gl| Ok(gl.pixel_maps.0[map as usize].clone()))
    }
}
