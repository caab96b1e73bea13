//! The framebuffers that a context draws to and reads from: the window system's, or framebuffer objects.

mod accum;
mod attachment_query;
mod blit;
mod choice;
mod clear;
mod drawable;
mod object;
mod object_commands;
mod pacing;
mod picture;
mod read;
mod renderbuffers;

pub(crate) use self::drawable::{Config, Drawable};
pub(super) use self::object::{Framebuffer, Renderbuffer};
#[cfg(feature = "capi")]
pub(crate) use self::pacing::FrameClock;
pub(super) use self::read::{ReadSource, texel_format};
use super::{Context, Dirty};
use crate::batch::Batcher;
use crate::draw::{BufferFormat, Destination};
use crate::error::Error;
use crate::gl::Command;
use crate::gl::enums::Capability;
use crate::gl::fault::{InvalidFramebufferOperation, Outcome};
use crate::gl::rect::Rect;
use crate::gpu::{Target, exit};
use crate::object::Object;
use crate::state::{DrawBuffers, State};

/// Indices into what is kept for drawing and for reading.
const DRAW: usize = 0;
const READ: usize = 1;

#[derive(Default)]
pub(super) struct Bindings {
    /// The drawables for drawing and for reading. The framebuffer objects are in the same order.
    drawables: Option<[Object<Drawable>; 2]>,
    pub objects: [Option<Object<Framebuffer>>; 2],
    pub renderbuffer: Option<Object<Renderbuffer>>,
    has_had_drawable: bool,
}

impl Bindings {
    /// The draw buffers of the object that is drawn to, and the read buffer of the one that is read.
    pub fn object_buffers(&self) -> [Option<DrawBuffers>; 2] {
        [DRAW, READ].map(|role| self.objects[role].as_ref().map(|object| object.lock().buffers[role]))
    }

    pub fn set_object_buffers(&self, buffers: [Option<DrawBuffers>; 2]) {
        for role in [DRAW, READ] {
            if let (Some(object), Some(buffer)) = (&self.objects[role], buffers[role]) {
                object.lock().buffers[role] = buffer;
            }
        }
    }

    fn drawable(&self, role: usize) -> Outcome<&Object<Drawable>> {
        self.drawables
            .as_ref()
            .map(|both| &both[role])
            .ok_or(InvalidFramebufferOperation.because("the context has no drawable"))
    }

    fn color_buffers(&self, state: &State) -> [DrawBuffers; 2] {
        let [draw, read] = self.object_buffers();
        [draw.unwrap_or(state.color.draw_buffers), read.unwrap_or(DrawBuffers::only(state.pixel.read_buffer))]
    }

    fn target(&self, batcher: &mut Batcher, state: &State, role: usize) -> Outcome<(Target, BufferFormat)> {
        let buffer = self.color_buffers(state)[role];
        let is_srgb_on = state.on(Capability::FramebufferSrgb);
        match &self.objects[role] {
            Some(object) => object.lock().target(batcher, buffer, is_srgb_on),
            None => self.drawable(role)?.lock().target(batcher, buffer, is_srgb_on),
        }
    }
}

impl Destination for Bindings {
    fn draw_target(&self, batcher: &mut Batcher, state: &State) -> Outcome<(Target, BufferFormat)> {
        if let (None, Ok(drawable)) = (&self.objects[DRAW], self.drawable(DRAW)) {
            drawable.lock().begin_frame();
        }
        self.target(batcher, state, DRAW)
    }
}

impl Context {
    /// Sets what is drawn to and read from. The first drawable gives the viewport and scissor box their size.
    pub(crate) fn set_drawables(&mut self, drawables: Option<[Object<Drawable>; 2]>) {
        let old = self.framebuffers.drawable(DRAW);
        // An exit handler that only cleans up may run after the driver's, and should ask as little of that as it can.
        if exit::has_begun() || old.is_ok_and(|old| old.lock().may_have_lost_its_surface(&self.engine.batcher)) {
            self.flush_without_presenting();
        } else {
            self.execute_flush();
        }
        for drawable in drawables.iter().flatten() {
            let mut drawable = drawable.lock();
            drawable.follow_surface();
            drawable.invalidate_size();
        }
        if let Some([drawable, _]) = drawables.as_ref().filter(|_| !self.framebuffers.has_had_drawable) {
            let size = drawable.lock().size();
            (self.state.viewport.rect, self.state.scissor) = (Rect::of_size(size), ([0, 0], size));
            self.framebuffers.has_had_drawable = true;
        }
        self.framebuffers.drawables = drawables;
        self.engine.release_target();
    }

