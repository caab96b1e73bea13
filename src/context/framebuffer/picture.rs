//! Getting pictures out of a context from Rust: to memory, or to the caller's texture.

use super::{DRAW, Drawable};
use crate::batch::Batcher;
use crate::context::builder::check_size;
use crate::context::{Context, Dirty};
use crate::error::Error;
use crate::gl::fault::{OutOfMemory, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::{ExternalTexture, GpuCommand, ReadMode};
use crate::picture::Picture;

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

    fn check_nothing_is_open(&self) -> Result<(), Error> {
        match (self.block.is_open, &self.lists.recording) {
            (true, _) => Err(Error::Incomplete("a block is open, which `end` would draw")),
            (_, Some(_)) => Err(Error::Incomplete("a display list is open, which `end_list` would close")),
            _ => Ok(()),
        }
    }

    /// Like [`Self::with_own_drawable`], and fails if some of the work was dropped.
    fn with_whole_picture<T>(
        &mut self,
        body: impl FnOnce(&mut Drawable, &mut Batcher) -> Outcome<T>,
    ) -> Result<T, Error> {
        self.check_nothing_is_open()?;
        let result = self.with_own_drawable(body)?;
        match self.report_dropped_work() {
            None => Ok(result),
            Some(fault) if fault.error == OutOfMemory => Err(Error::OutOfMemory),
            Some(fault) => Err(Error::Incomplete(fault.reason)),
        }
    }

    /// What has been drawn so far to the context's own framebuffer, whatever framebuffer object is bound.
    /// It fails inside a block or a display list, and if the device is lost or could not do some of the drawing.
    pub fn picture(&mut self) -> Result<Picture, Error> {
        self.with_whole_picture(|drawable, batcher| {
            let buffer = drawable.drawn_buffer(batcher)?;
            let colors = drawable.colors(batcher, buffer)?;
            Picture::new(
                colors.size(),
                batcher.read(&colors, colors.whole(), ReadMode::Resolved)?,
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
            let source = &drawable.colors(batcher, buffer)?;
            let channels = drawable.config.format().channels();
            batcher.record(GpuCommand::Export { source, target: texture, channels })
        })?;
        Ok(result)
    }
}
