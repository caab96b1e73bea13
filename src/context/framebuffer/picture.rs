//! Getting pictures out of a context from Rust: to memory, to a file, or to the caller's texture.

use std::path::Path;

use super::{DRAW, Drawable};
use crate::batch::Batcher;
use crate::context::builder::check_size;
use crate::context::{Context, Dirty};
use crate::error::Error;
use crate::gl::fault::{OutOfMemory, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::{ExternalTexture, GpuCommand};
use crate::texel::{Channels, Rgba8, TexelFormat, Texels};

/// A copy of a colour buffer.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    size: [u32; 2],
    /// From the top row down.
    pixels: Vec<Rgba8>,
}

impl Picture {
    /// `texels` run from the bottom row up.
    pub(crate) fn new(size: [u32; 2], mut texels: Texels, channels: Channels) -> Outcome<Self> {
        texels.flip_rows(size[0]);
        Ok(Self { size, pixels: texels.converted(channels, TexelFormat::RGBA8)?.into_rgba8()? })
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.size[0]
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.size[1]
    }

    /// Red, green, blue and alpha at GL's window coordinates, where y counts up from the bottom.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width() && y < self.height())
            .then(|| self.pixels[((self.height() - 1 - y) * self.width() + x) as usize])
    }

    /// All pixels as image files order them, from the top row down.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// Writes a PNG file without alpha, which looks as a window would.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let rgb: Vec<u8> = self.pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width(), self.height());
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgb)).map_err(std::io::Error::from)?;
        Ok(std::fs::write(path, file)?)
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Picture").field("size", &self.size).finish_non_exhaustive()
    }
}

impl Context {
    /// Runs `body` on the drawable that is drawn to.
    fn with_own_drawable<T>(
        &mut self,
        body: impl FnOnce(&mut Drawable, &mut Batcher) -> Outcome<T>,
    ) -> Result<T, Error> {
        self.engine.mark_dirty(Dirty::TARGET);
        let outcome =
            self.framebuffers.drawable(DRAW).and_then(|drawable| body(&mut drawable.lock(), &mut self.engine.batcher));
        if self.gpu().is_lost() { Err(Error::DeviceLost) } else { outcome.map_err(|_| Error::OutOfMemory) }
    }

    /// Like [`Self::with_own_drawable`], and fails if some of the work was dropped.
    fn with_whole_picture<T>(
        &mut self,
        body: impl FnOnce(&mut Drawable, &mut Batcher) -> Outcome<T>,
    ) -> Result<T, Error> {
        let result = self.with_own_drawable(body)?;
        match self.report_dropped_work() {
            None => Ok(result),
            Some(fault) if fault.error == OutOfMemory => Err(Error::OutOfMemory),
            Some(fault) => Err(Error::Incomplete(fault.reason)),
        }
    }

    /// What has been drawn so far to the context's own framebuffer, whatever framebuffer object is bound.
    /// It fails if the device is lost, or could not do some of the drawing.
    pub fn picture(&mut self) -> Result<Picture, Error> {
        self.with_whole_picture(|drawable, batcher| {
            let buffer = drawable.drawn_buffer(batcher)?;
            let colors = drawable.colors(batcher, buffer)?;
            Picture::new(
                colors.size(),
                batcher.read(&colors, colors.whole(), false)?,
                drawable.config.format().channels(),
            )
        })
    }

    /// Gives the framebuffer a new size, which loses its contents. As in GL, the viewport stays as it is.
    pub fn resize(&mut self, width: u32, height: u32) -> Result<(), Error> {
        check_size([width, height], self.gpu().limits.size)?;
        self.with_own_drawable(|drawable, _| Ok(drawable.resize([width, height]))).map(drop)
    }

    /// In colour-index mode, sets the colours in which indices are shown and saved. An index past the end is black.
    /// With no palette an index shows as that much red. In RGBA mode this does nothing.
    pub fn set_palette(&mut self, colors: &[[u8; 3]]) {
        if let (true, Ok(drawable)) = (self.config.indexed, self.framebuffers.drawable(DRAW)) {
            drawable.lock().palette = Some(colors.iter().map(|&[r, g, b]| [r, g, b, 255]).collect());
        }
    }

    /// Draws into a texture of the [caller's device](crate::ContextBuilder::device), and submits the work.
    ///
    /// The framebuffer takes the texture's size; if that is new, so does the viewport. If the texture has
    /// `TEXTURE_BINDING` usage, `draw` starts from its contents. GL's values are stored as they are, in an sRGB format
    /// too. The texture must be a single-sampled 2D one of filterable colours, with `RENDER_ATTACHMENT` usage.
    pub fn draw_into<T>(&mut self, texture: &wgpu::Texture, draw: impl FnOnce(&mut Self) -> T) -> Result<T, Error> {
        let texture = ExternalTexture(texture);
        let size = texture.size();
        check_size(size, self.gpu().limits.size)?;
        texture.check(self.gpu())?;
        let is_loaded = texture.can_be_imported() && !self.config.indexed;
        let is_resized = self.with_own_drawable(|drawable, batcher| {
            let is_resized = drawable.resize(size);
            if is_loaded {
                let target = &drawable.drawn_buffer(batcher)?;
                batcher.record(GpuCommand::Import { source: texture, target })?;
            }
            Ok(is_resized)
        })?;
        if is_resized {
            self.state.viewport.rect = Rect::of_size(size);
        }
        let result = draw(self);
        self.with_whole_picture(|drawable, batcher| {
            let buffer = drawable.drawn_buffer(batcher)?;
            let (source, channels) = (&drawable.colors(batcher, buffer)?, drawable.config.format().channels());
            batcher.record(GpuCommand::Export { source, target: texture, channels })
        })?;
        Ok(result)
    }
}