    /// A flush that the window system asks for, which is legal inside a block too.
    pub(crate) fn execute_flush(&mut self) {
        if let Err(fault) = self.flush_and_present() {
            self.report(Command::Flush, fault);
        }
    }

    #[cfg(feature = "capi")]
    pub(crate) fn has_unsent_draws(&self) -> bool {
        !self.engine.batcher.is_empty()
    }

    pub(crate) fn flush_without_presenting(&mut self) {
        self.engine.batcher.flush();
    }

    pub(super) fn flush_and_present(&mut self) -> Outcome {
        let (drawable, batcher) = (self.framebuffers.drawable(DRAW), &mut self.engine.batcher);
        let presented = drawable.map_or(Ok(()), |drawable| drawable.lock().present_front(batcher));
        batcher.flush();
        presented
    }

    pub(super) fn finish_and_present(&mut self) -> Outcome {
        self.flush_and_present()?;
        self.engine.batcher.finish();
        if self.framebuffers.drawable(DRAW).is_ok_and(|drawable| drawable.lock().wait_for_surface()) {
            self.engine.expect_waits();
        }
        Ok(())
    }

    /// Notes that the program has read pixels, which matters if they were the drawable's.
    pub(super) fn note_read(&self) {
        if let (None, Ok(drawable)) = (&self.framebuffers.objects[READ], self.framebuffers.drawable(READ)) {
            drawable.lock().note_read(&self.engine.batcher);
        }
    }

    /// Runs `body` on any drawable, with a stream whose commands follow all that this context has drawn.
    #[cfg(feature = "capi")]
    pub(crate) fn with_drawable<T>(
        &mut self,
        drawable: &Object<Drawable>,
        body: impl FnOnce(&mut Drawable, &mut Batcher) -> T,
    ) -> T {
        let mut drawable = drawable.lock();
        if std::sync::Arc::ptr_eq(&drawable.gpu, self.gpu()) {
            return body(&mut drawable, &mut self.engine.batcher);
        }
        self.flush_without_presenting();
        drawable.with_own_stream(body)
    }

    /// Shows the frame, for a context [in a window](crate::ContextBuilder::build_in_window), and waits for the display's
    /// refresh. After [`Error::Window`] a later frame may still be shown.
    #[doc(alias = "glXSwapBuffers", alias = "glutSwapBuffers")]
    pub fn swap_buffers(&mut self) -> Result<(), Error> {
        self.framebuffers.drawable(DRAW).map_or(Ok(()), |drawable| drawable.lock().swap(&mut self.engine.batcher))
    }

    /// A frame takes the window's size before its first drawing. A program may draw a little, then wait, and start over
    /// when its window changes: it then clears the buffer, or sets a viewport that the old size cannot hold.
    pub(super) fn follow_window(&mut self, starts_over: impl FnOnce(Rect) -> bool) {
        if let (None, Ok(drawable)) = (&self.framebuffers.objects[DRAW], self.framebuffers.drawable(DRAW)) {
            let mut drawable = drawable.lock();
            if starts_over(Rect::of_size(drawable.size())) && drawable.follow_surface() {
                self.engine.mark_dirty(Dirty::TARGET);
            }
        }
    }

    /// The colour buffers that are drawn to and that are read.
    pub(super) fn color_buffers(&self) -> [DrawBuffers; 2] {
        self.framebuffers.color_buffers(&self.state)
    }

    fn target(&mut self, role: usize) -> Outcome<(Target, BufferFormat)> {
        match role {
            DRAW => self.framebuffers.draw_target(&mut self.engine.batcher, &self.state),
            _ => self.framebuffers.target(&mut self.engine.batcher, &self.state, role),
        }
    }

    /// The format of what is drawn to, even if it is not complete.
    pub(super) fn draw_format(&self) -> BufferFormat {
        match (&self.framebuffers.objects[DRAW], self.framebuffers.drawable(DRAW)) {
            (Some(object), _) => {
                let object = object.lock();
                object.format(self.gpu(), object.buffers[DRAW])
            }
            (None, drawable) => drawable.map_or(self.config, |drawable| drawable.lock().config).format(),
        }
    }
}
