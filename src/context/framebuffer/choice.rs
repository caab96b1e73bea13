//! Choosing the colour buffers that are drawn to and read (sections 4.2.1 and 4.3.2).

use super::{DRAW, READ};
use crate::context::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::ColorBuffer;
use crate::gl::fault::{InvalidOperation, InvalidValue, Outcome, require};
use crate::gl::leniency::Leniency;
use crate::gl::limits::COLOR_ATTACHMENTS;
use crate::state::DrawBuffers;

fn several(given: &[ColorBuffer]) -> Outcome<DrawBuffers> {
    require(given.len() <= COLOR_ATTACHMENTS, InvalidValue, "there are eight draw buffers")?;
    let mut buffers = DrawBuffers::only(ColorBuffer::None);
    for (output, &buffer) in given.iter().enumerate() {
        use ColorBuffer::{Back, Front, FrontAndBack, Left, Right};
        let is_one = !matches!(buffer, Front | Back | Left | Right | FrontAndBack);
        require(is_one, InvalidOperation, "the name may stand for several buffers")?;
        require(
            buffer == ColorBuffer::None || !buffers.0.contains(&buffer),
            InvalidOperation,
            "a buffer is named twice",
        )?;
        buffers.0[output] = buffer;
    }
    Ok(buffers)
}

impl Context {
    fn choose_buffers(&mut self, command: Command, role: usize, buffers: Outcome<DrawBuffers>) {
        self.command(command, move |gl| {
            let (mut buffers, object) = (buffers?, &gl.framebuffers.objects[role]);
            let lacks_back = object.is_none() && !gl.config.double_buffered;
            if lacks_back
                && matches!(buffers.0[0], ColorBuffer::Back | ColorBuffer::BackLeft)
                && gl.allows(Leniency::BackOfSingleBuffer)
            {
                buffers.0[0] = ColorBuffer::Front;
            }
            let exists = |&buffer: &ColorBuffer| match object {
                _ if buffer == ColorBuffer::None => true,
                Some(_) => buffer.attachment().is_some(),
                _ => gl.config.sides(buffer) != [false; 2],
            };
            require(buffers.0.iter().all(exists), InvalidOperation, "the framebuffer has no such buffer")?;
            match (object, role) {
                (Some(object), _) => object.lock().buffers[role] = buffers,
                (_, DRAW) => gl.state.color.draw_buffers = buffers,
                _ => gl.state.pixel.read_buffer = buffers.0[0],
            }
            gl.engine.mark_dirty(Dirty::TARGET);
            Ok(())
        });
    }

    /// Chooses the colour buffers that are drawn to.
    #[doc(alias = "glDrawBuffer")]
    pub fn draw_buffer(&mut self, buffer: ColorBuffer) {
        self.choose_buffers(Command::DrawBuffer, DRAW, Ok(DrawBuffers::only(buffer)));
    }

    /// Chooses a buffer for each of a fragment's colours. All take the same, unless a fragment program has the option
    /// `ARB_draw_buffers`.
    #[doc(alias = "glDrawBuffersARB")]
    pub fn draw_buffers(&mut self, buffers: &[ColorBuffer]) {
        self.choose_buffers(Command::DrawBuffers, DRAW, several(buffers));
    }

    /// Chooses the colour buffer that is read.
    #[doc(alias = "glReadBuffer")]
    pub fn read_buffer(&mut self, buffer: ColorBuffer) {
        self.choose_buffers(Command::ReadBuffer, READ, Ok(DrawBuffers::only(buffer)));
    }
}
