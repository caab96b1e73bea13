//! Pixel rectangles and bitmaps (sections 3.6, 3.7 and 4.3).

mod bitmap;
mod draw;
mod raster_position;
mod settings;

use super::{Context, Data, DataMut};
use crate::gl::Command;
use crate::gl::enums::{BufferTarget, PixelFormat, PixelType};
use crate::gl::fault::{InvalidOperation, Outcome, require};
use crate::gl::rect::Rect;
use crate::pixel::{self, ClientImage, Encoding, Kind, Placement, Transfer};

/// The image that a command was given: none for a null pointer, or why it cannot be read.
pub(super) type ImageArgument<'a> = Outcome<Option<&'a ClientImage<'a>>>;

impl Context {
    pub(super) fn transfer(&self) -> Transfer<'_> {
        Transfer(Some((&self.state.pixel, &self.pixel_maps)))
    }

    pub(super) fn unpack_placement(
        &self,
        format: PixelFormat,
        data_type: PixelType,
        size: [u32; 3],
        dimensions: usize,
    ) -> Outcome<Placement> {
        self.client.unpack.place(Encoding::new(format, data_type)?, size, dimensions)
    }

    /// Runs `body` with the modes for unpacking as they are at first.
    pub(crate) fn with_plain_unpacking(&mut self, body: impl FnOnce(&mut Self)) {
        let modes = std::mem::take(&mut self.client.unpack);
        body(self);
        self.client.unpack = modes;
    }

    /// Runs or records a command that takes an image. A list gets a copy, unpacked by the modes that hold now.
    #[inline]
    pub(super) fn image_command(
        &mut self,
        command: Command,
        placement: Outcome<Placement>,
        data: Data,
        body: impl Fn(&mut Self, ImageArgument) -> Outcome + Copy + Send + Sync + 'static,
    ) {
        let buffer = self.bound_buffer(BufferTarget::PixelUnpack).cloned();
        let mut run = |image: ImageArgument| {
            if !self.is_recording(command) {
                return self.execute(command, |gl| body(gl, image));
            }
            if !self.has_room_in_list(command, image.ok().flatten().map_or(0, ClientImage::compact_len)) {
                return;
            }
            let image = image.map(|image| image.map(ClientImage::to_owned));
            self.record_command(
                command,
                Box::new(move |gl| body(gl, image.as_ref().map(Option::as_ref).map_err(|fault| *fault))),
            );
        };
        let outcome = placement.and_then(|placement| {
            if data.is_none(buffer.as_ref()) {
                run(Ok(None));
                return Ok(());
            }
            data.check_type(buffer.as_ref(), || placement.encoding.expected())?;
            let is_aligned = data
                .in_buffer(buffer.as_ref())
                .is_none_or(|(_, offset)| offset.is_multiple_of(placement.encoding.element_bytes()));
            require(is_aligned, InvalidOperation, "the offset is not a multiple of the type's size")?;
            data.read(buffer.as_ref(), placement.len(), |bytes| run(Ok(Some(&ClientImage::new(placement, bytes)))))
        });
        if let Err(fault) = outcome {
            run(Err(fault));
        }
    }

    /// Reads a rectangle of the framebuffer, from the bottom row up. Pixels outside the framebuffer are left alone.
    #[doc(alias = "glReadPixels")]
    pub fn read_pixels<'a>(
        &mut self,
        x: i32,
        y: i32,
        width: u32,
        height: u32,
        format: PixelFormat,
        data_type: PixelType,
        pixels: impl Into<DataMut<'a>>,
    ) {
        self.execute(Command::ReadPixels, |gl| {
            let encoding = Encoding::new(format, data_type)?;
            require(
                encoding.kind() != Kind::Index || gl.config.indexed,
                InvalidOperation,
                "the colour buffer holds no indices",
            )?;
            let stored = if encoding.kind() == Kind::Color { gl.color_kind() } else { encoding.kind() };
            let placement = gl.client.pack.place(encoding, [width, height, 1], 2)?;
            let (rect, texels) = gl.read_texels(stored, Rect::new(x, y, width, height))?;
            gl.note_read();
            pixels.into().write_image(gl.pack_buffer(), &placement, |bytes| {
                if !rect.is_empty() {
                    let part = placement.part([rect.left.abs_diff(x), rect.bottom.abs_diff(y)], rect.size());
                    pixel::pack(&texels, stored, gl.transfer(), gl.state.color.clamps_reads, &part, bytes);
                }
            })
        });
    }
}
